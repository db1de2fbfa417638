"""The probability of every state, from the flows between the stretches that the level solver keeps."""

from typing import NamedTuple

import numpy as np

from evaluators.exact.chains.levels.boundaries import boundary_times
from evaluators.exact.chains.levels.solver import LevelSolver
from evaluators.exact.chains.levels.stretches import Stretch, extend, middle_flows
from evaluators.exact.chains.measures import TIME
from evaluators.protocol import Floats, StateProbabilities


class _PlacedStretch(NamedTuple):
    """One of the stretches that make up a buffer, with what happens beyond its far end."""

    digit: int  # it has 2 ** `digit` levels
    entries_beyond: Floats  # how often one entry at its near end leads into the tail beyond, by phase
    returns_from_beyond: Floats  # the `returns` of that tail


def state_table(solver: LevelSolver, size: int) -> StateProbabilities:
    """Return every state's probability at a buffer of `size`.

    All the stops of one machine share a column, whatever their mode and the stage that they interrupted.
    """
    by_phase = _probability_by_phase(solver, size)
    labels, column_of_phase = np.unique(solver.levels.labels, axis=0, return_inverse=True)
    probability = np.zeros((len(by_phase), len(labels)))
    np.add.at(probability.T, column_of_phase.ravel(), by_phase.T)

    _, second_machines = solver.levels.machines
    in_buffer = np.clip(np.arange(len(by_phase)) - second_machines, 0, size)
    level_distribution = np.bincount(in_buffer, probability.sum(axis=1)).astype(float)
    columns = tuple(tuple(label) for label in labels.tolist())
    return StateProbabilities(columns, probability, level_distribution)


def _probability_by_phase(solver: LevelSolver, size: int) -> Floats:
    """Return the probability of each state: (levels, phases), from level 0 up."""
    length = size + 1  # levels at which no machine waits
    stretches = solver.stretches(length)

    # Build the chain from the far end inward.
    tail = solver.far_boundary
    placed = []
    for digit in reversed(range(len(stretches))):
        if (length >> digit) & 1:
            longer, entries = extend(tail, stretches[digit])
            placed.append(_PlacedStretch(digit, entries, tail.returns))
            tail = longer

    # Then follow the flow that leaves the near boundary outward. A flow times a sojourn is a probability.
    start, rewards = solver.cycle(tail)
    scaled_flow = start / rewards[TIME]
    exponent = -solver.near_exponent
    blocks = [boundary_times(solver.levels, scaled_flow @ tail.returns, exponent, near=True)[::-1]]
    flow = np.ldexp(scaled_flow, exponent)
    for stretch in reversed(placed):
        flow_beyond = flow @ stretch.entries_beyond
        flow_back = flow_beyond @ stretch.returns_from_beyond
        outward, inward = _flows_into_levels(stretches[: stretch.digit], flow[None], flow_back[None])
        blocks.append(outward @ solver.times_from_outward + inward @ solver.times_from_inward)
        flow = flow_beyond
    blocks.append(boundary_times(solver.levels, flow, 0, near=False))

    from_near_end = np.vstack(blocks)
    if solver.levels.rising:
        return from_near_end[::-1]
    return from_near_end


def _flows_into_levels(halves: list[Stretch], outward: Floats, inward: Floats) -> tuple[Floats, Floats]:
    """Return the flows that enter each level of a stretch, outward and inward. Each is (levels, entries).

    `outward` and `inward` (1, entries) enter the whole stretch. It is halved again and again, by way of all the
    shorter stretches, `halves`.
    """
    for half in reversed(halves):
        middle_outward, middle_inward = middle_flows(half, outward, inward)
        outward = _interleave(outward, middle_outward)
        inward = _interleave(middle_inward, inward)
    return outward, inward


def _interleave(of_near_halves: Floats, of_far_halves: Floats) -> Floats:
    return np.stack([of_near_halves, of_far_halves], axis=1).reshape(-1, of_near_halves.shape[1])
