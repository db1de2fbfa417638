"""What-ifs beside the plant as it is, on common random numbers."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from evaluators.models import measure_together
from evaluators.protocol import Floats
from evaluators.simulation.measuring import Measurement
from optimizer.goals import Goal, Profit, Total
from optimizer.job import Job
from optimizer.line.choice import choose
from optimizer.line.remarks import unpriced
from optimizer.problem import SearchOptions
from optimizer.watch import Watch
from scenarios.errors import InputError
from scenarios.model.scenario import Line
from scenarios.model.values.lengths import Measured
from scenarios.what_ifs.variants import Variant


class Outcome(NamedTuple):
    """One line under one what-if."""

    job: Job
    sizes: Floats
    measured: Measurement
    capital: float  # for growing buffers and pallets beyond what the plant has now
    touched: bool
    unpriced: tuple[str, ...]  # those that grow and have no cost


def compare(
    jobs: Sequence[Job], variants: Sequence[Variant], options: SearchOptions, watch: Watch
) -> list[list[Outcome]]:
    """For the plant as it is and then for each variant, every line's outcome."""
    workers = jobs[0].workers
    rows = [list(jobs)]
    goals: dict[tuple[int, int], Goal] = {}
    for k, variant in enumerate(variants, 1):
        try:
            rows.append([_changed(job, line) for job, line in zip(jobs, variant.scenario.lines, strict=True)])
            changed = [n for n, job in enumerate(jobs) if rows[k][n] is not job] or range(len(jobs))
            if variant.what_if.resize:
                goals |= {(k, n): _goal(rows[k][n], variant.what_if.resize) for n in changed}
        except InputError as error:
            raise InputError(f"What-if '{variant.name}': {error}", field="what_if") from None
    tasks = [(goal, options) for goal in goals.values()]
    split = 0.6 if tasks else 0.0
    chosen = dict(zip(goals, workers.each(_resized, tasks, watch.part(0, split), "Sizing anew"), strict=True))

    columns = [
        ([(row[n], chosen.get((k, n), row[n].space.installed)) for k, row in enumerate(rows)],)
        for n in range(len(jobs))
    ]
    outcomes = workers.each(_outcomes, columns, watch.part(split, 1), "Running the what-ifs")
    return [list(row) for row in zip(*outcomes, strict=True)]


def _changed(job: Job, line: Line) -> Job:
    return job if line.model_dump() == job.line.model_dump() else job.of(line)


def _goal(job: Job, resize: bool | str) -> Goal:
    if resize == "profit" or (resize is True and job.line.economics):
        return Profit(job)
    return Total(job, job.space.storage(job.space.installed))


def _resized(goal: Goal, options: SearchOptions, watch: Watch) -> Floats:
    return choose(goal, options, None, watch).sizes


def _outcomes(designs: list[tuple[Job, Floats]], watch: Watch) -> list[Outcome]:
    base, installed = designs[0]
    touched = [job.line is not base.line or not np.array_equal(sizes, installed) for job, sizes in designs]
    fresh = [design for k, design in enumerate(designs) if touched[k] or k == 0]
    first, *others = measure_together([(job.models, sizes) for job, sizes in fresh])
    rest = iter(others)
    return [
        Outcome(
            job,
            sizes,
            next(rest) if new else first,
            float(replace(job.space, installed=_owned(base, job)).capitals(sizes).sum()),
            new,
            unpriced(job, sizes, _owned(base, job)),
        )
        for (job, sizes), new in zip(designs, touched, strict=True)
    ]


def _owned(base: Job, job: Job) -> Floats:
    """What the plant has now, in the places of `job`: a length of conveyor holds more when packed more densely."""
    owned = base.space.installed.astype(float)
    for j, (was, now) in enumerate(zip(base.line.buffers, job.line.buffers, strict=True)):
        if was.length_unit and was.per_metre and now.per_metre and was.per_metre != now.per_metre:
            owned[j] = Measured(was.size / was.per_metre, "m").in_places(now.per_metre)
    return owned
