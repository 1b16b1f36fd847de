"""The FILE argument, with the options that say how to read it."""

import argparse

from explorer.cli.options import overrides
from explorer.cli.output import print_notes, progress_line
from explorer.formats.reading import read_instance
from explorer.model.instance import Instance
from explorer.replay.trace import Trace, run_policy


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    """The flags that settle what a file leaves open."""


def read(file: str, arguments: argparse.Namespace) -> Instance:
    """Read a file as `add_reading_options` directs, and print what was assumed."""
    reading = read_instance(file)
    print_notes(reading.notes)
    return reading.instance


def read_and_run(arguments: argparse.Namespace) -> Trace:
    """Run the instance in `arguments.file`, as `add_policy_options` directs."""
    instance = read(arguments.file, arguments).with_overrides(**overrides(arguments))
    with progress_line("scheduling") as progress:
        trace = run_policy(instance, progress=progress)
    print_notes(trace.notes)
    return trace
