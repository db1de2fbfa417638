"""The probability of every state, from the flows between the stretches that the level solver keeps."""

import numpy as np

from evaluators.exact.chains.levels.boundaries import boundary_table
from evaluators.exact.chains.levels.solver import LevelSolver
from evaluators.exact.chains.levels.stretches import Stretch, extended, middle_flows
from evaluators.exact.chains.measures import TIME
from evaluators.protocol import ChainStates, Floats


def state_table(solver: LevelSolver, size: int) -> ChainStates:
    """All the stops of one machine share a column, whatever their mode and the phase they interrupted."""
    by_phase = _by_phase(solver, size)
    labels, column = np.unique(solver.levels.labels, axis=0, return_inverse=True)
    probability = np.zeros((len(by_phase), len(labels)))
    np.add.at(probability.T, column.ravel(), by_phase.T)
    in_buffer = np.clip(np.arange(len(by_phase)) - solver.levels.machines[1], 0, size)
    distribution = np.bincount(in_buffer, probability.sum(axis=1)).astype(float)
    return ChainStates(tuple(map(tuple, labels.tolist())), probability, distribution)


def _by_phase(solver: LevelSolver, size: int) -> Floats:
    length = size + 1  # levels at which no machine waits
    stretches = solver.stretches(length)
    cap, pieces = solver.far_boundary, []
    for digit in reversed(range(len(stretches))):
        if length >> digit & 1:
            longer, entries = extended(cap, stretches[digit])
            pieces.append((digit, entries, cap.returns))
            cap = longer
    start, rewards = solver.round_trip(cap)
    flow, exponent = start / rewards[TIME], -solver.near_exponent
    blocks = [boundary_table(solver.levels, flow @ cap.returns, exponent, near=True)[::-1]]
    flow = np.ldexp(flow, exponent)
    for digit, entries, returns in reversed(pieces):
        onward = flow @ entries
        outward, inward = _into_each_level(stretches[:digit], flow[None], (onward @ returns)[None])
        blocks.append(outward @ solver.level_times[0] + inward @ solver.level_times[1])
        flow = onward
    blocks.append(boundary_table(solver.levels, flow, 0, near=False))
    table = np.vstack(blocks)
    return table[::-1] if solver.levels.rising else table


def _into_each_level(halves: list[Stretch], outward: Floats, inward: Floats) -> tuple[Floats, Floats]:
    """Halve a stretch down to single levels, finding the flows that enter each piece from each side."""
    for half in reversed(halves):
        middle_out, middle_in = middle_flows(half, outward, inward)
        outward = np.stack([outward, middle_out], axis=1).reshape(-1, outward.shape[1])
        inward = np.stack([middle_in, inward], axis=1).reshape(-1, inward.shape[1])
    return outward, inward
