"""Headers and labels in each language."""

# ruff: noqa: E501, RUF001

from tests.scenarios.reading.logs.exports.stops import (
    PLAIN,
    SE,
    SEMI,
    log,
)

EXPORTS = {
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
}
