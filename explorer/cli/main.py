"""The entry point: a subcommand, or else the window."""

import argparse
import importlib
import os
import sys
from collections.abc import Sequence

from explorer import __version__
from explorer.cli.options import Parser, add_policy_options, overrides
from explorer.gui.display import require_display
from explorer.kernels import is_compiling
from explorer.model.errors import InputError

PROGRAM = "schedule-explorer"
COMMANDS = {
    "run": "schedule an instance and print each job's machine and times",
    "bounds": "expected cost, floor, ceiling, dual certificate and optimum",
    "export": "write a figure, or the numbers behind it",
    "convert": "rewrite an instance as JSON, CSV or xlsx",
    "generate": "make a random instance or one of the paper's constructions",
    "compare": "run all policies on the same draws",
    "sweep": "plot the measured ratio against Δ, load or the number of jobs",
    "search": "look for a small instance on which a policy does badly",
}
"""Each is a module of this package with `add_arguments(parser)` and `execute(arguments)`."""


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")  # Not every console has Δ.
    try:
        if words and words[0] in COMMANDS:
            return _run_command(words[0], words[1:])
        return _open_window(words)
    except InputError as error:
        print(f"{PROGRAM}: {error}", file=sys.stderr)
        return 2
    except OSError as error:
        # Or Python would try the same write again on its way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        if isinstance(error, BrokenPipeError):
            return 0
        print(f"{PROGRAM}: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        if is_compiling():  # The compiler cannot be stopped, and Python would wait for it.
            os._exit(130)
        return 130


def _run_command(name: str, words: list[str]) -> int:
    command = importlib.import_module(f"explorer.cli.{name}")
    parser = Parser(prog=f"{PROGRAM} {name}", description=command.__doc__)
    command.add_arguments(parser)
    command.execute(parser.parse_args(words))
    sys.stdout.flush()
    return 0


def _open_window(words: list[str]) -> int:
    listing = "\n".join(f"  {name:<10}{summary}" for name, summary in COMMANDS.items())
    parser = Parser(
        prog=PROGRAM,
        usage="%(prog)s [FILE] [options]\n       %(prog)s COMMAND ...",
        description="Open the window, or run a command without one.",
        epilog=f"commands (each has its own --help):\n{listing}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("file", nargs="?", metavar="FILE", help="an instance to open")
    parser.add_argument("--version", action="version", version=f"Schedule Explorer {__version__}")
    add_policy_options(parser)
    file = parser.parse_known_args(words)[0].file
    if file in COMMANDS:
        raise InputError(f"The command must come first, as in {PROGRAM} {file} FILE --seed 3.")
    if file and not os.path.lexists(file):
        raise InputError(f"{file} is neither a file nor a command ({', '.join(COMMANDS)}).")
    settings = overrides(parser.parse_args(words))

    require_display()
    from explorer.gui.app import launch

    return launch(file, settings)
