from dataclasses import replace

import numpy as np
import pytest

from explorer.analysis.expected import expected_cost
from explorer.bundled import SAMPLES
from explorer.formats.reading import read_instance
from explorer.model.notation import parse_cell
from tests.analysis.builders import loaded
from tests.support import make, run

LONG = "lognormal(mean=1, cv2=1)"


@pytest.mark.parametrize("release", [4, 9, 13, 18, 25])
def test_an_interval_that_is_called_reliable_covers_the_closed_form(release):
    instance = make((1, 0, LONG), (1000, release, 1))
    waits = 1 - parse_cell(LONG).limited_mean(np.array([release - 2 / 3]))[0]
    true = 5 / 3 + 1000 * (release + 1 + waits)
    keys = np.arange(80).reshape(40, 2)
    found = [expected_cost(run(replace(instance, draw_key=key)), draws=20_000) for key in keys]
    missed = [each.reliable and abs(each.value - true) > each.half_width for each in found]
    assert sum(missed) <= 5
    assert release > 4 or all(each.reliable for each in found)


@pytest.mark.parametrize("policy", ["greedy-time", "greedy-eager", "alpha-point"])
@pytest.mark.parametrize(
    "jobs",
    [
        [(1, 0, LONG), (1000, 25, 1)],
        [(1, 0, LONG), *[(10, 25, 0.01)] * 100],
        [(1, 0, LONG), (1, 25, "uniform(0.009, 0.011)"), (1000, 25.01, 1)],
        [*[(1, 0, "uniform(0, 2)")] * 12, (1e6, 20.5, 1)],
    ],
    ids=["a heavy job", "many light jobs", "a heavy job further behind", "a run of times"],
)
def test_weight_that_is_rarely_delayed_makes_the_interval_unreliable(jobs, policy):
    expected = expected_cost(run(make(*jobs), policy))
    assert not expected.reliable and "rare long delays" in expected.method


@pytest.mark.parametrize(
    "jobs",
    [
        [(1, 0, "uniform(0, 20)"), (1e9, 28, 1)],
        [(1, 0, "exp(1)"), (1000, 60, 1)],
        [(1, 0, LONG, None), (1000, 25, None, 1)],
    ],
    ids=["out of reach", "all but out of reach", "on another machine"],
)
def test_a_heavy_job_that_is_never_delayed_leaves_it_reliable(jobs):
    assert expected_cost(run(make(*jobs))).reliable


@pytest.mark.parametrize("draws", [1_000, 20_000])
def test_ordinary_instances_stay_reliable(draws):
    instances = [read_instance(path).instance for path in sorted(SAMPLES.glob("0[1346]*.json"))]
    instances += [loaded(40, 3, "exp(1)", load) for load in (0.2, 1, 5)]
    assert all(expected_cost(run(each), draws=draws).reliable for each in instances)
