"""Every speed comparison, or those named: python -m benchmarks [NAME ...]"""

import sys
from collections.abc import Iterator

from benchmarks import against, chains, scaling
from benchmarks.common import print_table
from benchmarks.layouts.speed import rivals
from benchmarks.sizing import speed


def exact() -> Iterator[against.Row]:
    return ((work, "", ratio, target) for work, ratio, target in chains.compare())


_ALL = [against.parts, against.fluid, against.search, scaling.stations, scaling.storage, scaling.lines]
_ALL += [scaling.logs, scaling.cores, scaling.start, scaling.real_lines, exact]
_ALL += [speed.layouts, speed.targets, speed.curves]
_ALL += [rivals]
_NAMED = {comparison.__name__: comparison for comparison in _ALL}

if unknown := set(sys.argv[1:]) - set(_NAMED):
    sys.exit(f"Unknown: {', '.join(sorted(unknown))}. Choose from: {', '.join(_NAMED)}")
print_table(
    ["Work", "Measured", "Ratio", "Target"],
    (
        (work, measured, f"{ratio:,.{0 if ratio > 30 else 1}f}", target)
        for name in sys.argv[1:] or _NAMED
        for work, measured, ratio, target in _NAMED[name]()
    ),
)
