"""From a changed figure on the page to its first estimate and its report: python -m benchmarks.page_response"""

import shutil
from collections.abc import Iterator
from statistics import median

from playwright.sync_api import Page, sync_playwright

import interstage
from benchmarks.common import ANSWER_ONLY, print_table
from benchmarks.service_load import serving
from interstage.results.sizing import SizeResult
from interstage.service.worker.estimate import estimate

# For each example, the station whose MTTR is changed, and the values that it is given in turn.
_CHANGES = {
    "bottling": ("Filler", (4.5, 5, 3.5)),
    "bottling-hall": ("Packer", (2.2, 2.5, 1.8)),
    "assembly": ("Close", (4.5, 5, 3.5)),
    "plant": ("Filler", (3.5, 4, 2.5)),
}
_PATIENCE_MS = 300_000

# Types a value, and gives the milliseconds until each state of the answer is shown.
_TYPE_AND_WATCH = """(cell, value) => new Promise((resolve) => {
  const [row, shown, start] = [document.querySelector("#status .latest"), {}, performance.now()];
  const watcher = new MutationObserver(() => {
    shown[row.dataset.state] ??= performance.now() - start;
    if (shown.final) resolve(shown, watcher.disconnect());
  });
  watcher.observe(row, { attributeFilter: ["data-state"] });
  cell.value = value;
  cell.dispatchEvent(new Event("input", { bubbles: true }));
})"""


def _error(example: str) -> float:
    """The relative error of the first estimate's profit gain, before the page rounds it."""
    scenario = interstage.example(example)
    first = estimate("size", scenario, {})
    full = interstage.size(scenario, **ANSWER_ONLY)
    assert isinstance(first, SizeResult) and first.profit_gain and full.profit_gain
    return first.profit_gain / full.profit_gain - 1


def _row(page: Page, example: str) -> list[str]:
    station, values = _CHANGES[example]
    page.get_by_label("Example", exact=True).select_option(example)
    with page.expect_response(f"**/examples/{example}"):
        page.get_by_role("button", name="Use example").click()
    page.get_by_role("button", name="Calculate").click()
    page.wait_for_selector('#answer [data-state="final"]', timeout=_PATIENCE_MS)
    cell = page.get_by_label(f"MTTR (min), {station}", exact=True)
    runs = [cell.evaluate(_TYPE_AND_WATCH, str(value)) for value in values]
    full = median(run["final"] for run in runs) / 1000
    if not all("estimate" in run for run in runs):
        return [example, "none in time", f"{full:.1f} s", "", ""]
    first = median(run["estimate"] for run in runs) / 1000
    return [example, f"{first:.2f} s", f"{full:.1f} s", f"{full / first:.0f}", f"{_error(example):+.1%}"]


def _rows() -> Iterator[list[str]]:
    with serving("--workers", "2") as server, sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=shutil.which("chromium"), args=["--disable-background-networking"]
        )
        page = browser.new_page()
        page.goto(server.url)
        for example in _CHANGES:
            yield _row(page, example)
        browser.close()


if __name__ == "__main__":
    print_table(["Example", "First estimate", "Full report", "Ratio", "Its profit gain is off by"], _rows())
