"""A log file to the history of each machine."""

from typing import NamedTuple

from scenarios.errors import InputError, listed
from scenarios.reading.files import File, named, opened
from scenarios.reading.logs.events.reader import read_events
from scenarios.reading.logs.histories.history import Histories, History
from scenarios.reading.logs.results import LeftOut
from scenarios.reading.logs.table.account import Account
from scenarios.reading.logs.table.options import LogOptions
from scenarios.reading.sheets.cells import counted, quoted

FEW_STOPS = 30

_SUMMARY = {
    "duplicates": ("duplicate merged", "duplicates merged"),
    "overlaps": ("overlap merged", "overlaps merged"),
    "planned": ("planned stop left out", "planned stops left out"),
    "waiting": ("wait (starved or blocked) left out", "waits (starved or blocked) left out"),
    "outside_shifts": ("stop outside the shifts left out", "stops outside the shifts left out"),
}


class Log(NamedTuple):
    name: str
    machines: list[History]
    rows: int
    left_out: LeftOut
    run_time_basis: str
    run_time_assumed: bool
    reading: list[str]
    warnings: list[str]


def read_log(log: File, options: LogOptions, time_unit: str, sheet_flag: str = "--sheet") -> Log:
    file = opened(log)
    with named(file.name):
        events, account = read_events(file, options, sheet_flag)
        histories = Histories(events, options, time_unit, account)
        summary = _summary(account)
        if not any(machine.repairs.size for machine in histories.machines):
            raise InputError(
                f"no failure is left ({summary or 'no entry is a stop'}). Check --shifts, or name the types "
                "or reasons that are failures with --failure."
            )
    return Log(
        file.name,
        histories.machines,
        len(account.row_numbers) + account.left_out["not_entries"],
        LeftOut(**account.left_out),
        histories.basis,
        histories.assumed,
        [*account.reading, f"  Running time: {histories.basis}"],
        ([f"{summary}."] if summary else []) + account.warnings,
    )


def too_few(machines: list[History]) -> list[str]:
    few = [f"{quoted(m.owner.name)} ({m.repairs.size})" for m in machines if m.repairs.size < FEW_STOPS]
    advice = (
        f"With fewer than {FEW_STOPS} the figures are rough and long stops may be missing: log for longer."
    )
    return [f"Too few stops for {listed(few)}. {advice}"] if few else []


def _summary(account: Account) -> str:
    counts = account.left_out
    return ", ".join(counted(counts[key], *wording) for key, wording in _SUMMARY.items() if counts[key])
