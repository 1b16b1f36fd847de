"""Instances for the tests and benchmarks of the analysis."""

import numpy as np
from hypothesis import strategies as st

from explorer.bundled import SAMPLES
from explorer.formats.reading import read_instance
from explorer.model.cells import Cells
from explorer.model.instance import Instance
from explorer.model.notation import parse_cell
from tests.support import make

FAMILIES = [
    "2.1",
    "exp(2)",
    "gamma(mean=2, cv2=3)",
    "lognormal(mean=2, cv2=0.5)",
    "weibull(mean=2, cv2=0.3)",
    "pareto(mean=2, cv2=inf)",
    "uniform(1, 3)",
    "triangular(0, 1, 4)",
    "pert(1, 2, 6)",
    "normal(1, 2)",
    "{0: 0.3, 2.5: 0.6, 40: 0.1}",
    "samples(1, 1.1, 3)",
    "randint(0, 4)",
    "geometric(2.5)",
]
"""A time of every kind that the notation offers."""


def sample(number):
    return read_instance(next(SAMPLES.glob(f"{number:02}-*.json"))).instance


def loaded(jobs, machines, like="1", load=1.0, seed=0):
    """Whole means up to 20 in the shape of `like`, and whole releases at a given load."""
    rng = np.random.default_rng(seed)
    mean = rng.integers(1, 21, (jobs, machines)).astype(float)
    span = mean.min(axis=1).sum() / machines / load
    return Instance.create(
        [f"M{i + 1}" for i in range(machines)],
        [f"J{j + 1}" for j in range(jobs)],
        Cells.from_means(mean, parse_cell(like)),
        rng.integers(1, 11, jobs),
        np.floor(np.sort(rng.uniform(0, span, jobs))),
    )


@st.composite
def small_instances(draw, jobs=5, machines=2, random=True, units=(1, 0.1, 1 / 3, 1e-7, 2500)):
    """Times that are small multiples of a unit, with zero-length outcomes and CV² up to 19."""
    unit = draw(st.sampled_from(units))
    fixed = st.integers(1, 5).map(lambda time: time * unit)
    two_valued = st.builds(
        lambda low, more, odds: f"{{{low * unit}: {1 - odds}, {(low + more) * unit}: {odds}}}",
        st.integers(0, 2),
        st.integers(1, 4),
        st.sampled_from([0.05, 0.2, 0.5, 0.9]),
    )
    cell = st.one_of(fixed, two_valued, two_valued, st.none()) if random else fixed | st.none()
    width = draw(st.integers(1, machines))
    times = st.lists(cell, min_size=width, max_size=width).filter(any)
    job = st.tuples(st.sampled_from([0.01, 1, 2, 3.5, 7, 100]), st.integers(0, 6), times)
    rows = draw(st.lists(job, min_size=1, max_size=jobs))
    return make(*((weight, release * unit, *times) for weight, release, times in rows))
