"""The FILE argument, with the options that say how to read it."""

import argparse
from dataclasses import fields
from typing import get_args

from explorer.cli.options import overrides
from explorer.cli.output import print_notes, progress_line
from explorer.formats.keywords import parse_options
from explorer.formats.options import Dates, Decimal, Reading, ReadOptions, Rows
from explorer.formats.reading import read_instance
from explorer.model.instance import Instance
from explorer.replay.trace import Trace, run_policy


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    """The flags that settle what a file leaves open: one for each field of `ReadOptions`."""
    add = parser.add_argument_group("reading FILE").add_argument
    add("--machines", metavar="M", help="the machines of an ETC matrix or SWF log")
    add("--speeds", metavar="1,2,4", help="SWF: a machine of each speed")
    add("--job-range", metavar="1-500", help="SWF: the jobs to keep")
    add("--decimal", choices=get_args(Decimal), help="the decimal mark, which settles 1,234")
    add("--dates", choices=get_args(Dates), help="what was typed where Excel made a date, or: days")
    add("--rows", choices=get_args(Rows), help="what the rows of a table are")
    add(
        "--columns",
        metavar="job,weight,release",
        help="the first columns of a table without a header, or: times",
    )
    add("--skip-column", action="append", metavar="NAME", help="leave out a column (repeatable)")
    add("--sheet", metavar="NAME", help="the sheet of a workbook")
    add("--encoding", metavar="NAME", help="the encoding of a text file, such as cp1250")


def reading_options(arguments: argparse.Namespace) -> ReadOptions:
    return parse_options({f.name: getattr(arguments, f.name) for f in fields(ReadOptions)})


def read(file: str, arguments: argparse.Namespace) -> Instance:
    return read_fully(file, arguments).instance


def read_fully(file: str, arguments: argparse.Namespace) -> Reading:
    """Read a file as `add_reading_options` directs, and print what was assumed."""
    with progress_line("reading") as progress:
        reading = read_instance(file, reading_options(arguments), progress)
    print_notes(reading.notes)
    return reading


def read_and_run(arguments: argparse.Namespace) -> Trace:
    """Run the instance in `arguments.file`, as `add_policy_options` directs."""
    instance = read(arguments.file, arguments).with_overrides(**overrides(arguments))
    with progress_line("scheduling") as progress:
        trace = run_policy(instance, progress=progress)
    print_notes(trace.notes)
    return trace
