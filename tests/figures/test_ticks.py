import pytest

from explorer.figures.paper.axes import linear_axis, log_axis
from explorer.figures.paper.typesetter import Typesetter
from explorer.figures.ticks import linear_ticks, log_ticks
from explorer.model.figure_settings import FigureSettings


@pytest.mark.parametrize(
    ("axis", "labels"),
    [
        ((0, 10, 5), "0 2 4 6 8 10"),
        ((0, 10, 4), "0 5 10"),
        ((0.1 + 0.2, 0.6, 3.5), "0.3 0.4 0.5 0.6"),
        ((0.5, 3.5, 20, True), "1 2 3"),
        ((0, 2e6, 2), "0 1e6 2e6"),
    ],
)
def test_ticks_are_round_and_as_many_as_fit(axis, labels):
    assert [label for _, label in linear_ticks(*axis)] == labels.split()


@pytest.mark.parametrize(
    ("room", "labels"), [(6, "1 2 5 10 20 50 100"), (4, "1 3 10 30 100"), (2, "1 10 100")]
)
def test_a_log_axis_thins_out_its_ticks(room, labels):
    assert [label for _, label in log_ticks(0, 2, room)] == labels.split()


@pytest.mark.parametrize("room", [3, 5, 9])
def test_screen_and_paper_agree_when_they_have_the_same_room(room):
    typesetter = Typesetter(FigureSettings(font_size=10))
    linear = linear_axis(typesetter, (3, 77), 19 * room, (), upright=True)
    assert [at for at, _ in linear.ticks] == [at for at, _ in linear_ticks(3, 77, room)]
    log = log_axis(typesetter, (1, 1000), 19 * room, ())
    assert [at for at, _ in log.ticks] == pytest.approx([10**at for at, _ in log_ticks(0, 3, room)])
