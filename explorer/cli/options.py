"""The options that several commands share."""

import argparse
from typing import Any, NoReturn

from explorer.model.errors import InputError
from explorer.model.numbers import parse_number
from explorer.model.settings import Settings
from explorer.policies.catalog import POLICIES


class Parser(argparse.ArgumentParser):
    """Reports a mistake in one message, as for any other bad input."""

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


def number(text: str) -> float:
    """An option's value, which may be a fraction."""
    try:
        return parse_number(text)
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def add_policy_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--policy",
        choices=POLICIES,
        metavar="P",
        help=f"{', '.join(POLICIES)} (default: the file's, or greedy-time)",
    )
    parser.add_argument(
        "--seed", type=int, metavar="S", help="the draw (default: the file's, or 0)"
    )
    parser.add_argument("--c", type=number, help="the constant in the modified release max(r, c·p)")


def add_json_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object, not a table")


def overrides(arguments: argparse.Namespace) -> dict[str, Any]:
    """The settings given by `add_policy_options`, for `Instance.with_overrides`."""
    given = {key: getattr(arguments, key) for key in ("policy", "seed", "c")}
    given = {key: value for key, value in given.items() if value is not None}
    Settings(**given)
    return given
