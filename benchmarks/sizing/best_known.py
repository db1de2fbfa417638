"""The default search against the best known splits: python -m benchmarks.sizing.best_known [SEED]"""

import sys
from collections.abc import Iterator
from functools import partial
from typing import Any

import interstage
from benchmarks.common import ANSWER_ONLY, cases, judged, print_table


def rows(seed: int) -> Iterator[list[str]]:
    for case in cases("splits") + [case for case in cases("published") if "best_known" in case]:
        size = partial(interstage.size, case["scenario"], seed=seed, **ANSWER_ONLY)
        ours, best = judged(
            case["scenario"], _sizes(size(total=case["total"])), case["best_known"], precision=0.0005
        )
        gain, width = (100 * (part or 0) / best.performance.throughput for part in ours.gain_over(best))
        row = [case["id"], f"{gain:+.3f}% \N{PLUS-MINUS SIGN} {width:.3f}"]
        if "source" in case:
            yield [*row, "", ""]
            continue
        sizes = _sizes(size(target=case["throughput"]))
        made = judged(case["scenario"], sizes, precision=0.0002)[0].performance.throughput
        yield [*row, f"{made / case['throughput'] - 1:+.2%}", f"{sum(sizes) / case['total'] - 1:+.1%}"]


def _sizes(result: Any) -> list[float]:
    return [buffer.size for buffer in result.lines[0].buffers]


if __name__ == "__main__":
    columns = [
        "Line",
        "`--total`: output over the best known",
        "`--target`: output over it",
        "Storage over the best known",
    ]
    print_table(columns, rows(int(sys.argv[1]) if sys.argv[1:] else 0))
