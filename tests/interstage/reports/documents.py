"""Invented scenarios for reports, and readers that give back what a report shows."""

import csv
import io
from functools import cache
from html.parser import HTMLParser

import openpyxl

import interstage
from interstage.calls.report_data import report_data
from interstage.reports.formats import render
from tests.cases import plan

NAMES = ["<b>x</b>", "[red]", "=1+1"]
MONEY = {
    "buffer_defaults": {"cost": 300},
    "economics": {"margin": 2, "hours_per_year": 4000, "years": 5, "discount_rate": 0.08},
}
WHAT_IFS = [
    {"name": "=2+2", "scale": {"*.mttr": 0.8}, "capital": 5000},
    {"name": "<i>Too dear</i>", "scale": {"*.mttf": 1.1}, "capital": 900_000},
    {"name": "Sweep", "sweep": {"field": "*.mttr", "from": 2, "to": 6, "steps": 3}},
]


def line_named(names, **keys):
    stations = [
        {"name": name, "rate": 2, "mttf": 40 + 7 * (k % 5), "mttr": 3 + k % 3, "buffer": 5}
        for k, name in enumerate(names)
    ]
    del stations[-1]["buffer"]
    return plan(*stations, **keys)


AWKWARD = line_named(NAMES, name="@Line </title>", what_if=WHAT_IFS, **MONEY)
LONG_NAMES = [
    "Wärmebehandlungsanlage Nord",
    "W" * 200,
    "自動包装機とパレタイザー",
    "Blank loading, de-stacking and oiling",
]
LONG = line_named([*LONG_NAMES, *(f"Op {10 * k}" for k in range(19))], buffer_defaults={"step": 5})
QUESTIONS = {
    "two stations": lambda: interstage.size(interstage.example("two-machines")),
    "23 stations": lambda: interstage.tradeoff(LONG, total=200, points=3, method="decomposition"),
    "plant": lambda: interstage.size(interstage.example("plant"), budget=8000, method="decomposition"),
    "what-ifs": lambda: interstage.compare(AWKWARD, precision=0.02),
    "bottling-hall": lambda: interstage.evaluate(interstage.example("bottling-hall"), precision=0.05, jobs=1),
    "assembly": lambda: interstage.evaluate(interstage.example("assembly"), precision=0.05, jobs=1),
    "awkward sizing": lambda: interstage.size(AWKWARD, total=10, method="equivalent"),
    "awkward curve": lambda: interstage.tradeoff(AWKWARD, points=3, method="decomposition"),
}


@cache
def answered(question):
    result = QUESTIONS[question]()
    return result, report_data(result, result.scenario)


@cache
def rendered(question, format):
    result, curves = answered(question)
    return render(result, result.scenario, format, curves)


class Page(HTMLParser):
    """`texts` holds each run of text, and `rows` the cells of each row of each table."""

    def __init__(self, html):
        super().__init__()
        self.tags, self.attributes, self.texts, self.rows, self._in_cell = set(), set(), [], [], False
        self.feed(html.decode() if isinstance(html, bytes) else html)
        self.prose = " ".join(filter(None, self.texts))

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.attributes.update(key for key, _ in attrs)
        self._in_cell = tag in ("td", "th")
        if tag == "tr":
            self.rows.append([])
        if self._in_cell:
            self.rows[-1].append("")

    def handle_endtag(self, tag):
        self._in_cell = False

    def handle_data(self, data):
        self.texts.append(data.strip())
        if self._in_cell:
            self.rows[-1][-1] += data


def book_of(content, *, stored=False):
    """With `stored`, a formula's cell holds its stored result."""
    return openpyxl.load_workbook(io.BytesIO(content), data_only=stored)


def rows_of(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))
