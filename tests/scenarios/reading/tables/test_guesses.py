"""What a table leaves open is asked about or told."""

import pytest

from scenarios.errors import InputError
from scenarios.reading.load import load
from tests.scenarios.plant_files import csv, xlsx
from tests.scenarios.reading.settling import settled_doubts, told


@pytest.mark.parametrize(
    ("table", "message", "answers"),
    [
        ("Conveyor length (m)|A,9,30|B,9,", "cell C2.*'30 m' needs per_metre", 0),
        ("Conveyor length,Units per metre|A,9,30,6|B,9,,", "no units are stated.*length=", 3),
        ("Buffer,Length (m),Units per metre|A,9,99,30,6|B,9,,,", "cell C2.*holds 180", 0),
        ("Buffer,Travel time (s)|A,9,0,30|B,9,,", "cell C2.*size 0 lets nothing through", 0),
        ("Scrap|A,9,100%", "cell C2.*leaves no output", 0),
        ("Scrap|A,9,0.5", "0.5% or 50%", 2),
        ("Rejects|A,9,12", "12% or a count", 2),
        ("Tool life,Change time (min)|A,9,500,4", "no units are stated.*cycles", 3),
        ("Tool life (h),MTBF (h),MTTR (min)|A,9,5,3,4", "change_time: is missing", 0),
        ("MTBF (h),MTTR (min),Crew|A,9,3,4,Fitters", "size of crew 'Fitters' is missing", 0),
        ("MTBF (h),MTTR (min),Crew,Crew size|A,9,3,4,Fitters,0", "cell F2.*a crew of none", 0),
        ("Pack size|A,9,24|B,9,24", "every station takes 24", 2),
        ("Feeds|A,9,Pres|Mill,9,|Press,9,", "cell C2.*Did you mean 'Press'", 0),
        ("Feeds|A,9,C|B,9,C|C,9,", "row 4.*write any", 0),
        ("Feeds,Quantity per unit|S,9,A/B,1|A,9,C,1|B,9,C,1|C,9,,1", "write any", 0),
        ("Quantity per unit|A,4,2|B,4,2|C,9,1", "per_finished=Quantity per unit", 2),
        ("Feeds|A,9,/|B,9,", "no station '/'", 0),
        ("Line|A,,One|B,,Two|C,9,Three", "and 1 more.*is missing", 0),
        ("Pallets|A,9,5|B,9,", "a loop needs two ends", 0),
        ("Pallets,Return places|A,9,5,1|B,9,5,", "cell C2.*at most 2", 0),
    ],
)
def test_doubt_is_refused_at_its_cell_and_each_answer_offered_is_taken(table, message, answers):
    file = csv(f"Station,Cycle (s),{table}")
    with pytest.raises(InputError, match=message) as caught:
        load(file)
    offered = [answer for question in caught.value.questions for answer in question.answers]
    assert len(offered) == answers and all(load(file, **answer.keywords) for answer in offered)


def test_a_shift_of_unknown_length_is_asked_about():
    file = csv("Station,Rate (pcs/shift)|A,480")
    with pytest.raises(InputError, match="rate=Rate \\[/8 h shift\\]") as caught:
        load(file)
    for keywords in (
        caught.value.questions[0].answers[1].keywords,
        {"columns": {"rate": "Rate [/8 h shift]"}},
    ):
        assert load(file, **keywords).lines[0].stations[0].rate == 1


def test_a_guess_that_several_lines_raise_is_one_doubt():
    file = csv("Line,Station,Cycle (s),Buffer|1,A,9,5|1,B,9,9|2,A,8,3|2,B,9,7")
    assert len(settled_doubts(load, file)) == 1


def test_a_total_is_not_asked_about_where_it_is_the_mean():
    assert load(csv("Station,Cycle (s),Run time (h),Stops,Repair time (min)|A,45,90,1,30")).doubts == ()


def test_a_small_plain_number_under_a_percent_sign_may_be_a_share():
    book = xlsx(Line=[["Station", "Cycle (s)", "Scrap (%)"], ["A", 9, 0.05]])
    (doubt,) = settled_doubts(load, book)
    assert load(book, **doubt.answers[0].keywords).lines[0].stations[0].scrap == 0.05


@pytest.mark.parametrize(
    ("header", "cells", "words"),
    [
        ("MDT (min)", "9|9|9", "mttr 9 min or 4 min"),
        ("MDT (min)", "4|4|4.1", None),
        ("Takt time (s)", "12|12|12", None),
        ("MTTF (min)", "80|80|80", None),
        ("Load time (s)", "3|4|3", "holds a time"),
        ("Cycle std dev (s)", "1|2|1", None),
        ("Servers", "1|2|1", "count=Servers"),
        ("First time yield", "90%|99%|99%", "yield 100% or 90%"),
        ("Availability", "70%|70%|70%", "--column mttf="),
        ("Goes on with", "C|C|", "'A' feeds 'C'"),
        ("Goes on with", "B|C|Store", None),
        ("Waits for", "|A|A", "'A' feeds 'C'"),
        ("Waits for", "|A|B", None),
        ("Belongs to line", "X|X|Y", "line=Belongs to line"),
        ("Buffer", "5|9|2", "buffer_before=Buffer"),
        ("Buffer", "5|5|5", None),
        ("Crew", "Fitter (1)|Fitters (1)|Fitter", "spell them alike"),
        ("Crew", "Crew A (1)|Crew B (1)|Crew A", None),
        ("Owner", "Ann|Bo|Ann", None),
        ("No. of parallel units", "1|2|1", "number of machines"),
        ("Identical units", "2|3|2", "number of machines"),
        ("Machines installed", "1|2|1", "number of machines"),
        ("Headcount", "1|2|1", None),
        ("Priority", "1|3|2", None),
        ("Air (l/min)", "90|20|50", None),
        ("Maintenance interval (h)", "500|250|500", None),
        ("Max cycle (s)", "12|14|12", None),
        ("Op", "10|20|20", "side by side"),
        ("Op", "10|20|10", "side by side"),
        ("Op", "10|20|30", None),
        ("Op", "10|10|10", None),
        ("Availability", "96%|n/a|96%", None),
    ],
)
def test_a_guess_is_a_doubt_only_if_it_moves_a_station(header, cells, words):
    rows = [f"{name},9,90,4,{cell}" for name, cell in zip("ABC", cells.split("|"), strict=True)]
    doubts = settled_doubts(load, csv("|".join([f"Station,Cycle (s),MTBF (min),MTTR (min),{header}", *rows])))
    assert [words in told([doubt]) for doubt in doubts] == ([True] if words else [])


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("Station,Rate (/d)|A,900", "/16 h"),
        ("Machine,Stage id,Line,Cycle (s)|A,1,X,9|B,1,X,9|C,2,Y,9", "side by side"),
        ("Station,Weld cycle time (s)|A,9", "does not say"),
        ("Station,Rate|A,9 bottles/min|B,1 cases/min", "different things"),
        ("Station,Cycle (s),MTBF (h),MTTR (min)|A,9,n/a,n/a", "ever stop"),
        ("Station,Cycle (s),MTBF (h),Stops,Repair time (min)|A,9,3,30,300", "or the total"),
        ("Op,Station,Cycle (s),Goes on with|10,A,9,30|20,B,9,30|30,C,9,", "'A' feeds 'C'"),
    ],
)
def test_what_a_table_leaves_open(table, words):
    assert words in told(settled_doubts(load, csv(table)))


@pytest.mark.parametrize(
    ("header", "cell", "words"),
    [
        ("Micro stops (min)", 12, "The figures in column F"),
        ("OEE", "71%", "The figures in column F"),
        ("Rework share", "3%", "The figures in column F"),
        ("Changeover time (min)", 20, "add a column 'Tool life"),
        ("Crew", 2, "holds numbers"),
        ("Owner", "Ann", None),
        ("Asset no.", 4711, None),
        ("Cost centre", 4711, None),
    ],
)
def test_an_unused_column_that_could_change_the_answer_is_told(header, cell, words):
    file = csv(f"Station,Cycle (s),MTBF (min),MTTR (min),Buffer,{header}|A,9,90,4,,{cell}")
    warnings = load(file).source.warnings
    if words:
        assert [words in warning for warning in warnings] == [True]
    else:
        assert warnings == ()
    assert load(file, columns={"ignore": header}).source.warnings == ()


def test_no_guess_is_lost_among_many():
    rows = [f"S{n},9,n/a,n/a,{1 + n % 2}" for n in range(32)]
    doubts = load(csv("|".join(["Station,Cycle (s),MTBF (h),MTTR (min),Servers", *rows]))).doubts
    assert len(doubts) == 33 and "count=Servers" in told(doubts)


def test_a_row_of_entries_is_not_taken_for_the_header():
    file = csv("machine_name,capacity,capacity_unit|Machine 1,148,PCS_PER_HOUR|Machine 2,192,PCS_PER_HOUR")
    with pytest.raises(InputError, match="The likeliest is row 1"):
        load(file)
