"""A long fuzz run of the readers: python -m benchmarks.fuzz [--first N] [--count N] [FOLDER ...]

It lists each place that raised anything but `InputError`, or was slow. `--first N --count 1` shows one trial whole.
"""

import argparse
import sys
import time
import traceback
import warnings
from collections import Counter, defaultdict
from pathlib import Path

from benchmarks.fuzz.trials import FOLDERS, Trials, answered

_SLOW_SECONDS = 3.0  # of processor time, on a sample of a few kilobytes

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("folders", nargs="*", type=Path, help="with more samples")
parser.add_argument("--first", type=int, default=0)
parser.add_argument("--count", type=int, default=20_000)
arguments = parser.parse_args()

warnings.simplefilter("error", RuntimeWarning)  # an overflow that NumPy would only mention
trials = Trials([*FOLDERS, *arguments.folders])
outcomes: Counter[bool] = Counter()
faults = defaultdict(list)
for number in range(arguments.first, arguments.first + arguments.count):
    trial = trials.prepared(number)
    start = time.process_time()
    try:
        outcomes[answered(trial)] += 1
    except KeyboardInterrupt:
        break
    except BaseException as error:  # A panic in a library written in Rust is no `Exception`.
        if arguments.count == 1:
            print(*trial.args, sep="\n")
            raise
        frame = traceback.extract_tb(error.__traceback__)[-1]
        faults[f"{type(error).__name__} at {frame.filename}:{frame.lineno}"].append(number)
    if time.process_time() - start > _SLOW_SECONDS:
        faults["Slow"].append(number)

for place, numbers in faults.items():
    print(f"{place}: {len(numbers)} trials, such as {numbers[:3]}")
print(f"{outcomes[True]} answered, {outcomes[False]} refused, {sum(map(len, faults.values()))} faults")
sys.exit(bool(faults))
