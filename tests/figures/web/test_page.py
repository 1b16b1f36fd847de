import io
import re
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image

import explorer
from explorer.cli.main import main
from explorer.figures.paper import encoding
from explorer.figures.paper.files import figures, make_figure, pages_of, picture_of
from explorer.figures.paper.fonts import house_style
from explorer.figures.paper.views import Views
from explorer.figures.web.captions import caption
from explorer.figures.web.formulas import FormulaStore
from explorer.figures.web.frames import ShapeStore
from explorer.figures.web.markup import tag
from explorer.figures.web.page import replay_page, replay_picture
from explorer.formats.samples import FIRST_SAMPLE
from explorer.model.cells import Cells
from explorer.model.figure_settings import FigureSettings
from explorer.model.instance import Instance
from explorer.progress import silent
from explorer.replay.moment import Moment
from tests.figures.web.browser import chromium, visit
from tests.support import make, run

HOSTILE = (
    "</script><script>alert(1)</script>",
    '"><img src=x onerror=alert(2)>',
    "<!-- ${title} $& &amp;",
    "</svg></template>" + "W" * 150,
)


@pytest.fixture(scope="module")
def browser():
    with chromium() as running:
        yield running


@pytest.fixture(scope="module")
def tour(tmp_path_factory):
    path = tmp_path_factory.mktemp("web") / "replay.html"
    assert main(["export", str(FIRST_SAMPLE), "-o", str(path)]) == 0
    return path


@pytest.fixture(scope="module")
def tab(browser, tour):
    with visit(browser, tour) as opened:
        yield opened


@pytest.fixture
def page(tab):
    """The tour, freshly loaded. A new tab for each test would cost a process."""
    tab.set_viewport_size({"width": 1200, "height": 700})
    tab.reload()
    return tab


def heading(page):
    return page.get_by_role("heading", level=2).inner_text()


def figure_text(page):
    return page.locator("figure svg:visible").text_content()


def overflows(page):
    return page.evaluate("document.documentElement.scrollWidth > innerWidth")


def test_the_first_samples_page_is_small(tour):
    assert tour.stat().st_size < 500_000


def test_keys_buttons_and_slider_step_the_figure_and_its_words(page):
    assert heading(page) == "A arrives at 0 with weight 3"
    page.keyboard.press("ArrowLeft")
    page.keyboard.press("ArrowRight")
    page.get_by_role("button", name="Next step").click()
    assert heading(page).startswith("C arrives")
    assert "C arrives" in figure_text(page)
    slider = page.get_by_role("slider", name="Step")
    slider.fill("5")
    slider.press("ArrowLeft")
    assert slider.get_attribute("aria-valuetext") == "E arrives at 3 with weight 2"
    assert "CPU: A, E." in page.locator("figure").get_attribute("aria-label")
    page.keyboard.press("End")
    page.keyboard.press("ArrowRight")
    assert (heading(page), page.inner_text("#counter")) == ("All jobs are done", "9/9")
    page.keyboard.press("Home")
    assert heading(page).startswith("A arrives")


def test_each_arrival_shows_the_runs_costs_and_choice(page):
    result = explorer.run(explorer.load(FIRST_SAMPLE))
    for job in result.jobs:
        cells = page.locator(".current tbody th + td").all_inner_texts()
        shown = [0 if "cannot" in text else float(text.split()[0]) for text in cells]
        assert shown == pytest.approx([cost or 0 for cost in job.costs], rel=1e-3)
        assert page.inner_text(".current .chosen th") == job.machine
        page.keyboard.press("ArrowRight")
    assert f"is {result.nominal_cost:g} with every time" in page.inner_text(".current")


def test_play_runs_to_the_end_and_can_be_paused(browser, tour):
    with visit(browser, tour) as page:
        page.clock.install(time=0)
        page.clock.pause_at(600)
        page.keyboard.press("Space")
        page.clock.run_for(2500)
        page.get_by_role("button", name="Pause").click()
        page.clock.run_for(5000)
        assert page.inner_text("#counter") == "3/9"
        page.keyboard.press("Space")  # On the focused button, which must act once.
        page.clock.run_for(60_000)
        assert (page.inner_text("#counter"), page.inner_text("#play")) == ("9/9", "Play")
        page.click("#play")
        assert page.inner_text("#counter") == "1/9"


@pytest.mark.parametrize("width", [320, 700, 1366])
def test_the_page_fits_and_stays_readable(page, width):
    page.set_viewport_size({"width": width, "height": 700})
    page.get_by_role("slider").fill("4")
    assert not overflows(page)
    assert page.eval_on_selector(".current .scrollable", "e => e.scrollWidth <= e.clientWidth")
    label = page.locator("figure svg:visible text", has_text="Cloud").first
    assert label.evaluate("e => parseFloat(e.style.fontSize) * e.getScreenCTM().a") >= 9
    assert page.evaluate("document.fonts.load('8px figure').then(fonts => fonts.length)") == 1


def test_without_scripts_it_shows_the_end_and_every_decision(browser, tour):
    with visit(browser, tour, java_script_enabled=False) as page:
        assert "at the end" in figure_text(page)
        assert page.get_by_role("heading", level=2).count() == 9
        assert not page.is_visible("#controls")


def test_hostile_names_stay_text(browser, tmp_path):
    instance = replace(
        make((1, 0, 2, 3), (2, 1, 3, 1)),
        jobs=HOSTILE[:2],
        machines=HOSTILE[2:],
        name=HOSTILE[0] + "</title>",
        description=HOSTILE[1],
    )
    rule = explorer.Rule(HOSTILE[1], lambda option: 1.0)
    explorer.export(explorer.run(instance, rule), tmp_path / "x.html", time_unit=HOSTILE[2])
    with visit(browser, tmp_path / "x.html", 360) as page:
        assert page.title() == instance.name
        assert heading(page).startswith(HOSTILE[0])
        assert page.locator(".current tbody th").all_inner_texts() == list(HOSTILE[2:])
        page.keyboard.press("ArrowRight")
        assert heading(page).startswith(HOSTILE[1])
        assert HOSTILE[2] in figure_text(page)
        assert (page.locator("script").count(), page.locator("img").count()) == (1, 0)
        assert not overflows(page)


def test_a_stored_frame_looks_like_its_svg_file(browser, tmp_path):
    """The store has other frames first, whose markers and clip paths must not get in the way."""
    trace = run(make((1, 0, "exp(2)", 3), (2, 1, 3, 1), (2, 2, 3, 2)))
    views = Views(trace)
    store = ShapeStore()
    with house_style():
        store.add(make_figure(views, FigureSettings(view="cost", width="90mm")))
        settings = FigureSettings(view="cost", cost_axis="time", time_range=(1, 9))
        typesetter, pages = pages_of(picture_of(views, settings, frames=True), settings)
        *_, frame = map(store.add, figures(typesetter, pages, silent))
        svg = encoding.svg(next(figures(typesetter, pages[-1:], silent)))
    shapes = "".join(store.shapes[place] for place in frame.shapes)
    stored = (
        f'<svg viewBox="{frame.view_box}" stroke-linejoin="round">'
        f"<defs>{store.definitions}</defs>{shapes}</svg>"
    )
    pictures = []
    for markup in (svg[svg.index(b"<svg") :].decode(), stored):
        html = f"<meta charset=utf-8><style>svg {{ width: 1000px; height: 600px }}</style>{markup}"
        (tmp_path / "frame.html").write_text(html, "utf-8")
        with visit(browser, tmp_path / "frame.html") as page:
            pictures.append(np.array(Image.open(io.BytesIO(page.screenshot())).convert("L"), int))
    assert (pictures[0] < 100).sum() > 2000
    assert (abs(pictures[0] - pictures[1]) > 100).sum() < 100


@pytest.mark.parametrize(
    "settings", [{"math": True, "titles": "$J_1$"}, {"view": "area", "area_of": "realized"}]
)
def test_a_frame_that_reuses_the_last_one_has_the_shapes_of_one_drawn_afresh(settings):
    trace = run(make((1, 0, "exp(2)", 9), (5, 1, 1, 9), (2, 2, 3, 2)))
    settings = FigureSettings(**settings)
    store = ShapeStore()
    with house_style():
        typesetter, pages = pages_of(picture_of(trace, settings, frames=True), settings)
        in_turn = list(map(store.add, figures(typesetter, pages, silent)))
        afresh = [store.add(next(figures(typesetter, [page], silent))) for page in pages[1:]]
    assert in_turn[1:] == afresh
    assert len({tuple(frame.shapes) for frame in afresh}) == 3


@pytest.mark.parametrize(
    ("settings", "first", "steps"),
    [
        ({}, "J1 arrives", 3),
        ({"step": 2}, "J2 arrives", 3),
        ({"step": 0}, "No job has arrived", 4),
        ({"step": "e2"}, "J1 becomes available", 4),
        ({"step": 2, "storyboard": "end,2"}, "J2 arrives", 2),
        ({"step": 9}, "J1 arrives", 3),
    ],
)
def test_the_page_opens_at_the_chosen_step(settings, first, steps):
    trace = run(make((1, 0, 3), (1, 5, 2)))
    settings = FigureSettings(view="nominal", width="84mm", **settings)
    html = replay_page(Views(trace), settings, silent).html
    headings = re.findall("<h2>(.*?)</h2>", html)
    assert first in headings[int(re.search('data-opening="(.*?)"', html)[1])]
    assert len(headings) == steps


@pytest.mark.parametrize("math", [False, True])
def test_names_in_the_words_are_mathematics_on_request(math):
    store = FormulaStore(FigureSettings(math=math))
    words = tag("p", tag("b", r"$\hat{J}<1$ & $\hat{J}<1$"), tag("i", "$x^$ <b>"), title="$a$")
    paragraph = ElementTree.fromstring(store.typeset(words))
    assert [title.text for title in paragraph.iter("title")] == [r"\hat{J}<1"] * 2 * math
    assert store.definitions.count("<path") == math
    assert (paragraph.find("i").text, paragraph.get("title")) == ("$x^$ <b>", "$a$")


def spread_out(jobs, machines):
    means = 1.0 + np.arange(jobs * machines).reshape(jobs, machines) % 23
    names = [f"M{i}" for i in range(machines)], [f"J{j}" for j in range(jobs)]
    return Instance.create(*names, Cells.from_means(means), release=np.arange(jobs))


def test_a_large_run_gets_fewer_steps_and_says_so():
    moments, picture = replay_picture(Views(run(spread_out(1000, 3))), FigureSettings(), silent)
    assert len(moments) == len(picture.pages) < 20
    assert (moments[0].arrived, moments[-1].is_end) == (1, True)
    assert f"{len(moments)} evenly spaced" in picture.notes[0]


def test_of_many_machines_the_cheapest_and_a_hand_placement_are_listed():
    instance = replace(spread_out(1, 20), placed=np.array([19]))
    html = caption(Moment.after_arrival(run(instance), 1), "")
    assert re.findall('scope="row">(.*?)<', html) == ["M19", *(f"M{i}" for i in range(7))]
    assert "12 more machines" in html


def test_close_costs_get_the_digits_that_tell_them_apart():
    html = caption(Moment.after_arrival(run(make((1, 0, 1.00001, 1.00002)), "greedy-list"), 1), "")
    assert re.findall("</th><td>([0-9.]+)", html) == ["1.00001", "1.00002"]


def test_an_instance_without_jobs_has_one_step(tmp_path):
    explorer.export(spread_out(0, 2), tmp_path / "empty.html")
    assert (tmp_path / "empty.html").read_text("utf-8").count("<section") == 1
