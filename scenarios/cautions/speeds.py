"""Warns of speeds that do not fit together: a station far from the others' pace, or a conveyor too slow for it."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping

from scenarios.errors import listed
from scenarios.model.fleet import fleet
from scenarios.model.layout import downstream, layout
from scenarios.model.scenario import Line

# The machines of a line lie within a factor of 2 or so; a pack of 4 or more is beyond this.
_OUT_OF_STEP = 3.5
_FAR_OUT = 10  # one machine may well be a few times faster than it needs to be, but not so many
_NEAR_PACK_SIZE = 2  # a ratio of speeds within this factor of a pack's size is put down to that pack
_ROUNDING = 1e-9  # a conveyor that carries exactly the line's pace is not too slow


class _Pace:
    """Works out what a line makes while nothing stops. Its mappings are by the stations' positions."""

    def __init__(self, line: Line) -> None:
        self.links = layout(line)
        self.stations = line.stations
        self.rates: dict[int, float] = {}
        self.good_rates: dict[int, float] = {}  # after scrap
        for i, station in enumerate(line.stations):
            self.rates[i] = math.fsum(machine.rate for machine in fleet(station))
            self.good_rates[i] = self.rates[i] * (1 - station.scrap)
        # Infinite for a station on a leg, since the output can go round it.
        self.finished_per_unit = [self._passed_through({i: 1.0}, max) for i in self.rates]
        self.full_output = self._output(self.good_rates)

    def rate_needed(self, i: int, carried: float) -> float | None:
        """Return what station `i` passes on at the line's full pace, or None if `carried` is enough for that."""
        own_rate = self.good_rates[i]
        output = self._output(self.good_rates | {i: min(carried, own_rate)})
        if output >= self.full_output * (1 - _ROUNDING):
            return None
        if self.finished_per_unit[i] == math.inf:
            return own_rate
        return min(own_rate, self.full_output / self.finished_per_unit[i])

    def _output(self, caps: Mapping[int, float]) -> float:
        """Return the line's output if no station passes on more than its cap.

        Legs add up, but not to more than a station that they share can give.
        """
        each_alone = [caps[i] * self.finished_per_unit[i] for i in caps]
        return min(self._passed_through(caps, sum), *each_alone)

    def _passed_through(self, caps: Mapping[int, float], merge: Callable[[Iterable[float]], float]) -> float:
        """Follow the units to the end of the line under `caps`. `merge` gives a merge's rate from its legs' rates."""
        passed: list[float] = []
        for i, station in enumerate(self.stations):
            supplied = [passed[source] / units for source, units in self.links.inputs[i]]
            cycles = min(supplied, default=math.inf)
            if self.links.merges[i]:
                cycles = merge(supplied)
            made = cycles * station.makes * (1 - station.scrap)
            passed.append(min(made, caps.get(i, math.inf)))
        return passed[-1]


def slow_conveyors(line: Line, time_unit: str) -> Iterator[str]:
    """Warn of each buffer that holds the line back because it carries at most its size in its travel time."""
    travel_times = [buffer.travel(buffer.size) for buffer in line.buffers]
    if not any(travel_times):
        return
    pace = _Pace(line)
    for i, (buffer, travel_time) in enumerate(zip(line.buffers, travel_times, strict=True)):
        if not travel_time:
            continue
        carried = buffer.size / travel_time
        needed = pace.rate_needed(i, carried)
        if not needed:
            continue
        if buffer.speed and buffer.per_metre:
            fault = "slow"
            mend = f"speed and per_metre: it needs {needed / buffer.per_metre:.3g} m/{time_unit}"
        else:
            fault = "short"
            mend = f"size and travel_time: it needs {math.ceil(needed * travel_time):,} places"
        yield (
            f"Line '{line.name}': the conveyor after '{line.stations[i].name}' is too {fault} for the line. It "
            f"carries {carried:.4g}/{time_unit} where the machines can run at {needed:.4g}/{time_unit}, so it is "
            f"the bottleneck. Check its {mend}."
        )


def short_returns(line: Line, time_unit: str) -> Iterator[str]:
    """Warn of each loop whose return has too few places to bring the pallets back at the line's pace."""
    if not line.loops:
        return
    pace = _Pace(line)
    for loop, (_, end) in zip(line.loops, pace.links.loops, strict=True):
        if not loop.back.size or not loop.back.travel_time:
            continue
        units_per_pallet = line.stations[end].makes * (1 - line.stations[end].scrap)
        carried = loop.back.size / loop.back.travel_time
        units_needed = pace.rate_needed(end, carried * units_per_pallet)
        if not units_needed:
            continue
        needed = units_needed / units_per_pallet
        yield (
            f"Line '{line.name}': the return of loop '{loop.name}' is too short for the line. It carries "
            f"{carried:.4g} pallets/{time_unit} where the machines can use {needed:.4g}, so it is the bottleneck. "
            f"Check its size and travel_time: it needs {math.ceil(needed * loop.back.travel_time):,} places."
        )


def out_of_step(line: Line, time_unit: str) -> Iterator[str]:
    """Warn of stations that are far faster or slower than the rest, which mostly comes of a rate in the wrong unit.

    Stations are compared in finished units. Those on a leg are left out, since they do only a share of the work.
    """
    pace = _Pace(line)
    speeds = {}
    for i, finished in enumerate(pace.finished_per_unit):
        if finished < math.inf:
            speeds[i] = pace.good_rates[i] * finished

    packers = [i for i in speeds if _rate_counts_inputs(pace, speeds, i)]
    for i in packers:
        yield _packer_warning(line, pace, i, time_unit)

    slowest_first = sorted(speeds.keys() - set(packers), key=lambda i: speeds[i])
    for k in range(1, len(slowest_first)):
        slow = sorted(slowest_first[:k])
        fast = slowest_first[k:]
        ratio = speeds[slowest_first[k]] / speeds[slowest_first[k - 1]]
        if explanation := _explain_gap(pace, slow, fast, ratio):
            yield _gap_warning(line, slow, fast, ratio, explanation)


def _rate_counts_inputs(pace: _Pace, speeds: dict[int, float], i: int) -> bool:
    """Whether a packer would be in step with the station before it, if its rate counted single units."""
    station = pace.stations[i]
    inputs = pace.links.inputs[i]
    if not isinstance(station.takes, int) or not inputs:
        return False
    source, _ = inputs[0]
    if source not in speeds:
        return False
    pack_size = station.takes / station.makes
    ratio = speeds[i] / speeds[source]
    return ratio >= _OUT_OF_STEP and pack_size / _NEAR_PACK_SIZE <= ratio <= pack_size * _NEAR_PACK_SIZE


def _packer_warning(line: Line, pace: _Pace, i: int, time_unit: str) -> str:
    station = line.stations[i]
    _, units_taken = pace.links.inputs[i][0]
    pack_size = units_taken / station.makes
    rate = pace.rates[i] / pack_size
    if len(station.machines) > 1:
        likely_rate = f"{rate:.4g}/{time_unit} for all its machines together"
    elif station.count > 1:
        likely_rate = f"{rate / station.count:.4g}/{time_unit} for each of its {station.count} machines"
    else:
        likely_rate = f"{rate:.4g}/{time_unit}"
    return (
        f"Line '{line.name}', station '{station.name}' is about {pack_size:,.0f} times as fast as the station "
        "before it needs. Is that right? Its rate counts what it makes, such as packs, not the units that it "
        f"takes: most likely it should be {likely_rate}."
    )


def _explain_gap(pace: _Pace, slow: list[int], fast: list[int], ratio: float) -> str | None:
    """Return the likely mistake behind a gap between the `slow` and the `fast` stations, or None if it is normal."""
    if ratio < _OUT_OF_STEP:
        return None
    only_one_is_fast = len(fast) == 1 and len(slow) > 1
    if only_one_is_fast and (ratio < _FAR_OUT or fast != [0]):
        return None

    first_slow = slow[0]
    stays_slow_after_it = downstream(pace.links.inputs, first_slow).isdisjoint(fast)
    if stays_slow_after_it and pace.links.inputs[first_slow]:
        return (
            f"'{pace.stations[first_slow].name}' counts packs or pallets where the stations before it count single "
            "units. If so, give it takes, the number in one pack (in a sheet, a column 'Pack size')"
        )
    if len(slow) > len(fast):
        return None
    return (
        "a rate is in another unit of time, or counts batches or pallets (give makes, and the rate in "
        "single units), or several machines share the work (give count)"
    )


def _gap_warning(line: Line, slow: list[int], fast: list[int], ratio: float, explanation: str) -> str:
    slow_names = listed([f"'{line.stations[i].name}'" for i in slow])
    verb = "are" if len(slow) > 1 else "is"
    fast_names = f"'{line.stations[fast[0]].name}'"
    if len(fast) > 1:
        fast_names += " and the rest"
    return (
        f"Line '{line.name}': {slow_names} {verb} {ratio:,.0f} times slower than {fast_names}. Is that right? "
        f"Most likely {explanation}."
    )
