"""From a file or plain data to a `Scenario`."""

from collections.abc import Mapping
from typing import Any

from scenarios.cautions import cautions
from scenarios.checking import checked
from scenarios.documents import parse_document
from scenarios.files import File, named, opened, paths
from scenarios.model import Scenario, Source
from scenarios.overrides import overridden


def load(
    source: File | Mapping[str, Any] | Scenario,
    *,
    encoding: str | None = None,
    economics: Mapping[str, Any] | None = None,
    buffer_defaults: Mapping[str, Any] | None = None,
) -> Scenario:
    """Read and check a scenario."""
    if isinstance(source, Scenario):
        return overridden(source, economics, buffer_defaults)
    warnings: list[str] = []
    if isinstance(source, Mapping):
        scenario = checked(source)
    else:
        file = opened(source)
        with named(file.name):
            data, warnings = parse_document(file, encoding)
            scenario = checked(data)
    scenario = overridden(scenario, economics, buffer_defaults)
    return scenario.with_source(Source(paths(source), (), (*warnings, *cautions(scenario))))
