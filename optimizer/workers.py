"""Where work runs: on this computer's cores through joblib, or on a Dask cluster."""

import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from multiprocessing.pool import AsyncResult
from typing import Any

from evaluators.runner import Result
from optimizer.cluster import connected
from optimizer.watch import WAKING_SECONDS, Watch

# Long tasks go out in batches, and progress is reported after each. Cores stand idle at the end of a batch, so
# each core gets several tasks, and there are no more batches than a progress bar needs.
_TASKS_PER_CORE = 4
_PROGRESS_REPORTS = 10


class Workers:
    """Spreads tasks and returns their results in order, so that the answer never depends on where they ran.

    `parallel` runs a list of calls at once, and `width` is the number of cores that it has. Without it, the tasks
    run one after another. So do the tasks that another task hands out.
    """

    def __init__(
        self, watch: Watch | None = None, parallel: Callable[..., Any] | None = None, width: int = 1
    ) -> None:
        self.watch = watch or Watch()
        self.width = width
        self._parallel = parallel
        self._owner_thread = threading.get_ident()

    @property
    def out_of_time(self) -> bool:
        return self.watch.stopped is not None

    def map(self, function: Callable[..., Result], tasks: Sequence[tuple[Any, ...]]) -> list[Result]:
        """Return `function(*task)` for each task, in the order of the tasks."""
        inside_a_task = threading.get_ident() != self._owner_thread
        if self._parallel is None or len(tasks) < 2 or inside_a_task:
            return [function(*task) for task in tasks]
        return self._parallel([partial(function, *task) for task in tasks])

    def each(
        self, function: Callable[..., Result], tasks: Sequence[tuple[Any, ...]], watch: Watch, doing: str
    ) -> list[Result]:
        """Run long tasks as `map` does, and report their progress to `watch` with the words `doing`.

        `function` takes a watch as its last argument. A single task reports its own progress through that.
        """
        watch.report(0, doing)
        if len(tasks) == 1:
            return [function(*tasks[0], watch)]
        batch_size = 1
        if self._parallel:
            batch_size = max(_TASKS_PER_CORE * self.width, len(tasks) // _PROGRESS_REPORTS)
        results: list[Result] = []
        for start in range(0, len(tasks), batch_size):
            batch = tasks[start : start + batch_size]
            results += self.map(function, [(*task, watch.quiet()) for task in batch])
            watch.report(len(results) / len(tasks), doing)
        return results

    def __reduce__(self) -> tuple[Any, ...]:
        """A copy that is sent to another process keeps the watch, and runs its tasks one after another."""
        return Workers, (self.watch.quiet(),)


@contextmanager
def workers(
    jobs: int | None = None, scheduler: str | None = None, watch: Watch | None = None
) -> Iterator[Workers]:
    """Start `jobs` threads (by default one for each core), or connect to the cluster at `scheduler`.

    Kernels release the GIL, which makes threads the quickest way to use one computer.
    """
    watch = watch or Watch()
    if scheduler:
        with connected(scheduler, watch) as cluster:
            yield Workers(watch, cluster.run, cluster.cores)
        return
    import joblib

    jobs = jobs or joblib.cpu_count()
    if jobs == 1:
        yield Workers(watch)
        return
    # `joblib.Parallel` looks for results every 10 ms, which is as long as many rounds of work take.
    threads = joblib.parallel.BACKENDS["threading"](nesting_level=0)
    threads.configure(n_jobs=jobs)
    try:
        yield Workers(watch, partial(_on_threads, threads), jobs)
    finally:
        threads.terminate()


def _on_threads(threads: Any, calls: list[Callable[[], Result]]) -> list[Result]:
    submitted = [threads.submit(call) for call in calls]
    return [threads.retrieve_result_callback(_awaited(pending)) for pending in submitted]


def _awaited(pending: AsyncResult) -> Any:
    while not pending.ready():
        pending.wait(WAKING_SECONDS)
    return pending.get()
