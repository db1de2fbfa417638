"""Optuna's tree-structured Parzen estimator, over any cost function and goal."""

import hashlib
import warnings
from typing import Any

import numpy as np

from optimizer.goals import Total
from optimizer.problem import Found, Problem
from optimizer.searches.descent import descend
from optimizer.space import Designs
from scenarios.errors import InputError

_BATCH = 8  # trials asked for at once, so that they can be scored together
_POLISH_REACH, _POLISH_SECONDS = 0.1, 5.0  # TPE ends near a good design, seldom on it


def optuna_search(problem: Problem, start: Designs) -> Found:
    """Run `options.trials` trials, starting from `start` and what is installed; then polish the best.

    With `options.storage`, a study of the same line, goal and seed goes on from its earlier trials.
    """
    import optuna

    verbosity = optuna.logging.get_verbosity()
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", optuna.exceptions.ExperimentalWarning)
            best = _run(problem, start, _study(problem))
    finally:
        optuna.logging.set_verbosity(verbosity)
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


def _study(problem: Problem) -> Any:
    import optuna
    from sqlalchemy.exc import SQLAlchemyError

    job, storage = problem.goal.job, problem.options.storage
    seed = job.models.settings.seed
    asked = repr(
        (job.line.model_dump(), job.time_unit, job.models.asked, problem.goal.name, problem.goal.amount, seed)
    )
    name = f"{job.line.name} {problem.goal.name} {hashlib.sha256(asked.encode()).hexdigest()[:12]}"
    url = storage if storage is None or "://" in storage else f"sqlite:///{storage}"
    try:
        study = optuna.create_study(study_name=name, storage=url, direction="maximize", load_if_exists=True)
    except (SQLAlchemyError, ImportError, RuntimeError, ValueError) as error:
        raise InputError(
            f"The study cannot be kept in '{storage}': {str(error).splitlines()[0]} Give --storage a file in a "
            "writable folder, or a database URL.",
            field="storage",
        ) from None
    # A resumed study must not draw the same trials again.
    stream = int(np.random.SeedSequence([seed, len(study.trials)]).generate_state(1)[0])
    study.sampler = optuna.samplers.TPESampler(seed=stream, multivariate=True, constant_liar=True)
    return study
