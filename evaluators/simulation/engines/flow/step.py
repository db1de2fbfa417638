"""One step of all lanes: how long it is to each one's next event, and what that time does to the state.

Two flows that differ by less than `rounding` count as equal.
"""

from evaluators.compiled import Table, inlined
from evaluators.simulation.engines.flow.conveyors import send
from evaluators.simulation.engines.flow.state import FlowState
from evaluators.simulation.engines.lanes import (
    Lanes,
    bits,
    greater,
    lesser,
    load,
    magnitude,
    pop_lane,
    save,
    spread,
    where,
)
from evaluators.simulation.engines.records import NEVER

NO_EVENT = -1.0  # in place of the number of a station or a conveyor at which something is due

_OVERSHOOT = 1 + 2.0**-44  # makes sure that whatever set a step's length is reached, rounding or not


@inlined
def until_store_or_station(stations: Table, stores: Table, now: Lanes, rounding: float) -> Lanes:
    """Find the time until a store is empty or full, or a machine stops or is mended.

    This also sets to 0 the net flow of each store that cannot move. Each time is a distance over a speed. Division
    is the slowest step here, so store k and station k first settle by multiplying which of them is sooner.
    """
    span = spread(NEVER)
    timer = spread(NEVER)
    for k in range(len(stores)):
        store = stores[k]
        net = load(store.net)
        level = load(store.level)
        distance = where(net > 0, load(store.size) - level, level)
        speed = magnitude(net)
        moving = (speed > rounding) & (distance > 0)
        save(store.net, where(moving, net, 0.0))
        # A store that stands still takes 1 / 0, which is for ever.
        distance = where(moving, distance, 1.0)
        speed = where(moving, speed, 0.0)
        if k < len(stations):
            station = stations[k]
            life_left = load(station.life) - load(station.made)
            flow = load(station.flow)
            stops_sooner = life_left * speed < distance * flow
            distance = where(stops_sooner, life_left, distance)
            speed = where(stops_sooner, flow, speed)
            timer = lesser(load(station.timer), timer)
        span = lesser(distance / speed, span)
    return lesser(span, timer - now)


@inlined
def send_new_inflows(state: FlowState, running_lanes: int, rounding: float) -> None:
    """Send a change along each conveyor whose inflow has changed. `running_lanes` has a bit for each lane."""
    for k in range(len(state.conveyors)):
        conveyor = state.conveyors[k]
        source = state.stations[state.stores[conveyor.store].source]
        has_changed = magnitude(load(source.flow) - load(conveyor.entering)) > rounding
        lanes = running_lanes & bits((load(conveyor.travel) > 0) & has_changed)
        while lanes:
            lane, lanes = pop_lane(lanes)
            send(conveyor, state.changes[k, lane], lane, state.progress[0].now[lane], source.flow[lane])


@inlined
def until_conveyor(state: FlowState, now: Lanes, rounding: float) -> Lanes:
    """Find the time until a change arrives at the end of a conveyor, or what is ready there runs out.

    This also sets each conveyor's `ready_net`.
    """
    span = spread(NEVER)
    for k in range(len(state.conveyors)):
        conveyor = state.conveyors[k]
        store = state.stores[conveyor.store]
        inflow = load(state.stations[store.source].flow)
        net = load(conveyor.arriving) - inflow + load(store.net)  # what arrives, less the store's outflow
        net = where((load(conveyor.travel) > 0) & (magnitude(net) > rounding), net, 0.0)
        save(conveyor.ready_net, net)
        ready = load(conveyor.ready)
        until_none_ready = where((net < 0) & (ready > 0), ready / (0 - net), NEVER)
        span = lesser(until_none_ready, span)
        span = lesser(load(conveyor.timer) - now, span)
    return span


@inlined
def advance_stations(stations: Table, now: Lanes, span: Lanes, idle_times: bool) -> Lanes:
    """Let the stations work for `span`. Return for each lane a station with an event then due, or `NO_EVENT`."""
    event = spread(NO_EVENT)
    stretched = span * _OVERSHOOT
    for i in range(len(stations)):
        station = stations[i]
        flow = load(station.flow)
        made = load(station.made) + flow * stretched
        save(station.made, made)
        is_due = (made >= load(station.life)) | (load(station.timer) - now <= span)
        event = where(is_due, i, event)
        if idle_times:
            is_held_by_supply = load(station.supply) <= flow * _OVERSHOOT
            missing_flow = where(is_held_by_supply, load(station.capacity) - flow, 0.0)
            save(station.shortfall, load(station.shortfall) + missing_flow * span)
    return event


@inlined
def advance_stores(stores: Table, span: Lanes, idle_times: bool) -> None:
    """Let the stores fill and drain for `span`, and add that time to their sums."""
    stretched = span * _OVERSHOOT
    for k in range(len(stores)):
        store = stores[k]
        size = load(store.size)
        before = load(store.level)
        after = lesser(greater(before + load(store.net) * stretched, 0.0), size)
        save(store.level, after)
        save(store.twice_stock, load(store.twice_stock) + (before + after) * span)
        if idle_times:
            save(store.empty, load(store.empty) + where(before + after <= 0, span, 0.0))
            save(store.full, load(store.full) + where(lesser(before, after) >= size, span, 0.0))


@inlined
def advance_conveyors(state: FlowState, now: Lanes, span: Lanes, event: Lanes) -> Lanes:
    """Let the conveyors run for `span`, and return `event` with their own events put in.

    Where a change is then due at conveyor k, the lane's event becomes k plus the number of stations.
    """
    for k in range(len(state.conveyors)):
        conveyor = state.conveyors[k]
        level = load(state.stores[conveyor.store].level)
        ready = greater(load(conveyor.ready) + load(conveyor.ready_net) * span * _OVERSHOOT, 0.0)
        # With nothing on its way, all of the level is ready. Saying so keeps rounding from adding up.
        nothing_travels = (load(conveyor.timer) >= NEVER) & (load(conveyor.entering) <= 0)
        save(conveyor.ready, where(nothing_travels, level, lesser(ready, level)))
        event = where(load(conveyor.timer) - now <= span, len(state.stations) + k, event)
    return event
