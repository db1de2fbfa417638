"""Numbers as people type them."""

from playwright.sync_api import expect

from tests.interstage.service.page.steps import cell, field, press, scenario_on, seen, use_example, visit

ASKS = None
ANYWHERE = {
    "$60": "60",
    "60 €": "60",
    "900 EUR/m": "900/m",
    "0,5": "0.5",
    "0.500": "0.5",
    "1,5 h": "1.5 h",
    "1 200,50": "1200.5",
    "1'200": "1200",
    "1,200.50": "1200.5",
    "1.200.000": "1200000",
    "12,34,567": "1234567",
    "1234,567": "1234.567",
    "40k": "40000",
    "1,1 k": "1100",
    "1e-3": "1e-3",
    "1:30:00": "1:30:00",
    "8 %": "8 %",
    "500 cycles": "500 cycles",
    "1,2,3": "1,2,3",
    "many": "many",
}
IN_ENGLISH = {"1,200": "1200", "30,000/h": "30000/h", "1.125": "1.125", "1.200": ASKS}
IN_GERMAN = {"1.200": "1200", "30.000/h": "30000/h", "1,125": "1.125", "1,200": ASKS}


def readings(page, texts):
    found = page.evaluate(
        """async (texts) => {
          const { parseNumber } = await import("./page/entries/numbers.js");
          return texts.map((text) => parseNumber(text).value ?? null);
        }""",
        list(texts),
    )
    return dict(zip(texts, found, strict=True))


def test_what_each_form_is_read_as(page, browser, server):
    assert readings(page, ANYWHERE | IN_ENGLISH) == ANYWHERE | IN_ENGLISH
    with browser.new_page(locale="de-DE") as tab, visit(tab, server) as german:
        assert readings(german, ANYWHERE | IN_GERMAN) == ANYWHERE | IN_GERMAN


def test_only_an_ambiguous_number_is_asked_about(page):
    use_example(page, "bottling-hall")
    size = cell(page, "Buffer after", "Packer")
    mttr = cell(page, "MTTR", "Packer")
    size.fill("1,200")
    mttr.fill("0,5")
    expect(size).to_have_value("1200")
    size.fill("1,100")  # from someone who has now written a decimal comma
    size.press("Enter")
    expect(size).to_have_accessible_description("“1,100” can be read in two ways. Which is meant? 1100 1.1")
    seen(page, "ambiguous")
    press(page, "1100")
    packer = scenario_on(page).lines[0].stations[5]
    assert (packer.buffer.size, packer.mttr) == (1100, 0.5)

    field(page.locator("#money"), "Margin").fill("$0.4")
    press(page, "Calculate")
    expect(page.get_by_role("alert")).to_contain_text("Margin: “$0.4” is in $, but the currency is EUR")
