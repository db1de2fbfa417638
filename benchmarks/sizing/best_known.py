"""The default search against the best known splits: python -m benchmarks.sizing.best_known [SEED]"""

import argparse
from typing import Any

import interstage
from benchmarks.common import ANSWER_ONLY, cases, judged, print_table
from benchmarks.sizing.gains import share_of_gain, sizes_of

_COLUMNS = [
    "Line",
    "Best gain",
    "`--total`: share of it",
    "Share of the gain over an even split",
    "`--target`: output over it",
    "Storage over the best known",
]


def total_cells(case: dict[str, Any], seed: int) -> list[str]:
    """Judge our split of the case's total against the best known, by its gain over what is installed."""
    scenario = case["scenario"]
    installed = [buffer.size for buffer in interstage.load(scenario).lines[0].buffers]
    sizes = sizes_of(interstage.size(scenario, total=case["total"], seed=seed, **ANSWER_ONLY))
    ours, best, before = judged(scenario, sizes.tolist(), case["best_known"], installed, precision=0.0005)
    lead, width = ours.gain_over(best)
    best_gain, _ = best.gain_over(before)
    if not best_gain:
        return ["none", f"{lead / best.performance.throughput:+.2%} of output over it", ""]
    over_even_split = ""
    if "even_split_throughput" in case:
        over_even_split = share_of_gain(lead, width, case["throughput"] - case["even_split_throughput"])
    return [
        f"{best_gain / before.performance.throughput:.1%}",
        share_of_gain(lead, width, best_gain),
        over_even_split,
    ]


def target_cells(case: dict[str, Any], seed: int) -> list[str]:
    """Judge our design for the best known split's throughput. The published lines are not asked."""
    if "source" in case:
        return ["", ""]
    target = case["throughput"]
    sizes = sizes_of(interstage.size(case["scenario"], target=target, seed=seed, **ANSWER_ONLY))
    (ours,) = judged(case["scenario"], sizes.tolist(), precision=0.0002)
    return [f"{ours.performance.throughput / target - 1:+.2%}", f"{sizes.sum() / case['total'] - 1:+.1%}"]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("seed", nargs="?", type=int, default=0)
    seed = parser.parse_args().seed
    chosen = cases("splits") + [case for case in cases("published") if "best_known" in case]
    print_table(
        _COLUMNS, ([case["id"], *total_cells(case, seed), *target_cells(case, seed)] for case in chosen)
    )
