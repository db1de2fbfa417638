"""The main loop of the fluid engine.

Between events every flow is constant. An event is a stop, a repair, a store running empty or full, or a change of
flow reaching the end of a conveyor. Each step finds all flows anew and takes each lane to its own next event, all
without a branch. Only what then happens to a machine is done lane by lane.
"""

import math

import numpy as np

from evaluators.capacity import capacity
from evaluators.compiled import Record, Table, inlined, kernel
from evaluators.network import NO_CREW, Network
from evaluators.protocol import Floats
from evaluators.simulation.engines.flow.conveyors import deliver, send
from evaluators.simulation.engines.flow.rates import along_row, through_network
from evaluators.simulation.engines.flow.state import State, initial
from evaluators.simulation.engines.lanes import (
    LANES,
    Lanes,
    bits,
    greater,
    lesser,
    load,
    lowest,
    save,
    spread,
    where,
)
from evaluators.simulation.engines.machines import call_crew, fail
from evaluators.simulation.engines.records import NEVER
from evaluators.simulation.engines.tables import Starts, Tables, fresh, of_run
from evaluators.simulation.engines.tally import Batches, blank_rows, snapshot

TRACED_STATIONS = 3

_SAME_FLOW = 1e-12  # of the ceiling: a smaller difference between two flows is rounding
_OVERSHOOT = 1 + 2.0**-44  # makes sure that whatever set a step's length is reached, rounding or not
_NOTHING = -1.0


def run(
    network: Network, starts: Starts, batches: Batches, most_steps: int, *, shares: bool = True
) -> Floats:
    """The snapshots of each run. One that is cut short by `most_steps` gives its last with what it has by then.

    Without `shares`, the times starved, empty and full are left out.
    """
    return _launch(network, starts, batches, most_steps, shares, np.zeros((0, 3, LANES)))


def trace(network: Network, starts: Starts, steps: int) -> Floats:
    """For `LANES` runs, the time, the output flow and a code for the state after each event: (step, 3, lane).

    The code has a base-6 digit for each of the first `TRACED_STATIONS`, the first highest: 3 if it is up, plus 1
    if its buffer is empty or 2 if full.
    """
    traced, endless = np.zeros((steps, 3, LANES)), Batches(np.array([NEVER]))
    _launch(network, starts, endless, steps, False, traced)
    return traced


def _launch(
    network: Network, starts: Starts, batches: Batches, steps: int, shares: bool, traced: Floats
) -> Floats:
    padded = starts.in_whole_groups()
    tables, rows = fresh(network, padded, worn=True), blank_rows(network, len(padded.seeds), batches)
    flags = network.timed, network.is_row, shares, batches.by_time
    rounding = _SAME_FLOW * capacity(network).ceiling
    for group, state in enumerate(initial(network, padded)):
        runs, progress = slice(group * LANES, (group + 1) * LANES), np.zeros((4, LANES))
        _run(state, tables.rows(runs), *flags, batches.lengths, rounding, steps, progress, rows[runs], traced)
    return rows[: len(starts.seeds)]


@kernel
def _run(
    state: State,
    tables: Tables,
    timed: bool,
    is_row: bool,
    shares: bool,
    by_time: bool,
    lengths: Floats,
    rounding: float,
    most_steps: int,
    progress: Floats,
    rows: Floats,
    traced: Floats,
) -> None:
    """`progress` is scratch space, (4, lane), and `rows` receives the snapshots, (lane, batch, column)."""
    stations, stores, conveyors = state.stations, state.stores, state.conveyors
    clock, ends, done, happened = progress[0], progress[1], progress[2], progress[3]
    output = stores[len(stores) - 1]
    for lane in range(LANES):
        _review_all(stations, tables, lane, 0.0, timed)
    save(ends, lengths[0] if by_time else NEVER)
    save(output.size, NEVER if by_time else lengths[0])
    now = spread(0.0)
    for step in range(most_steps):
        running = load(done) < len(lengths)
        if is_row:
            along_row(stations, stores, conveyors)
        else:
            through_network(state)
        save(clock, now)
        if step < len(traced):
            _trace(stations, stores, now, traced[step])

        span = lesser(load(ends) - now, _until_next(stations, stores, now, rounding))
        span = greater(lesser(span, _until_conveyors(state, clock, bits(running), rounding)), 0.0)
        running &= span < NEVER / 2  # A lane in which nothing will ever happen has locked up.
        if not bits(running):
            return
        span = where(running, span, 0.0)

        event = _advance_stations(stations, now, span, shares)
        _advance_stores(stores, span, shares)
        event = _advance_conveyors(conveyors, stores, now, span, event, len(stations))
        closing = bits(running & ((load(ends) - now <= span) | (load(output.level) >= load(output.size))))
        now += span
        save(clock, now)
        save(happened, event)
        lanes = bits(running & (event > _NOTHING))
        while lanes:
            lane = lowest(lanes)
            lanes &= lanes - 1
            i = int(happened[lane])
            if i < len(stations):
                station = stations[i]
                worn_out = station.made[lane] >= station.life[lane]
                toggled = station.wears_out[lane] if worn_out else station.clocked[lane]
                _review(station, tables, i, lane, clock[lane], timed, toggled)
            else:
                deliver(conveyors[i - len(stations)], state.changes[i - len(stations), lane], lane)
        while closing:
            lane = lowest(closing)
            closing &= closing - 1
            _close_batch(state, tables, lane, clock[lane], timed, int(done[lane]), rows[lane])
            done[lane] += 1
            length = lengths[int(done[lane])] if done[lane] < len(lengths) else NEVER
            if by_time:
                ends[lane] += length
            else:
                output.size[lane] = length
    for lane in range(LANES):
        if done[lane] < len(lengths):
            _close_batch(state, tables, lane, clock[lane], timed, len(lengths) - 1, rows[lane])


@inlined
def _until_next(stations: Table, stores: Table, now: Lanes, rounding: float) -> Lanes:
    """The time until a store is empty or full, or a machine stops or is mended.

    Division is the slowest step here, so store k and station k first settle by multiplying which is sooner.
    """
    span, timer = spread(NEVER), spread(NEVER)
    for k in range(len(stores)):
        store = stores[k]
        net, level = load(store.net), load(store.level)
        room, speed = where(net > 0, load(store.size) - level, level), greater(net, 0 - net)
        moving = (speed > rounding) & (room > 0)
        save(store.net, where(moving, net, 0.0))
        room, speed = where(moving, room, 1.0), where(moving, speed, 0.0)
        if k < len(stations):
            station = stations[k]
            life, flow = load(station.life) - load(station.made), load(station.flow)
            sooner = life * speed < room * flow
            room, speed = where(sooner, life, room), where(sooner, flow, speed)
            timer = lesser(load(station.timer), timer)
        span = lesser(room / speed, span)
    return lesser(span, timer - now)


@inlined
def _until_conveyors(state: State, clock: Floats, running: int, rounding: float) -> Lanes:
    """This also sends each new inflow on its way."""
    span = spread(NEVER)
    for k in range(len(state.conveyors)):
        conveyor = state.conveyors[k]
        store = state.stores[conveyor.store]
        source, travelled = state.stations[store.source], load(conveyor.travel) > 0
        change = load(source.flow) - load(conveyor.entering)
        lanes = running & bits(travelled & (greater(change, 0 - change) > rounding))
        while lanes:
            lane = lowest(lanes)
            lanes &= lanes - 1
            send(conveyor, state.changes[k, lane], lane, clock[lane], source.flow[lane])
        net, ready = load(conveyor.arriving) - load(source.flow) + load(store.net), load(conveyor.ready)
        net = where(travelled & (greater(net, 0 - net) > rounding), net, 0.0)
        save(conveyor.ready_net, net)
        span = lesser(where((net < 0) & (ready > 0), ready / (0 - net), NEVER), span)
        span = lesser(load(conveyor.timer) - load(clock), span)
    return span


@inlined
def _advance_stations(stations: Table, now: Lanes, span: Lanes, shares: bool) -> Lanes:
    """Returns, for each lane, a station at which something is now due."""
    event, stretched = spread(_NOTHING), span * _OVERSHOOT
    for i in range(len(stations)):
        station = stations[i]
        flow = load(station.flow)
        made = load(station.made) + flow * stretched
        save(station.made, made)
        event = where((made >= load(station.life)) | (load(station.timer) - now <= span), i, event)
        if shares:
            starving = where(load(station.supply) <= flow * _OVERSHOOT, load(station.capacity) - flow, 0.0)
            save(station.lost, load(station.lost) + starving * span)
    return event


@inlined
def _advance_stores(stores: Table, span: Lanes, shares: bool) -> None:
    stretched = span * _OVERSHOOT
    for k in range(len(stores)):
        store = stores[k]
        before, size = load(store.level), load(store.size)
        after = lesser(greater(before + load(store.net) * stretched, 0.0), size)
        save(store.level, after)
        save(store.stock, load(store.stock) + (before + after) * span)
        if shares:
            save(store.empty, load(store.empty) + where(before + after <= 0, span, 0.0))
            save(store.full, load(store.full) + where(lesser(before, after) >= size, span, 0.0))


@inlined
def _advance_conveyors(
    conveyors: Table, stores: Table, now: Lanes, span: Lanes, event: Lanes, first: int
) -> Lanes:
    """Returns `event`, or `first` plus the number of a conveyor at which a change is now due."""
    for k in range(len(conveyors)):
        conveyor = conveyors[k]
        store = stores[conveyor.store]
        ready = greater(load(conveyor.ready) + load(conveyor.ready_net) * span * _OVERSHOOT, 0.0)
        # With nothing on its way, all of the level is ready. Saying so keeps rounding from adding up.
        still = (load(conveyor.timer) >= NEVER) & (load(conveyor.entering) <= 0)
        save(conveyor.ready, where(still, load(store.level), lesser(ready, load(store.level))))
        event = where(load(conveyor.timer) - now <= span, first + k, event)
    return event


@inlined
def _review(
    station: Record, tables: Tables, i: int, lane: int, now: float, timed: bool, toggled: int
) -> None:
    """Add the station's time since its last review to its sums and its wear, stop or mend machine `toggled`, and
    see which is next. Parallel machines slow together, and each wears in proportion to its speed.
    """
    lane = np.uint64(lane)  # type: ignore[assignment]  # An unsigned index needs no test for wrapping.
    sums, machines = tables.stations[lane, np.uint64(i)], tables.machines[lane]
    span, up, per_unit = now - station.since[lane], station.up[lane], 1 / (station.capacity[lane] + 1e-300)
    worked, starved = station.made[lane] * per_unit, station.lost[lane] * per_unit
    sums.working += up * worked
    sums.starved += up * starved
    sums.blocked += up * (span - worked - starved)
    sums.down += (sums.end - sums.first - up) * span

    rate = up = 0.0
    life = timer = math.inf
    for j in range(sums.first, sums.end):
        machine = machines[np.uint64(j)]
        machine.wear += machine.up * (span if timed else worked)
        if j == toggled:
            if machine.up:
                repair = fail(machine, tables.modes[lane], tables.samples)
                if machine.crew != NO_CREW:
                    wait = call_crew(tables.crews[lane, machine.crew], tables.people[lane], now, repair)
                    sums.waiting += wait
                    repair += wait
                machine.back_at = now + repair
            machine.up = 1 - machine.up
        rate, up, left = rate + machine.rate * machine.up, up + machine.up, machine.due - machine.wear
        if machine.up and not timed:
            if left < life:
                life, station.wears_out[lane] = left, j
        elif (due := now + left if machine.up else machine.back_at) < timer:
            timer, station.clocked[lane] = due, j
    rate /= station.cycles
    station.capacity[lane], station.up[lane], station.since[lane] = rate, up, now
    station.made[lane] = station.lost[lane] = 0.0
    station.life[lane], station.timer[lane] = min(life * rate, NEVER) if up else NEVER, timer


@kernel
def _review_all(stations: Table, tables: Tables, lane: int, now: float, timed: bool) -> None:
    for i in range(len(stations)):
        _review(stations[i], tables, i, lane, now, timed, -1)


@kernel
def _close_batch(
    state: State, tables: Tables, lane: int, now: float, timed: bool, batch: int, rows: Floats
) -> None:
    _review_all(state.stations, tables, lane, now, timed)
    for k in range(len(state.stores) - 1):
        store, sums = state.stores[k], tables.stores[lane, k]
        sums.stock, sums.level = store.stock[lane] / 2 * store.units, store.level[lane] * store.units
        sums.empty, sums.full = store.empty[lane], store.full[lane]
    output = state.stores[len(state.stores) - 1]
    made = output.level[lane] + (rows[batch - 1, 1] if batch else 0.0)
    output.level[lane] = 0.0
    snapshot(of_run(tables, lane), now, made, rows[batch])


@inlined
def _trace(stations: Table, stores: Table, now: Lanes, traced: Floats) -> None:
    code = spread(0.0)
    for i in range(min(len(stations), TRACED_STATIONS)):
        level, net = load(stores[i].level), load(stores[i].net)
        limit = where((level <= 0) & (net <= 0), 1, where((level >= load(stores[i].size)) & (net >= 0), 2, 0))
        code = (
            6 * code
            + where(load(stations[i].up) > 0, 3, 0)
            + (limit if i < len(stations) - 1 else spread(0.0))
        )
    save(traced[0], now)
    save(traced[1], load(stations[len(stations) - 1].flow))
    save(traced[2], code)
