"""Which of a table's columns are needless, and which can be read in two ways."""

import re
from typing import get_args

from scenarios.errors import Answer, InputError, Question
from scenarios.model.scenario import Dispatch
from scenarios.reading.sheets.cells import Row
from scenarios.reading.sheets.columns import Column
from scenarios.reading.sheets.table import Table
from scenarios.reading.tables import stations, stoppages

Rows = list[tuple[int, Row]]

_NOTES = {
    "buffer": "after its station",
    "buffer_before": "before its station, as are its limits and costs",
    "length": "of the conveyor after its station",
    "station_id": "by which other cells may name a station",
    "parts_per_cycle": "divides the cycle time",
    "pack_size": "units taken for each one made",
    "batch": "units taken and made in one cycle",
    "per_unit": "of its units, for each that the station it feeds makes",
    "per_finished": "of its units, for each finished unit",
    "mcbf": "cycles between stops",
    "every": "between regular stops",
    "change_time": "a regular stop, always this long",
    "failure_rate": "of running time",
    "scheduled_time": "less downtime is the run time",
    "cost": "for each unit of storage added",
    "holding_cost": "a year, for each unit held",
}
# A column that is of no use without another, and a usual header of that one.
_NEEDS = {
    "change_time": ("every", "'Tool life (cycles)' or 'Change interval (min)'"),
    "crew_size": ("crew", "'Crew' with the name of who mends each station"),
}
_MEAN = re.compile(
    r"mttr|mdt|mean|av[eg]|mittl|durchschn|ø|\bper\b|moyen|m[eé]dio|gemid|średni|平均|평균", re.I
)


def settle_columns(table: Table, rows: Rows) -> list[str]:
    """Drop the columns that others make needless, so that nobody is asked for their units. Gives warnings."""
    _drop_spare(table)
    _check_mean_or_total(table)
    warnings = _drop_unfit(table) + _drop_foreign_dispatch(table)
    for field in ("pack_size", "batch"):
        _check_of_a_station(table, rows, table.get(field))
    for column in table.columns:
        column.note = ", ".join(filter(None, [column.note, _NOTES.get(column.field)]))
        if column.field in ("rate", "cycle_time") and table.get("count"):
            column.note = ", ".join(filter(None, [column.note, "of one machine"]))
        if column.field in ("repair_cv", "processing_cv") and not table.get(column.field[:-3]):
            column.note = "taken as " + ("lognormal" if column.field == "repair_cv" else "gamma")
    return warnings


def _drop_spare(table: Table) -> None:
    after, before = table.get("buffer"), table.get("buffer_before")
    if after and before:
        table.drop("buffer" if before.forced and not after.forced else "buffer_before")
    rate, cycle = table.get("rate"), table.get("cycle_time")
    if rate and cycle and rate.forced != cycle.forced:
        table.drop("cycle_time" if rate.forced else "rate")
    if not any(map(table.get, ("to", "takes", "loop_from", "loop_to"))):
        table.drop("station_id")
    if table.get("run_time"):
        table.drop("scheduled_time")
    if not table.get("cycle_time"):
        table.drop("parts_per_cycle")
    if not table.get("rate") and not table.get("observed"):
        table.drop("shift_length")
    if table.get("scrap") and (good := table.get("good")) and not good.forced:
        table.drop("good")
    if _has_means(table):
        table.drop(*(f for f in stoppages.TOTALS if f != "stops" and (c := table.get(f)) and not c.forced))


def _has_means(table: Table) -> bool:
    return bool(table.get("mttr") and (table.get("mttf") or table.get("availability")))


def _check_mean_or_total(table: Table) -> None:
    column = table.get("mttr")
    if not column or column.forced or not table.get("stops") or table.get("downtime") or _has_means(table):
        return
    if not _MEAN.search(column.header):
        text = f"beside a number of stops, column {column} can be the mean of a stop or the total."
        raise _either(text, column, mttr="The mean", downtime="The total")


def _either(text: str, column: Column, **labels: str) -> InputError:
    """`labels` are by field. The field 'ignore' leaves the column out."""
    flags = " or ".join(f'--column "{field}={column.header}"' for field in labels)
    answers = tuple(Answer(label, {"columns": {field: column.header}}) for field, label in labels.items())
    return InputError(f"{text} Give {flags}.", questions=[Question(text[0].upper() + text[1:], answers)])


def _cells(table: Table, column: Column) -> list[str]:
    return list(table.contents[column.index].values.elements())


def _drop_unfit(table: Table) -> list[str]:
    """A usual header above something else, such as 'Crew' above the number of people who run a machine."""
    warnings = []
    unit = table.get("unit")
    if unit and any("/" in cell or cell[0].isdigit() for cell in _cells(table, unit)):
        table.drop("unit")
    crew = table.get("crew")
    if (
        crew
        and not crew.forced
        and not table.get("crew_size")
        and table.contents[crew.index].holds == "numbers"
    ):
        table.drop("crew")
        warnings.append(
            f"Column {crew} holds numbers and was ignored. If stations share the people who mend them, write the "
            "crew's name there, and its size in a column 'Crew size'."
        )
    length = table.get("length")
    if length and length.rank and not any(map(table.get, ("per_metre", "pitch", "belt_speed"))):
        table.drop("length")
        flag = f'--column "length={length.header}"'
        warnings.append(
            f"Column {length} was ignored. If it is the conveyor's and not the machine's, give {flag}."
        )
    for field, (other, header) in _NEEDS.items():
        if (column := table.get(field)) and not table.get(other):
            table.drop(field)
            if _cells(table, column):
                warnings.append(f"Column {column} was ignored. To count it, add a column {header}.")
    return warnings


def _drop_foreign_dispatch(table: Table) -> list[str]:
    """Ignore a 'Dispatch rule' column that holds other rules than ours, such as FIFO, which orders the jobs."""
    column = table.get("dispatch")
    if not column or column.forced:
        return []
    if all(stations.keyword(cell) in get_args(Dispatch) for cell in _cells(table, column)):
        return []
    table.drop("dispatch")
    return [
        f"Column {column} was ignored. To say which of several free machines takes a part, write 'first listed' "
        "or 'longest waiting' there."
    ]


def _check_of_a_station(table: Table, rows: Rows, column: Column | None) -> None:
    """A pack or lot size in every row most likely describes the product, and not what each machine does."""
    if column is None or column.forced:
        return
    cells = _cells(table, column)
    if len(cells) == len(rows) > 1 and "1" not in cells:
        amount = cells[0] if len(set(cells)) == 1 else "several"
        text = (
            f"column {column} says that every station takes {amount} units a cycle. If only one does, leave the "
            "other cells empty."
        )
        raise _either(text, column, **{column.field: "Every station does", "ignore": "Leave it out"})
