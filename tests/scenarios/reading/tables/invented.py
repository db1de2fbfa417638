"""Reads a table that is written as one string."""

from scenarios.reading.load import load
from tests.scenarios.plant_files import csv


def line(table, **keywords):
    return load(csv(table), **keywords).lines[0]
