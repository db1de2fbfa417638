"""How a result shows itself in a notebook.

Reports are built on results, so a result cannot import its report. The package names the function that draws one
when it is imported, which happens before any result can exist. Nothing heavy may be imported here.
"""

from collections.abc import Callable
from typing import Any

DRAWN_BY: dict[str, Callable[[Any], str]] = {}  # by media type
