import pytest

from explorer.analysis.lab.comparison import compare, lineup
from explorer.analysis.lab.generators import Recipe, random_instance
from explorer.analysis.lab.search.driver import Finding
from explorer.analysis.lab.sweep import Point, Sweep
from explorer.figures.comparison import finding_scenes, ranking_scene, sweep_scene
from explorer.policies.rule import Rule
from tests.support import make


def test_each_policy_has_a_dot_of_its_own_colour_and_its_interval_over_the_floor():
    instance = random_instance(6, 2, cv2=1, load=float("inf"))
    ranking = compare(instance, lineup(Rule("mine", lambda o: o.mean)), draws=100).ranking
    *curves, floor = ranking_scene(ranking).curves
    dots, intervals = [c for c in curves if c.markers], [c for c in curves if not c.markers]
    assert [dot.y[0] for dot in dots] == [each.expected_cost for each in ranking.standings]
    assert len({dot.colour for dot in dots}) == 8
    widths = [2 * each.half_width for each in ranking.standings if not each.exact]
    assert [line.y[1] - line.y[0] for line in intervals] == pytest.approx(widths)
    assert floor.y[0] == ranking.standings[0].floor


def test_a_sweep_draws_a_guarantee_only_where_there_is_one_and_marks_a_claim():
    promises = {"greedy-time": (7, False), "greedy-time-2020": (6, True), "mine": (None, False)}
    points = tuple(Point(x, p, 1.5, 1.2, 1.8, *promises[p]) for x in (1, 2) for p in promises)
    recipe = Recipe(5, 2, "unrelated", "gamma", 0, 1, 0)
    assert [curve.label for curve in sweep_scene(Sweep("load", recipe, 1, points, ())).curves] == [
        "greedy-time",
        "greedy-time: guarantee",
        "greedy-time-2020",
        "greedy-time-2020: claimed guarantee",
        "mine",
    ]


def test_a_finding_is_drawn_beside_its_optimum():
    policy, best = finding_scenes(Finding.of(make((2, 0, 3))))
    assert (policy.title, policy.bars.start[0]) == ("greedy-time: nominal cost 10", 2)
    assert (best.title, best.bars.start[0]) == ("Optimum: cost 6", 0)
