"""What the service's tests share."""

import json
from contextlib import contextmanager

from tests.cases import DATA, plan

TOKEN = "only-for-these-tests"
WORKERS = 2
QUEUE = 4
INPUTS = DATA / "inputs"

LINE = plan(
    {"rate": 10, "mttf": 50, "mttr": 5, "buffer": 20},
    {"rate": 9, "mttf": 40, "mttr": 3, "buffer": 10},
    {"rate": 11, "mttf": 60, "mttr": 8},
    buffer_defaults={"cost": 100, "step": 10},
    economics={"margin": 0.1, "hours_per_year": 4000, "years": 5},
    what_if=[{"name": "Quicker", "scale": {"S2.mttr": 0.5}}],
)
QUICK = {"scenario": LINE, "method": "decomposition"}
ENDLESS = {"scenario": LINE, "search": "optuna", "trials": 1_000_000, "total": 1e6, "method": "decomposition"}


@contextmanager
def under_way(client, ticket=None, **keywords):
    """A request that would take hours, from its first word of progress. Yields the events that follow."""
    accept = {"Accept": "application/x-ndjson"}
    path = "/v1/size"
    if ticket:
        path += f"?ticket={ticket}"
    with client.stream("POST", path, json=ENDLESS | keywords, headers=accept) as reply:
        events = map(json.loads, reply.iter_lines())
        assert "progress" in next(events)
        yield events


def refusal(reply):
    """The status of an error reply, its kind, and the field that it names."""
    return reply.status_code, reply.json()["error"], reply.json()["field"]
