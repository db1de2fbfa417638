"""Which of a table's columns are needless, and which can be read in two ways."""

import re
from typing import get_args

from scenarios.model.scenario import Dispatch
from scenarios.reading.guesses import Guess, undecided
from scenarios.reading.sheets.table import Table
from scenarios.reading.sheets.wording import name_words, wording
from scenarios.reading.tables import stations, stoppages

_NOTES = {
    "buffer": "after its station",
    "buffer_before": "before its station, as are its limits and costs",
    "length": "of the conveyor after its station",
    "station_id": "by which other cells may name a station",
    "parts_per_cycle": "divides the cycle time",
    "pack_size": "units taken for each one made",
    "batch": "units taken and made in one cycle",
    "per_unit": "of its units, for each that the station it feeds makes",
    "per_finished": "of its units, for each finished unit",
    "mcbf": "cycles between stops",
    "every": "between regular stops",
    "change_time": "a regular stop, always this long",
    "failure_rate": "of running time",
    "scheduled_time": "less downtime is the run time",
    "cost": "for each unit of storage added",
    "holding_cost": "a year, for each unit held",
}
_MEAN = re.compile(r"mttr|mdt|\bmean\b|\bper\b")


def settle_columns(table: Table) -> None:
    """Drop the columns that others make needless, so that nobody is asked for their units."""
    _drop_spare(table)
    _drop_unfit(table)
    _guess_mean_or_total(table)
    for field in ("pack_size", "batch"):
        _guess_whose_pack(table, field)
    notes = dict(_NOTES)
    if table.get("count"):
        notes |= dict.fromkeys(("rate", "cycle_time"), "of one machine")
    for field, usual in (("repair", "lognormal"), ("processing", "gamma")):
        if not table.get(field):
            notes[f"{field}_cv"] = f"taken as {usual}"
    for column in table.columns:
        column.note = ", ".join(filter(None, [column.note, notes.get(column.field)]))


def _drop_spare(table: Table) -> None:
    forced = {column.field for column in table.columns if column.forced}
    for one, other in (("buffer_before", "buffer"), ("rate", "cycle_time"), ("cycle_time", "rate")):
        if one in forced and other not in forced:
            table.drop(other)
    if table.get("buffer"):
        table.drop("buffer_before")
    if table.get("run_time"):
        table.drop("scheduled_time")
    if not table.get("cycle_time"):
        table.drop("parts_per_cycle")
    if not table.get("rate") and not table.get("observed"):
        table.drop("shift_length")
    if table.get("scrap") and "good" not in forced:
        table.drop("good")
    if _has_means(table):
        table.drop(*{*stoppages.TOTALS} - {"stops"} - forced)


def _has_means(table: Table) -> bool:
    return bool(table.get("mttr") and (table.get("mttf") or table.get("availability")))


def _drop_unfit(table: Table) -> None:
    """Drop a usual header above something else, such as 'Crew' above the number of people who run a machine."""

    def ignore(field: str, advice: str) -> None:
        if _cells(table, field):
            table.warn(f"Column {table.get(field)} {advice}.")
        table.drop(field)

    if any("/" in cell or cell[0].isdigit() for cell in _cells(table, "unit")):
        table.drop("unit")
    is_open = "crew" not in table.requested and not table.get("crew_size")
    if is_open and any(column.holds == "numbers" for column in table.contents_of("crew")):
        advice = "write the crew's name there, and its size in a column 'Crew size'"
        ignore("crew", f"holds numbers and was ignored. If stations share the people who mend them, {advice}")
    length = table.get("length")
    if length and length.rank and table.fields.isdisjoint({"per_metre", "pitch", "belt_speed"}):
        flag = f'--column "length={length.header}"'
        ignore("length", f"was ignored. If it is the conveyor's and not the machine's, give {flag}")
    add = "was ignored. To count it, add a column"
    if not table.get("every"):
        ignore("change_time", f"{add} 'Tool life (cycles)' or 'Change interval (min)'")
    if not table.get("crew"):
        ignore("crew_size", f"{add} 'Crew' with the name of who mends each station")
    # Other rules than ours, such as FIFO, order the jobs.
    rules = set(map(stations.keyword, _cells(table, "dispatch")))
    if "dispatch" not in table.requested and not rules.issubset(get_args(Dispatch)):
        advice = "write 'first listed' or 'longest waiting' there"
        ignore("dispatch", f"was ignored. To say which of several free machines takes a part, {advice}")


def _cells(table: Table, field: str) -> list[str]:
    return [cell for column in table.contents_of(field) for cell in column.values.elements()]


def _guess_mean_or_total(table: Table) -> None:
    column = table.get("mttr")
    if not column or column.forced or not table.get("stops") or table.get("downtime"):
        return
    if wording(column.header).has("mean") or _MEAN.search(" ".join(name_words(column.header))):
        return
    question = f"Beside a number of stops, column {column} can be the mean of a stop or the total."
    total = table.using("The total", downtime=column.index)
    mean = table.using("The mean", mttr=column.index)
    if _has_means(table):
        table.guesses.append(Guess(question, "It was taken as the mean.", [total], mean))
    else:
        table.guesses.append(undecided(question, total, mean))


def _guess_whose_pack(table: Table, field: str) -> None:
    """A pack or lot size in every row most likely describes the product, and not what each machine does."""
    column = table.get(field)
    cells = _cells(table, field)
    if column and not column.forced and "1" not in cells and len(cells) == len(table.contents[0].cells) > 1:
        amounts = " or ".join(list(dict.fromkeys(cells))[:3])
        mend = "If only one does, leave the other cells empty"
        question = f"Column {column} says that every station takes {amounts} units a cycle. {mend}."
        everywhere = table.using("Every station does", **{field: column.index})
        table.guesses.append(undecided(question, table.ignoring("Leave it out", column), everywhere))
