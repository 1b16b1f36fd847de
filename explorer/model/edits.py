"""Changes to an instance. Each returns a new one, or raises `InputError`."""

import itertools
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from explorer.model.arrays import Flags, Ints
from explorer.model.by_mean import ByMean, Fixed
from explorer.model.cells import FIXED, Cells, Packer
from explorer.model.distribution import Distribution
from explorer.model.errors import InputError
from explorer.model.instance import (
    BY_POLICY,
    JOB_COLUMNS,
    MAX_NAME,
    PALETTE_SIZE,
    Instance,
    check_size,
    name_key,
)
from explorer.model.notation import parse_cell
from explorer.model.numbers import tidy


def blank() -> Instance:
    return Instance.create(("M1", "M2"), (), Cells.of([], 2))


def with_cells(instance: Instance, cells: Cells) -> Instance:
    """Swap the times, and let go of hand placements where the job can no longer run."""
    lost = np.isinf(cells.mean[np.arange(len(instance.jobs)), instance.placed])
    return replace(instance, cells=cells, placed=np.where(lost, BY_POLICY, instance.placed))


def fill_cells(instance: Instance, where: Flags, cell: Distribution | None) -> Instance:
    """Set all the times marked by `where`."""
    packer = Packer(instance.cells.shapes)
    shape, mean = packer.pack(cell)
    shapes = instance.cells.shape
    means = instance.cells.mean
    return with_cells(
        instance, packer.cells(np.where(where, shape, shapes), np.where(where, mean, means))
    )


def set_values(instance: Instance, column: str, changes: Mapping[int, float | str]) -> Instance:
    """Set some jobs' "weight", "release", "placed", "pinned" or "group"."""
    values = getattr(instance, column).copy()
    values[list(changes)] = list(changes.values())
    return replace(instance, **{column: values})


def rename_machine(instance: Instance, column: int, name: str) -> Instance:
    names = instance.machines
    return replace(instance, machines=(*names[:column], name.strip(), *names[column + 1 :]))


def add_jobs(instance: Instance, count: int = 1, release: float | None = None) -> Instance:
    """Append jobs of weight 1 and time 1, released with the last one unless told otherwise."""
    check_size(len(instance.jobs) + count, len(instance.machines))
    names = _fresh_names(instance.jobs, "J", count)
    if release is None:
        release = float(instance.release.max(initial=0.0))
    cells = Cells.from_means(np.ones((count, len(instance.machines))))
    return _append(instance, Instance.create(instance.machines, names, cells, release=release))


def duplicate_jobs(instance: Instance, rows: Sequence[int]) -> Instance:
    """Put copies, with random draws of their own, below the last of `rows`."""
    source = instance.select_jobs(np.array(rows))
    names = _copy_names(instance.jobs, source.jobs)
    copies = Instance.create(
        instance.machines, names, source.cells, source.weight, source.release, group=source.group
    )
    count = len(instance.jobs)
    order = np.insert(np.arange(count), max(rows) + 1, count + np.arange(len(rows)))
    return _append(instance, copies).select_jobs(order)


def delete_jobs(instance: Instance, rows: Sequence[int]) -> Instance:
    return instance.select_jobs(np.delete(np.arange(len(instance.jobs)), rows))


def move_jobs(instance: Instance, rows: Sequence[int], to: int) -> Instance:
    """Move `rows` so that the first of them becomes row `to`."""
    return instance.select_jobs(_moved(len(instance.jobs), rows, to))


def add_machines(instance: Instance, count: int = 1, time: float = 1.0) -> Instance:
    """Append machines on which every job takes `time`, which may be infinite."""
    check_size(len(instance.jobs), len(instance.machines) + count)
    cells = instance.cells
    padding = ((0, 0), (0, count))
    shape = np.pad(cells.shape, padding, constant_values=FIXED)
    wider = Cells(cells.shapes, shape, np.pad(cells.mean, padding, constant_values=time))
    names = _fresh_names(instance.machines, "M", count)
    return replace(instance, machines=(*instance.machines, *names), cells=wider)


def duplicate_machines(instance: Instance, columns: Sequence[int]) -> Instance:
    after = max(columns) + 1
    names = instance.machines
    copies = _copy_names(names, [names[column] for column in columns])
    order = np.insert(np.arange(len(names)), after, columns)
    return _select_machines(instance, order, (*names[:after], *copies, *names[after:]))


def delete_machines(instance: Instance, columns: Sequence[int]) -> Instance:
    return _select_machines(instance, np.delete(np.arange(len(instance.machines)), columns))


def move_machines(instance: Instance, columns: Sequence[int], to: int) -> Instance:
    return _select_machines(instance, _moved(len(instance.machines), columns, to))


def scale_cells(instance: Instance, where: Flags, factor: float) -> Instance:
    """Multiply the times in the cells marked by `where`."""
    if not factor > 0:
        raise InputError("The factor must be above 0.")
    return _map_cells(instance, where, lambda cell: cell.scaled(factor), factor)


def add_variability(instance: Instance, where: Flags, like: Distribution) -> Instance:
    """Give the fixed times marked by `where` the shape of `like`, each keeping its mean."""
    fixed = where & (instance.cells.shape == FIXED) & instance.cells.eligible
    if not fixed.any():
        raise InputError("There is no fixed time among these cells.")
    if not isinstance(like, ByMean):
        return _map_cells(instance, fixed, lambda cell: like.scaled(cell.mean / like.mean))
    packer = Packer(instance.cells.shapes)
    shape = np.where(fixed, packer.pack(like)[0], instance.cells.shape)
    return with_cells(instance, packer.cells(shape, instance.cells.mean))


def _map_cells(
    instance: Instance,
    where: Flags,
    change: Callable[[Distribution], Distribution],
    stretch: float | None = None,
) -> Instance:
    """Apply `change` once for each distinct cell. With `stretch`, `ByMean` cells just get that."""
    cells = instance.cells
    packer = Packer(instance.cells.shapes)
    shape = cells.shape.copy()
    mean = cells.mean.copy()
    where = where & cells.eligible
    if stretch is not None:
        by_mean = where & np.array([isinstance(s, ByMean) for s in cells.shapes])[shape]
        means, index = np.unique(mean[by_mean], return_inverse=True)
        mean[by_mean] = np.array([tidy(value * stretch) for value in means.tolist()])[index]
        where = where & ~by_mean
    done: dict[Distribution | None, tuple[int, float]] = {}
    for job, machine in np.argwhere(where).tolist():
        cell = cells.at(job, machine) or Fixed(1.0)
        if cell not in done:
            # Through the notation, so that the result is sure to open again once saved.
            done[cell] = packer.pack(parse_cell(str(change(cell))))
        shape[job, machine], mean[job, machine] = done[cell]
    return with_cells(instance, packer.cells(shape, mean))


def _append(instance: Instance, extra: Instance) -> Instance:
    """Add the jobs of `extra`, whose shape numbers mean the same as those of `instance`."""
    taken = set(instance.draw_key.tolist())
    keys = []
    for key in extra.draw_key.tolist():
        while key in taken:  # A renamed job keeps the key of the name that is now reused.
            key = name_key(str(key))
        taken.add(key)
        keys.append(key)
    uses = np.bincount(instance.palette_index, minlength=PALETTE_SIZE)
    rarest_first = np.resize(np.argsort(uses, kind="stable"), len(keys))
    extra = replace(extra, draw_key=np.array(keys, np.int64), palette_index=rarest_first)
    old = instance.cells
    new = extra.cells
    cells = Cells(old.shapes, np.vstack([old.shape, new.shape]), np.vstack([old.mean, new.mean]))
    columns: dict[str, Any] = {
        c: np.concatenate([getattr(instance, c), getattr(extra, c)]) for c in JOB_COLUMNS
    }
    return replace(instance, jobs=instance.jobs + extra.jobs, cells=cells, **columns)


def _select_machines(
    instance: Instance, columns: Ints, names: tuple[str, ...] | None = None
) -> Instance:
    # One entry longer than the machines, so that BY_POLICY, as the last index, maps to itself.
    moved_to = np.full(len(instance.machines) + 1, BY_POLICY, np.int64)
    kept, first_place = np.unique(columns, return_index=True)
    moved_to[kept] = first_place
    return replace(
        instance,
        machines=names or tuple(instance.machines[column] for column in columns),
        cells=instance.cells.select(slice(None), columns),
        placed=moved_to[instance.placed],
    )


def _moved(count: int, items: Sequence[int], to: int) -> Ints:
    rest = np.delete(np.arange(count), items)
    return np.insert(rest, min(max(to, 0), len(rest)), items)


def _unused(taken: Collection[str], stem: str, start: int) -> Iterator[str]:
    return (name for n in itertools.count(start) if (name := f"{stem}{n}") not in taken)


def _fresh_names(names: tuple[str, ...], stem: str, count: int) -> list[str]:
    return list(itertools.islice(_unused(set(names), stem, len(names) + 1), count))


def _copy_names(names: tuple[str, ...], originals: Sequence[str]) -> list[str]:
    taken = set(names)
    copies = []
    for original in originals:
        copies.append(next(_unused(taken, f"{original[: MAX_NAME - 10]} ", 2)))
        taken.add(copies[-1])
    return copies
