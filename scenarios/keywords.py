"""How a keyword of a public call is declared.

An options model is a frozen dataclass whose fields are made by `keyword`. The command's flags, the fields of a
request, the page's controls and the `Args` of `help()` are all derived from these fields. `--help` reads them, so
neither this module nor a model may import pydantic or numpy.
"""

import dataclasses
import inspect
import textwrap
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal, TypeVar

# What a value is, where its annotation does not say enough to check it or to read it from a flag or a form.
Kind = Literal[
    "plain",  # just what its annotation says
    "share",  # 0.3 or '30%'
    "amount",  # of money or units
    "storage",  # units, a length such as '120 m', or 'installed'
    "cores",  # a count, or -1 for all
    "heading",  # text without the spaces around it
    "day",  # a heading, or a date
    "address",  # of a file, a database or a cluster, which a request may never give
    "file",  # an input file, which a request attaches
    "file or data",  # a file or its parsed content, of which a request gives only the content
    "list",  # of texts
    "mapping",  # from texts to texts
    "one or mapping",  # one value for all, or a value for each name
    "scenario keys",  # a mapping whose keys are flags of their own
]

Section = Literal["goal", "curve", "certainty", "heading", "computing", "any file", "usual log", "rare log"]

Model = TypeVar("Model")
Call = TypeVar("Call", bound=Callable[..., Any])

_DOCSTRING_WIDTH = 110


@dataclass(frozen=True)
class Control:
    """The box or list in which the service's page asks for a keyword."""

    section: Section
    label: str
    kind: str = "text"  # of a box, in the words of `scenarios.keys`
    empty: str = ""  # what it shows while nothing is entered, if that is not the default
    hint: str = ""
    choices: Mapping[str, str] | None = None  # of a list: the label of each value


@dataclass(frozen=True)
class Keyword:
    """All that is declared about one keyword. `keyword` says what the fields mean."""

    name: str
    annotation: Any
    default: Any
    help: str
    metavar: str
    kind: Kind
    flag: str
    saved: bool
    control: Control | None
    limits: Mapping[str, float]

    @property
    def is_switch(self) -> bool:
        return self.annotation is bool

    @property
    def shown_default(self) -> str:
        """The default as a user would write it."""
        if self.kind == "share":
            return f"{self.default * 100:g}%"
        if isinstance(self.default, float):
            return f"{self.default:g}"
        return str(self.default)


def keyword(
    default: Any,
    help: str,
    *,
    metavar: str = "TEXT",
    kind: Kind = "plain",
    flag: str = "",
    saved: bool = False,
    control: Control | None = None,
    **limits: float,
) -> Any:
    """Declare a field of an options model.

    Args:
        help: full sentences that serve the call, the flag and the request alike.
        metavar: what stands for the value in `--help`.
        flag: the flag's name, if it is not the keyword's.
        saved: whether `--save-choices` keeps it for the next export of a file.
        control: how the page asks for it. Without one the page does not.
        limits: in pydantic's words: `ge`, `gt`, `le`, `lt` and `max_length`.
    """
    declared = {
        "help": help,
        "metavar": metavar,
        "kind": kind,
        "flag": flag,
        "saved": saved,
        "control": control,
        "limits": limits,
    }
    return dataclasses.field(default=default, metadata=declared)


def keywords_of(model: type) -> list[Keyword]:
    """Return the keywords of an options model, the inherited ones first."""
    return [
        Keyword(field.name, field.type, field.default, **field.metadata)
        for field in dataclasses.fields(model)
        if field.metadata
    ]


def keywords_as_shown(model: type) -> list[Keyword]:
    """Return a model's keywords in the order of `--help` and the page: its own, and then those of each base."""
    unlisted = {each.name: each for each in keywords_of(model)}
    listed = []
    for base in model.__mro__:
        for name in inspect.get_annotations(base):
            if name in unlisted:
                listed.append(unlisted.pop(name))
    return listed


def values_for(model: type, given: Mapping[str, Any]) -> dict[str, Any]:
    """Return the entries of `given` that are keywords of `model`."""
    return {each.name: given[each.name] for each in keywords_of(model) if each.name in given}


def options_from(model: type[Model], given: Mapping[str, Any]) -> Model:
    """Fill in `model`, unchecked, with those entries of `given` that are its keywords."""
    return model(**values_for(model, given))


def documented(*models: type) -> Callable[[Call], Call]:
    """Add the help of a call's keywords to its docstring, which must end with its `Args` section."""
    helps = {each.name: each.help for model in models for each in keywords_of(model)}

    def add_help(call: Call) -> Call:
        lines = [inspect.cleandoc(call.__doc__ or "")]
        for name in inspect.signature(call).parameters:
            if name in helps:
                entry = f"    {name}: {helps[name]}"
                lines += textwrap.wrap(entry, _DOCSTRING_WIDTH, subsequent_indent="        ")
        call.__doc__ = "\n".join(lines)
        return call

    return add_help
