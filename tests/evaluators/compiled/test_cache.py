"""The cache of machine code, on a small program of two files."""

import builtins
import errno
import importlib
import os
import subprocess
import sys
from collections import namedtuple
from pathlib import Path

import pytest
from filelock import FileLock, Timeout

from evaluators.compiled import files, fingerprint, kernel, notices

PIECES = """
from evaluators.compiled import inlined
SCALE = 2.0
SHIFT = 1.0
@inlined
def scaled(x):
    return SCALE * x
"""
ENGINE = """
import pieces
from pieces import scaled
from evaluators.compiled import kernel
@kernel
def outer(x):
    return scaled(x) + pieces.SHIFT
@kernel
def alone(x):
    return x * x
"""


@pytest.fixture
def folder(tmp_path, monkeypatch):
    folder = tmp_path / "cache" / "interstage"
    monkeypatch.setattr(files, "folders", lambda: [folder])
    monkeypatch.setattr(notices, "_given", set())
    files.writable_folder.cache_clear()
    yield folder
    files.writable_folder.cache_clear()


@pytest.fixture
def install(tmp_path, monkeypatch, folder):
    """Imports the program anew, each time from another place."""

    def installed(pieces=PIECES, engine=ENGINE):
        place = tmp_path / f"copy{len(list(tmp_path.iterdir()))}"
        place.mkdir()
        monkeypatch.syspath_prepend(place)
        for name, text in {"pieces": pieces, "engine": engine}.items():
            (place / f"{name}.py").write_text(text)
            sys.modules.pop(name, None)
        return importlib.import_module("engine")

    yield installed
    for name in ("pieces", "engine"):
        sys.modules.pop(name, None)


def run(compiled):
    """Its answer for 3, and whether it had to be compiled."""
    return compiled(3.0), bool(compiled.stats.cache_misses)


def test_another_copy_of_the_same_code_is_not_compiled_again(install, folder):
    assert run(install().outer) == (7, True)
    assert run(install(engine="# A remark moves each line.\n" + ENGINE).outer) == (7, False)
    assert [len(path.name) < 50 for path in folder.iterdir()] == [True, True]


@pytest.mark.parametrize(
    ("old", "new", "answer"),
    [("SCALE * x", "SCALE - x", 0), ("SCALE = 2.0", "SCALE = 3.0", 10), ("SHIFT = 1.0", "SHIFT = 2.0", 8)],
)
def test_an_edit_in_another_file_recompiles_just_what_depends_on_it(install, old, new, answer):
    first = install()
    assert (first.outer(3.0), first.alone(3.0)) == (7, 9)
    edited = install(PIECES.replace(old, new))
    assert (run(edited.outer), run(edited.alone)) == ((answer, True), (9, False))


EXTENSION = """
from numba.extending import overload
from evaluators.compiled.fingerprint import extends_numba
extends_numba()
SHIFT = 1.0
def scaled(x):
    pass
overload(scaled)(lambda x: lambda x: 2.0 * x)
"""


def test_a_file_that_is_edited_after_its_import_does_not_mislabel_the_code(install):
    edited = EXTENSION.replace("2.0 * x", "3.0 * x")
    engine = install(EXTENSION)
    Path(engine.pieces.__file__).write_text(edited)
    assert run(engine.outer) == (7, True)
    assert run(install(edited).outer) == (10, True)
    assert run(install(EXTENSION).outer) == (7, False)


def test_code_that_cannot_be_told_from_another_version_is_not_kept(install):
    undeclared = EXTENSION.replace("extends_numba()", "")
    fingerprint._EXTENSIONS.pop("pieces", None)
    assert [run(install(undeclared).outer) for _ in range(2)] == [(7, True)] * 2


def renamed(*arguments):
    raise AttributeError("it has another name in this release")


@pytest.mark.parametrize(
    ("private", "changed"),
    [
        ("numba.core.compiler.CompileResult._reduce", renamed),
        ("numba.core.compiler.CompileResult._rebuild", lambda context: None),
        ("numba.core.caching.NullCache.load_overload", lambda self, signature, context, more=None: None),
        ("numba.core.codegen.CPUCodegen.magic_tuple", renamed),
        ("numba.core.serialize.dumps", None),
    ],
    ids=["_reduce", "_rebuild", "load_overload", "magic_tuple", "dumps"],
)
def test_kernels_run_without_the_cache_if_numbas_internals_change(
    install, monkeypatch, caplog, private, changed
):
    monkeypatch.setattr(private, changed)
    assert [run(install().alone) for _ in range(2)] == [(9, True)] * 2
    assert caplog.text.count("each run compiles them anew") == 1


def test_so_they_do_if_its_private_modules_are_gone(install, monkeypatch):
    real_import = builtins.__import__

    def without_internals(name, globals=None, *more, **keywords):
        is_ours = globals is not None and globals.get("__name__", "").startswith("evaluators.")
        if is_ours and name.startswith("numba."):
            raise ModuleNotFoundError(name)
        return real_import(name, globals, *more, **keywords)

    monkeypatch.setattr(builtins, "__import__", without_internals)
    notices.announce_compiling()
    assert [run(install().outer) for _ in range(2)] == [(7, True)] * 2


def test_the_order_of_an_arguments_fields_counts(folder):
    def spread(pair):
        return pair.high - pair.low

    for fields in ("low high", "high low"):
        assert kernel(spread)(namedtuple("Pair", fields)(low=1.0, high=5.0)) == 4


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"",
        lambda data: data[: len(data) // 2],
        lambda data: data[:500] + bytes(500) + data[1000:],
    ],
)
def test_a_damaged_file_is_rebuilt(install, folder, damage):
    install().alone(3.0)
    (path,) = folder.iterdir()
    path.write_bytes(damage(path.read_bytes()))
    assert [run(install().alone) for _ in range(2)] == [(9, True), (9, False)]


def test_a_full_disk_is_done_without(install, folder, monkeypatch):
    def full(path, content):
        path.touch()
        raise OSError(errno.ENOSPC, "No space left on device")

    assert files.writable_folder() == folder
    monkeypatch.setattr(Path, "write_bytes", full)
    assert run(install().alone) == (9, True)
    assert list(folder.iterdir()) == []


def test_so_is_a_folder_that_cannot_be_made(install, folder):
    folder.parent.touch()
    assert run(install().alone) == (9, True)
    assert files.writable_folder() is None


def test_files_that_nothing_has_read_for_long_are_deleted(folder):
    folder.mkdir(parents=True)
    for name in ("old.kernel", "old.txt"):
        (folder / name).touch()
        os.utime(folder / name, (0, 0))
    (folder / "new.kernel").touch()
    assert sorted(path.name for path in files.writable_folder().iterdir()) == ["new.kernel", "old.txt"]


# Says when it has compiled, and writes the file once it is told to.
SLOW_WRITER = """
import engine
from evaluators.compiled import files
write = files.write
files.write = lambda name, code: print(flush=True) or input() and write(name, code)
engine.alone(3.0)
"""


@pytest.mark.parametrize("killed", [False, True])
@pytest.mark.slow
def test_one_process_compiles_while_the_others_wait_unless_it_is_killed(install, folder, monkeypatch, killed):
    engine = install()
    settings = os.environ | {"NUMBA_CACHE_DIR": str(folder.parent), "PYTHONPATH": os.pathsep.join(sys.path)}
    command = [sys.executable, "-c", SLOW_WRITER]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, env=settings, stdin=pipe, stdout=pipe, bufsize=0) as writer:
        writer.stdout.readline()

        def behind_the_writer(lock, timeout):
            with pytest.raises(Timeout):
                FileLock(lock).acquire(timeout=0)
            if killed:
                writer.kill()
            else:
                writer.stdin.write(b"go\n")
            return FileLock(lock, timeout=timeout)

        monkeypatch.setattr("filelock.FileLock", behind_the_writer)
        assert run(engine.alone) == (9, killed)
