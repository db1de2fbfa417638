"""Find every station's flow, given which machines are up and which stores are empty or full.

The flows are the greatest that obey

    flow of a station <= its capacity
    outflow of an empty store <= what arrives at its end
    inflow of a full store <= its outflow.

Along a row, one pass down and one back find them. In a network each link carries two messages: the most that its
station would take if this link did not limit it, and the most that its store offers. Passes up and down the line
renew them until none changes. Where several links draw on one store, or feed one merge, they share by water-filling,
which is what serving in turn comes to as units get small: each gets its wish, up to a common limit.
"""

from evaluators.compiled import Record, Table, inlined, kernel
from evaluators.simulation.engines.flow.state import NO_CONVEYOR, FlowState
from evaluators.simulation.engines.lanes import Lanes, bits, lesser, load, save, spread, where
from evaluators.simulation.engines.records import NEVER

# A tree takes two passes. Legs whose two ends are both nearly binding may creep, and are cut short.
_MOST_PASSES = 24
_LEAST_WEIGHT = 1e-9  # in machines; it keeps the weight of a station that is all down above 0
_NONE = -1  # in place of a link or an outlet to leave out


@inlined
def along_row(stations: Table, stores: Table, conveyors: Table) -> None:
    """Set each station's `supply` and `flow`, and each store's `net`, where station i fills store i for the next."""
    offered = spread(NEVER)
    for i in range(len(stations)):
        supply = lesser(load(stations[i].capacity), offered)
        save(stations[i].supply, supply)
        offered = _most_outflow(stores[i], conveyors, supply)
    outflow = spread(0.0)
    for i in range(len(stations) - 1, -1, -1):
        flow = lesser(load(stations[i].supply), _most_inflow(stores[i], outflow))
        save(stations[i].flow, flow)
        save(stores[i].net, flow - outflow)
        outflow = flow


@kernel
def through_network(state: FlowState) -> None:
    """Set each station's `supply` and `flow`, and each store's `net`, on any layout."""
    for k in range(len(state.links)):
        link = state.links[k]
        save(link.offers, NEVER)
        save(link.asks, load(state.stations[link.station].capacity))
    for _ in range(_MOST_PASSES):
        changed_lanes = 0
        for i in range(len(state.stations) - 1, -1, -1):
            changed_lanes |= _renew_asks(state, i)
        for i in range(len(state.stations)):
            changed_lanes |= _renew_offers(state, i)
        if not changed_lanes:
            break

    for k in range(len(state.stores)):
        save(state.stores[k].net, 0.0)
    for i in range(len(state.stations)):
        _set_flow(state, state.stations[i])


@inlined
def _set_flow(state: FlowState, station: Record) -> None:
    """Set the station's flow from the final messages, and add it to the net flows of its stores."""
    if _is_merge(station):
        flow = spread(0.0)
        for k in range(station.first_link, station.end_merged):
            link = state.links[k]
            taken = lesser(load(link.asks), load(link.offers))
            _add_to_net(state.stores[link.store], taken * -link.gain)
            flow += taken
    else:
        flow = lesser(load(station.supply), _outlets_allow(state, station, _NONE))
    for k in range(station.end_merged, station.end_link):
        link = state.links[k]
        _add_to_net(state.stores[link.store], flow * -link.gain)
    for k in range(station.first_outlet, station.end_outlet):
        _add_to_net(state.stores[state.outlets[k]], flow)
    save(station.flow, flow)


@inlined
def _renew_asks(state: FlowState, i: int) -> int:
    """Renew what station i's outlets accept, and then what it asks of its inputs.

    Return the `bits` of the lanes in which it asks something new of a loop's return. The pass goes up the line, so
    every other ask is still to be read in this pass.
    """
    station = state.stations[i]
    for k in range(station.first_outlet, station.end_outlet):
        _renew_accepts(state, state.stores[state.outlets[k]])
    most = lesser(load(station.capacity), _outlets_allow(state, station, _NONE))
    if _is_merge(station):
        _ask_of_merged_inputs(state, station, most)
    changed_lanes = 0
    for k in range(station.end_merged, station.end_link):
        link = state.links[k]
        asks = lesser(most, _inputs_allow(state.links, station, k))
        is_return = state.stores[link.store].source >= i
        if is_return:
            changed_lanes |= bits(asks != load(link.asks))
        save(link.asks, asks)
    return changed_lanes


@inlined
def _renew_accepts(state: FlowState, store: Record) -> None:
    asked = spread(0.0)
    for taker in range(store.first_taker, store.end_taker):
        link = state.links[state.takers[taker]]
        asked += load(link.asks) * link.gain
    outflow = lesser(asked, _most_outflow(store, state.conveyors, spread(NEVER)))
    save(store.accepts, _most_inflow(store, outflow))


@inlined
def _ask_of_merged_inputs(state: FlowState, station: Record, most: Lanes) -> None:
    """Share what a merge can take among its inputs, all with the same weight. Its flow can be at most `most`."""
    total = lesser(most, _inputs_allow(state.links, station, station.first_link))
    count = station.end_merged - station.first_link
    for k in range(count):
        save(state.claims[k].wish, load(state.links[station.first_link + k].offers))
        save(state.claims[k].weight, 1.0)
    asks = lesser(_common_limit(state.claims, count, total), total)
    for k in range(station.first_link, station.end_merged):
        save(state.links[k].asks, asks)


@inlined
def _renew_offers(state: FlowState, i: int) -> int:
    """Renew station i's supply and what its outlets offer. Return the `bits` of the lanes in which an offer changed."""
    station = state.stations[i]
    supply = lesser(load(station.capacity), _inputs_allow(state.links, station, _NONE))
    save(station.supply, supply)
    changed_lanes = 0
    for k in range(station.first_outlet, station.end_outlet):
        store = state.stores[state.outlets[k]]
        inflow = lesser(supply, _outlets_allow(state, station, k))
        total = _most_outflow(store, state.conveyors, inflow)
        takers = store.end_taker - store.first_taker
        if takers == 1:
            changed_lanes |= _offer(state.links[state.takers[store.first_taker]], total, total)
        elif takers > 1:
            changed_lanes |= _share_among_takers(state, store, total)
    return changed_lanes


@inlined
def _share_among_takers(state: FlowState, store: Record, total: Lanes) -> int:
    """Offer each of the store's links its part of `total`. Return the `bits` of the lanes in which an offer changed.

    Machines are served in turn, so a link weighs as much as its machines that are up take in one cycle each.
    """
    claims = state.claims
    count = store.end_taker - store.first_taker
    for taker in range(count):
        link = state.links[state.takers[store.first_taker + taker]]
        machines_up = load(state.stations[link.station].up)
        save(claims[taker].wish, load(link.asks) * link.gain)
        save(claims[taker].weight, (machines_up + _LEAST_WEIGHT) * link.per_cycle)
    limit = _common_limit(claims, count, total)
    changed_lanes = 0
    for taker in range(count):
        link = state.links[state.takers[store.first_taker + taker]]
        changed_lanes |= _offer(link, lesser(limit * load(claims[taker].weight), total), total)
    return changed_lanes


@inlined
def _offer(link: Record, part: Lanes, total: Lanes) -> int:
    """Offer a link its `part` of a store's `total` outflow. Return the `bits` of the lanes in which that is new."""
    offers = part
    if link.gain != 1:
        offers = where(total < NEVER, part / link.gain, NEVER)
    changed_lanes = bits(offers != load(link.offers))
    save(link.offers, offers)
    return changed_lanes


@inlined
def _common_limit(claims: Table, count: int, total: Lanes) -> Lanes:
    """Find the x at which the first `count` claims' min(wish, weight * x) add up to `total`.

    It is `NEVER` if all wishes can be met. Each round meets the wishes that lie under the last x, and shares what is
    left among the others, so `count` rounds are enough.
    """
    limit = spread(0.0)
    for _ in range(count):
        left = total
        unmet_weight = spread(0.0)
        for k in range(count):
            wish = load(claims[k].wish)
            weight = load(claims[k].weight)
            is_met = wish <= weight * limit
            left -= where(is_met, wish, 0.0)
            unmet_weight += where(is_met, 0.0, weight)
        left = where(left > 0, left, 0.0)
        limit = where(unmet_weight > 0, left / unmet_weight, NEVER)
    return limit


@inlined
def _most_outflow(store: Record, conveyors: Table, inflow: Lanes) -> Lanes:
    """Find the most that can leave a store: what reaches its far end if nothing is ready there, and else any flow."""
    if len(conveyors) == 0 or store.conveyor == NO_CONVEYOR:
        return where(load(store.level) <= 0, inflow, NEVER)
    conveyor = conveyors[store.conveyor]
    arriving = where(load(conveyor.travel) > 0, load(conveyor.arriving), inflow)
    return where(load(conveyor.ready) <= 0, arriving, NEVER)


@inlined
def _most_inflow(store: Record, outflow: Lanes) -> Lanes:
    """Find the most that can enter a store: its outflow if it is full, and else any flow."""
    return where(load(store.level) >= load(store.size), outflow, NEVER)


@inlined
def _outlets_allow(state: FlowState, station: Record, left_out: int) -> Lanes:
    """Find the greatest flow that the station's outlets accept, apart from outlet `left_out`."""
    most = spread(NEVER)
    for k in range(station.first_outlet, station.end_outlet):
        if k != left_out:
            most = lesser(most, load(state.stores[state.outlets[k]].accepts))
    return most


@inlined
def _inputs_allow(links: Table, station: Record, left_out: int) -> Lanes:
    """Find the greatest flow that the station's inputs offer, apart from link `left_out`.

    The inputs of a merge add up and count as one, so to leave out one of them is to leave out all.
    """
    most = spread(NEVER)
    merge_is_left_out = station.first_link <= left_out < station.end_merged
    if _is_merge(station) and not merge_is_left_out:
        most = spread(0.0)
        for k in range(station.first_link, station.end_merged):
            most += load(links[k].offers)
    for k in range(station.end_merged, station.end_link):
        if k != left_out:
            most = lesser(most, load(links[k].offers))
    return most


@inlined
def _is_merge(station: Record) -> bool:
    return station.first_link < station.end_merged


@inlined
def _add_to_net(store: Record, flow: Lanes) -> None:
    save(store.net, load(store.net) + flow)
