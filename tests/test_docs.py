"""Every `sh` and `python` block of the manual runs as written, and every link leads somewhere."""

import re
import shlex
import shutil
import subprocess
import sys

import pytest

from explorer.cli.main import main
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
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


@pytest.fixture
def folder(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "sample_instances", tmp_path / "sample_instances")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("SCHEDULE_EXPLORER_HOME", str(tmp_path / "home"))


@pytest.mark.parametrize("page", having("sh"))
def test_commands_run(page, folder):
    for line in "".join(blocks(page, "sh")).replace("\\\n", " ").splitlines():
        if words := shlex.split(line, comments=True):
            assert words[0] == "schedule-explorer"
            assert main(words[1:]) == 0, line


@pytest.mark.parametrize("page", having("python"))
def test_code_runs(page, folder):
    code = "\n".join(blocks(page, "python"))
    shows = "explorer.show" in code
    script = [sys.executable, "-c", CLOSE_THE_WINDOW * shows + code]
    done = subprocess.run(script, capture_output=True, text=True, errors="replace", timeout=300)
    assert done.returncode == 0, done.stderr
    assert ("window: earliest-finish 8" in done.stdout) == shows


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for link in re.findall(r"\]\(([^)]+)\)", page.read_text("utf-8")):
        file, _, anchor = link.partition("#")
        target = page.parent / file if file else page
        assert target.exists(), link
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]
