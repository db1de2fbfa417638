"""What the service returns besides the library's own results."""

from typing import Any, Literal

from pydantic import BaseModel, Field

from interstage.reports.formats import Format
from interstage.version import __version__
from scenarios.model.scenario import Scenario
from scenarios.reading.yaml_values import yaml_data
from scenarios.writing import to_yaml

REPORT_TYPES = {
    "html": "text/html",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "csv": "text/csv",
}


class Health(BaseModel):
    status: Literal["ok"] = "ok"
    version: str = __version__
    workers: int = Field(description="Those that are warm")
    requests: int = Field(description="Being worked on, or waiting")


class Example(BaseModel):
    name: str
    description: str


class Loaded(BaseModel):
    scenario: dict[str, Any] = Field(description="Ready to be sent with a question")
    reading: list[str] = Field(description="How the files were understood")
    warnings: list[str]

    @classmethod
    def of(cls, scenario: Scenario) -> "Loaded":
        """With the values of its YAML, which are in the units that make them short."""
        reading, warnings = scenario.source.reading, scenario.source.warnings
        return cls(scenario=yaml_data(to_yaml(scenario)), reading=list(reading), warnings=list(warnings))


class View(BaseModel):
    html: str = Field(description="The report as a fragment of a page, styled by /report.css")
    reports: dict[Format, str] = Field(description="The report files, in base64")
