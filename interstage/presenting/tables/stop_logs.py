"""The statistics of a stop log, as tables."""

from interstage.presenting.figures import Figure, exact, rough
from interstage.presenting.table import Record, Table, without_empty
from interstage.results.base import Row
from scenarios.reading.fit import FitResult
from scenarios.reading.logs.results import LabelTime

KIND_NAMES = {
    "failure": "Failure",
    "waiting": "Waiting",
    "planned": "Planned",
    "running": "Running",
    "no_stop": "No stop",
}


def fit_tables(result: FitResult) -> list[Table]:
    """The tables that `fit` shows: each machine's stops, its failure modes, and the rows that were not used."""
    return without_empty([_stops(result), _failure_modes(result), _rows_left_out(result)])


def _stops(result: FitResult) -> Table:
    records: list[Record] = []
    for machine in result.machines:
        exponential = ""
        if machine.cox_oakes is not None:
            exponential = "yes" if machine.cox_oakes.exponential else "no"
        records.append(
            {
                "Machine": machine.name,
                "Stops": exact(machine.stops),
                f"MTTF ({result.time_unit})": _with_interval(rough(machine.mttf), machine.mttf_interval),
                "Life CV": Figure(machine.life_cv, 1),
                f"MTTR ({result.time_unit})": _with_interval(rough(machine.mttr), machine.mttr_interval),
                "Repair CV": _with_interval(Figure(machine.repair_cv, 1), machine.repair_cv_interval),
                "Exponential": exponential,
            }
        )
    note = "In brackets: 95% intervals."
    if any(machine.life_cv for machine in result.machines):
        note += " Life CV: of the times between stops, if they are not exponential. Above 1, stops come in bursts."
    if any(machine.cox_oakes for machine in result.machines):
        note += " Exponential: whether the lengths of stops pass the Cox-Oakes test."
    note += f" Running time: {result.run_time_basis}"
    title = "Stops"
    if result.provisional:
        title = "Provisional: Stops"
    return Table.of(title, records, note)


def _with_interval(figure: Figure, interval: tuple[float, float] | None) -> str:
    if interval is None:
        return str(figure)
    low, high = (figure._replace(value=end) for end in interval)
    return f"{figure} ({low} to {high})"


def _failure_modes(result: FitResult) -> Table:
    records: list[Record] = []
    for machine in result.machines:
        for mode in machine.modes:
            records.append(
                {
                    "Machine": machine.name,
                    "Reason": mode.name,
                    "Stops": exact(mode.stops),
                    f"MTTF ({result.time_unit})": rough(mode.mttf),
                    f"MTTR ({result.time_unit})": rough(mode.mttr),
                    "Of its downtime": f"{mode.share:.0%}",
                }
            )
    return Table.of("Failure modes", records)


def _rows_left_out(result: FitResult) -> Table:
    records: list[Record] = [
        {"Cause": reason.replace("_", " ").capitalize(), "Rows": exact(count)}
        for reason, count in result.left_out
        if count
    ]
    return Table.of("Rows left out or merged", records, f"Of {result.rows:,} rows.")


def label_name(label: LabelTime) -> str:
    return label.label or "(no label)"


def label_tables(result: FitResult) -> list[Table]:
    """The table of how each label was counted, unless the log has no labels."""
    if not any(label.label for label in result.labels):
        return []
    records: list[Record] = [
        {
            "Label": label_name(label),
            "Counted as": KIND_NAMES[label.kind],
            "Rows": exact(label.rows),
            f"Time ({result.time_unit})": rough(label.time),
        }
        for label in result.labels
    ]
    note = "To count a label otherwise, give it to --failure, --planned, --waiting or --running."
    return [Table.of("Those with the most time first", records, note)]


def machine_rows(result: FitResult) -> list[Row]:
    """A row of unrounded figures for each machine, in which an interval takes two cells."""
    rows = []
    for machine in result.machines:
        row: Row = {"machine": machine.name}
        for key, value in machine.model_dump(exclude={"name", "cox_oakes", "modes"}).items():
            if key.endswith("_interval"):
                row[f"{key}_low"], row[f"{key}_high"] = value or (None, None)
            else:
                row[key] = value
        rows.append(row | {"time_unit": result.time_unit})
    return rows
