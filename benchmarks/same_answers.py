"""Whether this checkout gives the same JSON as a git revision: python -m benchmarks.same_answers REVISION

Both are asked the four questions, with every goal, search and method, on the revision's own examples and reference
lines. Numbers must be equal to the last bit. Refusals, the terminal's text and the reports must be equal to the
letter. A field that only this checkout gives is listed, and is no difference. Each side takes a few minutes, and the
revision's answers are kept for the next time. `--only PATTERN` asks just the questions whose label matches.

Each side runs this file in a process of its own, so it uses only the public calls.
"""

import argparse
import hashlib
import json
import os
import re
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from importlib.metadata import version
from pathlib import Path
from typing import Any

import platformdirs

import interstage

Question = tuple[str, str, Any, dict[str, Any]]  # the line's name, the call, the scenario and the keywords

_ROOT = Path(__file__).parent.parent
_COARSE = {"precision": 0.01, "effort": 0.1, "jobs": 1}
_MOST_SHOWN = 4  # differences in one answer

_REAL_KINDS = (
    "conveyors",
    "batches",
    "scrap",
    "regular stops",
    "crews",
    "assembly",
    "legs",
    "pallets",
    "together",
)
_EVALUATED = {
    "lines": [
        "paced 10 #6",
        "mixed 20 #9",
        "bottling 5 #4",
        "long-tailed repairs 5",
        "parts 6 #1",
        "parts 12 #5",
    ],
    "published": ["plant line A", "24 stations, mttf 5", "Levantesi Case 1", "Levantesi Case E1"],
    "exact": [
        "fluid 0: unequal, operation",
        "fluid 5: same speed, time",
        "erlang 1",
        "parallel 1",
        "parallel 4",
    ],
    "real-lines": [f"{kind} 1" for kind in _REAL_KINDS],
    "papers": ["Gershwin-Berman figure 6", "Berman appendix 2", "Wijngaard table 1, a 0.891, K=20"],
}
_SIZED = {
    "lines": ["paced 3 #0", "mixed 5 #3", "bottling 10 #6", "long-tailed repairs 5", "parts 4 #0"],
    "published": ["Levantesi Case 1"],
    "exact": ["fluid 4: unequal, time", "erlang 2", "parallel 2"],
    "real-lines": [f"{kind} 2" for kind in _REAL_KINDS],
}
# Asked through the command, for what it prints and for its report.
_SHOWN: list[tuple[str, str, dict[str, Any]]] = [
    ("two-machines", "evaluate", {"shift": "8h", "report": "report.html"}),
    ("two-machines", "compare", {"report": "report.xlsx"}),
    ("three-machines", "size", {"total": 30, "report": "report.html"}),
    ("three-machines", "tradeoff", {"points": 3, "report": "report.csv"}),
    ("bottling", "size", {"report": "report.xlsx"}),
    ("bottling", "size", {"target": 440, "report": "report.html"}),
    ("bottling", "compare", {"report": "report.html"}),
    ("bottling", "tradeoff", {"points": 3, "report": "report.html"}),
    ("plant", "size", {"budget": 60000, "report": "report.html"}),
    ("bottling-hall", "size", {"shift": "8h", "report": "report.html"}),
    ("assembly", "evaluate", {"report": "report.xlsx"}),
    ("assembly", "size", {"report": "report.html"}),
]


def questions(sources: Path) -> Iterator[Question]:
    def example(name: str) -> str:
        return str(sources / "scenarios" / "examples" / f"{name}.yaml")

    for name in ("two-machines", "three-machines", "bottling", "plant-line-c", "plant"):
        yield from _evaluations(name, example(name))
        yield name, "size", example(name), {}
        yield name, "tradeoff", example(name), {"points": 4}
    for name, call, keywords in _ON_EXAMPLES:
        yield name, call, example(name), keywords
    for name, scenario in _references(sources, _EVALUATED):
        yield from _evaluations(name, scenario)
    for name, scenario in _references(sources, _SIZED):
        yield name, "size", scenario, {}
        yield name, "compare", scenario, {"what_if": [{"name": "Quicker", "scale": {"*.mttr": 0.8}}]}
    every_key = str(sources / "tests" / "data" / "stored" / "version-1" / "every-key.yaml")
    for call in ("evaluate", "size", "compare"):
        yield "every key", call, every_key, {}
    for name, command, flags in _SHOWN:
        yield name, f"command {command}", example(name), flags


_ON_EXAMPLES: list[tuple[str, str, dict[str, Any]]] = [
    *(
        (name, "size", {**goal, "search": search, "trials": 15, "bottleneck": False, **more})
        for name, more, goals in [
            ("two-machines", {}, [{"total": 9}, {"target": 0.9}, {"budget": 5000}, {"profit": True}]),
            ("three-machines", {"method": "equivalent"}, [{"total": 40}, {"target": 0.72}]),
            ("bottling", {"sensitivity": False}, [{"total": 1000}, {"target": 440}, {"budget": 30000}, {}]),
        ]
        for goal in goals
        for search in ("auto", "grid", "marginal", "optuna")
        if (name, search) != ("bottling", "grid")
    ),
    ("three-machines", "size", {"total": 12, "search": "grid"}),
    ("three-machines", "size", {"total": 30, "method": "decomposition", "seed": 3}),
    ("three-machines", "size", {"target": 0.99}),
    ("plant-line-c", "size", {"target": 0.0035}),
    ("plant", "size", {"budget": 60000, "jobs": 2}),
    ("plant", "size", {"total": 4000, "method": "decomposition"}),
    ("plant", "tradeoff", {"total": 6000, "points": 3, "method": "decomposition"}),
    ("bottling", "tradeoff", {"budget": 50000, "points": 3, "method": "equivalent"}),
    ("two-machines", "evaluate", {"states": True, "checks": True}),
    ("bottling", "evaluate", {"checks": True, "seed": 7, "precision": 0.001, "effort": 1}),
    ("bottling-hall", "size", {"budget": 40000}),
    ("bottling-hall", "tradeoff", {"points": 3}),
    ("bottling-hall", "compare", {}),
    ("assembly", "size", {"budget": 30000}),
    ("two-machines", "compare", {}),
    ("bottling", "compare", {}),
    ("bottling", "compare", {"method": "decomposition"}),
]


def _evaluations(name: str, scenario: Any) -> Iterator[Question]:
    for method in ("auto", "exact", "equivalent", "decomposition", "simulation"):
        yield name, "evaluate", scenario, {"method": method, "bottleneck": method != "simulation"}


def _references(sources: Path, chosen: dict[str, list[str]]) -> Iterator[tuple[str, Any]]:
    for file, names in chosen.items():
        cases = json.loads((sources / "tests" / "data" / f"{file}.json").read_text(encoding="utf-8"))
        yield from ((case["id"], case["scenario"]) for case in cases if case["id"] in names)


def answers(sources: Path, only: str) -> dict[str, Any]:
    found = {}
    for name, call, scenario, keywords in questions(sources):
        label = f"{call} {name} {json.dumps(keywords)}"
        if not re.search(only, label):
            continue
        if call.startswith("command "):
            found[label] = _shown(call.removeprefix("command "), scenario, _COARSE | keywords)
            continue
        try:
            found[label] = getattr(interstage, call)(scenario, **_COARSE | keywords).model_dump(mode="json")
        except Exception as error:
            found[label] = {"raised": f"{type(error).__name__}: {error}".replace(str(sources), "")}
    return found


def _shown(command: str, scenario: str, flags: dict[str, Any]) -> dict[str, list[str]]:
    """The lines that a command prints, and those of the report that it writes."""
    arguments = [sys.executable, "-P", "-m", "interstage", command, "line.yaml"]
    arguments += [f"--{flag}={value}" for flag, value in flags.items()]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "line.yaml").write_bytes(Path(scenario).read_bytes())
        run = subprocess.run(arguments, cwd=folder, capture_output=True, encoding="utf-8")
        texts = {"printed": (run.stdout + run.stderr).replace(folder, "")}
        report = Path(folder, flags["report"])
        if zipfile.is_zipfile(report):
            with zipfile.ZipFile(report) as workbook:
                for part in workbook.namelist():
                    if part.startswith("xl/") and part.endswith(".xml"):
                        texts[part] = workbook.read(part).decode().replace("><", ">\n<")
        elif report.exists():
            texts["report"] = report.read_text(encoding="utf-8")
    return {name: text.splitlines() for name, text in texts.items()}


def differences(old: Any, new: Any, added: set[str], place: str = "") -> Iterator[str]:
    """Fields that only `new` has go into `added`."""
    if isinstance(old, dict) and isinstance(new, dict):
        added.update(new.keys() - old.keys())
        for key in old:
            yield from differences(old[key], new.get(key, "absent"), added, f"{place}.{key}")
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for index, pair in enumerate(zip(old, new, strict=True)):
            yield from differences(*pair, added, f"{place}.{index}")
    elif old != new:
        yield f"{place[1:]}: {old!r:.150} is now {new!r:.150}"


def _asked(checkout: Path, sources: Path, only: str = "") -> str:
    command = [sys.executable, "-P", __file__, "--answer", str(sources), "--only", only]
    settings = os.environ | {"PYTHONPATH": str(checkout), "OPENBLAS_NUM_THREADS": "1"}
    return subprocess.run(command, env=settings, stdout=subprocess.PIPE, text=True, check=True).stdout


def _git(*arguments: str) -> str:
    return subprocess.check_output(["git", "-C", str(_ROOT), *arguments], text=True).strip()


def _kept_file(commit: str) -> Path:
    """Other questions, or other libraries, would give other answers."""
    libraries = [version(name) for name in ("highspy", "numba", "numpy", "optuna", "scipy")]
    digest = hashlib.sha256(Path(__file__).read_bytes() + repr(libraries).encode()).hexdigest()
    folder = platformdirs.user_cache_path("interstage", appauthor=False, ensure_exists=True)
    return folder / f"answers-{commit}-{digest[:12]}.json"


def compare(revision: str, only: str) -> int:
    """Prints each difference, and returns the number of answers that differ."""
    commit = _git("rev-parse", "--short", revision)
    kept = _kept_file(commit)
    with tempfile.TemporaryDirectory() as folder:
        archive, sources = Path(folder, "sources.zip"), Path(folder, "sources")
        _git("archive", "--output", str(archive), commit)
        with zipfile.ZipFile(archive) as files:
            files.extractall(sources)
        if not kept.exists():
            kept.write_text(_asked(sources, sources))
        old, new = json.loads(kept.read_text()), json.loads(_asked(_ROOT, sources, only))
    old = {question: old[question] for question in new}
    added: set[str] = set()
    found = {question: list(differences(old[question], new[question], added)) for question in old}
    differing = {question: lines for question, lines in found.items() if lines}
    for question, lines in differing.items():
        print(
            f"{question}, in {len(lines)} places:",
            *lines[:_MOST_SHOWN],
            new[question].get("raised", ""),
            sep="\n    ",
        )
    if added:
        print("New fields:", ", ".join(sorted(added)))
    refusals = sum("raised" in answer for answer in old.values())
    print(
        f"{commit} gave {len(old) - refusals} results and {refusals} refusals. {len(differing)} differ here."
    )
    return len(differing)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("revision", nargs="?", default="HEAD")
    parser.add_argument("--only", default="", metavar="PATTERN", help="such as '^size' or 'pallets|legs'")
    parser.add_argument("--answer", type=Path, help=argparse.SUPPRESS)
    given = parser.parse_args()
    if given.answer:
        print(json.dumps(answers(given.answer, given.only)))
    else:
        sys.exit(bool(compare(given.revision, given.only)))
