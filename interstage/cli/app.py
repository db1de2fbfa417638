"""The commands. Each imports what it needs when it runs, so that `--help` is quick."""

from typing import Annotated, Any

from typer import Argument, Exit, Option, Typer

from interstage.cli.flags import BufferFlags, EconomicsFlags, SavingFlags, with_flags
from interstage.options import CompareOptions, EvaluateOptions, ReportOptions, SizeOptions, TradeoffOptions
from interstage.service.limits import DEFAULT_MEMORY, LEAST_MEMORY, MOST_DEFAULT_WORKERS
from interstage.version import __version__
from scenarios.reading.options import FitOptions, LoadOptions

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

File = Annotated[
    str,
    Argument(
        help="A scenario (YAML or JSON) or a table with one row a station; - for standard input.",
        metavar="FILE",
    ),
]
Json = Annotated[bool, Option("--json", help="Print the result as JSON.")]
Report = Annotated[str | None, Option(help="Also write a report: .html, .xlsx or .csv.", metavar="FILE")]

_LOADING = (EconomicsFlags, BufferFlags, LoadOptions, SavingFlags)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"interstage {__version__}")
        raise Exit


@app.callback()
def _options(
    version: Annotated[
        bool, Option("--version", help="Print the version.", callback=_print_version, is_eager=True)
    ] = False,
) -> None:
    """Take the flags that come before a command."""


def _ask(call: str, file: str, json: bool, report: str | None, flags: dict[str, Any]) -> None:
    from interstage.cli.questions import run_question

    run_question(call, file, json, report, flags)


@app.command()
@with_flags(EvaluateOptions, ReportOptions, *_LOADING)
def evaluate(file: File, json: Json = False, report: Report = None, **flags: Any) -> None:
    """What does this line make, and where does it lose?"""
    _ask("evaluate", file, json, report, flags)


@app.command()
@with_flags(SizeOptions, ReportOptions, *_LOADING)
def size(file: File, json: Json = False, report: Report = None, **flags: Any) -> None:
    """How big should the buffers be?

    With no goal: --profit if there are economics, else --total of what is installed. Several lines share a total
    or a budget.
    """
    _ask("size", file, json, report, flags)


@app.command()
@with_flags(TradeoffOptions, ReportOptions, *_LOADING)
def tradeoff(file: File, json: Json = False, report: Report = None, **flags: Any) -> None:
    """The whole curve: capital against output and profit."""
    _ask("tradeoff", file, json, report, flags)


@app.command()
@with_flags(CompareOptions, ReportOptions, *_LOADING)
def compare(file: File, json: Json = False, report: Report = None, **flags: Any) -> None:
    """The scenario's what-ifs side by side."""
    _ask("compare", file, json, report, flags)


@app.command()
@with_flags(FitOptions, ReportOptions, SavingFlags)
def fit(
    log: Annotated[str, Argument(help="A table with one row a stop.", metavar="LOG")],
    json: Json = False,
    report: Report = None,
    events: Annotated[
        str | None,
        Option(help="Also write the rows as they were understood: .csv or .xlsx.", metavar="FILE"),
    ] = None,
    **flags: Any,
) -> None:
    """Stop statistics from a downtime log."""
    from interstage.cli.files import fit_log

    fit_log(log, json, report, events, flags)


@app.command()
@with_flags(*_LOADING)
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
        int | None,
        Option(
            help=f"Requests worked on at once. Default: one a core, up to {MOST_DEFAULT_WORKERS}, or as many "
            "as fit in a container's limits.",
            min=1,
            max=64,
        ),
    ] = None,
    queue: Annotated[int, Option(help="Requests that may wait. Any more get 503.", min=0)] = 16,
    time_limit: Annotated[float, Option(help="The most work on one request.", metavar="SECONDS")] = 120,
    memory: Annotated[
        int | None,
        Option(
            help=f"The most memory for one request. Default: {DEFAULT_MEMORY}, or as much as fits in a "
            "container's limit.",
            metavar="MB",
            min=LEAST_MEMORY,
        ),
    ] = None,
) -> None:
    """Start the HTTP service and its page."""
    from interstage.cli.terminal import errors_as_messages
    from interstage.service.server import serve as start

    with errors_as_messages():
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
