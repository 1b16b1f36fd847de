"""What the heading of a column says that it holds."""

import difflib
import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from typing import Literal

Role = Literal[
    "job", "id", "weight", "priority", "release", "placed", "pinned", "draw_key",
    "machine", "time", "other",
]  # fmt: skip
"""The `Instance` fields, and: "id" and "priority" stand in where there is no "job" or "weight";
"machine" and "time" belong to measurements; "other" is about jobs, but of no use here."""

OWN = {
    "job": "job",
    "weight": "weight",
    "release": "release",
    "placed": "placed on",
    "pinned": "pinned time",
    "draw_key": "draw key",
}
"""The headings that we write."""

_MACHINE_PREFIX = "machine: "
_JOB = "(job|task|order|auftrag|tache|tarea|trabajo)s?"
_PATTERNS: dict[Role, str] = {
    "job": rf"{_JOB}( ?(name|label))?|names?|label|nom|nombre|{_JOB} machines?",
    "id": rf"({_JOB} ?)?(id|no|nr|num|number|index|idx)|j|row|key|code|ref|serial|#|unnamed 0",
    "weight": rf"({_JOB} ?)?(w ?j?|wt|wgt|weights?( w ?j?)?|weighting|gewicht|poids|peso)",
    "priority": rf"({_JOB} ?)?(prio|priority|priorities|importance)",
    "release": rf"({_JOB} ?)?(r ?j?|rel|(releas|arriv|ready|submi|available|freigabe|ankunft)"
    r"(e|es|ed|al|als|t|tted|ssion|s)?( ?(date|time|at|day|zeit)s?)?( r ?j?)?|earliest start)",
    "placed": "placed on",
    "pinned": "pinned( time)?",
    "draw_key": "draw key",
    "machine": rf"(machine|maschine|resource|processor)s?( ?(name|id|no|nr|{_JOB}))?",
    "time": r"((processing|proc|run|running|execution|exec|measured|elapsed|wall) ?)?times?"
    r"|durations?|elapsed|seconds|p( ?i? ?j| ?j ?i)?",
    "other": r"d ?j?|(.* )?(due|deadline|id|uuid|date|timestamp|comment|note|remark|description"
    r"|customer|owner|status|category|penalty|tardiness|lateness|cost|price|quantity|qty)s?( .*)?"
    rf"|due ?(date|time|day)s?|({_JOB} ?)?(type|class|group|family|size|user|client|project|tag)s?"
    r"|total|sum|mean|average|avg|min|max|count|profit|value|slack|colou?r|year|month|week|day"
    r"|(start|end|finish|completion|setup|set up)( ?(time|date)s?)?|run|trial|repeat|repetition"
    r"|rep|seed|unnamed \d+|dd|eta|lft|sku|delivery|(latest|earliest|promised)( .*)?"
    r"|(finish|complete|done|ship|deliver|needed|required) by|.* (no|num|number|code|key|ref|index)"
    r"|(gu|u|p|customer|client|user|item|part|project|product|batch|row|record)id"
    r"|.*(termin|frist|datum|nummer|nr)|(fallig|kunde|bemerkung|kommentar|menge).*"
    r"|(echeance|delai|numero|identifiant|fecha|plazo|vencimiento|cliente|scadenza)( .*)?",
}
_ROLES = {role: re.compile(pattern) for role, pattern in _PATTERNS.items()}
_UNIT = re.compile(r"(?<=\S)\s*(\([^()]*\)|\[[^\[\]]*\]|[ _](in )?(s|sec|ms|min|h|hours|days))$")
_HUMP = re.compile(r"(?<=[a-z]{2})(?=[A-Z])")
_OPEN_BRACKET = re.compile(r"[({][^)}]*$").search
_WORTH_A_HINT = ("weight", "weights", "release", "release date", "release time", "arrival")


@lru_cache(4096)
def role_of(heading: str) -> Role | None:
    """None for a heading that we do not know, which is the name of a machine."""
    if heading.lower().startswith(_MACHINE_PREFIX):
        return None
    words = _words(heading)
    return next((role for role, pattern in _ROLES.items() if pattern.fullmatch(words)), None)


def roles_of(headings: Sequence[str]) -> list[Role | None]:
    """The role of each heading among its neighbours: after a C, a D is no due date."""
    letters = {heading for heading in headings if len(heading) == 1}
    roles = [
        None
        if heading in letters and chr(max(ord(heading) - 1, 0)) in letters
        else role_of(heading)
        for heading in headings
    ]
    several = roles.count("machine") > 1  # As in "Machine (old)" and "Machine (new)".
    return [None if several and role == "machine" else role for role in roles]


def misspelt_role(heading: str) -> Role | None:
    """The role that a heading such as "wieght" just misses."""
    close = difflib.get_close_matches(_words(heading), _WORTH_A_HINT, 1, 0.82)
    return role_of(close[0]) if close else None


def machine_headings(names: Sequence[str]) -> list[str]:
    """A machine is marked as one where its name would say something else, or start a time."""
    return [
        _MACHINE_PREFIX + name
        if role or machine_name(name) != name or role_of(name) == "machine" or _OPEN_BRACKET(name)
        else name
        for name, role in zip(names, roles_of(names), strict=True)
    ]


def machine_name(heading: str) -> str:
    if heading.lower().startswith(_MACHINE_PREFIX):
        return heading[len(_MACHINE_PREFIX) :].strip()
    return heading


def _words(heading: str) -> str:
    """Lower case without accents, units and punctuation: "Release_Date (h)" is "release date"."""
    text = unicodedata.normalize("NFKD", _HUMP.sub(" ", heading[:80])).casefold().strip()
    text = "".join(c for c in _UNIT.sub("", text) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W_]+", text)) or text
