"""The statistics of a stop log, as tables."""

from interstage.presenting.figures import Figure, exact, rough
from interstage.presenting.table import Record, Table, without_empty
from scenarios.reading.fit import FitResult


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
                f"MTTR ({result.time_unit})": _with_interval(rough(machine.mttr), machine.mttr_interval),
                "Repair CV": _with_interval(Figure(machine.repair_cv, 1), machine.repair_cv_interval),
                "Exponential": exponential,
            }
        )
    note = "In brackets: 95% intervals."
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
