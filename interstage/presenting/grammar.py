"""English lists and plurals, for sentences and captions."""

from collections.abc import Sequence

MOST_NAMED = 3  # things that one sentence names; the rest are only counted


def listed(names: Sequence[str]) -> str:
    """Join names as in "A, B and C", or as in "A, B, C and 2 more" if there are many."""
    shown = list(names[:MOST_NAMED])
    if len(names) > MOST_NAMED:
        shown.append(f"{len(names) - MOST_NAMED} more")
    if len(shown) == 1:
        return shown[0]
    return f"{', '.join(shown[:-1])} and {shown[-1]}"


def plural(noun: str, number: float | None) -> str:
    """The form of a noun that goes with `number`."""
    if number == 1:
        return noun
    return f"{noun}s"


def counted(number: int, noun: str) -> str:
    """A number with its noun, as in "2 buffers"."""
    return f"{number:,} {plural(noun, number)}"
