"""The table of methods, and the choice among them for one line."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from evaluators import traits
from evaluators.decomposition.evaluator import Decomposition
from evaluators.equivalent import EquivalentMachine
from evaluators.exact.choice import exact
from evaluators.protocol import Evaluator, Floats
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

_MOST_PHASES = 300  # of an exact chain that `auto` prefers to simulation
_STEERING_TOLERANCE = 3e-7
_CONVENTION_ERROR = 0.0025
_CONVENTION_CHECK = 9


class Models:
    """What is known about one line under one method.

    `formula` is quick. If `simulated` is false it is also the answer; otherwise it only steers, and figures come
    from `measure`.
    """

    def __init__(self, line: Line, method: str = "auto", settings: Settings | None = None) -> None:
        if method not in METHODS:
            raise InputError(
                f"'{method}' is an unknown method. {suggestion(method, METHODS)}", field="method"
            )
        self.line, self.asked, self.settings = line, method, settings or Settings()
        answer = (
            self._fitting() if method == "auto" else FORMULAS[method](line) if method in FORMULAS else None
        )
        self.simulated = answer is None
        self.formula: Evaluator = answer or Decomposition(line, _STEERING_TOLERANCE)
        self.method = Simulation.method if self.simulated else self.formula.method

    @cached_property
    def planner(self) -> Planner:
        return Planner(self.line)

    @property
    def blind(self) -> bool:
        """Whether the formula misses what matters: how uneven single parts are."""
        return self.line.flow == "parts" and bool(traits.found(self.line, traits.RANDOM_PROCESSING))

    @property
    def physical(self) -> bool:
        """Whether more storage never lowers throughput, as on a real line. An approximation may say otherwise."""
        return self.simulated or self.method == "exact"

    @property
    def formula_cost(self) -> float:
        """Estimated seconds for one design."""
        if phases := getattr(self.formula, "phases", 0):
            return 2e-5 + 6e-10 * phases**3
        buffers = len(self.line.buffers)
        return 1e-6 + 3e-7 * buffers**2 * min(max(buffers / 10, 1), 2.5)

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
        if getattr(model, "phases", 0) > _MOST_PHASES:
            return None
        if not getattr(model, "physical", True):
            # The chain moves parts between parallel machines, which a plant does not.
            sizes = np.array(self.line.installed)
            real = measure([(self.planner, sizes)], Settings(precision=0.0005), _CONVENTION_CHECK)[
                0
            ].performance
            if abs(model(sizes[None]).throughput[0] / real.throughput - 1) > _CONVENTION_ERROR:
                return None
        return model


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
