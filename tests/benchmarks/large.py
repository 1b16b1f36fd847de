"""Opening, running and showing 100,000 jobs on 50 machines."""

import itertools
import tempfile
import time
from pathlib import Path

from PySide6.QtCore import QEventLoop, QTimer

from tests.benchmarks import desktop
from tests.benchmarks.harness import Row, duration, peak_memory, python

WRITE = """
import sys, numpy as np, explorer
from dataclasses import replace
from explorer.analysis.lab.generators import random_instance
instance = random_instance(100_000, 50, cv2=1)
means = (instance.cells.mean * np.random.default_rng(0).uniform(1, 1.1, (100_000, 50))).round(4)
explorer.save(replace(instance, cells=replace(instance.cells, mean=means)), sys.argv[1])
"""


def wait_until(done):
    loop, timer = QEventLoop(), QTimer(interval=20)
    timer.timeout.connect(lambda: loop.quit() if done() else None)
    timer.start()
    loop.exec()


def measure():
    with tempfile.TemporaryDirectory() as folder, desktop.main_window() as window:
        path, parts = Path(folder) / "large.json", window.parts
        python("-c", WRITE, path)
        beats, heart = [time.perf_counter()], QTimer(interval=10)
        heart.timeout.connect(lambda: beats.append(time.perf_counter()))
        heart.start()
        window.files.open(path)
        wait_until(lambda: window.playback.moment)
        showing = time.perf_counter() - beats[0]
        for action in (
            lambda: parts.editor.model.setData(parts.editor.model.index(0, 4), "exp(2)"),
            lambda: window.playback.go_to_arrival(70_000),
            window.playback.forward,
            lambda: parts.bring_up(parts.log),
            lambda: parts.bring_up(parts.quality),
            lambda: parts.bring_up(parts.dual),
        ):
            action()
            wait_until(
                lambda: (
                    window.playback.moment and not any(f.busy for f in window.analyses.automatic)
                )
            )
        heart.stop()
    stall, peak = max(b - a for a, b in itertools.pairwise(beats)), peak_memory() / 1e9
    work = "Open 100,000 × 50, edit, step, and finish every panel"
    return [
        Row(
            work,
            f"shown after {duration(showing)}",
            "",
            f"peak {peak:.2f} GB",
            "under 1.5 GB",
            peak < 1.5,
        ),
        Row(
            "The window's longest pause meanwhile",
            duration(stall),
            "",
            "",
            "under 0.5 s",
            stall < 0.5,
        ),
    ]
