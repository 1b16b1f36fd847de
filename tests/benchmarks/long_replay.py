"""Every step of a real log, from start to end. It takes several minutes."""

import sys
import time

import explorer
from tests.benchmarks import desktop
from tests.benchmarks.harness import Row, duration
from tests.support import ROOT

NASA = ROOT.parent / "shared" / "data" / "swf" / "NASA-iPSC-1993-3.1-cln.swf.gz"


def measure():
    if not NASA.exists():
        sys.exit(f"The NASA log is not at {NASA}.")
    instance = explorer.load(NASA, speeds=(1, 2, 4, 8))
    with desktop.main_window() as window:
        window.files.adopt(instance)
        desktop.settle(window)
        playback = window.playback
        start = time.perf_counter()
        playback.first()
        steps = 0
        while not playback.moment.is_end:
            playback.forward()
            desktop.paint()
            steps += 1
        seconds = time.perf_counter() - start
        complete = len(window.parts.charts.right.scene.bars) == len(instance.jobs)
    work = "The NASA iPSC log, step by step"
    result = f"{steps:,} steps of {duration(seconds / steps)}"
    return [Row(work, duration(seconds), "", result, "to the end", complete)]
