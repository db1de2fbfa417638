"""Python imports a file beside the user's script in place of any package of the same name, ours included."""

import sys
from importlib.util import find_spec
from pathlib import Path

_PACKAGES = ("scenarios", "evaluators", "optimizer")


def check_not_shadowed() -> None:
    """Raises an `ImportError` that names the file in the way."""
    for name in _PACKAGES:
        ours, found = Path(__file__).parent.parent / name / "__init__.py", _source(name)
        if found and found.exists() and ours.exists() and not found.samefile(ours):
            culprit = found.parent if found.stem == "__init__" else found
            raise ImportError(
                f"Interstage has a package called '{name}', and Python imports {culprit} in its place. Rename that, "
                f"to my_{culprit.name} for example, and start Python again.",
                name=name,
                path=str(found),
            )


def _source(name: str) -> Path | None:
    if name in sys.modules:
        file = getattr(sys.modules[name], "__file__", None)
    else:
        file = getattr(find_spec(name), "origin", None)
    return Path(file) if file else None
