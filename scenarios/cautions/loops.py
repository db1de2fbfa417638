"""Warns of pallet loops whose number of pallets had to be assumed."""

from collections.abc import Iterator

from scenarios.model.scenario import Line


def pallets_without_size(line: Line) -> Iterator[str]:
    """Warn of each loop that gives limits or a cost for its pallets, but not how many it has."""
    for loop in line.loops:
        if "size" not in loop.pallets.model_fields_set and not loop.pallets.fixed:
            yield (
                f"Line '{line.name}', loop '{loop.name}': pallets has no size, so {loop.pallets.size} is taken "
                "as installed and gains are counted from there. Give the number that the loop has now."
            )
