"""From what was measured to the result models."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from evaluators.capacity import own_rate
from evaluators.diagnostics.bottleneck import Gains, gains
from evaluators.protocol import Floats
from evaluators.simulation.measuring import Measurement
from interstage.calls.session import Session
from interstage.results.details import Chain, EquivalentMachine
from interstage.results.evaluation import Bottleneck, BufferResult, EvaluateResult, LineResult, StationResult
from optimizer.job import Job
from optimizer.studies.returns import Returns, profit, total

_SHARES = ("working", "down", "starved", "blocked")
_TIE = 1e-6


def described(
    job: Job, sizes: Floats, measured: Measurement, capital: float = 0.0, *, bottleneck: bool = False
) -> LineResult:
    found, stations = measured.performance, job.line.stations
    improved = gains(job.models, sizes, measured) if bottleneck else None
    columns = {"size": sizes, "mean_level": found.mean_level, "empty": found.empty, "full": found.full}
    shares = dict(zip(_SHARES, [None] * 4 if found.shares is None else found.shares.T, strict=True))
    shares |= {"gain": improved and improved.gain, "gain_ci95": improved and improved.ci95}
    earned, spread = profit(job, measured, capital)
    spells = found.equivalent_spells
    return LineResult(
        name=job.line.name,
        method=job.models.method,
        throughput=found.throughput,
        ci95=found.ci95,
        availability=found.throughput / job.bounds.nominal,
        ceiling=job.bounds.ceiling,
        work_in_process=found.work_in_process,
        lead_time=None if found.work_in_process is None else found.work_in_process / found.throughput,
        profit=earned,
        profit_ci95=spread,
        bottleneck=_bottleneck(job, improved) if improved else None,
        buffers=[
            BufferResult(after=station.name, **_row(columns, j)) for j, station in enumerate(stations[:-1])
        ],
        stations=[
            StationResult(name=station.name, own_rate=own_rate(job.line, station), **_row(shares, i))
            for i, station in enumerate(stations)
        ],
        chain=Chain(**found.chain._asdict()) if found.chain else None,
        equivalent=EquivalentMachine(uptime=spells[0], downtime=spells[1]) if spells else None,
    )


def _row(columns: dict[str, Any], index: int) -> dict[str, Any]:
    return {key: None if column is None else float(column[index]) for key, column in columns.items()}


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
    fields = returns._asdict()
    del fields["cash_gain"]
    return fields | {"payback": returns.payback}


def as_installed(session: Session, measured: Sequence[Measurement]) -> EvaluateResult:
    lines = [
        described(job, job.space.installed, each) for job, each in zip(session.jobs, measured, strict=True)
    ]
    heading = session.heading(each.performance.warnings for each in measured)
    return EvaluateResult(**heading, lines=lines, profit=total(line.profit for line in lines))
