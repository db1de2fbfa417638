"""Imports point one way: scenarios <- evaluators <- optimizer <- interstage."""

import ast
from pathlib import Path

import pytest

import interstage

ROOT = Path(__file__).parent.parent
LAYERS = ["scenarios", "evaluators", "optimizer", "interstage", "benchmarks", "tests"]


def imported(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.partition(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield (node.module or "").partition(".")[0]


@pytest.mark.parametrize("layer", LAYERS[:-1])
def test_no_layer_imports_a_later_one(layer):
    later, files = set(LAYERS[LAYERS.index(layer) + 1 :]), list((ROOT / layer).rglob("*.py"))
    assert files and [str(path) for path in files if later.intersection(imported(path))] == []


def test_every_public_name_is_there():
    assert len(interstage.__all__) < 20 and all(getattr(interstage, name) for name in interstage.__all__)
