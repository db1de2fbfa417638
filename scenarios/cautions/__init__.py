"""Warnings about a scenario that is valid but may not mean what its writer thinks."""

from collections.abc import Iterator

from scenarios.cautions import flow, speeds, stops
from scenarios.model.scenario import Scenario


def cautions(scenario: Scenario) -> Iterator[str]:
    unit = scenario.time_unit
    for line in scenario.lines:
        yield from stops.mostly_down(line, unit)
        yield from speeds.out_of_step(line, unit)
        yield from speeds.slow_conveyors(line, unit)
        yield from flow.unlike_a_flow(line)
        yield from stops.without_effect(line, unit)
        yield from stops.about_crews(line)
        for loop in line.loops:
            if "size" not in loop.pallets.model_fields_set and not loop.pallets.fixed:
                yield (
                    f"Line '{line.name}', loop '{loop.name}': pallets has no size, so {loop.pallets.size} is taken "
                    "as installed and gains are counted from there. Give the number that the loop has now."
                )
