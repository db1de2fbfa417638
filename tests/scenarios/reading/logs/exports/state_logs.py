"""Logs of each machine's states."""

import datetime as dt
import random
from collections import defaultdict
from itertools import pairwise

from tests.scenarios.reading.logs.exports.stops import (
    BEGIN,
    MINUTE,
    Export,
    text,
)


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
    if not others and not step:  # Each machine's last state, in which it runs, lasts to the end of the log.
        for machine, (count, mttr, mttf) in right.items():
            last = max(row for row in rows if row[2] == machine)
            right[machine] = (count, mttr, mttf + (max(rows)[0] - last[0]) / MINUTE / count)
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


EXPORTS = {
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
}
