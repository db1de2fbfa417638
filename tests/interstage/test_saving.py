"""What Windows does to a write is simulated here: it refuses to open or replace a file that is held."""

import errno
import os
import subprocess
import sys
from pathlib import Path

import pytest

from interstage import InputError, saving

DENIED = PermissionError(errno.EACCES, "Permission denied")


@pytest.fixture
def report(tmp_path):
    (tmp_path / "report.xlsx").write_bytes(b"earlier")
    return tmp_path / "report.xlsx"


def held_for(monkeypatch, tries):
    refusals, replace = [DENIED] * tries, os.replace

    def replacing(draft, target):
        if refusals:
            raise refusals.pop()
        replace(draft, target)

    monkeypatch.setattr(os, "replace", replacing)
    monkeypatch.setattr(saving, "_WAITS", (0, 0, 0))


@pytest.mark.parametrize("mode", ["r+b", "xb"], ids=["open in Excel", "protected folder"])
def test_what_cannot_be_written_is_refused_before_any_work(report, monkeypatch, mode):
    def opening(path, how):
        if how == mode:
            raise DENIED
        return open(path, how)

    monkeypatch.setattr(Path, "open", opening)
    with pytest.raises(InputError, match=r"Close it .* Excel, or choose another place"):
        saving.destination(report, [".xlsx"])


def test_a_file_that_is_held_for_a_moment_is_waited_for(report, monkeypatch):
    held_for(monkeypatch, 2)
    saving.save(saving.destination(report, [".xlsx"]), b"later")
    assert (report.read_bytes(), list(report.parent.iterdir())) == (b"later", [report])


def test_one_that_was_opened_during_the_work_stays_as_it_was(report, monkeypatch):
    held_for(monkeypatch, 100)
    with pytest.raises(InputError, match=r"unchanged\. Close it"):
        saving.save(report, b"later")
    assert (report.read_bytes(), list(report.parent.iterdir())) == (b"earlier", [report])


# The system ends the process in the middle of the write, at the first byte past its limit on a file's size.
KILLED = """
import pathlib, resource, signal, sys
from interstage.saving import save
signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))
save(pathlib.Path(sys.argv[1]), bytes(5000))
"""


@pytest.mark.skipif(os.name == "nt", reason="needs a limit on the size of files")
def test_a_command_that_is_killed_while_it_writes_leaves_the_earlier_file(report):
    assert subprocess.run([sys.executable, "-c", KILLED, report]).returncode < 0
    assert [draft.stat().st_size for draft in report.parent.glob(".*.part")] == [1000]
    assert report.read_bytes() == b"earlier"
