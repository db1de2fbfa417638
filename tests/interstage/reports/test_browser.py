import pytest

import interstage
from tests.interstage.browser import chromium
from tests.interstage.reports.documents import rendered
from tests.interstage.reports.test_log_report import fitted

# Labels that overlap, or that leave their picture, their station's box or the screen.
FAULTS = """() => {
  const faults = [], box = node => node.getBoundingClientRect();
  const inside = (a, b) => a.left > b.left - 1 && a.right < b.right + 1 && a.top > b.top - 1 && a.bottom < b.bottom + 1;
  const meet = (a, b) => a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom - 2 && b.top < a.bottom - 2;
  const labels = [...document.querySelectorAll("svg text, .bars > span")].map(node => [node, box(node)]);
  labels.forEach(([node, own], k) => {
    const station = node.matches(".station text:not(.flag)") && node.parentNode.querySelector("rect");
    const frame = station || node.closest("svg:not(.bar)") || document.documentElement;
    if (!inside(own, box(frame))) faults.push(`clipped: ${node.textContent}`);
    for (const [other, theirs] of labels.slice(0, k))
      if (meet(own, theirs)) faults.push(`overlap: ${node.textContent} and ${other.textContent}`);
  });
  if (document.documentElement.scrollWidth > innerWidth) faults.push("wider than the screen");
  return labels.length > 10 ? faults : ["no labels"];
}"""
VIEWS = [("screen", 1100), ("screen", 360), ("print", 680)]  # the last is A4 inside its margins


@pytest.fixture(scope="module")
def browser():
    with chromium() as opened:
        yield opened


@pytest.mark.parametrize(
    "question", ["two stations", "23 stations", "plant", "what-ifs", "assembly", "awkward sizing"]
)
def test_a_report_opens_offline_with_every_label_legible(browser, tmp_path, question):
    path = tmp_path / "report.html"
    path.write_bytes(rendered(question, "html"))
    check_legible(browser, path)


def test_so_does_the_report_of_a_log(browser, tmp_path):
    check_legible(browser, interstage.report(fitted(), tmp_path / "report.html"))


def check_legible(browser, path):
    with browser.new_context(offline=True) as context:
        page, requests, complaints = context.new_page(), [], []
        page.on("request", lambda request: requests.append(request.url))
        page.on("console", lambda message: complaints.append(message.text))
        page.goto(path.as_uri())
        for media, width in VIEWS:
            page.emulate_media(media=media)
            page.set_viewport_size({"width": width, "height": 800})
            assert page.evaluate(FAULTS) == [], (media, width)
    assert (requests, complaints) == ([path.as_uri()], [])
