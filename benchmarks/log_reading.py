"""Time and memory to fit an invented stop log: python -m benchmarks.log_reading"""

import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from benchmarks.common import peak_megabytes
from scenarios.reading.fit import fit

_MACHINES = 20
_REASONS = ("Jam", "Sensor fault", "Drive fault", "Starved", "Blocked", "Changeover")


def seconds_to_fit(rows: int) -> float:
    """CPU time, from a CSV file on the disk to the result. Writing the file and first imports are not timed."""
    with _log(rows) as path:
        began = time.process_time()
        fit(path)
        return time.process_time() - began


def megabytes_to_fit(rows: int) -> float:
    with _log(rows) as path:
        return peak_megabytes(lambda: fit(path))


@contextmanager
def _log(rows: int) -> Iterator[Path]:
    """A temporary log of that many rows. A short one is fitted first, so that all imports are done."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "stops.csv")
        _write(path, 1000)
        fit(path)
        _write(path, rows)
        yield path


def _write(path: Path, rows: int) -> None:
    random = np.random.default_rng(0)
    starts = np.datetime64("2020-01-01T00:00:00") + random.integers(1, 200, rows).cumsum()
    lengths = np.ceil(random.lognormal(4, 1, rows)).astype(int)
    ends = starts + lengths
    machines = random.integers(_MACHINES, size=rows)
    reasons = random.choice(_REASONS, rows)
    stops = zip(machines, starts.astype(str), ends.astype(str), lengths, reasons, strict=True)
    with path.open("w", encoding="utf-8") as stream:
        stream.write("Machine,Start,End,Duration (s),Reason\n")
        for machine, start, end, length, reason in stops:
            stream.write(f"Machine {machine},{start},{end},{length},{reason}\n")


if __name__ == "__main__":
    for count in (100_000, 300_000, 1_000_000):
        print(f"{count:>9,} rows: {seconds_to_fit(count):5.1f} s, {megabytes_to_fit(count):4.0f} MB")
