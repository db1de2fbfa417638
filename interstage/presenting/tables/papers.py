"""The papers' own measures of a line, as tables."""

from collections.abc import Iterator

from interstage.presenting.figures import Figure, amount, measured, rough, share
from interstage.presenting.table import Cell, Table
from interstage.results.details import Checks
from interstage.results.evaluation import LineResult


def details(line: LineResult, unit: str) -> Iterator[Table]:
    """Those that the result has."""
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
