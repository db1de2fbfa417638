"""The tables of a comparison: how the what-ifs rank, and what each of them changes."""

from collections.abc import Iterator

from interstage.presenting.figures import NO_FIGURE, Figure, exact, measured, money, rough
from interstage.presenting.key_figures import throughput_gain, yearly_profit_gain
from interstage.presenting.table import Record, Table
from interstage.presenting.tables.cells import design_cells, payback_months
from interstage.presenting.units import Units, plant_units, reported_units
from interstage.presenting.verdicts import ranked_what_ifs, verdict
from interstage.results.comparison import CompareResult, WhatIfResult
from interstage.results.evaluation import LineResult

_VERDICTS = {"pays": "pays", "doubtful": "doubtful", "does_not_pay": "loses", "keep": "no change", None: ""}


def comparison_tables(result: CompareResult) -> list[Table]:
    """The ranking and the changes. The throughput gain is in the ranking if it decides that, else in the changes."""
    units = plant_units(result)
    return [_ranking(result, units), _changes(result, units)]


def _ranking(result: CompareResult, units: Units) -> Table:
    by_profit = result.ranked_by == "profit_gain"
    has_capital = any(what_if.capital or what_if.unpriced for what_if in result.what_ifs)
    records = []
    for what_if in ranked_what_ifs(result):
        record: Record = {"": exact(what_if.rank), "What if": what_if.name}
        if not by_profit:
            record[f"Gain ({units.rate})"] = throughput_gain(what_if, result.throughput)
        if has_capital:
            record[units.money_header("Capital")] = _capital(what_if)
        record[units.money_header("Profit gain a year")] = yearly_profit_gain(what_if)
        record["Payback (months)"] = payback_months(what_if.payback)
        if by_profit and what_if.unpriced:
            record["Verdict"] = "no price"
        else:
            record["Verdict"] = _VERDICTS[verdict(what_if)]
        records.append(record)
    note = f"Gains are over {units.rate_text(_throughput(result.throughput, result.ci95, result))} as it is."
    return Table.of("What-ifs, best first", records, note)


def _capital(what_if: WhatIfResult) -> Figure:
    """The capital of a what-if. What has no price is not shown as free."""
    if what_if.unpriced and not what_if.capital:
        return NO_FIGURE
    return money(what_if.capital)


def _throughput(value: float, ci95: float | None, result: CompareResult) -> Figure:
    """The throughput as it is or under a what-if, with few digits if it stands beside gains that have ranges."""
    if any(what_if.uncertainty for what_if in result.what_ifs):
        return rough(value)
    return measured(value, ci95)


def _changes(result: CompareResult, units: Units) -> Table:
    records = []
    for what_if in ranked_what_ifs(result):
        record: Record = {"": exact(what_if.rank)}
        if result.ranked_by == "profit_gain":
            record[f"Gain ({units.rate})"] = throughput_gain(what_if, result.throughput)
        record[f"Throughput ({units.rate})"] = _throughput(what_if.throughput, what_if.ci95, result)
        record["Changes"] = "; ".join(what_if.changes)
        record["New sizes"] = "; ".join(_new_sizes(what_if, result))
        records.append(record)
    return Table.of("What each changes", records)


def _new_sizes(what_if: WhatIfResult, result: CompareResult) -> Iterator[str]:
    """Name each buffer and loop whose size under a what-if differs from the installed one."""
    for line, installed in zip(what_if.lines, result.lines, strict=True):
        prefix = ""
        if len(result.lines) > 1:
            prefix = f"{line.name} "
        installed_sizes = _sizes_by_name(installed, result)
        for name, size in _sizes_by_name(line, result).items():
            if size != installed_sizes.get(name):
                yield f"{prefix}{name}: {size}"


def _sizes_by_name(line: LineResult, result: CompareResult) -> dict[str, str]:
    names = [f"after {buffer.after}" for buffer in line.buffers] + [loop.name for loop in line.loops]
    sizes = [buffer.size for buffer in line.buffers]
    pallets = [loop.pallets for loop in line.loops]
    cells = design_cells(sizes, pallets, reported_units(result, line))
    return {name: str(cell) for name, cell in zip(names, cells, strict=True)}
