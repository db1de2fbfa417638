"""From what was measured to the result models."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from evaluators.capacity import capacity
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
from scenarios.model.scenario import Line

_TIE = 1e-6  # of the ceiling: gains by formula that differ by less are equal


def described(
    job: Job, sizes: Floats, measured: Measurement, capital: float = 0.0, *, bottleneck: bool = False
) -> LineResult:
    found, most = measured.performance, capacity(job.line)
    improved = gains(job.models, sizes, measured) if bottleneck else None
    lead_time = found.lead_time
    if lead_time is None and found.work_in_process is not None:
        lead_time = found.work_in_process / found.throughput
    earned, spread = profit(job, measured, capital)
    spells = found.equivalent_spells
    return LineResult(
        name=job.line.name,
        method=job.models.method,
        throughput=found.throughput,
        ci95=found.ci95,
        availability=found.throughput / job.bounds.nominal,
        ceiling=job.bounds.ceiling,
        as_flow=found.as_flow,
        limit=most.limit,
        unit=job.line.unit or _units(job.line)[-1],
        storage=job.space.storage(sizes),
        work_in_process=found.work_in_process,
        lead_time=lead_time,
        profit=earned,
        profit_ci95=spread,
        bottleneck=_bottleneck(job, improved) if improved else None,
        buffers=_buffers(job.line, sizes, found),
        stations=_stations(job.line, found, improved),
        loops=_loops(job.line, sizes, found),
        crews=[
            CrewResult(
                name=name,
                people=people,
                utilisation=_at(found.crew_utilisation, k),
                mean_wait=_at(found.crew_wait, k),
            )
            for k, (name, people) in enumerate(job.line.crews.items())
        ],
        chain=Chain(**found.chain._asdict()) if found.chain else None,
        equivalent=EquivalentMachine(uptime=spells[0], downtime=spells[1]) if spells else None,
    )


def _buffers(line: Line, sizes: Floats, found: Performance) -> list[BufferResult]:
    feeds, units = layout(line).feeds, _units(line)
    return [
        BufferResult(
            after=line.stations[j].name,
            size=sizes[j],
            mean_level=_at(found.mean_level, j),
            empty=_at(found.empty, j),
            full=_at(found.full, j),
            to=None if feeds[j] == (j + 1,) else [line.stations[i].name for i in feeds[j]],
            unit=units[j],
            length=buffer.length(sizes[j]),
            length_unit=buffer.length_unit,
            travel_time=buffer.travel(sizes[j]) or None,
        )
        for j, buffer in enumerate(line.buffers)
    ]


def _units(line: Line) -> list[str | None]:
    """The name of what each station makes. A name holds along the line for as far as units pass one for one."""
    inputs, stations = layout(line).inputs, line.stations
    named = [station.unit for station in stations]
    named[-1] = named[-1] or line.unit
    links = [
        (source, i)
        for i, station in enumerate(stations)
        for source, quantity in inputs[i]
        if quantity == station.makes and (len(inputs[i]) == 1 or station.takes == "any")
    ]
    for source, i in links:
        named[i] = named[i] or named[source]
    for source, i in reversed(links):
        named[source] = named[source] or named[i]
    return named


def _stations(line: Line, found: Performance, improved: Gains | None) -> list[StationResult]:
    most = capacity(line)
    return [
        StationResult(
            name=station.name,
            own_rate=most.own[i],
            working=_at(found.shares, i, WORKING),
            down=_at(found.shares, i, DOWN),
            starved=_at(found.shares, i, STARVED),
            blocked=_at(found.shares, i, BLOCKED),
            gain=_at(improved.gain if improved else None, i),
            gain_ci95=_at(improved.ci95 if improved else None, i),
            waiting_for_crew=_at(found.waiting_for_crew, i) if line.crews else None,
            scrap=station.scrap or None,
            scrapped=_scrapped(line, found, i) if station.scrap else None,
        )
        for i, station in enumerate(line.stations)
    ]


def _scrapped(line: Line, found: Performance, i: int) -> float:
    """From the station's working time where legs share the flow, and else from the line's output."""
    network, station = network_of(line), line.stations[i]
    if network.has_legs and found.shares is not None:
        speed = network.machines.rate[network.machines.station == i].sum()
        return float(found.shares[i, WORKING] * speed * station.scrap)
    return float(found.throughput * capacity(line).cycles[i] * station.makes * station.scrap)


def _loops(line: Line, sizes: Floats, found: Performance) -> list[LoopResult]:
    return [
        LoopResult(
            name=loop.name,
            pallets=round(sizes[j]),
            start=loop.start,
            to=loop.to,
            mean_waiting=_at(found.mean_level, j),
        )
        for j, loop in enumerate(line.loops, len(line.buffers))
    ]


def _at(values: Floats | None, *index: int) -> float | None:
    """None for what the method does not give."""
    return None if values is None or np.isnan(values[index]) else float(values[index])


def buffers_and_pallets(job: Job, sizes: Floats) -> tuple[list[float], list[int]]:
    """A design as results list it."""
    count = len(job.line.buffers)
    return sizes[:count].tolist(), [round(pallets) for pallets in sizes[count:].tolist()]


def _bottleneck(job: Job, improved: Gains) -> Bottleneck:
    top = int(np.argmax(improved.gain))
    doubt = (
        _TIE * job.bounds.ceiling if improved.ci95 is None else np.hypot(improved.ci95, improved.ci95[top])
    )
    near = np.flatnonzero(improved.gain[top] - improved.gain <= doubt)
    names = [station.name for station in job.line.stations]
    return Bottleneck(station=names[top], rivals=[names[i] for i in near if i != top], method=improved.method)


def investment(returns: Returns) -> dict[str, Any]:
    """The fields of an `Investment`."""
    return returns._asdict() | {"payback": returns.payback, "unpriced": list(returns.unpriced)}


def as_installed(session: Session, measured: Sequence[Measurement]) -> EvaluateResult:
    lines = [
        described(job, job.space.installed, each) for job, each in zip(session.jobs, measured, strict=True)
    ]
    heading = session.heading(each.performance.warnings for each in measured)
    return EvaluateResult(**heading, lines=lines, profit=total(line.profit for line in lines))
