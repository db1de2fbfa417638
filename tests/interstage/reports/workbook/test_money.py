"""The workbook's formulas, worked out here from their text."""

import re

import pytest

import interstage
from interstage.reports.formats import render
from tests.interstage.reports.documents import book_of, line_named

ECONOMICS = {"margin": 2, "hours_per_year": 4000, "years": 5, "discount_rate": 0.08}
COSTS = {"cost": 300, "holding_cost": 40}
FUNCTIONS = {
    "IF": lambda test, then, otherwise: then() if test() else otherwise(),
    "MIN": min,
}


def value_of(sheet, address):
    content = sheet[address].value
    if not (isinstance(content, str) and content.startswith("=")):
        return content
    text = content[1:].replace("$", "").replace("^", "**").replace("=", "==")
    if other := re.fullmatch(r"(\w+)!(\w+)", text):
        return value_of(sheet.parent[other[1]], other[2])
    if cells := re.fullmatch(r"SUM\((.*)\)", text):
        return sum(value_of(sheet, cell.coordinate) or 0 for (cell,) in sheet[cells[1]])
    # An IF works out only the branch that it takes, and an empty cell counts as 0.
    text = re.sub(r"\b[A-Z]\d+\b", lambda found: f"({value_of(sheet, found[0]) or 0!r})", text)
    return eval(lazy(text), dict(FUNCTIONS))


def lazy(text):
    """With each argument of an IF made a function."""
    inside, out = [], ""
    for k, letter in enumerate(text):
        if letter == "(":
            inside.append(text[:k].endswith("IF"))
        elif letter == ")":
            inside.pop()
        out += letter
        if letter in "(," and inside[-1]:
            out += "lambda:"
    return out


def scenario(economics=ECONOMICS, lines=1, **keys):
    data = line_named("AB", economics=economics, buffer_defaults=COSTS, **keys)
    return data | {"lines": [data["lines"][0] | {"name": f"L{k}"} for k in range(lines)]}


def books(result):
    content = render(result, result.scenario, "xlsx", None)
    return book_of(content), book_of(content, stored=True)


def summary(book):
    """The address of each live figure."""
    return {row[0].value: row[1].coordinate for row in book["Summary"].iter_rows() if row[1].data_type == "f"}


WHAT_IFS = [
    {"name": "Quicker", "scale": {"*.mttr": 0.8}, "capital": 5000},
    {"name": "Slower", "scale": {"*.mttr": 1.2}, "capital": 5000},
]
QUESTIONS = {
    "size": lambda: interstage.size(scenario(), jobs=1),
    "plant": lambda: interstage.size(scenario(lines=2), jobs=1),
    "curve": lambda: interstage.tradeoff(scenario(lines=2), points=3, jobs=1),
    "what-ifs": lambda: interstage.compare(scenario(what_if=WHAT_IFS), jobs=1),
}


@pytest.mark.parametrize("question", QUESTIONS)
def test_every_stored_result_is_what_its_formula_gives_and_the_first_is_the_answer(question):
    result = QUESTIONS[question]()
    live, stored = books(result)
    formulas = [cell for sheet in live for row in sheet.iter_rows() for cell in row if cell.data_type == "f"]
    assert len(formulas) > 12
    for cell in formulas:
        kept = stored[cell.parent.title][cell.coordinate].value
        assert value_of(cell.parent, cell.coordinate) == (
            kept if kept == "never" else pytest.approx(kept, abs=1e-6)
        )
    first = result.what_ifs[0] if question == "what-ifs" else getattr(result, "best", result)
    shown = {label: stored["Summary"][address].value for label, address in summary(live).items()}
    expected = [first.capital, first.cash_gain, first.profit_gain, 12 * first.payback, first.npv]
    assert list(shown.values()) == pytest.approx(expected)


@pytest.mark.parametrize(
    "changed",
    [{"margin": 3}, {"hours_per_year": 6000}, {"years": 2}, {"discount_rate": 0}, {"demand": 425_000}],
    ids=str,
)
def test_a_changed_cell_gives_what_the_library_gives_for_the_same_sizes(changed):
    result = interstage.size(scenario(), total=30, jobs=1)
    again = interstage.size(scenario(ECONOMICS | changed), total=30, jobs=1)
    assert again.lines[0].design == result.lines[0].design and again.profit_gain != result.profit_gain
    live, _ = books(result)
    ((key, value),) = changed.items()
    live["Money"].cell(5, 2 + [*ECONOMICS, "demand"].index(key), value)
    found = [value_of(live["Summary"], address) for address in summary(live).values()]
    assert found[2:] == pytest.approx([again.profit_gain, 12 * again.payback, again.npv])
