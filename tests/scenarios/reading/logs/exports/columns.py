"""Columns that are known by their contents."""

from tests.scenarios.reading.logs.exports.stops import MINUTE, PLAIN, SE, log

EXPORTS = {
    "flag_bits": lambda: log(
        "Asset,From,To,Code,IsPlanned", "{m},{s},{e},{r},{y}", faults="10,20", others="10,30", yes=("0", "1")
    ),
    "flag_crosses": lambda: log(
        "Asset,From,To,Code,Sched?", "{m},{s},{e},{r},{y}", faults="A1", others="A2", yes=("", "x")
    ),
    "flag_inverse": lambda: log(
        "Asset,From,To,Code,Equipment failure (Y/N)",
        "{m},{s},{e},{r},{y}",
        faults="A1",
        others="A1",
        yes=("Y", "N"),
    ),
    "flag_unknown": lambda: log(
        "Asset,From,To,Code,Excl. from KPI",
        "{m},{s},{e},{r},{y}",
        faults="A1",
        others="A1",
        yes=("FALSE", "TRUE"),
        asks="Excl. from KPI",
    ),
    "flag_of_oee": lambda: log(
        "Asset,From,To,Code,Counts against OEE",
        "{m},{s},{e},{r},{y}",
        faults="A1",
        others="A1",
        yes=("Yes", "No"),
        asks="Counts against OEE",
    ),
    "flag_initials": lambda: log(
        "Asset,From,To,Code,P/U", "{m},{s},{e},{r},{y}", faults="A1", others="A1", yes=("U", "P")
    ),
    "flag_beside_the_point": lambda: log(PLAIN + ",Spare used,Signed off", SE + ",{p},Y", pick="YN"),
    "labels_under_account": lambda: log(
        "Machine,Start,End,Code,Loss account",
        "{m},{s},{e},{r},{y}",
        faults="7",
        others="8",
        yes=("Breakdown", "Changeover"),
    ),
    "labels_in_remarks": lambda: log("Machine,Start,End,Remarks", SE, others="Lunch,Changeover to 1 l"),
    "labels_under_oee": lambda: log(
        "Machine,Start,End,Code,OEE bucket",
        "{m},{s},{e},{r},{y}",
        faults="7",
        others="8",
        yes=("Unplanned stop", "Planned stop"),
    ),
    "machine_where": lambda: log("Where,Start,End,Reason,Operator", SE + ",{p}", pick=("Ann", "Bo", "Cy")),
    "machine_tag": lambda: log(
        "Tag,Start,End,Reason,Shift", SE + ",{k}", machines="K-101,K-102,P-7", asks="Tag"
    ),
    "machine_under_line": lambda: log("Line,Section,Start,End,Reason", "L2," + SE),
    "machine_numbers": lambda: log("Press #,Start,End,Reason", SE, machines="1,2,3", asks="Press #"),
    "machine_one_plant": lambda: log("Anlage,Aggregat,Beginn,Ende,Grund", "Linie 2," + SE),
    "machine_type_beside": lambda: log(
        "Machine type,Machine no.,Start,End", "CNC,{m},{s},{e}", machines="M1,M2"
    ),
    "end_handed_back": lambda: log("Machine,Reported,Handed back,Man-hours", "{m},{s},{e},{w}", longest=200),
    "end_beside_hours": lambda: log(
        "Machine,Start,Line OK at,Time spent (h)", "{m},{s},{e},{w}", longest=200, asks="Line OK at"
    ),
    "end_clock": lambda: log(
        "Date,Machine,Time down,Going again,Fault", "{s:%Y-%m-%d},{m},{s:%H:%M},{e:%H:%M},{r}"
    ),
    "end_after_arrival": lambda: log(
        "Machine,Failure time,Technician arrived,Repair start,Repair end",
        lambda m, s, e, **_: f"{m},{s},{s + (e - s) / 4},{s + (e - s) / 2},{e}",
    ),
    "stamp_of_entry": lambda: log(
        "Machine,Start,Downtime (min),Reason,Last edited",
        lambda m, s, e, d, r, k, **_: f"{m},{s},{d},{r},{e + 300 * k * MINUTE}",
    ),
    "stopped_then_started": lambda: log("Machine,Stopped,Started,Why", SE),
    "two_durations": lambda: log(
        "Machine,Start,Duration (h),Duration (min)", "{m},{s},{h:.1f},{d}", longest=200
    ),
    "response_time": lambda: log(
        "Machine,Date,Response time (min),Downtime (min),Fault", "{m},{s:%Y-%m-%d},{k},{d},{r}"
    ),
}
