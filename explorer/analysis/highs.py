"""The call into HiGHS. Run as a program, it is the child process of `solver.solve`."""

import importlib
import math
import os
import pickle
import signal
import sys
import threading
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from explorer.model.arrays import Floats, Ints

_FEASIBLE = 2
"""HiGHS's code for the status of a solution."""


class Program(NamedTuple):
    """Minimise cost·x with row_low ≤ Ax ≤ row_high and x ≥ 0. A is given entry by entry."""

    cost: Floats
    row_low: Floats
    row_high: Floats
    entry_row: Ints
    entry_column: Ints
    entry_value: Floats
    binaries: int = 0
    """This many of the first variables are 0 or 1."""


class Solution(NamedTuple):
    """What HiGHS has found, which may be nothing."""

    optimal: bool = False
    value: float = math.inf
    bound: float = -math.inf
    """For an integer program: no solution is cheaper."""
    x: Floats | None = None
    row_dual: Floats | None = None


def run_highs(
    program: Program, seconds: float, improved: Callable[[Solution], None] | None = None
) -> Solution:
    highs = _load(program)
    highs.setOptionValue("time_limit", float(seconds))
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.setOptionValue("presolve", "off")  # On time-indexed models it costs more than it saves.
    if not program.binaries:
        highs.setOptionValue("solver", "ipm")
    if improved and program.binaries:
        highs.cbMipImprovingSolution.subscribe(lambda event: improved(_incumbent(event.data_out)))
    highs.run()
    info = highs.getInfo()
    found = highs.getSolution()
    return Solution(
        optimal=highs.getModelStatus().name == "kOptimal",
        value=info.objective_function_value,
        bound=info.mip_dual_bound if program.binaries else -math.inf,
        x=np.array(found.col_value) if info.primal_solution_status == _FEASIBLE else None,
        row_dual=np.array(found.row_dual) if found.dual_valid else None,
    )


def _load(program: Program) -> Any:
    import highspy

    highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    columns = len(program.cost)
    order = np.argsort(program.entry_column, kind="stable")
    first = np.searchsorted(program.entry_column[order], np.arange(columns))
    highs.addRows(len(program.row_low), program.row_low, program.row_high, 0, [], [], [])
    binary = np.arange(program.binaries)
    high = np.where(np.arange(columns) < program.binaries, 1.0, math.inf)
    entries = program.entry_row[order], program.entry_value[order]
    highs.addCols(columns, program.cost, np.zeros(columns), high, len(order), first, *entries)
    highs.changeColsIntegrality(len(binary), binary, np.ones(len(binary), np.uint8))
    return highs


def _incumbent(data: Any) -> Solution:
    x = np.array(data.mip_solution)
    return Solution(False, data.objective_function_value, data.mip_dual_bound, x)


def _serve() -> None:
    """Solve the program on standard input. Only plain tuples and text cross the pipes."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # Whatever HiGHS prints must not get among the answers.
    program, seconds = pickle.load(sys.stdin.buffer)

    def send(answer: Solution | str) -> None:
        pickle.dump(answer if isinstance(answer, str) else tuple(answer), answers)
        answers.flush()

    try:
        # On Windows, a thread that waits for input would block this import.
        importlib.import_module("highspy")
        threading.Thread(target=_leave_with_parent, daemon=True).start()
        send(run_highs(Program(*program), seconds, send))
    except Exception as error:
        send(f"{type(error).__name__}: {error}")
    os._exit(0)


def _leave_with_parent() -> None:
    """Standard input ends when the parent does, however it dies."""
    os.read(0, 1)
    os._exit(1)


if __name__ == "__main__":
    _serve()
