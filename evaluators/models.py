"""The table of methods, and the choice among them for one line."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from evaluators.decomposition.evaluator import Decomposition
from evaluators.equivalent import EquivalentMachine
from evaluators.exact.choice import exact
from evaluators.network import Network, network_of
from evaluators.protocol import Evaluator, Floats, abilities_of
from evaluators.simulation.evaluator import Simulation
from evaluators.simulation.measuring import Measurement, Settings, measure
from evaluators.simulation.planning import Planner
from scenarios.errors import InputError, suggestion
from scenarios.model.scenario import Line

FORMULAS: dict[str, Callable[[Line], Evaluator]] = {
    "exact": exact,
    "equivalent": EquivalentMachine,
    "decomposition": Decomposition,
}
METHODS = ("auto", *FORMULAS, "simulation")

_DEAREST_EXACT = 0.01623  # seconds for one design (a chain of 300 phases); beyond it, simulation is quicker
_STEERING_TOLERANCE = 3e-7  # of the decomposition's sweeps: far below any gain that simulation could confirm
_CONVENTION_ERROR = 0.0025  # the most by which a paper's convention may differ from the real line
_CONVENTION_CHECK = Settings(precision=0.0005)  # fine enough to tell that, and the same for every seed
_CONVENTION_PURPOSE = 9


class Models:
    """The two models of one line under one method: a quick formula, and the simulator.

    If `simulated` is false the formula is also the answer. Otherwise it only steers, and figures come from
    `measure`. `abilities` are the formula's.
    """

    def __init__(self, line: Line, method: str = "auto", settings: Settings | None = None) -> None:
        if method not in METHODS:
            raise InputError(
                f"'{method}' is an unknown method. {suggestion(method, METHODS)}", field="method"
            )
        self.line, self.asked, self.settings = line, method, settings or Settings()
        self.network = network_of(line)
        answer = (
            self._fitting() if method == "auto" else FORMULAS[method](line) if method in FORMULAS else None
        )
        self.simulated = answer is None
        self.formula: Evaluator = answer or self._steering
        self.abilities = abilities_of(self.formula)
        self.method = Simulation.method if self.simulated else self.formula.method

    @cached_property
    def planner(self) -> Planner:
        return Planner(self.network, self._steering)

    @cached_property
    def _steering(self) -> Evaluator:
        return steering_formula(self.network)

    def sample(self, around: Floats, purpose: int, noise: float, seconds: float) -> Simulation:
        return Simulation(
            self.planner, self.settings, around=around, purpose=purpose, noise=noise, seconds=seconds
        )

    def measure(
        self, *designs: Floats, purpose: int = 0, precision: float | None = None
    ) -> list[Measurement]:
        return measure_together([(self, sizes) for sizes in designs], purpose, precision)

    def _fitting(self) -> Evaluator | None:
        """The exact model, if the line has one that is affordable and true to it."""
        try:
            model = exact(self.line)
        except InputError:
            return None
        abilities = abilities_of(model)
        if abilities.seconds > _DEAREST_EXACT:
            return None
        if not abilities.physical:
            sizes = self.network.variables.installed
            (real,) = measure([(self.planner, sizes)], _CONVENTION_CHECK, _CONVENTION_PURPOSE)
            if abs(model(sizes[None]).throughput[0] / real.performance.throughput - 1) > _CONVENTION_ERROR:
                return None
        return model


def steering_formula(network: Network) -> Evaluator:
    """What a search runs on where simulation gives the figures."""
    return Decomposition(network, _STEERING_TOLERANCE)


def measure_together(
    designs: Sequence[tuple[Models, Floats]], purpose: int = 0, precision: float | None = None
) -> list[Measurement]:
    """The reportable figures of some designs. The simulated ones share their random numbers."""
    settings = designs[0][0].settings
    settings = replace(settings, precision=precision or settings.precision)
    planned = [
        (models.planner, np.asarray(sizes, dtype=float)) for models, sizes in designs if models.simulated
    ]
    simulated = iter(measure(planned, settings, purpose) if planned else ())
    return [
        next(simulated)
        if models.simulated
        else Measurement(models.formula.performance(np.asarray(sizes, float)))
        for models, sizes in designs
    ]
