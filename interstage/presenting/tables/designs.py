"""The tables of a sizing: what is chosen, what it brings, and what else would do."""

from collections.abc import Sequence

from interstage.presenting.choices import Choice, changes, choices
from interstage.presenting.figures import Figure, amount, measured, money, profit_gain, rough, share, stored
from interstage.presenting.outlook import (
    design_name,
    other_designs,
    outlook,
    roughly,
    throughput,
    yearly_profit,
)
from interstage.presenting.table import Cell, Table
from interstage.presenting.terms import Terms, terms_of
from interstage.results.evaluation import LineResult
from interstage.results.sizing import Investment, SizedLine, SizeResult

_MOST_ON_FIRST_PAGE = 7  # changes, so that a request still fits on one page


def buffers(line: SizedLine, result: SizeResult, terms: Terms) -> Table:
    title = "Buffers and pallets" if line.loops else "Buffers"
    every = choices(line, terms)
    return _chosen(title, every, [choice.label for choice in every], result, terms)


def spending(result: SizeResult) -> Table:
    """What changes. Of many changes, the dearest, and the rest in one row."""
    changed, many = changes(result), len(result.lines) > 1
    shown = changed
    if len(changed) > _MOST_ON_FIRST_PAGE:
        dearest = sorted(changed, key=lambda choice: -choice.capital)[: _MOST_ON_FIRST_PAGE - 1]
        shown = [choice for choice in changed if choice in dearest]
    labels = [f"{choice.line}: " * many + choice.label for choice in shown]
    table = _chosen("What changes", shown, labels, result, terms_of(result))
    if rest := [choice for choice in changed if choice not in shown]:
        row: list[Cell] = [f"{len(rest)} more, listed under The figures", *[""] * (len(table.columns) - 1)]
        row[-2] = money(sum(choice.capital for choice in rest) if result.capital else None)
        table = table._replace(rows=[*table.rows, row])
    return table.trimmed()


def _chosen(title: str, shown: list[Choice], labels: list[str], result: SizeResult, terms: Terms) -> Table:
    rows: list[list[Cell]] = [
        [
            label,
            c.installed,
            c.size,
            c.size._replace(value=c.change, decimals=max(c.size.decimals, c.installed.decimals), signed=True),
            c.places,
            c.length,
            c.minutes,
            money(c.capital if result.capital else None),
            c.good,
        ]
        for c, label in zip(shown, labels, strict=True)
    ]
    in_places = [c for c in shown if c.is_buffer and not c.size.unit]
    sized = terms.stored("Installed") if len(in_places) == len(shown) else "Installed"
    columns = ["After", sized, design_name(result), "Change", terms.stored("Holds"), "Length", "Flow (min)"]
    notes = {
        "Flow: how long the line takes to use a full buffer.": any(c.minutes.value for c in shown),
        "Any size in the good range keeps 95% of the profit gain, the others unchanged.": any(
            c.good for c in shown
        ),
    }
    note = " ".join(text for text, applies in notes.items() if applies)
    return Table(title, [*columns, terms.priced("Capital"), "Good range"], rows, note)


def options(result: SizeResult) -> Table:
    """The cheaper designs, and the chosen one last."""
    terms, whole = terms_of(result), result.profit_gain or 0
    found: dict[str, Investment] = {**other_designs(result)}
    rows: list[list[Cell]] = [
        [
            name,
            money(change.capital),
            outlook(change, 1, coarse=bool(result.uncertainty)).profit._replace(range=None),
            share((change.profit_gain or 0) / whole if whole > 0 else None, 0),
            months(change.payback),
        ]
        for name, change in (found | {design_name(result): result} if found else {}).items()
    ]
    columns = ["", terms.priced("Capital"), terms.priced("Profit gain a year"), "Share of the gain"]
    return Table("Cheaper ways", [*columns, "Payback (months)"], rows).trimmed()


def option_sizes(result: SizeResult, n: int, terms: Terms) -> Table:
    """Of line `n`: the buffers and loops that any of them changes."""
    found = other_designs(result)
    columns = [sizes_shown(option.sizes[n], option.pallets[n], terms) for option in found.values()]
    rows = [
        (choice.label, choice.installed, *cells, choice.size)
        for choice, *cells in zip(choices(result.lines[n], terms), *columns, strict=True)
        if found and (choice.change or any(cell != choice.installed for cell in cells))
    ]
    return Table("The sizes of the cheaper ways", ["After", "Installed", *found, design_name(result)], rows)


def months(years: float | None) -> Figure:
    figure = rough(None if years is None else 12 * years, 2)
    return figure._replace(decimals=max(figure.decimals, 0))


def sizes_shown(sizes: Sequence[float], pallets: Sequence[float], terms: Terms) -> list[Figure]:
    return [
        *(gauge.size(size) for gauge, size in zip(terms.gauges, sizes, strict=True)),
        *map(amount, pallets),
    ]


def split(sizes: Sequence[float], pallets: Sequence[float], terms: Terms) -> str:
    """In one cell."""
    told = [" / ".join(map(str, sizes_shown(sizes, (), terms)))]
    told += [" / ".join(str(amount(number)) for number in pallets) + " pallets"] * bool(pallets)
    return "; ".join(filter(None, told))


def before_and_after(line: SizedLine, old: LineResult, result: SizeResult, terms: Terms) -> Table:
    found = outlook(
        result if len(result.lines) == 1 else line, line.throughput, coarse=bool(result.uncertainty)
    )
    rows: list[list[Cell]] = [
        [f"Throughput ({terms.rate})", throughput(old), throughput(line), found.gain],
        ["Availability", share(old.availability), share(line.availability), ""],
    ]
    if len(set(terms.units[:-1])) == 1:
        storage, was = (sum(b.size for b in each.buffers) for each in (line, old))
        rows.append(
            [terms.stored("Storage"), *map(stored, (was, storage)), stored(storage - was, signed=True)]
        )
    if line.lead_time is not None:
        rows.append([f"Lead time ({terms.time})", rough(old.lead_time, 2), rough(line.lead_time, 2), ""])
    if line.profit is not None:
        rows.append([terms.priced("Profit a year"), yearly_profit(old), yearly_profit(line), found.profit])
    name = design_name(result)
    return Table(f"Installed against {name.lower()}", ["", "Installed", name, "Gain"], rows)


def sensitivity(line: SizedLine, result: SizeResult, terms: Terms) -> Table:
    rows: list[list[Cell]] = []
    for case in line.sensitivity or ():
        made, gain = (
            measured(case.throughput, case.ci95),
            measured(case.gain, case.gain_ci95, of=case.throughput),
        )
        earned = profit_gain(case.profit_gain, case.profit_gain_ci95)
        if result.uncertainty:
            made, gain, earned = rough(case.throughput), roughly(case.gain), roughly(case.profit_gain)
        regret = _regret(case.regret, case.throughput, result.goal)
        changed = f"{case.field.upper()} {case.factor - 1:+.0%}"
        rows.append([changed, made, gain if case.profit is None else "", earned, regret])
    note = f"The {design_name(result).lower()} sizes, with every station's figure changed, against the installed ones."
    if any(case.regret is not None for case in line.sensitivity or ()):
        note += " Regret: what sizing for the changed data would add, by formula."
    columns = ["If", f"Throughput ({terms.rate})", f"Gain ({terms.rate})", terms.priced("Profit gain a year")]
    columns.append(terms.priced("Regret a year") if result.goal == "profit" else "Regret")
    return Table("If the failure data are off", columns, rows, note)


def _regret(regret: float | None, throughput: float, goal: str) -> Figure:
    if regret is None or goal == "profit":
        return rough(regret if regret is None or regret >= 0.01 else 0, 2)
    return share(regret / throughput, 2)


def marginal(line: SizedLine, terms: Terms) -> Table:
    rows: list[list[Cell]] = [
        [
            stored(step.total),
            split(step.sizes, step.pallets, terms),
            share(step.availability, 2),
            rough(step.slope),
        ]
        for step in (line.marginal.steps if line.marginal else ())
    ]
    c = line.marginal.c if line.marginal else None
    note = "" if c is None else f"Storage pays while dA/dT is above c = {rough(c)}."
    return Table("The marginal search", ["Total", "Best split", "Availability", "dA/dT"], rows, note)
