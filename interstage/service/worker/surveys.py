"""What the readers make of the files of a request to load, even where they would refuse them."""

from typing import Any

from interstage.service.api.answers import Surveys
from scenarios.reading.choices import TableOptions
from scenarios.reading.documents import is_document
from scenarios.reading.files import Upload
from scenarios.reading.load import routed_columns
from scenarios.reading.logs.table.options import LogOptions
from scenarios.reading.survey import survey


def surveys(file: Upload, stops: Upload | None = None, **keywords: Any) -> Surveys:
    """`keywords` are those of `load`, and each reader gets its own."""

    def own(names: tuple[str, ...], **others: Any) -> dict[str, Any]:
        return {
            key: value for key, value in keywords.items() if key in (*names, "choices", "time_unit")
        } | others

    is_table = not is_document(file)
    of_table, of_log = routed_columns(keywords.get("columns") or {}, is_table, stops is not None)
    sheet = keywords.get("stops_sheet") or (None if is_table else keywords.get("sheet"))
    for_log = own(LogOptions._fields, columns=of_log, sheet=sheet, sheet_flag="--stops-sheet")
    return Surveys(
        table=survey(file, "table", **own(TableOptions._fields, columns=of_table)) if is_table else None,
        log=survey(stops, "log", **for_log) if stops else None,
    )
