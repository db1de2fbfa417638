"""The answer to `size`: the verdict, the money, and what changes."""

from collections.abc import Iterator

from interstage.presenting.choices import Choice, changes
from interstage.presenting.figures import Figure, amount, chance, money
from interstage.presenting.outlook import design_name, outlook, throughput, verdict
from interstage.presenting.terms import Terms, line_terms, terms_of
from interstage.presenting.words import doubt
from interstage.presenting.words.phrases import (
    MOST_NAMED,
    bottleneck,
    counted,
    effect,
    listed,
    opening,
    payback,
    returns,
    unsigned,
)
from interstage.results.sizing import SizeResult


def advice(result: SizeResult) -> Iterator[str]:
    terms, changed = terms_of(result), changes(result)
    mismatch = list(doubt.mismatch(result.lines, line_terms(result)))
    yield from mismatch
    if _short_of_target(result):
        yield f"The search was stopped before it reached {_target(result, terms)}."
    for sentence in _verdict(result, bool(changed), terms):
        yield f"The verdict allows for that. {sentence}" if mismatch and changed else sentence
    if changed:
        yield from returns(result, f"The {design_name(result).lower()} change", terms)
        yield from payback(result)
        yield from doubt.readings(result.uncertainty, result.lines, terms)
        yield from _most_profitable(result, terms)
        yield from _moves(result, changed, terms)
        yield f"That {effect(result, sum(line.throughput for line in result.baseline.lines), terms)}."
    else:
        yield from _most_profitable(result, terms)
    if len(result.lines) == 1:
        yield from [f"The line makes {terms.flow(throughput(result.lines[0]))}."] * (not changed)
        yield from bottleneck(result.lines[0])


def _short_of_target(result: SizeResult) -> bool:
    least = (result.amount or 0) * (1 - 1e-9)
    return result.goal == "target" and any(
        line.throughput - (line.ci95 or 0) < least for line in result.lines
    )


def _target(result: SizeResult, terms: Terms) -> str:
    return terms.flow(amount(float(f"{result.amount or 0:.7g}")))


def _verdict(result: SizeResult, changed: bool, terms: Terms) -> Iterator[str]:
    found, odds = verdict(result), result.uncertainty and result.uncertainty.chance_it_pays
    if not any(line.buffers or line.loops for line in result.lines):
        yield "A station on its own has no buffer to size."
    elif not changed:
        yield "Keep what is installed."
        reason = "clearly earns more" if result.goal == "profit" else "clearly does better"
        yield f"{_aim(result, terms)}, no change {reason}."
        if all(line.demand_limits for line in result.lines):
            yield "The demand is met already."
    elif found == "pays" and result.unpriced:
        yield "It pays only as far as it is priced."
    elif found == "pays":
        yield "It pays, but less would pay more." if result.most_profitable else "It pays."
    elif found == "doubtful":
        yield "It is doubtful whether this pays" + (f": the chance is {chance(odds)}." if odds else ".")
    elif found == "does_not_pay":
        yield (
            "This does not pay."
            if (result.profit_gain or 0) < 0
            else "This is more likely to lose than to pay."
        )


def _aim(result: SizeResult, terms: Terms) -> str:
    if _short_of_target(result):
        return "For the best that it had found"
    valued = len(result.lines) > 1 and result.profit is not None
    most = "For the most valuable output" if valued else "For the most output"
    return {
        "total": f"{most} from {amount(result.amount)} {result.total_unit or 'units'} of storage",
        "target": f"To reach {_target(result, terms)} at the least cost",
        "budget": f"{most} from a budget of {terms.sum(money(result.amount))}",
        "profit": "For the most profit",
    }[result.goal]


def _most_profitable(result: SizeResult, terms: Terms) -> Iterator[str]:
    if best := result.most_profitable:
        past = f"The {result.goal} is past the most profitable point"
        if not best.capital and not best.profit_gain:
            yield f"{past}, which is to keep what is installed."
            return
        spent = f"{terms.sum(money(best.capital))} of capital" if best.capital else "no capital"
        spent = spent if best.capital or not best.unpriced else "nothing that has a price"
        earned = terms.sum(unsigned(outlook(best, 1, coarse=bool(result.uncertainty)).profit), " a year")
        yield f"{past}, which takes {spent} and {'adds' if (best.profit_gain or 0) >= 0 else 'loses'} {earned}."


def _moves(result: SizeResult, changed: list[Choice], terms: Terms) -> Iterator[str]:
    """A buffer that shrinks or goes is always said in words, since a reader expects only growth."""
    aim, many = _aim(result, terms), len(result.lines) > 1
    if len(changed) <= MOST_NAMED and not many:
        yield f"{aim}, {listed([_move(choice) for choice in changed])}."
        return
    buffers = [choice for choice in changed if choice.is_buffer]
    grown, loops = sum(choice.change > 0 for choice in buffers), [c for c in changed if not c.is_buffer]
    steps = [f"enlarge {counted(grown, 'buffer')}"] * bool(grown)
    steps += [f"shrink {counted(len(buffers) - grown, 'buffer')}"] * (len(buffers) > grown)
    steps += [f"change the pallets of {len(loops)} loops"] if len(loops) > 1 else map(_move, loops)
    yield f"{aim}, {listed(steps)}, as listed."
    for one, several, which in (
        ("shrinks", "shrink", [c for c in buffers if c.change < 0 and c.size.value]),
        ("goes altogether", "go altogether", [c for c in buffers if not c.size.value]),
    ):
        if names := [c.label + f" ({c.line})" * many for c in which]:
            subject = f"the buffer{'s' * (len(names) > 1)} after {listed(names)}"
            yield opening(f"{subject} {several if len(names) > 1 else one}.")


def _move(choice: Choice) -> str:
    span = f"from {choice.installed} to {choice.size}"
    if not choice.is_buffer:
        return f"go {span} pallets in {choice.phrase}"
    if not choice.size.value:
        return f"take out the buffer of {choice.installed} after {choice.label}"
    asides = [f"{choice.length}"] * (choice.length.value is not None)
    asides += [f"{choice.minutes} minutes of flow"] * (choice.minutes != Figure(None))
    asides += [f"its {choice.limit}"] * bool(choice.limit)
    told = f"{'enlarge' if choice.change > 0 else 'shrink'} {choice.phrase} {span}"
    return told + f" ({', '.join(asides)})" * bool(asides)
