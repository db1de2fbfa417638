"""Every result as tables, in reading order."""

from collections.abc import Iterator

from interstage.presenting.figures import amount, measured, money, profit, profit_gain, rough, share
from interstage.presenting.table import Cell, Table, printable
from interstage.presenting.tables import line_tables
from interstage.results.base import Result
from interstage.results.comparison import CompareResult
from interstage.results.evaluation import EvaluateResult, LineResult
from interstage.results.sizing import SizeResult
from interstage.results.tradeoff import TradeoffResult

_MOST_COLUMNS = 7


def tables(result: Result) -> list[Table]:
    """Without empty tables or columns."""
    made = {EvaluateResult: _evaluated, SizeResult: _sized, TradeoffResult: _curve, CompareResult: _compared}
    return [table.trimmed() for table in made[type(result)](result) if table.rows]  # type: ignore[operator]


def _about(line: LineResult, many: bool, *parts: Table) -> Iterator[Table]:
    return (table._replace(line=line.name if many else None) for table in parts)


def _evaluated(result: EvaluateResult) -> Iterator[Table]:
    unit, many = result.time_unit, len(result.lines) > 1
    rows: list[list[Cell]] = [
        [
            line.name,
            measured(line.throughput, line.ci95),
            share(line.availability),
            rough(line.work_in_process, 2),
            rough(line.lead_time, 2),
            profit(line.profit, line.profit_ci95),
        ]
        for line in result.lines
    ]
    columns = [
        "Line",
        f"Throughput (/{unit})",
        "Availability",
        "In process",
        f"Lead time ({unit})",
        "Profit a year",
    ]
    yield Table("Output", columns, rows)
    for line in result.lines:
        parts = line_tables.stations(line, unit), line_tables.buffers(line), *line_tables.details(line, unit)
        yield from _about(line, many, *parts)


def _sized(result: SizeResult) -> Iterator[Table]:
    unit, many = result.time_unit, len(result.lines) > 1
    rows: list[list[Cell]] = [
        [
            line.name,
            amount(sum(buffer.size for buffer in line.buffers)),
            money(line.capital if result.capital else None),
            measured(line.throughput, line.ci95),
            measured(line.gain, line.gain_ci95, of=line.throughput),
            profit_gain(line.profit_gain, line.profit_gain_ci95),
        ]
        for line in result.lines * many
    ]
    columns = ["Line", "Storage", "Capital", f"Throughput (/{unit})", f"Gain (/{unit})", "Profit gain a year"]
    yield Table("The lines", columns, rows)
    for line, old in zip(result.lines, result.baseline.lines, strict=True):
        yield from _about(
            line,
            many,
            line_tables.sized_buffers(line),
            line_tables.before_and_after(line, old, unit),
            line_tables.sensitivity(line, result.goal, unit),
            line_tables.marginal(line),
        )


def _curve(result: TradeoffResult) -> Iterator[Table]:
    unit, priced = result.time_unit, any(point.capital for point in result.points)
    rows: list[list[Cell]] = [
        [
            money(point.capital if priced else None),
            amount(point.total),
            measured(point.throughput, point.ci95),
            share(point.availability),
            rough(point.slope, 2),
            profit_gain(point.profit_gain, point.profit_gain_ci95),
            "best" if point.best else "installed" * (point.lines == result.installed.lines),
        ]
        for point in result.points
    ]
    note = "dA/dT: the availability that each unit of storage adds since the point before."
    note += "" if result.c is None else f" It pays while that is above c = {rough(result.c, 2)}."
    columns = [
        "Capital",
        "Storage",
        f"Throughput (/{unit})",
        "Availability",
        "dA/dT",
        "Profit gain a year",
        "",
    ]
    yield Table("The trade-off", columns, rows, note)
    for n, line in enumerate(result.lines):
        if line.buffers:
            yield from _about(line, len(result.lines) > 1, _splits(result, n))


def _splits(result: TradeoffResult, n: int) -> Table:
    """Line `n`, with a column for each buffer if they are few."""
    title, along = "The split at each point", "Storage" if result.by == "total" else "Capital"
    names = [printable(buffer.after) for buffer in result.lines[n].buffers]
    points = [(amount(getattr(point, result.by)), point.lines[n].sizes) for point in result.points]
    if len(names) <= _MOST_COLUMNS:
        columns = [along, *(f"After {name}" for name in names)]
        return Table(title, columns, [(x, *map(amount, sizes)) for x, sizes in points])
    rows = [(x, line_tables.split(sizes)) for x, sizes in points]
    return Table(title, [along, "Sizes"], rows, f"In order, after {', '.join(names)}.")


def _compared(result: CompareResult) -> Iterator[Table]:
    unit, ranked = result.time_unit, sorted(result.what_ifs, key=lambda each: each.rank)
    priced = any(each.capital for each in ranked)
    rows: list[list[Cell]] = [
        [
            amount(each.rank),
            each.name,
            measured(each.gain, each.gain_ci95, of=result.throughput),
            money(each.capital if priced else None),
            profit_gain(each.profit_gain, each.profit_gain_ci95),
            rough(each.payback, 2),
        ]
        for each in ranked
    ]
    columns = ["", "What if", f"Gain (/{unit})", "Capital", "Profit gain a year", "Payback (years)"]
    note = f"Gains are over {measured(result.throughput, result.ci95)}/{unit} as it is."
    yield Table("What-ifs, best first", columns, rows, note)
    rows = []
    for each in ranked:
        sizes = [
            line_tables.split([buffer.size for buffer in new.buffers])
            for new, old in zip(each.lines, result.lines, strict=True)
            if [buffer.size for buffer in new.buffers] != [buffer.size for buffer in old.buffers]
        ]
        rows.append(
            [
                amount(each.rank),
                measured(each.throughput, each.ci95),
                "; ".join(each.changes),
                "; ".join(sizes),
            ]
        )
    yield Table("What each changes", ["", f"Throughput (/{unit})", "Changes", "New buffer sizes"], rows)
