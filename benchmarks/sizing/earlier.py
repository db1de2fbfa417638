"""The search and its check against an earlier commit's: python -m benchmarks.sizing.earlier REVISION [NAME ...]

Each side answers in a process of its own, on one core, and is timed by the processor's clock after a call that
warms it. This checkout then judges both designs by long runs on the same random numbers.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from benchmarks.common import ANSWER_ONLY, cases, judged, print_table
from benchmarks.scaling import random_line

Question = tuple[str, dict[str, Any], dict[str, Any]]  # a name, the scenario and the goal

_ROOT = Path(__file__).parents[2]
_LINES, _BUDGET = 50, 15_000  # of the plant, and for each line
_ANSWERING = """
import json, sys, time, interstage
questions, keywords = json.load(sys.stdin)
answers = []
for name, scenario, goal in questions:
    few = scenario | {"lines": scenario["lines"][:2]}
    interstage.size(few, **keywords, **{"budget" if "budget" in goal else "total": 0}, precision=0.05, effort=0.01)
    loaded, start = interstage.load(scenario), time.process_time()
    result = interstage.size(loaded, **keywords, **goal)
    answers.append([time.process_time() - start, [[b.size for b in line.buffers] for line in result.lines]])
print(json.dumps(answers))
"""


def questions() -> Iterator[Question]:
    for case in cases("splits") + [case for case in cases("published") if "best_known" in case]:
        yield case["id"], case["scenario"], {"total": case["total"]}
    for case in cases("splits"):
        yield case["id"], case["scenario"], {"target": case["throughput"]}
    plant = {"lines": [random_line(10, seed) for seed in range(_LINES)], "buffer_defaults": {"cost": 100}}
    yield f"{_LINES} lines", plant, {"budget": _BUDGET * _LINES}


def answers(checkout: Path, asked: list[Question]) -> list[tuple[float, list[list[float]]]]:
    """The seconds and each line's sizes."""
    done = subprocess.run(
        [sys.executable, "-P", "-c", _ANSWERING],
        input=json.dumps([asked, ANSWER_ONLY | {"jobs": 1}]),
        env=os.environ | {"PYTHONPATH": str(checkout), "OPENBLAS_NUM_THREADS": "1"},
        stdout=subprocess.PIPE,
        text=True,
        check=True,
    )
    return json.loads(done.stdout)


def rows(earlier: Path, asked: list[Question]) -> Iterator[list[str]]:
    before, after = answers(earlier, asked), answers(_ROOT, asked)
    for (name, scenario, goal), (was, old), (taken, new) in zip(asked, before, after, strict=True):
        times = [f"{name}, `--{next(iter(goal))}`", f"{taken:.2f} and {was:.2f}", f"{taken / was:.2f}"]
        if "target" in goal:
            yield [*times, f"{sum(new[0]) / sum(old[0]) - 1:+.1%} storage"]
            continue
        pairs = [
            judged(scenario | {"lines": [line]}, *designs, precision=0.0005 * len(new) ** 0.5)
            for line, *designs in zip(scenario["lines"], new, old, strict=True)
        ]
        gains, whole = (
            [ours.gain_over(theirs) for ours, theirs in pairs],
            sum(p[1].performance.throughput for p in pairs),
        )
        gain, width = sum(g for g, _ in gains) / whole, sum((w or 0) ** 2 for _, w in gains) ** 0.5 / whole
        yield [*times, f"{gain:+.3%} \N{PLUS-MINUS SIGN} {100 * width:.3f} output"]
    taken, was = (sum(seconds for seconds, _ in side) for side in (after, before))
    yield ["All", f"{taken:.1f} and {was:.1f}", f"{taken / was:.2f}", ""]


if __name__ == "__main__":
    revision, *names = sys.argv[1:] or sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as folder:
        archive = Path(folder, "sources.zip")
        subprocess.run(["git", "-C", _ROOT, "archive", "--output", archive, revision], check=True)
        shutil.unpack_archive(archive, Path(folder, "sources"))
        chosen = [question for question in questions() if question[0] in names or not names]
        print_table(
            ["Question", "Seconds, now and then", "Ratio", "Now over then"],
            rows(Path(folder, "sources"), chosen),
        )
