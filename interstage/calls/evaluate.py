"""What does this line make, and where does it lose?"""

from threading import Event

from evaluators.diagnostics import spells
from evaluators.equivalent import EquivalentMachine
from interstage.calls.fields.lines import described
from interstage.calls.fields.shifts import Shifts
from interstage.calls.fields.uncertainty import Ranges
from interstage.calls.session import Source, session
from interstage.options import ASSUMED_SPREAD, EvaluateOptions, checked
from interstage.results import details
from interstage.results.evaluation import EvaluateResult, LineResult
from optimizer.job import Job
from optimizer.studies.returns import total
from optimizer.uncertainty.designs import Design
from optimizer.watch import Progress, Watch
from scenarios.errors import InputError


def evaluate(
    scenario: Source,
    method: str = "auto",
    seed: int = 0,
    *,
    precision: float | str = 0.001,
    effort: float = 1.0,
    bottleneck: bool = True,
    checks: bool = False,
    states: bool = False,
    assumed_spread: float | str = ASSUMED_SPREAD,
    shift: float | str | None = None,
    quota: float | str | None = None,
    time_limit: float | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
    stop: Event | None = None,
) -> EvaluateResult:
    """Each line's throughput and losses with the buffers that are installed.

    Args:
        scenario: a `Scenario`, or anything that `load` takes.
        method: auto (exact where a model fits, else simulation), exact, equivalent, decomposition or simulation.
        seed: the same scenario and seed give the same result, whatever `jobs` and `scheduler` are.
        precision: simulate until the 95% interval is within this share of throughput.
        effort: multiplies the cap on simulation work.
        bottleneck: find the throughput gained by improving each station.
        checks: compare the output's up and down spells with the equivalent machine's.
        states: list the state probabilities of an exact model of parts.
        assumed_spread: how far off an MTTF or MTTR that gives no `stops` may be, nine times in ten.
        shift: a length of time, such as "8 h", over which to give the spread of output.
        quota: the units that such a shift must make.
        time_limit: seconds after which to return what has been found, marked as `stopped`.
        jobs: how many cores to use. Default: all.
        scheduler: the address of a Dask cluster to use instead.
        progress: called with the share of the work done and a few words on what is going on.
        stop: once it is set, the work ends as at the time limit.
    """
    options = checked(
        EvaluateOptions,
        method=method,
        seed=seed,
        precision=precision,
        effort=effort,
        assumed_spread=assumed_spread,
        shift=shift,
        quota=quota,
        time_limit=time_limit,
        bottleneck=bottleneck,
        checks=checks,
        states=states,
    )
    with session(scenario, options, jobs, scheduler, progress, stop) as work:
        shifts = Shifts(work, options)
        done = work.workers.each(
            _evaluated, [(job, options) for job in work.jobs], work.watch.part(0, 0.98), "Evaluating"
        )
        lines, designs = [line for line, _ in done], [design for _, design in done]
        ranges = Ranges(work, options.assumed_spread, designs)
        heading = work.heading(design.measured.performance.warnings for design in designs)
        result = EvaluateResult(**heading, lines=lines, profit=total(line.profit for line in lines))
        return shifts.added(ranges.evaluation(result, with_doubt=True)).about(work.scenario)


def _evaluated(job: Job, options: EvaluateOptions, watch: Watch) -> tuple[LineResult, Design]:
    sizes = job.space.installed
    states = _states(job) if options.states else None
    checks = _checks(job) if options.checks else None
    (measured,) = job.models.measure(sizes)
    watch.report(0.6, "Finding the bottleneck")
    line = described(job, sizes, measured, bottleneck=options.bottleneck)
    chain = line.chain.model_copy(update={"states": states}) if line.chain else None
    return line.model_copy(update={"chain": chain, "checks": checks}), Design(job, sizes, measured)


def _states(job: Job) -> details.ChainStates:
    listing = job.models.abilities.states
    if listing is None:
        raise InputError(
            f"Line '{job.line.name}': state probabilities come from the exact models of two stations of parts. "
            "Use --method exact on such a line, or leave out --states.",
            field="states",
        )
    phases, probability, levels = listing(job.line.installed[0])
    return details.ChainStates(
        phases=phases, probability=probability.tolist(), level_distribution=levels.tolist()
    )


def _checks(job: Job) -> details.Checks:
    up, down, states = spells.checks(job.models, job.space.installed)
    try:
        means = EquivalentMachine(job.line).performance(job.space.installed).equivalent_spells
    except InputError:
        means = None
    return details.Checks(
        up=details.Spells(**up._asdict()) if up else None,
        down=details.Spells(**down._asdict()) if down else None,
        equivalent=details.EquivalentMachine(uptime=means[0], downtime=means[1]) if means else None,
        states=[details.StateTime(**state._asdict()) for state in states] if states else None,
    )
