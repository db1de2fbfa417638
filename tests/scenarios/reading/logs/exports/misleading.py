"""Columns and rows that look as if they mattered, or as if they meant something else."""

import datetime as dt

from tests.scenarios.reading.logs.exports.stops import (
    MINUTE,
    PLAIN,
    SE,
    log,
)

EXPORTS = {
    "line_stopped_too": lambda: log(PLAIN + ",Line stopped?", SE + ",{p}", pick="YN"),
    "fault_cleared": lambda: log(PLAIN + ",Fault cleared?,Follow-up scheduled", SE + ",{p},{p}", pick="YN"),
    "alarm_sounded": lambda: log(PLAIN + ",Alarm", SE + ",{p}", pick="YN"),
    "order_status": lambda: log(
        "Stop no.,Machine,Start,End,Status,Reason",
        "{n},{m},{s},{e},{p},{r}",
        pick=("Open", "Closed", "OK", "Complete"),
    ),
    "units_lost": lambda: log(
        "Date,Shift,Machine,Downtime (min),Units lost,Reason", "{s:%Y-%m-%d},{k},{m},{d},{n},{r}"
    ),
    "department": lambda: log(
        PLAIN + ",Department,Product", SE + ",{p},Cola", pick=("Maintenance", "Production", "Quality")
    ),
    "free_comments": lambda: log(
        "Machine,Start,End,Comments",
        "{m},{s},{e},{p} {n}",
        pick=("sensor moved after changeover", "reset", "new belt"),
    ),
    "shift_bounds": lambda: log(
        "Shift start,Shift end,Machine,Start,End", "{s:%Y-%m-%d} 06:00,{s:%Y-%m-%d} 14:00,{m},{s},{e}"
    ),
    "local_and_utc": lambda: log(
        "Machine,Start (local),Start (UTC),Seconds",
        lambda m, s, d, **_: f"{m},{s},{s - 60 * MINUTE},{d * 60}",
    ),
    "alarm_numbers": lambda: log(
        "Machine,Alarm ID,Start,Duration (min)", "{m},{p},{s},{d}", pick=("101", "205", "333")
    ),
    "year_and_week": lambda: log(
        "Year,Month,Week,Day,Date,Machine,Start,End", "2025,March,{s:%W,%a,%Y-%m-%d},{m},{s:%H:%M},{e:%H:%M}"
    ),
    "quarter_hours": lambda: log(
        "Date,Machine,Start,Minutes",
        lambda m, s, d, **_: f"{s:%Y-%m-%d},{m},{s.hour}:{s.minute // 15 * 15:02},{d}",
        longest=5,
    ),
    "no_dates": lambda: log("Machine,Reason,Duration (min)", "{m},{r},{d}"),
    "lengths_alone": lambda: log("Machine,Repair time (min)", "{m},{d}"),
    "titled": lambda: log(
        "Downtime report,Line 2,,\nFrom,2025-03-01,To,2025-03-31\n\n" + PLAIN, SE, then=["Total,,,72"]
    ),
    "unix": lambda: log(
        "asset_id,ts_start,ts_end,reason_code",
        lambda m, s, e, k, **_: f"{m},{s.timestamp():.0f},{e.timestamp():.0f},{k}",
    ),
    "serials": lambda: log(
        "设备,开始时间,结束时间",
        lambda m, s, e, **_: ",".join(
            [m, *(str((t - dt.datetime(1899, 12, 30)) / dt.timedelta(1)) for t in (s, e))]
        ),
    ),
    "nested_names": lambda: log(
        "event.asset.name,event.startedAt,event.endedAt,event.reason.name,event.reason.isPlanned",
        "{m},{s},{e},{r},{y}",
        faults="A",
        others="B",
        yes=("false", "true"),
    ),
    "categories": lambda: log(
        "Machine,Start,End,Level 1,Level 2,Level 3",
        "{m},{s},{e},{y},Zone {k},{r}",
        faults="A",
        others="B",
        yes=("Unplanned Downtime", "Planned Downtime"),
    ),
    "six_losses": lambda: log(
        "Machine,Start,End,Loss",
        SE,
        faults="Equipment Failure,Minor Stop",
        others="Setup and Adjustments,Planned Maintenance",
    ),
    "end_wrench_time": lambda: log(
        "Equipment,Down since,Released to production,Wrench time (min)",
        lambda m, s, e, d, **_: f"{m},{s},{e},{d // 2}",
        longest=200,
        asks="Released to production",
    ),
    "machine_position": lambda: log(
        "Pos.,Start,End,Reason,Line leader",
        SE + ",{p}",
        pick=("Ann", "Bo"),
        machines="OP10,OP20,OP30",
        asks="Pos.",
    ),
    "machine_as_cause": lambda: log("Start,End,Caused by", "{s},{e},{m}", asks="Caused by"),
    "parts_by_their_formats": lambda: log(
        "YYYY,MM,DD,HH,MM,Sec,Machine,Minutes", "{s.year},{s.month},{s.day},{s.hour},{s.minute},0,{m},{d}"
    ),
    "first_row_like_units": lambda: log("Machine,Reason,Start,End", "{m},Can,{s},{e}"),
}
