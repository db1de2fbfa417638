"""Every speed comparison, or those named: python -m benchmarks [NAME ...]"""

import sys
from collections.abc import Iterator, Sequence

from benchmarks import against, chains, scaling
from benchmarks.common import print_table
from benchmarks.layouts.speed import rivals
from benchmarks.sizing import speed

_COMPARISONS = {
    "parts": against.parts,
    "fluid": against.fluid,
    "search": against.search,
    "stations": scaling.stations,
    "storage": scaling.storage,
    "lines": scaling.lines,
    "logs": scaling.logs,
    "cores": scaling.cores,
    "start": scaling.start,
    "real_lines": scaling.real_lines,
    "exact": chains.compare,
    "layouts": speed.layouts,
    "targets": speed.targets,
    "curves": speed.curves,
    "rivals": rivals,
}
_WHOLE_ABOVE = 30  # A larger ratio is shown without a decimal.


def _rows(names: Sequence[str]) -> Iterator[list[str]]:
    for name in names:
        for work, measured, ratio, target in _COMPARISONS[name]():
            if ratio > _WHOLE_ABOVE:
                yield [work, measured, f"{ratio:,.0f}", target]
            else:
                yield [work, measured, f"{ratio:,.1f}", target]


def main() -> None:
    names = sys.argv[1:] or list(_COMPARISONS)
    unknown = set(names) - set(_COMPARISONS)
    if unknown:
        sys.exit(f"Unknown: {', '.join(sorted(unknown))}. Choose from: {', '.join(_COMPARISONS)}")
    print_table(["Work", "Measured", "Ratio", "Target"], _rows(names))


if __name__ == "__main__":
    main()
