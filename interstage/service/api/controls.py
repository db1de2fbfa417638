"""The page's controls for the keywords of the calls, as the options models declare them."""

from typing import Any, get_args

from interstage.options import QUESTION_OPTIONS, ReportOptions
from scenarios.keywords import Control, Keyword, Section, keywords_as_shown
from scenarios.reading.options import LoadOptions


def page_controls() -> dict[str, dict[str, dict[str, Any]]]:
    """Return the controls of each section by their keywords, in the form of the page's `KEYS`.

    A control of the questions also lists, as `of`, those that take its keyword.
    """
    sections: dict[str, dict[str, dict[str, Any]]] = {section: {} for section in get_args(Section)}
    for keyword in [*keywords_as_shown(LoadOptions), *keywords_as_shown(ReportOptions)]:
        if keyword.control:
            sections[keyword.control.section][keyword.name] = _entry(keyword, keyword.control)
    for question, model in QUESTION_OPTIONS.items():
        for keyword in keywords_as_shown(model):
            if keyword.control:
                section = sections[keyword.control.section]
                entry = section.setdefault(keyword.name, _entry(keyword, keyword.control))
                entry.setdefault("of", []).append(question)
    return sections


def _entry(keyword: Keyword, control: Control) -> dict[str, Any]:
    entry: dict[str, Any] = {"label": control.label, "kind": control.kind}
    if control.choices:
        entry["kind"] = "choice"
        entry["choices"] = control.choices
    if control.hint:
        entry["hint"] = control.hint
    if control.empty:
        entry["otherwise"] = control.empty
    elif keyword.default is not None:
        entry["otherwise"] = keyword.shown_default
    return entry
