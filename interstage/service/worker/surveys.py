"""What the readers make of the files of a request to load, even where they would refuse them."""

from typing import Any

from interstage.service.api.answers import Surveys
from scenarios.reading.choices import TableOptions
from scenarios.reading.documents import is_document
from scenarios.reading.files import Upload
from scenarios.reading.load import routed_columns
from scenarios.reading.logs.table.options import LogOptions
from scenarios.reading.survey import survey


def survey_files(file: Upload, stops: Upload | None = None, **keywords: Any) -> Surveys:
    """Survey the station table and the stop log. `keywords` are those of `load`, and each reader gets its own."""
    is_table = not is_document(file)
    table_columns, log_columns = routed_columns(keywords.get("columns") or {}, is_table, stops is not None)

    table = None
    if is_table:
        table_keywords = _reader_keywords(keywords, TableOptions._fields)
        table_keywords["columns"] = table_columns
        table = survey(file, "table", **table_keywords)

    log = None
    if stops:
        sheet = keywords.get("stops_sheet")
        if not sheet and not is_table:  # A scenario file has no sheets, so `sheet` can only mean the log's.
            sheet = keywords.get("sheet")
        log_keywords = _reader_keywords(keywords, LogOptions._fields)
        log_keywords |= {"columns": log_columns, "sheet": sheet, "sheet_flag": "--stops-sheet"}
        log = survey(stops, "log", **log_keywords)

    return Surveys(table=table, log=log)


def _reader_keywords(keywords: dict[str, Any], option_names: tuple[str, ...]) -> dict[str, Any]:
    """The keywords that are among a reader's options, and those that every reader takes."""
    wanted = (*option_names, "choices", "time_unit")
    return {key: value for key, value in keywords.items() if key in wanted}
