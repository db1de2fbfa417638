"""Pieces of sentences that several answers share."""

from collections.abc import Iterator, Sequence

from interstage.presenting.figures import Figure, relative, rough
from interstage.presenting.outlook import outlook, uncertainty_of
from interstage.presenting.terms import Terms
from interstage.results.evaluation import LineResult
from interstage.results.sizing import Investment

MOST_NAMED = 3


def listed(names: Sequence[str]) -> str:
    shown = [*names[:MOST_NAMED], *[f"{len(names) - MOST_NAMED} more"] * (len(names) > MOST_NAMED)]
    return " and ".join(filter(None, [", ".join(shown[:-1]), shown[-1]]))


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def opening(words: str) -> str:
    """With a capital first letter, and the rest as it is."""
    return words[:1].upper() + words[1:]


def unsigned(figure: Figure) -> Figure:
    """How large a gain or a loss is, for a sentence whose verb says which."""
    if figure.value is None or figure.value >= 0:
        return figure._replace(signed=False)
    ends = figure.range and (-figure.range[1], -figure.range[0])
    return figure._replace(value=-figure.value, signed=False, range=ends)


def hours(number: float) -> str:
    return f"{rough(max(number, 1), 2 if number >= 10 else 1)} hour{'s' * (number >= 1.5)}"


def effect(change: Investment, before: float, terms: Terms) -> str:
    """What it does to throughput, after a subject."""
    figure = unsigned(outlook(change, before).gain)
    if abs(change.gain) <= (change.gain_ci95 or 0) or not round(change.gain, figure.decimals):
        return "leaves throughput as it is, as far as can be told"
    part = unsigned(
        relative(change.gain, before).alone if change.gain > 0 else relative(-change.gain, before)
    )
    added = ", with the lines' unlike units added up" * terms.unlike
    return f"{'raises' if change.gain > 0 else 'lowers'} throughput by {terms.flow(figure)}, or {part}{added}"


def returns(change: Investment, subject: str, terms: Terms) -> Iterator[str]:
    """What it takes and what it earns. Where something has no price, its capital is never said to be none."""
    found, unpriced = outlook(change, 1), change.unpriced
    takes = f"takes {terms.sum(found.capital)} of capital" if change.capital else "takes no capital"
    told = [takes] if change.capital or not (unpriced or change.profit_gain is None) else []
    if change.profit_gain is not None:
        verb = "adds" if change.profit_gain >= 0 else "loses"
        earned = terms.sum(unsigned(found.profit), " of profit a year")
        told.append(f"{verb} {earned}" + ", after the cost of that capital" * bool(change.capital))
    if told:
        yield f"{subject} {' and '.join(told)}."
    if unpriced and told:
        yield f"That leaves out the cost of what has no price: {listed(unpriced)}."


def payback(change: Investment) -> Iterator[str]:
    if not change.capital or change.profit_gain is None:
        return
    found, doubt = outlook(change, 1), uncertainty_of(change)
    if change.payback is None:
        yield "It never pays back."
        return
    told = f"pays back in {found.payback.told(after=f' {found.payback_in}')}"
    if change.profit_gain < 0:
        yield f"Its extra cash would need {found.payback.bare} {found.payback_in} to repay it, before interest."
    else:
        yield f"It {told}" + (", but may never." if doubt and doubt.payback and not doubt.payback[1] else ".")


def bottleneck(line: LineResult) -> Iterator[str]:
    if line.buffers and (found := line.bottleneck):
        rivals = f", about level with {listed(found.rivals)}" if found.rivals else ""
        yield f"The bottleneck is {found.station}{rivals}."
