"""Warnings about a scenario that is valid but may not mean what its writer thinks."""

import statistics
from collections.abc import Iterator

from scenarios.fleet import fleet
from scenarios.model import Scenario

_SAME_MEAN = 0.01


def cautions(scenario: Scenario) -> Iterator[str]:
    unit = scenario.time_unit
    for line in scenario.lines:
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
