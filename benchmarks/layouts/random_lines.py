"""Seeded random lines that mix all the keys of real lines: assembly, legs, loops, packs, scrap, travel and crews."""

import random

from scenarios.errors import InputError
from scenarios.reading.load import load

LIVES = ["exponential", "exponential", "constant", {"weibull": 2}, {"gamma": 0.5}, {"lognormal": 1.2}]
REPAIRS = ["exponential", "exponential", "constant", {"gamma": 1.5}, {"lognormal": 1}]
PROCESSING = ["constant", "constant", "exponential", {"erlang": 3}]


def any_layout(seed, grain=1, **keys):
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
    def __init__(self, rng, grain):
        self.rng, self.grain, self.stations = rng, grain, []
        self.looped, self.crewed = rng.random() < 0.5, rng.random() < 0.5

    def line(self):
        rng = self.rng
        tail, flow = self.station(1.0, [])
        trunk = [tail]
        for _ in range(rng.randint(1, 3)):
            tail, flow = rng.choice([self.follower, self.follower, self.assembly, self.legs, self.merge])(
                tail, flow
            )
            trunk.append(tail)
        del tail["buffer"]
        line = {"stations": self.stations, "failures": rng.choice(["operation", "operation", "time"])}
        if any("crew" in station for station in self.stations):
            line["crews"] = {"Fitters": rng.choice([1, 1, 2])}
        if self.looped:
            ends = sorted(rng.choices(range(len(trunk)), k=4))
            spans = [(ends[0], ends[3]), (ends[1], ends[2])][: rng.randint(1, 2)]
            line["loops"] = [self.loop(f"L{k}", trunk[a], trunk[b]) for k, (a, b) in enumerate(spans)]
        return line

    def follower(self, tail, flow):
        takes = self.rng.choice([1, 1, 1, 2, 4])
        return self.station(flow / takes, [tail], takes=takes, makes=self.rng.choice([1, 1, takes, 3]))

    def assembly(self, tail, flow):
        each = self.rng.choice([1, 2, 3])
        feeder, _ = self.station(flow * each, [])
        return self.station(flow, [tail, feeder], takes={tail["name"]: 1, feeder["name"]: each})

    def merge(self, tail, flow):
        other, more = self.station(flow * self.rng.uniform(0.3, 1), [])
        return self.station(flow + more, [tail, other], takes="any")

    def legs(self, tail, flow):
        """Two legs, which merge or are assembled."""
        assembled = self.rng.random() < 0.25
        share, ends = 0.5 if assembled else self.rng.uniform(0.3, 0.7), []
        for part in (share, 1 - share):
            end, _ = self.station(flow * part, [tail])
            ends.append(self.station(flow * part, [end])[0] if self.rng.random() < 0.4 else end)
        takes = {end["name"]: 1 for end in ends} if assembled else "any"
        return self.station(flow / 2 if assembled else flow, ends, takes=takes)

    def station(self, cycles, sources, makes=1, **keys):
        """A station fit for about so many `cycles` in a unit of time, and the flow of its good units."""
        rng, flow = self.rng, cycles * makes
        count = rng.choice([1, 1, 1, 2, 3])
        station = {"name": f"S{len(self.stations) + 1}", "makes": makes, "count": count, **keys}
        station |= {"rate": round(flow * rng.uniform(1, 1.4) / count, 4), "buffer": self.buffer(flow, makes)}
        station["failure_modes"] = [self.mode() for _ in range(rng.choice([0, 1, 1, 2]))] or None
        if self.crewed and station["failure_modes"] and rng.random() < 0.8:
            station["crew"] = "Fitters"
        if rng.random() < (0.05 if self.looped else 0.25):
            station["scrap"] = round(rng.uniform(0.02, 0.2), 3)
        if self.grain == 1:
            station |= {
                "processing": rng.choice(PROCESSING),
                "on_failure": rng.choice(["resume"] * 3 + ["restart"]),
            }
        for source in sources:
            source.setdefault("to", []).append(station["name"])
        self.stations.append({key: value for key, value in station.items() if value is not None})
        return self.stations[-1], flow * (1 - station.get("scrap", 0))

    def mode(self):
        mttr = round(self.grain * self.rng.uniform(1, 4), 2)
        mttf = round(mttr * self.rng.uniform(7, 20), 2)
        return {
            "mttf": mttf,
            "mttr": mttr,
            "life": self.rng.choice(LIVES),
            "repair": self.rng.choice(REPAIRS),
        }

    def buffer(self, flow, makes):
        rng = self.rng
        size = self.grain * makes * rng.choice([0, 1, 2, 5] if self.grain == 1 else [2, 3, 5])
        if not size or rng.random() < 0.7:
            return size
        travel = round(size / flow * rng.uniform(0.2, 0.9), 3)
        belt = {"per_metre": 2, "speed": round(size / 2 / travel, 4)}
        return {"size": size} | rng.choice([{"travel_time": travel}, belt])

    def loop(self, name, start, end):
        rng = self.rng
        back = rng.choice([{}, {"travel_time": 1.5 * self.grain}, {"size": 2 * self.grain}, {"size": 0}])
        if self.grain > 1 and back == {"size": 0}:
            back = {}
        pallets = self.grain * rng.randint(2, 9)
        return {"name": name, "from": start["name"], "to": end["name"], "pallets": pallets, "return": back}
