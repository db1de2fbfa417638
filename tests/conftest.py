import gc
import os

# Tests run in several processes at once, and the matrices are small.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# Many tests start Python anew, which takes three times as long without cached bytecode.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)

import pytest
from hypothesis import HealthCheck, settings

_MOST_WORKERS = 8  # each imports and collects everything, so more gain little

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_auto_num_workers():
    """One more than there are cores, since some tests mostly wait for a server."""
    return min((os.cpu_count() or 1) + 1, _MOST_WORKERS)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """A test that needs a browser or a cluster is a slow one."""
    for item in items:
        if {"browser", "cluster"} & set(item.fixturenames):
            item.add_marker(pytest.mark.slow)


def pytest_collection_finish():
    """Keeps the garbage collector from walking every imported library again and again."""
    gc.freeze()


@pytest.fixture(scope="session", autouse=True)
def kernels():
    """Processes that run the tests side by side share the compiling, where one would wait for the other."""
    if worker := os.environ.get("PYTEST_XDIST_WORKER"):
        from interstage.service.worker.warm_up import warm

        warm(backwards=int(worker.removeprefix("gw")) % 2 == 1)
