"""The answer to each of the four questions, in a few plain sentences."""

from collections.abc import Iterator

from interstage.presenting.figures import chance, measured, money, rough, share, stored
from interstage.presenting.outlook import throughput, verdict
from interstage.presenting.terms import Terms, line_terms, terms_of
from interstage.presenting.words import doubt
from interstage.presenting.words.advice import advice
from interstage.presenting.words.phrases import bottleneck, effect, listed, payback, returns
from interstage.results.base import Result
from interstage.results.comparison import CompareResult, WhatIfResult
from interstage.results.evaluation import EvaluateResult, LineResult
from interstage.results.sizing import SizeResult
from interstage.results.tradeoff import Point, TradeoffResult


def answer(result: Result) -> list[str]:
    """The first sentence is the one to read if only one is read."""
    told = {EvaluateResult: _evaluated, SizeResult: advice, TradeoffResult: _curve, CompareResult: _compared}
    return list(told[type(result)](result))  # type: ignore[operator]


def _evaluated(result: EvaluateResult) -> Iterator[str]:
    terms = terms_of(result)
    mismatch = list(doubt.mismatch(result.lines, line_terms(result)))
    yield from mismatch
    if len(result.lines) > 1:
        least = min(result.lines, key=lambda line: line.throughput / line.ceiling)
        yield f"Of the {len(result.lines)} lines, buffers could add the most to {least.name}: {_room(least)}."
        return
    (line,) = result.lines
    yield (
        f"{'As modelled, ' * bool(mismatch)}{line.name} makes {terms.flow(throughput(line))}, which is "
        f"{share(line.availability)} of what it would make at full speed with no stops."
    )
    if line.buffers:
        endless = "Endless buffers" + " and pallets" * bool(line.loops)
        yield f"{endless} would give {terms.flow(rough(line.ceiling, 4))}: {_room(line)}."
        yield from bottleneck(line)


def _room(line: LineResult) -> str:
    return f"at most {share(max(line.ceiling / line.throughput - 1, 0))} more"


def _curve(result: TradeoffResult) -> Iterator[str]:
    terms, now, storage = terms_of(result), result.installed, result.total_unit or "units"
    yield from doubt.mismatch(result.baseline.lines, line_terms(result))
    if best := result.best:
        if best.lines == now.lines:
            yield "What is installed is the most profitable design."
        else:
            beyond = " lies beyond the end of this curve. It" * (best not in result.points)
            allowed = " within the limits" * ((best.profit_gain or 0) < 0)
            yield from returns(best, f"The most profitable design{allowed}{beyond}", terms)
            yield from payback(best)
            yield f"It has {stored(best.total)} {storage} of storage, against {stored(now.total)} now."
            yield f"That {effect(best, now.throughput, terms)}."
    if len(result.points) == 1:
        yield f"The curve has one point. As installed, throughput is {_output(now, terms)}."
        return
    first, last = (
        f"{_output(point, terms)} with "
        + (f"{stored(point.total)} {storage}" if result.by == "total" else terms.sum(money(point.capital)))
        for point in (result.points[0], result.points[-1])
    )
    axis = "storage" if result.by == "total" else "capital"
    yield f"Throughput goes from {first} of {axis} to {last}. As installed it is {_output(now, terms)}."


def _output(point: Point, terms: Terms) -> str:
    return terms.flow(measured(point.throughput, point.ci95).alone)


def _compared(result: CompareResult) -> Iterator[str]:
    key, terms = result.ranked_by, terms_of(result)
    best, *rest = sorted(result.what_ifs, key=lambda each: each.rank)
    lead, noise = getattr(best, key), getattr(best, f"{key}_ci95") or 0
    yield from doubt.mismatch(result.lines, line_terms(result))
    yield from _winner(best, clear=lead > noise, by_profit=key == "profit_gain")
    yield from returns(best, "It", terms)
    yield from payback(best)
    yield f"It {effect(best, result.throughput, terms)}."
    yield from doubt.readings(best.uncertainty, result.lines, terms)
    close = [
        f'"{o.name}"' for o in rest if lead - getattr(o, key) <= noise + (getattr(o, f"{key}_ci95") or 0)
    ]
    if close:
        yield f"Its lead over {listed(close)} is too small to be sure of."
    if best.unpriced and key == "profit_gain" and (priced := [o for o in rest if not o.unpriced]):
        yield from returns(priced[0], f'The best with a full price is "{priced[0].name}", which', terms)


def _winner(best: WhatIfResult, *, clear: bool, by_profit: bool) -> Iterator[str]:
    name, found = f'"{best.name}"', verdict(best) if by_profit else None
    odds = best.uncertainty and best.uncertainty.chance_it_pays
    if not clear or found in ("does_not_pay", "keep"):
        yield f"No what-if clearly {'pays' if by_profit else 'adds output'}."
        yield f"The nearest is {name}."
    elif by_profit and best.unpriced:
        yield f"The what-if {name} comes first, but not all of it has a price."
    elif found == "doubtful":
        yield f"The best what-if is {name}, but it is doubtful whether it pays" + (
            f": the chance is {chance(odds)}." if odds else "."
        )
    else:
        yield f"The best what-if is {name}" + (", and it pays." if found == "pays" else ".")
