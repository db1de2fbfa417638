"""Work orders from maintenance systems."""

# ruff: noqa: E501

from tests.scenarios.reading.logs.exports.stops import MINUTE, SECOND, log

EXPORTS = {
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
    "orders_name_faults": lambda: log(
        "Description,Asset,Work Type,Status,Actual Start,Actual Finish",
        "Guard tripped,{m},{r},COMP,{s},{e}",
        faults="CM",
        others="PM,CAL",
    ),
}
