"""What a column of a log can hold, and the rules by which its header and its cells tell."""

from scenarios.reading.sheets.vocabulary import LOOSE, VAGUE, Field, Rule, Vocabulary

FLAGS = {
    "planned": "Planned: yes or no",
    "unplanned": "Unplanned: yes or no",
    "fault": "Fault: yes, or some other stop",
    "breakdown": "Breakdown: yes, or no stop at all",
    "stopped": "Machine stopped: yes or no",
    "waiting": "Starved or blocked: yes or no",
    "running": "Running: yes or no",
}
LABELS = {"reason": "Reason", "type": "Type of stop", "state": "State"}
MOMENTS = {"start_date": "Date", "start": "Start", "end_date": "End date", "end": "End"}
PARTS = ("year", "month", "day", "hour", "minute")
LENGTHS = {
    "duration": "Duration, or total downtime",
    "mean_duration": "Mean length of a stop",
    "run_time": "Running time of a period",
    "mean_run_time": "Mean running time between stops",
    "scheduled_time": "Scheduled time of a period",
    "planned_downtime": "Planned downtime of a period",
}
LENGTH_GIVERS = {"end", "end_date", "end_hour", "duration", "mean_duration"}

FIELDS = {
    "machine": Field("text", "Machine", use="first"),
    "line": Field("text", "Line", use="first"),
    **{name: Field("text", label) for name, label in MOMENTS.items()},
    **{name: Field("time", label, cells="-YES_NO") for name, label in LENGTHS.items()},
    **{name: Field("text", label, use="all") for name, label in LABELS.items()},
    **{name: Field("text", label, cells="YES_NO|NOTHING", use="all") for name, label in FLAGS.items()},
    "kind": Field("text", "Failure, planned, waiting, running or no stop"),
    "machine_state": Field("text", "State of the machine that the header names", use="all"),
    "id": Field("text", "Number of the stop or work order", use="first"),
    "stops": Field("text", "Number of stops", use="first"),
    "period": Field("text", "Shift, week or month", use="all"),
    "output": Field("text", "Output of a period", use="all"),
    **{part: Field("text", f"{part.capitalize()} of the start") for part in PARTS},
    **{f"end_{part}": Field("text", f"{part.capitalize()} of the end") for part in PARTS},
}

# The ranks that the reader asks about. Ranks two or more apart settle which column is meant.
OF_THE_SHIFT = 7  # a start or an end
OF_A_STOP = 1  # a duration, as are the next two
OF_SOMETHING = 2
OF_THE_REPAIR = 4
OF_ANYTHING = 1  # a count
LOOSELY_A_MACHINE = 4
NUMBERING = 2  # an id that may just count the rows
FREE_TEXT = 2  # a reason in somebody's own words

_FLAG = "machine reason event state type time date plural unplanned planned run fault stop"  # not 'Fault cleared?'
_COUNT = "WHOLE|NOTHING -unit -time -duration -code -reason -mean"
_OF_A_STOP = "stop|fault|event|order|repair"
_MACHINE = "machine -type -time -date -count"

# The first rule that fits a column decides, so each may take for granted that none above it did.
_RULES = (
    Rule("unplanned", "unplanned YES_NO", only=_FLAG),
    Rule("planned", "planned YES_NO", only=_FLAG),
    Rule("running", "run YES_NO", only=_FLAG),
    Rule("fault", "fault YES_NO", only=_FLAG),
    Rule("stopped", "stop YES_NO", only=_FLAG),
    # What has no bearing on the stops. Notes, and a yes or no under 'Changeover', are judged by their cells.
    Rule("ignore", "UNITS -YES_NO -machine -shift -type"),
    Rule("", "comment"),
    Rule("", "aside YES_NO"),
    Rule("reason", "reason aside|person|labour TEXTS"),
    Rule("ignore", "aside|person|labour"),
    Rule("ignore", "planned -stop -fault WHEN"),
    Rule("ignore", "output -unknown -stop -fault WHEN"),
    # When. The stop's own times go before those of the repair, of the paperwork and of the shift.
    Rule("start", "start shift|period WHEN", OF_THE_SHIFT),
    Rule("end", "end shift|period WHEN", OF_THE_SHIFT),
    Rule("end", "end start2 -end2 WHEN"),
    Rule("start", "start2 WHEN", VAGUE),
    Rule("start", "start repair WHEN", 3),
    Rule("start", "start WHEN"),
    Rule("end", "end2 WHEN", LOOSE),
    Rule("end", "end unknown -stop -fault WHEN", LOOSE),
    Rule("end", "end repair WHEN", 2),
    Rule("end", "end WHEN"),
    Rule("duration", "stop|fault SHORT", OF_A_STOP),
    Rule("start end", "stop|fault WHEN", 1),  # 'Stop time' is the end beside a start.
    Rule("end", "run|repair WHEN -DATES", 2),
    Rule("duration", "SHORT", VAGUE),
    Rule("start end", "date|time|day|hour -unknown WHEN", 3),
    Rule("start end", "WHEN", LOOSE),
    # How many.
    Rule("output", "output -TEXTS -HOW_LONG"),
    Rule("output", "output -stop -fault -run -planned -TEXTS"),
    Rule("stops", f"plural {_COUNT}"),
    Rule("stops", f"count stop|fault|event|repair {_COUNT}"),
    Rule("stops", f"count -count2 -unknown {_COUNT}"),
    Rule("stops", f"count {_COUNT}", OF_ANYTHING),
    Rule("period", "hour HOUR_OF_DAY", only="hour time"),
    # How long.
    Rule("mean_run_time", "mean run HOW_LONG"),
    Rule("mean_duration", "mean stop HOW_LONG"),
    Rule("mean_duration", "mean HOW_LONG", 1),
    Rule("planned_downtime", "planned -unplanned stop|repair HOW_LONG"),
    Rule("scheduled_time", "planned -unplanned HOW_LONG"),
    Rule("duration", "unplanned|fault HOW_LONG"),
    Rule("duration", "stop HOW_LONG", OF_A_STOP),
    Rule("run_time", "run HOW_LONG"),
    Rule("scheduled_time", "shift HOW_LONG"),
    Rule("duration", "repair HOW_LONG", OF_THE_REPAIR),
    Rule("duration", "duration -unknown HOW_LONG", OF_SOMETHING),
    Rule("duration", "-unknown HOW_LONG", VAGUE),
    Rule("duration", "HOW_LONG", LOOSE),
    # Names and labels. A name goes before a number, and a machine before looser words such as 'Location'.
    Rule("", "YES_NO -machine -state -shift -code -number"),
    Rule("reason", "reason code|number|NUMBERS", 1),
    Rule("reason", "reason"),
    Rule("state", "state"),
    Rule("type", f"type|planned|unplanned {_OF_A_STOP}"),
    Rule("type", "type|planned|unplanned -machine -line -shift -day"),
    Rule("machine", f"{_MACHINE} unknown", LOOSE),
    Rule("machine", f"{_MACHINE} machine3", LOOSELY_A_MACHINE),
    Rule("machine", f"{_MACHINE} name|description"),
    Rule("machine", f"{_MACHINE} number|code", 3),
    Rule("machine", f"{_MACHINE} machine2", 2),
    Rule("machine", _MACHINE, 1),
    Rule("line", f"line -{_OF_A_STOP} -unknown -number -code"),
    Rule("line", f"line -{_OF_A_STOP} -unknown", 1),
    Rule("", "day number TEXTS"),  # 'Tag' above texts is not the German for day.
    Rule("period", "shift|period|year|month|day|hour"),
    Rule("reason", "description stop|fault RECURRING"),
    Rule("reason", "description", FREE_TEXT),
    Rule("", "start|end|date|time -stop"),
    Rule("id", "order", 1),
    Rule("id", "event SERIAL"),
    Rule("id", f"{_OF_A_STOP} number SERIAL"),
    Rule("id", "number -RECURRING", NUMBERING, only="number count"),
    Rule("type", "event", only="event"),
    Rule("reason", f"{_OF_A_STOP} -code -number"),
    Rule("reason", _OF_A_STOP, 1),
    Rule("reason", "code", 1, only="code"),
)

VOCABULARY = Vocabulary("log_headers", FIELDS, _RULES)
