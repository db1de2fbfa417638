"""Invented exports in the words and layouts that plants use, each with the figures that it was made from.

A row is a template over one stop: its machine m, start s, end e, minutes d, reason r and number n.
"""

# ruff: noqa: E501, RUF001
import datetime as dt
import random
from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

from scenarios.reading.files import Upload
from tests.scenarios.plant_files import xlsx

MACHINES = "Filler,Capper,Packer"
FAULTS = "Jam,Drive fault,Sensor fault"
BEGIN = dt.datetime(2025, 3, 13, 6)
MINUTE = dt.timedelta(minutes=1)


class Export(NamedTuple):
    """`right` has each machine's stops and MTTR, and perhaps MTTF. `asks` is a word of a fair refusal."""

    file: Upload
    right: dict | None
    asks: str | None = None


def draw(machines=MACHINES, faults=FAULTS, others="", longest=40, count=24):
    """Stops in order of time. Those with a reason among `others` are no failures."""
    draws, found = random.Random(machines + faults + others), []
    for machine in machines.split(","):
        now = BEGIN
        for i in range(count):
            now += draws.randint(20, 900) * MINUTE
            minutes, fails = draws.randint(1, longest), not others or i % 2 == 0
            reasons = (faults if fails else others).split(",")
            stop = {"m": machine, "s": now, "e": now + minutes * MINUTE, "d": minutes, "fails": fails}
            found.append(stop | {"r": reasons[i // 2 % len(reasons)], "k": draws.randint(1, 3)})
            now = stop["e"]
    return [stop | {"n": 4100 + n} for n, stop in enumerate(sorted(found, key=lambda stop: stop["s"]))]


def figures(stops):
    lengths = defaultdict(list)
    for stop in stops:
        lengths[stop["m"]] += [stop["d"]] * stop["fails"]
    return {machine: (len(own), sum(own) / len(own)) for machine, own in lengths.items()}


def text(head, rows, encoding="utf-8"):
    return Upload("export.csv", "\n".join([head, *rows, ""]).encode(encoding))


def log(head, row, *, asks=None, encoding="utf-8", then=(), yes=("", ""), pick=("",), stops=None, **drawn):
    """In `row`, y is the first of `yes` for a failure and else the second, h the hours, and p one of `pick`."""
    stops, rows = stops or draw(**drawn), []
    for stop in stops:
        more = {"y": yes[not stop["fails"]], "h": stop["d"] / 60, "p": pick[stop["n"] * 7 % 11 % len(pick)]}
        more |= {"w": stop["h"] if "h" in stop else round(stop["d"] / 60 * stop["k"] * 0.8, 1)}
        made = row(**stop, **more) if callable(row) else row.format(**stop, **more)
        rows += [made] if isinstance(made, str) else made
    return Export(text(head, [*rows, *then], encoding), figures(stops), asks)


def spells(running, failed, others, machines="Filler,Capper", step=None):
    """Each machine's states in turn, as (start, end, machine, state), and its figures.

    A failure such as 'Aborted>Clearing' passes through several states.
    """
    draws, rows, right = random.Random(running + failed), [], {}
    unit = dt.timedelta(seconds=step or 1)
    for machine in machines.split(","):
        now, ran, down = BEGIN, dt.timedelta(), []
        for i in range(24):
            fails = not others or i % 3 < 2
            states = (failed if fails else others).split(",")
            for state in [running, *states[i // 3 % len(states)].split(">")]:
                length = (
                    unit * draws.randint(*((5, 20) if state == running else (1, 4))) * (1 if step else 97)
                )
                rows.append((now, now + length, machine, state))
                if state == running:
                    ran, down = ran + length, down + [dt.timedelta()] * fails
                elif fails:
                    down[-1] += length
                now += length
        right[machine] = (len(down), sum(down, dt.timedelta()) / MINUTE / len(down), ran / MINUTE / len(down))
        rows.append((now, now, machine, (others or running).split(",")[0].split(">")[0]))
    return sorted(rows), right


def states(
    head, row, running="Running", failed="Fault", others="Starved,Blocked", *, step=None, asks=None, **how
):
    rows, right = spells(running, failed, others, how.get("machines", "Filler,Capper"), step)
    if step:
        unit = dt.timedelta(seconds=step)
        rows = sorted((s + i * unit, e, m, r) for s, e, m, r in rows for i in range((e - s) // unit))
    elif "{e" in row or "{d" in row:
        rows = [one for one in rows if one[1] > one[0]]
    last = dt.timedelta(seconds=how.get("early", 0))
    lines = [row.format(s=s, e=e - last, m=m, r=r, d=(e - s).seconds) for s, e, m, r in rows]
    return Export(text(head, lines[:: how.get("order", 1)], how.get("encoding", "utf-8")), right, asks)


def states_side_by_side():
    rows, right = spells("RUN", "FAULT", "IDLE", step=60)
    end = min(max(e for _, e, m, _ in rows if m == machine) for machine in right)
    grid = defaultdict(dict)
    for s, e, m, r in rows:
        for i in range((min(e, end) - s) // MINUTE):
            grid[s + i * MINUTE][m] = r
    for machine in right:
        own = [row[machine] for _, row in sorted(grid.items())]
        count = sum(b == "FAULT" != a for a, b in pairwise(own))
        right[machine] = (count, own.count("FAULT") / count, own.count("RUN") / count)
    return Export(
        text("Time,Filler,Capper", [f"{t},{r['Filler']},{r['Capper']}" for t, r in sorted(grid.items())]),
        right,
    )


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


def cut(hours, tick, form):
    """Each stop as a row for each shift that it lasts into."""

    def rows(m, s, e, r, **_):
        marks = (
            dt.datetime.combine(s.date(), dt.time(h)) + dt.timedelta(days) for days in (0, 1) for h in hours
        )
        edges = [s, *sorted(mark for mark in marks if s < mark - tick and mark < e), e]
        pieces = zip(edges, [edge - tick for edge in edges[1:-1]] + [e], strict=False)
        return [form.format(m=m, s=a, e=b, r=r) for a, b in pieces]

    return rows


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


SE = "{m},{s},{e},{r}"
PLAIN = "Machine,Start,End,Reason"
SEMI = "{s:%d.%m.%Y};{m};{s:%H:%M};{e:%H:%M};{r}"
MONTHS = [f"2024-{month:02}" for month in range(1, 13)]
DAYS = [BEGIN + dt.timedelta(days) for days in range(12)]
SHIFTS = [day + dt.timedelta(hours=8 * shift) for day in DAYS[:5] for shift in range(3)]
CAUSES = ["Belt jam", "Glue low", "Sensor fault", "Film break", "Door open"]
SECOND = dt.timedelta(seconds=1)

EXPORTS = {
    # Headers and labels in each language.
    "fr_sheet": lambda: log(
        "Date;Poste de charge;Heure de début d'arrêt;Heure de fin d'arrêt;Cause de l'arrêt;Équipe",
        "{s:%d/%m/%Y};{m};{s:%Hh%M};{e:%Hh%M};{r};{p}",
        pick="ABC",
        faults="Bourrage étiquettes,Casse courroie",
        others="Changement de série,Manque de bouteilles,Pause repas,Attente amont,Entretien préventif,Convoyeur de sortie plein",
        encoding="cp1252",
    ),
    "fr_duration": lambda: log(
        "N° OT;Matériel;Date de la panne;Durée d'immobilisation (min);Nature",
        "{n};{m};{s:%d/%m/%Y};{d};{r}",
        faults="Correctif",
        others="Préventif",
        machines="Soutireuse,Boucheuse",
        asks="Matériel",
    ),
    "es_sheet": lambda: log(
        "Fecha;Turno;Equipo;Inicio del paro;Fin del paro;Tiempo perdido (min);Motivo del paro",
        "{s:%d/%m/%Y};{k};{m};{s:%H:%M};{e:%H:%M};{d};{r}",
        faults="Atasco de botellas,Falla eléctrica",
        others="Cambio de molde,Sin materia prima,Hora de comida,Paro programado,Esperando material,Salida bloqueada",
        encoding="cp1252",
    ),
    "es_long_dates": lambda: log(
        "Máquina,Fecha y hora de inicio,Fecha y hora de término,Causa",
        "{m},{s:%d} de marzo de 2025 {s:%H:%M},{e:%d} de marzo de 2025 {e:%H:%M},{r}",
        faults="Rotura de cadena",
    ),
    "pt_sheet": lambda: log(
        "Equipamento;Data/Hora Início;Data/Hora Fim;Motivo da Parada;Tipo de Parada",
        "{m};{s:%d/%m/%Y %H:%M};{e:%d/%m/%Y %H:%M};{r};{y}",
        yes=("Não Programada", "Programada"),
        faults="Sensor,Esteira",
        others="Ajuste",
        encoding="cp1252",
    ),
    "pt_labels": lambda: log(
        PLAIN,
        SE,
        faults="Quebra de corrente,Falha no sensor",
        others="Troca de produto,Falta de matéria-prima,Limpeza,Manutenção preventiva,Refeição,Aguardando garrafas",
    ),
    "it_sheet": lambda: log(
        "Data;Macchina;Ora inizio fermo;Ora fine fermo;Causale",
        SEMI,
        faults="Guasto elettrico,Inceppamento",
        others="Cambio formato,Mancanza materiale,Pulizia,Manutenzione programmata,Pausa pranzo,Blocco a valle",
    ),
    "nl_sheet": lambda: log(
        "Datum;Installatie;Begintijd;Eindtijd;Reden stilstand",
        SEMI,
        faults="Storing motor,Vastloper",
        others="Ombouwen,Geen aanvoer,Schoonmaak,Gepland onderhoud,Lunchpauze,Wachten op materiaal",
    ),
    "pl_cp1250": lambda: log(
        "Data;Urządzenie;Godzina rozpoczęcia;Godzina zakończenia;Przyczyna przestoju",
        SEMI,
        machines="Nalewarka,Zamykarka,Pakowaczka ślimakowa",
        faults="Awaria czujnika,Zacięcie",
        others="Przezbrojenie,Brak materiału,Mycie linii,Postój planowany,Przerwa śniadaniowa",
        encoding="cp1250",
    ),
    "pl_latin2": lambda: log(
        "Maszyna;Początek;Czas trwania [min];Powód",
        "{m};{s};{d};{r}",
        machines="Wtryskarka śrubowa,Prasa",
        faults="Błąd napędu",
        encoding="iso8859-2",
    ),
    "de_compounds": lambda: log(
        "Schichtdatum;Anlagenteil;Stillstandsbeginn;Stillstandsende;Stillstandsgrund",
        SEMI,
        faults="Etikettenstau,Motorschutz ausgelöst",
        others="Rüsten/Einrichten,Kein Leergut,Grundreinigung,Warten auf Material,Stau Auslauf,Mittagspause",
        asks="Anlagenteil",
    ),
    "zh_gbk": lambda: log(
        "序号,机台号,停机开始时间,停机结束时间,停机时长(分钟),停机原因,责任人",
        "{n},{m},{s:%Y/%m/%d %H:%M},{e:%Y/%m/%d %H:%M},{d},{r},{p}",
        pick=("张三", "李四"),
        machines="1号灌装机,2号贴标机",
        faults="卡瓶,传感器故障",
        others="换型,待料,计划保养,清洗,后道堵瓶,午餐",
        encoding="gbk",
    ),
    "zh_big5": lambda: log(
        "機台,發生時間,排除時間,異常原因",
        "{m},{s},{e},{r}",
        machines="充填機,包裝機",
        faults="馬達故障",
        others="換線,缺料",
        encoding="big5",
    ),
    "ja_cp932": lambda: log(
        "日付,設備名,停止時刻,復旧時刻,停止時間（分）,停止理由",
        "{s:%Y}年{s.month}月{s.day}日,{m},{s:%H:%M},{e:%H:%M},{d},{r}",
        machines="充填機,包装機",
        faults="センサー異常,ワーク詰まり",
        others="段取り替え,材料待ち,計画停止,清掃,後工程待ち,休憩",
        encoding="cp932",
    ),
    "ko_cp949": lambda: log(
        "설비명,비가동 시작,비가동 종료,비가동 사유",
        lambda m, s, e, r, **_: ",".join(
            [m, *(f"{t:%Y-%m-%d} {'오후' if t.hour > 11 else '오전'} {t:%I:%M:%S}" for t in (s, e)), r]
        ),
        machines="충전기,포장기",
        faults="모터 고장,센서 이상",
        others="품종 교체,자재 대기,계획 정지,청소,식사 시간",
        encoding="cp949",
    ),
    "unknown_language": lambda: log(
        "Kone;Alkoi;Päättyi;Selite",
        "{m};{s};{e};{r}",
        machines="Täyttökone,Korkittaja,Pakkaaja",
        faults="Tukos,Anturivika",
        asks="Kone",
    ),
    "unknown_language_planned": lambda: log(
        "Maskin,Start,Slut,Stopptyp", SE, faults="Oplanerat", others="Planerat", asks="Planerat"
    ),
    "english_planned": lambda: log(
        PLAIN,
        SE,
        others="Sched. cleaning,PM - weekly,Prev. maint.,Product changeover,Operator lunch,No production scheduled,Shift handover,Planned DT,C/O,Team brief,Line clearance,Tool change",
    ),
    "english_waits": lambda: log(
        PLAIN,
        SE,
        others="Starved by depal,No bottles at infeed,Exit conveyor full,Downstream stop,Waiting on product,Back-up from packer,Lack of cans,Awaiting raw material,Buffer full,Infeed starved,Blocked by Packer,Material not available",
    ),
    "english_faults": lambda: log(
        PLAIN,
        SE,
        count=48,
        faults="Foam formation,Rust in valve,Programme error,Die break,Change sensor,Brief stop,Production,Saturday call-out,Door break,Cleaning pump failure,Film break,Blocked filter,Waiting for electrician,Unscheduled cleaning,Bottle jam at outfeed,Setup error,No air pressure,Empty bottle inspector fault,Chain break,Missing cap,Waiting for spare parts",
    ),
    # Columns by their contents.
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
    # Work orders.
    "sap_german": lambda: log(
        "Meldung;Meldungsart;Techn. Platz;Beschreibung;Störungsbeginn;StörBegUhrzeit;Störungsende;StörEndeUhrzeit;Ausfall;Ausfalldauer;Einheit",
        lambda n, m, s, e, y, h, r, **_: (
            f"1000{n};M2;{m};{r};{s:%d.%m.%Y;%H:%M:%S};{e:%d.%m.%Y;%H:%M:%S};{y};{h * bool(y):.2f};H".replace(
                ".", ","
            ).replace(",03,", ".03.")
        ),
        yes=("X", ""),
        machines="W1-L2-FU,W1-L2-ET",
        faults="Motor tauschen",
        others="Geräusch",
        longest=200,
    ),
    "sap_technical": lambda: log(
        "QMNUM,QMART,EQUNR,AUSVN,AUZTV,AUSBS,AUZTB,MSAUS",
        "1000{n},M2,{m},{s:%Y%m%d,%H%M%S},{e:%Y%m%d,%H%M%S},{y}",
        yes=("X", ""),
        machines="10000231,10000232",
        others="-",
        longest=200,
    ),
    "sap_order_types": lambda: log(
        "Order,Order Type,Equipment,Actual start,Actual finish",
        "40{n},{r},{m},{s},{e}",
        faults="PM01",
        others="PM02",
        asks="PM02",
    ),
    "maximo_labels": lambda: log(
        "Work Order,Description,Location,Asset,Work Type,Status,Reported Date,Target Start,Actual Start,Actual Finish,Actual Labor Hours",
        lambda n, m, s, e, r, w, **_: (
            f"{n},Job on {m},HALL2,{m},{r},COMP,{s - 50 * MINUTE},{s:%Y-%m-%d},{s},{e},{w}"
        ),
        machines="11430,11450",
        faults="CM,EM",
        others="PM,INSP,CAL",
        longest=300,
        then=["5000,Void,HALL2,11430,CM,CAN,2025-03-20 10:00:00,2025-03-20,,,0"],
    ),
    "cmms": lambda: log(
        "WO #,Asset Name,Maintenance Type,Date Created,Date Completed,Downtime Hours,Labor Hours",
        "{n},{m},{r},{s:%m/%d/%Y},{e:%m/%d/%Y},{h:.4f},{w}",
        faults="Reactive,Breakdown",
        others="Preventive,Inspection",
        longest=300,
    ),
    "rows_for_parts": lambda: log(
        "Job no,Date,Asset,Stop duration (min),Part,Qty",
        lambda n, m, s, d, k, **_: [f"J{n},{s:%Y-%m-%d},{m},{d},SP-{i},{i + 1}" for i in range(k)],
    ),
    "rows_first_has_length": lambda: log(
        "Ticket,Date,Asset,Downtime (min),Fitter",
        lambda n, m, s, d, k, **_: [f"{n},{s:%Y-%m-%d},{m},{'' if i else d},F{i}" for i in range(k)],
    ),
    "rows_odd_number": lambda: log(
        "Docket,Date,Asset,Downtime (min),Who",
        lambda n, m, s, d, k, **_: [f"D-{n},{s:%Y-%m-%d},{m},{d},T{i}" for i in range(k)],
    ),
    "rows_in_turn": lambda: log(
        "WO,Asset,Start,Finish,Craft",
        lambda n, m, s, e, k, **_: [
            f"{n},{m},{s + (e - s) * i / k + bool(i) * SECOND * 5},{s + (e - s) * (i + 1) / k},C{i}"
            for i in range(k)
        ],
        longest=200,
    ),
    "production_orders": lambda: log(
        "Order,Machine,Start,End,Reason", lambda s, m, e, r, **_: f"70{s.day},{m},{s},{e},{r}"
    ),
    # Times.
    "date_in_parts_de": lambda: log(
        "Tag;Monat;Jahr;Maschine;von;bis", "{s.day};März;25;{m};{s:%H:%M};{e:%H:%M}"
    ),
    "all_in_parts": lambda: log(
        "Yr,Mo,Dy,Machine,Start hour,Start min,End hour,End min",
        "{s.year},{s.month},{s.day},{m},{s.hour},{s.minute},{e.hour},{e.minute}",
    ),
    "parts_zh": lambda: log("年,月,日,设备,开始,结束", "{s.year},{s.month},{s.day},{m},{s:%H:%M},{e:%H:%M}"),
    "date_time_twice": lambda: log(
        "Machine,Date,Time,Date,Time", "{m},{s:%Y-%m-%d,%H:%M},{e:%Y-%m-%d,%H:%M}", longest=900
    ),
    "date_off_and_on": lambda: log(
        "Machine,Date stopped,At,Date restarted,At", "{m},{s:%Y-%m-%d,%H:%M},{e:%Y-%m-%d,%H:%M}", longest=900
    ),
    "inclusive_seconds": lambda: log(
        "Machine,Start,End,Seconds", lambda m, s, e, d, **_: f"{m},{s},{e - SECOND},{d * 60}"
    ),
    "inclusive_clock": lambda: log(
        "Date,Machine,First minute,Last minute,Minutes",
        lambda m, s, e, d, **_: f"{s:%Y-%m-%d},{m},{s:%H:%M},{e - MINUTE:%H:%M},{d}",
        longest=6,
    ),
    "cut_at_shifts": lambda: log(PLAIN, cut((6, 14, 22), MINUTE, SE), longest=300),
    "cut_a_second_early": lambda: log(PLAIN, cut((0,), SECOND, SE), longest=400),
    "cut_by_clock": lambda: log("Date;Machine;From;To;Reason", cut((0,), 0 * SECOND, SEMI), longest=890),
    **{
        f"open_{name}": lambda end=end: log(
            "Machine,Start,End,Reason",
            "{m},{s:%d.%m.%Y %H:%M},{e:%d.%m.%Y %H:%M},{r}",
            then=[f"Filler,29.03.2025 10:00,{end},Jam"],
        )
        for name, end in {
            "9999": "31.12.9999 23:59",
            "epoch": "01.01.1970 01:00",
            "1900": "01.01.1900 00:00",
            "access": "30.12.1899 00:00",
            "zeros": "00.00.0000 00:00",
            "year_end": "31.12.2025 00:00",
            "word": "still running",
        }.items()
    },
    "open_nines": lambda: log(
        "Machine,Start,Minutes", "{m},{s},{d}", then=["Filler,2025-03-29 10:00:00,99999"]
    ),
    # States.
    "packml": lambda: states(
        "t_stamp,UnitName,StateCurrent", "{s},{m},{r}", "Execute", "Held,Aborted", "Suspended,Idle"
    ),
    "packml_in_full": lambda: states(
        "Time,Unit,PackML state",
        "{s},{m},{r}",
        "EXECUTE",
        "HOLDING>HELD>UNHOLDING,ABORTING>ABORTED>CLEARING>STOPPED>RESETTING>IDLE>STARTING",
        "SUSPENDING>SUSPENDED>UNSUSPENDING,STOPPING>STOPPED>RESETTING>IDLE>STARTING",
    ),
    "packml_numbered": lambda: states(
        "Time,Machine,State", "{s},{m},{r}", "6 - Execute", "11 - Held", "5 - Suspended"
    ),
    "states_newest_first": lambda: states(
        "EventTime,Asset,NewStatus",
        "{s:%Y-%m-%dT%H:%M:%SZ},{m},{r}",
        "PRODUCING",
        "DOWN",
        "NO_MATERIAL,SETUP",
        order=-1,
    ),
    "states_de": lambda: states(
        "Zeitstempel;Maschine;Betriebszustand",
        "{s:%d.%m.%Y %H:%M:%S};{m};{r}",
        "Produktion",
        "Störung",
        "Mangel,Stau,Rüsten",
    ),
    "states_ja": lambda: states(
        "日時,設備,状態", "{s},{m},{r}", "稼働中", "異常停止", "段取中,ワーク待ち", encoding="cp932"
    ),
    "states_as_tags": lambda: states(
        "TagName,DateTime,Value", "{m},{s},{r}", machines="L2.Filler.State,L2.Capper.State"
    ),
    "states_with_ends": lambda: states(
        "Machine,From,To,Mode", "{m},{s},{e},{r}", "Auto", "Alarm", "Standby", early=1
    ),
    "states_as_events": lambda: states("Timestamp,Machine,Event", "{s},{m},{r}", "Start", "Stop", ""),
    "states_as_bits": lambda: states("Timestamp,Machine,Running", "{s},{m},{r}", "1", "0", "", step=30),
    "states_sampled": lambda: states(
        "Date,Time,Equipment,Status", "{s:%Y-%m-%d,%H:%M:%S},{m},{r}", "RUN", "ERROR", "WAIT", step=10
    ),
    "states_side_by_side": states_side_by_side,
    "state_codes": lambda: states(
        "Timestamp,Machine,Status code", "{s},{m},{r}", "1", "4", "2,3", asks="'4'"
    )._replace(right=None),
    "state_codes_as_values": lambda: states(
        "Timestamp,Machine,Value", "{s},{m},{r}", "128", "1024", "8,16", asks="'1024'"
    )._replace(right=None),
    "state_colours": lambda: states(
        "Start,End,Machine,Andon", "{s},{e},{m},{r}", "Green", "Red", "Amber", asks="state=Andon"
    )._replace(right=None),
    # Totals.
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
    # Columns that look as if they mattered, and do not.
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
    "e10_states": lambda: states(
        "Tool,Time,E10 state",
        "{m},{s},{r}",
        "Productive",
        "Unscheduled Down",
        "Standby,Scheduled Down,Non-Scheduled",
    ),
    "mtconnect": lambda: states(
        "timestamp,device,execution", "{s},{m},{r}", "ACTIVE", "INTERRUPTED", "READY", asks="ACTIVE"
    ),
    "states_fr": lambda: states(
        "Horodatage;Machine;État",
        "{s};{m};{r}",
        "En marche",
        "En défaut",
        "Attente amont,Saturation aval,Arrêt programmé",
    ),
    "states_zh": lambda: states("时间,设备,运行状态", "{s},{m},{r}", "运行", "故障", "待机,换模"),
    "states_ko": lambda: states("일시,설비,설비상태", "{s},{m},{r}", "가동", "고장", "대기,계획정지"),
    "states_pl": lambda: states(
        "Czas;Maszyna;Stan", "{s};{m};{r}", "Praca", "Awaria", "Oczekiwanie,Przezbrojenie"
    ),
    "states_old_and_new": lambda: states("Time,Machine,From state,To state", "{s},{m},x,{r}"),
    "states_with_lengths": lambda: states("Machine,Since,State,Seconds", "{m},{s},{r},{d}"),
    "states_coded_with_ends": lambda: states(
        "Machine,Start,End,Code", "{m},{s},{e},{r}", "0", "12", "3", asks="'12'"
    )._replace(right=None),
    "states_without_dates": lambda: states("Time,Machine,State", "{s:%H:%M:%S},{m},{r}"),
    "packml_stopped": lambda: states(
        "Time,Machine,State", "{s},{m},{r}", "Execute", "Held", "Suspended,Stopped"
    ),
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
    "maximo_downtime": lambda: log(
        "ASSETNUM,STARTDATE,ENDDATE,DOWNTIME,CODE,OPERATIONAL",
        "{m},{s},{e},{h:.3f},BRKDWN,{p}",
        pick="01",
        longest=200,
        asks="OPERATIONAL",
    ),
    "sap_spanish": lambda: log(
        "Aviso;Ubicación técnica;Inicio avería;Hora in.avería;Fin de avería;Hora fin avería;Parada;Duración parada;Unidad",
        "{n};{m};{s:%d.%m.%Y;%H:%M:%S};{e:%d.%m.%Y;%H:%M:%S};{y};{h:.2f};H",
        yes=("X", ""),
        others="-",
        longest=200,
    ),
    "sap_french": lambda: log(
        "Avis;Poste technique;Début de panne;Heure début panne;Fin de panne;Heure fin panne;Arrêt",
        "{n};{m};{s:%d.%m.%Y;%H:%M:%S};{e:%d.%m.%Y;%H:%M:%S};{y}",
        yes=("X", ""),
        others="-",
        longest=200,
    ),
    "rows_by_notification": lambda: log(
        "Notif.,Equipment,Date,Breakdown (h),Material",
        lambda n, m, s, h, k, **_: [f"1000{n},{m},{s:%Y-%m-%d},{h:.4f},M{i}" for i in range(k)],
    ),
    "rows_by_order_de": lambda: log(
        "Auftragsnr.;Datum;Maschine;Ausfallzeit (min);Mitarbeiter;Arbeitszeit (min)",
        lambda n, m, s, d, k, **_: [f"{n};{s:%d.%m.%Y};{m};{d};MA{i};{d + i}" for i in range(k)],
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
    "orders_name_faults": lambda: log(
        "Description,Asset,Work Type,Status,Actual Start,Actual Finish",
        "Guard tripped,{m},{r},COMP,{s},{e}",
        faults="CM",
        others="PM,CAL",
    ),
    "first_row_like_units": lambda: log("Machine,Reason,Start,End", "{m},Can,{s},{e}"),
}
