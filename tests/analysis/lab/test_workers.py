import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

from explorer.analysis.lab.workers import as_finished, cores, run_all
from explorer.model.errors import InputError
from explorer.progress import Cancelled, silent
from tests.support import ROOT


def test_every_task_is_answered_in_another_process():
    tasks = [lambda _, n=n: (n * n, os.getpid()) for n in range(cores() + 3)]
    reports = []
    squares, processes = zip(*run_all(tasks, reports.append), strict=True)
    assert list(squares) == [n * n for n in range(len(tasks))]
    assert os.getpid() not in processes
    assert reports == sorted(reports)
    assert reports[-1] == (len(tasks) - 1) / len(tasks)
    assert not multiprocessing.active_children()


def refuse(progress):
    raise InputError("No.")


@pytest.mark.parametrize(("task", "message"), [(refuse, "No."), (lambda _: os._exit(1), "ended")])
def test_a_failing_or_dying_worker_is_reported_and_the_others_are_not_waited_for(task, message):
    with pytest.raises(InputError, match=message):
        run_all([task, lambda _: time.sleep(3600)])
    assert not multiprocessing.active_children()


def test_a_task_that_cannot_be_sent_runs_here_unless_an_executor_was_asked_for():
    lock = threading.Lock()
    tasks = [lambda _: (lock.locked(), os.getpid())] * 2
    assert run_all(tasks) == [(False, os.getpid())] * 2
    with ThreadPoolExecutor(1) as executor, pytest.raises(InputError, match="cannot be sent"):
        run_all(tasks, executor=executor)


def test_cancelling_withdraws_the_tasks_and_leaves_the_users_executor_running(tmp_path):
    def cancel(done):
        raise Cancelled

    go_on = threading.Event()
    with ThreadPoolExecutor(1) as executor:
        executor.submit(go_on.wait, 60)
        with pytest.raises(Cancelled):
            list(as_finished([lambda _: (tmp_path / "ran").touch()], cancel, executor))
        go_on.set()
        assert list(as_finished([lambda _: 7], silent, executor)) == [(0, 7)]
    assert not (tmp_path / "ran").exists()


@pytest.fixture
def searching(tmp_path):
    """A search in a process group of its own, as soon as its first worker is launched."""
    command = ["-m", "explorer", "search", "--seconds", "600", "-o", tmp_path / "worst.json"]
    with subprocess.Popen(
        [sys.executable, *command],
        cwd=ROOT,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        start_new_session=True,
    ) as search:
        try:
            workers = []
            while not workers:
                assert search.poll() is None
                time.sleep(0.01)
                children = psutil.Process(search.pid).children()
                workers = [child for child in children if "--process-name" in child.cmdline()]
            yield search
        finally:
            search.kill()


@pytest.mark.skipif(sys.platform == "win32", reason="it sends a POSIX signal")
def test_ctrl_c_while_the_workers_start_prints_no_traceback(searching):
    search = searching
    time.sleep(0.05)
    os.killpg(search.pid, signal.SIGINT)
    said = search.communicate(timeout=60)[0]
    assert (search.returncode, "Wrote the instance" in said) == (0, True)
    assert "Traceback" not in said
    assert "Warning" not in said


@pytest.mark.skipif(sys.platform == "win32", reason="there they end once they are idle")
def test_workers_do_not_outlive_a_parent_that_is_killed(searching):
    search = searching
    time.sleep(0.5)
    search.kill()
    search.communicate(timeout=60)  # The pipe stays open for as long as any worker lives.
    assert search.returncode == -signal.SIGKILL
