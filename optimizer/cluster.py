"""Running tasks on a Dask cluster, and stopping them there."""

import operator
import traceback
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from typing import Any

from evaluators.runner import Result
from optimizer.credentials import masked, raise_alone, scrubbed, scrubbed_logs
from optimizer.watch import WAKING_SECONDS, Watch, receive_signal
from scenarios.errors import InputError

_CONNECTING_SECONDS = 10  # for a Dask scheduler to answer
_FIRST_WORKER_SECONDS = 30  # for it to have a worker
_LOGGERS = ("distributed.client", "distributed.core", "distributed.comm.core")  # that name the address

_IN_TASK = ContextVar("in a task on a cluster", default=False)


class Cluster:
    """One call's connection to a Dask scheduler."""

    def __init__(self, client: Any, watch: Watch) -> None:
        self._client = client
        self._watch = watch
        self._futures: list[Any] = []  # of the latest `run`
        self.cores = max(sum(client.nthreads().values()), 1)

    def run(self, calls: list[Callable[[], Result]]) -> list[Result]:
        """Return the result of each call, in order. A request to stop is passed on to those that are running.

        This goes through Dask itself, which runs a lost worker's tasks again. joblib's link to Dask would run them
        on this computer while only one worker is left.
        """
        self._futures = [self._client.submit(operator.call, _ClusterTask(call), pure=False) for call in calls]
        for future in self._futures:
            self._wait_for(future)
        return self._client.gather(self._futures)

    def abandon(self) -> None:
        """Drop the tasks that wait, and stop those that run, since nobody will read their results."""
        self._client.cancel(self._futures)
        self._stop_running_tasks()

    def _stop_running_tasks(self) -> None:
        """Tell this call's tasks to end with what they have, on every worker that can be reached."""
        self._client.run(_set_signal, self._watch.signal.name, on_error="ignore")

    def _wait_for(self, future: Any) -> None:
        """Wait until the task has ended, and raise its error if it has one."""
        while not future.done():
            if self._watch.stopped == "interrupted":
                self._stop_running_tasks()  # Each time, since a worker may have taken up a task since the last.
            with suppress(TimeoutError):
                future.exception(timeout=WAKING_SECONDS)
        if future.status == "error":
            future.result()


class _ClusterTask:
    """A call as a worker runs it.

    A worker logs each task that fails. This hides the call's arguments from that log, since one may be a URL.
    """

    def __init__(self, call: Callable[[], Any]) -> None:
        self._call = call

    def __call__(self) -> Any:
        token = _IN_TASK.set(True)
        try:
            return self._call()
        finally:
            _IN_TASK.reset(token)


def _set_signal(name: str) -> None:
    receive_signal(name, is_set=True)


@contextmanager
def connected(scheduler: str, watch: Watch) -> Iterator[Cluster]:
    """Connect to the Dask scheduler at this address, and wait until it has a worker."""
    with scrubbed_logs(scheduler, _LOGGERS), _scrubbed_errors(scheduler), _client_of(scheduler) as client:
        try:
            client.wait_for_workers(1, timeout=_FIRST_WORKER_SECONDS)
        except TimeoutError:
            message = f"The Dask scheduler at '{masked(scheduler)}' has no workers."
            raise_alone(InputError(message, field="scheduler"))
        cluster = Cluster(client, watch)
        try:
            yield cluster
        except BaseException:  # an error, or Ctrl-C
            with suppress(Exception):  # The error may be that the scheduler is gone.
                cluster.abandon()
            raise


@contextmanager
def _scrubbed_errors(scheduler: str) -> Iterator[None]:
    """Replace an error that shows a secret of the address, as Dask's may when it loses the scheduler."""
    try:
        yield
    except (OSError, CancelledError) as error:
        whole_text = "".join(traceback.format_exception(error))
        if scrubbed(whole_text, scheduler) == whole_text:
            raise
        reason = scrubbed(str(error), scheduler)
        raise_alone(ConnectionError(f"The work at '{masked(scheduler)}' was broken off: {reason}"))


def _client_of(scheduler: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "--scheduler needs Dask. Install Interstage with its extra: pip install '.[cluster]'.",
            field="scheduler",
        ) from None
    try:
        # The default client is the whole process's: it may be the caller's own, or another thread's.
        return Client(scheduler, timeout=_CONNECTING_SECONDS, set_as_default=False)
    except Exception as error:  # Each protocol has errors of its own.
        message = (
            f"No Dask scheduler answers at '{masked(scheduler)}' ({scrubbed(str(error), scheduler)}). Start one, or "
            "leave out --scheduler."
        )
        raise_alone(InputError(message, field="scheduler"))


def on_a_worker() -> bool:
    """Return whether this code runs inside a task that `Cluster.run` sent out."""
    return _IN_TASK.get()
