"""Finding the policy that a user asks for: a built-in one, or a `Rule` in a Python file.

Only what a user types or picks comes here. A name in an instance file goes to `policy_named`.
"""

import runpy
import sys
from contextvars import ContextVar
from pathlib import Path
from typing import Any, NamedTuple

from explorer.model.errors import InputError, quoted
from explorer.model.settings import Settings
from explorer.policies.catalog import POLICIES, policy_named
from explorer.policies.policy import Policy
from explorer.policies.rule import Rule
from explorer.policies.user_code import CodePlace, UserCodeError

is_loading = ContextVar("is_loading", default=False)
"""True while a policy file is being run for its rules."""


class PolicySource(NamedTuple):
    """What FILE.py:NAME says. Without a name it stands for all the rules in the file."""

    path: Path
    name: str = ""

    @classmethod
    def parse(cls, text: str) -> "PolicySource | None":
        """None if `text` names no Python file."""
        stem, ending, name = f"{text}:".partition(".py:")
        return cls(Path(f"{stem}.py"), name.removesuffix(":")) if ending else None

    def check_exists(self) -> None:
        if not self.path.is_file():
            raise InputError(f"There is no policy file {self.path}.")

    def load(self) -> list[Rule]:
        """Run the file afresh. NAME is a rule's variable, or else its own name."""
        rules = {key: value for key, value in self._run().items() if isinstance(value, Rule)}
        if not rules:
            raise InputError(
                f"{self.path.name} has no rule. Give one a variable at the top level, as in "
                'mine = explorer.Rule("mine", cost).'
            )
        by_name = {rule.name: rule for rule in rules.values()}
        if not self.name:
            return [_checked(rule) for rule in by_name.values()]
        if rule := rules.get(self.name) or by_name.get(self.name):
            return [_checked(rule)]
        raise InputError(
            f"{self.path.name} has no Rule called {quoted(self.name)}. "
            f"Use one of {', '.join(rules)}."
        )

    def _run(self) -> dict[str, Any]:
        self.check_exists()
        file = self.path.resolve()
        if str(file.parent) not in sys.path:  # So that it can import its neighbours.
            sys.path.append(str(file.parent))
        token = is_loading.set(True)
        try:
            return runpy.run_path(str(file), {"print": _print_aside}, "policy_file")
        except (Exception, SystemExit) as error:
            raise UserCodeError.of(error, CodePlace(str(file))) from error
        finally:
            is_loading.reset(token)


def chosen_policy(choice: str | Policy, c: float | None = None) -> Policy:
    """The policy for a built-in name, FILE.py:NAME or a `Rule`, with the constant `c` if given."""
    Settings(c=c)
    return _find(choice).with_c(c)


def _find(choice: str | Policy) -> Policy:
    if isinstance(choice, Policy):
        return _checked(choice) if isinstance(choice, Rule) else choice
    if not isinstance(choice, str):
        raise InputError(f"A policy is a name or a Rule, and not {quoted(repr(choice))}.")
    source = PolicySource.parse(choice)
    if source is None:
        return policy_named(choice)
    first, *others = source.load()
    if others:
        raise InputError(
            f"{source.path.name} has several rules. Name one, as in {choice}:{first.name}."
        )
    return first


def _checked(rule: Rule) -> Rule:
    if rule.name in POLICIES:
        raise InputError(f"{quoted(rule.name)} is a built-in policy. Give the rule another name.")
    return rule


def _print_aside(*values: object, **options: Any) -> None:
    """`print` for a policy file. Standard output is for a command's results alone."""
    print(*values, **{"file": sys.stderr, **options})
