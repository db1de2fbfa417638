"""Dates and times in parts, and stops cut at the ends of shifts."""

import datetime as dt

from tests.scenarios.reading.logs.exports.stops import (
    MINUTE,
    PLAIN,
    SE,
    SECOND,
    SEMI,
    log,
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


EXPORTS = {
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
}
