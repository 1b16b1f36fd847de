"""Instances with awkward names and numbers, and outside programs that check our files."""

import csv
import shutil
import subprocess
from dataclasses import replace

import numpy as np
import pytest
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.text import Text
from PIL import Image

from explorer.figures.paper.files import export, make_figure
from explorer.model.figure_settings import FigureSettings
from tests.support import make, run

ODD_NAMES = ("a_b & 50%", "$x^$", "<b>", "back\\slash", "Zoë", "αβγΩ", "=1+1", "[#~{--}]")


def named(*names):
    """A machine a job, so that each name has a whole lane."""
    count = len(names)
    jobs = ((1, 0, *(5 if i == j else None for i in range(count))) for j in range(count))
    return run(replace(make(*jobs), jobs=names), "greedy-list")


def small(scale=1.0, offset=0.0):
    jobs = (3, 0, 4, 6), (2, 0, 7, 3), (1, 1, 6, 5), (4, 2, 8, 3)
    return run(make(*((w, offset + r * scale, a * scale, b * scale) for w, r, a, b in jobs)))


def saved(trace, path, **settings):
    export(trace, path, FigureSettings(**settings))
    return path


def csv_rows(trace, folder, **settings):
    text = saved(trace, folder / "f.csv", **settings).read_text("utf-8-sig")
    return list(csv.DictReader(text.splitlines()))


def figure(trace, **settings):
    return make_figure(trace, FigureSettings(**settings))


def tool(*command, cwd=None):
    if shutil.which(command[0]) is None:
        pytest.skip(
            f"{command[0]} is not installed (poppler-utils, librsvg2-bin, texlive-pictures)"
        )
    done = subprocess.run(command, cwd=cwd, capture_output=True, encoding="utf-8", errors="replace")
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr
    return done.stdout


def compiled(*sources, packages=r"\usepackage{tikz}"):
    """A PDF with a page for each source, as large as what the source sets."""
    folder = sources[0].parent
    if packages and not shutil.which("kpsewhich"):
        pytest.skip("TeX is not installed (texlive-latex-base, texlive-pictures)")
    if packages and subprocess.run(["kpsewhich", "tikz.sty"], capture_output=True).returncode:
        pytest.skip("TikZ is not installed (texlive-pictures)")
    page = r"\setbox0\hbox{\input{%s}}\pdfpagewidth\wd0\pdfpageheight\dimexpr\ht0+\dp0"
    body = "\n".join(page % source.name + r"\relax\shipout\box0" for source in sources)
    start = rf"\documentclass{{article}}{packages}\begin{{document}}\hoffset-1in\voffset-1in"
    (folder / "paper.tex").write_text(f"{start}\n{body}\n\\end{{document}}")
    log = tool("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "paper.tex", cwd=folder)
    assert "Missing character" not in log
    return folder / "paper.pdf"


def as_pdf(path):
    return compiled(path) if path.suffix == ".tex" else path


def pixels(pdf, page=1, dpi=150):
    pages = "-f", str(page), "-l", str(page)
    tool("pdftoppm", "-r", str(dpi), *pages, "-singlefile", pdf, pdf.with_name("page"))
    with Image.open(pdf.with_name("page.ppm")) as image:
        return np.asarray(image.convert("RGB")).astype(np.int16)


def where(image, colour):
    """The rows and the columns of the pixels that have about this colour."""
    red, green, blue = (
        np.abs(image[..., channel] - value) < 12
        for channel, value in enumerate(bytes.fromhex(colour[1:]))
    )
    return np.nonzero(red & green & blue)


def text_boxes(drawn):
    renderer = RendererAgg(1, 1, drawn.dpi)  # For measuring, it needs no pixels.
    texts = list(drawn.artists)
    for axes in drawn.axes:
        texts += [*axes.texts, axes.title, axes.xaxis.label, axes.yaxis.label]
        texts += axes.get_xticklabels() + axes.get_yticklabels()
    shown = (text for text in texts if isinstance(text, Text) and text.get_text())
    return [(text.get_text(), text.get_window_extent(renderer)) for text in shown]


def texts(drawn):
    return [text for text, _ in text_boxes(drawn)]


def assert_tidy(drawn):
    """No label leaves the figure or meets another. A text's box has about 0.5 pt to spare."""
    boxes = [(text, box.padded(-0.5 * drawn.dpi / 72)) for text, box in text_boxes(drawn)]
    for text, box in boxes:
        assert drawn.bbox.contains(*box.min) and drawn.bbox.contains(*box.max), text
    corners = np.array([(box.min, box.max) for _, box in boxes])
    begins_before_end = (corners[:, None, 0] <= corners[None, :, 1]).all(axis=2)
    meeting = np.argwhere(np.triu(begins_before_end & begins_before_end.T, 1))
    assert not [(boxes[first][0], boxes[second][0]) for first, second in meeting]
