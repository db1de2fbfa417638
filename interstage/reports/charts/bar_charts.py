"""The bar charts that a report draws."""

from interstage.presenting.figures import rough, share
from interstage.presenting.key_figures import throughput_gain, yearly_profit_gain
from interstage.presenting.units import Units, plant_units
from interstage.presenting.verdicts import ranked_what_ifs
from interstage.reports.charts.captions import profit_axis, whisker_note
from interstage.reports.charts.chart_types import BarChart
from interstage.results.comparison import CompareResult, WhatIfResult
from interstage.results.evaluation import LineResult


def what_ifs(result: CompareResult) -> BarChart:
    """A bar for the gain by which each what-if was ranked, best first."""
    units = plant_units(result)
    ranked = ranked_what_ifs(result)
    if result.ranked_by == "profit_gain":
        axis = profit_axis(units)
        names = [_name_with_price_warning(what_if) for what_if in ranked]
        gains = [yearly_profit_gain(what_if) for what_if in ranked]
    else:
        axis = f"Throughput gain ({units.rate})"
        names = [what_if.name for what_if in ranked]
        gains = [throughput_gain(what_if, result.throughput) for what_if in ranked]
    return BarChart("Gain over the plant as it is", axis, names, {"Gain": gains}, whisker_note(gains))


def _name_with_price_warning(what_if: WhatIfResult) -> str:
    if what_if.unpriced:
        return f"{what_if.name} (no price)"
    return what_if.name


def time_shares(line: LineResult, units: Units) -> BarChart:
    """A bar for how each station spends its time or, if the method cannot tell, for what it makes alone."""
    stations = line.stations
    names = [station.name for station in stations]
    if any(station.working is None for station in stations):
        axis = f"Output if never starved or blocked ({units.station_rate})"
        own_rates = [rough(station.own_rate, 4) for station in stations]
        note = f"Method '{line.method}' does not tell how a station's time is spent."
        return BarChart(line.name, axis, names, {"Alone": own_rates}, note)
    parts = {
        "Working": [share(station.working) for station in stations],
        "Down": [share(station.down) for station in stations],
        "Starved": [share(station.starved) for station in stations],
        "Blocked": [share(station.blocked) for station in stations],
    }
    note = "The figure is the time working. Starved: waiting for material. Blocked: waiting for room."
    return BarChart(line.name, "Share of time (%)", names, parts, note)
