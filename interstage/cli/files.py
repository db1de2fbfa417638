"""The commands that only read and write files."""

import json
from typing import TYPE_CHECKING, Any

from interstage.cli.tables import show
from interstage.cli.terminal import errors_as_messages, show_file, show_json, tell, warn
from interstage.saving import destination, save
from scenarios.errors import InputError

if TYPE_CHECKING:
    from scenarios.model.scenario import Scenario


def fit_log(log: str, as_json: bool, report: str | None, events: str | None, flags: dict[str, Any]) -> None:
    """Carry out `interstage fit`."""
    from interstage.cli.doubts import show_doubts
    from interstage.cli.log_files import LogFiles
    from interstage.cli.reader_flags import ChoicesFile, input_file, reading_keywords
    from interstage.presenting.tables.stop_logs import fit_tables
    from scenarios.reading.fit import fit
    from scenarios.reading.options import FitOptions

    with errors_as_messages():
        choices_file = ChoicesFile(flags.get("save_choices"), log)
        log_files = LogFiles(log, report, events, flags)
        result = fit(input_file(log), **reading_keywords(FitOptions, flags))
        tell(*result.reading)
        warn(*result.warnings)
        choices_file.write(result.choices)
        show_doubts(result.doubts, beside_data=as_json)
        if as_json:
            show_json(result.model_dump(mode="json"))
        else:
            show((), fit_tables(result))
        log_files.write(result)


def convert_file(file: str, output: str | None, as_json: bool, flags: dict[str, Any]) -> None:
    """Carry out `interstage convert`. The suffix of `output`, if there is one, decides the format."""
    from interstage.cli.doubts import show_doubts_of
    from interstage.cli.reader_flags import load_scenario

    with errors_as_messages():
        scenario = load_scenario(file, flags)
        warn(*scenario.source.warnings)
        show_doubts_of(scenario, beside_data=True)
        path = None
        if output is not None:
            path = destination(output, (".yaml", ".yml", ".json"), scenario.source.files)
            as_json = path.suffix.casefold() == ".json"
        text = _as_text(scenario, as_json)
        if path:
            save(path, text.encode())
            tell(f"Wrote {path}")
        else:
            show_file(text)


def _as_text(scenario: "Scenario", as_json: bool) -> str:
    from scenarios.writing import to_yaml

    if as_json:
        return json.dumps(scenario.to_dict(), indent=2) + "\n"
    return to_yaml(scenario)


def show_example(name: str | None, blank: str | None) -> None:
    """Carry out `interstage example`."""
    from scenarios.examples import EXAMPLES, example_text

    with errors_as_messages():
        if blank is not None:
            _write_blank_workbook(blank, name)
        elif name is None:
            for key, description in EXAMPLES.items():
                print(f"{key:<16}{description}")
        else:
            show_file(example_text(name))


def _write_blank_workbook(blank: str, example: str | None) -> None:
    from scenarios.blank_workbook import blank_workbook

    path = destination(blank, (".xlsx",))
    if example is not None:
        raise InputError(f"Cannot write {blank}. Give --blank without an example's name.")
    if path.exists():
        raise InputError(f"Cannot write {blank}. It exists already. Choose another name.")
    save(path, blank_workbook())
    tell(f"Wrote {blank}")
