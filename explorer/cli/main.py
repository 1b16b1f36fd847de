"""The entry point: a subcommand, or else the window."""

import argparse
import errno
import glob
import importlib
import os
import sys
from collections.abc import Sequence

from explorer.cli.options import Parser, add_policy_options, overrides, policy_source
from explorer.cli.output import spell_out_missing_characters
from explorer.gui.display import require_display
from explorer.kernels import is_compiling
from explorer.model.errors import InputError
from explorer.version import __version__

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
    """Run the program on these arguments, or on the process's own. Returns the exit status."""
    words = list(sys.argv[1:] if argv is None else argv)
    spell_out_missing_characters()
    try:
        if words and words[0] in COMMANDS:
            return _run_command(words[0], words[1:])
        return _open_window(words)
    except InputError as error:
        return _fail(str(error))
    except MemoryError as error:
        error.__traceback__ = None  # This frees what the failed work holds.
        return _fail(
            "There is not enough memory for this. Close other programs, or use fewer jobs."
        )
    except OSError as error:
        # Or Python would try the same write again on its way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        return 0 if _is_closed_pipe(error) else _fail(str(error))
    except KeyboardInterrupt:
        if is_compiling():  # The compiler cannot be stopped, and Python would wait for it.
            os._exit(130)
        return 130


def _fail(message: str) -> int:
    print(f"{PROGRAM}: {message}", file=sys.stderr)
    return 2


def _is_closed_pipe(error: OSError) -> bool:
    """Whether the reader of our output has left, as `head` does. Windows says EINVAL for it."""
    is_invalid_write = error.errno == errno.EINVAL and error.filename is None
    return isinstance(error, BrokenPipeError) or (sys.platform == "win32" and is_invalid_write)


def _matching_files(pattern: str) -> list[str]:
    """The files that a name with * or ? stands for. Windows leaves it to programs to find them."""
    if os.path.lexists(pattern) or not {"*", "?"} & set(pattern):
        return [pattern]
    return sorted(glob.glob(pattern.replace("[", "[[]"))) or [pattern]  # noqa: PTH207


def _run_command(name: str, words: list[str]) -> int:
    command = importlib.import_module(f"explorer.cli.{name}")
    parser = Parser(prog=f"{PROGRAM} {name}", description=command.__doc__)
    command.add_arguments(parser)
    arguments = parser.parse_args(words)
    if getattr(arguments, "files", None):
        arguments.files = [file for name in arguments.files for file in _matching_files(name)]
    command.execute(arguments)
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
    arguments = parser.parse_args(words)
    settings = overrides(arguments)

    require_display()
    from explorer.gui.app import launch

    return launch(file, settings, policy_source(arguments))
