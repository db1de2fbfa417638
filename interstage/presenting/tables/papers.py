"""The papers' own measures of a line, as tables."""

from collections.abc import Iterator

from interstage.presenting.figures import NO_FIGURE, Figure, exact, measured, rough, share
from interstage.presenting.table import Cell, Record, Table
from interstage.results.details import Chain, ChainStates, Checks, EquivalentMachine, Spells, StateTime
from interstage.results.evaluation import LineResult

_PROBABILITY_DECIMALS = 6


def paper_tables(line: LineResult, time_unit: str) -> Iterator[Table]:
    """A table for each of these measures that the result holds."""
    if line.chain:
        yield _exact_model(line.chain)
        if line.chain.states:
            yield _state_probabilities(line.chain.states)
            yield _level_distribution(line.chain.states)
    if line.equivalent:
        yield _equivalent_machine(line.equivalent, time_unit)
    if line.checks:
        yield _spells(line.checks, time_unit)
        if line.checks.states:
            yield _time_in_states(line.checks.states)


def _exact_model(chain: Chain) -> Table:
    first, second = chain.efficiencies
    record: Record = {
        "Model": chain.model,
        "E1": measured(first),
        "E2": measured(second),
        "n-bar": measured(chain.n_bar),
    }
    return Table.of("The exact model", [record])


def _state_probabilities(states: ChainStates) -> Table:
    phases = [",".join(map(str, phase)) for phase in states.phases]
    rows = []
    for level, probabilities in enumerate(states.probability):
        cells = [Figure(probability, _PROBABILITY_DECIMALS) for probability in probabilities]
        rows.append([exact(level), *cells])
    return Table(
        "State probabilities", ["n", *phases], rows, "A column gives each machine's phase; 0 is down."
    )


def _level_distribution(states: ChainStates) -> Table:
    records: list[Record] = [
        {"Parts": exact(parts), "Probability": Figure(probability, _PROBABILITY_DECIMALS)}
        for parts, probability in enumerate(states.level_distribution)
    ]
    return Table.of("The buffer's level", records)


def _equivalent_machine(machine: EquivalentMachine, time_unit: str) -> Table:
    record: Record = {
        f"Mean up ({time_unit})": measured(machine.uptime),
        f"Mean down ({time_unit})": measured(machine.downtime),
    }
    return Table.of("The equivalent machine", [record])


def _spells(checks: Checks, time_unit: str) -> Table:
    """The simulated spells in which the line's output is up and down, beside the equivalent machine's."""
    title = "Up and down spells"
    mean_up = NO_FIGURE
    mean_down = NO_FIGURE
    if checks.equivalent:
        mean_up = rough(checks.equivalent.uptime, 4)
        mean_down = rough(checks.equivalent.downtime, 4)
    records = []
    if checks.up:
        records.append(_spells_record("Up", checks.up, mean_up, time_unit))
    if checks.down:
        records.append(_spells_record("Down", checks.down, mean_down, time_unit))
    if not records:
        return Table.of(title, [{"Output": "It stops too seldom to tell"}])
    note = (
        "Exponential spells have a CV of 1 and a Cox-Oakes statistic between -2 and 2. "
        "So many spells show even a slight departure."
    )
    return Table.of(title, records, note)


def _spells_record(name: str, spells: Spells, equivalent_mean: Figure, time_unit: str) -> Record:
    return {
        "Output": name,
        "Spells": exact(spells.observed),
        f"Simulated ({time_unit})": measured(spells.mean, spells.ci95),
        f"Equivalent machine ({time_unit})": equivalent_mean,
        "CV": Figure(spells.cv, 2),
        "Cox-Oakes": Figure(spells.cox_oakes, 1),
    }


def _time_in_states(states: list[StateTime]) -> Table:
    columns = ["State", "M1", "M2", "M3", "Buffer 1", "Buffer 2", "Time"]
    rows: list[list[Cell]] = [
        [exact(state.number), *state.machines, *state.buffers, share(state.share, 2)] for state in states
    ]
    note = "States are numbered as in appendix 3 of Van Oudheusden and Janssens."
    return Table("Time in each state", columns, rows, note)
