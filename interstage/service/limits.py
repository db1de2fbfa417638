"""How much the service takes on."""

from typing import NamedTuple

from scenarios.limits import MEGABYTE

MAX_JSON_BYTES = 10 * MEGABYTE
MAX_FORM_BYTES = 50 * MEGABYTE
MAX_FORM_FIELDS = 200
SENDING_SECONDS = 60.0  # for a request's body to arrive
GRACE_SECONDS = 5.0  # for a worker to wind up after its time limit or a hang-up, before it is killed
SHORTEST_TOKEN = 16  # characters
MOST_DEFAULT_WORKERS = 4  # Each uses every core, so more would only take memory.
DEFAULT_MEMORY = 2000  # megabytes by which a worker may grow, if there is room
LEAST_MEMORY = 100  # the lowest value of --memory


class Limits(NamedTuple):
    """The limits that the flags of `interstage serve` set."""

    workers: int
    queue: int  # requests that may wait for a worker
    seconds: float  # of work on one request, and of waiting for a worker
    megabytes: int  # by which a worker may grow once it is warm
