"""The files that the page is made of."""

from pathlib import Path
from typing import Any, get_args

from interstage.reports.formats import stylesheet
from interstage.service.api.answers import REPORT_TYPES
from interstage.service.api.controls import page_controls
from interstage.service.api.replies import Reply, json_bytes
from scenarios.blank_workbook import blank_workbook
from scenarios.keys import SectionName, keys_at

_PAGE = Path(__file__).parent / "page"
# Not from `mimetypes`, which on Windows follows the registry and may call a script plain text.
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}


def page_files() -> dict[str, Reply]:
    """Each file that the page needs, by the path at which it is served."""
    files = {
        f"/page/{file.relative_to(_PAGE).as_posix()}": Reply(file.read_bytes(), _TYPES[file.suffix])
        for file in _PAGE.rglob("*")
        if file.suffix in _TYPES
    }
    files["/"] = files.pop("/page/index.html")
    files["/page/keys.json"] = Reply(
        json_bytes({place: _keys_for_page(place) for place in get_args(SectionName)})
    )
    files["/page/controls.json"] = Reply(json_bytes(page_controls()))
    files["/report.css"] = Reply(stylesheet().encode(), _TYPES[".css"])
    files["/blank.xlsx"] = Reply(blank_workbook(), REPORT_TYPES["xlsx"], filename="stations.xlsx")
    return files


def _keys_for_page(place: SectionName) -> dict[str, dict[str, Any]]:
    """What the page needs to draw a control for each key of one part of a scenario."""
    return {
        key.name: {"label": key.label, "kind": key.kind, "hint": key.hint, "choices": key.choices}
        for key in keys_at(place)
    }
