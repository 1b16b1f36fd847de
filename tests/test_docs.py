"""Every `sh` and `python` block of the manual runs as written, and every link leads somewhere."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import explorer
from explorer.cli.main import main
from tests.analysis.lab.references import brute_force
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
API = ROOT / "docs" / "api.md"
CLOSE_THE_WINDOW = """
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication
application = QApplication([])
def close():
    (window,) = (w for w in application.topLevelWidgets() if w.isVisible())
    print("window:", window.parts.transport.policy.currentText(), window.playback.moment.arrived)
    window.close()
QTimer.singleShot(0, close)
"""


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def having(language):
    return [pytest.param(page, id=page.name) for page in PAGES if blocks(page, language)]


def named_files():
    """The blocks that open with a file's name, which the reader is told to save."""
    found = (
        (re.match(r"# (\w+\.py)\n", code), code)
        for page in PAGES
        for code in blocks(page, "python")
    )
    return {name[1]: code for name, code in found if name}


@pytest.fixture
def folder(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "sample_instances", tmp_path / "sample_instances")
    for name, code in named_files().items():
        (tmp_path / name).write_text(code, "utf-8")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", sys.path.copy())
    monkeypatch.setenv("SCHEDULE_EXPLORER_HOME", str(tmp_path / "home"))


@pytest.mark.parametrize("page", having("sh"))
def test_commands_run(page, folder):
    for line in "".join(blocks(page, "sh")).replace("\\\n", " ").splitlines():
        if words := shlex.split(line, comments=True):
            assert words[0] == "schedule-explorer"
            assert main(words[1:]) == 0, line


def run_code(page):
    """Run a page's code as one script, and return what it prints."""
    code = "\n".join(blocks(page, "python"))
    Path("script.py").write_text(CLOSE_THE_WINDOW * ("explorer.show" in code) + code, "utf-8")
    done = subprocess.run(
        [sys.executable, "script.py"],
        env=os.environ | {"PYTHONPATH": str(ROOT)},
        capture_output=True,
        text=True,
        errors="replace",
        timeout=300,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.parametrize("page", [page for page in having("python") if page.id != API.name])
def test_code_runs(page, folder):
    run_code(page)


def test_the_worked_example_breaks_a_short_policy_and_exports_the_counterexample(folder):
    printed = run_code(API)
    assert len(named_files()["mine.py"].splitlines()) < 20
    assert printed.count("window: never-idle 3") == 1
    assert "against never-idle" in printed
    for figure in ("sweep.pdf", "counterexample.pdf"):
        assert Path(figure).read_bytes().startswith(b"%PDF")
    instance = explorer.load("counterexample.json")
    assert explorer.run(instance, "mine.py:rule").nominal_cost > 100 * brute_force(instance)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for link in re.findall(r"\]\(([^)]+)\)", page.read_text("utf-8")):
        file, _, anchor = link.partition("#")
        target = page.parent / file if file else page
        assert target.exists(), link
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]
