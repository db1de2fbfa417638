"""The bar charts that a report draws."""

from interstage.presenting.figures import rough, share
from interstage.presenting.outlook import outlook
from interstage.presenting.terms import Terms, terms_of
from interstage.reports.charts.captions import profit_axis, whiskers
from interstage.reports.charts.kinds import Bars
from interstage.results.comparison import CompareResult
from interstage.results.evaluation import LineResult

_SHARES = ("working", "down", "starved", "blocked")


def what_ifs(result: CompareResult) -> Bars:
    ranked = sorted(result.what_ifs, key=lambda each: each.rank)
    terms, found = terms_of(result), [outlook(each, result.throughput) for each in ranked]
    names = [each.name for each in ranked]
    if result.ranked_by == "profit_gain":
        axis, figures = profit_axis(terms), [each.profit for each in found]
        names = [each.name + " (no price)" * bool(each.unpriced) for each in ranked]
    else:
        axis, figures = f"Throughput gain ({terms.rate})", [each.gain for each in found]
    return Bars("Gain over the plant as it is", axis, names, {"Gain": figures}, whiskers(figures))


def time_shares(line: LineResult, terms: Terms) -> Bars:
    """Where the method gives no shares of time, what each station makes alone."""
    names = [station.name for station in line.stations]
    if any(station.working is None for station in line.stations):
        alone = {"Alone": [rough(station.own_rate, 4) for station in line.stations]}
        note = f"Method '{line.method}' does not tell how a station's time is spent."
        return Bars(
            line.name, f"Output if never starved or blocked ({terms.station_rate})", names, alone, note
        )
    parts = {key.capitalize(): [share(getattr(each, key)) for each in line.stations] for key in _SHARES}
    note = "The figure is the time working. Starved: waiting for material. Blocked: waiting for room."
    return Bars(line.name, "Share of time (%)", names, parts, note)
