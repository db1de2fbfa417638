"""The answer to `compare`: which what-if is best, what it brings, and how clear its lead is."""

from collections.abc import Iterator

from interstage.presenting.grammar import listed
from interstage.presenting.units import line_units, plant_units
from interstage.presenting.verdicts import ranked_what_ifs, verdict
from interstage.presenting.words import changes, observed
from interstage.results.comparison import CompareResult, WhatIfResult


def comparison_answer(result: CompareResult) -> Iterator[str]:
    units = plant_units(result)
    best, *others = ranked_what_ifs(result)
    by_profit = result.ranked_by == "profit_gain"
    yield from observed.mismatches(result.lines, line_units(result))
    if by_profit:
        yield from _best_by_profit(best)
    else:
        yield from _best_by_throughput(best)
    yield from changes.capital_and_profit(best, "It", units)
    yield from changes.payback(best)
    yield f"It {changes.throughput_effect(best, result.throughput, units)}."
    yield from observed.gains_by_explanation(best.uncertainty, result.lines, units)

    close = [f'"{other.name}"' for other in others if _is_within_noise(best, other, result.ranked_by)]
    if close:
        yield f"Its lead over {listed(close)} is too small to be sure of."
    priced = [other for other in others if not other.unpriced]
    if by_profit and best.unpriced and priced:
        subject = f'The best with a full price is "{priced[0].name}", which'
        yield from changes.capital_and_profit(priced[0], subject, units)


def _gain_and_noise(what_if: WhatIfResult, field: str) -> tuple[float, float]:
    """The gain in profit or in throughput that `field` names, and half the width of its interval."""
    return getattr(what_if, field), getattr(what_if, f"{field}_ci95") or 0


def _is_within_noise(best: WhatIfResult, other: WhatIfResult, field: str) -> bool:
    best_gain, best_noise = _gain_and_noise(best, field)
    other_gain, other_noise = _gain_and_noise(other, field)
    return best_gain - other_gain <= best_noise + other_noise


def _best_by_profit(best: WhatIfResult) -> Iterator[str]:
    gain, noise = _gain_and_noise(best, "profit_gain")
    judged = verdict(best)
    opening = f'The best what-if is "{best.name}"'
    if gain <= noise or judged in ("does_not_pay", "keep"):
        yield "No what-if clearly pays."
        yield f'The nearest is "{best.name}".'
    elif best.unpriced:
        yield f'The what-if "{best.name}" comes first, but not all of it has a price.'
    elif judged == "doubtful":
        yield changes.with_chance_it_pays(f"{opening}, but it is doubtful whether it pays", best)
    else:
        yield f"{opening}, and it pays."


def _best_by_throughput(best: WhatIfResult) -> Iterator[str]:
    gain, noise = _gain_and_noise(best, "gain")
    if gain > noise:
        yield f'The best what-if is "{best.name}".'
    else:
        yield "No what-if clearly adds output."
        yield f'The nearest is "{best.name}".'
