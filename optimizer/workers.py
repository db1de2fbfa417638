"""Where work runs: this computer's cores through joblib, or a Dask cluster."""

import operator
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from multiprocessing.pool import AsyncResult
from typing import Any

from evaluators.runner import Result
from optimizer.watch import Watch
from scenarios.errors import InputError

_WAKING_SECONDS = 0.1  # On Windows, Ctrl-C is not heard until a wait ends.
_CONNECTING_SECONDS = 10  # for a Dask scheduler to answer
_STAFFING_SECONDS = 30  # for it to have a worker


class Workers:
    """Spreads tasks and returns their results in order, so that the answer never depends on where they ran.

    Kernels release the GIL, which makes threads the quickest local back end. Work handed to a task runs in turn.
    """

    def __init__(
        self, watch: Watch | None = None, parallel: Callable[..., Any] | None = None, width: int = 1
    ) -> None:
        self.watch = watch or Watch()
        self.width = width
        self._parallel, self._owner = parallel, threading.get_ident()

    @property
    def out_of_time(self) -> bool:
        return self.watch.stopped is not None

    def map(self, function: Callable[..., Result], tasks: Sequence[tuple[Any, ...]]) -> list[Result]:
        if self._parallel is None or len(tasks) < 2 or threading.get_ident() != self._owner:
            return [function(*task) for task in tasks]
        return self._parallel([partial(function, *task) for task in tasks])

    def each(
        self, function: Callable[..., Result], tasks: Sequence[tuple[Any, ...]], watch: Watch, doing: str
    ) -> list[Result]:
        """`map` for long tasks. `function` takes a watch last: a lone task reports its own progress."""
        watch.report(0, doing)
        if len(tasks) == 1:
            return [function(*tasks[0], watch)]
        results: list[Result] = []
        step = max(4 * self.width, len(tasks) // 10) if self._parallel else 1
        for start in range(0, len(tasks), step):
            results += self.map(function, [(*task, watch.quiet()) for task in tasks[start : start + step]])
            watch.report(len(results) / len(tasks), doing)
        return results

    def __reduce__(self) -> tuple[Any, ...]:
        return Workers, (self.watch.quiet(),)


@contextmanager
def workers(
    jobs: int | None = None, scheduler: str | None = None, watch: Watch | None = None
) -> Iterator[Workers]:
    """`jobs` threads (default: one a core), or the cluster at `scheduler`."""
    if scheduler:
        with _connect(scheduler) as client:
            yield Workers(watch, partial(_on_cluster, client), max(sum(client.nthreads().values()), 1))
        return
    import joblib

    jobs = jobs or joblib.cpu_count()
    if jobs == 1:
        yield Workers(watch)
        return
    # `joblib.Parallel` looks for results every 10 ms, which is as long as many rounds of work take.
    threads = joblib.parallel.BACKENDS["threading"](nesting_level=0)
    threads.configure(n_jobs=jobs)

    def run(calls: list[Callable[[], Result]]) -> list[Result]:
        return [threads.retrieve_result_callback(_awaited(job)) for job in list(map(threads.submit, calls))]

    try:
        yield Workers(watch, run, jobs)
    finally:
        threads.terminate()


def _awaited(job: AsyncResult) -> Any:
    while not job.ready():
        job.wait(_WAKING_SECONDS)
    return job.get()


def _on_cluster(client: Any, calls: list[Callable[[], Result]]) -> list[Result]:
    """Dask runs a lost worker's tasks again. joblib's link to it would run them here while only one is left."""
    return client.gather([client.submit(operator.call, call, pure=False) for call in calls])


def _connect(scheduler: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "--scheduler needs Dask. Install Interstage with its extra: pip install '.[cluster]'.",
            field="scheduler",
        ) from None
    try:
        # The default client is the whole process's: it may be the caller's own, or another thread's.
        client = Client(scheduler, timeout=_CONNECTING_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"No Dask scheduler answers at '{scheduler}' ({error}). Start one, or leave out --scheduler.",
            field="scheduler",
        ) from None
    try:
        client.wait_for_workers(1, timeout=_STAFFING_SECONDS)
    except TimeoutError:
        client.close()
        raise InputError(f"The Dask scheduler at '{scheduler}' has no workers.", field="scheduler") from None
    return client
