import math
import subprocess
import sys

import numpy as np
import pytest
from scipy import integrate, stats

from explorer.model.families import BY_KIND
from explorer.model.notation import parse_cell

pytestmark = pytest.mark.filterwarnings("error")

DRAWS = np.array([1e-6, 0.013, 0.26, 0.49, 0.77, 0.999])
PEERS = {
    "randint(1, 6)": stats.randint(1, 7),
    "uniform(2, 6)": stats.uniform(2, 4),
    "exp(4)": stats.expon(scale=4),
    "geometric(4)": stats.geom(0.25),
    "gamma(mean=4, cv2=0.5)": stats.gamma(2, scale=2),
    "gamma(sd=2, mean=4)": stats.gamma(4),
    f"lognormal(mean={math.exp(0.5)}, cv2={math.e - 1})": stats.lognorm(1),
    "weibull(mean=6, cv2=5)": stats.weibull_min(0.5, scale=3),
    "pareto(mean=1.5, cv2=1/3)": stats.pareto(3),
    "pareto(mean=2, cv2=inf)": stats.pareto(2),
    "triangular(1, 2, 6)": stats.triang(0.2, 1, 5),
    "triangular(0, 0, 3)": stats.triang(0, 0, 3),
    "triangular(1, 3, 3)": stats.triang(1, 1, 2),
    "pert(1, 2, 6)": stats.beta(1.8, 4.2, 1, 5),
    "normal(1, 2)": stats.truncnorm(-0.5, np.inf, 1, 2),
    "{20: 0.1, 0: 0.9}": stats.rv_discrete(values=([0, 20], [0.9, 0.1])),
    "{1: 1/3, 4: 2/3}": stats.rv_discrete(values=([1, 4], [1 / 3, 2 / 3])),
    "samples(3, 4, 4, 9)": stats.rv_discrete(values=([3, 4, 9], [0.25, 0.5, 0.25])),
}


def test_every_random_family_has_a_peer():
    assert {type(parse_cell(text)) for text in [*PEERS, "1"]} == set(BY_KIND)


@pytest.mark.parametrize("text", PEERS)
def test_moments_and_quantiles_agree_with_scipy(text):
    ours, theirs = parse_cell(text), PEERS[text]
    assert ours.mean == pytest.approx(theirs.mean(), rel=1e-10)
    assert ours.variance == pytest.approx(theirs.var(), rel=1e-10)
    np.testing.assert_allclose(ours.quantile(DRAWS), theirs.ppf(DRAWS), rtol=1e-8)


@pytest.mark.parametrize("cv2", [1e-12, 0.9e-8, 1.1e-8, 1e-3])
def test_a_narrow_weibull_has_its_stated_variance(cv2):
    times = parse_cell(f"weibull(mean=1, cv2={cv2})").quantile((np.arange(400_000) + 0.5) / 400_000)
    assert times.var() == pytest.approx(cv2, rel=1e-3)


@pytest.mark.parametrize("text", PEERS)
def test_text_reads_back_as_the_same_distribution(text):
    assert parse_cell(str(parse_cell(text))) == parse_cell(text)


def area_beyond(peer, time):
    """E[(P - time)+], as the area under the survival function."""
    if not hasattr(peer, "pdf"):
        values = np.arange(400)
        return (np.maximum(values - time, 0) * peer.pmf(values)).sum()
    low, high = peer.support()
    area, _ = integrate.quad(peer.sf, max(low, time), high, epsabs=0, epsrel=1e-9)
    return area + max(low - time, 0)


@pytest.mark.parametrize("text", PEERS)
def test_tails_agree_with_numerical_integration(text):
    ours, theirs = parse_cell(text), PEERS[text]
    times = np.array([0, 0.5, 1.5, 2.9, 4, 5.5, 19])
    survival = theirs.sf(np.floor(times) if ours.is_integer else times)
    excess = np.array(
        [area_beyond(theirs, t) if s > 0 else 0 for t, s in zip(times, survival, strict=True)]
    )
    np.testing.assert_allclose(ours.survival(times), survival, rtol=1e-9)
    np.testing.assert_allclose(ours.limited_mean(times), ours.mean - excess, atol=1e-7)
    remaining = [ours.mean_beyond(t) - t for t in times]
    np.testing.assert_allclose(remaining, excess / np.where(survival > 0, survival, 1), rtol=1e-7)


@pytest.mark.parametrize(
    ("text", "age", "remaining"),
    [
        ("exp(4)", 1e5, 4),
        ("geometric(4)", 1e5 + 0.25, 3.75),
        ("gamma(mean=2, cv2=0.5)", 200, 202 / 201),
        ("gamma(mean=2, cv2=0.5)", 1e4, 10_002 / 10_001),
        ("weibull(mean=6, cv2=5)", 3e4, 606),
        ("weibull(mean=6, cv2=5)", 3e8, 60_006),
        ("pareto(mean=2, cv2=inf)", 1e20, 1e20),
        ("normal(5, 1)", 1005, 1e-3 - 2e-9),
        ("triangular(1, 3, 3)", 3 - 2e-6, 1e-6),
        ("pert(0, 0, 1)", 1 - 6e-6, 1e-6),
        ("randint(1, 1e9)", 1e9 - 2, 1.5),
    ],
)
def test_far_tails_have_their_closed_forms(text, age, remaining):
    assert parse_cell(text).mean_beyond(age) - age == pytest.approx(remaining, rel=1e-6)


@pytest.mark.parametrize(
    ("text", "peer", "age"),
    [
        (f"lognormal(mean={math.exp(0.5)}, cv2={math.e - 1})", stats.lognorm(1), 1e20),
        ("gamma(mean=1, cv2=1e-4)", stats.gamma(1e4, scale=1e-4), 1.25),
        ("gamma(mean=1, cv2=30)", stats.gamma(1 / 30, scale=30), 1e5),
    ],
)
def test_far_tails_agree_with_the_density(text, peer, age):
    stretch = np.linspace(0, 1, 20_001) ** 2 * age * (2 if "log" in text else 0.02)
    density = np.exp(peer.logpdf(age + stretch) - peer.logpdf(age))
    remaining = np.trapezoid(stretch * density, stretch) / np.trapezoid(density, stretch)
    assert parse_cell(text).mean_beyond(age) - age == pytest.approx(remaining, rel=1e-6)


@pytest.mark.parametrize(
    ("text", "age", "mean"),
    [
        ("0.3", 0.1, 0.3),
        ("0.3", 0.3 - 1e-15, 0.3 - 1e-15),
        ("0.3", 7, 7),
        ("{1: 0.9, 20: 0.1}", 1 - 1e-13, 20),
        ("{0: 0.9, 20: 0.1}", 0, 20),
        ("randint(1, 4)", 2 - 1e-13, 3.5),
        ("geometric(1)", 1, 1),
        ("geometric(3)", 2 - 1e-13, 5),
        ("uniform(2, 6)", 6 - 1e-13, 6 - 1e-13),
        ("exp(4)", 2, 6),
    ],
)
def test_a_value_within_rounding_of_the_age_is_not_beyond_it(text, age, mean):
    assert parse_cell(text).mean_beyond(age) == mean


@pytest.mark.parametrize("family", ["gamma", "lognormal", "weibull", "pareto"])
@pytest.mark.parametrize("cv2", [1e-30, 1e-12, 1e-3, 1, 1e6])
def test_the_mean_beyond_is_finite_and_rises_at_any_scale(family, cv2):
    time = parse_cell(f"{family}(mean=1, cv2={cv2})")
    means = np.array([time.mean_beyond(age) for age in [0, *np.logspace(-30, 60, 91)]])
    assert np.isfinite(means).all()
    assert means[0] == pytest.approx(1)
    assert (means[1:] >= means[:-1] * (1 - 1e-12)).all()


def test_the_common_times_need_no_scipy():
    script = (
        "import sys; from explorer.model.notation import parse_cell\n"
        "for text in '3', '{1: 1}', 'uniform(1, 2)', 'exp(2)', 'randint(1, 2)', 'geometric(2)':\n"
        "    parse_cell(text).mean_beyond(0.5)\n"
        "print('scipy' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "False"
