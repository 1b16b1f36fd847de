"""Long use: a thousand rounds of open, step and edit, and a real log from start to end."""

import ctypes
import gc
import platform
import sys
import time

import psutil

import explorer
from explorer.formats.samples import FIRST_SAMPLE
from tests.benchmarks import desktop
from tests.benchmarks.harness import Row, duration
from tests.support import ROOT

NASA = ROOT.parent / "shared" / "data" / "swf" / "NASA-iPSC-1993-3.1-cln.swf.gz"


def memory_after(window, rounds):
    table = window.parts.editor.model
    for number in range(rounds):
        window.document.history.setClean()
        window.files.open(FIRST_SAMPLE, sample=True)
        window.playback.first()
        window.playback.forward()
        desktop.paint()
        table.setData(table.index(0, 3), f"exp({number + 1})")
        desktop.settle(window) if number % 10 == 0 else desktop.paint()
    desktop.settle(window)
    gc.collect()
    if platform.libc_ver()[0] == "glibc":  # It holds on to a few MB of freed memory, at random.
        ctypes.CDLL(None).malloc_trim(0)
    return psutil.Process().memory_info().rss / 1e6


def replay_log(window):
    window.files.adopt(explorer.load(NASA, speeds=(1, 2, 4, 8)))
    desktop.settle(window)
    playback, start = window.playback, time.perf_counter()
    playback.first()
    steps = 0
    while not playback.moment.is_end:
        playback.forward()
        desktop.paint()
        steps += 1
    seconds = time.perf_counter() - start
    complete = len(window.parts.charts.realized.scene.bars) == steps - 1
    result = f"{duration(seconds / steps)} a step"
    return Row(
        f"The NASA iPSC log, all {steps:,} steps",
        duration(seconds),
        "",
        result,
        "to the end",
        complete,
    )


def measure():
    with desktop.main_window() as window:
        before, after = memory_after(window, 200), memory_after(window, 1000)
        work, growth = "1,000 rounds of open, step and edit", after - before
        baseline = f"after 200 to warm up: {before:.0f} MB"
        rows = [
            Row(
                work,
                f"{after:.0f} MB",
                baseline,
                f"{growth:+.1f} MB",
                "within 1%",
                growth < before / 100,
            )
        ]
        if NASA.exists():
            rows.append(replay_log(window))
        else:
            print(f"Skipped the NASA log, which is not at {NASA}.", file=sys.stderr)
    return rows
