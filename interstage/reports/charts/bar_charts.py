"""The bar charts that a report draws."""

from interstage.presenting.figures import measured, profit_gain, rough, share
from interstage.reports.charts.kinds import Bars
from interstage.results.comparison import CompareResult
from interstage.results.evaluation import LineResult

_SHARES = ("working", "down", "starved", "blocked")


def what_ifs(result: CompareResult) -> Bars:
    ranked = sorted(result.what_ifs, key=lambda each: each.rank)
    if result.ranked_by == "profit_gain":
        axis = "Profit gain (money a year)"
        figures = [profit_gain(each.profit_gain, each.profit_gain_ci95) for each in ranked]
    else:
        axis = f"Throughput gain (/{result.time_unit})"
        figures = [measured(each.gain, each.gain_ci95, of=result.throughput) for each in ranked]
    note = "Whiskers are 95% intervals." * any(figure.interval for figure in figures)
    return Bars("Gain over the plant as it is", axis, [each.name for each in ranked], {"Gain": figures}, note)


def time_shares(line: LineResult, unit: str) -> Bars:
    """Where the method gives no shares of time, what each station makes alone."""
    names = [station.name for station in line.stations]
    if any(station.working is None for station in line.stations):
        alone = {"Alone": [rough(station.own_rate, 4) for station in line.stations]}
        note = f"Method '{line.method}' does not tell how a station's time is spent."
        return Bars(line.name, f"Output if never starved or blocked (/{unit})", names, alone, note)
    parts = {key.capitalize(): [share(getattr(each, key)) for each in line.stations] for key in _SHARES}
    note = "The figure is the time working. Starved: waiting for material. Blocked: waiting for room."
    return Bars(line.name, "Share of time (%)", names, parts, note)
