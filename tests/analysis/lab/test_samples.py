import re

import numpy as np
import pytest

from explorer.analysis.lab.generators import forced_idle_instance, tight_instance
from explorer.analysis.lab.search.driver import WorstCase
from explorer.analysis.optimum import optimum
from explorer.bundled import SAMPLES
from explorer.formats.native.json_file import json_lines
from explorer.formats.reading import read_instance
from explorer.model.figure_settings import FigureSettings
from explorer.progress import silent
from explorer.replay.trace import run_policy
from tests.analysis.lab.references import equal_times_optimum

NOMINAL = FigureSettings(view="nominal", colour_by="group")
BESIDE_EAGER = FigureSettings(
    view="realized", beside="greedy-eager", layout="stacked", colour_by="group"
)


def sample(name):
    return read_instance(SAMPLES / f"{name}.json").instance


def stated_ratio(instance):
    """What the description says, as the range of values that round to it."""
    text = re.search(r"ratio to the optimum is (\d+\.(\d+))", instance.description)
    return pytest.approx(float(text[1]), abs=0.5 * 10 ** -len(text[2]))


@pytest.mark.parametrize(
    ("name", "made"),
    [
        ("07-theorem-2", tight_instance(3).with_settings(figure=NOMINAL)),
        ("08-remark-2", forced_idle_instance(10).with_settings(seed=5, figure=BESIDE_EAGER)),
    ],
)
def test_the_papers_samples_are_what_the_generators_make(name, made):
    assert list(json_lines(sample(name), silent)) == list(json_lines(made, silent))


@pytest.mark.parametrize(
    ("name", "least_cost"),
    [
        ("09-worst-greedy-time-2020", lambda instance: optimum(instance).value),
        ("11-worst-greedy-list", equal_times_optimum),
    ],
)
def test_a_worst_case_has_the_ratio_that_it_states(name, least_cost):
    instance = sample(name)
    cost = run_policy(instance).schedule.nominal_cost
    assert cost / least_cost(instance) == stated_ratio(instance)


def test_the_worst_case_of_greedy_time_has_its_ratio_whatever_its_light_jobs_cost():
    instance = sample("10-worst-greedy-time")
    light = instance.weight == 1
    heavy = equal_times_optimum(instance.select_jobs(np.flatnonzero(~light)))
    all_work = instance.cells.mean.min(axis=1).sum()
    cost = run_policy(instance).schedule.nominal_cost
    assert cost / heavy == stated_ratio(instance)
    assert cost / (heavy + light.sum() * all_work) == stated_ratio(instance)


def test_the_printed_rule_exceeds_its_claimed_guarantee_by_plain_arithmetic():
    instance = sample("09-worst-greedy-time-2020")
    decoys = instance.weight[2:-1]
    # Early on M1; Last from 1497 and then Heavy on M2; the others on M1 from time 1e7.
    policy = 1998 + 2994 + 1e7 * (2994 + 1498) + decoys @ (1e7 * np.arange(2, 13))
    # Heavy and then Early on M1; the others on M2 from time 1.
    reference = 1e7 * 1000 + 1999 + decoys @ (1 + 1497 * np.arange(1, 12)) + 1 + 1497 * 12
    assert run_policy(instance).schedule.nominal_cost == policy
    assert policy > 20 * reference
    assert str(WorstCase.of(instance)).endswith("This refutes the claimed guarantee of 6.")
