"""Seeded random lines that mix all the keys of real lines: assembly, legs, loops, packs, scrap, travel and crews."""

import random
from typing import Any

from scenarios.errors import InputError
from scenarios.reading.load import load

LIVES = ["exponential", "exponential", "constant", {"weibull": 2}, {"gamma": 0.5}, {"lognormal": 1.2}]
REPAIRS = ["exponential", "exponential", "constant", {"gamma": 1.5}, {"lognormal": 1}]
PROCESSING = ["constant", "constant", "exponential", {"erlang": 3}]

_Keys = dict[str, Any]  # of a line, a station or the like, as a scenario gives them
_Tail = tuple[_Keys, float]  # the last station so far, and the flow of its good units


def any_layout(seed: int, grain: int = 1, **keys: Any) -> _Keys:
    """A scenario that loads. Stops last, and buffers hold, a few times `grain` cycles.

    With a `grain` above 1 the line is one that a flow could stand for: steady cycles, and no bare hand-overs.
    """
    rng = random.Random(seed)
    while True:
        scenario = {"lines": [_Builder(rng, grain).line() | {"flow": "parts"} | keys]}
        try:
            load(scenario)
        except InputError:  # such as a loop that would lock up, or scrap on pallets
            continue
        return scenario


class _Builder:
    """Builds one line from its first station on. Each extension takes the `tail` so far and its `flow`."""

    def __init__(self, rng: random.Random, grain: int) -> None:
        self.rng = rng
        self.grain = grain
        self.stations: list[_Keys] = []
        self.looped = rng.random() < 0.5
        self.crewed = rng.random() < 0.5

    def line(self) -> _Keys:
        rng = self.rng
        tail, flow = self.station(1.0, [])
        trunk = [tail]
        for _ in range(rng.randint(1, 3)):
            extend = rng.choice([self.follower, self.follower, self.assembly, self.legs, self.merge])
            tail, flow = extend(tail, flow)
            trunk.append(tail)
        del tail["buffer"]
        line: _Keys = {"stations": self.stations, "failures": rng.choice(["operation", "operation", "time"])}
        if any("crew" in station for station in self.stations):
            line["crews"] = {"Fitters": rng.choice([1, 1, 2])}
        if self.looped:
            ends = sorted(rng.choices(range(len(trunk)), k=4))
            outer_and_inner = [(ends[0], ends[3]), (ends[1], ends[2])]
            spans = outer_and_inner[: rng.randint(1, 2)]
            line["loops"] = [self.loop(f"L{k}", trunk[a], trunk[b]) for k, (a, b) in enumerate(spans)]
        return line

    def follower(self, tail: _Keys, flow: float) -> _Tail:
        takes = self.rng.choice([1, 1, 1, 2, 4])
        return self.station(flow / takes, [tail], takes=takes, makes=self.rng.choice([1, 1, takes, 3]))

    def assembly(self, tail: _Keys, flow: float) -> _Tail:
        each = self.rng.choice([1, 2, 3])
        feeder, _ = self.station(flow * each, [])
        return self.station(flow, [tail, feeder], takes={tail["name"]: 1, feeder["name"]: each})

    def merge(self, tail: _Keys, flow: float) -> _Tail:
        other, more = self.station(flow * self.rng.uniform(0.3, 1), [])
        return self.station(flow + more, [tail, other], takes="any")

    def legs(self, tail: _Keys, flow: float) -> _Tail:
        """Add two legs of one or two stations each, which merge or are assembled."""
        assembled = self.rng.random() < 0.25
        share = 0.5
        if not assembled:
            share = self.rng.uniform(0.3, 0.7)
        ends = []
        for part in (share, 1 - share):
            end, _ = self.station(flow * part, [tail])
            if self.rng.random() < 0.4:
                end, _ = self.station(flow * part, [end])
            ends.append(end)
        if assembled:
            return self.station(flow / 2, ends, takes={end["name"]: 1 for end in ends})
        return self.station(flow, ends, takes="any")

    def station(self, cycles: float, sources: list[_Keys], makes: int = 1, **keys: Any) -> _Tail:
        """Add a station that is fit for about so many `cycles` in a unit of time."""
        rng = self.rng
        flow = cycles * makes
        count = rng.choice([1, 1, 1, 2, 3])
        station = {"name": f"S{len(self.stations) + 1}", "makes": makes, "count": count, **keys}
        station["rate"] = round(flow * rng.uniform(1, 1.4) / count, 4)
        station["buffer"] = self.buffer(flow, makes)
        modes = [self.mode() for _ in range(rng.choice([0, 1, 1, 2]))]
        if modes:
            station["failure_modes"] = modes
            if self.crewed and rng.random() < 0.8:
                station["crew"] = "Fitters"
        chance_of_scrap = 0.25
        if self.looped:  # Scrap on pallets is refused, and the line is then drawn again.
            chance_of_scrap = 0.05
        if rng.random() < chance_of_scrap:
            station["scrap"] = round(rng.uniform(0.02, 0.2), 3)
        if self.grain == 1:
            station["processing"] = rng.choice(PROCESSING)
            station["on_failure"] = rng.choice(["resume", "resume", "resume", "restart"])
        for source in sources:
            source.setdefault("to", []).append(station["name"])
        self.stations.append(station)
        return station, flow * (1 - station.get("scrap", 0))

    def mode(self) -> _Keys:
        rng = self.rng
        mttr = round(self.grain * rng.uniform(1, 4), 2)
        mttf = round(mttr * rng.uniform(7, 20), 2)
        return {"mttf": mttf, "mttr": mttr, "life": rng.choice(LIVES), "repair": rng.choice(REPAIRS)}

    def buffer(self, flow: float, makes: int) -> int | _Keys:
        """A size alone, or a buffer that takes time to cross."""
        rng = self.rng
        if self.grain == 1:
            size = makes * rng.choice([0, 1, 2, 5])
        else:
            size = self.grain * makes * rng.choice([2, 3, 5])
        if not size or rng.random() < 0.7:
            return size
        travel = round(size / flow * rng.uniform(0.2, 0.9), 3)
        belt = {"per_metre": 2, "speed": round(size / 2 / travel, 4)}
        return {"size": size} | rng.choice([{"travel_time": travel}, belt])

    def loop(self, name: str, start: _Keys, end: _Keys) -> _Keys:
        rng = self.rng
        back = rng.choice([{}, {"travel_time": 1.5 * self.grain}, {"size": 2 * self.grain}, {"size": 0}])
        if self.grain > 1 and back == {"size": 0}:
            back = {}
        pallets = self.grain * rng.randint(2, 9)
        return {"name": name, "from": start["name"], "to": end["name"], "pallets": pallets, "return": back}
