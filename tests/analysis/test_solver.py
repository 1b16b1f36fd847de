import contextlib
import subprocess
import sys

import psutil
import pytest

from explorer.analysis import solver
from explorer.analysis.optimum import optimum
from explorer.progress import Cancelled
from tests.analysis.builders import loaded
from tests.support import ROOT

SCRIPT = """
import sys, psutil
from explorer.analysis.optimum import optimum
from explorer.analysis.slot_lp import slot_lps
from tests.analysis.builders import loaded

def announce_busy_solver(_):
    for child in psutil.Process().children():
        if child.cpu_times().user > 0.6:
            print(child.pid, flush=True)

print(optimum(loaded(16, 2)).proven, flush=True)
slot_lps(loaded(400, 3), 600, announce_busy_solver)
"""


@pytest.fixture
def children(monkeypatch):
    started, start = [], solver._start_child
    monkeypatch.setattr(solver, "_start_child", lambda: started.append(start()) or started[-1])
    return started


def test_cancelling_kills_the_solver(children):
    def cancel_once_started(_):
        if children:
            raise Cancelled

    with pytest.raises(Cancelled):
        optimum(loaded(200, 3), progress=cancel_once_started)
    assert [child.poll() not in (None, 0) for child in children] == [True]


def test_a_solver_that_dies_leaves_the_best_schedule_and_a_reason(children):
    found = optimum(loaded(200, 3), progress=lambda _: children and children[0].kill())
    assert not found.proven and found.bound < found.value and "stopped unexpectedly" in found.note


def test_a_script_needs_no_main_guard_and_leaves_no_solver_behind_when_killed(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(f"import sys; sys.path.append({str(ROOT)!r}){SCRIPT}", encoding="utf-8")
    with subprocess.Popen([sys.executable, script], stdout=subprocess.PIPE, text=True) as parent:
        try:
            assert parent.stdout.readline() == "True\n"
            child = psutil.Process(int(parent.stdout.readline()))
        finally:
            parent.kill()
    for _ in range(100):
        with contextlib.suppress(psutil.TimeoutExpired):
            child.wait(0.05)
        if not is_working(child):
            return
    child.kill()
    pytest.fail("The solver outlived its parent.")


def is_working(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_an_error_in_the_solvers_process_is_named(monkeypatch, tmp_path):
    (tmp_path / "highspy.py").write_text('raise ImportError("no such symbol")', encoding="utf-8")
    monkeypatch.syspath_prepend(tmp_path)
    assert "the solver failed (ImportError: no such symbol)" in optimum(loaded(200, 3)).note
