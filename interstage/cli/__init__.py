"""The command line. Heavy imports wait until a command needs them."""

import os
import sys

from interstage.shadows import check_not_shadowed


def main() -> None:
    """Prepare the process, and run the command that its arguments name."""
    # The work is spread over cores already, and the matrices are small.
    for name in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ.setdefault(name, "1")
    for stream in (sys.stdout, sys.stderr):
        # A character that the stream cannot encode must not end the command.
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    try:
        check_not_shadowed()
    except ImportError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)

    from interstage.cli.app import app

    app(prog_name="interstage")
