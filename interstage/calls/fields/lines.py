"""Fills in the result of one line from what was measured."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from evaluators.capacity import capacity, capacity_without_belts
from evaluators.diagnostics.bottleneck import Gains, gains
from evaluators.network import network_of
from evaluators.protocol import BLOCKED, DOWN, STARVED, WORKING, Floats, Performance
from evaluators.simulation.measuring import Measurement
from interstage.calls.session import Session
from interstage.results.details import Chain, EquivalentMachine
from interstage.results.evaluation import (
    Bottleneck,
    BufferResult,
    CrewResult,
    EvaluateResult,
    LineResult,
    LoopResult,
    StationResult,
)
from optimizer.job import Job
from optimizer.studies.returns import Returns, profit, total
from scenarios.model.layout import layout
from scenarios.model.scenario import Dispatch, Line
from scenarios.model.traits import Trait

_TIE = 1e-6  # of the ceiling: gains by formula that differ by less are equal


def line_result(
    job: Job, sizes: Floats, measured: Measurement, capital: float = 0.0, *, bottleneck: bool = False
) -> LineResult:
    """Describe a line with these sizes. Finding its `bottleneck` takes further evaluations."""
    performance = measured.performance
    station_gains = None
    found_bottleneck = None
    if bottleneck:
        station_gains = gains(job.models, sizes, measured)
        found_bottleneck = _bottleneck(job, station_gains)
    lead_time = performance.lead_time
    if lead_time is None and performance.work_in_process is not None:
        lead_time = performance.work_in_process / performance.throughput  # Little's law
    yearly_profit, profit_ci95 = profit(job, measured, capital)
    most = capacity_without_belts(job.models.network, sizes == 0)
    return LineResult(
        name=job.line.name,
        method=job.models.method,
        throughput=performance.throughput,
        ci95=performance.ci95,
        availability=performance.throughput / most.ceiling_without_stops,
        ceiling=most.ceiling,
        as_flow=performance.as_flow,
        flow=job.line.flow_rule,
        dispatch=_dispatch(job),
        limit=most.limit,
        unit=job.line.unit or _units(job.line)[-1],
        storage=job.space.storage(sizes),
        work_in_process=performance.work_in_process,
        lead_time=lead_time,
        profit=yearly_profit,
        profit_ci95=profit_ci95,
        bottleneck=found_bottleneck,
        buffers=_buffers(job.line, sizes, performance),
        stations=_stations(job.line, performance, station_gains),
        loops=_loops(job.line, sizes, performance),
        crews=_crews(job.line, performance),
        chain=Chain.from_record(performance.chain),
        equivalent=EquivalentMachine.from_spells(performance.equivalent_spells),
    )


def _buffers(line: Line, sizes: Floats, performance: Performance) -> list[BufferResult]:
    units = _units(line)
    return [
        BufferResult(
            after=line.stations[index].name,
            size=sizes[index],
            unlimited=buffer.unlimited,
            mean_level=_at(performance.mean_level, index),
            empty=_at(performance.empty, index),
            full=_at(performance.full, index),
            to=_stations_fed(line, index),
            unit=units[index],
            length=buffer.length(sizes[index]),
            length_unit=buffer.length_unit,
            travel_time=buffer.travel(sizes[index]) or None,
        )
        for index, buffer in enumerate(line.buffers)
    ]


def _stations_fed(line: Line, buffer: int) -> list[str] | None:
    """Name the stations that a buffer feeds, or return None if that is just the next one."""
    fed = layout(line).feeds[buffer]
    if fed == (buffer + 1,):
        return None
    return [line.stations[index].name for index in fed]


def _units(line: Line) -> list[str | None]:
    """Name what each station makes. A name holds along the line for as far as units pass one for one."""
    names = [station.unit for station in line.stations]
    names[-1] = names[-1] or line.unit
    links = _one_for_one_links(line)
    for supplier, taker in links:
        names[taker] = names[taker] or names[supplier]
    for supplier, taker in reversed(links):
        names[supplier] = names[supplier] or names[taker]
    return names


def _one_for_one_links(line: Line) -> list[tuple[int, int]]:
    """Return the pairs of stations (supplier, taker) in which the taker neither assembles, packs nor splits."""
    links = []
    for taker, inputs in enumerate(layout(line).inputs):
        station = line.stations[taker]
        assembles = len(inputs) > 1 and station.takes != "any"
        for supplier, quantity in inputs:
            if quantity == station.makes and not assembles:
                links.append((supplier, taker))
    return links


def _stations(line: Line, performance: Performance, station_gains: Gains | None) -> list[StationResult]:
    own_rates = capacity(line).own_rate
    results = []
    for index, station in enumerate(line.stations):
        optional: dict[str, Any] = {}
        if station_gains:
            optional["gain"] = _at(station_gains.gain, index)
            optional["gain_ci95"] = _at(station_gains.ci95, index)
        if line.crews:
            optional["waiting_for_crew"] = _at(performance.waiting_for_crew, index)
        if station.scrap:
            optional["scrap"] = station.scrap
            optional["scrapped"] = _scrapped(line, performance, index)
        results.append(
            StationResult(
                name=station.name,
                own_rate=own_rates[index],
                working=_at(performance.shares, index, WORKING),
                down=_at(performance.shares, index, DOWN),
                starved=_at(performance.shares, index, STARVED),
                blocked=_at(performance.shares, index, BLOCKED),
                **optional,
            )
        )
    return results


def _scrapped(line: Line, performance: Performance, index: int) -> float:
    """Return a station's rate of scrap: from what it made where legs share the flow, else from the output."""
    station = line.stations[index]
    if network_of(line).has(Trait.LEGS) and performance.made is not None:
        return float(performance.made[index] * station.scrap)
    return float(performance.throughput * capacity(line).cycles[index] * station.makes * station.scrap)


def _dispatch(job: Job) -> Dispatch | None:
    """Return the rule that handed parts to machines, if a simulation of the line had to choose among them."""
    network = job.models.network
    if job.models.simulated and network.parts and network.has(Trait.PARALLEL, Trait.LEGS):
        return job.line.dispatch_rule
    return None


def _loops(line: Line, sizes: Floats, performance: Performance) -> list[LoopResult]:
    return [
        LoopResult(
            name=loop.name,
            pallets=round(sizes[variable]),
            start=loop.start,
            to=loop.to,
            mean_waiting=_at(performance.mean_level, variable),
        )
        for variable, loop in enumerate(line.loops, start=len(line.buffers))
    ]


def _crews(line: Line, performance: Performance) -> list[CrewResult]:
    return [
        CrewResult(
            name=name,
            people=people,
            utilisation=_at(performance.crew_utilisation, index),
            mean_wait=_at(performance.crew_wait, index),
        )
        for index, (name, people) in enumerate(line.crews.items())
    ]


def _at(values: Floats | None, *index: int) -> float | None:
    """Return one entry of an array, or None if the method does not give it."""
    if values is None or np.isnan(values[index]):
        return None
    return float(values[index])


def buffers_and_pallets(job: Job, sizes: Floats) -> tuple[list[float], list[int]]:
    """Split a design into the buffers' sizes and the loops' pallets, as results list them."""
    count = len(job.line.buffers)
    return sizes[:count].tolist(), [round(pallets) for pallets in sizes[count:].tolist()]


def _bottleneck(job: Job, station_gains: Gains) -> Bottleneck:
    """Name the station with the largest gain, and those whose gain cannot be told from it."""
    top = int(np.argmax(station_gains.gain))
    tolerance: float | Floats
    if station_gains.ci95 is None:
        tolerance = _TIE * job.bounds.ceiling
    else:
        tolerance = np.hypot(station_gains.ci95, station_gains.ci95[top])
    close = np.flatnonzero(station_gains.gain[top] - station_gains.gain <= tolerance)
    names = [station.name for station in job.line.stations]
    rivals = [names[index] for index in close if index != top]
    return Bottleneck(station=names[top], rivals=rivals, method=station_gains.method)


def investment_fields(returns: Returns) -> dict[str, Any]:
    """Return the fields of an `Investment`."""
    return returns._asdict() | {"payback": returns.payback, "unpriced": list(returns.unpriced)}


def installed_result(work: Session, measured: Sequence[Measurement]) -> EvaluateResult:
    """Describe the plant as it is installed, from each line's measurement."""
    lines = [
        line_result(job, job.space.installed, each)
        for job, each in zip(work.line_jobs, measured, strict=True)
    ]
    common = work.common_fields(each.performance.warnings for each in measured)
    return EvaluateResult(**common, lines=lines, profit=total(line.profit for line in lines))
