"""A result in a few plain sentences: the answer, and how it was obtained."""

from collections.abc import Iterator, Sequence

from interstage.presenting.figures import (
    amount,
    measured,
    money,
    period,
    profit_gain,
    relative,
    rough,
    share,
)
from interstage.results.base import Result
from interstage.results.comparison import CompareResult
from interstage.results.evaluation import EvaluateResult, LineResult
from interstage.results.sizing import Investment, SizeResult
from interstage.results.tradeoff import TradeoffResult

_MOST_NAMED = 3
_METHODS = {
    "exact": "an exact model",
    "equivalent": "the equivalent machine, an approximation",
    "decomposition": "decomposition, an approximation",
    "simulation": "simulation",
}
_OPTIMALITY = {
    "proven": "The sizes are proven best under that model.",
    "local": "No single move improves the sizes under that model.",
    "heuristic": "The sizes are the best that the search found, not proven best.",
}


def answer(result: Result) -> list[str]:
    told = {EvaluateResult: _evaluated, SizeResult: _sized, TradeoffResult: _curve, CompareResult: _compared}
    return list(told[type(result)](result))  # type: ignore[operator]


def provenance(result: Result) -> list[str]:
    """The method, what the intervals mean, and how sure the search is."""
    methods = sorted({line.method for line in getattr(result, "lines", ())})
    told = [f"Figures are by {' and by '.join(_METHODS[method] for method in methods)}."]
    if "simulation" in methods:
        told = [f"{told[0][:-1]} (seed {result.settings.seed}); \N{PLUS-MINUS SIGN} gives the 95% interval."]
    if isinstance(result, SizeResult):
        told.append(_OPTIMALITY[result.optimality])
        if solver := result.solver:
            told.append(
                f"{solver.name} shared the {result.goal} among the lines: {solver.status}, gap {solver.gap:.2%}."
            )
    return told


def _evaluated(result: EvaluateResult) -> Iterator[str]:
    unit = result.time_unit
    if len(result.lines) > 1:
        least = min(result.lines, key=lambda line: line.throughput / line.ceiling)
        yield f"Of the {len(result.lines)} lines, buffers could add the most to {least.name}: {_room(least)}."
        return
    (line,) = result.lines
    yield (
        f"{line.name} makes {measured(line.throughput, line.ci95)}/{unit}, which is {share(line.availability)} of "
        "its slowest station's full speed."
    )
    if line.buffers:
        yield f"Endless buffers would give {rough(line.ceiling, 4)}/{unit}: {_room(line)}."
        yield from _bottleneck(line)


def _room(line: LineResult) -> str:
    return f"at most {share(max(line.ceiling / line.throughput - 1, 0))} more"


def _bottleneck(line: LineResult) -> Iterator[str]:
    if found := line.bottleneck:
        yield f"The bottleneck is {found.station}" + (
            f", about level with {_listed(found.rivals)}." if found.rivals else "."
        )


def _listed(names: Sequence[str]) -> str:
    shown = [*names[:_MOST_NAMED], *[f"{len(names) - _MOST_NAMED} more"] * (len(names) > _MOST_NAMED)]
    return " and ".join(filter(None, [", ".join(shown[:-1]), shown[-1]]))


def _sized(result: SizeResult) -> Iterator[str]:
    unit, many = result.time_unit, len(result.lines) > 1
    most = "For the most valuable output" if many and result.profit is not None else "For the most output"
    aim = {
        "total": f"{most} from {amount(result.amount)} units of storage",
        "target": f"To reach {result.amount or 0:,.7g}/{unit} at the least cost",
        "budget": f"{most} from a budget of {money(result.amount)}",
        "profit": "For the most profit",
    }[result.goal]
    if result.goal == "target" and any(
        line.throughput - (line.ci95 or 0) < (result.amount or 0) * (1 - 1e-9) for line in result.lines
    ):
        yield f"The search was stopped before it reached {result.amount or 0:,.7g}/{unit}."
        aim = "For the best that it had found"
    changed = [b for line in result.lines for b in line.buffers if b.size != b.installed]
    yield from _money(result, "The recommended change") if changed else ()
    if not any(line.buffers for line in result.lines):
        yield "A station on its own has no buffer to size."
    elif not changed:
        yield f"{aim}, keep the buffers as they are."
    elif len(changed) <= _MOST_NAMED and not many:
        moves = [f"after {b.after} from {amount(b.installed)} to {amount(b.size)}" for b in changed]
        yield f"{aim}, change the buffer {_listed(moves)}."
    else:
        was, now = (
            sum(b.size for line in each.lines for b in line.buffers) for each in (result.baseline, result)
        )
        storage = (
            f"from {amount(was)} to {amount(now)}" if abs(now - was) > 1e-6 else f"unchanged at {amount(now)}"
        )
        yield f"{aim}, resize {len(changed)} buffer{'s' * (len(changed) > 1)} as listed, with total storage {storage}."
    before = sum(line.throughput for line in result.baseline.lines)
    if changed:
        yield f"That {_effect(result, before, unit)}."
    elif not many:
        yield f"The line makes {measured(result.lines[0].throughput, result.lines[0].ci95)}/{unit}."
    if not many and result.lines[0].buffers:
        yield from _bottleneck(result.lines[0])


def _effect(change: Investment, before: float, unit: str) -> str:
    figure = measured(abs(change.gain), change.gain_ci95, of=before)._replace(signed=False)
    if abs(change.gain) <= (change.gain_ci95 or 0) or not round(change.gain, figure.decimals):
        return "leaves throughput as it is, as far as can be told"
    part = relative(abs(change.gain), before)._replace(signed=False)
    return f"{'raises' if change.gain > 0 else 'lowers'} throughput by {figure}/{unit} ({part})"


def _money(change: Investment, subject: str) -> Iterator[str]:
    spent = f"{subject} takes " + (f"{money(change.capital)} of capital" if change.capital else "no capital")
    if change.profit_gain is None:
        yield from [spent + "."] * bool(change.capital)
        return
    gain = profit_gain(abs(change.profit_gain), change.profit_gain_ci95, signed=False)
    after = ", after the cost of that capital" * bool(change.capital)
    yield f"{spent} and {'adds' if change.profit_gain >= 0 else 'loses'} {gain} of profit a year{after}."
    if change.capital and change.npv is not None:
        spread = (
            abs(change.npv / change.profit_gain) * (change.profit_gain_ci95 or 0) if change.profit_gain else 0
        )
        repaid = "It never pays back"
        if change.payback is not None:
            repaid = "It pays back in {} {}".format(*period(change.payback))
        yield f"{repaid}, and its net present value is {profit_gain(change.npv, spread, signed=False).bare}."


def _curve(result: TradeoffResult) -> Iterator[str]:
    unit, (first, last), now = result.time_unit, (result.points[0], result.points[-1]), result.installed
    if best := result.best:
        if best.lines == now.lines:
            yield "The buffers that are installed are the most profitable."
        else:
            beyond = " lies beyond the end of this curve. It" * (best not in result.points)
            yield from _money(best, f"The most profitable design{beyond}")
            yield f"It has {amount(best.total)} units of storage, against {amount(now.total)} now."
            yield f"That {_effect(best, now.throughput, unit)}."
    if len(result.points) == 1:
        yield f"The curve has one point. As installed, throughput is {measured(now.throughput, now.ci95)}/{unit}."
        return
    axis = "units of storage" if result.by == "total" else "of capital"
    yield (
        f"Throughput goes from {measured(first.throughput, first.ci95).bare}/{unit} with "
        f"{amount(getattr(first, result.by))} {axis} to {measured(last.throughput, last.ci95).bare}/{unit} with "
        f"{amount(getattr(last, result.by))}. As installed it is {measured(now.throughput, now.ci95).bare}/{unit}."
    )


def _compared(result: CompareResult) -> Iterator[str]:
    key = result.ranked_by
    best, *rest = sorted(result.what_ifs, key=lambda each: each.rank)
    lead, doubt = getattr(best, key), getattr(best, f"{key}_ci95") or 0
    if lead <= doubt:
        yield f'No what-if clearly {"pays" if key == "profit_gain" else "adds output"}. The nearest is "{best.name}".'
    else:
        yield f'The best what-if is "{best.name}".'
    yield from _money(best, "It")
    yield f"It {_effect(best, result.throughput, result.time_unit)}."
    close = [
        f'"{o.name}"' for o in rest if lead - getattr(o, key) <= doubt + (getattr(o, f"{key}_ci95") or 0)
    ]
    if close:
        yield f"Its lead over {_listed(close)} is too small to be sure of."
