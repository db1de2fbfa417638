"""Every result as tables, in reading order."""

from collections.abc import Iterator

from interstage.presenting.figures import Figure, amount, measured, money, profit_gain, rough, share, stored
from interstage.presenting.outlook import design_name, outlook, throughput, verdict, yearly_profit
from interstage.presenting.table import Cell, Table, printable
from interstage.presenting.tables import designs, line_tables, papers
from interstage.presenting.terms import Terms, line_terms, of_result, terms_of
from interstage.results.base import Result
from interstage.results.comparison import CompareResult, WhatIfResult
from interstage.results.evaluation import EvaluateResult, LineResult
from interstage.results.sizing import SizeResult
from interstage.results.tradeoff import TradeoffResult

_MOST_COLUMNS = 7
_VERDICTS = {"pays": "pays", "doubtful": "doubtful", "does_not_pay": "loses", "keep": "no change", None: ""}


def tables(result: Result) -> list[Table]:
    """Those that answer the question, without empty tables or columns."""
    made = {EvaluateResult: _evaluated, SizeResult: _sized, TradeoffResult: _curve, CompareResult: _compared}
    return [table.trimmed() for table in made[type(result)](result) if table.rows]  # type: ignore[operator]


def further_tables(result: SizeResult | TradeoffResult | CompareResult) -> list[Table]:
    """What a report has room for besides: how each line runs, as `evaluate` would show it."""
    made: list[Table] = []
    for line, terms in zip(result.lines, line_terms(result), strict=True):
        parts = [
            line_tables.stations(line, terms),
            line_tables.buffers(line, terms)._replace(title="Buffer levels"),
        ]
        parts += [line_tables.loops(line, terms), line_tables.scrap(line, terms)]
        if not isinstance(result, SizeResult):
            parts += [line_tables.downtime(line, terms), line_tables.crews(line, terms)]
        made += _about(line, len(result.lines) > 1, *parts)
    return [table.trimmed() for table in made if table.rows]


def _about(line: LineResult, many: bool, *parts: Table) -> Iterator[Table]:
    return (table._replace(line=line.name if many else None) for table in parts)


def _in_own_unit(figure: Figure, line: Terms, plant: Terms) -> Figure:
    """In a column for several lines, whose header can name no unit unless they share it."""
    return figure if plant.unit else figure._replace(unit=line.unit or "")


def _evaluated(result: EvaluateResult) -> Iterator[Table]:
    terms, each = terms_of(result), line_terms(result)
    rows: list[list[Cell]] = [
        [
            line.name,
            _in_own_unit(throughput(line), own, terms),
            share(line.availability),
            rough(line.work_in_process, 2),
            rough(line.lead_time, 2),
            yearly_profit(line),
        ]
        for line, own in zip(result.lines, each, strict=True)
    ]
    columns = ["Line", f"Throughput ({terms.rate})", "Availability", terms.counted("In process")]
    yield Table("Output", [*columns, f"Lead time ({terms.time})", terms.priced("Profit a year")], rows)
    kinds = line_tables.stations, line_tables.downtime, line_tables.crews, line_tables.scrap
    for line, own in zip(result.lines, each, strict=True):
        parts = [table(line, own) for table in (*kinds, line_tables.buffers, line_tables.loops)]
        parts += [line_tables.shifts({"Installed": line.shift}, own), *papers.details(line, terms.time)]
        yield from _about(line, len(each) > 1, *parts)


def _sized(result: SizeResult) -> Iterator[Table]:
    terms, each, name = terms_of(result), line_terms(result), design_name(result)
    rows: list[list[Cell]] = [
        [
            line.name,
            money(line.capital if result.capital else None),
            _in_own_unit(throughput(line), own, terms),
            found.gain,
            found.profit,
        ]
        for line, own in zip(result.lines, each, strict=True)
        for found in [outlook(line, line.throughput, coarse=bool(result.uncertainty))] * (len(each) > 1)
    ]
    columns = ["Line", terms.priced("Capital"), f"Throughput ({terms.rate})", f"Gain ({terms.rate})"]
    yield Table("The lines", [*columns, terms.priced("Profit gain a year")], rows)
    for line, old, own in zip(result.lines, result.baseline.lines, each, strict=True):
        downtime, crews = line_tables.downtime(old, own), line_tables.crews(line, own)
        yield from _about(
            line,
            len(each) > 1,
            designs.buffers(line, result, own),
            designs.before_and_after(line, old, result, own),
            line_tables.shifts({"Installed": old.shift, name: line.shift}, own),
            downtime._replace(title="Downtime, as installed"),
            crews._replace(title=f"Crews, as {name.lower()}"),
            designs.sensitivity(line, result, own),
            designs.marginal(line, own),
        )
    yield designs.options(result)
    for n, (line, own) in enumerate(zip(result.lines, each, strict=True)):
        yield from _about(line, len(each) > 1, designs.option_sizes(result, n, own))


def _curve(result: TradeoffResult) -> Iterator[Table]:
    terms, priced = terms_of(result), any(point.capital for point in result.points)
    rows: list[list[Cell]] = [
        [
            money(point.capital if priced else None),
            _storage(point.total, result),
            measured(point.throughput, point.ci95),
            share(point.availability) if not priced or point.profit is None else "",
            rough(point.slope, 2) if result.by == "total" else "",
            profit_gain(point.profit_gain, point.profit_gain_ci95),
            designs.months(point.payback),
            "best" if point.best else "installed" * (point.lines == result.installed.lines),
        ]
        for point in result.points
    ]
    note = "dA/dT: the availability that each unit of storage adds since the point before."
    note += "" if result.c is None else f" It pays while that is above c = {rough(result.c, 2)}."
    columns = [terms.priced("Capital"), "Storage", f"Throughput ({terms.rate})", "Availability", "dA/dT"]
    columns += [terms.priced("Profit gain a year"), "Payback (months)", ""]
    yield Table("The trade-off", columns, rows, note * (result.by == "total"))
    for n, (line, own) in enumerate(zip(result.lines, line_terms(result), strict=True)):
        if line.design:
            yield from _about(line, len(result.lines) > 1, _splits(result, n, own))


def _storage(total: float, result: TradeoffResult) -> Figure:
    return stored(total)._replace(unit=result.total_unit or "")


def _splits(result: TradeoffResult, n: int, terms: Terms) -> Table:
    """Line `n`, with a column for each buffer and loop if they are few."""
    title, line = "The split at each point", result.lines[n]
    along = "Storage" if result.by == "total" else terms.priced("Capital")
    places = [_storage(p.total, result) if result.by == "total" else money(p.capital) for p in result.points]
    points = [
        (x, point.lines[n].sizes, point.lines[n].pallets)
        for x, point in zip(places, result.points, strict=True)
    ]
    names = [printable(buffer.after) for buffer in line.buffers]
    if len(line.design) <= _MOST_COLUMNS:
        columns = [
            along,
            *(f"After {name}" for name in names),
            *(printable(loop.name) for loop in line.loops),
        ]
        return Table(
            title, columns, [(x, *designs.sizes_shown(sizes, pallets, terms)) for x, sizes, pallets in points]
        )
    rows = [(x, designs.split(sizes, pallets, terms)) for x, sizes, pallets in points]
    return Table(title, [along, "Sizes"], rows, f"In order, after {', '.join(names)}.")


def _compared(result: CompareResult) -> Iterator[Table]:
    terms, ranked = terms_of(result), sorted(result.what_ifs, key=lambda each: each.rank)
    priced, by_profit = (
        any(each.capital or each.unpriced for each in ranked),
        result.ranked_by == "profit_gain",
    )
    rows: list[list[Cell]] = [
        [
            amount(each.rank),
            each.name,
            "" if by_profit else found.gain,
            _capital(each) if priced else "",
            found.profit,
            designs.months(each.payback),
            "no price" if each.unpriced and by_profit else _VERDICTS[verdict(each)],
        ]
        for each in ranked
        for found in [outlook(each, result.throughput)]
    ]
    columns = [
        "",
        "What if",
        f"Gain ({terms.rate})",
        terms.priced("Capital"),
        terms.priced("Profit gain a year"),
    ]
    coarse = any(each.uncertainty for each in ranked)
    now = rough(result.throughput) if coarse else measured(result.throughput, result.ci95)
    note = f"Gains are over {terms.flow(now)} as it is."
    yield Table("What-ifs, best first", [*columns, "Payback (months)", "Verdict"], rows, note)
    rows = [
        [
            amount(each.rank),
            outlook(each, result.throughput).gain if by_profit else "",
            rough(each.throughput) if coarse else measured(each.throughput, each.ci95),
            "; ".join(each.changes),
            "; ".join(_new_sizes(each, result)),
        ]
        for each in ranked
    ]
    columns = ["", f"Gain ({terms.rate})", f"Throughput ({terms.rate})", "Changes", "New sizes"]
    yield Table("What each changes", columns, rows)


def _capital(what_if: WhatIfResult) -> Figure:
    """What has no price is not free."""
    return money(None if what_if.unpriced and not what_if.capital else what_if.capital)


def _new_sizes(what_if: WhatIfResult, result: CompareResult) -> Iterator[str]:
    for new, old in zip(what_if.lines, result.lines, strict=True):
        was = _named_sizes(old, result)
        for name, size in _named_sizes(new, result).items():
            if was.get(name) != size:
                yield f"{new.name} " * (len(result.lines) > 1) + f"{name}: {size}"


def _named_sizes(line: LineResult, result: Result) -> dict[str, str]:
    names = [*(f"after {buffer.after}" for buffer in line.buffers), *(loop.name for loop in line.loops)]
    sizes, pallets = [b.size for b in line.buffers], [loop.pallets for loop in line.loops]
    return dict(
        zip(names, map(str, designs.sizes_shown(sizes, pallets, of_result(result, line))), strict=True)
    )
