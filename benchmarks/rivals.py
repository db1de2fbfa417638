"""What an engineer would use instead: SimPy, Simantha, Optuna over SimPy, and a plain compiled event loop."""

import random
from collections.abc import Generator, Sequence
from typing import Any

import numba
import numpy as np
import simpy

from evaluators.protocol import Floats

Machine = tuple[float, float, float]  # cycle time, MTTF, MTTR


def simpy_line(machines: Sequence[Machine], buffers: Sequence[int], parts: int, seed: int) -> Floats:
    """The times at which `parts` parts leave. One process a machine, one timeout a part, and no interrupts."""
    environment = simpy.Environment()
    draw = random.Random(seed).expovariate
    # A store cannot have no room, so a buffer of 0 is run as 1.
    stores = [simpy.Store(environment, max(size, 1)) for size in buffers]
    departures: list[float] = []

    def work(machine: Machine, before: Any, after: Any) -> Generator[Any, Any, None]:
        cycle, mttf, mttr = machine
        life = draw(1 / mttf)
        while len(departures) < parts:
            if before:
                yield before.get()
            taken = cycle
            life -= cycle
            while life < 0:
                taken += draw(1 / mttr)
                life += draw(1 / mttf)
            yield environment.timeout(taken)
            if after:
                yield after.put(None)
            else:
                departures.append(environment.now)

    processes = [
        environment.process(work(machine, before, after))
        for machine, before, after in zip(machines, [None, *stores], [*stores, None], strict=True)
    ]
    environment.run(processes[-1])
    return np.array(departures)


def simantha_line(machines: Sequence[Machine], buffers: Sequence[int], time: int) -> int:
    """The parts made in `time`. Its machines fail in whole time steps, idle or not, and scrap the part in hand."""
    import simantha

    random.seed(0)
    chain: list[Any] = [simantha.Source()]
    for (cycle, mttf, mttr), size in zip(machines, [*buffers, None], strict=True):
        wear = [[1 - 1 / mttf, 1 / mttf], [0, 1]]
        chain.append(
            simantha.Machine(
                name=f"M{len(chain)}",
                cycle_time=int(cycle),
                degradation_matrix=wear,
                cm_distribution={"geometric": 1 / mttr},
            )
        )
        if size:
            chain.append(simantha.Buffer(capacity=size))
        else:
            chain.append(simantha.Sink())
    for i, item in enumerate(chain):
        sides = {"upstream": chain[max(i - 1, 0) : i], "downstream": chain[i + 1 : i + 2]}
        item.define_routing(**{side: items for side, items in sides.items() if items})
    simantha.System(chain).simulate(simulation_time=time, verbose=False, collect_data=False)
    return chain[-1].level


def optuna_over_simpy(machines: Sequence[Machine], total: int, trials: int, parts: int) -> list[int]:
    """The best split that TPE finds, with every trial on the same seed."""
    import optuna

    def split(weights: Sequence[float]) -> list[int]:
        """Give each buffer one place, and share the rest of the total by the weights."""
        ends = np.round(np.cumsum(weights) / np.sum(weights) * (total - len(weights))).astype(int)
        return (np.diff(ends, prepend=0) + 1).tolist()

    def throughput(trial: optuna.Trial) -> float:
        sizes = split([trial.suggest_float(str(j), 0.01, 1) for j in range(len(machines) - 1)])
        departures = simpy_line(machines, sizes, parts, 0)
        warm_up = parts // 10
        return (parts - 1 - warm_up) / (departures[-1] - departures[warm_up])

    optuna.logging.set_verbosity(optuna.logging.ERROR)
    study = optuna.create_study(direction="maximize", sampler=optuna.samplers.TPESampler(seed=0))
    study.optimize(throughput, n_trials=trials)
    return split(list(study.best_params.values()))


@numba.njit
def plain_fluid_line(
    rate: Floats, mttf: Floats, mttr: Floats, size: Floats, span: float, batches: int
) -> Floats:
    """The throughput of each of `batches` spans of time. Every event recomputes every station."""
    np.random.seed(0)
    n = len(rate)
    up = np.ones(n, np.bool_)
    level = size / 2
    flow = np.zeros(n)
    made = np.zeros(batches)
    clock = np.array([np.random.exponential(life) for life in mttf])  # wear left if up, else repair left
    for batch in range(batches):
        left = span
        while left > 0:
            # An empty buffer holds back the station after it, and a full one the station before it.
            for i in range(n):
                flow[i] = rate[i] if up[i] else 0.0
                if i > 0 and level[i - 1] <= 0:
                    flow[i] = min(flow[i], flow[i - 1])
            for i in range(n - 2, -1, -1):
                if level[i] >= size[i]:
                    flow[i] = min(flow[i], flow[i + 1])

            # Find the next event: i if station i stops or restarts, and n + i if buffer i fills or empties.
            step = left
            event = -1
            for i in range(n):
                pace = 1.0
                if up[i]:
                    pace = flow[i] / rate[i]
                if clock[i] < step * pace:
                    step = clock[i] / pace
                    event = i
                if i < n - 1 and flow[i] != flow[i + 1]:
                    net = flow[i] - flow[i + 1]
                    to_end = level[i]
                    if net > 0:
                        to_end = size[i] - level[i]
                    if to_end < step * abs(net):
                        step = to_end / abs(net)
                        event = n + i

            for i in range(n):
                if up[i]:
                    clock[i] -= step * (flow[i] / rate[i])
                else:
                    clock[i] -= step
                if i < n - 1:
                    level[i] += step * (flow[i] - flow[i + 1])
            made[batch] += step * flow[-1]
            left -= step

            if event >= n:
                buffer = event - n
                if flow[buffer] > flow[buffer + 1]:
                    level[buffer] = size[buffer]
                else:
                    level[buffer] = 0.0
            elif event >= 0:
                up[event] = not up[event]
                if up[event]:
                    clock[event] = np.random.exponential(mttf[event])
                else:
                    clock[event] = np.random.exponential(mttr[event])
    return made / span
