"""Finds a user's file that hides one of our packages.

Python imports a file beside the user's script in place of any package of the same name.
"""

import sys
from importlib.util import find_spec
from pathlib import Path

_PACKAGES = ("scenarios", "evaluators", "optimizer")


def check_not_shadowed() -> None:
    """Raise an `ImportError` that names the file in the way, if there is one."""
    for name in _PACKAGES:
        ours = Path(__file__).parent.parent / name / "__init__.py"
        imported = _file_imported_as(name)
        if imported is None or not imported.exists() or not ours.exists() or imported.samefile(ours):
            continue
        culprit = imported
        if imported.stem == "__init__":
            culprit = imported.parent
        raise ImportError(
            f"Interstage has a package called '{name}', and Python imports {culprit} in its place. Rename that, "
            f"to my_{culprit.name} for example, and start Python again.",
            name=name,
            path=str(imported),
        )


def _file_imported_as(name: str) -> Path | None:
    """Return the file that `import name` has read, or would read."""
    if name in sys.modules:
        file = getattr(sys.modules[name], "__file__", None)
    else:
        file = getattr(find_spec(name), "origin", None)
    if not file:
        return None
    return Path(file)
