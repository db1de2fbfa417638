"""The usual headers of a station table, in English and German."""

from scenarios.reading.sheets.finding import Subject
from scenarios.reading.sheets.labels import Field, Vocabulary

_BUFFER = "buffer, puffer, storage, accumulation, accumulator, speicher, queue, tank, zwischenpuffer"


def _buffer(patterns: str) -> str:
    return ", ".join(patterns.replace("*", word) for word in _BUFFER.split(", "))


VOCABULARY = Vocabulary(
    line=Field("text", "line, line name, production line, linie, fertigungslinie | line id, line no"),
    station=Field(
        "text",
        "station name, machine name, equipment name, asset name, operation name, process name, stationsname,"
        "maschinenname, maschinenbezeichnung, anlagenbezeichnung |"
        "station, workstation, arbeitsstation | machine, maschine, equipment, asset, anlage,"
        "aggregat, name, work center, work centre, arbeitsplatz, resource | operation, process, process step,"
        "arbeitsgang, prozess, prozessschritt, vorgang, bezeichnung, benennung, op description,"
        "operation description, machine description | station id, machine id,"
        "station no, machine no, equipment id, asset id, op, op no, stage | description, beschreibung",
        ties="first",
    ),
    order=Field("text", "sequence, seq, seq no, line order, reihenfolge | position, pos", ties="first"),
    rate=Field(
        "rate",
        "rate, speed, machine speed, machine rate, production rate, processing rate, run rate, leistung,"
        "geschwindigkeit, maschinenleistung | nominal speed, nominal rate, rated speed, design speed,"
        "design rate, ideal rate, ideal run rate, nameplate speed, nennleistung, sollleistung, taktrate,"
        "taktzahl | max speed, max rate, line speed, capacity?, kapazität? | throughput?, output?,"
        "ausbringung?, durchsatz?",
        r"speed|leistung",
    ),
    cycle_time=Field(
        "time",
        "cycle time, ct, cycle, machine cycle time, processing time, process time, time per part,"
        "time per unit, time per piece, taktzeit, zykluszeit, bearbeitungszeit, prozesszeit, stückzeit |"
        "ideal cycle time, nominal cycle time, standard cycle time, operation time, service time,"
        "target cycle time, design cycle time, solltaktzeit, te? | takt, takt time, speed?, rate?",
        r"cycle ?time|taktzeit",
    ),
    parts_per_cycle=Field(
        "number",
        "parts per cycle, pieces per cycle, pcs per cycle, units per cycle, parts per stroke, cavities,"
        "number of cavities, teile pro takt, teile je takt, stück pro takt, teile pro zyklus, kavitäten",
        r"batch|per cycle|losgross|nutzen",
    ),
    mcbf=Field("pieces", "mcbf, mean cycles between failures, cycles between failures | mtbf?, mttf?"),
    mttf=Field(
        "time",
        "mttf, mean time to failure, time to failure, mean uptime, mean run time, mittlere laufzeit | mtbf,"
        "mtbs, mean time between failures, mean time between failure, mean time between stops,"
        "time between failures, time between stops, time between breakdowns, mean time between breakdowns,"
        "mean time between stoppages, mittlerer ausfallabstand, mittlerer störabstand,"
        "mittlerer störungsabstand, ausfallabstand, störabstand, störungsabstand,"
        "mittlere betriebsdauer zwischen ausfällen, mittlere zeit zwischen ausfällen",
        r"mt[bt]f|between|abstand|^up\b",
    ),
    mttr=Field(
        "time",
        "mttr, mean time to repair, mean time to restore, mean time to recover, time to repair, repair time,"
        "reparaturzeit, reparaturdauer | mdt, mean downtime, mean stop, mean stop time, mean stop length,"
        "mean stop duration, mean repair, mittlere stördauer, mittlere störungsdauer, mittlere ausfalldauer,"
        "mittlere ausfallzeit, mittlere stillstandszeit, mittlere stillstandsdauer, mittlere störzeit,"
        "mean downtime per stop, downtime per stop, downtime per failure, mean breakdown duration,"
        "mean breakdown time, mean failure duration, mean repair duration, instandsetzungszeit",
        r"mttr|repair|reparatur|\bdown(?:time)?\b|breakdown|stor(?:ung|dauer|zeit)|ausfall|stillstand",
    ),
    failure_rate=Field(
        "rate",
        "failure rate, ausfallrate | failures?, stops?, breakdowns?, störungen?, ausfälle?",
        r"(?:stops|failures) per",
    ),
    repair_rate=Field("rate", "repair rate, reparaturrate"),
    availability=Field(
        "share",
        "availability, avail, technical availability, machine availability, verfügbarkeit, verf,"
        "technische verfügbarkeit, anlagenverfügbarkeit, maschinenverfügbarkeit | uptime?",
        r"availab|verfugbar|uptime|efficiency|\boee\b|wirkungsgrad",
    ),
    run_time=Field(
        "time",
        "run time, running time, operating time, operating hours, run hours, total uptime, uptime?, laufzeit,"
        "betriebszeit, betriebsstunden, gesamtlaufzeit, total time between failures",
    ),
    scheduled_time=Field(
        "time",
        "scheduled time, scheduled hours, planned production time, planned time, loading time,"
        "planbelegungszeit, belegungszeit, geplante produktionszeit",
    ),
    stops=Field(
        "number",
        "stops, number of stops, no of stops, stop count, stoppages, failures, number of failures,"
        "no of failures, failure count, breakdowns, number of breakdowns, no of breakdowns, störungen,"
        "anzahl störungen, anzahl der störungen, ausfälle, anzahl ausfälle, stopps, anzahl stopps,"
        "stillstände, anzahl stillstände",
    ),
    downtime=Field(
        "time",
        "unplanned downtime, breakdown time, total repair time, repair time total, total time to repair,"
        "reparaturzeit gesamt, gesamtreparaturzeit, störzeit, stördauer, ausfallzeit | downtime,"
        "stop time, stillstandszeit, stillstand",
    ),
    failure_mode=Field("text", "failure mode, stop type, störungsart, fehlerart, ausfallart"),
    repair=Field("text", "repair, repair distribution, repair dist, mttr distribution, reparaturverteilung"),
    repair_cv=Field(
        "share", "repair cv, cv repair, repair time cv, mttr cv, cv mttr, variationskoeffizient reparatur"
    ),
    processing=Field(
        "text", "processing, processing distribution, cycle time distribution, taktzeitverteilung"
    ),
    processing_cv=Field(
        "share", "processing cv, cycle time cv, ct cv, cv cycle time, variationskoeffizient taktzeit"
    ),
    on_failure=Field("text", "on failure, bei störung"),
    count=Field(
        "number",
        "machines, number of machines, no of machines, num machines, machine count, parallel machines,"
        "machines in parallel, parallel, anzahl maschinen, maschinenanzahl, maschinen, parallele maschinen |"
        "count, anzahl, qty, quantity",
        r"parallel|machines",
    ),
    buffer=Field(
        "pieces",
        _buffer(
            "* after, * size after, * capacity after, * after station, * after machine, downstream *,"
            "* downstream, output *, outfeed *, * out, * to next, * to next station, * to next machine,"
            "* danach, * nach, * nach station, ausgangs*"
        )
        + "|"
        + _buffer("*, * size, * capacity, * cap, * slots, * places, installed *, *größe, *kapazität, *plätze")
        + ", conveyor capacity, pufferstrecke, zwischenlager, max wip, wip limit",
        r"buffer|puffer|accumul|\bwip\b",
    ),
    buffer_before=Field(
        "pieces",
        _buffer(
            "* before, * size before, * capacity before, * before station, * before machine, upstream *,"
            "* upstream, input *, infeed *, * in, * davor, * vor, * vor station, vor*, eingangs*"
        ),
    ),
    buffer_min=Field(
        "pieces", _buffer("* min, min *, * minimum, minimum *, min * size, * min size, mindest*")
    ),
    buffer_max=Field(
        "pieces",
        _buffer("* max, max *, * maximum, maximum *, max * size, * max size, * size max, * limit")
        + ", max buffer capacity, maximaler puffer, max puffergröße, max size",
        r"^max$",
    ),
    buffer_step=Field("pieces", _buffer("* step, * step size, * increment, * schritt") + ", schrittweite"),
    cost=Field(
        "money",
        _buffer("* cost, * unit cost, * cost per unit, * cost per slot, *kosten")
        + ", cost per slot, cost per place, cost per buffer slot, slot cost, kosten je platz,"
        "kosten pro platz, kosten je pufferplatz, kosten pro pufferplatz | cost, kosten",
        r"^(?!.*(?:fix|hold)).*(?:cost|kosten)",
    ),
    fixed_cost=Field(
        "money",
        _buffer("* fixed cost, fixed * cost, * fixkosten") + ", fixed cost, fixkosten, installation cost",
    ),
    holding_cost=Field(
        "money",
        "holding cost, buffer holding cost, holding cost per year, lagerkosten, lagerhaltungskosten,"
        "bestandskosten",
        r"holding",
    ),
    flow=Field("text", "flow, flow type, fluss"),
    failure_clock=Field("text", "failure clock"),
)


def _fitness(fields: set[str]) -> int:
    if not fields & {"rate", "cycle_time"}:
        return 0
    return 2 if len(fields) > 2 else 1


STATIONS = Subject(VOCABULARY, _fitness, "a rate or cycle_time column and one row a station")
