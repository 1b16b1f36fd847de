"""The memory that a thousand rounds of open, step and edit leave behind."""

import ctypes
import gc
import platform

import psutil

from explorer.formats.samples import FIRST_SAMPLE
from tests.benchmarks import desktop
from tests.benchmarks.harness import Row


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


def measure():
    with desktop.main_window() as window:
        before = memory_after(window, 200)
        after = memory_after(window, 1000)
    growth = after - before
    return [
        Row(
            "1,000 rounds of open, step and edit",
            f"{after:.0f} MB",
            f"after 200 to warm up: {before:.0f} MB",
            f"{growth:+.1f} MB",
            "within 1%",
            growth < before / 100,
        )
    ]
