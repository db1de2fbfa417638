"""Totals by period or cause."""

import datetime as dt
import random
from collections import defaultdict

from tests.scenarios.plant_files import xlsx
from tests.scenarios.reading.logs.exports.stops import (
    BEGIN,
    MACHINES,
    MINUTE,
    Export,
    draw,
    figures,
    text,
)

MONTHS = [f"2024-{month:02}" for month in range(1, 13)]
DAYS = [BEGIN + dt.timedelta(days) for days in range(12)]
SHIFTS = [day + dt.timedelta(hours=8 * shift) for day in DAYS[:5] for shift in range(3)]
CAUSES = ["Belt jam", "Glue low", "Sensor fault", "Film break", "Door open"]


def totals(head, row, keys, *, counted=True, asks=None, machines=MACHINES, encoding="utf-8", then=()):
    """In `row`: key k, count c, minutes d, hours h, mean minutes a, running hours u, scheduled hours t, output o."""
    draws, rows, sums = random.Random(head), [], defaultdict(lambda: [0, 0, 0])
    for machine in machines.split(","):
        for key in keys:
            c, a, u = draws.randint(2, 14), 6 * draws.randint(1, 5), draws.randint(100, 160)
            cells = {"m": machine, "k": key, "c": c, "a": a, "d": c * a, "h": c * a / 60, "u": u}
            rows.append(row.format(**cells, t=u + c * a / 60, o=draws.randint(5000, 25000)))
            sums[machine] = [x + y for x, y in zip(sums[machine], (c, c * a, u * 60), strict=True)]
    width = 3 if "{u" in row or "{t" in row else 2
    right = {m: (c, d / c, u / c)[:width] for m, (c, d, u) in sums.items()}
    return Export(
        text(head, [*rows, *then], encoding), right if counted else None, asks if counted else "totals"
    )


def workbook(first):
    stops = draw()
    sums = [[m, n, round(n * mean)] for m, (n, mean) in figures(stops).items()]
    days = defaultdict(int)
    for stop in stops:
        days[stop["s"].date(), stop["m"]] += stop["d"]
    sheets = {
        "pareto": [["Machine", "Stops", "Downtime (min)"], *sums],
        "daily": [["Date", "Machine", "Downtime (min)"], *([*key, d] for key, d in days.items())],
        "span": [
            ["Asset", "First stop", "Last stop", "Total (min)"],
            *([m, BEGIN + n * MINUTE, stops[-1]["e"], d] for m, n, d in sums),
        ],
    }
    data = [["Day", "Asset", "Minutes", "Cause"], *([s["s"].date(), s["m"], s["d"], s["r"]] for s in stops)]
    return Export(xlsx(Summary=sheets[first], Raw=data), figures(stops), "--sheet")


EXPORTS = {
    "totals_weekly": lambda: totals(
        "Week,Asset,Breakdowns,Run time (h),Repair time (min)", "{k},{m},{c},{u},{d}", range(1, 9)
    ),
    "totals_scheduled": lambda: totals(
        "Period,Machine,Scheduled hours,Stop count,Stop minutes", "{k},{m},{t},{c},{d}", MONTHS
    ),
    "totals_de": lambda: totals(
        "Monat;Anlage;Anzahl Störungen;Stördauer gesamt [min];Betriebsstunden",
        "{k};{m};{c};{d};{u}",
        ["Jan", "Feb", "Mär", "Apr"],
    ),
    "totals_es": lambda: totals(
        "Mes;Máquina;Nº de averías;Horas de paro;Horas de funcionamiento",
        "{k};{m};{c};{h};{u}",
        ["enero", "febrero", "marzo"],
    ),
    "totals_ja": lambda: totals("年月,設備,故障回数,故障時間(分),稼働時間(h)", "{k},{m},{c},{d},{u}", MONTHS),
    "totals_pareto": lambda: totals(
        "Equipment,Cause,Freq,Minutes,Avg minutes,% of total",
        "{m},{k},{c},{d},{a},4%",
        CAUSES,
        then=["Grand Total,,999,9999,,100%"],
    ),
    "totals_of_means": lambda: totals(
        "Machine,Fault,Events,Average duration (min)", "{m},{k},{c},{a}", CAUSES
    ),
    "totals_hash": lambda: totals("Machine,Fault,#,Duration (min)", "{m},{k},{c},{d}", CAUSES, asks="totals"),
    "totals_from_to": lambda: totals(
        "Machine,From,To,Stops,Downtime (min)", "{m},{k:%Y-%m-%d} 06:00,{k:%Y-%m-%d} 22:00,{c},{d}", DAYS
    ),
    "daily_no_count": lambda: totals(
        "Date,Machine,Minutes down", "{k:%Y-%m-%d},{m},{d}", DAYS, counted=False
    ),
    "daily_main_cause": lambda: totals(
        "Date,Machine,Downtime (min),Main cause", "{k:%Y-%m-%d},{m},{d},Jam", DAYS, counted=False
    ),
    "shifts_no_count": lambda: totals(
        "Shift start,Machine,Downtime (min),Good count", "{k},{m},{d},{o}", SHIFTS, counted=False
    ),
    "shifts_bare_stamps": lambda: totals(
        "Timestamp,Machine,Downtime (min)", "{k},{m},{d}", SHIFTS, counted=False
    ),
    "shifts_from_to": lambda: totals(
        "Start,End,Machine,Downtime (min),OEE",
        "{k:%Y-%m-%d} 06:00,{k:%Y-%m-%d} 14:00,{m},{d},71%",
        DAYS,
        counted=False,
    ),
    "monthly_no_count": lambda: totals(
        "Mois;Machine;Temps d'arrêt (h)", "{k};{m};{h}", MONTHS, counted=False
    ),
    "pareto_no_count": lambda: totals("Machine,Reason,Lost time (min)", "{m},{k},{d}", CAUSES, counted=False),
    "wide_no_count": lambda: totals(
        "Date,Machine,Breakdown (min),Changeover (min),Output",
        "{k:%Y-%m-%d},{m},{d},{a},{o}",
        DAYS,
        counted=False,
    ),
    **{f"workbook_{first}": lambda first=first: workbook(first) for first in ("pareto", "daily", "span")},
    "totals_fr": lambda: totals(
        "Semaine;Équipement;Nb de pannes;Temps d'arrêt (min);Temps de marche (h)",
        "S{k};{m};{c};{d};{u}",
        range(1, 7),
    ),
    "totals_zh": lambda: totals(
        "月份,设备名称,故障次数,停机时间(小时),运行时间(小时)", "{k},{m},{c},{h},{u}", MONTHS
    ),
    "totals_nl": lambda: totals("Machine;Oorzaak;Aantal;Totale duur (min)", "{m};{k};{c};{d}", CAUSES),
    "totals_pivot": lambda: totals("Machine,Reason,Count of Event,Sum of Minutes", "{m},{k},{c},{d}", CAUSES),
    "totals_by_machine": lambda: totals(
        "Asset,Total failures,Total downtime (h),Uptime (h),MTBF (h),MTTR (h)", "{m},{c},{h},{u},1,1", [1]
    ),
    "totals_by_shift": lambda: totals(
        "Date,Shift,Machine,Stops,Downtime (min),Count", "{k:%Y-%m-%d},{k.hour},{m},{c},{d},{o}", SHIFTS
    ),
    "totals_year_month": lambda: totals(
        "Year,Month,Machine,Incidents,Hours lost,Hours run", "2024,{k},{m},{c},{h},{u}", range(1, 13)
    ),
    "pieces_counted": lambda: totals(
        "Date,Shift,Machine,Downtime (min),Total count",
        "{k:%Y-%m-%d},{k.hour},{m},{d},{o}",
        SHIFTS,
        counted=False,
    ),
    "hourly": lambda: totals(
        "Date,Hour,Machine,Stop minutes", "{k:%Y-%m-%d},{k.hour},{m},{d}", SHIFTS, counted=False
    ),
    "oee_sheet": lambda: totals(
        "Day,Line,Planned production time (min),Unplanned downtime (min),Good parts",
        "{k:%Y-%m-%d},{m},480,{d},{o}",
        DAYS,
        counted=False,
    ),
}
