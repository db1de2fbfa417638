"""Unlimited buffers in every question, and in what is shown of its answer."""

import json
import math
import re
import zipfile

import pytest
import yaml
from typer.testing import CliRunner

import interstage
from interstage.cli.app import app
from tests.cases import plan

QUICK = {"jobs": 1, "precision": 0.01, "effort": 0.1}
STOPS = {"mttf": 100, "mttr": 10}
MONEY = {"margin": 5, "hours_per_year": 4000, "years": 5}
LINE = plan(
    {"rate": 1.3, **STOPS, "buffer": {"size": math.inf, "per_metre": 2, "max": "30 m"}},
    {"rate": 1, **STOPS, "buffer": 10},
    {"rate": 1, **STOPS},
    buffer_defaults={"cost": 2000},
    economics=MONEY,
    what_if=[{"name": "Room", "sweep": {"field": "S2.buffer", "values": [0, 20, math.inf]}}],
)
HUGE = re.compile(r"\d{3},\d{3},\d{3},\d{3}|(?<![\d.])\d{11}|\de\+?1[12]\b")


def test_a_total_leaves_it_out_and_it_keeps_its_size():
    result = interstage.size(LINE, total=30, **QUICK)
    line = json.loads(result.model_dump_json())["lines"][0]
    unlimited, sized = line["buffers"]
    assert (sized["size"], sized["unlimited"], line["storage"], line["capital"]) == (30, False, 30, 40_000)
    assert (unlimited["size"], unlimited["installed"], unlimited["unlimited"]) == (1e12, 1e12, True)
    assert [unlimited[key] for key in ("mean_level", "flow_time", "length")] == [None, None, None]
    assert interstage.SizeResult.model_validate_json(result.model_dump_json()) == result


@pytest.mark.parametrize("question", ["evaluate", "size", "tradeoff", "compare"])
@pytest.mark.slow
def test_reports_show_the_word_and_never_the_number(question, tmp_path):
    result = getattr(interstage, question)(LINE, **QUICK)
    texts = [interstage.report(result, tmp_path / name).read_text("utf-8") for name in ("r.html", "r.csv")]
    with zipfile.ZipFile(interstage.report(result, tmp_path / "r.xlsx")) as book:
        texts.append("".join(book.read(name).decode() for name in book.namelist() if "theme" not in name))
    for text in texts:
        assert "unlimited" in text and HUGE.findall(text) == []


def test_the_command_shows_it_and_converts_it(tmp_path):
    path = tmp_path / "line.yaml"
    path.write_text(yaml.safe_dump(LINE))
    shown = CliRunner().invoke(app, ["evaluate", str(path), "--precision=1%", "--jobs=1"]).stdout
    assert re.search(r"S1 +unlimited", shown) and not HUGE.search(shown)
    converted = yaml.safe_load(CliRunner().invoke(app, ["convert", str(path)]).stdout)
    assert converted["lines"][0]["stations"][0]["buffer"]["size"] == "unlimited"


@pytest.mark.slow
def test_the_pallets_of_a_loop_with_unlimited_buffers_are_chosen_as_theory_says():
    """N pallets make N / (N + 3) / 2 a minute, and the most profitable N is 27."""
    scenario = plan(*[{"cycle_time": 2, "processing": "exponential", "buffer": "inf"}] * 3, economics=MONEY)
    line = scenario["lines"][0]
    line["stations"].append({"name": "S4", "cycle_time": 2, "processing": "exponential"})
    line["loops"] = [{"from": "S1", "to": "S4", "pallets": {"size": 10, "cost": 10_000}}]
    result = interstage.size(scenario, sensitivity=False, bottleneck=False, **QUICK)
    assert result.lines[0].loops[0].pallets == pytest.approx(27, abs=3)
