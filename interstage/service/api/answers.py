"""What the service returns besides the library's own results. These models appear in the OpenAPI description."""

from typing import Any, Literal

from pydantic import BaseModel, Field

from interstage.reports.formats import Format
from interstage.service.api.bodies import FileAccount
from interstage.service.api.wording import Pieces, split_at_names
from interstage.version import __version__
from scenarios.cautions import cautions
from scenarios.model.doubts import FileDoubt
from scenarios.model.scenario import Scenario
from scenarios.reading.survey import Survey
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


class Stopping(BaseModel):
    ticket: str


class Example(BaseModel):
    name: str
    description: str


class Loaded(BaseModel):
    scenario: dict[str, Any] = Field(description="Ready to be sent with a question")
    provisional: bool = Field(description="Whether there are doubts")
    doubts: list[FileDoubt] = Field(description="The scenario holds them too, and so will its results")
    reading: list[str] = Field(description="How the files were understood")
    warnings: list[str]
    source: FileAccount = Field(
        description="To be sent with a question. Without the warnings that it will find again"
    )
    notes: list[Pieces] = Field(description="The warnings, with the keywords that they name set apart")
    matched: dict[str, str] = Field(description="The station that each machine of the stop log went to")
    choices: dict[str, Any] = Field(description="To be sent as `choices` with the next export")

    @classmethod
    def of(cls, scenario: Scenario) -> "Loaded":
        """Describe a loaded scenario. Its values are those of its YAML, in the units that make them short."""
        reading = list(scenario.source.reading)
        warnings = list(scenario.source.warnings)
        about_figures = set(cautions(scenario))
        about_files = [warning for warning in warnings if warning not in about_figures]
        return cls(
            scenario=yaml_data(to_yaml(scenario)),
            provisional=bool(scenario.doubts),
            doubts=list(scenario.doubts),
            reading=reading,
            warnings=warnings,
            source=FileAccount(reading=reading, warnings=about_files),
            notes=list(map(split_at_names, warnings)),
            matched=dict(scenario.source.matched),
            choices=dict(scenario.source.choices),
        )


class Surveys(BaseModel):
    table: Survey | None = Field(description="Null for a scenario file")
    log: Survey | None


class Drawing(BaseModel):
    html: str = Field(description="A fragment of a page, styled by /report.css")


class LogView(Drawing):
    provisional: bool = Field(description="Whether there are doubts")
    doubts: list[FileDoubt]


class Headline(BaseModel):
    label: str
    figure: str
    range: str = Field(description="Such as (140,000 to 230,000), or empty")


class Summary(BaseModel):
    html: str = Field(description="The report as a fragment of a page, styled by /report.css")
    headlines: list[Headline] = Field(description="Its main figures, in words")
    provisional: bool = Field(description="Whether there are doubts")
    doubts: list[FileDoubt]
    verdict: str | None = Field(description="That of a sizing, or of the best point of a trade-off")
    stopped: str | None = Field(description="Why the work ended early")


class View(Summary):
    reports: dict[Format, str] = Field(description="The report files, in base64")
    semicolon_csv: str = Field(description="The CSV report with semicolons and decimal commas, in base64")
