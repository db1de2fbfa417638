"""How a design is simulated: on which engine, from which start, and at what cost. Lengths are amounts of output."""

import numpy as np

from evaluators.capacity import capacity
from evaluators.decomposition.evaluator import Decomposition
from evaluators.network import Network, network_of
from evaluators.protocol import CostFunction, Floats
from evaluators.simulation import costs
from evaluators.simulation.as_flow import flow_error
from evaluators.simulation.engines.recursion import engine as recursion
from evaluators.simulation.engines.recursion.state import ring_rows
from evaluators.simulation.engines.tally import Batches
from evaluators.simulation.noise import noise
from evaluators.simulation.replication import Engine, Run
from evaluators.simulation.settling import settling
from scenarios.errors import InputError
from scenarios.model.scenario import Line

# Where the user names no flow, a flow may be off by this much from the same line as parts.
AUTO_FLOW_ERROR = 0.005

_WORTH_A_FLOW = 4  # times the cost of a flow; below this, checking one takes longer than it saves
_FAST = 300  # times the cost of a flow: what takes a flow a hundredth of a second then takes seconds
_TOLERANCE = 1e-5  # of the decomposition that a planner makes for itself


class Planner:
    """Chooses the engine and prepares the runs for the designs of one line.

    `formula` gives the starting levels and the flow's error. Default: a decomposition.
    """

    def __init__(self, line: Line | Network, formula: CostFunction | None = None) -> None:
        self.network = network_of(line)
        self.noise = noise(self.network)
        self._formula = formula or Decomposition(self.network, _TOLERANCE)

    def flow_error(self, designs: Floats) -> Floats:
        """For each design, about how wrong a flow is; 0 if the line is one."""
        if not self.network.parts:
            return np.zeros(len(designs))
        return flow_error(self.network, self._formula, designs)

    def likely_engine(self, designs: Floats, tolerance: float, *, shared: bool = False) -> Engine:
        """The quickest engine that should do for all of these designs, by formula.

        That is a flow for parts if it is expected to err by less than `tolerance`. `engine_choice` checks it.
        """
        if not self.network.parts:
            return Engine.FLUID
        of_parts = self.engine_of_parts(designs)
        for sizes in designs:
            if self.cost(of_parts, sizes, shared=shared) < _WORTH_A_FLOW * self.cost(Engine.FLUID, sizes):
                return of_parts
        if self.flow_error(designs).max() < self.flow_tolerance(tolerance):
            return Engine.FLUID
        return of_parts

    def flow_tolerance(self, wanted: float) -> float:
        """The error that a flow may have in throughput: `wanted`, or more where the user left the flow to us."""
        if self.network.may_run_as_fluid:
            return max(wanted, AUTO_FLOW_ERROR)
        return wanted

    def engine_of_parts(self, designs: Floats) -> Engine:
        """The quickest engine that follows the single parts of all these designs."""
        network = self.network
        if not recursion.can_simulate(network):
            return Engine.EVENTS
        largest = np.max(designs, axis=0)
        pallets = np.where(network.variables.is_pallets, largest, 0.0)
        if ring_rows(network, network.room(largest), pallets).sum() < recursion.MOST_RING_ROWS:
            return Engine.RECURSION
        return Engine.EVENTS

    def stands_in(self, engine: Engine) -> bool:
        """Whether `engine` runs this line's parts as a flow."""
        return self.network.parts and engine is Engine.FLUID

    def is_fast(self, sizes: Floats) -> bool:
        """Whether so many parts pass between stops that they are far slower to simulate than a flow."""
        parts = self.cost(self.engine_of_parts(sizes[None]), sizes)
        return parts > _FAST * self.cost(Engine.FLUID, sizes)

    def side_by_side(self, engine: Engine) -> int:
        """How many replications the engine runs at once."""
        return costs.side_by_side(self.network, engine)

    def flow_steps(self, sizes: Floats) -> float:
        """About how many steps the flow takes for each unit of output."""
        return costs.flow_steps(self.network, sizes)

    def cost(self, engine: Engine, sizes: Floats, *, shared: bool = False) -> float:
        """Seconds for each unit of output. With `shared`, many designs run on the same random numbers."""
        return costs.seconds_a_unit(self.network, engine, sizes, shared=shared)

    def settling(self, sizes: Floats) -> float:
        """About how much output it takes for the line to forget how it started."""
        return settling(self.network, sizes)

    def refuse_lock_up(self, sizes: Floats) -> None:
        """Refuse a design that would lock up."""
        if self.network.locks(sizes):
            raise InputError(
                f"Line '{self.network.name}' would lock up for good with these sizes. Check each loop's pallets "
                "against its places, and that a buffer with a travel time has room."
            )

    def run(self, sizes: Floats, engine: Engine, warm_up: float, length: float, batches: int) -> Run:
        """A run that starts from the decomposition's mean levels, which leaves the warm-up little to do."""
        network = self.network
        mean_level = self._formula(sizes[None]).mean_level[0]
        mean_level = np.where(network.may_grow, 0.0, mean_level)  # A formula may have filled it.
        levels = np.clip(np.nan_to_num(mean_level), 0, sizes)[: network.buffers]
        amounts = np.append(warm_up, np.full(batches, length / batches))
        if engine is Engine.RECURSION:
            # It makes the starting stock in no time, so that must pass before anything is counted.
            amounts[0] += (levels.round() / capacity(network).passed[:-1]).sum()
        if engine is not Engine.FLUID:
            # Whole rounds of the last station's machines, which may finish in step.
            a_round = network.stations.makes[-1] * (network.stations.end[-1] - network.stations.first[-1])
            amounts = np.maximum(np.ceil(amounts / a_round), 1) * a_round
        return Run(network, engine, sizes, levels, Batches(amounts))
