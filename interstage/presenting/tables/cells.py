"""Cells that the tables of several questions share."""

from collections.abc import Sequence

from interstage.presenting.figures import NO_FIGURE, Figure, exact, rough
from interstage.presenting.key_figures import throughput
from interstage.presenting.units import Units
from interstage.results.evaluation import LineResult


def line_throughput(line: LineResult, units: Units, plant: Units) -> Figure:
    """A line's throughput in a column for all lines. It names its own unit if the header can name none."""
    if plant.output:
        return throughput(line)
    return throughput(line)._replace(unit=units.output or "")


def payback_months(years: float | None) -> Figure:
    """A payback time in months, to two digits but never rounded to tens."""
    if years is None:
        return NO_FIGURE
    figure = rough(12 * years, 2)
    return figure._replace(decimals=max(figure.decimals, 0))


def design_cells(sizes: Sequence[float], pallets: Sequence[float], units: Units) -> list[Figure]:
    """One cell for each buffer's size, and then one for each loop's pallets."""
    buffers = [scale.size(size) for scale, size in zip(units.size_scales, sizes, strict=True)]
    return buffers + [exact(number) for number in pallets]


def design_text(sizes: Sequence[float], pallets: Sequence[float], units: Units) -> str:
    """A whole design in one cell, as in "10 / 25; 8 pallets"."""
    cells = [str(cell) for cell in design_cells(sizes, pallets, units)]
    parts = []
    if sizes:
        parts.append(" / ".join(cells[: len(sizes)]))
    if pallets:
        parts.append(" / ".join(cells[len(sizes) :]) + " pallets")
    return "; ".join(parts)
