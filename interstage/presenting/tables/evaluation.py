"""The tables of an evaluation: what each line makes, and how it runs."""

from interstage.presenting.figures import rough, share
from interstage.presenting.key_figures import yearly_profit
from interstage.presenting.table import Record, Table, about_line
from interstage.presenting.tables import line_tables
from interstage.presenting.tables.cells import line_throughput
from interstage.presenting.tables.papers import paper_tables
from interstage.presenting.units import line_units, plant_units
from interstage.results.evaluation import EvaluateResult


def evaluation_tables(result: EvaluateResult) -> list[Table]:
    tables = [_output(result)]
    for line, units in zip(result.lines, line_units(result), strict=True):
        of_line = [
            line_tables.stations(line, units),
            line_tables.downtime(line),
            line_tables.waits(line),
            line_tables.crews(line, units),
            line_tables.scrap(line, units),
            line_tables.buffers(line, units),
            line_tables.loops(line),
            line_tables.shifts({"Installed": line.shift}, units),
            *paper_tables(line, units.time),
        ]
        tables += about_line(of_line, line.name, len(result.lines))
    return tables


def _output(result: EvaluateResult) -> Table:
    plant = plant_units(result)
    records: list[Record] = [
        {
            "Line": line.name,
            f"Throughput ({plant.rate})": line_throughput(line, units, plant),
            "Availability": share(line.availability),
            plant.output_header("In process"): rough(line.work_in_process, 2),
            f"Lead time ({plant.time})": rough(line.lead_time, 2),
            plant.money_header("Profit a year"): yearly_profit(line),
        }
        for line, units in zip(result.lines, line_units(result), strict=True)
    ]
    return Table.of("Output", records)
