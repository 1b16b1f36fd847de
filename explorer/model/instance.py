"""The instance: jobs, machines and times, with the user's what-ifs and settings."""

import hashlib
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from explorer.model.arrays import Flags, Floats, Ints, Texts
from explorer.model.cells import Cells
from explorer.model.display import notebook_html
from explorer.model.errors import InputError, quoted
from explorer.model.numbers import LARGEST, SMALLEST, exact_text
from explorer.model.settings import Settings

MAX_CELLS = 10_000_000
MAX_NAME = 200
BY_POLICY = -1
"""In `Instance.placed`: the job is not placed by hand."""
DRAW_KEYS = 2**48
"""Draw keys lie below this, so that any JSON reader holds them exactly."""

PALETTE_SIZE = 10
"""The number of colours that jobs take in turn."""

JOB_COLUMNS = ("weight", "release", "placed", "pinned", "draw_key", "group", "palette_index")


@dataclass(frozen=True, eq=False, repr=False)
class Instance:
    """Immutable, and valid from construction. Each array has an entry a job, in row order."""

    machines: tuple[str, ...]
    jobs: tuple[str, ...]
    cells: Cells
    weight: Floats
    release: Floats
    placed: Ints
    """The machine that the user chose, or `BY_POLICY`."""
    pinned: Floats
    """The realized time that the user chose, or NaN."""
    draw_key: Ints
    """With the seed, this fixes the job's random draw. It starts as a hash of the name."""
    group: Texts
    """Free text by which jobs can be coloured alike; empty for none."""
    palette_index: Ints
    """The job's own colour. It starts as that of its row, and stays when rows move."""
    name: str = ""
    description: str = ""
    settings: Settings = field(default_factory=Settings)

    @classmethod
    def create(
        cls,
        machines: Sequence[str],
        jobs: Sequence[str],
        cells: Cells,
        weight: ArrayLike = 1.0,
        release: ArrayLike = 0.0,
        **others: Any,
    ) -> "Instance":
        """Make an instance; `others` gives any further field that is not to be the default."""
        count = len(jobs)
        if "draw_key" not in others:
            others["draw_key"] = np.fromiter(map(name_key, jobs), np.int64, count)
        others.setdefault("placed", np.full(count, BY_POLICY, np.int64))
        others.setdefault("pinned", np.full(count, np.nan))
        others.setdefault("palette_index", np.resize(np.arange(PALETTE_SIZE), count))
        # One name for all jobs, which is mostly none, takes no memory.
        others["group"] = np.broadcast_to(np.array(others.get("group", ""), object), count)
        weights, releases = (np.full(count, column, np.float64) for column in (weight, release))
        return cls(tuple(machines), tuple(jobs), cells, weights, releases, **others)

    def __post_init__(self) -> None:
        if not self.machines:
            raise InputError("An instance needs at least one machine.")
        check_size(len(self.jobs), len(self.machines))
        check_names(self.machines, "machine")
        check_names(self.jobs, "job")
        for column in JOB_COLUMNS:
            getattr(self, column).flags.writeable = False
        check_names(self.groups, "group")
        self._check_numbers()
        self._check_choices()

    def _check_numbers(self) -> None:
        span = f"from {SMALLEST:g} to {LARGEST:g}"
        for what, values, valid, allowed in (
            ("weight", self.weight, _in_range(self.weight), f"above 0 ({span})"),
            ("release", self.release, _in_range(self.release, zero=True), f"0 or more ({span})"),
            (
                "pinned time",
                self.pinned,
                _in_range(self.pinned, zero=True) | np.isnan(self.pinned),
                f"0 or more ({span})",
            ),
        ):
            for job in np.flatnonzero(~valid)[:1]:
                found = exact_text(values[job])
                raise self._fault(job, f"has the {what} {found}. It must be {allowed}.")
        least, most = self.cells.mean_range
        if not (least >= SMALLEST and most <= LARGEST):  # NaN fails this too.
            mean = self.cells.mean
            job, machine = np.argwhere(~(_in_range(mean) | (mean == np.inf)))[0]
            where = f"{mean[job, machine]:g} on {quoted(self.machines[machine])}"
            raise self._fault(job, f"has the mean time {where}. It must be {span}.")
        for job in np.flatnonzero(~self.cells.eligible.any(axis=1))[:1]:
            raise self._fault(job, "has no machine to run on. It needs a time on at least one.")

    def _check_choices(self) -> None:
        by_hand = np.flatnonzero(self.placed != BY_POLICY)
        for job in by_hand[np.isinf(self.cells.mean[by_hand, self.placed[by_hand]])][:1]:
            machine = quoted(self.machines[self.placed[job]])
            raise self._fault(job, f"is placed by hand on {machine}, where it cannot run.")
        keys = np.sort(self.draw_key)
        for key in keys[1:][keys[1:] == keys[:-1]][:1]:
            job = np.flatnonzero(self.draw_key == key)[1]
            raise self._fault(job, f'shares the "draw" key {key}. Each job needs its own.')

    def _fault(self, job: int | np.integer[Any], problem: str) -> InputError:
        return InputError(f"Job {quoted(self.jobs[job])} {problem}")

    @cached_property
    def delta(self) -> float:
        """Δ, the largest CV² of any eligible cell."""
        used = np.zeros(len(self.cells.shapes), bool)
        used[self.cells.shape] = True
        return float(self.cells.shape_cv2[used].max(initial=0.0))

    @cached_property
    def groups(self) -> tuple[str, ...]:
        """The names of the groups, in the order in which they first occur."""
        return tuple(filter(None, dict.fromkeys(self.group.tolist())))

    @property
    def has_releases(self) -> bool:
        return bool(self.release.any())

    def select_jobs(self, rows: Ints) -> "Instance":
        """The instance with these rows alone, in this order."""
        return replace(
            self,
            jobs=tuple(self.jobs[row] for row in rows.tolist()),
            cells=self.cells.select(rows),
            **{column: getattr(self, column)[rows] for column in JOB_COLUMNS},
        )

    def untouched(self) -> "Instance":
        """Without the hand placements and pins."""
        count = len(self.jobs)
        return replace(self, placed=np.full(count, BY_POLICY), pinned=np.full(count, np.nan))

    def with_settings(self, **changes: Any) -> "Instance":
        return replace(self, settings=replace(self.settings, **changes))

    def with_overrides(
        self, policy: str | None = None, seed: int | None = None, c: float | None = None
    ) -> "Instance":
        """Replace the settings that are given. Another policy starts with its own c."""
        own = self.settings
        if c is None and policy in (None, own.policy):
            c = own.c
        return self.with_settings(
            policy=policy or own.policy, seed=own.seed if seed is None else seed, c=c
        )

    def __repr__(self) -> str:
        return f"<Instance {self.name!r}: {len(self.jobs)} jobs, {len(self.machines)} machines>"

    def _repr_html_(self) -> str | None:
        return notebook_html(self)


def name_key(name: str) -> int:
    """The draw key of a job that has always had this name."""
    digest = hashlib.blake2b(name.encode(errors="replace"), digest_size=6).digest()
    return int.from_bytes(digest, "big")


def check_size(jobs: int, machines: int) -> None:
    if jobs * machines > MAX_CELLS:
        raise InputError(
            f"{jobs:,} jobs on {machines:,} machines make {jobs * machines:,} cells. "
            f"The limit is {MAX_CELLS:,}."
        )


def _in_range(values: Floats, zero: bool = False) -> Flags:
    inside = (values >= SMALLEST) & (values <= LARGEST)
    return inside | (values == 0) if zero else inside


def check_names(names: tuple[str, ...], kind: str) -> None:
    """Refuse names that are empty, too long, unprintable or repeated. `kind` is what they name."""
    longest = max(map(len, names), default=0)
    # The loop finds the fault, and is skipped when these quicker tests show that there is none.
    are_plain = longest <= MAX_NAME and all(map(str.strip, names)) and "".join(names).isprintable()
    for number, name in enumerate(() if are_plain else names, 1):
        if not name or name.isspace():
            raise InputError(f"The name of {kind} {number} is empty.")
        if len(name) > MAX_NAME:
            raise InputError(f"The {kind} name {quoted(name)} has over {MAX_NAME} characters.")
        if not name.isprintable() and any(map(_is_control, name)):
            raise InputError(
                f"The {kind} name {quoted(name)} holds a line break or a control character."
            )
    if len(set(names)) < len(names):
        twice = next(name for name, count in Counter(names).items() if count > 1)
        raise InputError(f"Two {kind}s are called {quoted(twice)}. Each needs its own name.")


def _is_control(character: str) -> bool:
    """Whether no line of text, spreadsheet cell or XML file could hold this character."""
    code = ord(character)
    return (
        code < 0x20
        or 0x7F <= code < 0xA0
        or 0xD800 <= code < 0xE000
        or code in (0x2028, 0x2029, 0xFFFE, 0xFFFF)
    )
