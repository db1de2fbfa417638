"""From a file or plain data to a `Scenario`."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml

from scenarios.checking import checked
from scenarios.model import Scenario, Source


def load(source: str | os.PathLike[str] | Mapping[str, Any] | Scenario) -> Scenario:
    """Read and check a scenario."""
    if isinstance(source, Scenario):
        return source
    if isinstance(source, Mapping):
        return checked(source)
    return checked(yaml.safe_load(Path(source).read_text())).with_source(Source(files=(Path(source),)))
