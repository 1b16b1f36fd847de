"""Which version of a loop runs, and that neither the cache nor Ctrl+C gets in its way."""

import importlib.util
import os
import signal
import subprocess
import sys
import threading

import numpy as np
import pytest

from explorer import kernels
from tests.support import ROOT

SOURCE = """
from explorer.kernels import Kernel

@Kernel
def total(values):
    result = 0.0
    for value in values:
        result += value
    return result
"""
VALUES = np.arange(5.0)
VAST = 1e12


@pytest.fixture
def fresh(tmp_path, monkeypatch):
    """Makes the kernel anew, as the next run of the program would."""
    monkeypatch.setattr("numba.config.CACHE_DIR", "")
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    (tmp_path / "loops.py").write_text(SOURCE)

    def load():
        spec = importlib.util.spec_from_file_location("loops", tmp_path / "loops.py")
        module = importlib.util.module_from_spec(spec)
        monkeypatch.setitem(sys.modules, "loops", module)
        spec.loader.exec_module(module)
        return module.total

    return load


def test_small_work_is_interpreted_and_large_work_compiled(fresh):
    total = fresh()
    assert (total.sized(5)(VALUES), total.is_compiled) == (10, False)
    assert (total.sized(VAST)(VALUES), total.is_compiled) == (10, True)


def test_work_that_is_not_worth_compiling_for_is_worth_loading_the_cache_for(fresh, monkeypatch):
    monkeypatch.setattr(kernels, "_COMPILING_PER_BYTE", VAST)
    first = fresh()
    assert (first.sized(VAST)(VALUES), first.is_compiled) == (10, False)
    first.compiled(VALUES)
    second = fresh()
    assert (second.sized(VAST)(VALUES), second.is_compiled) == (10, True)


def test_work_that_drags_on_is_compiled_after_all(fresh, monkeypatch):
    monkeypatch.setattr(kernels.time, "thread_time", iter([0, 60]).__next__)
    total = fresh()
    loop = total.sized(5)
    assert (loop(VALUES), total.is_compiled) == (10, False)
    assert (loop(VALUES), total.is_compiled) == (10, True)


def test_the_window_gets_its_answer_while_the_compiler_is_busy(fresh, monkeypatch):
    total = fresh()
    monkeypatch.setattr(kernels, "_NOTICEABLE", -1)
    with kernels.compiling_in_background(), kernels._compiler:
        assert [total.sized(5)(VALUES) for _ in range(2)] == [10, 10]
        assert kernels.is_compiling() and not total.is_compiled
    for thread in threading.enumerate():
        if thread.name == "compiler":
            thread.join()
    assert total.is_compiled


@pytest.mark.parametrize("ending", ["nbi", "nbc"])
@pytest.mark.parametrize("kept", [0, 40])
def test_a_damaged_cache_is_mended(fresh, tmp_path, ending, kept):
    fresh().compiled(VALUES)
    (file,) = tmp_path.glob(f"__pycache__/*.{ending}")
    file.write_bytes(file.read_bytes()[:kept])
    assert fresh().compiled(VALUES) == 10
    assert file.stat().st_size > kept


def test_a_full_disk_does_not_matter(fresh, tmp_path, monkeypatch):
    def no_room(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("numba.core.caching.IndexDataCacheFile._open_for_write", no_room)
    assert fresh().compiled(VALUES) == 10
    assert not list(tmp_path.glob("__pycache__/*.nbi"))


def test_cached_code_runs_in_a_new_process_without_loading_the_whole_compiler(fresh, tmp_path):
    fresh().compiled(VALUES)
    script = (
        "import sys, numpy, loops;"
        "print(loops.total.compiled(numpy.arange(5.0)), 'numba.np.arraymath' in sys.modules)"
    )
    settings = {**os.environ, "PYTHONPATH": os.pathsep.join(map(str, (ROOT, tmp_path)))}
    said = subprocess.check_output([sys.executable, "-c", script], env=settings, text=True)
    assert said.split() == ["10.0", "False"]


def test_a_loop_that_cannot_be_compiled_says_why(fresh):
    with pytest.raises(Exception, match="nopython"):
        fresh().compiled(3)


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send Ctrl+C to one process")
def test_ctrl_c_ends_a_command_while_the_compiler_is_at_work():
    script = (
        "import threading; from explorer import kernels; from explorer.cli.main import main\n"
        "def never_done(*_):\n"
        "    print(flush=True); threading.Event().wait()\n"
        "kernels._compile = never_done\n"
        "with kernels.compiling(): main(['run', 'sample_instances/01-first-tour.json'])"
    )
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script], cwd=ROOT, **pipes) as command:
        try:
            command.stdout.readline()
            os.kill(command.pid, signal.SIGINT)
            assert (command.wait(60), command.stderr.read()) == (130, b"")
        finally:
            command.kill()
