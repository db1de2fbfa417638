"""What happens to one machine in any engine: its stops, its wait for a crew, its parts and its scrap."""

import math

import numpy as np

from evaluators.compiled import Record, Table, inlined
from evaluators.protocol import Floats
from evaluators.simulation.engines.draws import draw, uniform


@inlined
def fail(machine: Record, modes: Table, samples: Floats) -> float:
    """Bring the machine's wear up to its next stop, renew the mode that struck, and return the repair's length."""
    wear, repair, due = machine.due, 0.0, math.inf
    for k in range(machine.first, machine.end):
        mode = modes[np.uint64(k)]
        if mode.due <= wear:
            length, life = draw(mode.repair, samples), draw(mode.life, samples)
            mode.early += 1 if mode.hazard else 1 - life / mode.life.mean
            mode.excess += length - mode.repair.mean
            mode.clipped += min(length, mode.repair.mean) - mode.clipped_mean
            mode.due, machine.crew = wear + life, mode.crew
            repair += length
        due = min(due, mode.due)
    machine.wear, machine.due = wear, due
    return repair


@inlined
def call_crew(crew: Record, people: Floats, now: float, repair: float) -> float:
    """How long a stop waits. Stops are served in order and to their end, so whoever is free first takes this one."""
    person = crew.first
    for other in range(crew.first + 1, crew.end):
        person = other if people[other] < people[person] else person
    wait = max(people[person] - now, 0.0)
    people[person] = now + wait + repair
    crew.busy += repair
    crew.waited += wait
    crew.calls += 1
    return wait


@inlined
def processing_time(machine: Record, samples: Floats) -> float:
    time = draw(machine.processing, samples)
    machine.excess += time - machine.processing.mean
    return time


@inlined
def is_scrapped(machine: Record) -> bool:
    """Whether the cycle that has just ended is."""
    if machine.scrap.mean == 0:
        return False
    scrapped = uniform(machine.scrap) < machine.scrap.mean
    machine.scrapped += scrapped - machine.scrap.mean
    return scrapped


@inlined
def make_part(machine: Record, modes: Table, samples: Floats) -> tuple[float, float]:
    """The time worked and the time down for one cycle, where repairs start at once."""
    left, worked, down = processing_time(machine, samples), 0.0, 0.0
    while machine.wear + left > machine.due:
        until = machine.due - machine.wear
        worked += until
        down += fail(machine, modes, samples)
        left = processing_time(machine, samples) if machine.restart else left - until
    machine.wear += left
    return worked + left, down
