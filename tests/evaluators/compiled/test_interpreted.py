"""With NUMBA_DISABLE_JIT=1 the kernels run as Python, and give what they give when they are compiled."""

import math
import os
import pickle
import subprocess
import sys

import numpy as np
import pytest

from evaluators.compiled.interpreted import interpreted
from evaluators.decomposition.evaluator import Decomposition
from evaluators.equivalent import EquivalentMachineModel
from evaluators.exact.choice import exact
from evaluators.simulation.planning import Planner
from evaluators.simulation.replication import Engine, replicate
from optimizer.searches.knapsack import front
from tests.cases import line

MACHINE = {"rate": 1, "mttf": 6, "mttr": 1}
BUFFERED = MACHINE | {"buffer": 2}
RANDOM = {"processing": {"erlang": 2}}


def simulated(described, engine, length=20):
    planner = Planner(described)
    run = planner.run(planner.network.variables.installed, engine, 5, length, 2)
    return replicate(run, [1, 2]).sums


def figures():
    """Return something that each kernel has had a hand in."""
    row = line(BUFFERED, BUFFERED, MACHINE)
    parts = line(BUFFERED | RANDOM, MACHINE | RANDOM)
    first = MACHINE | {
        "repair": {"gamma": 2},
        "life": {"weibull": 2},
        "buffer": {"size": 4, "travel_time": 1},
    }
    last = MACHINE | {"repair": {"lognormal": 1}}
    loops = [{"from": "S1", "to": "S3", "pallets": 4}]
    loop = line(first, BUFFERED, last, loops=loops)
    loop_of_parts = line(first, BUFFERED | RANDOM, last, loops=loops)
    parallel = line(BUFFERED | RANDOM | {"count": 2, "scrap": 0.2}, last)
    return {
        "equivalent": EquivalentMachineModel(row)(np.array([[2.0, 3.0]])).throughput,
        "decomposition": Decomposition(loop)(np.array([[4.0, 2.0, 4.0]])).throughput,
        "exact flow": exact(line(BUFFERED, MACHINE))(np.array([[2.0]])).throughput,
        "exact parts": exact(parts)(np.array([[2.0]])).throughput,
        "knapsack": front(np.array([[0.0, 1, 2], [0, 2, 3]]), np.array([[0.0, 3, 4], [0, 5, 6]])),
        "flow in a row": simulated(row, Engine.FLUID),
        "flow in a loop": simulated(loop, Engine.FLUID),
        "recursion in a row": simulated(parts, Engine.RECURSION),
        "recursion in a loop": simulated(loop_of_parts, Engine.RECURSION),
        "events in a loop": simulated(loop_of_parts, Engine.EVENTS),
        "events side by side": simulated(parallel, Engine.EVENTS),
    }


@pytest.mark.slow
def test_every_kernel_gives_the_same_figures_with_the_compiler_off():
    """Python raises a number to a whole power in another way, which may change its last bit."""
    settings = os.environ | {"NUMBA_DISABLE_JIT": "1", "PYTHONPATH": os.pathsep.join(sys.path)}
    run = subprocess.run(
        [sys.executable, "-W", "error", __file__], env=settings, stdout=subprocess.PIPE, check=True
    )
    as_python = pickle.loads(run.stdout)
    for name, compiled in figures().items():
        np.testing.assert_allclose(as_python[name], compiled, rtol=1e-10, atol=1e-10, err_msg=name)


def test_an_error_that_only_python_raises_says_so():
    assert interpreted(lambda x: 1 / x)(0.0) == math.inf
    with pytest.raises(OverflowError, match="NUMBA_DISABLE_JIT is set"):
        interpreted(math.exp)(1000.0)


if __name__ == "__main__":
    sys.stdout.buffer.write(pickle.dumps(figures()))
