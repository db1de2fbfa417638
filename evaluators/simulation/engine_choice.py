"""Which engine simulates a design, and above all whether a line of parts is run as a flow.

A flow stands in for parts only where three things hold. It is much quicker. A formula expects it to be close
(`as_flow`), which spares the check where there is no hope. And running the design both ways shows it (`flow_check`).
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from evaluators.protocol import Floats
from evaluators.runner import Runner
from evaluators.simulation.flow_check import REFUSED, UNCHECKED, FlowCheck, check_flow
from evaluators.simulation.planning import Planner
from evaluators.simulation.replication import Engine
from evaluators.simulation.run_lengths import Design, experiment_for
from evaluators.simulation.settings import Settings

_QUICK_PARTS = 0.25  # seconds; parts that are measured in less take no longer than checking a flow would
_LONGEST_CHECK = 1.2  # seconds for its last try, in which a bottling line meets some hundreds of stops


class EngineChoice(NamedTuple):
    """The engine for one design. `check` is what allowed a flow to stand in for its parts, if one does."""

    engine: Engine
    check: FlowCheck | None = None


def for_throughput(
    planner: Planner, sizes: Floats, tolerance: float, runner: Runner, *, shared: bool = False
) -> Engine:
    """The quickest engine that gives a design's throughput within the share `tolerance`.

    With `shared`, many designs near it will run on the same random numbers.
    """
    engine = planner.likely_engine(sizes[None], tolerance, shared=shared)
    if not planner.stands_in(engine):
        return engine
    if _check_throughput(planner, sizes, tolerance, runner).accepted:
        return engine
    return planner.engine_of_parts(sizes[None])


def for_measuring(designs: Sequence[Design], settings: Settings, *, every_figure: bool) -> list[EngineChoice]:
    """The engine for each of some designs that are measured together.

    If one needs single parts, all get them, so that no gain holds a flow's error. On a fast line that would take too
    long, so there each design gets its own.

    Without `every_figure` only throughputs are wanted. The design that a flow should suit worst is then checked
    for all the others. Once time has run out, one check is made, and its verdict holds for the designs after it.
    """
    choices = [EngineChoice(_hoped_for(planner, sizes, settings)) for planner, sizes in designs]
    needs_parts = any(choice.engine is not Engine.FLUID for choice in choices)
    flows = [k for k, (planner, _) in enumerate(designs) if planner.stands_in(choices[k].engine)]
    flows.sort(key=lambda k: -_expected_error(*designs[k]))

    passed = None  # the last check that accepted a flow
    any_refused = False
    for k in flows:
        planner, sizes = designs[k]
        if needs_parts and not planner.is_fast(sizes):
            continue
        if passed and not every_figure:
            check = passed
        elif any_refused and settings.runner.out_of_time:
            check = REFUSED
        elif passed and settings.runner.out_of_time:
            check = UNCHECKED
        elif every_figure:
            tolerance = planner.flow_tolerance(settings.precision / 2)
            seconds = min(_LONGEST_CHECK, _seconds_as_parts(planner, sizes, settings) / 2)
            check = check_flow(planner, sizes, tolerance, seconds, settings.runner, every_figure=True)
        else:
            check = _check_throughput(planner, sizes, settings.precision / 2, settings.runner)
        if check.accepted:
            choices[k] = EngineChoice(Engine.FLUID, check)
            passed = check
        else:
            any_refused = True
            needs_parts = True

    for k in flows:
        planner, sizes = designs[k]
        if choices[k].check is None or (needs_parts and not planner.is_fast(sizes)):
            choices[k] = EngineChoice(planner.engine_of_parts(sizes[None]))
    return choices


def _check_throughput(planner: Planner, sizes: Floats, wanted: float, runner: Runner) -> FlowCheck:
    """Check a flow's throughput, if possible on a design that many others share.

    More room only brings parts closer to a flow. So a check with no buffer larger than installed holds for this design
    too, and is made once for all that a search finds by adding to the line.
    """
    tolerance = planner.flow_tolerance(wanted)
    variables = planner.network.variables
    tighter = np.where(variables.is_pallets, sizes, np.minimum(sizes, variables.installed))
    if not planner.network.locks(tighter) and _expected_error(planner, tighter) < tolerance:
        check = check_flow(planner, tighter, tolerance, _LONGEST_CHECK, runner)
        if check.accepted:
            return check
    return check_flow(planner, sizes, tolerance, _LONGEST_CHECK, runner)


def _hoped_for(planner: Planner, sizes: Floats, settings: Settings) -> Engine:
    """The engine to measure with, if a flow that stands in for parts should pass its check."""
    engine = planner.likely_engine(sizes[None], settings.precision / 2)
    if planner.stands_in(engine) and _seconds_as_parts(planner, sizes, settings) < _QUICK_PARTS:
        return planner.engine_of_parts(sizes[None])
    return engine


def _expected_error(planner: Planner, sizes: Floats) -> float:
    return float(planner.flow_error(sizes[None])[0])


def _seconds_as_parts(planner: Planner, sizes: Floats, settings: Settings) -> float:
    """The work of a first round of parts to the precision. A low effort must not make it seem quick."""
    engine = planner.engine_of_parts(sizes[None])
    experiment = experiment_for([(planner, sizes)], [engine], Settings(precision=settings.precision))
    return experiment.first * experiment.cost
