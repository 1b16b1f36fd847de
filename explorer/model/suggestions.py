"""Guesses at what a textbook spelling such as U(2, 6) means in the cell notation.

A guess is only ever shown. Textbooks disagree on whether Exp(2) gives a rate and N(5, 4) a
variance, so the user has to confirm it by typing it.
"""

import difflib
import re
import unicodedata

from explorer.model.families import ALL_FAMILIES, BY_NAME, Family
from explorer.model.numbers import exact_text, tidy

_NUMBER = r"(\d+(?:\.\d+)?|\.\d+)"
_RANGE = re.compile(rf"[\[(]?\s*{_NUMBER}\s*(?:\.\.+|–|-|to)\s*{_NUMBER}\s*[\])]?")
_INTERVAL = re.compile(rf"\[\s*{_NUMBER}\s*[,;]\s*{_NUMBER}\s*[\])]")
_PLUS_MINUS = re.compile(rf"{_NUMBER}\s*(?:±|\+/?-)\s*{_NUMBER}")
_RATE = re.compile(rf"(?:λ|lambda|rate|p)\s*=\s*{_NUMBER}")
_CALL = re.compile(r"([^\W\d](?:[^\W\d]|[ -])*?)\s*(?:([(\[{])(.*)[)\]}]|([\d.][\d.,; ]*))")
_LONGEST = 200

_NAMED = {nickname: family for family in ALL_FAMILIES for nickname in family.nicknames} | BY_NAME


def family_called(word: str) -> Family | None:
    """The family that has this name or nickname, or one close to it."""
    word = re.sub(r"[\s_-]", "", _plain(word[:_LONGEST]))
    close = difflib.get_close_matches(word, [name for name in _NAMED if len(name) > 3], 1, 0.7)
    return _NAMED.get(word) or (_NAMED[close[0]] if close else None)


def respelled(text: str) -> str | None:
    """`text` as it may have been meant. The result need not be valid."""
    if len(text) > _LONGEST:
        return None
    # N(5, 2²) gives the standard deviation 2.
    text = _plain(re.sub(r"(?<=\d)(²|\^2)", "", text.rpartition("~")[2]))
    if ends := _RANGE.fullmatch(text) or _INTERVAL.fullmatch(text):
        return f"uniform({ends[1]}, {ends[2]})"
    if moments := _PLUS_MINUS.fullmatch(text):
        return f"normal({moments[1]}, {moments[2]})"
    if text.startswith("{") and text.endswith("}"):
        entries = text[1:-1].replace(";", ",").replace("%", "/100")
        return f"{{{entries}}}" if ":" in entries else f"samples({entries})"
    call = _CALL.fullmatch(text)
    if call is None or (family := family_called(call[1])) is None:
        return None
    if family.name == "uniform" and call[2] == "{":
        family = BY_NAME["randint"]
    return _respelled_call(family, call[3] or call[4] or "")


def _plain(text: str) -> str:
    """In lower case, with script and full-width letters made ordinary."""
    return unicodedata.normalize("NFKC", text).strip().lower()


def _respelled_call(family: Family, inside: str) -> str | None:
    if family.name == "geometric" and re.fullmatch(r"\s*0?\.\d+\s*", inside):
        inside = f"p={inside}"
    if family.name in ("exp", "geometric") and (rate := _RATE.fullmatch(inside.strip())):
        return f"{family.name}({exact_text(tidy(1 / float(rate[1])))})" if float(rate[1]) else None
    if family.name != "lognormal":  # Its μ and σ are those of the logarithm.
        inside = re.sub(r"\b(μ|mu)\s*=", "mean=", inside)
        inside = re.sub(r"\b(σ|sigma|std)\s*=", "sd=", inside)
    inside = re.sub(r";|,?\s*\.\.+\s*,?|(?<=\d)\s+(?=\d)", ",", inside)
    return f"{family.name}({inside})" if family.name else family.notation.format(inside)
