import json
from decimal import Decimal
from pathlib import Path

import numpy as np
import pytest

from evaluators.exact.chains.evaluator import PartsPair
from tests.cases import case_id, cases, line_of

PREFIXES = {"papers": ("Gershwin", "Berman", "Diamantidis"), "exact": ("erlang", "parallel")}
CASES = [case for file, prefixes in PREFIXES.items() for prefix in prefixes for case in cases(file, prefix)]
PRINTED = json.loads((Path(__file__).parent / "printed.json").read_text())


@pytest.mark.parametrize("case", CASES, ids=case_id)
def test_recomputed_values(case):
    line = line_of(case)
    result = PartsPair(line).performance(np.array(line.installed))
    assert result.throughput == pytest.approx(case["throughput"], rel=1e-10)
    if "n_bar" in case:
        assert result.chain.n_bar == pytest.approx(case["n_bar"], rel=1e-10)


@pytest.mark.parametrize("name", PRINTED)
def test_printed_state_probabilities_to_their_last_digit(name):
    (case,) = cases("papers", name)
    line = line_of(case)
    table = PRINTED[name]
    states = PartsPair(line).states(line.installed[0])
    for level, row in table["levels"].items():
        for column, text in zip(table["columns"].split(), row.split(), strict=True):
            printed = Decimal(table.get("misprints", {}).get(f"{level} {column}", text))
            half_digit = 0  # a printed zero is exact
            if printed:
                half_digit = 0.5 * 10.0 ** printed.as_tuple().exponent
            ours = states.probability[int(level), states.phases.index(tuple(map(int, column)))]
            assert abs(ours - float(printed)) <= half_digit, (level, column)


@pytest.mark.parametrize(
    ("name", "model", "efficiencies", "digit"),
    [
        ("Gershwin-Berman table 1, mu1=10", "Gershwin-Berman", (0.1195, 0.5973), 1e-4),
        ("Gershwin-Berman figure 9", "Berman", (0.0383, 0.0383), 1e-4),
    ],
)
def test_printed_efficiencies(name, model, efficiencies, digit):
    line = line_of(cases("papers", name)[0])
    chain = PartsPair(line).performance(np.array(line.installed)).chain
    assert chain.model == model
    assert chain.efficiencies == pytest.approx(efficiencies, abs=digit / 2)
