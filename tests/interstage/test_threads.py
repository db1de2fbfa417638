"""The public calls, from several threads at once, in a process that has imported nothing yet."""

import subprocess
import sys

import pytest

from tests.cases import DATA

PROGRAM = """
import faulthandler, os, sys, threading, types
from concurrent.futures import ThreadPoolExecutor
import interstage

faulthandler.dump_traceback_later(600, exit=True)  # A hang fails the test, and shows where it was.
touched = []
class Watched(types.ModuleType):
    def __new__(cls, name):  # Python makes each module with type(sys).
        return types.ModuleType(name)
    def __setattr__(self, name, value):
        touched.extend({name} & {"stdin", "stdout", "stderr"})
        super().__setattr__(name, value)
sys.__class__, os.dup2 = Watched, lambda *numbers, **_: touched.append(numbers)

quick = {"method": "decomposition", "jobs": 1}
brief = {"sensitivity": False, "bottleneck": False, **quick}
stations = [{"name": name, "rate": 1, "mttf": 20, "mttr": 2} for name in "ABC"]
plant = {"lines": [{"name": name, "stations": stations} for name in "XY"], "buffer_defaults": {"cost": 2}}
def reported(name):
    result = interstage.evaluate(interstage.example("two-machines"), jobs=1)
    return interstage.report(result, name, jobs=1).stat().st_size
calls = [
    lambda: interstage.size(plant, budget=20, **brief),
    lambda: interstage.size(plant, budget=30, **brief),
    lambda: interstage.size(interstage.example("three-machines"), search="optuna", trials=12, **brief),
    lambda: interstage.size(interstage.example("three-machines"), search="optuna", trials=12, seed=1, **brief),
    lambda: interstage.evaluate(interstage.example("bottling"), precision=0.05, jobs=2),
    lambda: interstage.tradeoff(interstage.example("three-machines"), total=20, points=2, **quick),
    lambda: interstage.compare(interstage.example("two-machines"), jobs=1),
    lambda: interstage.fit(sys.argv[1]),
    lambda: reported("report.html"),
]
start = threading.Barrier(len(calls))
with ThreadPoolExecutor(len(calls)) as threads:
    together = list(threads.map(lambda call: (start.wait(), call())[1], calls))
assert together == [call() for call in calls]
assert together[0].solver.status == "optimal"
print(touched, sys.modules["optuna"].logging.get_verbosity())
"""


@pytest.mark.slow
def test_they_give_the_answers_that_they_give_alone_and_leave_the_streams_alone(tmp_path):
    command = [sys.executable, "-c", PROGRAM, DATA / "inputs" / "stops_overlapping.csv"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.stdout == "[] 20\n", done.stderr
    assert [line for line in done.stderr.splitlines() if "ompiling the models" not in line] == []
