"""The commands that only read and write files."""

import json as json_module
from typing import Any

from interstage.cli.terminal import explained, show, show_file, show_json, tell, warn
from interstage.saving import destination, save
from scenarios.errors import InputError


def fit_log(log: str, json: bool, flags: dict[str, Any]) -> None:
    from interstage.cli.reader_flags import choices_keeper, keywords, source
    from interstage.presenting.tables.stop_logs import fit_tables
    from scenarios.reading.fit import fit

    with explained():
        keep = choices_keeper(flags, log)
        result = fit(source(log), **keywords(flags))
        tell(*result.reading)
        warn(*result.warnings)
        keep(result.choices)
        if json:
            show_json(result.model_dump(mode="json"))
        else:
            show((), fit_tables(result))


def convert_file(file: str, output: str | None, json: bool, flags: dict[str, Any]) -> None:
    from interstage.cli.reader_flags import read
    from scenarios.writing import to_yaml

    with explained():
        scenario = read(file, flags)
        warn(*scenario.source.warnings)
        path = (
            None if output is None else destination(output, (".yaml", ".yml", ".json"), scenario.source.files)
        )
        as_json = path.suffix.casefold() == ".json" if path else json
        text = json_module.dumps(scenario.to_dict(), indent=2) + "\n" if as_json else to_yaml(scenario)
        if path:
            save(path, text.encode())
            tell(f"Wrote {path}")
        else:
            show_file(text)


def show_example(name: str | None, blank: str | None) -> None:
    from scenarios.examples import EXAMPLES, example_text

    with explained():
        if blank is not None:
            from scenarios.blank_workbook import blank_workbook

            path = destination(blank, (".xlsx",))
            if name is not None or path.exists():
                mend = (
                    "Give --blank without an example's name"
                    if name
                    else "It exists already. Choose another name"
                )
                raise InputError(f"Cannot write {blank}. {mend}.")
            save(path, blank_workbook())
            tell(f"Wrote {blank}")
        elif name is None:
            for key, description in EXAMPLES.items():
                print(f"{key:<16}{description}")
        else:
            show_file(example_text(name))
