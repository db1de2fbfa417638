"""Optuna's tree-structured Parzen estimator, over any cost function and goal."""

import hashlib
from typing import Any

import numpy as np

from optimizer.goals import Total
from optimizer.problem import Found, Problem
from optimizer.searches.descent import descend
from optimizer.searches.study_storage import opened_study
from optimizer.space import Designs

_BATCH = 8  # trials asked for at once, so that they can be scored together
_POLISH_REACH, _POLISH_SECONDS = 0.1, 5.0  # TPE ends near a good design, seldom on it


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
    typical = (
        sizes.mean() if isinstance(problem.goal, Total) else max(sizes.mean(), problem.goal.job.space.scale)
    )
    return space.clip(space.nearest(2 * sizes + typical) + 2)


def _study_name(problem: Problem) -> str:
    job = problem.goal.job
    seed = job.models.settings.seed
    asked = repr(
        (job.line.model_dump(), job.time_unit, job.models.asked, problem.goal.name, problem.goal.amount, seed)
    )
    return f"{job.line.name} {problem.goal.name} {hashlib.sha256(asked.encode()).hexdigest()[:12]}"


def _sampler(problem: Problem, study: Any) -> Any:
    """A resumed study must not draw the same trials again."""
    from optuna.samplers import TPESampler

    seeds = np.random.SeedSequence([problem.goal.job.models.settings.seed, len(study.trials)])
    return TPESampler(seed=int(seeds.generate_state(1)[0]), multivariate=True, constant_liar=True)
