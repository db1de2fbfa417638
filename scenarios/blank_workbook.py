"""A station table to fill in."""

import io
from collections.abc import Iterator

from scenarios.keys import KEYS

_NEEDED = 6  # the first columns of the blank workbook, which most lines fill in
# The columns that are no key of a scenario, with their meanings, under the header that they follow.
_SHEET_ONLY = {
    "Number of failures": {
        "Pack size": "On a packer's row: the units in one pack. Its rate then counts packs."
    },
    "Product unit": {
        "Conveyor length (m)": "Of the conveyor after this station, in place of the buffer. Give its units per metre."
    },
    "Belt speed (m/s)": {
        "Max length (m)": "The longest conveyor that fits.",
        "Cost per metre": "Capital for each metre of conveyor added.",
    },
    "Tool life (cycles)": {"Change time (min)": "The length of that regular stop."},
    "Feeds": {
        "Quantity per unit": "How many of this station's units go into one of the assembly that it feeds."
    },
}


def blank_workbook() -> bytes:
    """An xlsx file with the headers of a station table, and a sheet that explains them."""
    import xlsxwriter

    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True, "strings_to_formulas": False}) as book:
        header = book.add_format({"bold": True, "bg_color": "#DDE6F0", "bottom": 1})
        text = book.add_format({"num_format": "@"})  # A name such as '=Saw' or '1-2' stays as typed.
        stations, notes = book.add_worksheet("Stations"), book.add_worksheet("Notes")
        stations.freeze_panes(1, 1)
        notes.set_column(0, 0, 110)
        columns = list(_columns())
        for index, (name, meaning, is_text) in enumerate(columns):
            meaning = "Optional. " * (index >= _NEEDED) + meaning
            stations.set_column(index, index, max(len(name) + 2, 20 * is_text), text if is_text else None)
            stations.write_string(0, index, name, header)
            hint = {"validate": "any", "input_title": name, "input_message": meaning}
            stations.data_validation(1, index, 200, index, hint)
            notes.write_string(index, 0, f"{name}: {meaning}")
        notes.write_string(
            len(columns) + 1, 0, "To use other units, change them in the header: s, min, h or d; m or ft."
        )
    return stream.getvalue()


def _columns() -> Iterator[tuple[str, str, bool]]:
    """Each header, its meaning, and whether its cells are names."""
    for key in KEYS:
        if key.header:
            yield key.header, key.hint, key.kind in ("text", "crew") or key.name == "to"
            yield from ((*column, False) for column in _SHEET_ONLY.get(key.header, {}).items())
