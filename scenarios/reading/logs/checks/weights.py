"""What each row of a log adds to its machine's failures, and so what it would change to count it otherwise."""

import numpy as np

from scenarios.reading.guesses import effect_of
from scenarios.reading.logs.events.states import Succession
from scenarios.reading.logs.histories.stops import stop_figures
from scenarios.reading.logs.histories.totals import Totals
from scenarios.reading.logs.labels.verdicts import Kind
from scenarios.reading.logs.readings import LogReading
from scenarios.reading.sheets.dates.stamps import Floats, Mask


class Weights:
    """For each row: its `machine` as a position in `histories`, and its `stops` and seconds, or 0 if it is not used."""

    def __init__(self, reading: LogReading, within_shifts: bool) -> None:
        rows = reading.rows
        self.histories = reading.found.machines
        position = {history.owner: index for index, history in enumerate(self.histories)}
        machine = np.array([*(position.get(owner, -1) for owner in rows.owners.all), -1])[rows.owners.owner]
        used = rows.usable & (machine >= 0)
        self.machine = np.maximum(machine, 0)
        self.failed = used & (rows.labels.kind == Kind.FAILURE)
        if isinstance(rows, Totals):
            self.stops = np.where(used, rows.stops, 0)
            self.time = np.where(used, rows.length, 0)
            return
        self.time = np.where(used, rows.times.length, 0)
        if reading.working and within_shifts and rows.times.timed:
            self.time[used] = rows.at(used).within(reading.working.periods)
        self.stops = (self.time > 0).astype(float)
        if rows.continuous:  # Many samples of one state are one stop.
            earlier, later = Succession.of(machine, rows.times.start, used)
            state = rows.labels.reasons.codes * len(Kind) + rows.labels.kind
            self.stops[later[state[later] == state[earlier]]] = 0

    def sums(self, rows: Mask) -> Floats:
        """Return the stops and the seconds that these rows add to each machine."""
        size = len(self.histories)
        return np.array([np.bincount(self.machine[rows], own[rows], size) for own in (self.stops, self.time)])

    def effect(self, moved: Mask) -> str | None:
        """Say what it would change if these rows were failures where they are none, and none where they are."""
        taken = np.array([(history.stops.number, history.stops.downtime) for history in self.histories]).T
        of_rows = self.sums(self.failed)
        # Rows that were merged count for less than their sum, and so would the others.
        scale = np.divide(taken, of_rows, np.ones_like(taken), where=of_rows > 0)
        other = self.sums(self.failed ^ moved) * scale
        names = [history.owner.name for history in self.histories]
        return effect_of(
            dict(zip(names, map(stop_figures, *taken), strict=True)),
            dict(zip(names, map(stop_figures, *other), strict=True)),
        )
