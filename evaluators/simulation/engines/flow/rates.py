"""Every station's flow, given which machines are up and which stores are empty or full.

The flows are the greatest that obey

    flow of a station <= its capacity
    outflow of an empty store <= what arrives at its end
    inflow of a full store <= its outflow.

Along a row, one pass down and one back find them. In a network each link carries two messages: the most that its
station would take if this link did not limit it, and the most that its store offers. Passes up and down the line
renew them until none changes. Where several links draw on one store, or feed one merge, they share by water-filling,
which is what serving in turn comes to as units get small: each gets its wish, up to a common level.
"""

from evaluators.compiled import Record, Table, inlined, kernel
from evaluators.simulation.engines.flow.state import NO_CONVEYOR, State
from evaluators.simulation.engines.lanes import Lanes, bits, lesser, load, save, spread, where
from evaluators.simulation.engines.records import NEVER

# A tree takes two. Legs whose two ends are both nearly binding may creep, and are cut short.
_MOST_PASSES = 24


@inlined
def _available(store: Record, conveyors: Table, inflow: Lanes) -> Lanes:
    """The most that can leave a store."""
    if not len(conveyors) or store.conveyor == NO_CONVEYOR:
        return where(load(store.level) <= 0, inflow, NEVER)
    conveyor = conveyors[store.conveyor]
    arriving = where(load(conveyor.travel) > 0, load(conveyor.arriving), inflow)
    return where(load(conveyor.ready) <= 0, arriving, NEVER)


@inlined
def along_row(stations: Table, stores: Table, conveyors: Table) -> None:
    offered = spread(NEVER)
    for i in range(len(stations)):
        supply = lesser(load(stations[i].capacity), offered)
        save(stations[i].supply, supply)
        offered = _available(stores[i], conveyors, supply)
    below = spread(0.0)
    for i in range(len(stations) - 1, -1, -1):
        station, store = stations[i], stores[i]
        flow = lesser(load(station.supply), where(load(store.level) >= load(store.size), below, NEVER))
        save(station.flow, flow)
        save(store.net, flow - below)
        below = flow


@kernel
def through_network(state: State) -> None:
    stations, stores, links = state.stations, state.stores, state.links
    for k in range(len(links)):
        save(links[k].offers, NEVER)
        save(links[k].asks, load(stations[links[k].station].capacity))
    for _ in range(_MOST_PASSES):
        changed = 0
        for i in range(len(stations) - 1, -1, -1):
            changed |= _ask(state, i)
        for i in range(len(stations)):
            changed |= _offer(state, i)
        if not changed:
            break

    for k in range(len(stores)):
        save(stores[k].net, 0.0)
    for i in range(len(stations)):
        station = stations[i]
        flow = lesser(load(station.supply), _accepted(state, station, -1))
        merged = spread(0.0)
        for k in range(station.first_link, station.merged_end):
            taken = lesser(load(links[k].asks), load(links[k].offers))
            _add(stores[links[k].store], taken * -links[k].gain)
            flow = merged = merged + taken
        for k in range(station.merged_end, station.end_link):
            _add(stores[links[k].store], flow * -links[k].gain)
        for k in range(station.first_outlet, station.end_outlet):
            _add(stores[state.outlets[k]], flow)
        save(station.flow, flow)


@inlined
def _add(store: Record, flow: Lanes) -> None:
    save(store.net, load(store.net) + flow)


@inlined
def _accepted(state: State, station: Record, skipped: int) -> Lanes:
    """What the station's outlets allow, all but outlet `skipped`."""
    most = spread(NEVER)
    for k in range(station.first_outlet, station.end_outlet):
        if k != skipped:
            most = lesser(most, load(state.stores[state.outlets[k]].accepts))
    return most


@inlined
def _offered(links: Table, station: Record, skipped: int) -> Lanes:
    """What the station's inputs allow, all but link `skipped`. If that is one of a merge, all of those are left out."""
    most = spread(NEVER)
    if station.first_link < station.merged_end and not station.first_link <= skipped < station.merged_end:
        most = spread(0.0)
        for k in range(station.first_link, station.merged_end):
            most += load(links[k].offers)
    for k in range(station.merged_end, station.end_link):
        if k != skipped:
            most = lesser(most, load(links[k].offers))
    return most


@inlined
def _ask(state: State, i: int) -> int:
    """Renew what station i's outlets accept and what it asks for. Returns the lanes in which a return's ask moved."""
    station, links, changed = state.stations[i], state.links, 0
    for k in range(station.first_outlet, station.end_outlet):
        store, asked = state.stores[state.outlets[k]], spread(0.0)
        for taker in range(store.first_taker, store.end_taker):
            link = links[state.takers[taker]]
            asked += load(link.asks) * link.gain
        leaving = lesser(asked, _available(store, state.conveyors, spread(NEVER)))
        save(store.accepts, where(load(store.level) >= load(store.size), leaving, NEVER))
    most = lesser(load(station.capacity), _accepted(state, station, -1))
    if station.first_link < station.merged_end:
        count, total = (
            station.merged_end - station.first_link,
            lesser(most, _offered(links, station, station.first_link)),
        )
        for k in range(count):
            save(state.claims[k].wish, load(links[station.first_link + k].offers))
            save(state.claims[k].weight, 1.0)
        share = lesser(_level(state.claims, count, total), total)
        for k in range(station.first_link, station.merged_end):
            save(links[k].asks, share)
    for k in range(station.merged_end, station.end_link):
        asks = lesser(most, _offered(links, station, k))
        if state.stores[links[k].store].source >= i:
            changed |= bits(asks != load(links[k].asks))
        save(links[k].asks, asks)
    return changed


@inlined
def _offer(state: State, i: int) -> int:
    """Renew station i's supply and what its outlets offer. Returns the lanes in which an offer moved."""
    station, links, claims, changed = state.stations[i], state.links, state.claims, 0
    supply = lesser(load(station.capacity), _offered(links, station, -1))
    save(station.supply, supply)
    for k in range(station.first_outlet, station.end_outlet):
        store = state.stores[state.outlets[k]]
        total = _available(store, state.conveyors, lesser(supply, _accepted(state, station, k)))
        count, level = store.end_taker - store.first_taker, spread(NEVER)
        if count > 1:
            for taker in range(count):
                link = links[state.takers[store.first_taker + taker]]
                save(claims[taker].wish, load(link.asks) * link.gain)
                save(claims[taker].weight, (load(state.stations[link.station].up) + 1e-9) * link.batch)
            level = _level(claims, count, total)
        for taker in range(count):
            link = links[state.takers[store.first_taker + taker]]
            share = lesser(level * load(claims[taker].weight), total) if count > 1 else total
            offers = where(total < NEVER, share / link.gain, NEVER) if link.gain != 1 else share
            changed |= bits(offers != load(link.offers))
            save(link.offers, offers)
    return changed


@inlined
def _level(claims: Table, count: int, total: Lanes) -> Lanes:
    """The level at which the sum of min(wish, weight x level) is `total`, or `NEVER` if all wishes are met."""
    level = spread(0.0)
    for _ in range(count):
        left, weights = total, spread(0.0)
        for k in range(count):
            wish, weight = load(claims[k].wish), load(claims[k].weight)
            met = wish <= weight * level
            left -= where(met, wish, 0.0)
            weights += where(met, 0.0, weight)
        level = where(weights > 0, where(left > 0, left, 0.0) / weights, NEVER)
    return level
