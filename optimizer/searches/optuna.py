"""Optuna's tree-structured Parzen estimator, over any cost function and goal."""

import hashlib
from typing import Any

import numpy as np

from optimizer.designs.lattice import Designs
from optimizer.goals import Total
from optimizer.problem import Found, Problem
from optimizer.searches.descent import descend
from optimizer.searches.study_storage import opened_study

_BATCH = 8  # trials asked for at once, so that they can be scored together
_POLISH_REACH, _POLISH_SECONDS = 0.1, 5.0  # TPE ends near a good design, seldom on it
_FIRST_KEYS = {
    *(
        "name",
        "flow",
        "failures",
        "stations",
        "economics",
        "margin",
        "hours_per_year",
        "years",
        "discount_rate",
    ),
    *(
        "demand",
        "mttf",
        "mtbf",
        "availability",
        "mttr",
        "repair",
        "rate",
        "cycle_time",
        "failure_modes",
        "count",
    ),
    *("processing", "on_failure", "machines", "buffer", "size", "min", "max", "step", "cost", "fixed_cost"),
    *("holding_cost", "exponential", "constant", "gamma", "lognormal", "samples", "erlang"),
}


def optuna_search(problem: Problem, start: Designs) -> Found:
    """Run `options.trials` trials, starting from `start` and what is installed; then polish the best.

    With `options.storage`, a study of the same line, goal and seed goes on from its earlier trials.
    """
    with opened_study(_study_name(problem), problem.options.storage) as study:
        study.sampler = _sampler(problem, study)
        best = _run(problem, start, study)
    return descend(problem, best, reach=_POLISH_REACH, seconds=_POLISH_SECONDS)


def _run(problem: Problem, start: Designs, study: Any) -> Designs:
    from optuna.distributions import IntDistribution
    from optuna.trial import TrialState

    goal, space, wanted = problem.goal, problem.space, problem.options.trials
    names = [f"buffer {j + 1}" for j in range(len(space))]
    high = _highest(problem, start)
    ranges = {
        name: IntDistribution(int(a), int(b)) for name, a, b in zip(names, space.low, high, strict=True)
    }
    earlier = [trial for trial in study.trials if trial.state == TrialState.COMPLETE]
    earlier.sort(key=lambda trial: (trial.user_attrs["violation"], -trial.value))
    best = problem.best(np.array([start, *(trial.user_attrs["design"] for trial in earlier[:_BATCH])]))
    if not earlier:
        for design in (start, np.minimum(space.kept, high)):
            study.enqueue_trial(dict(zip(names, design.tolist(), strict=True)))

    for done in range(0, wanted, _BATCH):
        if problem.watch.stopped:
            break
        problem.watch.report(done / wanted, "Running trials")
        trials = [study.ask(ranges) for _ in range(min(_BATCH, wanted - done))]
        asked = np.array([[trial.params[name] for name in names] for trial in trials], dtype=np.int64)
        scored = problem.ranked(goal.repair(space, asked.reshape(len(trials), -1)))
        for trial, row in zip(trials, map(scored.row, range(len(trials))), strict=True):
            trial.set_constraint("limit", float(row.violation))
            trial.set_user_attr("violation", float(row.violation))
            trial.set_user_attr("design", row.design.tolist())
            study.tell(trial, float(row.merit))
        best = best.better(scored.best())
    return best.design


def _highest(problem: Problem, start: Designs) -> Designs:
    """The top of each range: well above the start, so that trials are not lost among absurd sizes."""
    space = problem.space
    sizes = space.sizes(start)
    return space.clip(
        space.nearest(2 * sizes + space.typical(sizes, not isinstance(problem.goal, Total))) + 2
    )


def _study_name(problem: Problem) -> str:
    job = problem.goal.job
    seed = job.models.settings.seed
    line = _as_first_released(job.line.model_dump(), job.line.model_dump(exclude_defaults=True))
    question = (line, job.time_unit, job.models.asked, problem.goal.name, problem.goal.amount, seed)
    asked = repr(question) + (job.total_unit or "")
    return f"{job.line.name} {problem.goal.name} {hashlib.sha256(asked.encode()).hexdigest()[:12]}"


def _as_first_released(whole: Any, stated: Any) -> Any:
    """A dump without the keys of later releases that it does not state, so that a kept study keeps its name."""
    if isinstance(whole, dict):
        stated = stated or {}
        kept = [key for key in whole if key in _FIRST_KEYS or stated.get(key) is not None]
        return {key: _as_first_released(whole[key], stated.get(key)) for key in kept}
    if isinstance(whole, tuple) and stated:
        return tuple(map(_as_first_released, whole, stated))
    return whole


def _sampler(problem: Problem, study: Any) -> Any:
    """A resumed study must not draw the same trials again."""
    from optuna.samplers import TPESampler

    seeds = np.random.SeedSequence([problem.goal.job.models.settings.seed, len(study.trials)])
    return TPESampler(seed=int(seeds.generate_state(1)[0]), multivariate=True, constant_liar=True)
