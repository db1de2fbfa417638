"""The cores and the memory that the service may use, and the defaults for its workers that follow from them."""

import math
from pathlib import Path
from typing import NamedTuple

import joblib

from interstage.service import cgroups
from interstage.service.limits import DEFAULT_MEMORY, LEAST_MEMORY, MOST_DEFAULT_WORKERS, Limits
from scenarios.limits import MEGABYTE

# These are in megabytes.
_USEFUL_MEMORY = 500  # By default, a further worker is started only if each can still grow by this much.
_BASE_SIZE = 400  # the server, and the 200 more that the first worker holds if it had to compile the kernels
_WORKER_SIZE = 300  # a warm worker, and the 100 that it can take between two checks of its memory


class Resources(NamedTuple):
    """What the server and its workers may use together."""

    cores: int
    megabytes: float  # infinite if no limit is set


def available_resources(root: Path = Path("/")) -> Resources:
    """Find this process's cores and memory limit. `root` is the folder that holds `proc` and `sys`."""
    # joblib follows CPU affinity and a container's quota, but misses the quota of a nested group.
    cores = min(joblib.cpu_count(), cgroups.cpu_quota(root))
    return Resources(math.ceil(cores), cgroups.memory_limit(root) / MEGABYTE)


def default_workers(resources: Resources, memory: int | None) -> int:
    """One worker a core, or as many as fit in the memory if that is fewer. `memory` is --memory, if it was given."""
    each = _WORKER_SIZE + (memory or _USEFUL_MEMORY)
    fitting = (resources.megabytes - _BASE_SIZE) / each
    return max(int(min(resources.cores, MOST_DEFAULT_WORKERS, fitting)), 1)


def default_memory(resources: Resources, workers: int) -> int:
    """The megabytes by which each worker may grow, such that all of them can do so at once."""
    room = (resources.megabytes - _BASE_SIZE) / workers - _WORKER_SIZE
    return int(max(min(DEFAULT_MEMORY, room), LEAST_MEMORY))


def memory_warning(resources: Resources, limits: Limits) -> str | None:
    """What to tell the user if the workers may take more memory than there is."""
    needed = _BASE_SIZE + limits.workers * (_WORKER_SIZE + limits.megabytes)
    if needed <= resources.megabytes:
        return None
    return (
        f"Warning: with --workers {limits.workers} and --memory {limits.megabytes} the service may take {needed:,} MB, "
        f"but its container allows {resources.megabytes:,.0f} MB. A large request may get it killed."
    )
