"""Rewrite an instance as JSON, CSV, TSV or xlsx."""

import argparse
from pathlib import Path

from explorer.cli.options import add_json_option, add_policy_options, overrides, policy_source
from explorer.cli.output import print_json, print_notes, progress_line
from explorer.cli.source import add_reading_options, read_fully
from explorer.formats.writing import writable_ending, write_instance
from explorer.model.errors import InputError
from explorer.model.numbers import counted


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE")
    parser.add_argument(
        "-o", "--output", required=True, metavar="OUT", help="a .json, .csv, .tsv or .xlsx file"
    )
    add_policy_options(parser)
    add_json_option(parser)
    add_reading_options(parser)


def execute(arguments: argparse.Namespace) -> None:
    output = Path(arguments.output)
    writable_ending(output)
    if source := policy_source(arguments):
        source.load()
        print_notes([f"A file cannot hold a rule, so {source.path.name} is not stored in it."])
    reading = read_fully(arguments.file, arguments)
    if reading.unread and output.exists() and output.samefile(arguments.file):
        raise InputError(
            f"Writing over {output} would drop {'; '.join(reading.unread)}. Choose another name."
        )
    instance = reading.instance.with_overrides(**overrides(arguments))
    with progress_line("writing") as progress:
        print_notes(write_instance(instance, output, progress))
    jobs = len(instance.jobs)
    machines = len(instance.machines)
    if arguments.json:
        print_json({"file": arguments.output, "jobs": jobs, "machines": machines})
    else:
        print(f"Wrote {counted(jobs, 'job')} on {counted(machines, 'machine')} to {output}.")
