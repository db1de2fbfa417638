"""One step of all lanes: how long it is to each one's next event, and what that time does to the state."""

from evaluators.compiled import Table, inlined
from evaluators.protocol import Floats
from evaluators.simulation.engines.flow.conveyors import send
from evaluators.simulation.engines.flow.state import State
from evaluators.simulation.engines.lanes import (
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
from evaluators.simulation.engines.records import NEVER

_OVERSHOOT = 1 + 2.0**-44  # makes sure that whatever set a step's length is reached, rounding or not
NOTHING = -1.0  # in place of the number of a station or a conveyor at which something is due


@inlined
def until_next(stations: Table, stores: Table, now: Lanes, rounding: float) -> Lanes:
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
def until_conveyors(state: State, clock: Floats, running: int, rounding: float) -> Lanes:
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
def advance_stations(stations: Table, now: Lanes, span: Lanes, shares: bool) -> Lanes:
    """Returns, for each lane, a station at which something is now due."""
    event, stretched = spread(NOTHING), span * _OVERSHOOT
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
def advance_stores(stores: Table, span: Lanes, shares: bool) -> None:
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
def advance_conveyors(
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
