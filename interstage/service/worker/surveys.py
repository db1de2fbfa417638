"""What the readers make of the files of a request to load, even where they would refuse them."""

from typing import Any

from interstage.service.api.answers import Surveys
from scenarios.reading.documents import is_document
from scenarios.reading.files import Upload
from scenarios.reading.load import split_options
from scenarios.reading.options import LoadOptions
from scenarios.reading.survey import survey


def survey_files(file: Upload, **keywords: Any) -> Surveys:
    """Survey the station table and the stop log. `keywords` are those of `load`, and each reader gets its own."""
    options = LoadOptions(**keywords)
    is_table = not is_document(file)
    for_table, for_log = split_options(options, is_table)

    table = None
    if is_table:
        table = survey(file, "table", choices=options.choices, **vars(for_table))
    log = None
    if options.stops:
        log = survey(
            options.stops, "log", choices=options.choices, time_unit=options.time_unit, **vars(for_log)
        )
    return Surveys(table=table, log=log)
