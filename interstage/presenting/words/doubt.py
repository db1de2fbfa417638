"""How sure an answer is: the failure data behind it, the plant beside the model, and the spread of a shift."""

from collections.abc import Iterator, Sequence

from interstage.presenting.figures import amount, chance, given, percentage, rough, share
from interstage.presenting.outlook import roughly
from interstage.presenting.tables.line_tables import shift_output
from interstage.presenting.terms import Terms
from interstage.presenting.words.phrases import hours, listed, unsigned
from interstage.results.evaluation import LineResult
from interstage.results.uncertainty import Doubt, DoubtSource, Shift, Uncertainty
from scenarios.model.values.units import SECONDS

_FIELDS = {"mttf": "how often {} stops", "mttr": "how long the stops of {} last"}
_CAUSES = {  # by whether the plant makes less than the model
    True: {"stops": "short stops that were not logged", "speed": "slow running"},
    False: {"stops": "fewer stops than the data say", "speed": "faster running"},
}


def mismatch(lines: Sequence[LineResult], terms: Sequence[Terms]) -> Iterator[str]:
    """For each line whose observed output its model cannot explain. This leads any answer."""
    for line, own in zip(lines, terms, strict=True):
        if (seen := line.observed) and not seen.agrees:
            gap = f"{share(abs(seen.difference))} {'less' if seen.difference < 0 else 'more'}"
            yield (
                f"The model does not reproduce the plant: {line.name} makes {own.flow(given(seen.throughput))}, "
                f"{gap} than the model's {own.flow(rough(seen.modelled))}."
            )


def agreement(lines: Sequence[LineResult], terms: Sequence[Terms]) -> Iterator[str]:
    for line, own in zip(lines, terms, strict=True):
        if (seen := line.observed) and seen.agrees:
            yield (
                f"The model reproduces the plant: {line.name} makes {own.flow(given(seen.throughput))} and the "
                f"model {own.flow(rough(seen.modelled))}, a gap that the data allow."
            )


def explanations(lines: Sequence[LineResult], terms: Terms) -> Iterator[str]:
    """What would close each gap."""
    for line in lines:
        told = []
        for each in line.observed.explanations if line.observed else ():
            if each.speed is not None:
                told.append(f"ran at {share(each.speed)} of its rate")
            elif each.stop_frequency is not None:
                told.append(f"stopped only {share(each.stop_frequency, 0)} as often")
            else:
                length, every = (
                    f"{rough(t, 2)} {terms.time}" for t in (each.short_stop, each.short_stop_every)
                )
                told.append(f"also had an unlogged stop of {length} every {every}")
        if told:
            yield f"The gap would close if every station of {line.name} {', or if it '.join(told)}."


def readings(doubt: Uncertainty | None, lines: Sequence[LineResult], terms: Terms) -> Iterator[str]:
    """The gain under each cause of the gap."""
    if not (doubt and doubt.readings):
        return
    less = any(line.observed.difference < 0 for line in lines if line.observed and not line.observed.agrees)
    told = []
    for each in doubt.readings:
        value = each.gain if each.profit_gain is None else each.profit_gain
        figure = unsigned(roughly(value))
        size = terms.flow(figure) if each.profit_gain is None else terms.sum(figure, " a year")
        told.append(f"{_CAUSES[less][each.cause]}, the change {'adds' if value >= 0 else 'loses'} {size}")
    yield f"If the gap is {'; if it is '.join(told)}."
    if len(told) > 1:
        yield "The ranges span both."


def basis(doubt: Doubt, many: bool) -> Iterator[str]:
    """What the ranges rest on, and how to narrow them. `many`: there are several lines."""
    if not doubt.sources:
        return
    times = "nine times in ten" if doubt.level == 0.9 else f"{doubt.level:.0%} of the time"
    yield f"The ranges in brackets hold the true value {times}, allowing for errors in the failure data."
    if doubt.assumed_spread is not None:
        which = "any" if doubt.basis == "assumed" else "some"
        yield (
            f"Nothing says how many stops stand behind {which} of those data, so each such MTTF and MTTR is taken "
            f"to be within {percentage(doubt.assumed_spread)}. A stop log, or a count of stops, replaces that guess."
        )
    first = doubt.sources[0]
    rests = f", which rests on {amount(first.stops)} logged stops" if first.stops else ""
    explained = sum(each.share for each in doubt.sources)
    if isinstance(doubt, Uncertainty) and doubt.readings and 1 - explained > first.share:
        yield "The largest part of the doubt is which cause of the gap is true: time the line to find out."
        yield f"Of the failure data, the most comes from {source(first, many)}{rests}."
    else:
        yield f"The largest part of the doubt, {share(first.share, 0)}, comes from {source(first, many)}{rests}."
    more = "more " * bool(first.stops)
    if doubt.more_hours is None and first.more_stops == 1:
        yield "Timing one such stop would settle that part."
    elif doubt.more_hours is None:
        stops = f"{amount(first.more_stops)} {more}stops there"
        yield f"Logging {stops}, over about {hours(first.more_hours)}, would halve that part."
    else:
        yield f"Logging every station for {more and 'another '}{hours(doubt.more_hours)} would about halve the range."


def source(each: DoubtSource, many: bool) -> str:
    station = each.station + f" ({each.mode})" * bool(each.mode) + f" on {each.line}" * many
    return _FIELDS[each.field].format(station)


def shift_length(length: float, terms: Terms) -> str:
    seconds = length * SECONDS[terms.time]
    unit = "h" if seconds >= SECONDS["h"] else "min"
    return f"{given(seconds / SECONDS[unit])} {unit}"


def shifts(name: str, designs: dict[str, Shift | None], terms: Terms) -> Iterator[str]:
    """`designs` holds one line's shifts under such names as installed and recommended."""
    known = {state: shift for state, shift in designs.items() if shift}
    if not known:
        return
    first = next(iter(known.values()))
    spreads = [
        f"{' to '.join(end.bare for end in figure.ends) or figure.bare} {terms.goods} as {state}"
        for state, shift in known.items()
        for figure in [shift_output(shift)]
    ]
    yield f"Eight times in ten, a shift of {shift_length(first.length, terms)} on {name} makes {listed(spreads)}."
    chances = [
        f"{chance(s.chance_of_quota)} as {state}"
        for state, s in known.items()
        if s.chance_of_quota is not None
    ]
    if chances:
        yield f"The chance of meeting the quota of {amount(first.quota)} is {listed(chances)}."
    if first.as_observed:
        yield "These shifts are of the line as it was observed, under each reading of the gap to the model."
