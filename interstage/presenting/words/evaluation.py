"""The answer to `evaluate`: what a line makes, and how much more buffers could give."""

from collections.abc import Iterator

from interstage.presenting.figures import rough, share
from interstage.presenting.grammar import listed
from interstage.presenting.key_figures import throughput
from interstage.presenting.units import line_units, plant_units
from interstage.presenting.words import observed
from interstage.results.evaluation import EvaluateResult, LineResult


def evaluation_answer(result: EvaluateResult) -> Iterator[str]:
    mismatches = list(observed.mismatches(result.lines, line_units(result)))
    yield from mismatches
    if len(result.lines) > 1:
        line = min(result.lines, key=lambda line: line.throughput / line.ceiling)
        storage = "buffers and pallets" if line.loops else "buffers"
        yield f"Of the {len(result.lines)} lines, {storage} could add the most to {line.name}: {_headroom(line)}."
        return

    line = result.lines[0]
    units = plant_units(result)
    subject = line.name
    if mismatches:
        subject = f"As modelled, {line.name}"
    yield (
        f"{subject} makes {units.rate_text(throughput(line))}, which is "
        f"{share(line.availability)} of what it would make at full speed with no stops."
    )
    if line.buffers:
        endless = "Endless buffers"
        if line.loops:
            endless += " and pallets"
        yield f"{endless} would give {units.rate_text(rough(line.ceiling, 4))}: {_headroom(line)}."
        yield from bottleneck(line)


def _headroom(line: LineResult) -> str:
    """Say how far a line's ceiling lies above its throughput."""
    return f"at most {share(max(line.ceiling / line.throughput - 1, 0))} more"


def bottleneck(line: LineResult) -> Iterator[str]:
    """Name the bottleneck of a line that has more than one station."""
    if not line.buffers or not line.bottleneck:
        return
    rivals = ""
    if line.bottleneck.rivals:
        rivals = f", about level with {listed(line.bottleneck.rivals)}"
    yield f"The bottleneck is {line.bottleneck.station}{rivals}."
