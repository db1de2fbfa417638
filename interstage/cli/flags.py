"""The flags of the commands, made from the keywords of the options models."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from typing import Annotated, Any

from typer import Option

from scenarios.keywords import Keyword, keyword, keywords_as_shown

Command = Callable[..., None]

_REPEATED_KINDS = ("list", "mapping", "one or mapping")


@dataclass(frozen=True)
class EconomicsFlags:
    """The flags that make up the `economics` of `load`."""

    margin: str | None = keyword(None, "Earned on each unit of output.", metavar="MONEY")
    hours_per_year: str | None = keyword(None, "Hours that the line runs.", metavar="HOURS")
    years: str | None = keyword(None, "Life of the investment.", metavar="YEARS")
    discount_rate: str | None = keyword(None, "Such as 0.08 or 8%.", metavar="SHARE")
    demand: str | None = keyword(None, "The most that can be sold in a year.", metavar="UNITS")


@dataclass(frozen=True)
class BufferFlags:
    """The flags that make up the `buffer_defaults` of `load`."""

    cost: str | None = keyword(
        None, "Capital for each place, or such as 900/m, where the file gives none.", metavar="MONEY"
    )
    fixed_cost: str | None = keyword(None, "Capital for each buffer that grows, likewise.", metavar="MONEY")
    holding_cost: str | None = keyword(
        None, "A year, for each unit of mean level, likewise.", metavar="MONEY"
    )
    step: str | None = keyword(
        None, "Storage comes in multiples of this, such as 100 or 0.5m, likewise.", metavar="SIZE"
    )


@dataclass(frozen=True)
class SavingFlags:
    """The flag that writes the `choices` of a result to a file."""

    save_choices: str | None = keyword(
        None, "Keep the flags for reading in a .json file, for the next export.", metavar="FILE"
    )


def with_flags(*models: type) -> Callable[[Command], Command]:
    """Give a command a flag for each keyword of `models`. It gets those that were given in its `**flags`."""
    added = [
        _parameter(each)
        for model in models
        for each in keywords_as_shown(model)
        if each.kind != "scenario keys"
    ]

    def decorate(command: Command) -> Command:
        own = dict(inspect.signature(command).parameters)
        del own["flags"]

        @wraps(command)
        def run(**values: Any) -> None:
            given = {name: value for name, value in values.items() if name in own or value is not None}
            command(**given)

        # Typer reads the flags from the signature and the annotations.
        parameters = [*own.values(), *added]
        run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
        return run

    return decorate


def _parameter(declared: Keyword) -> inspect.Parameter:
    """Make the parameter that Typer turns into a keyword's flag."""
    flag = (declared.flag or declared.name).replace("_", "-")
    annotation: Any
    if declared.is_switch:
        default = declared.default
        spelling = f"--{flag}"
        if default:
            spelling += f"/--no-{flag}"
        annotation = Annotated[bool, Option(spelling, help=declared.help)]
    else:
        default = None  # not given, so that the call's own default holds
        option = Option(f"--{flag}", help=_help(declared), metavar=declared.metavar)
        annotation = Annotated[_value_type(declared), option]
    return inspect.Parameter(
        declared.name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=annotation
    )


def _value_type(declared: Keyword) -> Any:
    """Return what Typer parses a flag as. Most stay text, which the call reads with its units."""
    if declared.kind in _REPEATED_KINDS:
        return list[str] | None
    if declared.annotation in (int, int | None):
        return int | None
    return str | None


def _help(declared: Keyword) -> str:
    if declared.kind in _REPEATED_KINDS:
        return f"{declared.help} May be repeated."
    if declared.default is not None:
        return f"{declared.help} Default: {declared.shown_default}."
    return declared.help
