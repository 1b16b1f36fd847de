"""What the heading of a column says that it holds."""

import difflib
import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from itertools import product
from typing import Literal, NamedTuple

from explorer.formats.table.durations import stated_unit

Role = Literal[
    "job", "id", "weight", "priority", "release", "group", "placed", "pinned", "draw_key",
    "palette_index", "machine", "time", "other",
]  # fmt: skip
"""The `Instance` fields, and: "id" and "priority" stand in where there is no "job" or "weight";
"machine" and "time" belong to measurements; "other" is about jobs, but of no use here."""

OWN = {
    "job": "job",
    "weight": "weight",
    "release": "release",
    "group": "group",
    "placed": "placed on",
    "pinned": "pinned time",
    "draw_key": "draw key",
    "palette_index": "palette index",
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
    r"(e|es|ed|al|als|t|tted|ssion|s)?( ?(date|time|at|day|zeit)s?)?( r ?j?)?|earliest start)"
    r"|(date|time)( of)? (release|arrival|submission|released|arrived|submitted|available)"
    r"|(freigabe|ankunft|bereitstellung)s?(datum|termin|zeitpunkt)"
    r"|(date|fecha|data) (d|de|di) (arrivee|disponibilite|llegada|liberacion|arrivo|rilascio)",
    "placed": "placed on",
    "pinned": "pinned( time)?",
    "draw_key": "draw key",
    "palette_index": "palette index",
    "group": rf"({_JOB} ?)?(groups?|gruppe|groupe|grupo)",
    "machine": rf"(machine|maschine|resource|processor)s?( ?(name|id|no|nr|{_JOB}))?",
    "time": r"((processing|proc|run|running|execution|exec|measured|elapsed|wall) ?)?times?"
    r"|durations?|elapsed|seconds|p( ?i? ?j| ?j ?i)?",
    "other": r"d ?j?|(.* )?(due|deadline|id|uuid|date|timestamp|comment|note|remark|description"
    r"|customer|owner|status|category|penalty|tardiness|lateness|cost|price|quantity|qty)s?( .*)?"
    rf"|due ?(date|time|day)s?|({_JOB} ?)?(type|class|family|size|user|client|project|tag)s?"
    r"|total|sum|mean|average|avg|min|max|count|profit|value|slack|colou?r|year|month|week|day"
    r"|(start|end|finish|completion|setup|set up)( ?(time|date)s?)?|run|trial|repeat|repetition"
    r"|rep|seed|unnamed \d+|dd|eta|lft|sku|delivery|(latest|earliest|promised)( .*)?"
    r"|(finish|complete|done|ship|deliver|needed|required) by|.* (no|num|number|code|key|ref|index)"
    r"|(gu|u|p|customer|client|user|item|part|project|product|batch|row|record)id"
    r"|.*(termin|frist|datum|nummer|nr)|(fallig|kunde|bemerkung|kommentar|menge).*"
    r"|(echeance|delai|numero|identifiant|fecha|plazo|vencimiento|cliente|scadenza)( .*)?",
}
_ROLES = {role: re.compile(pattern) for role, pattern in _PATTERNS.items()}
_UNIT = re.compile(
    r"(?<=\S)\s*(\([^()]*\)|\[[^\[\]]*\]|[ _/](in )?(s|sec|ms|us|min|h|hours|days))$"
)
_GERMAN_HOURS = re.compile(r"(?<=[(\[])std\.?(?=[)\]]$)", re.IGNORECASE)
"""The "Std" of "M1 (Std)": Stunden, unless the column holds standard deviations."""
_HUMP = re.compile(r"(?<=[a-z]{2})(?=[A-Z])")
_OPEN_BRACKET = re.compile(r"[({][^)}]*$").search
_MACHINE = re.compile(
    r"(m|machine|mach|cpu|gpu|proc|processor|server|node|host|worker)[ _#-]?[0-9]*", re.IGNORECASE
).fullmatch
_EQUIPMENT = re.compile(
    r"[0-9]|machine|[cgtn]pu|fpga|server|node|host|worker|cluster|cloud|device|accelerator|hardware"
    r"|station|line|lathe|mill|drill|saw|press|laser|robot|printer|oven|cnc|spare|backup|fast|slow"
    r"|maschine|manual|extern|\b(old|new)\b",
    re.IGNORECASE,
).search
_DEMAND = re.compile(
    r"((n|nb|no|num|number|req|requested|required|alloc|allocated|min|max)( of)? ?)+"
    r"(core|proc|processor|cpu|gpu|node|thread|slot|task|resource|machine|worker|mem|memory)s?"
    r"|(core|proc|processor|cpu|gpu|node|thread|slot|resource|machine|worker)(s| count)"
    r"|(mem|memory|ram|disk|energy|power)( ?(gb|mb|kb|usage))?|(requested|number of) .*"
    r"|.* size|steps|epochs|iterations"
).fullmatch
_MEASURE = re.compile(
    r"speed ?up|makespan|best|ratio|score|budget|gap|rank|urgency|revenue|length|volume|workload"
    r"|(flow|wait|waiting|response) times?|[cs] j|.+ (err|error|stderr|spread)"
).fullmatch
_RATE = re.compile(
    r"((service|processing|machine|m ?[0-9]+) )?(rate|speed|throughput)s?( ?m?[0-9]+)?"
).fullmatch
_STATISTICS = {
    "cv2": r"cv ?\^?[2²]|c(\^2|²)|scv|cv[ _]?sq(uared)?"
    r"|squared[ _](cv|coefficient[ _]of[ _]variation)",
    "variance": r"var|variance|varianz|varianza|(σ|sigma)(\^?2|²)",
    "sd": r"s\.?d\.?|st(d|andard)?[ ._-]*dev(iation|\.)?|std\.?|sigma|σ|standardabweichung|stabw"
    r"|streuung|[eé]cart[ _-]type|desviaci[oó]n( est[aá]ndar| t[ií]pica)?|±|\+/-",
    "cv": r"cv|rsd|coefficient[ _]of[ _]variation",
    "mean": r"mean|average|avg\.?|expected|expectation|mu|μ|mittelwert|erwartungswert|moyenne",
    "probability": r"prob\.?|probs|proba|probability|probabilities|chance|likelihood|proportion"
    r"|percent(age)?|pct|wahrscheinlichkeit|probabilit[eé]",
    "count": r"counts?|freq\.?|frequency|occurrences|observations|häufigkeit",
    "summary": r"min|max|minimum|maximum|median|mode|sem|[0-9]{1,2}%|low|high|lower|upper"
    r"|optimistic|pessimistic|most[ _]likely",
}
_JOINT = r"(?:[ _.:(\[-]+|(?<=[0-9])(?![0-9])|(?<![0-9])(?=[0-9]))"
_WITH_STATISTIC = (
    r"(?P<stem>)(?:{})",
    rf"(?P<stem>.+?){_JOINT}(?:{{}})[)\]]?",
    rf"(?:{{}}){_JOINT}(?:o[fn] )?(?P<stem>.+?)[)\]]?",
)
_ENDS_IN_MIN = re.compile(r"(^|[ _])min$", re.IGNORECASE).search
"""A minimum, rather than minutes."""
_IN_PERCENT = re.compile(r"(?<=[^0-9 ])[ _]*[(\[]?(in )?%[)\]]?$")
_BEFORE_SUBSCRIPT = re.compile(r"(?<=σ)(?=[0-9]+,?j)")
"""In σ2j, the 2 is a machine and no square."""
_SQUARED = re.compile(r"(.+?)(\^2|²)").fullmatch
_ANY_STATISTIC = re.compile("|".join(_STATISTICS.values()), re.IGNORECASE).search
_NUMBERED = re.compile(r"(\D+?)[ _#-]?([0-9]+)").fullmatch
_MARGINS = ("all", "grand total", "gesamtergebnis", "total général", "total general")
_WORTH_A_HINT = ("weight", "weights", "release", "release date", "release time", "arrival")


@lru_cache(4096)
def role_of(heading: str) -> Role | None:
    """None for a heading that we do not know, which is the name of a machine."""
    if is_marked(heading):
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


class Statistic(NamedTuple):
    """What a heading such as "M1_sd" says."""

    kind: str
    """One of `options.ROLES`, or "mean", or "summary" for one that we have no use for."""
    machine: str
    """Empty if the heading names none, as in "sd" or "mean time"."""


@lru_cache(4096)
def statistic_in(heading: str) -> Statistic | None:
    if len(heading) > 80 or is_marked(heading) or not _ANY_STATISTIC(heading):
        return None
    text = (
        _UNIT.sub("", heading)
        if stated_unit(heading, bare=True) and not _ENDS_IN_MIN(heading)
        else _IN_PERCENT.sub("", heading)
    )
    text = _BEFORE_SUBSCRIPT.sub("_", _HUMP.sub(" ", text))
    for shape, (kind, words) in product(_WITH_STATISTIC, _STATISTICS.items()):
        if match := re.fullmatch(shape.format(words), text, re.IGNORECASE):
            return _statistic(kind, match["stem"].strip())
    return None


def _statistic(kind: str, stem: str) -> Statistic | None:
    if kind == "sd" and (squared := _SQUARED(stem)):
        return _statistic("variance", squared[1])
    if role_of(stem) == "time" or stem.lower() == "value":
        return Statistic(kind, "")
    return Statistic(kind, stem) if role_of(stem) is None else None


def statistics_in(headings: Sequence[str]) -> list[Statistic | None]:
    """The statistic of each heading among its neighbours.

    After "sigma1", "sigma2" is no square. Beside "M1" or "p1", "sd1" is about that column.
    """
    found = list(map(statistic_in, headings))
    if not any(found):
        return found
    series = {place: match for place, match in enumerate(map(_NUMBERED, headings)) if match}
    firsts = {match[1] for match in series.values() if match[2] == "1"}
    times = defaultdict(list)
    for place, match in series.items():
        statistic = found[place]
        if statistic and not statistic.machine and match[1] in firsts and match[2] == "2":
            found[place] = statistic_in(f"{match[1]}_2")
        if is_machine_like(match[0]) or role_of(match[1]) == "time":
            times[match[2]].append(match[0])
    for place, statistic in enumerate(found):
        if statistic and statistic.kind != "mean" and len(times[statistic.machine]) == 1:
            found[place] = statistic._replace(machine=times[statistic.machine][0])
    return found


def series_of(heading: str) -> str | None:
    """What stands before the number in a heading such as "M1", or None if it ends in none."""
    match = _NUMBERED(heading)
    return match[1] if match else None


def is_machine_like(name: str) -> bool:
    """Whether a name can hardly be anything but a machine's, as M1 and GPU."""
    return bool(_MACHINE(name))


def sounds_like_equipment(heading: str) -> bool:
    """Whether a heading has a number or a word such as "host" or "lathe" in it."""
    return bool(_EQUIPMENT(heading))


def is_demand(heading: str) -> bool:
    """Whether a heading is about what a job needs, as "cores" and "memory" are."""
    return not is_marked(heading) and bool(_DEMAND(_words(heading)))


def is_measure(heading: str) -> bool:
    """Whether a heading names a quantity that is hardly a machine, as "speedup" does."""
    return is_demand(heading) or (not is_marked(heading) and bool(_MEASURE(_words(heading))))


def is_rate(label: str) -> bool:
    """Whether a label names a rate or a speed, which is the inverse of a time."""
    return not is_marked(label) and bool(_RATE(_words(label)))


def is_marked(heading: str) -> bool:
    return heading.lower().startswith(_MACHINE_PREFIX)


def misspelt_role(heading: str) -> Role | None:
    """The role that a heading such as "wieght" just misses."""
    close = difflib.get_close_matches(_words(heading), _WORTH_A_HINT, 1, 0.82)
    return role_of(close[0]) if close else None


def machine_headings(names: Sequence[str]) -> list[str]:
    """A machine is marked as one where its name would say something else, or start a time."""
    return [
        marked_machine(name) if role or _says_more(name) else name
        for name, role in zip(names, roles_of(names), strict=True)
    ]


def _says_more(name: str) -> bool:
    if is_marked(name) or role_of(name) == "machine" or names_margin(name) or is_measure(name):
        return True
    if is_rate(name):
        return True
    return bool(
        _OPEN_BRACKET(name) or statistic_in(name) or stated_unit(name) or has_unit_suffix(name)
    )


def names_margin(label: str) -> bool:
    """Whether pandas or a spreadsheet calls the last row and column of a pivot table so."""
    return label.lower() in _MARGINS


def has_unit_suffix(heading: str) -> bool:
    """Whether a heading ends as "cpu_ms" does. A single letter may be part of a name."""
    spelt_out = heading[-2:].isalpha() and not heading.isalpha() and not _ENDS_IN_MIN(heading)
    return spelt_out and stated_unit(heading, bare=True) is not None


def unit_in(heading: str, suffixed: bool, is_spread: bool) -> float | None:
    """The seconds in a heading's unit. After a machine it needs brackets, unless `suffixed`."""
    if not is_spread:
        heading = _GERMAN_HOURS.sub("h", heading)
    statistic = statistic_in(heading)
    known = bool(role_of(heading) or (statistic and statistic.kind != "summary"))
    if known:
        heading = re.sub(r"(?<![a-z])us\b", "µs", _HUMP.sub(" ", heading).replace("/", " "))
    return stated_unit(heading, bare=(known or suffixed) and not heading.isalpha())


def marked_machine(name: str) -> str:
    return _MACHINE_PREFIX + name


def machine_name(heading: str) -> str:
    return heading[len(_MACHINE_PREFIX) :].strip() if is_marked(heading) else heading


def _words(heading: str) -> str:
    """Lower case without accents, units and punctuation: "Release_Date (h)" is "release date"."""
    text = unicodedata.normalize("NFKD", _HUMP.sub(" ", heading[:80])).casefold().strip()
    text = "".join(c for c in _UNIT.sub("", text) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W_]+", text)) or text
