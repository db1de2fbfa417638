"""Speeds that do not fit together: a station far from the others' pace, or a conveyor that cannot carry it."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import pairwise

from scenarios.errors import listed
from scenarios.model.fleet import fleet
from scenarios.model.layout import downstream, layout
from scenarios.model.scenario import Line

# The machines of a line lie within a factor of 2 or so; a pack of 4 or more is beyond this.
_OUT_OF_STEP = 3.5
_FAR_OUT = 10  # one machine may well be a few times faster than it needs to be, but not so many
_ROUNDING = 1e-9


class _Pace:
    """The line's output while nothing stops, if its stations could pass on no more than given amounts."""

    def __init__(self, line: Line) -> None:
        self.plan, self.stations = layout(line), line.stations
        self.rates = {i: math.fsum(unit.rate for unit in fleet(s)) for i, s in enumerate(line.stations)}
        self.good = {i: rate * (1 - line.stations[i].scrap) for i, rate in self.rates.items()}
        # Finished units for each good unit of a station. Infinite on a leg, which the output can go round.
        self.worth = [self._through({i: 1.0}, max) for i in self.rates]

    def output(self, most: Mapping[int, float]) -> float:
        """Legs add up, but not to more than a station that they share can give."""
        return min(self._through(most, sum), *(most[i] * self.worth[i] for i in most))

    def _through(self, most: Mapping[int, float], joined: Callable[[Iterable[float]], float]) -> float:
        passed: list[float] = []
        for i, (station, inputs) in enumerate(zip(self.stations, self.plan.inputs, strict=True)):
            cycles = [passed[source] / units for source, units in inputs] or [math.inf]
            made = (joined if self.plan.merges[i] else min)(cycles) * station.makes * (1 - station.scrap)
            passed.append(min(made, most.get(i, math.inf)))
        return passed[-1]


def slow_conveyors(line: Line, unit: str) -> Iterator[str]:
    """A store with a travel time carries at most its size in that time."""
    returns = [(loop, loop.back.size) for loop in line.loops if loop.back.size and loop.back.travel_time]
    if not returns and not any(buffer.travel(buffer.size) for buffer in line.buffers):
        return
    pace, position = _Pace(line), {station.name: i for i, station in enumerate(line.stations)}
    full = pace.output(pace.good)

    def needed(i: int, carried: float) -> float | None:
        """What station `i` passes on at the line's pace, if `carried` holds the line below that."""
        held = pace.output(pace.good | {i: min(carried, pace.good[i])})
        return min(pace.good[i], full / pace.worth[i] or math.inf) if held < full * (1 - _ROUNDING) else None

    for i, buffer in enumerate(line.buffers):
        time = buffer.travel(buffer.size)
        if time and (rate := needed(i, buffer.size / time)):
            if buffer.speed and buffer.per_metre:
                fault, mend = "slow", f"speed and per_metre: it needs {rate / buffer.per_metre:.3g} m/{unit}"
            else:
                fault, mend = "short", f"size and travel_time: it needs {math.ceil(rate * time):,} places"
            yield (
                f"Line '{line.name}': the conveyor after '{line.stations[i].name}' is too {fault} for the line. It "
                f"carries {buffer.size / time:.4g}/{unit} where the machines can run at {rate:.4g}/{unit}, so it is "
                f"the bottleneck. Check its {mend}."
            )
    for loop, size in returns:
        end, time = line.stations[position[loop.to]], loop.back.travel_time
        load = end.makes * (1 - end.scrap)
        if rate := needed(position[loop.to], size / time * load):
            yield (
                f"Line '{line.name}': the return of loop '{loop.name}' is too short for the line. It carries "
                f"{size / time:.4g} pallets/{unit} where the machines can use {rate / load:.4g}, so it is the "
                f"bottleneck. Check its size and travel_time: it needs {math.ceil(rate / load * time):,} places."
            )


def out_of_step(line: Line, unit: str) -> Iterator[str]:
    """Stations are compared in finished units. Those on a leg are left out: theirs is only a share of the work."""
    pace = _Pace(line)
    speeds = {i: pace.good[i] * worth for i, worth in enumerate(pace.worth) if worth < math.inf}
    counting_inputs = {i for i in speeds if _counts_what_it_takes(pace, speeds, i)}
    for i in sorted(counting_inputs):
        station = line.stations[i]
        yield (
            f"Line '{line.name}', station '{station.name}' is about {station.takes} times as fast as the station "
            f"before it needs. Is that right? Its rate counts what it makes, such as packs, not the units that it "
            f"takes: most likely it should be {pace.rates[i] * station.makes / pace.plan.inputs[i][0][1]:.4g}/{unit}."
        )
    ranked = sorted(speeds.keys() - counting_inputs, key=lambda i: speeds[i])
    for k, (below, above) in enumerate(pairwise(ranked), 1):
        slow, fast, ratio = sorted(ranked[:k]), ranked[k:], speeds[above] / speeds[below]
        lone_fast = len(fast) == 1 and len(slow) > 1
        if ratio < _OUT_OF_STEP or (lone_fast and (ratio < _FAR_OUT or fast != [0])):
            continue
        first = line.stations[slow[0]].name
        if not downstream(pace.plan.inputs, slow[0]).intersection(fast) and pace.plan.inputs[slow[0]]:
            cause = (
                f"'{first}' counts packs or pallets where the stations before it count single units. If so, give it "
                "takes, the number in one pack (in a sheet, a column 'Pack size')"
            )
        elif len(slow) > len(fast):
            continue
        else:
            cause = (
                "a rate is in another unit of time, or counts batches or pallets (give makes, and the rate in "
                "single units), or several machines share the work (give count)"
            )
        names = listed([f"'{line.stations[i].name}'" for i in slow])
        yield (
            f"Line '{line.name}': {names} {'are' if slow[1:] else 'is'} {ratio:,.0f} times slower than "
            f"'{line.stations[above].name}'{' and the rest' * bool(fast[1:])}. Is that right? Most likely {cause}."
        )


def _counts_what_it_takes(pace: _Pace, speeds: dict[int, float], i: int) -> bool:
    """Whether a packer would be in step with the station before it, if only its rate were of single units."""
    station, inputs = pace.stations[i], pace.plan.inputs[i]
    if not isinstance(station.takes, int) or not inputs or inputs[0][0] not in speeds:
        return False
    pack, ratio = station.takes / station.makes, speeds[i] / speeds[inputs[0][0]]
    return ratio >= _OUT_OF_STEP and pack / 2 <= ratio <= pack * 2
