"""The options that several commands share."""

import argparse
from typing import Any, NoReturn

from explorer.model.errors import InputError
from explorer.model.instance import Instance
from explorer.model.numbers import parse_number
from explorer.model.settings import Settings
from explorer.policies.catalog import POLICIES, policy_named
from explorer.policies.loading import PolicySource, chosen_policy
from explorer.policies.policy import Policy
from explorer.replay.trace import set_up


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


def policy_text(text: str) -> str:
    """The value of --policy: a built-in name or FILE.py:NAME. The file is not run yet."""
    source = PolicySource.parse(text)
    try:
        if source:
            source.check_exists()
        else:
            policy_named(text)
    except InputError as error:
        hint = "" if source else ", or FILE.py:NAME for your own"
        raise argparse.ArgumentTypeError(str(error).removesuffix(".") + hint) from None
    return text


def add_policy_option(parser: argparse.ArgumentParser, default: str, repeat: bool = False) -> None:
    """--policy alone. `default` is for the help text."""
    parser.add_argument(
        "--policy",
        type=policy_text,
        action="append" if repeat else "store",
        metavar="P",
        help=f"{'repeatable: ' * repeat}{', '.join(POLICIES)}, "
        f"or FILE.py:NAME for your own Rule (default: {default})",
    )


def add_policy_options(parser: argparse.ArgumentParser, repeat: bool = False) -> None:
    """--policy, --seed and --c, which replace an instance's own settings."""
    add_policy_option(parser, "the file's, or greedy-time", repeat)
    parser.add_argument(
        "--seed", type=int, metavar="S", help="the draw (default: the file's, or 0)"
    )
    parser.add_argument("--c", type=number, help="the constant in the modified release max(r, c·p)")


def add_json_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object, not a table")


def overrides(arguments: argparse.Namespace) -> dict[str, Any]:
    """The settings given by `add_policy_options`, for `Instance.with_overrides`.

    A policy from a Python file is not among them: see `policy_source` and `as_directed`.
    """
    given = {key: getattr(arguments, key) for key in ("policy", "seed", "c")}
    given = {key: value for key, value in given.items() if value is not None}
    if policy_source(arguments):
        del given["policy"]
    Settings(**given)
    return given


def policy_source(arguments: argparse.Namespace) -> PolicySource | None:
    """The Python file that --policy names, if it does."""
    return PolicySource.parse(arguments.policy or "")


def as_directed(instance: Instance, arguments: argparse.Namespace) -> tuple[Instance, Policy]:
    """The arguments of `run_policy`, as `add_policy_options` directs."""
    policy = chosen_policy(arguments.policy) if arguments.policy else None
    return set_up(instance, policy, arguments.seed, arguments.c)
