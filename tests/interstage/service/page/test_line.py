"""Describing a line on the page."""

import re

import pytest
from playwright.sync_api import expect

import interstage
from interstage.reports.formats import stylesheet
from interstage.service.page_files import page_files
from scenarios.examples import EXAMPLES
from scenarios.keys import KEYS
from tests.interstage.service.page.steps import (
    cell,
    field,
    fill_in,
    more,
    paste,
    press,
    scenario_on,
    seen,
    unfold,
    use_example,
    visit,
)
from tests.interstage.service.samples import TOKEN

TYPED = {
    "currency": "$",
    "buffer_defaults": {"cost": 60},
    "lines": [
        {
            "crews": {"Fitters": 2},
            "stations": [
                {
                    "name": "Frame 1.2",
                    "rate": 2,
                    "to": "Join",
                    "crew": "Fitters",
                    "buffer": {"size": "12 m", "per_metre": 2.5, "speed": "0.4 m/s", "cost": "1200/m"},
                    "failure_modes": [
                        {"name": "jam", "mttf": 50, "mttr": 2, "life": {"weibull": 0.8}},
                        {"name": "Stop 2", "every": "500 cycles", "mttr": 3},
                    ],
                },
                {
                    "name": "Wheels",
                    "scrap": "0.5%",
                    "buffer": 8,
                    "machines": [{"name": "Wheels 1", "rate": 3}, {"name": "Wheels 2", "rate": 2}],
                },
                {"name": "Join", "rate": 2, "takes": {"Frame 1.2": 1, "Wheels": 2}, "buffer": 4},
                {"name": "Test", "rate": 2, "mttf": 90, "mttr": 4, "repair": {"samples": [1, 2.5, "40 s"]}},
            ],
            "loops": [{"name": "Pallets", "from": "Join", "to": "Test", "pallets": {"size": 5, "cost": 900}}],
        }
    ],
    "what_if": [
        {
            "name": "More hands",
            "set": {"crews.Fitters": 3},
            "scale": {"Frame 1.2.failure_modes.jam.mttr": 0.8},
        },
        {"name": "Test: Rate", "sweep": {"field": "Test.rate", "from": 2, "to": 3}, "capital": 40000},
    ],
}


def test_a_real_line_can_be_typed_in_and_is_drawn(page):
    picture = page.locator("#picture")
    expect(picture).to_contain_text("Station 3")
    seen(page, "start")
    rows = [
        "Frame\t2\t\t50\t2\t\t12 m\t\t$1,200/m",
        "Wheels\t3\t\t\t\t\t8",
        "Join\t2\t\t\t\t\t4",
        "Test\t2\t\t90\t4",
    ]
    paste(page.get_by_label("Name of station 1"), "\r\n".join(rows))
    field(page.locator("#money"), "Cost per place").fill("$60")

    frame = more(page, "Frame")
    fill_in(frame, {"Units per metre": "2,5", "Belt speed": "0.4 m/s", "Spread of running times": "Weibull"})
    fill_in(frame, {"Its shape": "0.8", "Feeds": "Join"})
    press(page, "Add a failure mode")
    page.get_by_label("Name of failure mode 1").fill("jam")
    fill_in(more(page, "Frame, Stop 2"), {"Regular stop every": "500 cycles"})
    cell(page, "MTTR", "Frame, Stop 2").fill("3")
    page.locator("#picture-fault").get_by_role("button", name="Several stations lead here").click()
    fill_in(page, {"With its inputs, it": "Assembles them", "A cycle takes from Wheels": "2"})
    expect(picture).to_contain_text("assembly")
    fill_in(more(page, "Wheels"), {"Scrap": "0,5 %"})
    press(page, "Add an unlike machine")
    cell(page, "Rate", "Wheels, Wheels 2").fill("2")
    fill_in(more(page, "Test"), {"Spread of stops": "As observed", "Lengths observed": "1; 2,5; 40 s"})

    unfold(page, "Repair crews")
    press(page, "Add a crew")
    page.get_by_role("checkbox", name="Frame").check()
    fill_in(page, {"People": "2"})
    press(page, "Add a pallet loop")
    page.get_by_label("Choose the number of pallets").check()
    fill_in(
        page.get_by_role("group", name="Loop 1"),
        {"Loaded at": "Join", "Pallets": "5", "Cost per pallet": "900"},
    )
    expect(picture).to_contain_text("5 pallets")

    form = page.locator("#what-if")
    fill_in(form, {"Where": "Crew 1 (crew)"})
    press(page, "Add the change")
    unfold(page, "one more person")
    fill_in(page.locator("#what-ifs"), {"Name": "More hands"})
    fill_in(form, {"Where": "Frame, jam", "By how many %": "20", "As part of": "More hands"})
    press(page, "Add the change")
    fill_in(form, {"Where": "Test", "Change": "Sweep a figure over a range", "Figure": "Rate"})
    fill_in(form, {"From": "2", "To": "3", "What it costs": "40k"})
    press(page, "Add the change")

    # Links, crews and what-ifs follow a new name.
    fill_in(page, {"Name of the crew": "Fitters"})
    page.get_by_label("Name of station 1").click()
    page.keyboard.type("Frame 1.2")
    seen(page, "typed")
    assert scenario_on(page) == interstage.load(TYPED)


def test_every_key_has_a_field(page):
    use_example(page, "assembly")
    places = more(page, "Mill B").evaluate(
        "() => [...document.querySelectorAll('[data-place]')].map((each) => each.dataset.place)"
    )
    elsewhere = {"mtbf", "machines", "time_unit"}  # another name, a button, and the list of units
    assert {key.name for key in KEYS} - {key for place in places for key in place.split(".")} == elsewhere
    seen(page, "assembly")


def test_examples_come_back_as_they_were(page):
    for name in EXAMPLES:
        use_example(page, name)
        expect(page.locator("#files-notice")).to_contain_text(interstage.example(name).description)
        assert scenario_on(page) == interstage.example(name)


def test_changing_the_time_unit_keeps_the_meaning_of_a_file(page):
    use_example(page, "bottling-hall")
    page.get_by_label("Plain numbers and results in").select_option("h")
    before, after = (each.lines[0] for each in (interstage.example("bottling-hall"), scenario_on(page)))
    for old, new in zip(before.stations, after.stations, strict=True):
        assert (new.rate, 60 * (new.mttr or 0)) == pytest.approx((60 * old.rate, old.mttr or 0))
        assert 60 * new.buffer.travel(new.buffer.size) == pytest.approx(old.buffer.travel(old.buffer.size))
    assert after.stations[4].failure_modes[1].every == before.stations[4].failure_modes[1].every


def test_the_keys_move_as_in_a_spreadsheet(page):
    cell(page, "Rate", "Station 1").click()
    for keys, column, row in [
        (["5", "0", "ArrowRight"], "Cycle time", "Station 1"),
        (["ArrowRight", "9", "Enter"], "MTBF", "Station 2"),
        (["Control+ArrowDown"], "MTBF", "Station 3"),
        (["Control+ArrowUp", "7", "Escape", "End"], "Cost per place", "Station 1"),
        (["Home", "ArrowRight", "F2", "ArrowLeft", "4"], "Rate", "Station 1"),
    ]:
        for key in keys:
            page.keyboard.press(key)
        expect(cell(page, column, row)).to_be_focused()
    expect(cell(page, "Rate", "Station 1")).to_have_value("540")
    expect(cell(page, "MTBF", "Station 1")).to_have_value("9")


def test_removing_a_station_mends_the_links_and_can_be_undone(page):
    use_example(page, "assembly")
    press(page, "Remove station 3")
    stations = {station.name: station for station in scenario_on(page).lines[0].stations}
    assert (stations["Deburr"].to, stations["Wash"].takes) == (("Mill A", "Wash"), "any")
    press(page, "Undo removing the station")
    expect(cell(page, "MTTR", "Mill B")).to_have_value("10")


def test_the_token_is_asked_for_once_though_a_refusal_comes_late(tab, server):
    held = []

    def hold_the_first(route):
        if held:
            route.continue_()
        else:
            held.append(route)

    tab.route("**/v1/examples", hold_the_first)
    with visit(tab, server, token="") as page:
        page.get_by_label("Token", exact=True).fill(TOKEN)
        page.keyboard.press("Enter")
        expect(page.locator("#picture")).to_contain_text("Station 3")
        with page.expect_response(lambda reply: reply.url.endswith("/v1/examples") and reply.ok):
            held[0].continue_()
        expect(page.get_by_role("dialog")).to_have_count(0)


def test_an_error_brings_up_its_line_and_its_field_in_the_pages_words(page):
    use_example(page, "plant")
    fill_in(more(page, "Pasteuriser"), {"Belt speed": "1 m/s"})
    page.get_by_label("Line shown").select_option("Glass")
    page.keyboard.press("Control+Enter")
    wrong = field(page.get_by_role("group", name="More on Pasteuriser"), "Belt speed")
    expect(wrong).to_be_focused()
    expect(wrong).to_have_accessible_description(re.compile("^A belt speed needs “Units per metre”"))
    expect(page.get_by_role("alert")).to_contain_text("Cans, Pasteuriser, Belt speed: a belt speed")
    seen(page, "error")


def test_the_page_and_the_report_share_no_class():
    def classes(css):
        return set(re.findall(r"\.([a-z][\w-]*)", re.sub(r"/\*.*?\*/", "", css, flags=re.DOTALL)))

    own = "".join(file.content.decode() for path, file in page_files().items() if "/styles/" in path)
    assert classes(own) & classes(stylesheet()) == {"interstage"}


def test_the_scripts_import_one_way():
    order = ["browser", "entries", "controls", "files", "line", "questions", "what_ifs"]
    scripts = {path: file.content.decode() for path, file in page_files().items() if path.endswith(".js")}
    steps = {
        (path.split("/")[2], folder)
        for path, text in scripts.items()
        for folder in re.findall(r'from "\.\./(\w+)/', text)
    }
    assert steps and all(order.index(used) < order.index(user) for user, used in steps)
