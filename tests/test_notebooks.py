import shutil
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

from tests.cases import DATA

pytestmark = pytest.mark.slow

NOTEBOOKS = Path(__file__).parents[1] / "notebooks"

# Run after each notebook's last cell, to hold it to what its text says.
CLAIMS = {
    "1-from-stop-log-to-report": """
assert np.allclose(machines.loc[truth.index, ["mttf", "mttr"]], truth, rtol=0.15)
assert (machines["repair_cv"] > 1).all() and result.profit_gain > 0
assert "stops.csv" in open("juice.html", encoding="utf-8").read()
""",
    "2-capital-trade-off": """
best = points.index[points["best"]][0]
assert points["yearly return"][best - 1] > 0.25 > points["yearly return"].iloc[-1]
assert prices["storage"].is_monotonic_decreasing and prices["profit_gain"].is_monotonic_decreasing
""",
    "4-pallets-against-buffers": """
small, large = (sweeps.loc[f"Buffers of {size}", "per hour"] for size in (3, 8))
assert small[4] < small[11] > small[18] and large[11] < large[18] > large[28]
assert abs(large[4] / small[4] - 1) < 0.001 and large[18] > 1.02 * small[18]
assert best.lines[0].loops[0].pallets > 6 and best.profit_gain > sweeps["profit gain"].max()
""",
    "3-five-papers": """
def apart(table, key, digit):
    return [name for _, name in table.index[(table[key] - table[f"printed {key}"]).abs() > digit]]

ups = reproduced("Van Oudheusden-Janssens table 1", "equivalent", uptime=lambda line: line.equivalent.uptime)
assert apart(ups, "uptime", 0.01) == ["case 11", "case 16"]
assert apart(reproduced("Wijngaard"), "throughput", 0.001) == ["b 0.6, K=50"]
assert apart(table.loc[["table 2", "table 3"]], "throughput", 0.0002) == []
assert round(states.probability[0][states.phases.index([0, 1])], 4) == 0.0196
""",
}


@pytest.mark.parametrize("path", sorted(NOTEBOOKS.glob("*.ipynb")), ids=lambda path: path.stem)
def test_a_notebook_is_stored_clean_and_shows_what_it_says(path, tmp_path):
    notebook = nbformat.read(path, as_version=4)
    assert not any(cell.get("outputs") or cell.get("execution_count") for cell in notebook.cells)

    folder, data = tmp_path / "notebooks", tmp_path / "tests" / "data"
    folder.mkdir()
    data.mkdir(parents=True)
    shutil.copy(DATA / "papers.json", data)
    notebook.cells.append(nbformat.v4.new_code_cell(CLAIMS[path.stem]))
    NotebookClient(notebook, timeout=600, resources={"metadata": {"path": folder}}).execute()

    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    assert any("text/html" in output.get("data", ()) for output in outputs)
