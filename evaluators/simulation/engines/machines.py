"""What happens to one machine in any engine: its stops, its wait for a crew, its processing times and its scrap."""

import math

from evaluators.compiled import Record, Table, inlined
from evaluators.network import NO_CREW
from evaluators.protocol import Floats
from evaluators.simulation.engines.draws import draw, uniform
from evaluators.simulation.engines.records import unsigned


@inlined
def fail(machine: Record, modes: Table, samples: Floats) -> float:
    """Bring the machine's wear up to its next stop, renew the mode that struck, and return the repair time.

    Modes that strike at the same wear make one stop, whose repair time is the sum of theirs.
    """
    wear = machine.due
    repair = 0.0
    next_due = math.inf
    for k in range(machine.first, machine.end):
        mode = modes[unsigned(k)]
        if mode.due <= wear:
            length = draw(mode.repair, samples)
            life = draw(mode.life, samples)
            _add_to_controls(mode, length, life)
            mode.due = wear + life
            machine.crew = mode.crew
            repair += length
        next_due = min(next_due, mode.due)
    machine.wear = wear
    machine.due = next_due
    return repair


@inlined
def _add_to_controls(mode: Record, repair: float, life: float) -> None:
    """Add a repair time and a life that were just drawn to the mode's control variates."""
    if mode.hazard:
        mode.early += 1
    else:
        mode.early += 1 - life / mode.life.mean
    mode.excess += repair - mode.repair.mean
    mode.clipped += min(repair, mode.repair.mean) - mode.clipped_mean


@inlined
def book_repair(
    machine: Record, station_sums: Record, crews: Table, people: Floats, now: float, repair: float
) -> None:
    """Take down a machine that has just failed, until any wait for its crew and then the repair are over."""
    time_down = repair
    if machine.crew != NO_CREW:
        wait = call_crew(crews[machine.crew], people, now, repair)
        station_sums.waiting_for_crew += wait
        time_down += wait
    machine.up = 0
    machine.back_at = now + time_down


@inlined
def call_crew(crew: Record, people: Floats, now: float, duration: float) -> float:
    """Book one of the crew for `duration`, and return how long the call waits.

    Calls are served in order and to their end, so whoever is free first takes this one.
    """
    person = crew.first
    for other in range(crew.first + 1, crew.end):
        if people[other] < people[person]:
            person = other
    wait = max(people[person] - now, 0.0)
    people[person] = now + wait + duration
    crew.busy += duration
    crew.waited += wait
    crew.calls += 1
    return wait


@inlined
def processing_time(machine: Record, samples: Floats) -> float:
    """Draw the working time of the machine's next cycle."""
    time = draw(machine.processing, samples)
    machine.excess += time - machine.processing.mean
    return time


@inlined
def is_scrapped(machine: Record) -> bool:
    """Draw whether the machine's latest cycle is scrapped."""
    if machine.scrap.mean == 0:
        return False
    scrapped = uniform(machine.scrap) < machine.scrap.mean
    machine.scrapped += int(scrapped) - machine.scrap.mean
    return scrapped


@inlined
def make_part(machine: Record, modes: Table, samples: Floats) -> tuple[float, float]:
    """Draw one whole cycle, with repairs that start at once, and return its time worked and its time down."""
    work_left = processing_time(machine, samples)
    worked = 0.0
    down = 0.0
    while machine.wear + work_left > machine.due:
        until_stop = machine.due - machine.wear
        worked += until_stop
        down += fail(machine, modes, samples)
        if machine.restart:
            work_left = processing_time(machine, samples)
        else:
            work_left -= until_stop
    machine.wear += work_left
    return worked + work_left, down
