"""The table of methods, and the choice among them for one line."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from evaluators.decomposition.evaluator import Decomposition
from evaluators.equivalent import EquivalentMachineModel
from evaluators.exact.choice import exact
from evaluators.network import Network, network_of
from evaluators.protocol import Evaluator, Floats, abilities_of
from evaluators.simulation.evaluator import Simulation
from evaluators.simulation.measuring import REPORTED, Measurement, Settings, measure
from evaluators.simulation.planning import Planner
from evaluators.unlimited import UnlimitedPlanner, formula_fills, formula_without_endless_figures
from scenarios.errors import InputError, suggestion
from scenarios.model.scenario import Line

FORMULAS: dict[str, Callable[[Line], Evaluator]] = {
    "exact": exact,
    "equivalent": EquivalentMachineModel,
    "decomposition": Decomposition,
}
METHODS = ("auto", *FORMULAS, "simulation")

_SLOWEST_EXACT = 0.01623  # seconds for one design (a chain of 300 phases); beyond it, simulation is quicker
_STEERING_TOLERANCE = 3e-7  # of the decomposition's sweeps: far below any gain that simulation could confirm
_CONVENTION_ERROR = 0.0025  # the most by which a paper's convention may differ from the real line
_CONVENTION_CHECK = Settings(precision=0.0005)  # fine enough to tell that, and the same for every seed
_CONVENTION_PURPOSE = 9  # picks that check's random numbers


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
        self.line = line
        self.asked = method
        self.settings = settings or Settings()
        self.network = network_of(line)

        answering = self._answering_formula()
        self.simulated = answering is None
        self.formula: Evaluator = answering or self._steering
        self.abilities = abilities_of(self.formula)
        self.method = self.formula.method
        if self.simulated:
            self.method = Simulation.method

    @cached_property
    def planner(self) -> Planner:
        """What decides how the line's designs are simulated."""
        return Planner(self.network, self._steering)

    @cached_property
    def _steering(self) -> Evaluator:
        return steering_formula(self.network)

    def sample(self, around: Floats, purpose: int, noise: float, seconds: float) -> Simulation:
        """A short simulation that scores designs near `around` on the same random numbers. See `Simulation`."""
        return Simulation(
            self.planner, self.settings, around=around, purpose=purpose, noise=noise, seconds=seconds
        )

    def measure(
        self, *designs: Floats, purpose: int = REPORTED, precision: float | None = None
    ) -> list[Measurement]:
        """The figures to report for some designs of this line."""
        return measure_together([(self, sizes) for sizes in designs], purpose, precision)

    def _answering_formula(self) -> Evaluator | None:
        """The formula whose figures are reported, or None if simulation gives them."""
        if self.asked in FORMULAS:
            return FORMULAS[self.asked](self.line)
        if self.asked == "auto":
            return self._fitting_exact_model()
        return None

    def _fitting_exact_model(self) -> Evaluator | None:
        """The exact model, if the line has one that is affordable and true to it."""
        try:
            model = exact(self.line)
        except InputError:
            return None
        abilities = abilities_of(model)
        if abilities.seconds > _SLOWEST_EXACT:
            return None
        sizes = self.network.variables.installed
        if (
            self.network.may_grow.any()
            and formula_fills(self.network, model(sizes[None]).mean_level[0]).any()
        ):
            return None
        if not abilities.physical:
            (real,) = measure([(self.planner, sizes)], _CONVENTION_CHECK, _CONVENTION_PURPOSE)
            by_convention = model(sizes[None]).throughput[0]
            if abs(by_convention / real.performance.throughput - 1) > _CONVENTION_ERROR:
                return None
        return model


def steering_formula(network: Network) -> Evaluator:
    """The formula that a search runs on where simulation gives the figures."""
    return Decomposition(network, _STEERING_TOLERANCE)


def measure_together(
    designs: Sequence[tuple[Models, Floats]], purpose: int = REPORTED, precision: float | None = None
) -> list[Measurement]:
    """The reportable figures of some designs. The simulated ones share their random numbers."""
    settings = designs[0][0].settings
    settings = replace(settings, precision=precision or settings.precision)
    measured: dict[int, Measurement] = {}
    to_simulate: dict[int, tuple[Planner, Floats]] = {}
    for k, (models, sizes) in enumerate(designs):
        sizes = np.asarray(sizes, dtype=float)
        if not models.simulated:
            found = models.formula.performance(sizes)
            measured[k] = Measurement(formula_without_endless_figures(models.network, found))
        elif models.network.may_grow.any():
            to_simulate[k] = (UnlimitedPlanner(models.planner, sizes, settings), sizes)
        else:
            to_simulate[k] = (models.planner, sizes)
    if to_simulate:
        simulated = measure(list(to_simulate.values()), settings, purpose)
        measured.update(zip(to_simulate, simulated, strict=True))
    for k, (planner, _) in to_simulate.items():
        if isinstance(planner, UnlimitedPlanner):
            measured[k] = planner.without_endless_figures(measured[k])
    return [measured[k] for k in range(len(designs))]
