"""Optuna's tree-structured Parzen estimator, over any cost function and goal."""

import hashlib
from typing import Any

import numpy as np

from optimizer.designs.lattice import Designs
from optimizer.problem import Found, Problem, Ranked
from optimizer.searches.descent import descend
from optimizer.searches.study_storage import opened_study

_BATCH = 8  # trials asked for at once, so that they can be scored together
# The trials end near a good design, seldom on it, so a short descent follows.
_POLISH_REACH = 0.1
_POLISH_SECONDS = 5.0
# The keys of a line in the first release, from which a stored study's name is made.
_FIRST_KEYS = {
    "name", "flow", "failures", "stations",
    "economics", "margin", "hours_per_year", "years", "discount_rate", "demand",
    "mttf", "mtbf", "availability", "mttr", "repair", "rate", "cycle_time", "failure_modes", "count",
    "processing", "on_failure", "machines",
    "buffer", "size", "min", "max", "step", "cost", "fixed_cost", "holding_cost",
    "exponential", "constant", "gamma", "lognormal", "samples", "erlang",
}  # fmt: skip


def optuna_search(problem: Problem, start: Designs) -> Found:
    """Run `options.trials` trials, starting from `start` and what is installed; then polish the best.

    With `options.storage`, a study of the same line, goal and seed goes on from its earlier trials.
    """
    with opened_study(_study_name(problem), problem.options.storage) as study:
        study.sampler = _sampler(problem, study)
        best = _run(problem, start, study)
    return descend(problem, best, reach=_POLISH_REACH, seconds=_POLISH_SECONDS)


def _run(problem: Problem, start: Designs, study: Any) -> Designs:
    """Run the trials, and return the best design among them, the study's earlier ones and `start`."""
    from optuna.distributions import IntDistribution

    space = problem.space
    wanted = problem.options.trials
    names = [f"buffer {j + 1}" for j in range(len(space))]
    high = _highest(problem, start)
    ranges = {name: IntDistribution(int(space.low[j]), int(high[j])) for j, name in enumerate(names)}
    earlier = _best_earlier_designs(study)
    best = problem.best(np.array([start, *earlier]))
    if not earlier:
        for design in (start, np.minimum(space.kept, high)):
            study.enqueue_trial(dict(zip(names, design.tolist(), strict=True)))

    for done in range(0, wanted, _BATCH):
        if problem.watch.stopped:
            break
        problem.watch.report(done / wanted, "Running trials")
        trials = [study.ask(ranges) for _ in range(min(_BATCH, wanted - done))]
        asked = np.zeros((len(trials), len(names)), np.int64)
        for row, trial in enumerate(trials):
            asked[row] = [trial.params[name] for name in names]
        scored = problem.ranked(problem.goal.repair(space, asked))
        for row, trial in enumerate(trials):
            _record(study, trial, scored.row(row))
        best = best.better(scored.best())
    return best.design


def _best_earlier_designs(study: Any) -> list[list[int]]:
    from optuna.trial import TrialState

    complete = [trial for trial in study.trials if trial.state == TrialState.COMPLETE]
    complete.sort(key=lambda trial: (trial.user_attrs["violation"], -trial.value))
    return [trial.user_attrs["design"] for trial in complete[:_BATCH]]


def _record(study: Any, trial: Any, scored: Ranked) -> None:
    trial.set_constraint("limit", float(scored.violation))
    trial.set_user_attr("violation", float(scored.violation))
    trial.set_user_attr("design", scored.design.tolist())
    study.tell(trial, float(scored.merit))


def _highest(problem: Problem, start: Designs) -> Designs:
    """Return the top of each range: well above the start, but not so far that trials are lost among absurd sizes."""
    space = problem.space
    sizes = space.sizes(start)
    least_stops = 1.0
    if problem.goal.fills_amount:
        least_stops = 0.0
    return space.clip(space.nearest(2 * sizes + space.typical(sizes, least_stops)) + 2)


def _study_name(problem: Problem) -> str:
    """Name the study after the question, so that the same question finds it again."""
    job = problem.goal.job
    seed = job.models.settings.seed
    line = _as_first_released(job.line.model_dump(), job.line.model_dump(exclude_defaults=True))
    question = (line, job.time_unit, job.models.asked, problem.goal.name, problem.goal.amount, seed)
    asked = repr(question) + (job.total_unit or "")
    return f"{job.line.name} {problem.goal.name} {hashlib.sha256(asked.encode()).hexdigest()[:12]}"


def _as_first_released(whole: Any, stated: Any) -> Any:
    """Drop from a dump the keys of later releases that it does not state, so that a stored study keeps its name."""
    if isinstance(whole, dict):
        stated = stated or {}
        kept = [key for key in whole if key in _FIRST_KEYS or stated.get(key) is not None]
        return {key: _as_first_released(whole[key], stated.get(key)) for key in kept}
    if isinstance(whole, tuple) and stated:
        return tuple(map(_as_first_released, whole, stated))
    return whole


def _sampler(problem: Problem, study: Any) -> Any:
    """Seed a sampler by the number of trials so far, so that a resumed study does not draw the same ones again."""
    from optuna.samplers import TPESampler

    seeds = np.random.SeedSequence([problem.goal.job.models.settings.seed, len(study.trials)])
    return TPESampler(seed=int(seeds.generate_state(1)[0]), multivariate=True, constant_liar=True)
