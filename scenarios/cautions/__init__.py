"""Warnings about a scenario that is valid but may not mean what its writer thinks."""

from collections.abc import Iterator

from scenarios.cautions import buffers, flow, loops, speeds, stops
from scenarios.model.scenario import Scenario


def cautions(scenario: Scenario) -> Iterator[str]:
    """Yield every warning that can be given from the scenario alone, before anything is calculated."""
    time_unit = scenario.time_unit
    for line in scenario.lines:
        yield from stops.mostly_down(line, time_unit)
        yield from speeds.out_of_step(line, time_unit)
        yield from speeds.slow_conveyors(line, time_unit)
        yield from speeds.short_returns(line, time_unit)
        yield from flow.short_stops_in_a_flow(line)
        yield from flow.large_batches_in_a_flow(line)
        yield from stops.without_effect(line, time_unit)
        yield from stops.logged_at_one_station(line)
        yield from stops.about_crews(line)
        yield from buffers.unpriced_unlimited(line)
        yield from loops.pallets_without_size(line)
