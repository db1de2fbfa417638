"""What every call does first: read the scenario, start the workers, and prepare each line."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from threading import Event
from typing import Any

from evaluators.simulation.measuring import Settings
from interstage.calls.load import load, with_own_stops
from interstage.options import CompareOptions, EvaluateOptions, Options, SearchingOptions
from interstage.results.base import Provenance
from optimizer.job import Job
from optimizer.problem import SearchOptions
from optimizer.searches.study_storage import shared_with_cluster
from optimizer.watch import Progress, Watch
from optimizer.workers import Workers, workers
from scenarios.cautions.buffers import missing_sizes
from scenarios.errors import InputError
from scenarios.keywords import keyword
from scenarios.model.scenario import Scenario
from scenarios.model.values.lengths import LengthUnit
from scenarios.reading.files import File

ScenarioInput = Scenario | Mapping[str, Any] | File

_STOPPED_BY = {"time limit": "by the time limit", "interrupted": "on request"}


@dataclass(frozen=True)
class Hooks:
    """How a caller follows and ends the work. They are no part of the options, which travel to a cluster."""

    progress: Progress | None = keyword(
        None, "Called with the share of the work done and a few words on what is going on."
    )
    stop: Event | None = keyword(None, "Once it is set, the work ends as at the time limit.")


@dataclass(frozen=True)
class Session:
    """All that one call works with."""

    scenario: Scenario
    options: Options
    line_jobs: list[Job]
    workers: Workers
    watch: Watch

    def common_fields(
        self, line_warnings: Iterable[Iterable[str]], plant_warnings: Sequence[str] = ()
    ) -> dict[str, Any]:
        """Return the fields that every `Result` has. `line_warnings` has an entry for each line."""
        sizing = not isinstance(self.options, EvaluateOptions | CompareOptions)
        warnings = [
            *self.scenario.source.warnings,
            *missing_sizes(self.scenario, sizing=sizing),
            *plant_warnings,
        ]
        for job, texts in zip(self.line_jobs, line_warnings, strict=True):
            prefix = ""
            if len(self.line_jobs) > 1:
                prefix = f"Line '{job.line.name}': "
            warnings += [prefix + text for text in texts]
        stopped = self.watch.stopped
        if stopped:
            warnings.append(
                f"The work was stopped {_STOPPED_BY[stopped]}. This is the best answer found until then."
            )
        return {
            "provisional": bool(self.scenario.doubts),
            "doubts": list(self.scenario.doubts),
            "time_unit": self.scenario.time_unit,
            "currency": self.scenario.currency,
            "warnings": list(dict.fromkeys(warnings)),
            "stopped": stopped,
            "settings": self._provenance(),
        }

    def _provenance(self) -> Provenance:
        settings = {
            name: value for name, value in vars(self.options).items() if name in Provenance.model_fields
        }
        if settings.get("search") != "optuna":
            settings.pop("trials", None)
        return Provenance(**settings)


def scenario_of(source: ScenarioInput) -> Scenario:
    """Return the scenario that a call was given, reading it first if it is a file or plain data."""
    if isinstance(source, Scenario):
        return with_own_stops(source)
    return load(source)


@contextmanager
def session(
    source: ScenarioInput, options: Options, hooks: Hooks, total_unit: LengthUnit | None = None
) -> Iterator[Session]:
    """Start the work of a call. With a `total_unit`, storage is counted as a length of conveyor."""
    scenario = scenario_of(source)
    watch = Watch(options.time_limit, hooks.progress, hooks.stop)
    settings = Settings(options.seed, options.precision, options.effort)
    with workers(options.jobs, options.scheduler, watch) as pool:
        line_jobs = [
            Job(line, scenario.time_unit, options.method, settings, pool, total_unit)
            for line in scenario.lines
        ]
        yield Session(scenario, options, line_jobs, pool, watch)


def search_options(options: SearchingOptions, storage: object = None) -> SearchOptions:
    """Return the keywords about the search in the optimizer's form."""
    if storage is None:
        return SearchOptions(options.search, options.trials, None)
    if options.search != "optuna":
        raise InputError(
            "--storage keeps an Optuna study. Add --search optuna, or leave it out.", field="storage"
        )
    if options.scheduler:
        storage = shared_with_cluster(str(storage))
    return SearchOptions(options.search, options.trials, str(storage))
