import csv
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image

from explorer.figures.paper.files import export
from explorer.figures.paper.latex import latex
from explorer.figures.paper.typesetter import Typesetter
from explorer.formats.csv_text import unguard
from explorer.model.figure_settings import FigureSettings
from tests.figures.paper.helpers import ODD_NAMES, compiled, figure, named, saved, texts, tool
from tests.support import make, run


@pytest.mark.parametrize("font", ["serif", "sans"])
def test_odd_names_are_text_in_a_pdf(tmp_path, font):
    text = tool("pdftotext", saved(named(*ODD_NAMES), tmp_path / "f.pdf", font=font), "-")
    assert all(name in text for name in ODD_NAMES)


def test_odd_names_are_text_in_an_svg(tmp_path):
    root = ElementTree.parse(saved(named(*ODD_NAMES), tmp_path / "f.svg")).getroot()
    assert set(ODD_NAMES) <= {element.text for element in root.iterfind(".//{*}text")}


@pytest.mark.parametrize("ending", ["png", "gif"])
def test_odd_names_are_drawn_as_pixels_without_a_warning(tmp_path, ending):
    settings = FigureSettings(view="nominal", dpi=300, storyboard=("end",))
    assert export(named(*ODD_NAMES), tmp_path / f"f.{ending}", settings) == []


@pytest.mark.parametrize(("view", "packages"), [("nominal", r"\usepackage{tikz}"), ("table", "")])
def test_odd_names_are_text_in_latex(tmp_path, view, packages):
    pdf = compiled(saved(named(*ODD_NAMES), tmp_path / "f.tex", view=view), packages=packages)
    text = "".join(tool("pdftotext", pdf, "-").split())
    assert all(
        piece in text for piece in ("b&50%", "$x", "<b>", "back\\slash", "αβγ", "=1+1", "--")
    )
    assert "Zoë" in text or "Zoe\u0308" in text
    assert "Type 3" not in tool("pdffonts", pdf)


def test_a_name_is_no_formula_in_the_csv_and_comes_back_unchanged(tmp_path):
    path = saved(named(*ODD_NAMES), tmp_path / "f.csv", view="nominal")
    names = [row["job"] for row in csv.DictReader(path.read_text("utf-8-sig").splitlines())]
    assert not any(name.startswith("=") for name in names)
    assert tuple(map(unguard, names)) == ODD_NAMES


def test_mathematics_is_an_option(tmp_path):
    trace, path = named("$J_1$ first"), tmp_path / "f.tex"
    assert "{$J_1$ first}" not in saved(trace, path).read_text()
    assert "{$J_1$ first}" in saved(trace, path, math=True).read_text()
    assert "$" not in tool("pdftotext", saved(trace, tmp_path / "f.pdf", math=True), "-")


def test_mathematics_from_latex_packages_compiles_without_them(tmp_path):
    trace = named(r"$J_{\text{abc}}$", r"$\mathbb{R}\dfrac{1}{2}$", r"$x\lesssim y$")
    text = tool("pdftotext", compiled(saved(trace, tmp_path / "f.tex", math=True)), "-")
    assert all(piece in text for piece in ("abc", "R", "lesssim"))


def test_formulas_in_an_svg_need_no_font_and_look_as_in_the_png(tmp_path):
    trace = named(r"$\mathcal{J}_7$", r"$\hat{J}$")
    plain = {"view": "nominal", "marks": ("names",), "math": True, "width": "1in", "dpi": 600}
    svg = saved(trace, tmp_path / "f.svg", colours={"*": "white"}, **plain)
    root = ElementTree.parse(svg).getroot()
    assert {g.get("aria-label") for g in root.iterfind(".//{*}g[@role]")} == {*trace.instance.jobs}
    assert not root.findall(".//{*}tspan")
    tool("rsvg-convert", "-w", "600", svg, "-o", tmp_path / "viewer.png")
    saved(trace, tmp_path / "ours.png", colours={"*": "white"}, **plain)
    inks = []
    for name in ("viewer.png", "ours.png"):
        with Image.open(tmp_path / name) as image:
            inks.append(np.asarray(image.convert("L"))[50:320, 330:520] < 128)
    assert inks[1].sum() > 500
    assert (inks[0] & inks[1]).sum() > 0.75 * (inks[0] | inks[1]).sum()


def test_tikz_sets_what_only_latex_can_and_other_formats_say_so(tmp_path):
    names = r"$\underbrace{J}_1$", r"$\bigl(a\bigr)$", r"$\OPT$", r"$a\le\bm{b}\frac12$"
    trace, settings = named(*names), FigureSettings(math=True, view="nominal")
    assert export(trace, tmp_path / "f.tex", settings) == []
    text = tool("pdftotext", compiled(tmp_path / "f.tex"), "-")
    assert "OPT" in text and "$" not in text and "bm" not in text
    warnings = export(trace, tmp_path / "f.pdf", settings)
    assert [warning.startswith("Only LaTeX") for warning in warnings] == [True] * 3


@pytest.mark.parametrize(
    "name", [r"$\input{x}$", r"$\text{\input{x}}$", r"$\mbox{a_b}$", "$a}$", r"$\underbrace{x^}$"]
)
def test_a_formula_that_would_break_latex_or_read_a_file_stays_text(tmp_path, name):
    [warning] = export(named(name), tmp_path / "f.tex", FigureSettings(math=True))
    assert "not valid mathematics" in warning
    assert latex((name,)) in (tmp_path / "f.tex").read_text()


def test_the_cost_label_is_mathematics_without_the_option(tmp_path):
    text = saved(named("A"), tmp_path / "f.tex", view="cost").read_text()
    assert r"{Cost $\sum_j w_j C_j$}" in text


def test_a_wide_table_is_split_so_that_every_machine_is_on_the_page(tmp_path):
    path = saved(run(make((1, 0, *range(101, 141)))), tmp_path / "f.tex", view="table")
    assert set(map(str, range(101, 141))) <= set(tool("pdftotext", compiled(path), "-").split())


def test_a_time_range_past_the_end_gets_a_warning(tmp_path):
    [warning] = export(named("A"), tmp_path / "f.pdf", FigureSettings(time_range=(900, 999)))
    assert "after the last job has ended" in warning


def test_broken_mathematics_stays_text_with_a_warning(tmp_path):
    [warning] = export(named("$x^$"), tmp_path / "f.pdf", FigureSettings(math=True))
    assert "not valid mathematics" in warning
    assert "$x^$" in texts(figure(named("$x^$"), math=True))


@pytest.mark.parametrize("other", ["$x^$", r"$\OPT$", "$5", "$5 or $6"])
def test_one_name_spoils_no_other_formula_in_a_sentence(other):
    typesetter = Typesetter(FigureSettings(math=True))
    for ending in (" waits", " runs"):
        label = typesetter.label(f"{other} is ahead of $J_1${ending}")
        assert label == (f"{other} is ahead of ", "J_1", ending)
    assert len(typesetter.notes) == other.endswith("$")


def test_a_glyph_that_the_font_lacks_comes_from_another(tmp_path):
    assert export(named("Ա"), tmp_path / "f.pdf", FigureSettings()) == []
    assert "DejaVu" in tool("pdffonts", tmp_path / "f.pdf")


def test_a_glyph_that_no_font_has_is_reported(tmp_path):
    unassigned = "\U00050000"
    [warning] = export(named(f"a{unassigned}"), tmp_path / "f.pdf", FigureSettings())
    assert "No installed font" in warning


def test_what_pdflatex_cannot_set_is_reported_and_still_compiles(tmp_path):
    [warning] = export(named("a漢b"), tmp_path / "f.tex", FigureSettings())
    assert "漢" in warning
    assert "a?b" in tool("pdftotext", compiled(tmp_path / "f.tex"), "-")


def test_latex_keeps_commands_in_names_from_running():
    assert latex((r"\input{x}",)) == r"\textbackslash{}input\{x\}"
