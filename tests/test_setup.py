"""The launcher, the wheel, and the real window on a real X server."""

import ast
import os
import shutil
import subprocess
import sys
import time
import zipfile

import pytest

import explorer
import run
from explorer.gui import system_libraries
from explorer.gui.display import why_no_window
from tests.support import ROOT


@pytest.mark.parametrize(
    ("library", "package"),
    [
        ("libxcb-icccm.so.4", "libxcb-icccm4"),
        ("libEGL.so.1", "libegl1"),
        ("libxkbcommon-x11.so.0", "libxkbcommon-x11-0"),
        ("libdbus-1.so.3", "libdbus-1-3"),
        ("libglib-2.0.so.0", "libglib2.0-0"),
    ],
)
def test_libraries_map_to_debian_packages(library, package):
    assert system_libraries.debian_package(library) == package


@pytest.fixture
def two_libraries_missing(monkeypatch):
    missing = ["libEGL.so.1", "libxcb-icccm.so.4"]
    monkeypatch.setattr(system_libraries, "missing_libraries", lambda: missing)
    monkeypatch.setattr(shutil, "which", lambda name: name == "apt-get")
    monkeypatch.setattr(os, "geteuid", lambda: 1000, raising=False)


def test_without_root_the_launcher_prints_the_exact_command(two_libraries_missing, capsys):
    system_libraries.provide_libraries()
    assert "sudo apt-get install -y libegl1 libxcb-icccm4\n" in capsys.readouterr().err


def test_the_installed_program_names_the_libraries_that_are_really_missing(two_libraries_missing):
    message = why_no_window("From 6.5.0, xcb-cursor0 or libxcb-cursor0 is needed")
    assert "libxcb-icccm4" in message and "cursor" not in message


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    """A folder for the launcher to install into. It lists the calls of pip, and makes none."""
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    calls = []
    monkeypatch.setattr(run, "ROOT", tmp_path)
    monkeypatch.setattr(run.venv.EnvBuilder, "_setup_pip", lambda *_: None)
    monkeypatch.setattr(subprocess, "call", lambda command, **_: calls.append(command))
    return calls


def test_an_environment_that_the_user_made_is_left_alone(checkout, tmp_path):
    theirs = tmp_path / ".venv" / "precious"
    theirs.parent.mkdir()
    theirs.touch()
    run.main(["prepare"])
    run.main(["prepare"])
    assert list(theirs.parent.iterdir()) == [theirs]
    assert [".venv-explorer" in call[0] for call in checkout] == [True]


def test_a_change_of_requirements_keeps_what_the_user_added(checkout, tmp_path):
    run.main(["prepare"])
    (tmp_path / ".venv" / "added").touch()
    (tmp_path / "pyproject.toml").write_text("changed")
    run.main(["prepare"])
    assert len(checkout) == 2 and (tmp_path / ".venv" / "added").exists()


def test_every_dependency_has_a_lowest_version_to_test():
    pins = [line.partition(";")[0] for line in run.lowest_versions()]
    assert [pin for pin in pins if "==" not in pin] == ["numba<0.63"]


def test_the_launcher_parses_as_python_3_7():
    source = (ROOT / "run.py").read_text(encoding="utf-8")
    imports = ast.parse(source, feature_version=(3, 7)).body[1]
    assert ast.unparse(imports) == "from __future__ import annotations"


@pytest.mark.skipif(sys.platform == "win32", reason="the stand-ins for Python are shell scripts")
def test_an_old_python_hands_over_to_one_that_works_or_says_what_it_needs(tmp_path, monkeypatch):
    monkeypatch.setattr(run, "OLDEST_PYTHON", (3, 27))
    monkeypatch.setattr(run, "hand_over", lambda command: command)
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(SystemExit, match=r"needs Python 3\.27 or later"):
        run.main([])
    for name, status in (("python3.27", 127), ("python3.28", 0)):
        (tmp_path / name).write_text(f"#!/bin/sh\nexit {status}")
        (tmp_path / name).chmod(0o755)
    assert run.main(["--help"]) == [str(tmp_path / "python3.28"), run.__file__, "--help"]


@pytest.mark.skipif(sys.platform == "win32", reason="this emulates Windows with a process group")
def test_on_windows_ctrl_c_leaves_the_program_time_to_answer():
    program = (
        "import os, signal, time; signal.signal(2, lambda *_: None);"
        "os.killpg(0, 2); time.sleep(0.5); exit(7)"
    )
    launcher = "import run, sys; run.WINDOWS = True; exit(run.hand_over(sys.argv[1:]))"
    command = [sys.executable, "-c", launcher, sys.executable, "-c", program]
    assert subprocess.call(command, cwd=ROOT, start_new_session=True) == 7


def test_a_wheel_runs_outside_the_checkout_with_its_samples_and_resources(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path)
    script = (
        "import explorer; from explorer.bundled import RESOURCES as r, SAMPLES as s;"
        "print(explorer.run(explorer.load(s / '05-lemma-6.json')).nominal_cost, r / 'icon.svg')"
    )
    cost, icon = subprocess.check_output(
        [sys.executable, "-c", script], cwd=tmp_path, text=True
    ).split(maxsplit=1)
    assert cost == "99.0"
    assert (tmp_path / "explorer" / "resources" / "icon.svg").samefile(icon.strip())


@pytest.fixture
def x_display():
    if not (shutil.which("Xvfb") and shutil.which("xdotool")):
        pytest.skip("the real window needs Xvfb and xdotool")
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1366x768x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        yield ":" + server.stdout.readline().decode().strip()
        server.terminate()


def test_the_real_window_is_edited_saved_and_closed_by_keyboard(x_display, tmp_path):
    path = shutil.copy(ROOT / "sample_instances" / "05-lemma-6.json", tmp_path / "mine.json")
    settings = {
        "DISPLAY": x_display,
        "QT_QPA_PLATFORM": "xcb",
        "SCHEDULE_EXPLORER_HOME": str(tmp_path),
    }
    settings = {**os.environ, **settings}

    def xdotool(*words):
        subprocess.run(["xdotool", *words], env=settings, check=True, timeout=120)

    with subprocess.Popen([sys.executable, "-m", "explorer", path], env=settings) as window:
        try:
            xdotool(
                "search", "--sync", "--onlyvisible", "--name", "mine.json", "windowfocus", "--sync"
            )
            time.sleep(1)  # Qt learns of the focus a moment later.
            xdotool("key", "--delay", "150", "ctrl+j", "9", "Return", "ctrl+s", "ctrl+q")
            assert window.wait(120) == 0
        finally:
            window.kill()
    assert explorer.load(path).cells.mean.tolist() == [[5], [4], [9]]
