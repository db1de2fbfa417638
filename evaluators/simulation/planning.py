"""How a design is simulated: on which engine, from which start, and at what cost.

Lengths are amounts of output. Costs are estimates in seconds of one core, computed and never timed, so that the
same input gives the same runs on any computer.
"""

import numpy as np

from evaluators.capacity import capacity
from evaluators.decomposition.evaluator import Decomposition
from evaluators.network import Network, network_of
from evaluators.protocol import CostFunction, Floats
from evaluators.simulation.as_flow import flow_error
from evaluators.simulation.engines.lanes import LANES
from evaluators.simulation.engines.recursion import engine as recursion
from evaluators.simulation.engines.recursion.state import ring_rows
from evaluators.simulation.engines.tally import Batches
from evaluators.simulation.noise import noise, settling
from evaluators.simulation.replication import Engine, Run
from scenarios.errors import InputError
from scenarios.model.scenario import Line

# Where the user names no flow, a flow may be off by this much from the same line as parts.
OPEN_FLOW_ERROR = 0.005

_FAST = 300  # times the cost of a flow: what takes a flow a hundredth of a second then takes seconds
_TOLERANCE = 1e-5  # of the decomposition that a planner makes for itself

# Nanoseconds for one run, measured on one core with all lanes in use.
_STOP, _RANDOM_TIME = 35, 12  # drawing a life and a repair; drawing one processing time
_ROW_STATION, _NETWORK_STATION, _LEGS_STATION, _CONVEYOR = 1.9, 9.0, 16.0, 2.0  # in one step of the flow
_EVENT, _EVENT_A_MACHINE, _UNIT_MOVED = 35, 0.5, 8
_ROW_UNIT, _GRAPH_UNIT = 1.1, 4.5  # of the recursion

_STEPS_A_STOP = 4.0  # of the flow: the stop, the repair, and the stores that they move
_STEPS_A_CONVEYOR = 1.0  # more for each stop, as its changes of flow arrive
_STEPS_A_BURST = 2.0  # it starts and it ends
_SHARING = 16  # designs on one draw of the recursion, in a typical search


class Planner:
    def __init__(self, line: Line | Network, formula: CostFunction | None = None) -> None:
        """`formula` gives the starting levels and the flow's error. Default: a decomposition."""
        self.network = network_of(line)
        self.noise = noise(self.network)
        self._formula = formula or Decomposition(self.network, _TOLERANCE)

    def flow_error(self, designs: Floats) -> Floats:
        """For each design, about how wrong a flow is; 0 if the line is one."""
        return (
            flow_error(self.network, self._formula, designs) if self.network.parts else np.zeros(len(designs))
        )

    def engine(self, designs: Floats, tolerance: float, *, shared: bool = False) -> Engine:
        """The quickest for all of these designs. Parts may run as a flow where that errs by less than `tolerance`."""
        network = self.network
        if not network.parts:
            return Engine.FLUID
        exact = self.engine_of_parts(designs)
        tolerance = max(tolerance, OPEN_FLOW_ERROR * network.flow_is_open)
        quicker = all(
            self.cost(Engine.FLUID, sizes) < self.cost(exact, sizes, shared=shared) for sizes in designs
        )
        return Engine.FLUID if quicker and self.flow_error(designs).max() < tolerance else exact

    def engine_of_parts(self, designs: Floats) -> Engine:
        network, largest = self.network, np.max(designs, axis=0)
        rows = ring_rows(network, network.room(largest), largest * network.variables.is_pallets).sum()
        return (
            Engine.RECURSION if recursion.fits(network) and rows < recursion.MOST_RING_ROWS else Engine.EVENTS
        )

    def is_fast(self, sizes: Floats) -> bool:
        """Whether so many parts pass between stops that they are far dearer to simulate than a flow."""
        parts = self.cost(self.engine_of_parts(sizes[None]), sizes)
        return parts > _FAST * self.cost(Engine.FLUID, sizes)

    def side_by_side(self, engine: Engine) -> int:
        """How many replications the engine runs at once. In the recursion, scrap would put them out of step."""
        alone = engine is Engine.EVENTS or (engine is Engine.RECURSION and self.network.stations.scrap.any())
        return 1 if alone else LANES

    def flow_steps(self, sizes: Floats) -> float:
        """About how many steps the flow takes for each unit of output.

        A conveyor or a loop that cannot hold what the line makes in one travel time sends it in bursts, for ever.
        """
        network, found = self.network, capacity(self.network)
        travel, steps = network.travel_times(sizes), 0.0
        if network.has_travel:
            # Each store's places against its own travel, and then each loop's pallets against its whole circuit.
            units, buffers = found.cycles[network.stores.source] * network.stores.quantity, network.buffers
            held = np.append(network.room(sizes) / units, (sizes / units)[buffers:])
            times = np.append(travel, travel[buffers:] + (network.loops.carried > 0) @ travel[:buffers])
            steps = _STEPS_A_BURST * float((1 / held[(held > 0) & (held < found.nominal * times)]).sum())
        spread = _STEPS_A_CONVEYOR * np.count_nonzero(travel)
        return float(self.noise.stops.sum()) * (_STEPS_A_STOP + spread) + steps * (1 + spread / 2)

    def cost(self, engine: Engine, sizes: Floats, *, shared: bool = False) -> float:
        """Seconds for each unit of output. With `shared`, many designs run on the same random numbers."""
        network, found, stops = self.network, capacity(self.network), float(self.noise.stops.sum())
        stations, cycles = len(found.cycles), float(found.cycles.sum())
        if engine is Engine.FLUID:
            each = _ROW_STATION if network.is_row else _LEGS_STATION if network.has_legs else _NETWORK_STATION
            step = each * stations + _CONVEYOR * np.count_nonzero(network.travel_times(sizes))
            return 1e-9 * float(2 * _STOP * stops + step * self.flow_steps(sizes) + 1e-12)
        drawing = _RANDOM_TIME * found.cycles @ (network.stations.processing_cv > 0) + _STOP * stops
        units = max(float(found.drawn.sum()), cycles)
        if engine is Engine.EVENTS:
            events = cycles + 2 * stops + found.drawn @ (network.travel_times(sizes)[network.links.store] > 0)
            each = _EVENT + _EVENT_A_MACHINE * len(network.machines.rate)
            return 1e-9 * float(drawing + events * each + _UNIT_MOVED * units)
        each = _ROW_UNIT if recursion.is_plain_row(network) else _GRAPH_UNIT
        waste = 1 if shared else LANES // self.side_by_side(engine)
        return 1e-9 * float(drawing / (_SHARING if shared else 1) + units * each * waste)

    def settling(self, sizes: Floats) -> float:
        """About how much output it takes for the line to forget how it started."""
        return settling(self.network, sizes)

    def check(self, sizes: Floats) -> None:
        if self.network.locks(sizes):
            raise InputError(
                f"Line '{self.network.name}' would lock up for good with these sizes. Check each loop's pallets "
                "against its places, and that a buffer with a travel time has room."
            )

    def run(self, sizes: Floats, engine: Engine, warm_up: float, length: float, batches: int) -> Run:
        """A run that starts from the decomposition's mean levels, which leaves the warm-up little to do."""
        network = self.network
        levels = np.clip(np.nan_to_num(self._formula(sizes[None]).mean_level[0]), 0, sizes)[: network.buffers]
        amounts = np.array([warm_up, *[length / batches] * batches])
        if engine is not Engine.FLUID:
            # The recursion makes the starting stock in no time, so that must pass before anything is counted.
            amounts[0] += (levels.round() / capacity(network).passed[:-1]).sum() * (
                engine is Engine.RECURSION
            )
            # Whole rounds of the last station's machines, which may finish in step.
            last = network.stations.makes[-1] * (network.stations.end[-1] - network.stations.first[-1])
            amounts = np.maximum(np.ceil(amounts / last), 1) * last
        return Run(network, engine, sizes, levels, Batches(amounts))
