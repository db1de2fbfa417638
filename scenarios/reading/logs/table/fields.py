"""What a column of a log can hold."""

from scenarios.errors import Answer
from scenarios.reading.sheets.cells import letters, plain
from scenarios.reading.sheets.columns import Match

FLAGS = {
    "planned": "Planned: yes or no",
    "unplanned": "Unplanned: yes or no",
    "fault": "Fault: yes, or some other stop",
    "breakdown": "Breakdown: yes, or no stop at all",
    "stopped": "Machine stopped: yes or no",
    "waiting": "Starved or blocked: yes or no",
    "running": "Running: yes or no",
}
LABELS = {"state": "State", "type": "Type of stop", "reason": "Reason"}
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
FIELDS = {
    "machine": "Machine",
    "line": "Line",
    **MOMENTS,
    **LENGTHS,
    **LABELS,
    **FLAGS,
    "machine_state": "State of the machine that the header names",
    "id": "Number of the stop or work order",
    "stops": "Number of stops",
    "period": "Shift, week or month",
    "output": "Output of a period",
    **{part: f"{part.capitalize()} of the start" for part in PARTS},
    **{f"end_{part}": f"{part.capitalize()} of the end" for part in PARTS},
}

GUESSED = 9  # the rank of a column that only its cells speak for


def using(match: Match, label: str, **indices: int | None) -> Answer:
    """The answer that gives these fields these columns. None turns a field off."""

    def named(index: int) -> str:
        header = match.headers[index]
        return (
            header if sum(plain(other) == plain(header) for other in match.headers) == 1 else letters(index)
        )

    columns = {f"log.{field}": "" if index is None else named(index) for field, index in indices.items()}
    return Answer(label, {"columns": columns})
