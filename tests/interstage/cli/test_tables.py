import sys

import pytest

from interstage.cli.tables import show
from interstage.presenting.figures import ranged
from interstage.presenting.table import Table


@pytest.mark.parametrize("width", [50, 80, 110])
def test_a_wide_table_fits_the_screen_and_breaks_no_figure_or_word(capsys, monkeypatch, width):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    monkeypatch.setenv("COLUMNS", str(width))
    monkeypatch.setenv("TERM", "dumb")
    figures = [ranged(1000.0 * k, (800.0 * k, 1300.0 * k)) for k in range(1, 6)]
    columns = ["Station", *["Recommended profit a year"] * len(figures)]
    show([], [Table("Wide", columns, [["Depalletiser and rinser", *figures]])])
    shown = capsys.readouterr().out
    assert max(map(len, shown.splitlines())) <= width
    assert all(str(figure) in shown for figure in figures)
    assert shown.split().count("Recommended") == len(figures) and "Depalletiser" in shown.split()
