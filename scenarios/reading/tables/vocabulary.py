"""The usual headers of a station table, in English and German. Each language's file of words adds its own."""

from scenarios.reading.sheets.labels import Field, Vocabulary

_BUFFER = "buffer, puffer, storage, accumulation, accumulator, speicher, queue, tank, zwischenpuffer"
_CONVEYOR = (
    "conveyor, belt, buffer, accumulation, accumulator, track, band, förderband, förderer, puffer, strecken"
)
_PER_LENGTH = "per metre, per meter, per m, m, per foot, per ft, ft, pro meter, je meter, pro m, je m"
_UNITS = "units, parts, pieces, pcs, items, bottles, cans, cases, packs, places, stück, teile, flaschen"


def _buffer(patterns: str) -> str:
    return ", ".join(patterns.replace("*", word) for word in _BUFFER.split(", "))


def _conveyor(patterns: str) -> str:
    """Each with and without a last word for its unit, which `amounts.stated_unit` reads."""
    names = [name.replace("*", word) for name in patterns.split(", ") for word in _CONVEYOR.split(", ")]
    return ", ".join(
        f"{name}{unit}" for name in dict.fromkeys(names) for unit in ("", " m", " ft", " mm", " in m")
    )


def _each(firsts: str, seconds: str) -> str:
    return ", ".join(f"{first} {second}" for first in firsts.split(", ") for second in seconds.split(", "))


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
    station_id=Field(
        "text",
        "station id, machine id, station no, machine no, equipment id, asset id, op, op no, operation no,"
        "operation, stage, arbeitsgang, vorgang",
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
        "target cycle time, design cycle time, solltaktzeit, te?, tc?, ict?, cyc?, cyc time?, cycle t?, t cycle?,"
        "part time?, unit time?, piece time?, machine time?, station time?, zyklus?,"
        + _each(
            "ideal, nominal, standard, std, target, design, rated, planned, machine, station, net, effective, soll",
            "cycle, ct, cyc, cycle time, zyklus, zykluszeit, takt",
        )
        + " | takt, takt time, speed?, rate?",
        r"cycle ?time|taktzeit",
    ),
    parts_per_cycle=Field(
        "number",
        "parts per cycle, pieces per cycle, pcs per cycle, units per cycle, parts per stroke, cavities,"
        "number of cavities, teile pro takt, teile je takt, stück pro takt, teile pro zyklus, kavitäten",
        r"per cycle|nutzen",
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
        r"buffer|puffer|accumul|\bwip\b|^size$",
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
    length=Field(
        "number",
        _conveyor("* length, length of *, * length after, *länge") + " | length, length m, länge, staulänge",
        r"length|lange\b",
    ),
    length_min=Field("number", _conveyor("min * length, minimum * length, * length min, min length")),
    length_max=Field(
        "number",
        _conveyor(
            "max * length, maximum * length, * length max, max length, maximum length, max *länge, max länge"
        ),
    ),
    length_step=Field("number", _conveyor("* length step, length step, section length, module length")),
    per_metre=Field(
        "number",
        _each(_UNITS, _PER_LENGTH)
        + ", per metre, per meter, per foot, buffer per metre | density, packing density, staudichte",
        r"per (?:met|foot|ft)|density",
    ),
    pitch=Field("number", _conveyor("pitch, product pitch, part pitch, teilung")),
    cost_per_metre=Field(
        "money", _each("cost, price, conveyor cost, buffer cost, kosten, preis", _PER_LENGTH)
    ),
    belt_speed=Field(
        "number",
        _each(
            "belt speed, conveyor speed, buffer speed, chain speed, transport speed, bandgeschwindigkeit,"
            "fördergeschwindigkeit",
            ", m s, m min, ft min, fpm",
        ),
        r"belt|conveyor",
    ),
    travel_time=Field(
        "time",
        "travel time, transit time, transport time, transfer time, conveyor time, conveyor travel time, dwell time,"
        "buffer travel time, residence time, tunnel time, transportzeit, förderzeit, verweilzeit, verweildauer |"
        "cooling time, curing time, drying time, kühlzeit, trocknungszeit",
        r"travel|transit|transport|dwell|durchlaufzeit|lead time",
    ),
    takes=Field(
        "text", "takes, takes per cycle, units in, inputs per cycle, input per cycle, consumes, nimmt"
    ),
    makes=Field("number", "makes, makes per cycle, units out, outputs per cycle, output per cycle, ergibt"),
    pack_size=Field(
        "number",
        "cases per pallet, cartons per pallet, boxes per pallet, trays per pallet, kartons pro palette,"
        "pack size, case size, case count, pack count, case pack, packgröße, gebindegröße, packungsgröße,"
        + _each(
            _UNITS + ", cartons", "per pack, per case, per carton, per box, per tray, pro karton, je gebinde"
        ),
        r"\bpack\b|per (?:case|pallet)|gebinde",
    ),
    batch=Field(
        "number",
        "batch size, batch, batch quantity, parts per batch, units per batch, load size, oven load, chargengröße,"
        "charge, teile pro charge",
        r"batch|losgross|\blot\b",
    ),
    per_unit=Field(
        "number",
        _each("quantity, qty, number, parts, pieces", "per unit, per assembly, per assy, per parent")
        + ", usage, bom quantity, bom qty, menge je einheit, menge pro einheit, menge je baugruppe, einbaumenge",
        r"per (?:unit|assembly)|\bbom\b",
    ),
    per_finished=Field(
        "number",
        _each("quantity, qty, parts, units", "per product, per finished unit, per finished product")
        + ", menge je produkt, menge pro produkt",
    ),
    to=Field(
        "text",
        "feeds, feeds to, feeds into, feeds station, next station, next machine, next operation, goes to, flows to,"
        "supplies, successor, downstream station, nachfolger, liefert an, beliefert, nächste station | to, next,"
        "next op, next step, next process, to station, destination",
        r"next|feed|\bfed\b|predecess|vorganger|success|upstream|downstream|rout",
    ),
    good=Field(
        "share",
        "yield, first pass yield, fpy, quality rate, good rate, ausbeute, gutanteil, qualitätsrate | quality?",
        r"yield|qualit",
    ),
    scrap=Field(
        "share",
        "scrap rate, reject rate, rejection rate, defect rate, waste rate, ausschussquote, ausschussrate,"
        "ausschussanteil | scrap, rejects, reject, ausschuss, waste?, defects?, nok?",
        r"scrap|reject|defect|waste|ausschuss|rework|nacharbeit",
    ),
    every=Field(
        "number",
        "every, stop every, change every, tool life, reel life, change interval, tool change interval,"
        "tool change every, reel change every, reel change interval, cleaning interval, changeover interval,"
        "regular stop every, standzeit, standmenge, werkzeugstandzeit, wechselintervall",
        r"tool|reel|interval|standzeit|werkzeug",
    ),
    change_time=Field(
        "time",
        "change time, tool change time, tool change, reel change time, reel change, cleaning time, wechselzeit,"
        "werkzeugwechselzeit, wechseldauer | changeover time, changeover, setup time, rüstzeit",
        r"change|set ?up|rust|wechsel|clean",
    ),
    life=Field(
        "text", "life, life distribution, mtbf distribution, mttf distribution, lebensdauerverteilung"
    ),
    weibull_shape=Field("number", "weibull shape, weibull beta, weibull, weibull formparameter", r"weibull"),
    crew=Field(
        "text",
        "crew, repair crew, maintenance crew, repair team, maintenance team, repaired by, mended by, fixed by,"
        "instandhalter, instandhaltungsteam, reparaturteam",
        r"crew|operator|fitter|technician|mechanic|bediener",
    ),
    crew_size=Field(
        "number",
        "crew size, people in crew, repair crew size, team size, teamgröße, anzahl instandhalter |"
        "technicians, fitters, mechanics, repairers, crews, people,"
        + _each("number of", "technicians, fitters, mechanics, repairers, people"),
    ),
    loop=Field(
        "text",
        "pallet loop, loop, loops, loop name, carrier loop, on pallet, palettenumlauf, umlauf, kreislauf",
    ),
    loop_from=Field(
        "text",
        "loop from, loop start, pallets from, pallets loaded at, pallets return to, pallet return to, return to,"
        " umlauf von",
    ),
    loop_to=Field(
        "text",
        "loop to, loop end, pallets to, pallets until, pallets unloaded at, pallets return from,"
        "pallet return from, return from, umlauf bis",
    ),
    pallets=Field(
        "number",
        "pallets, number of pallets, no of pallets, pallet count, pallets in loop, carriers, number of carriers,"
        "paletten, anzahl paletten, werkstückträger, anzahl werkstückträger",
        r"pallet|carrier|trager",
    ),
    pallets_min=Field("number", "pallets min, min pallets, minimum pallets, paletten min, min paletten"),
    pallets_max=Field("number", "pallets max, max pallets, maximum pallets, paletten max, max paletten"),
    pallet_cost=Field(
        "money", "cost per pallet, pallet cost, cost per carrier, kosten je palette, kosten pro palette"
    ),
    return_size=Field(
        "pieces",
        "return places, return size, return capacity, return buffer, rücklaufplätze, rücklaufkapazität",
    ),
    return_time=Field("time", "return time, return travel time, pallet return time, rücklaufzeit"),
    shift_length=Field(
        "time", "shift length, shift duration, shift time, time per shift, schichtlänge, schichtdauer, shift?"
    ),
    observed=Field(
        "rate",
        "observed, observed output, observed throughput, observed rate, actual output, actual throughput,"
        "line output, line throughput, measured output, measured throughput, istausbringung, linienausbringung",
    ),
    unit=Field(
        "text", "product unit, output unit, unit of output, produkteinheit | unit, einheit", ties="first"
    ),
    currency=Field("text", "currency, währung"),
    flow=Field("text", "flow, flow type, fluss"),
    dispatch=Field("text", "dispatch rule, dispatching rule"),
    failure_clock=Field("text", "failure clock"),
)
