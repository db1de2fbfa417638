"""Sentences that set a plant's output and waits beside its model's, and say what a gap between them means."""

from collections.abc import Iterator, Sequence

from interstage.presenting.figures import given, rough, share, unsigned
from interstage.presenting.key_figures import coarse_gain
from interstage.presenting.units import Units
from interstage.presenting.words.changes import adds_or_loses
from interstage.results.evaluation import LineResult
from interstage.results.uncertainty import Explanation, Uncertainty, WaitsCheck

_WHY_THE_PLANT_MAKES_LESS = {"stops": "short stops that were not logged", "speed": "slow running"}
_WHY_THE_PLANT_MAKES_MORE = {"stops": "fewer stops than the data say", "speed": "faster running"}


def mismatches(lines: Sequence[LineResult], each_units: Sequence[Units]) -> Iterator[str]:
    """Name each line whose output or waits its model cannot explain. These sentences lead any answer."""
    for line, units in zip(lines, each_units, strict=True):
        observed = line.observed
        if observed and not observed.agrees:
            direction = "less" if observed.difference < 0 else "more"
            plant = units.rate_text(given(observed.throughput))
            model = units.rate_text(rough(observed.modelled))
            yield (
                f"The model does not reproduce the plant: {line.name} makes {plant}, "
                f"{share(abs(observed.difference))} {direction} than the model's {model}."
            )
        if line.waits and not line.waits.agrees:
            yield f"The model does not reproduce the waits of {line.name}: {_widest_gap(line.waits)}."


def agreements(lines: Sequence[LineResult], each_units: Sequence[Units]) -> Iterator[str]:
    """Name each line whose output or waits agree with its model, or say that none was checked."""
    if not any(line.observed or line.waits for line in lines):
        yield "The model was not checked against the plant's output or waits."
    for line, units in zip(lines, each_units, strict=True):
        observed = line.observed
        if observed and observed.agrees:
            plant = units.rate_text(given(observed.throughput))
            model = units.rate_text(rough(observed.modelled))
            yield (
                f"The model reproduces the plant: {line.name} makes {plant} and the model {model}, "
                "a gap that the data allow."
            )
        if line.waits and line.waits.agrees:
            yield f"The model reproduces the logged waits of {line.name}. At worst, {_widest_gap(line.waits)}."


def _widest_gap(waits: WaitsCheck) -> str:
    return (
        f"{waits.station} is {waits.kind} {share(waits.logged)} of the time in the log and "
        f"{share(waits.modelled)} in the model"
    )


def explanations(lines: Sequence[LineResult], time_unit: str) -> Iterator[str]:
    """Say for each line which changes to its model would close the gap."""
    for line in lines:
        if line.observed and line.observed.explanations:
            clauses = [_explanation(each, time_unit) for each in line.observed.explanations]
            yield f"The gap would close if every station of {line.name} {', or if it '.join(clauses)}."


def _explanation(explanation: Explanation, time_unit: str) -> str:
    if explanation.speed is not None:
        return f"ran at {share(explanation.speed)} of its rate"
    if explanation.stop_frequency is not None:
        return f"stopped only {share(explanation.stop_frequency, 0)} as often"
    length = rough(explanation.short_stop, 2)
    interval = rough(explanation.short_stop_every, 2)
    return f"also had an unlogged stop of {length} {time_unit} every {interval} {time_unit}"


def gains_by_explanation(
    uncertainty: Uncertainty | None, lines: Sequence[LineResult], units: Units
) -> Iterator[str]:
    """Say what a change gains under each explanation of the gap."""
    if not uncertainty or not uncertainty.readings:
        return
    gaps = [line.observed.difference for line in lines if line.observed and not line.observed.agrees]
    reasons = _WHY_THE_PLANT_MAKES_MORE
    if any(gap < 0 for gap in gaps):
        reasons = _WHY_THE_PLANT_MAKES_LESS
    clauses = []
    for reading in uncertainty.readings:
        if reading.profit_gain is None:
            gain = reading.gain
            amount = units.rate_text(unsigned(coarse_gain(gain)))
        else:
            gain = reading.profit_gain
            amount = units.money_text(unsigned(coarse_gain(gain)), " a year")
        clauses.append(f"{reasons[reading.cause]}, the change {adds_or_loses(gain)} {amount}")
    yield f"If the gap is {'; if it is '.join(clauses)}."
    if len(clauses) > 1:
        yield "The ranges span both."
