"""Schedule an instance and print each job's machine and times."""

import argparse

import numpy as np

from explorer.analysis.lab.tables import aligned_columns
from explorer.cli.options import add_json_option, add_policy_options
from explorer.cli.output import print_json
from explorer.cli.source import add_reading_options, read_and_run
from explorer.model.arrays import Floats
from explorer.model.numbers import short_text, typable_text
from explorer.replay.result import Result
from explorer.replay.trace import Trace


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE")
    add_policy_options(parser)
    add_json_option(parser)
    add_reading_options(parser)


def execute(arguments: argparse.Namespace) -> None:
    trace = read_and_run(arguments)
    result = Result(trace)
    if arguments.json:
        print_json(result.to_json())
        return
    print(aligned_columns(_columns(trace), text_columns=2))
    print(f"\nPolicy {result.policy}, variability Δ = {short_text(result.delta)}.")
    print(f"Nominal cost {short_text(result.nominal_cost, 6)}.")
    print(f"Realized cost {short_text(result.realized_cost, 6)} with seed {result.seed}.")
    print(trace.guarantee or trace.why_no_guarantee)


def _columns(trace: Trace) -> list[list[str]]:
    """The table's columns, each with its heading first and the jobs in row order."""
    schedule = trace.schedule
    by_row = trace.arrival_of
    machines = map(trace.instance.machines.__getitem__, schedule.jobs.machine[by_row].tolist())
    times = {
        "nominal start": schedule.nominal.start,
        "nominal end": schedule.nominal.end,
        "realized start": schedule.realized.start,
        "realized end": schedule.realized.end,
    }
    return [
        ["job", *trace.instance.jobs],
        ["machine", *machines],
        *(
            [name, *_time_texts(column[by_row], trace.time_digits)]
            for name, column in times.items()
        ),
    ]


def _time_texts(times: Floats, digits: int) -> list[str]:
    """`typable_text` of each time. One call formats all that need no exponent."""
    texts = (f"%.{digits}g " * len(times) % tuple(times.tolist())).split()
    has_exponent = (times >= 10**digits - 0.5) | ((times > 0) & (times < 1e-4))
    for row in np.flatnonzero(has_exponent).tolist():
        texts[row] = typable_text(times[row], digits)
    return texts
