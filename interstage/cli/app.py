"""The commands."""

from typing import Annotated, Any

from typer import Argument, Exit, Option, Typer

from interstage.cli.flags import (
    FILES,
    LOGS,
    RANGES,
    READING,
    REPORTING,
    RUNNING,
    SEARCHING,
    SHIFT,
    File,
    Json,
    Report,
    taking,
)
from interstage.version import __version__

app = Typer(
    help="How big the buffers between unreliable machines should be, and whether they pay.\n\n"
    "Start with: interstage example bottling > line.yaml; interstage size line.yaml",
    epilog="Exit status: 0 answered, 2 wrong input or method, 3 goal out of reach.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)

Bottleneck = Annotated[bool, Option(help="Find the gain from improving each station.")]


def _version(asked: bool) -> None:
    if asked:
        print(f"interstage {__version__}")
        raise Exit


@app.callback()
def _options(
    version: Annotated[
        bool, Option("--version", help="Print the version.", callback=_version, is_eager=True)
    ] = False,
) -> None:
    """Holds the options that come before a command."""


def _answer(call: str, file: str, json: bool, report: str | None, **flags: Any) -> None:
    from interstage.cli.questions import answer

    answer(call, file, json, report, flags)


@app.command()
@taking(SHIFT, RANGES, REPORTING, RUNNING, READING)
def evaluate(
    file: File,
    json: Json = False,
    report: Report = None,
    bottleneck: Bottleneck = True,
    checks: Annotated[bool, Option("--checks", help="Test the output's up and down spells.")] = False,
    states: Annotated[bool, Option("--states", help="List an exact model's state probabilities.")] = False,
    **flags: Any,
) -> None:
    """What does this line make, and where does it lose?"""
    _answer("evaluate", file, json, report, bottleneck=bottleneck, checks=checks, states=states, **flags)


@app.command()
@taking(SHIFT, RANGES, SEARCHING, REPORTING, RUNNING, READING)
def size(
    file: File,
    total: Annotated[
        str | None, Option(help="The best split of N units, or of a length: '120 m'.", metavar="N")
    ] = None,
    target: Annotated[
        str | None, Option(help="The cheapest buffers that reach this throughput.", metavar="RATE")
    ] = None,
    budget: Annotated[str | None, Option(help="The most output for this capital.", metavar="MONEY")] = None,
    profit: Annotated[bool, Option("--profit", help="The most profitable sizes.")] = False,
    json: Json = False,
    report: Report = None,
    bottleneck: Bottleneck = True,
    sensitivity: Annotated[bool, Option(help="Find how sure the recommendation is.")] = True,
    storage: Annotated[
        str | None, Option(help="Keep the Optuna study here, or resume it.", metavar="FILE|URL")
    ] = None,
    **flags: Any,
) -> None:
    """How big should the buffers be?

    With no goal: --profit if there are economics, else --total of what is installed. Several lines share a total
    or a budget.
    """
    flags |= {"total": total, "target": target, "budget": budget, "profit": profit, "storage": storage}
    _answer("size", file, json, report, bottleneck=bottleneck, sensitivity=sensitivity, **flags)


@app.command()
@taking(SEARCHING, REPORTING, RUNNING, READING)
def tradeoff(
    file: File,
    total: Annotated[str | None, Option(help="Run the curve along storage, up to this.", metavar="N")] = None,
    budget: Annotated[str | None, Option(help="Run it along capital, up to this.", metavar="MONEY")] = None,
    points: Annotated[int, Option(help="How many amounts to try.", metavar="N")] = 11,
    json: Json = False,
    report: Report = None,
    **flags: Any,
) -> None:
    """The whole curve: capital against output and profit."""
    _answer("tradeoff", file, json, report, total=total, budget=budget, points=points, **flags)


@app.command()
@taking(RANGES, SEARCHING, REPORTING, RUNNING, READING)
def compare(file: File, json: Json = False, report: Report = None, **flags: Any) -> None:
    """The scenario's what-ifs side by side."""
    _answer("compare", file, json, report, **flags)


@app.command()
@taking(LOGS, FILES)
def fit(
    log: Annotated[str, Argument(help="A table with one row a stop.", metavar="LOG")],
    json: Json = False,
    **flags: Any,
) -> None:
    """Stop statistics from a downtime log."""
    from interstage.cli.files import fit_log

    fit_log(log, json, flags)


@app.command()
@taking(READING)
def convert(
    file: File,
    output: Annotated[
        str | None, Option("--output", "-o", help="Write a .yaml or .json file.", metavar="FILE")
    ] = None,
    json: Annotated[bool, Option("--json", help="Print JSON instead of YAML.")] = False,
    **flags: Any,
) -> None:
    """Print the scenario that a table was understood as."""
    from interstage.cli.files import convert_file

    convert_file(file, output, json, flags)


@app.command()
def example(
    name: Annotated[str | None, Argument(metavar="[NAME]")] = None,
    blank: Annotated[
        str | None, Option(help="Write a blank workbook to fill in.", metavar="FILE.xlsx")
    ] = None,
) -> None:
    """List the examples, or print one."""
    from interstage.cli.files import show_example

    show_example(name, blank)


@app.command()
def serve(
    host: Annotated[
        str, Option(help="The address to listen on. Any but loopback needs a token.")
    ] = "127.0.0.1",
    port: Annotated[int, Option(help="0 picks a free one.", min=0, max=65535)] = 8000,
    token: Annotated[
        str | None,
        Option(help="What clients must send. Safer from INTERSTAGE_TOKEN.", envvar="INTERSTAGE_TOKEN"),
    ] = None,
    allow_host: Annotated[
        list[str] | None, Option(help="Another host name to answer to. May be repeated.", metavar="NAME")
    ] = None,
    workers: Annotated[
        int | None, Option(help="Requests worked on at once (default: one a core, up to 4).", min=1, max=64)
    ] = None,
    queue: Annotated[int, Option(help="Requests that may wait. Any more get 503.", min=0)] = 16,
    time_limit: Annotated[float, Option(help="The most work on one request.", metavar="SECONDS")] = 120,
    memory: Annotated[
        int | None, Option(help="The most memory for one request (default: 2000).", metavar="MB", min=100)
    ] = None,
) -> None:
    """Start the HTTP service and its page."""
    from interstage.cli.terminal import explained
    from interstage.service.server import serve as start

    with explained():
        start(
            host,
            port,
            token=token,
            allow_hosts=allow_host or (),
            workers=workers,
            queue=queue,
            memory=memory,
            time_limit=time_limit,
        )
