"""Stop statistics as tables."""

from interstage.presenting.figures import Figure, amount, rough
from interstage.presenting.table import Cell, Table
from scenarios.reading.fit import FitResult


def fit_tables(result: FitResult) -> list[Table]:
    unit = result.time_unit
    rows: list[list[Cell]] = [
        [
            machine.name,
            amount(machine.stops),
            _ranged(rough(machine.mttf), machine.mttf_interval),
            _ranged(rough(machine.mttr), machine.mttr_interval),
            _ranged(Figure(machine.repair_cv, 1), machine.repair_cv_interval),
            "" if machine.cox_oakes is None else "yes" if machine.cox_oakes.exponential else "no",
        ]
        for machine in result.machines
    ]
    columns = ["Machine", "Stops", f"MTTF ({unit})", f"MTTR ({unit})", "Repair CV", "Exponential"]
    note = "In brackets: 95% intervals."
    if any(machine.cox_oakes for machine in result.machines):
        note += " Exponential: whether the lengths of stops pass the Cox-Oakes test."
    left_out: list[list[Cell]] = [
        [cause.replace("_", " ").capitalize(), amount(count)] for cause, count in result.left_out if count
    ]
    modes: list[list[Cell]] = [
        [machine.name, mode.name, amount(mode.stops), rough(mode.mttf), rough(mode.mttr), f"{mode.share:.0%}"]
        for machine in result.machines
        for mode in machine.modes
    ]
    made = [
        Table("Stops", columns, rows, f"{note} Running time: {result.run_time_basis}"),
        Table("Failure modes", ["Machine", "Reason", *columns[1:4], "Of its downtime"], modes),
        Table("Rows left out or merged", ["Cause", "Rows"], left_out, f"Of {result.rows:,} rows."),
    ]
    return [table.trimmed() for table in made if table.rows]


def _ranged(figure: Figure, interval: tuple[float, float] | None) -> str:
    if interval is None:
        return str(figure)
    low, high = (figure._replace(value=end) for end in interval)
    return f"{figure} ({low} to {high})"
