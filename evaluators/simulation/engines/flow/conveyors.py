"""Travel time on a flow: each change of a store's inflow reaches its far end that much later."""

from evaluators.compiled import Record, inlined, kernel
from evaluators.protocol import Floats
from evaluators.simulation.engines.records import NEVER

_TIME, _RATE = range(2)


@kernel
def send(conveyor: Record, changes: Floats, lane: int, now: float, rate: float) -> None:
    """Note a new inflow. `changes` is the lane's ring. If that is full, its last two stretches become their mean."""
    wrap, count, time = len(changes) - 1, conveyor.count[lane], now + conveyor.travel[lane]
    last, before = conveyor.head[lane] + count - 1 & wrap, conveyor.head[lane] + count - 2 & wrap
    if count == 0 or changes[last, _TIME] < time:
        if count <= wrap:
            last, conveyor.count[lane] = last + 1 & wrap, count + 1
        else:
            later = (time - changes[last, _TIME]) / (time - changes[before, _TIME])
            changes[before, _RATE] += (changes[last, _RATE] - changes[before, _RATE]) * later
    changes[last, _TIME], changes[last, _RATE] = time, rate
    conveyor.entering[lane], conveyor.timer[lane] = rate, changes[conveyor.head[lane], _TIME]


@inlined
def deliver(conveyor: Record, changes: Floats, lane: int) -> None:
    """The oldest change has arrived."""
    conveyor.arriving[lane] = changes[conveyor.head[lane], _RATE]
    conveyor.head[lane] = conveyor.head[lane] + 1 & len(changes) - 1
    conveyor.count[lane] -= 1
    conveyor.timer[lane] = changes[conveyor.head[lane], _TIME] if conveyor.count[lane] else NEVER
