import pytest

from explorer.analysis.lab.generators import Recipe, random_instance
from explorer.analysis.lab.ranking import lineup, rank_policies
from explorer.analysis.lab.search.driver import WorstCase
from explorer.analysis.lab.sweep import Point, Sweep
from explorer.figures.comparison import ranking_scene, sweep_scenes, worst_case_scenes
from explorer.policies.rule import Rule
from tests.support import make


def test_each_policy_has_a_dot_of_its_own_colour_and_its_interval_over_the_floor():
    instance = random_instance(6, 2, cv2=1, load=float("inf"))
    ranking = rank_policies(
        instance, lineup(*(Rule(name, lambda o: o.mean) for name in "ab")), draws=100
    )
    *curves, floor = ranking_scene(ranking).curves
    dots, intervals = [c for c in curves if c.markers], [c for c in curves if not c.markers]
    assert [dot.y[0] for dot in dots] == [each.expected_cost for each in ranking.standings]
    assert len({dot.colour for dot in dots}) == 9
    widths = [2 * each.half_width for each in ranking.standings if not each.exact]
    assert [line.y[1] - line.y[0] for line in intervals] == pytest.approx(widths)
    assert floor.y[0] == ranking.standings[0].floor


def test_a_sweeps_axis_fits_the_measurements_and_the_guarantees_get_their_own():
    promises = {"greedy-time": (7, False), "greedy-time-2020": (6, True), "mine": (None, False)}
    points = tuple(Point(x, p, 1.5, 1.2, 1.8, *promises[p]) for x in (1, 2) for p in promises)
    recipe = Recipe(5, 2, "unrelated", "gamma", 0, 1, 0)
    measured, guarantees = sweep_scenes(Sweep("load", recipe, 1, points, []))
    assert [curve.label for curve in measured.curves] == list(promises)
    assert 1.1 < measured.y_range[0] < 1.2 < 1.8 < measured.y_range[1] < 1.9
    assert [curve.label for curve in guarantees.curves] == [
        "greedy-time: guarantee",
        "greedy-time-2020: claimed guarantee",
    ]
    assert len(sweep_scenes(Sweep("load", recipe, 1, points[2::3], []))) == 1


def test_a_worst_case_is_drawn_beside_its_optimum():
    policy, best = worst_case_scenes(WorstCase.of(make((2, 0, 3))))
    assert (policy.title, policy.bars.start[0]) == ("greedy-time: nominal cost 10", 2)
    assert (best.title, best.bars.start[0]) == ("Optimum: cost 6", 0)
