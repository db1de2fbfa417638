"""Measuring what-ifs beside the plant as it is, on common random numbers."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from evaluators.models import Models, measure_together
from evaluators.protocol import Floats
from evaluators.simulation.measuring import Measurement
from evaluators.simulation.planning import AUTO_FLOW_ERROR
from optimizer.goals import Goal, Profit, Total
from optimizer.job import Job
from optimizer.line.choice import choose
from optimizer.line.remarks import unpriced
from optimizer.problem import SearchOptions
from optimizer.watch import Watch
from scenarios.errors import InputError
from scenarios.model.scenario import Line
from scenarios.model.values.lengths import WrittenLength
from scenarios.what_ifs.variants import Variant

_SIZING_SHARE = 0.6  # of the progress bar, if any what-if is sized anew
_PARTS_PURPOSE = 800  # of the random numbers
_PARTS_PRECISION = 0.004  # of a second look as parts; gains are paired, so this shows a gap of half a percent


class Outcome(NamedTuple):
    """How one line does under one what-if."""

    job: Job
    sizes: Floats
    measured: Measurement
    capital: float  # for growing buffers and pallets beyond what the plant has now
    touched: bool  # whether the what-if changes this line or its sizes
    unpriced: tuple[str, ...]  # the buffers and loops that grow and have no cost


def compare(
    lines: Sequence[Job], variants: Sequence[Variant], options: SearchOptions, watch: Watch
) -> list[list[Outcome]]:
    """Return a row for the plant as it is and then one for each variant. A row holds every line's outcome."""
    workers = lines[0].workers
    rows = [list(lines)]
    goals: dict[tuple[int, int], Goal] = {}  # by row and line, for the lines that are sized anew
    for row_number, variant in enumerate(variants, 1):
        try:
            row = [_job_for(job, line) for job, line in zip(lines, variant.scenario.lines, strict=True)]
            for n in _lines_to_resize(variant, lines, row):
                goals[row_number, n] = _resizing_goal(row[n], variant.what_if.resize)
        except InputError as error:
            raise InputError(f"What-if '{variant.name}': {error}", field="what_if") from None
        rows.append(row)

    sizing_share = 0.0
    if goals:
        sizing_share = _SIZING_SHARE
    sizing_tasks = [(goal, options) for goal in goals.values()]
    new_sizes = workers.each(_resized, sizing_tasks, watch.part(0, sizing_share), "Sizing anew")
    resized = dict(zip(goals, new_sizes, strict=True))

    measuring_tasks = []
    for n in range(len(lines)):
        designs = [(row[n], resized.get((k, n), row[n].space.installed)) for k, row in enumerate(rows)]
        measuring_tasks.append((designs,))
    by_line = workers.each(_outcomes, measuring_tasks, watch.part(sizing_share, 1), "Running the what-ifs")
    for n, outcomes in enumerate(by_line):
        kept_fluid = {row: variant.name for row, variant in enumerate(variants, 1) if n in variant.kept_fluid}
        if kept_fluid and not watch.stopped:
            _warn_where_parts_differ(outcomes, kept_fluid)
    return [list(row) for row in zip(*by_line, strict=True)]


def _warn_where_parts_differ(outcomes: list[Outcome], names: Mapping[int, str]) -> None:
    """Add a warning to each of the named outcomes of one line whose gain would be another as parts.

    They are run as a flow only because the line is one. A flow can miss much of what their new key, such as scrap,
    does to single parts.
    """
    base = outcomes[0]
    settings = base.job.models.settings
    looked_at = [base, *(outcomes[row] for row in names)]
    designs = [(Models(each.job.line.as_parts(), "simulation", settings), each.sizes) for each in looked_at]
    first, *others = measure_together(designs, _PARTS_PURPOSE, max(settings.precision, _PARTS_PRECISION))
    for (row, name), as_parts in zip(names.items(), others, strict=True):
        measured = outcomes[row].measured
        gain, ci95 = measured.gain_over(base.measured)
        parts_gain, parts_ci95 = as_parts.gain_over(first)
        allowed = AUTO_FLOW_ERROR * first.performance.throughput + (ci95 or 0) + (parts_ci95 or 0)
        if abs(gain - parts_gain) <= allowed:
            continue
        warning = (
            f"What-if '{name}' is run as a continuous flow, like the line as it is. With single parts its gain would "
            f"be {parts_gain:.2g}/{base.job.time_unit}, not {gain:.2g}. Set the line's flow to parts or fluid "
            "(--flow), whichever it is."
        )
        performance = replace(measured.performance, warnings=(*measured.performance.warnings, warning))
        outcomes[row] = outcomes[row]._replace(measured=measured._replace(performance=performance))


def _job_for(job: Job, line: Line) -> Job:
    """Return the job for a what-if's line. That is `job` itself if the what-if leaves the line as it is."""
    if line.model_dump() == job.line.model_dump():
        return job
    return job.of(line)


def _lines_to_resize(variant: Variant, before: Sequence[Job], after: Sequence[Job]) -> Sequence[int]:
    """Return the numbers of the lines that a what-if sizes anew: those that it changes, or all if it changes none."""
    if not variant.what_if.resize:
        return []
    every_line = range(len(before))
    changed = [n for n in every_line if after[n] is not before[n]]
    return changed or every_line


def _resizing_goal(job: Job, resize: bool | str) -> Goal:
    if resize == "profit" or (resize is True and job.line.economics):
        return Profit(job)
    return Total(job, job.space.storage(job.space.installed))


def _resized(goal: Goal, options: SearchOptions, watch: Watch) -> Floats:
    return choose(goal, options, None, watch).sizes


def _outcomes(designs: list[tuple[Job, Floats]], watch: Watch) -> list[Outcome]:
    """Measure one line under every what-if. The first design is the installed one, and any like it shares its run."""
    designs = _by_the_same_rules(designs)
    base, installed = designs[0]
    touched = {}
    for k, (job, sizes) in enumerate(designs):
        if job.line is not base.line or not np.array_equal(sizes, installed):
            touched[k] = (job.models, sizes)
    as_installed, *others = measure_together([(base.models, installed), *touched.values()])
    measured = dict(zip(touched, others, strict=True))

    outcomes = []
    for k, (job, sizes) in enumerate(designs):
        owned = _owned_places(base, job)
        outcome = Outcome(
            job=job,
            sizes=sizes,
            measured=measured.get(k, as_installed),
            capital=float(replace(job.space, installed=owned).capitals(sizes).sum()),
            touched=k in touched,
            unpriced=unpriced(job, sizes, owned),
        )
        outcomes.append(outcome)
    return outcomes


def _by_the_same_rules(designs: list[tuple[Job, Floats]]) -> list[tuple[Job, Floats]]:
    """Return the designs with none left to a paper's convention, if any is simulated by the real line's rules.

    The two differ a little, and that would count as a what-if's gain.
    """
    if not any(job.models.simulated for job, _ in designs):
        return designs
    alike = []
    for job, sizes in designs:
        if not job.models.simulated and not job.models.abilities.physical:
            job = Job(job.line, job.time_unit, "simulation", job.models.settings, job.workers, job.total_unit)
        alike.append((job, sizes))
    return alike


def _owned_places(base: Job, job: Job) -> Floats:
    """Return the sizes that the plant has, counted in the places of `job`.

    A length of conveyor holds more when a what-if packs it more densely.
    """
    owned = base.space.installed.astype(float)
    for j, (old, new) in enumerate(zip(base.line.buffers, job.line.buffers, strict=True)):
        if old.length_unit and old.per_metre and new.per_metre and old.per_metre != new.per_metre:
            owned[j] = WrittenLength(old.size / old.per_metre, "m").in_places(new.per_metre)
    return owned
