"""Whether the plant changed while it was logged."""

from collections.abc import Iterator

import numpy as np

from scenarios.errors import Answer, listed
from scenarios.reading.guesses import Guess, confirming
from scenarios.reading.logs.events.timing import Timing
from scenarios.reading.logs.histories.stops import Histories
from scenarios.reading.sheets.cells import quoted
from scenarios.reading.sheets.dates.stamps import DAY

_FALSE_ALARMS = 0.01  # the share of logs of an unchanged plant that are questioned, whatever their machines


def change_guesses(found: Histories, times: Timing) -> Iterator[Guess]:
    """Yield a guess if some machine stopped far more often in one half of the log than in the other."""
    changes = {}
    for history in found.machines:
        change = history.ages and history.ages.change()
        if change and change.p_value < _FALSE_ALARMS / len(found.machines):
            changes[history.owner.name] = change
    if not changes or times.first_day is None:
        return
    name, *others = sorted(changes, key=lambda name: changes[name].p_value)
    first, second, _, moment = changes[name]
    day = np.datetime64(round(times.since_1970(np.array([moment]))[0] / DAY), "D")
    question = (
        f"Did the plant change around {day}? {quoted(name)} stopped {first:,} times in the first half of its "
        f"running time and {second:,} times in the second, which is more than chance."
    )
    if others:
        question += f" The rate also changed at {listed(list(map(quoted, others)))}."
    yield Guess(
        question,
        "The whole log was used.",
        [
            Answer(f"Keep the log from {day}", {"since": str(day)}),
            Answer("Keep it until then", {"until": str(day - 1)}),
        ],
        confirming("The whole log stands for the plant", "unchanged"),
        f"In the second half alone it stops {2 * second / (first + second):.0%} as often as was taken.",
    )
