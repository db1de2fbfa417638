"""What a user does on the page. With INTERSTAGE_SCREENSHOTS set to a folder, each step's picture goes there."""

import os
import re
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import expect

import interstage
from scenarios.reading.files import Upload
from tests.interstage.service.samples import TOKEN

expect.set_options(timeout=60_000)


_AS_NEW = """(token) => new Promise((done) => {
  localStorage.clear();
  sessionStorage.setItem("interstage.token", token);
  indexedDB.deleteDatabase("interstage").onsuccess = () => done();
})"""


@contextmanager
def visit(page, server, token=TOKEN):
    """Fails on a script's error, a blocked resource, a fault of the service, or a request elsewhere."""
    faults = []

    def on_console(message):
        if "Content Security Policy" in message.text:
            faults.append(message.text)

    def on_request(request):
        if server.url not in request.url:
            faults.append(request.url)

    def on_response(reply):
        if reply.status == 500:
            faults.append(reply.url)

    watchers = {
        "pageerror": lambda error: faults.append(error),
        "console": on_console,
        "request": on_request,
        "response": on_response,
    }
    page.goto(f"{server.url.rstrip('/')}/page/icon.svg")
    page.evaluate(_AS_NEW, token)
    for event, watcher in watchers.items():
        page.on(event, watcher)
    page.goto(server.url)
    yield page
    for event, watcher in watchers.items():
        page.remove_listener(event, watcher)
    page.unroute_all(behavior="ignoreErrors")
    assert not faults, faults


def press(page, name):
    page.get_by_role("button", name=name, exact=True).first.press("Enter")


def unfold(page, title):
    page.locator("summary", has_text=title).press("Enter")


def field(within, label):
    """Whatever unit follows the label."""
    named = re.compile(rf"^{re.escape(label)}( \(.*\))?$")
    return within.get_by_role("textbox", name=named).or_(within.get_by_role("combobox", name=named))


def cell(page, column, row):
    return page.get_by_label(re.compile(rf"^{column}( \(.*\))?, {re.escape(row)}$"))


def more(page, row):
    press(page, f"More on {row}")
    return page.get_by_role("group", name=f"More on {row}", exact=True)


def fill_in(within, values):
    for label, value in values.items():
        control = field(within, label).first
        if control.evaluate("control => control.tagName") == "SELECT":
            control.select_option(label=value)
        else:
            control.fill(value)


def use_example(page, name):
    page.get_by_label("Example", exact=True).select_option(name)
    press(page, "Use example")
    expect(page.get_by_role("button", name="Undo the example")).to_be_visible()


def send(page, which, name, content):
    """`which` is sheet, log or choices."""
    if isinstance(content, str):
        content = content.encode()
    page.locator(f"#{which}-file").set_input_files(
        {"name": name, "mimeType": "text/plain", "buffer": content}
    )


def paste(control, text):
    control.focus()
    control.evaluate(
        """(input, text) => {
          const clipboardData = new DataTransfer();
          clipboardData.setData("text/plain", text);
          input.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
        }""",
        text,
    )


def downloaded(page, name):
    with page.expect_download() as waiting:
        press(page, name)
    return Upload(waiting.value.suggested_filename, waiting.value.path().read_bytes())


def scenario_on(page):
    return interstage.load(downloaded(page, "Download the scenario"))


def answer_in(page, state, where="answer"):
    outcome = page.locator(f"#{where} .outcome")
    expect(outcome).to_have_attribute("data-state", state)
    return outcome


def seen(page, step):
    """Nothing makes the page scroll sideways, on a desk or on a phone."""
    for width in (360, 1280):
        page.set_viewport_size({"width": width, "height": 800})
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        if folder := os.environ.get("INTERSTAGE_SCREENSHOTS"):
            page.screenshot(path=Path(folder, f"{step}-{width}.png"), full_page=True)
