"""The tables about one line."""

from collections.abc import Iterator

from evaluators.diagnostics.bottleneck import IMPROVEMENT
from interstage.presenting.figures import (
    Figure,
    amount,
    level,
    measured,
    money,
    profit,
    profit_gain,
    rough,
    share,
)
from interstage.presenting.table import Cell, Table
from interstage.results.details import Checks
from interstage.results.evaluation import LineResult
from interstage.results.sizing import SizedLine


def stations(line: LineResult, unit: str) -> Table:
    marked = line.bottleneck.station if line.bottleneck else None
    rows: list[list[Cell]] = [
        [
            station.name,
            rough(station.own_rate, 4),
            *(share(part) for part in (station.working, station.down, station.starved, station.blocked)),
            share(None if station.gain is None else station.gain / line.throughput, 1, signed=True),
            "bottleneck" * (station.name == marked),
        ]
        for station in line.stations
    ]
    note = "Alone: its output if never starved or blocked."
    if line.bottleneck:
        note += f" Gain: in the line's output if it did everything {IMPROVEMENT:.0%} faster ({line.bottleneck.method})."
    columns = ["Station", f"Alone (/{unit})", "Working", "Down", "Starved", "Blocked", "Gain", ""]
    return Table("Where the time goes", columns, rows, note)


def buffers(line: LineResult) -> Table:
    rows: list[list[Cell]] = [
        [b.after, amount(b.size), level(b.mean_level, b.size), share(b.empty, 0), share(b.full, 0)]
        for b in line.buffers
    ]
    return Table("Buffers", ["After", "Size", "Mean level", "Empty", "Full"], rows)


def sized_buffers(line: SizedLine) -> Table:
    rows: list[list[Cell]] = [
        [
            b.after,
            amount(b.installed),
            amount(b.size),
            amount(b.size - b.installed, signed=True),
            money(b.capital if line.capital else None),
            level(b.mean_level, b.size),
            amount(b.low),
            amount(b.high),
        ]
        for b in line.buffers
    ]
    ranged = any(b.low is not None for b in line.buffers)
    note = (
        "Any size from Least to Most stays within 1% of the best profit, the other buffers unchanged."
        * ranged
    )
    return Table(
        "Buffers",
        ["After", "Installed", "Recommended", "Change", "Capital", "Mean level", "Least", "Most"],
        rows,
        note,
    )


def before_and_after(line: SizedLine, old: LineResult, unit: str) -> Table:
    storage, was = (sum(b.size for b in each.buffers) for each in (line, old))
    rows: list[list[Cell]] = [
        [
            f"Throughput (/{unit})",
            measured(old.throughput, old.ci95),
            measured(line.throughput, line.ci95),
            measured(line.gain, line.gain_ci95, of=line.throughput),
        ],
        ["Availability", share(old.availability), share(line.availability), ""],
        ["Storage", amount(was), amount(storage), amount(storage - was, signed=True)],
    ]
    if line.lead_time is not None:
        rows.append([f"Lead time ({unit})", rough(old.lead_time, 2), rough(line.lead_time, 2), ""])
    if line.profit is not None:
        profits = profit(old.profit, old.profit_ci95), profit(line.profit, line.profit_ci95)
        rows.append(["Profit a year", *profits, profit_gain(line.profit_gain, line.profit_gain_ci95)])
    return Table("Installed against recommended", ["", "Installed", "Recommended", "Gain"], rows)


def sensitivity(line: SizedLine, goal: str, unit: str) -> Table:
    rows: list[list[Cell]] = [
        [
            f"{case.field.upper()} {case.factor - 1:+.0%}",
            measured(case.throughput, case.ci95),
            measured(case.gain, case.gain_ci95, of=case.throughput) if case.profit is None else "",
            profit_gain(case.profit_gain, case.profit_gain_ci95),
            _regret(case.regret, case.throughput, goal),
        ]
        for case in line.sensitivity or ()
    ]
    note = "The recommended sizes, with every station's figure changed, against the installed ones."
    if any(case.regret is not None for case in line.sensitivity or ()):
        note += " Regret: what sizing for the changed data would add, by formula."
    regret = "Regret a year" if goal == "profit" else "Regret"
    columns = ["If", f"Throughput (/{unit})", f"Gain (/{unit})", "Profit gain a year", regret]
    return Table("If the failure data are off", columns, rows, note)


def _regret(regret: float | None, throughput: float, goal: str) -> Figure:
    if regret is None or goal == "profit":
        return rough(regret if regret is None or regret >= 0.01 else 0, 2)
    return share(regret / throughput, 2)


def marginal(line: SizedLine) -> Table:
    rows: list[list[Cell]] = [
        [amount(step.total), split(step.sizes), share(step.availability, 2), rough(step.slope)]
        for step in (line.marginal.steps if line.marginal else ())
    ]
    c = line.marginal.c if line.marginal else None
    note = "" if c is None else f"Storage pays while dA/dT is above c = {rough(c)}."
    return Table("The marginal search", ["Total", "Best split", "Availability", "dA/dT"], rows, note)


def split(sizes: list[float]) -> str:
    return " / ".join(str(amount(size)) for size in sizes)


def details(line: LineResult, unit: str) -> Iterator[Table]:
    """The papers' own measures, where the result has them."""
    if chain := line.chain:
        row: list[Cell] = [chain.model, *map(measured, (*chain.efficiencies, chain.n_bar))]
        yield Table("The exact model", ["Model", "E1", "E2", "n-bar"], [row])
    if line.chain and (states := line.chain.states):
        columns = ["n", *(",".join(map(str, phase)) for phase in states.phases)]
        rows: list[list[Cell]] = [
            [amount(n), *(Figure(p, 6) for p in ps)] for n, ps in enumerate(states.probability)
        ]
        yield Table("State probabilities", columns, rows, "A column gives each machine's phase; 0 is down.")
        rows = [[amount(n), Figure(p, 6)] for n, p in enumerate(states.level_distribution)]
        yield Table("The buffer's level", ["Parts", "Probability"], rows)
    if line.equivalent:
        row = [measured(line.equivalent.uptime), measured(line.equivalent.downtime)]
        yield Table("The equivalent machine", [f"Mean up ({unit})", f"Mean down ({unit})"], [row])
    if line.checks:
        yield from _checks(line.checks, unit)


def _checks(checks: Checks, unit: str) -> Iterator[Table]:
    means = (checks.equivalent.uptime, checks.equivalent.downtime) if checks.equivalent else (None, None)
    rows: list[list[Cell]] = [
        [
            name,
            amount(s.observed),
            measured(s.mean, s.ci95),
            rough(mean, 4),
            Figure(s.cv, 2),
            Figure(s.cox_oakes, 1),
        ]
        for name, s, mean in zip(("Up", "Down"), (checks.up, checks.down), means, strict=True)
        if s
    ]
    columns = ["Output", "Spells", f"Simulated ({unit})", f"Equivalent machine ({unit})", "CV", "Cox-Oakes"]
    note = "Exponential spells have a CV of 1 and a Cox-Oakes statistic between -2 and 2."
    note += " So many spells show even a slight departure."
    yield Table(
        "Up and down spells", columns, rows or [["It stops too seldom to tell"] + [""] * 5], note * bool(rows)
    )
    rows = [[amount(s.number), *s.machines, *s.buffers, share(s.share, 2)] for s in checks.states or ()]
    note = "States are numbered as in appendix 3 of Van Oudheusden and Janssens."
    yield Table("Time in each state", ["State", "M1", "M2", "M3", "Buffer 1", "Buffer 2", "Time"], rows, note)
