"""Warnings about a scenario that is valid but may not mean what its writer thinks."""

import statistics
from collections.abc import Iterator

from scenarios.model.fleet import fleet, typical_stop
from scenarios.model.scenario import Line, Scenario

_SAME_MEAN = 0.01
_FEW_CYCLES = 2


def cautions(scenario: Scenario) -> Iterator[str]:
    unit = scenario.time_unit
    for line in scenario.lines:
        yield from _taken_as_fluid(line)
        for station in line.stations:
            owner = f"Line '{line.name}', station '{station.name}'"
            if station.on_failure == "restart" and line.flow == "fluid":
                yield f"{owner}: on_failure: restart has no effect on a fluid line. Set flow to parts."
            machines = fleet(station) if station.machines else fleet(station)[:1]
            modes = [mode for machine in machines for mode in machine.modes]
            if station.repair and not modes:
                yield f"{owner}: repair has no effect, as the station never stops. Give mttf and mttr."
            means = {(statistics.fmean(m.repair.samples), m.mttr) for m in modes if m.repair.samples}
            for mean, mttr in sorted(means):
                if abs(mean - mttr) > _SAME_MEAN * mttr:
                    yield (
                        f"{owner}: the repair samples average {mean:.4g} {unit} but mttr is {mttr:.4g} "
                        f"{unit}. The samples give the shape and mttr the mean."
                    )


def _taken_as_fluid(line: Line) -> Iterator[str]:
    """A part in a machine is storage too, which matters where stops last only a cycle or two."""
    by_default = line.flow == "fluid" and "flow" not in line.model_fields_set
    if by_default and line.buffers and (cycles := typical_stop(line.stations)) and cycles < _FEW_CYCLES:
        yield (
            f"Line '{line.name}' is taken as a continuous flow, and a typical stop costs only {cycles:.2g} units "
            "of output. If it makes single parts, buffers gain less than shown: set its flow to parts "
            "(--flow parts). If not, set it to fluid."
        )
