import subprocess
import sys

# In a process of its own, where no other test has loaded a kernel.
CHECK = """
from evaluators import decomposition_kernel, equivalent
from evaluators.chains import sojourn
from evaluators.simulation import draws, events, fluid, recursion
from interstage.service.warming import warm
from optimizer import knapsack

warm()
kernels = [decomposition_kernel.decompose, equivalent._fold, sojourn._eliminate, draws.begin, events.run_events]
kernels += [fluid.run_fluid, recursion.run_recursion, recursion.run_lanes, knapsack._merge_rows]
print([kernel.__name__ for kernel in kernels if not kernel.signatures])
"""


def test_warming_loads_every_kernel_that_python_calls():
    done = subprocess.run([sys.executable, "-c", CHECK], capture_output=True, text=True, check=True)
    assert done.stdout.strip() == "[]"
