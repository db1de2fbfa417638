"""Seeded random lines that use the whole scenario format."""

import random

from tests.cases import line


def spread(rng, low, high):
    return low * (high / low) ** rng.random()


def stops(rng, scale):
    shapes = ["exponential", "constant", {"gamma": 2}, {"lognormal": 1.5}, {"samples": [1, 1, 2, 9]}]
    return {
        "mttf": scale * spread(rng, 10, 300),
        "mttr": scale * spread(rng, 0.5, 20),
        "repair": rng.choice(shapes),
    }


def any_line(seed, most=6):
    rng = random.Random(seed)
    parts, scale, speed = rng.random() < 0.5, spread(rng, 0.3, 3), spread(rng, 0.3, 3)
    stations = []
    for _ in range(rng.randint(1, most)):
        count, kind = rng.choice([1, 1, 1, 2, 3]), rng.random()
        station = {"buffer": rng.choice([0, 1, 4, 15, 60])}
        if count > 1 and kind < 0.4:
            station["machines"] = [
                {"rate": speed * rng.uniform(0.2, 1), **stops(rng, scale)} for _ in range(count)
            ]
        else:
            station |= {"count": count, "rate": speed * rng.choice([1, rng.uniform(0.8, 1.5)]) / count}
            modes = {"failure_modes": [stops(rng, scale), stops(rng, scale)]}
            station |= {} if kind > 0.9 else modes if kind > 0.7 else stops(rng, scale)
        if parts:
            station["processing"] = rng.choice(["constant", "exponential", {"erlang": 3}, {"gamma": 0.4}])
            station["on_failure"] = rng.choice(["resume", "restart"])
        stations.append(station)
    del stations[-1]["buffer"]
    return line(*stations, flow="parts" if parts else "fluid", failures=rng.choice(["operation", "time"]))
