"""What every call does first: read the scenario, start the workers, and prepare each line."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from threading import Event
from typing import Any

from pydantic import BaseModel, Field

from evaluators.simulation.measuring import Settings
from interstage.calls.load import corrected, load
from interstage.options import Options, SearchingOptions, checked
from interstage.results.base import Provenance
from optimizer.job import Job
from optimizer.problem import SearchOptions
from optimizer.watch import Progress, Watch
from optimizer.workers import Workers, workers
from scenarios.errors import InputError
from scenarios.model.scenario import Scenario
from scenarios.model.values.lengths import LengthUnit
from scenarios.reading.files import File

Source = Scenario | Mapping[str, Any] | File


class _Where(BaseModel):
    jobs: int | None = Field(ge=1, le=1024)
    scheduler: str | None


@dataclass(frozen=True)
class Session:
    scenario: Scenario
    options: Options
    jobs: list[Job]
    workers: Workers
    watch: Watch

    def heading(self, warnings: Iterable[Iterable[str]], *general: str) -> dict[str, Any]:
        """The fields that every result has. `warnings` holds each line's."""
        told = [*self.scenario.source.warnings, *general]
        for job, texts in zip(self.jobs, warnings, strict=True):
            told += [f"Line '{job.line.name}': " * (len(self.jobs) > 1) + text for text in texts]
        if stopped := self.watch.stopped:
            cause = "by the time limit" if stopped == "time limit" else "on request"
            told.append(f"The work was stopped {cause}. This is the best answer found until then.")
        settings = self.options.model_dump(include=set(Provenance.model_fields))
        if settings.get("search") != "optuna":
            settings.pop("trials", None)
        return {
            "time_unit": self.scenario.time_unit,
            "currency": self.scenario.currency,
            "warnings": list(dict.fromkeys(told)),
            "stopped": stopped,
            "settings": Provenance(**settings),
        }


def scenario_of(source: Source) -> Scenario:
    return corrected(source) if isinstance(source, Scenario) else load(source)


@contextmanager
def session(
    source: Source,
    options: Options,
    jobs: int | None,
    scheduler: str | None,
    progress: Progress | None,
    stop: Event | None,
    total_unit: LengthUnit | None = None,
) -> Iterator[Session]:
    scenario, where = (
        scenario_of(source),
        checked(_Where, jobs=None if jobs == -1 else jobs, scheduler=scheduler),
    )
    watch = Watch(options.time_limit, progress, stop)
    settings = Settings(options.seed, options.precision, options.effort)
    with workers(where.jobs, where.scheduler, watch) as pool:
        prepared = [
            Job(line, scenario.time_unit, options.method, settings, pool, total_unit)
            for line in scenario.lines
        ]
        yield Session(scenario, options, prepared, pool, watch)


def searching(options: SearchingOptions, storage: object = None) -> SearchOptions:
    if storage is not None and options.search != "optuna":
        raise InputError(
            "--storage keeps an Optuna study. Add --search optuna, or leave it out.", field="storage"
        )
    return SearchOptions(options.search, options.trials, None if storage is None else str(storage))
