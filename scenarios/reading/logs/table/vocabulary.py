"""The usual headers of a stop log, in English and German."""

from scenarios.reading.sheets.finding import Subject
from scenarios.reading.sheets.labels import Field, Vocabulary

_STOP = (
    "downtime, down, stop, stoppage, event, failure, fault, alarm, breakdown, outage, incident, malfunction,"
    "state, status, störung, störungs, stör, stillstand, stillstands, ausfall, ereignis"
)


def _of_stop(names: str) -> str:
    """Each name alone, and after each word for a stop."""
    return ",".join(f"{stop} {name}" for name in names.split(",") for stop in ("", *_STOP.split(",")))


def _moment(names: str) -> str:
    endings = ("", "time", "at", "date time", "timestamp", "ts", "dt", "zeit", "uhrzeit", "zeitpunkt")
    return _of_stop(",".join(f"{name} {ending}" for name in names.split(",") for ending in endings))


VOCABULARY = Vocabulary(
    "",
    machine=Field(
        "text",
        "machine name, equipment name, asset name, station name, maschinenname, maschinenbezeichnung,"
        "anlagenbezeichnung, equipment description | machine, maschine |"
        "equipment, station, asset, aggregat, anlage, workstation, work center, work centre, arbeitsplatz,"
        "resource, device, betriebsmittel | machine id, machine no, machine number, machine code,"
        "equipment id, equipment no, asset id, asset no, station id, station no, maschinennummer,"
        "anlagen nr, equipment nr | unit",
        r"machine|maschine|equip|asset|station|anlage",
        ties="first",
    ),
    line=Field("text", "line, line name, production line, linie | line id, line no", ties="first"),
    start=Field(
        "text",
        _moment("start, started, begin, beginn, anfang, from, von")
        + ", time start, time started, time from, time down, down at, stopped, stopped at, time stopped,"
        "failed at, occurred, occurred at, gekommen, kommt, uhrzeit von, zeit von,"
        "uhrzeit beginn |"
        + _of_stop("timestamp, date time, zeitstempel, zeitpunkt")
        + ", time, event time, uhrzeit, zeit | stop time, stop, stopp, downtime?, down?, failure time?,"
        "breakdown time?, fault time?",
        r"start|begin",
    ),
    start_date=Field(
        "text",
        _of_stop("start date, start datum, beginn datum")
        + ", date start, date started, date from, from date, datum von, von datum, datum beginn |"
        + _of_stop("date, datum")
        + "| production date, shift date, schichtdatum, day, tag, reported date, date reported",
    ),
    end=Field(
        "text",
        _moment("end, ended, ende, finish, finished, to, until, bis, restart, restarted, resumed, restored")
        + ", time end, time ended, time to, time up, up at, cleared, cleared at, resolved, resolved at,"
        "time restarted, time restored, time fixed, back up, repaired at, gegangen, geht, endzeit,"
        "uhrzeit bis, zeit bis, uhrzeit ende, wiederanlauf, malfend time | stop time, stop, stopp,"
        "uptime?, up?, repair time?",
        r"\bende?\b",
    ),
    end_date=Field(
        "text",
        _of_stop("end date, end datum, ende datum, finish date")
        + ", date end, date ended, date to, to date, datum bis, bis datum, datum ende",
    ),
    duration=Field(
        "time",
        _of_stop("duration, dauer, length")
        + "| down?, downtime, downtime time, time down, stop time, stoppage time, lost time, time lost,"
        "elapsed, elapsed time, stillstandszeit, ausfallzeit, störzeit, stillstand | repair time, ttr,"
        "time to repair, reparaturzeit, reparaturdauer, minutes, mins, minuten, seconds, sekunden, hours,"
        "stunden, time?, zeit?",
        r"duration|dauer",
    ),
    planned=Field("text", _of_stop("planned, is planned, geplant") + ", scheduled, planned stop"),
    unplanned=Field("text", "unplanned, is unplanned, unscheduled, ungeplant"),
    state=Field("text", "state, status, machine state, machine status, state name, zustand", ties="all"),
    type=Field(
        "text",
        _of_stop("type, kind, class, classification, category, typ, art, kategorie, klasse")
        + ", planned unplanned, geplant ungeplant, loss type, loss category, reason type, reason category,"
        "reason group, event, ereignis, work type, order type, maintenance type, auftragsart",
        r"planned|geplant|categor|kategorie",
        ties="all",
    ),
    reason=Field(
        "text",
        _of_stop("reason, reason code, reason name, reason text, reason description, cause, grund, ursache")
        + ", reason 1, reason 2, reason level 1, reason level 2, sub reason, root cause, fault, alarm,"
        "störung, failure mode, problem, issue, fehler, meldetext, störtext | description, beschreibung",
        r"reason|grund|ursache",
        ties="all",
    ),
    stops=Field("number", "stops, stop count, number of stops, occurrences, frequency, count, anzahl"),
)


def _fitness(fields: set[str]) -> int:
    has_length = bool(fields & {"end", "end_date", "duration"})
    if has_length and ("start" in fields or {"start_date", "end_date"} <= fields):
        return 3 + ("machine" in fields)
    if has_length and "start_date" in fields:
        return 2
    return int("duration" in fields and "stops" not in fields)


STOPS = Subject(VOCABULARY, _fitness, "the start and the end or duration of each stop, one row a stop")
