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
from typing import Any, NamedTuple

import interstage
from benchmarks.common import ANSWER_ONLY, cases, judged, print_table
from benchmarks.scaling import random_line
from benchmarks.sizing.gains import share_of_gain

Question = tuple[str, dict[str, Any], dict[str, Any]]  # a name, the scenario and the goal

_ROOT = Path(__file__).parents[2]
_LINES = 50  # of the plant
_BUDGET = 15_000  # for each of them
_ANSWERING = """
import json, sys, time, interstage
questions, keywords = json.load(sys.stdin)
answers = []
for name, scenario, goal in questions:
    few = scenario | {"lines": scenario["lines"][:2]}
    interstage.size(few, **keywords, **{"budget" if "budget" in goal else "total": 0}, precision=0.05, effort=0.01)
    loaded = interstage.load(scenario)
    start = time.process_time()
    result = interstage.size(loaded, **keywords, **goal)
    answers.append([time.process_time() - start, [[b.size for b in line.buffers] for line in result.lines]])
print(json.dumps(answers))
"""


class Answer(NamedTuple):
    seconds: float
    sizes: list[list[float]]  # for each line


def questions() -> Iterator[Question]:
    for case in cases("splits") + [case for case in cases("published") if "best_known" in case]:
        yield case["id"], case["scenario"], {"total": case["total"]}
    for case in cases("splits"):
        yield case["id"], case["scenario"], {"target": case["throughput"]}
    plant = {"lines": [random_line(10, seed) for seed in range(_LINES)], "buffer_defaults": {"cost": 100}}
    yield f"{_LINES} lines", plant, {"budget": _BUDGET * _LINES}


def answers(checkout: Path, asked: list[Question]) -> list[Answer]:
    """Put the questions to the code in `checkout`."""
    done = subprocess.run(
        [sys.executable, "-P", "-c", _ANSWERING],
        input=json.dumps([asked, ANSWER_ONLY | {"jobs": 1}]),
        env=os.environ | {"PYTHONPATH": str(checkout), "OPENBLAS_NUM_THREADS": "1"},
        stdout=subprocess.PIPE,
        text=True,
        check=True,
    )
    return [Answer(*answer) for answer in json.loads(done.stdout)]


def gain_against(scenario: dict[str, Any], new: Answer, old: Answer) -> str:
    """Write the new answer's gain over the installed lines as a share of the old answer's."""
    lead = 0.0
    variance = 0.0
    old_gain = 0.0
    precision = 0.0005 * len(new.sizes) ** 0.5  # The lines' errors average out.
    for n, line in enumerate(scenario["lines"]):
        alone = scenario | {"lines": [line]}
        installed = [buffer.size for buffer in interstage.load(alone).lines[0].buffers]
        ours, theirs, before = judged(alone, new.sizes[n], old.sizes[n], installed, precision=precision)
        line_lead, width = ours.gain_over(theirs)
        lead += line_lead
        variance += (width or 0) ** 2
        old_gain += theirs.gain_over(before)[0]
    return f"{share_of_gain(lead, variance**0.5, old_gain)} of the gain"


def rows(earlier: Path, asked: list[Question]) -> Iterator[list[str]]:
    before = answers(earlier, asked)
    after = answers(_ROOT, asked)
    for (name, scenario, goal), old, new in zip(asked, before, after, strict=True):
        if "target" in goal:
            quality = f"{sum(new.sizes[0]) / sum(old.sizes[0]) - 1:+.1%} storage"
        else:
            quality = gain_against(scenario, new, old)
        (keyword,) = goal
        times = f"{new.seconds:.2f} and {old.seconds:.2f}"
        yield [f"{name}, `--{keyword}`", times, f"{new.seconds / old.seconds:.2f}", quality]
    now = sum(answer.seconds for answer in after)
    then = sum(answer.seconds for answer in before)
    yield ["All", f"{now:.1f} and {then:.1f}", f"{now / then:.2f}", ""]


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
