"""The simulators against other people's long runs, and against exact answers."""

import numpy as np
import pytest

import interstage
from evaluators.exact.choice import exact
from evaluators.simulation.measuring import Settings, measure
from evaluators.simulation.planning import Planner
from tests.cases import case_id, cases, line, with_the_longest_slow


@pytest.mark.parametrize("case", with_the_longest_slow(cases("lines") + cases("published")), ids=case_id)
def test_auto_on_reference_lines(case):
    (found,) = interstage.evaluate(case["scenario"], bottleneck=False, jobs=1).lines
    assert (
        abs(found.throughput - case["throughput"]) <= 0.0015 * case["throughput"] + 3 * case["standard_error"]
    )
    assert found.ci95 <= 0.001 * found.throughput


FIRST, SECOND = {"rate": 1.1, "mttf": 30, "mttr": 4, "buffer": 6}, {"rate": 1, "mttf": 12, "mttr": 1.5}
EXPONENTIAL, ERLANG = {"processing": "exponential"}, {"processing": {"erlang": 3}}
MODES = {"rate": 1, "failure_modes": [{"mttf": 10, "mttr": 0.5}, {"mttf": 80, "mttr": 8}]}
EXACT = {
    "fluid": line(FIRST, SECOND),
    "fluid, by the clock": line(FIRST, SECOND, failures="time"),
    "fluid, no buffer": line(FIRST | {"buffer": 0}, SECOND),
    "exponential": line(FIRST | EXPONENTIAL, SECOND | EXPONENTIAL),
    "exponential, no buffer": line(FIRST | EXPONENTIAL | {"buffer": 0}, SECOND | EXPONENTIAL),
    "exponential, by the clock": line(FIRST | EXPONENTIAL, SECOND | EXPONENTIAL, failures="time"),
    "restart": line(FIRST | ERLANG | {"on_failure": "restart"}, SECOND | ERLANG | {"on_failure": "restart"}),
    "resume": line(FIRST | ERLANG, SECOND | ERLANG),
    "modes": line(FIRST | EXPONENTIAL, MODES | ERLANG),
    "parallel": line(
        {"rate": 0.4, "count": 3, "buffer": 3} | EXPONENTIAL, {"rate": 0.5, "count": 2} | EXPONENTIAL
    ),
    "alone": line(SECOND | ERLANG | {"on_failure": "restart", "count": 2}),
}


@pytest.mark.parametrize("name", EXACT)
def test_every_measure_matches_the_exact_model(name):
    sizes = np.array(EXACT[name].installed)
    truth = exact(EXACT[name]).performance(sizes)
    precision = 0.0003 if name.startswith("fluid") else 0.001  # Their levels scatter more than their output.
    found = measure([(Planner(EXACT[name]), sizes)], Settings(precision=precision))[0].performance
    assert found.throughput == pytest.approx(truth.throughput, abs=2 * found.ci95 + 1e-9)
    for measured in ("shares", "empty", "full"):
        assert getattr(found, measured) == pytest.approx(getattr(truth, measured), abs=0.004)
    assert found.mean_level == pytest.approx(truth.mean_level, abs=0.03)
    assert found.work_in_process == pytest.approx(truth.work_in_process, abs=0.03)


RIGID = [{"rate": 1, "mttf": 40, "mttr": 4, "repair": {"lognormal": 2.5}}, {"rate": 1, "mttf": 60, "mttr": 3}]


@pytest.mark.parametrize("name", ["fluid", "exponential", "long tail"])
@pytest.mark.slow
def test_intervals_cover_the_truth_about_95_times_in_100(name):
    """Without a buffer, throughput depends on the mean repair alone, so the long tail has an exact answer too."""
    described = EXACT.get(name) or line(*RIGID)
    sizes, planner = np.array(described.installed), Planner(described)
    truth = exact(described)(sizes[None]).throughput[0] if name in EXACT else 1 / (1 + 4 / 40 + 3 / 60)
    runs = [measure([(planner, sizes)], Settings(seed, 0.005))[0].performance for seed in range(200)]
    assert 180 <= sum(abs(run.throughput - truth) <= run.ci95 for run in runs) <= 198
