"""The default search against the best known splits: python -m benchmarks.sizing.best_known [SEED]"""

import sys
from collections.abc import Iterator
from functools import partial
from typing import Any

import interstage
from benchmarks.common import cases, judged, print_table, timed


def rows(seed: int) -> Iterator[list[str]]:
    interstage.size(cases("splits")[0]["scenario"], total=1)
    for case in cases("splits") + [case for case in cases("published") if "best_known" in case]:
        size = partial(interstage.size, case["scenario"], seed=seed)
        taken, result = timed(partial(size, total=case["total"]))
        ours, best = judged(case["scenario"], _sizes(result), case["best_known"])
        gain, width = (100 * (part or 0) / best.performance.throughput for part in ours.gain_over(best))
        row = [case["id"], f"{gain:+.3f}% \N{PLUS-MINUS SIGN} {width:.3f}", f"{taken:.1f}"]
        if "source" in case:
            yield [*row, "", "", ""]
            continue
        taken, result = timed(partial(size, target=case["throughput"]))
        made = judged(case["scenario"], _sizes(result), precision=0.0002)[0].performance.throughput
        storage = sum(_sizes(result)) / case["total"] - 1
        yield [*row, f"{made / case['throughput'] - 1:+.2%}", f"{storage:+.1%}", f"{taken:.1f}"]


def _sizes(result: Any) -> list[float]:
    return [buffer.size for buffer in result.lines[0].buffers]


if __name__ == "__main__":
    columns = ["Line", "`--total`: output over the best known", "Seconds", "`--target`: output over it"]
    print_table(
        [*columns, "Storage over the best known", "Seconds"], rows(int(sys.argv[1]) if sys.argv[1:] else 0)
    )
