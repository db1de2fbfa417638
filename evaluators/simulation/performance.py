"""From a simulation's sums to the figures that are reported."""

import numpy as np

from evaluators.lead_time import OnMachines, on_machines_of_flow, stock_and_lead_time
from evaluators.network import Network
from evaluators.protocol import DOWN, WORKING, Floats, Performance
from evaluators.simulation.as_flow import stand_in
from evaluators.simulation.engines.tally import Sums
from evaluators.simulation.replication import Engine, Run


def averages(network: Network, flat: Floats) -> Sums:
    """Turn sums, with any leading axes, into averages over time. The crews' stay as they are.

    The recursion's stations each cover a span of time of their own, so each sum is set against the span of the
    station that kept it. In the other engines all spans are the same.
    """
    stations, stores, crews = Sums.of(network, np.maximum(flat, 0))
    machine_time = stations[..., :4].sum(axis=-1) + 1e-300
    span = machine_time / (network.stations.end - network.stations.first)
    taker = np.zeros(len(network.stores.source), np.intp)
    taker[network.links.store] = network.links.station
    keeper = np.column_stack([taker, taker, network.stores.source, taker])  # of each of a store's sums
    return Sums(stations / machine_time[..., None], stores / span[..., keeper], crews)


def mean_levels(run: Run, stock: Floats) -> Floats:
    """The stores' mean levels, from the engine's mean `stock`.

    A flow that stands in for parts lacks the places that batches tie up, which are half full.
    """
    network = run.network
    if network.parts and run.engine is Engine.FLUID:
        tied_up = run.sizes - stand_in(network, run.sizes)
        stock = stock + np.where(network.variables.is_pallets, 0.0, tied_up) / 2
    return np.minimum(stock, network.room(run.sizes))


def performance(run: Run, throughput: float, flat: Floats) -> Performance:
    """All the figures of a design, from its sums for each unit of time."""
    network = run.network
    stations, stores, crews = averages(network, flat)
    shares = stations[:, :4]
    waiting_for_crew, down_while_idle, cycles = stations[:, 4:].T
    stock, empty, full, in_hand = stores.T
    busy, waited, calls = crews.T
    level = mean_levels(run, stock)
    has_room = network.room(run.sizes) > 0
    if run.engine is Engine.FLUID:
        held = on_machines_of_flow(network, shares)
    else:
        places = (network.stations.end - network.stations.first) * network.stations.makes
        in_work = places * (shares[:, WORKING] + shares[:, DOWN] - down_while_idle)
        held = OnMachines(places * cycles, in_work, in_hand)
    work_in_process, lead_time = stock_and_lead_time(network, level, held)
    return Performance(
        throughput=throughput,
        mean_level=level,
        empty=np.where(has_room, np.minimum(empty, 1), 1.0),
        full=np.where(has_room, np.minimum(full, 1), 1.0),
        shares=shares,
        work_in_process=work_in_process,
        lead_time=lead_time,
        waiting_for_crew=np.minimum(waiting_for_crew, shares[:, DOWN]),
        crew_utilisation=np.minimum(busy / network.crews.people, 1),
        crew_wait=waited / np.where(calls > 0, calls, np.inf),
        made=held.made,
        as_flow=network.parts and run.engine is Engine.FLUID,
    )
