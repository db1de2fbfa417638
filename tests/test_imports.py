"""Imports point one way: between the packages, between the entries of each folder, and between modules."""

import ast
from collections import defaultdict
from functools import cache
from graphlib import CycleError, TopologicalSorter
from importlib.util import resolve_name
from itertools import pairwise
from pathlib import Path

import pytest

import interstage

ROOT = Path(__file__).parent.parent
LAYERS = ["scenarios", "evaluators", "optimizer", "interstage", "benchmarks", "tests"]


@cache
def imports(root=ROOT):
    """Each (importer, imported) among the project's modules, inside functions and for type checking too.

    A module is the tuple of its path, so a package is (..., "__init__"), an entry of its own folder.
    """
    files = [path for layer in LAYERS for path in (root / layer).rglob("*.py")]
    paths = {path.relative_to(root).with_suffix("").parts: path for path in files}
    named = {".".join(module).removesuffix(".__init__"): module for module in paths}
    return {
        (module, named[name])
        for module, path in paths.items()
        if module[0] != "tests"
        for name in names_imported(path, ".".join(module[:-1]), named)
        if name in named
    }


def names_imported(path, package, modules):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            home = resolve_name("." * node.level + (node.module or ""), package)
            for alias in node.names:
                yield f"{home}.{alias.name}" if f"{home}.{alias.name}" in modules else home


def entries(importer, imported):
    """The two entries, files or folders, of the innermost folder that holds both modules."""
    depth = next(i for i, (a, b) in enumerate(zip(importer, imported, strict=False)) if a != b) + 1
    return importer[:depth], imported[:depth]


def circle(pairs):
    """The imports that lead round some folder's entries, if any do. A circle of modules is always such a one."""
    reasons = {entries(*pair): pair for pair in sorted(pairs) if pair[0] != pair[1]}
    users = defaultdict(list)
    for importer, imported in reasons:
        users[imported].append(importer)
    try:
        TopologicalSorter(users).prepare()
    except CycleError as error:
        steps = pairwise(error.args[1])
        return sorted(" imports ".join(map("/".join, reasons[step])) for step in steps)
    return []


def test_no_package_imports_a_later_one():
    assert len(imports()) > 500
    assert [(a, b) for a, b in imports() if LAYERS.index(a[0]) < LAYERS.index(b[0])] == []


def test_no_imports_lead_round_in_a_circle():
    found = circle(imports())
    assert not found, "\n".join(found)


@pytest.mark.parametrize(
    ("files", "length"),
    [
        ({"a": "from optimizer import b", "b": "def late():\n from .a import x"}, 2),
        ({"x/a": "import optimizer.y.a", "y/a": "", "y/b": "import optimizer.x.b", "x/b": ""}, 2),
        ({"a": "import optimizer.x.a", "x/a": "import optimizer.b", "b": "import optimizer.a"}, 3),
        ({"a": "import optimizer.x.a", "x/a": "import optimizer.b", "b": ""}, 0),
    ],
)
def test_circles_are_seen(tmp_path, files, length):
    for name, text in files.items():
        path = tmp_path / "optimizer" / f"{name}.py"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
    assert len(circle(imports(tmp_path))) == length


def test_every_public_name_is_there():
    assert len(interstage.__all__) < 20 and all(getattr(interstage, name) for name in interstage.__all__)
