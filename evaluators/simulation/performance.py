"""From a simulation's sums to the figures that are reported."""

import numpy as np

from evaluators.capacity import capacity
from evaluators.lead_time import stock_and_lead_time
from evaluators.network import Network
from evaluators.protocol import DOWN, Floats, Performance
from evaluators.simulation.as_flow import stand_in
from evaluators.simulation.engines.tally import Sums
from evaluators.simulation.replication import Engine, Run


def averages(network: Network, flat: Floats) -> Sums:
    """Sums as shares of time, with any leading axes. The crews' stay as they are.

    The recursion's stations each cover a span of time of their own, so each sum is set against that of the station
    that kept it. In the other engines all spans are the same.
    """
    stations, stores, crews = Sums.of(network, np.maximum(flat, 0))
    spans = stations[..., :4].sum(axis=-1) + 1e-300
    each = spans / (network.stations.end - network.stations.first)
    taker = np.zeros(len(network.stores.source), np.intp)
    taker[network.links.store] = network.links.station
    keeper = np.column_stack([taker, taker, network.stores.source])
    return Sums(stations / spans[..., None], stores / each[..., keeper], crews)


def mean_levels(run: Run, stock: Floats) -> Floats:
    """A flow that stands in for parts lacks the places that batches tie up, which are half full."""
    network, sizes = run.network, run.sizes
    if network.parts and run.engine is Engine.FLUID:
        stock = stock + (sizes - stand_in(network, sizes)) * ~network.variables.is_pallets / 2
    return np.minimum(stock, network.room(sizes))


def performance(run: Run, throughput: float, ci95: float, flat: Floats, warnings: list[str]) -> Performance:
    """`flat` holds the sums for each unit of time."""
    network = run.network
    stations, stores, crews = averages(network, flat)
    shares, level = stations[:, :4], mean_levels(run, stores[:, 0])
    empty, full = (np.where(network.room(run.sizes) > 0, np.minimum(stores[:, k], 1), 1.0) for k in (1, 2))
    stock, lead_time = stock_and_lead_time(network, level, shares)
    busy, waited, calls = crews.T
    return Performance(
        throughput=min(throughput, capacity(network).ceiling),  # which noise alone can pass
        ci95=ci95,
        mean_level=level,
        empty=empty,
        full=full,
        shares=shares,
        work_in_process=stock,
        warnings=tuple(warnings),
        lead_time=lead_time,
        waiting_for_crew=np.minimum(stations[:, 4], shares[:, DOWN]),
        crew_utilisation=np.minimum(busy / network.crews.people, 1),
        crew_wait=waited / np.where(calls > 0, calls, np.inf),
        as_flow=network.parts and run.engine is Engine.FLUID,
    )
