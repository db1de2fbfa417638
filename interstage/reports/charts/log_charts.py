"""The charts of a stop log: each machine's states through time, and downtime by label and by machine."""

import numpy as np

from interstage.presenting.figures import rough, share
from interstage.presenting.grammar import counted, listed
from interstage.presenting.tables.stop_logs import KIND_NAMES, label_name
from interstage.reports.charts.chart_types import BarChart, StateChart, StateLane
from interstage.reports.charts.time_scales import DAY, MINUTE, TimeScale, day_name
from scenarios.reading.fit import FitResult
from scenarios.reading.logs.clock.periods import Periods
from scenarios.reading.logs.event_table import EventTable, Timeline
from scenarios.reading.sheets.dates.stamps import Floats

_MOST_LANES = 80  # that fit on one sheet of A4
_MOST_STEPS = 400  # across a long log: a year goes day by day, and each step keeps a pixel or more
_MINUTES_IN_DAY = DAY // MINUTE  # The steps of a chart in full detail.
_LONG_LOG = 3 * DAY  # In a longer one single stops merge, so one day is shown in full too.
_MOST_BARS = 20
_LONGEST_NAME = 70  # characters beside a bar. A label may be a whole comment.
_STATES = ("failure", "waiting", "planned", "running")  # Where they overlap, the earlier one is shown.
_NO_PERIODS = Periods(np.empty(0), np.empty(0))


def state_charts(events: EventTable) -> list[StateChart]:
    """The whole log and, if it is long, a typical day. There are none for a log without times of day."""
    logged = [periods for line in events.timelines for periods in line.states.values() if periods.start.size]
    if not logged:
        return []
    start = min(periods.start[0] for periods in logged)
    end = max(periods.end[-1] for periods in logged)
    shown = _most_down(events.timelines)
    working = events.working
    if working is None:
        working = Periods(np.array([start]), np.array([end]))

    is_long = end - start > _LONG_LOG
    most_steps = _MINUTES_IN_DAY
    if is_long:
        most_steps = _MOST_STEPS
    scale = TimeScale.over(start, end, most_steps)
    title = " to ".join(dict.fromkeys([day_name(start), day_name(max(end - 1, start))]))
    note = _whole_log_note(scale, events)
    charts = [_state_chart(title, shown, working, scale, note)]
    if is_long:
        day = _typical_day(shown, start, end)
        note = "Minute by minute. Of the days with failures, half had more downtime and half had less."
        scale = TimeScale(day, MINUTE, _MINUTES_IN_DAY)
        charts.append(_state_chart(f"A typical day: {day_name(day)}", shown, working, scale, note))
    return charts


def _failures(timeline: Timeline) -> Periods:
    return timeline.states.get("failure", _NO_PERIODS)


def _most_down(timelines: list[Timeline]) -> list[Timeline]:
    """The machines that get a lane, in the order in which they were given."""
    downtimes = np.array([_failures(timeline).lengths.sum() for timeline in timelines])
    chosen = np.argsort(-downtimes, kind="stable")[:_MOST_LANES]
    return [timelines[k] for k in sorted(chosen)]


def _whole_log_note(scale: TimeScale, events: EventTable) -> str:
    note = (
        f"Each step of {counted(*scale.step_in_units)} is filled by the shares of its time, and even the "
        "shortest stop leaves a mark. The figure is the share of the working time in failure."
    )
    if events.working is None:
        note += (
            " No working hours were used, so all the time from the first row to the last is drawn as such."
        )
    if len(events.timelines) > _MOST_LANES:
        note += f" Of {len(events.timelines):,} machines, these {_MOST_LANES} were down the longest."
    return note


def _typical_day(timelines: list[Timeline], start: float, end: float) -> float:
    """The start of the day whose downtime is the median of the days that have any."""
    midnights = np.arange(start - start % DAY, end, DAY)
    days = Periods(midnights, midnights + DAY)
    downtimes = np.sum([days.within(_failures(timeline)) for timeline in timelines], axis=0)
    ranked = np.argsort(-downtimes, kind="stable")
    return float(midnights[ranked[np.count_nonzero(downtimes) // 2]])


def _state_chart(
    title: str, timelines: list[Timeline], working: Periods, scale: TimeScale, note: str
) -> StateChart:
    lanes = [_lane(timeline, working, scale) for timeline in timelines]
    return StateChart(title, lanes, scale.ticks(), note)


def _lane(timeline: Timeline, working: Periods, scale: TimeScale) -> StateLane:
    """Share out each step among the states, within the working time and outside it."""
    steps = scale.periods

    def share_of_steps(periods: Periods) -> Floats:
        return steps.within(periods) / scale.length

    at_work = share_of_steps(working)
    covered = _NO_PERIODS
    inside = []  # For each state, the working time that it and those before it cover.
    outside = []
    for state in _STATES:
        covered = covered.union(timeline.states.get(state, _NO_PERIODS))
        outside.append(share_of_steps(covered.union(working)) - at_work)
        inside.append(share_of_steps(covered) - outside[-1])

    shares = dict(zip(_STATES, np.diff(inside, axis=0, prepend=0), strict=True))
    shares["unlogged"] = at_work - inside[-1]
    shares["failure_outside"] = outside[0]
    shares["other_outside"] = outside[-1] - outside[0]
    down = None
    if at_work.any():
        down = float(shares["failure"].sum() / at_work.sum())
    return StateLane(timeline.machine, {state: each.tolist() for state, each in shares.items()}, share(down))


def label_bars(result: FitResult) -> list[BarChart]:
    """A bar for each of the labels with the most time. Running would dwarf the stops, so it is only named."""
    stopped = [label for label in result.labels if label.kind != "running"]
    if not any(label.label for label in result.labels) or not stopped:
        return []
    shown = stopped[:_MOST_BARS]
    note = "Time within any shifts that were given, before overlaps are merged. Only failures enter MTTF and MTTR."
    if len(stopped) > len(shown):
        note += f" These are the {len(shown)} labels with the most time."
    running = [f"'{_cut(label_name(label))}'" for label in result.labels if label.kind == "running"]
    if running:
        note += f" Counted as running, and not drawn: {listed(running)}."
    chart = BarChart(
        "Downtime by label",
        f"Time ({result.time_unit})",
        [_cut(label_name(label)) for label in shown],
        {"Time": [rough(label.time) for label in shown]},
        note,
        kinds=[KIND_NAMES[label.kind] for label in shown],
    )
    return [chart]


def machine_bars(result: FitResult) -> BarChart:
    """A bar for each of the machines that were down the longest."""
    shown = sorted(result.machines, key=lambda machine: -machine.downtime)[:_MOST_BARS]
    note = "States through time cannot be drawn, since the rows lack dates or times of day."
    if result.events is None:
        note = "States through time cannot be drawn, since a stored result holds no events."
    if len(result.machines) > len(shown):
        note += f" Of {len(result.machines):,} machines, these {len(shown)} were down the longest."
    return BarChart(
        "Downtime by machine",
        f"Time ({result.time_unit})",
        [_cut(machine.name) for machine in shown],
        {"Time": [rough(machine.downtime) for machine in shown]},
        note,
        kinds=[KIND_NAMES["failure"]] * len(shown),
    )


def _cut(name: str) -> str:
    if len(name) <= _LONGEST_NAME:
        return name
    return name[: _LONGEST_NAME - 1] + "\N{HORIZONTAL ELLIPSIS}"
