"""Hypothesis strategies for small instances, full of ties, zeros and ineligible cells."""

from hypothesis import strategies as st

from explorer.policies.catalog import POLICIES
from tests.support import make

policies = st.sampled_from(sorted(POLICIES))
fixed_times = st.integers(1, 6) | st.sampled_from([0.1, 0.3, 2.5, "2/3"])
times = fixed_times | st.sampled_from(
    ["exp(2)", "{0: 0.75, 8: 0.25}", "{0: 0.5, 2: 0.5}", "uniform(1, 3)", "randint(1, 3)"]
)


@st.composite
def instances(draw, cells=times, max_jobs=9):
    machines = draw(st.integers(1, 3))
    row = st.lists(cells | st.none(), min_size=machines, max_size=machines).filter(any)
    job = st.tuples(st.integers(1, 5), st.integers(0, 8), row)
    jobs = draw(st.lists(job, min_size=1, max_size=max_jobs))
    instance = make(*((weight, release, *cells) for weight, release, cells in jobs))
    return instance.with_settings(seed=draw(st.integers(0, 50)))
