"""Telling the user, once, why a run is slow: its kernels are being compiled, or are not compiled at all."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

import numba

from evaluators.compiled.files import writable_folder

_given: set[str] = set()  # the topics on which this process has given its notice


@contextmanager
def without_cache_on_error() -> Iterator[None]:
    """Go on after any error in the block, and say that the cache of machine code is out of use."""
    try:
        yield
    except Exception as error:
        _say_once(
            "no cache",
            f"The compiled models cannot be kept with Numba {numba.__version__} ({error!r}), so each run compiles "
            "them anew. The answers are the same. A later Interstage or an earlier Numba may mend this.",
        )


def announce_interpreting() -> None:
    _say_once(
        "interpreting",
        "NUMBA_DISABLE_JIT is set, so the models run as Python, which is meant for debugging. A simulation may take "
        "thousands of times as long: use a low --effort, or unset it.",
    )


def announce_compiling() -> None:
    """Have a notice given when Numba first compiles one of our kernels. It is left out if Numba cannot tell us."""
    with suppress(Exception):
        from numba.core import event

        class Listener(event.Listener):
            def on_start(self, started: Any) -> None:
                with suppress(Exception):
                    _announce(started.data["dispatcher"].py_func.__module__)

            def on_end(self, ended: Any) -> None:
                pass

        event.register("numba:compile", Listener())


def _announce(module: str) -> None:
    if "no cache" in _given or not module.startswith(("evaluators.", "optimizer.")):
        return
    if writable_folder():
        _say_once("compiling", "First run: compiling the models for this computer. Later runs skip this.")
    else:
        _say_once(
            "compiling", "Compiling the models. Set NUMBA_CACHE_DIR to a writable folder to do so only once."
        )


def _say_once(topic: str, text: str) -> None:
    if topic not in _given:
        _given.add(topic)
        logging.getLogger("interstage").warning(text)
