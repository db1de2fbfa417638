import subprocess
import sys

# In a process of its own, where no other test has loaded a kernel.
CHECK = """
from evaluators.decomposition import sweeps
from evaluators import equivalent
from evaluators.exact.chains.levels import sojourn
from evaluators.simulation.engines import draws
from evaluators.simulation.engines import events
from evaluators.simulation.engines import row_flow
from evaluators.simulation.engines import recursion
from interstage.service.worker.warm_up import warm
from optimizer.searches import knapsack

warm()
kernels = [sweeps.decompose, equivalent._fold, sojourn._eliminate, draws.begin, events.run_events]
kernels += [row_flow.run_fluid, recursion.run_recursion, recursion.run_lanes, knapsack._merge_rows]
print([kernel.__name__ for kernel in kernels if not kernel.signatures])
"""


def test_warming_loads_every_kernel_that_python_calls():
    done = subprocess.run([sys.executable, "-c", CHECK], capture_output=True, text=True, check=True)
    assert done.stdout.strip() == "[]"
