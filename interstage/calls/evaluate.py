"""The public `evaluate`: what does this line make, and where does it lose?"""

from threading import Event

from evaluators.diagnostics import spells
from evaluators.equivalent import EquivalentMachineModel
from interstage.calls.fields.lines import line_result
from interstage.calls.fields.shifts import ShiftSpread
from interstage.calls.fields.uncertainty import DataRanges
from interstage.calls.session import Hooks, ScenarioInput, session
from interstage.checking import checked
from interstage.options import EvaluateOptions
from interstage.results import details
from interstage.results.base import replaced
from interstage.results.evaluation import EvaluateResult, LineResult
from optimizer.job import Job
from optimizer.studies.returns import total
from optimizer.uncertainty.designs import MeasuredLine
from optimizer.watch import Progress, Watch
from scenarios.errors import InputError
from scenarios.keywords import documented

# The shares of the progress bar at which the stages end.
_MEASURED = 0.6  # of one line's part
_EVALUATED = 0.98


@documented(EvaluateOptions, Hooks)
def evaluate(
    scenario: ScenarioInput,
    method: str = EvaluateOptions.method,
    seed: int = EvaluateOptions.seed,
    *,
    precision: float | str = EvaluateOptions.precision,
    effort: float = EvaluateOptions.effort,
    bottleneck: bool = EvaluateOptions.bottleneck,
    checks: bool = EvaluateOptions.checks,
    states: bool = EvaluateOptions.states,
    assumed_spread: float | str = EvaluateOptions.assumed_spread,
    shift: float | str | None = None,
    quota: float | str | None = None,
    time_limit: float | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
    stop: Event | None = None,
) -> EvaluateResult:
    """Find each line's throughput and losses with the buffers that are installed.

    Args:
        scenario: A `Scenario`, or anything that `load` takes.
    """
    options = checked(EvaluateOptions, locals())
    with session(scenario, options, Hooks(progress, stop)) as work:
        shift_spread = ShiftSpread(work, options)
        tasks = [(job, options) for job in work.line_jobs]
        evaluated = work.workers.each(_evaluate_line, tasks, work.watch.part(0, _EVALUATED), "Evaluating")
        lines = [line for line, _ in evaluated]
        designs = [design for _, design in evaluated]
        ranges = DataRanges(work, options.assumed_spread, designs)
        common = work.common_fields(design.measured.performance.warnings for design in designs)
        result = EvaluateResult(**common, lines=lines, profit=total(line.profit for line in lines))
        result = ranges.evaluation(result, with_sources=True)
        return shift_spread.added_to(result).about(work.scenario)


def _evaluate_line(job: Job, options: EvaluateOptions, watch: Watch) -> tuple[LineResult, MeasuredLine]:
    """Evaluate one line as it is installed. The details that a method may refuse come before the long work."""
    states = None
    if options.states:
        states = _chain_states(job)
    checks = None
    if options.checks:
        checks = _spell_checks(job)

    sizes = job.space.installed
    (measured,) = job.models.measure(sizes)
    watch.report(_MEASURED, "Finding the bottleneck")
    line = line_result(job, sizes, measured, bottleneck=options.bottleneck)
    if line.chain:
        line = replaced(line, chain=replaced(line.chain, states=states))
    return replaced(line, checks=checks), MeasuredLine(job, sizes, measured)


def _chain_states(job: Job) -> details.ChainStates:
    list_states = job.models.abilities.states
    if list_states is None:
        raise InputError(
            f"Line '{job.line.name}': state probabilities come from the exact models of two stations of parts. "
            "Use --method exact on such a line, or leave out --states.",
            field="states",
        )
    phases, probability, levels = list_states(job.line.installed[0])
    return details.ChainStates(
        phases=phases, probability=probability.tolist(), level_distribution=levels.tolist()
    )


def _spell_checks(job: Job) -> details.Checks:
    up, down, states = spells.checks(job.models, job.space.installed)
    state_times = None
    if states:
        state_times = [details.StateTime(**state._asdict()) for state in states]
    return details.Checks(
        up=details.Spells.from_record(up),
        down=details.Spells.from_record(down),
        equivalent=_equivalent_machine(job),
        states=state_times,
    )


def _equivalent_machine(job: Job) -> details.EquivalentMachine | None:
    """Return None for a line that the equivalent machine cannot model."""
    try:
        performance = EquivalentMachineModel(job.line).performance(job.space.installed)
    except InputError:
        return None
    return details.EquivalentMachine.from_spells(performance.equivalent_spells)
