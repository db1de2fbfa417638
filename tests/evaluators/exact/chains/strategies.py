"""Random stations, with rates and times spread evenly over `span` decades either side of 1."""

from hypothesis import strategies as st


def magnitudes(span):
    return st.integers(-1000, 1000).map(lambda step: 10 ** (span * step / 1000))


def machines(span, modes=1):
    stops = st.fixed_dictionaries({"mttf": magnitudes(span), "mttr": magnitudes(span)})
    kinds = [stops, st.just({})]
    if modes > 1:
        kinds.append(st.fixed_dictionaries({"failure_modes": st.lists(stops, min_size=2, max_size=modes)}))
    return st.builds(lambda rate, stop: {"rate": rate, **stop}, magnitudes(span), st.one_of(kinds))


def exponential(span):
    return machines(span).map(lambda machine: {**machine, "processing": "exponential"})


def erlang(span, modes=2):
    return st.builds(
        lambda machine, k, rule: {**machine, "processing": {"erlang": k}, "on_failure": rule},
        machines(span, modes),
        st.integers(1, 3),
        st.sampled_from(["resume", "restart"]),
    )


def parallel(span):
    listed = st.lists(machines(span), min_size=2, max_size=3).map(lambda units: {"machines": units})
    alike = machines(span, modes=2).map(lambda machine: {**machine, "count": 2})
    return st.one_of(listed, alike).map(lambda station: {**station, "processing": "exponential"})


def stations(span):
    return st.one_of(erlang(span), parallel(span), exponential(span))


failures = st.sampled_from(["operation", "time"])
