"""The launcher, the wheel, and the real window on a real X server."""

import os
import shutil
import subprocess
import sys
import time
import zipfile

import pytest

import explorer
import run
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
    assert run.debian_package(library) == package


def test_without_root_the_launcher_prints_the_exact_command(monkeypatch, capsys):
    monkeypatch.setattr(run, "missing_libraries", lambda: ["libEGL.so.1", "libxcb-cursor.so.0"])
    monkeypatch.setattr(shutil, "which", lambda name: name == "apt-get")
    monkeypatch.setattr(os, "geteuid", lambda: 1000, raising=False)
    run.provide_libraries()
    assert "sudo apt-get install -y libegl1 libxcb-cursor0\n" in capsys.readouterr().err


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
