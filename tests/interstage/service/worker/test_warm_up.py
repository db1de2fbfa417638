import subprocess
import sys

import pytest

# In a process of its own, where no other test has loaded a kernel.
CHECK = """
from evaluators.decomposition.sweeps import solver
from evaluators.decomposition import loops
from evaluators import equivalent
from evaluators.exact.chains.levels import sojourn
from evaluators.simulation.engines import tables
from evaluators.simulation.engines.events import engine as events
from evaluators.simulation.engines.flow import engine as flow
from evaluators.simulation.engines.recursion import engine as recursion
from interstage.service.worker.warm_up import warm
from optimizer.searches import knapsack

warm()
kernels = [solver.decompose, equivalent._fold, sojourn._eliminate, tables._begin, events._run]
kernels += [flow._run, recursion.run_row, recursion.run_graph, knapsack._merge_rows, loops._shrink_stores]
print([kernel.__name__ for kernel in kernels if not kernel.signatures])
"""


@pytest.mark.slow
def test_warming_loads_every_kernel_that_python_calls():
    done = subprocess.run([sys.executable, "-c", CHECK], capture_output=True, text=True, check=True)
    assert done.stdout.strip() == "[]"
