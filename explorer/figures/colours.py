"""Which colour each job has, and what the colours mean."""

import itertools
from collections.abc import Iterable
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from explorer.figures.palette import JOB_COLOURS, RISING_COLOURS, UNGROUPED_COLOUR
from explorer.model.arrays import ONE_PLUS_TOLERANCE, Floats, Ints, levels
from explorer.model.instance import Instance
from explorer.model.numbers import short_text
from explorer.replay.trace import Trace

ALL_OTHERS = "*"
"""Among the chosen colours, the name for every job that has none."""


@dataclass(frozen=True, eq=False)
class Colouring:
    """The colour of every job. Tables, logs, charts and exports all read it from here."""

    palette: tuple[str, ...]
    """Colours as #RRGGBB. Some may be unused."""
    index: Ints
    """By row: the job's place in `palette`."""
    legend: tuple[tuple[str, str], ...] = ()
    """A label and a colour for each class of jobs. Empty while a colour stands for one job."""
    title: str = ""
    """What the legend's labels are, such as "weight"."""

    def of(self, row: int) -> str:
        return self.palette[int(self.index[row])]


def colouring(
    instance: Instance,
    by: str = "job",
    chosen: Iterable[tuple[str, str]] = (),
    machine: Ints | None = None,
) -> Colouring:
    """Colour the jobs by "job", "group", "weight" or "priority".

    `chosen` overrules that, with colours for jobs, for groups and for `ALL_OTHERS`. A priority is
    that on the job's `machine`, by row, or else on its fastest one.
    """
    colours = Colouring(JOB_COLOURS, instance.palette_index)
    if by == "group":
        colours = _by_group(instance)
    elif by == "weight" and instance.jobs:
        colours = _by_number(instance.weight, instance.weight, instance.weight, "weight")
    elif by == "priority" and instance.jobs:
        mean = instance.cells.mean
        used = mean.min(axis=1) if machine is None else mean[np.arange(len(mean)), machine]
        # The classes come from the cells alone, so that they are the same under every policy.
        some = slice(None, None, 1 + mean.size // 100_000)
        possible = (instance.weight[some, None] / mean[some])[np.isfinite(mean[some])]
        colours = _by_number(
            instance.weight / used, possible, instance.weight / mean.min(axis=1), "priority w/p"
        )
    return _with_chosen(colours, instance, dict(chosen))


_OF_RUN: WeakKeyDictionary[Trace, Colouring] = WeakKeyDictionary()


def run_colouring(trace: Trace) -> Colouring:
    """The colouring that the instance's own figure settings give a run."""
    if trace not in _OF_RUN:
        figure = trace.instance.settings.figure
        machine = trace.schedule.jobs.machine[trace.arrival_of]
        _OF_RUN[trace] = colouring(trace.instance, figure.colour_by, figure.colours, machine)
    return _OF_RUN[trace]


def _by_group(instance: Instance) -> Colouring:
    places = {name: place % len(JOB_COLOURS) for place, name in enumerate(instance.groups)}
    palette = (*JOB_COLOURS, UNGROUPED_COLOUR)
    index = np.array([places.get(name, len(JOB_COLOURS)) for name in instance.group], np.int64)
    legend = [(name, palette[place]) for name, place in places.items()]
    if (index == len(JOB_COLOURS)).any():
        legend.append(("no group", UNGROUPED_COLOUR))
    return Colouring(palette, index, tuple(legend), "group")


def _by_number(values: Floats, possible: Floats, typical: Floats, title: str) -> Colouring:
    """A class for each of the `possible` values if they are few, and else for ranges.

    The ranges share out the `typical` values evenly, unless those are too few to need them.
    """
    distinct = possible[np.unique(levels(possible), return_index=True)[1]]
    if len(distinct) <= len(RISING_COLOURS) and np.isin(values, possible).all():
        edges = np.sqrt(distinct[1:] * distinct[:-1])
        labels = list(map(short_text, distinct.tolist()))
    else:
        spread_out = np.unique(typical)
        spread_out = spread_out if len(spread_out) > len(RISING_COLOURS) else distinct
        shares = np.linspace(0, 1, len(RISING_COLOURS) + 1)[1:-1]
        edges = _rounded(np.quantile(spread_out, shares, method="higher"))
        texts = [short_text(edge, 12) for edge in edges.tolist()]
        between = (f"{low} to < {high}" for low, high in itertools.pairwise(texts))
        labels = [f"< {texts[0]}", *between, f"≥ {texts[-1]}"]
    index = edges.searchsorted(values * ONE_PLUS_TOLERANCE, "right")
    spread = np.linspace(0, len(RISING_COLOURS) - 1, len(labels)).round().astype(int)
    palette = tuple(RISING_COLOURS[place] for place in spread)
    legend = tuple((labels[place], palette[place]) for place in np.unique(index).tolist())
    return Colouring(palette, index, legend, title)


def _rounded(edges: Floats) -> Floats:
    """The distinct edges, with the fewest digits that keep them apart, and two at least."""
    for digits in range(2, 13):
        rounded = np.unique([float(f"{edge:.{digits}g}") for edge in edges])
        if len(rounded) == len(np.unique(edges)):
            break
    return rounded


def _with_chosen(colours: Colouring, instance: Instance, chosen: dict[str, str]) -> Colouring:
    """A job's own colour wins over its group's, and that over the one for all others."""
    if not chosen:
        return colours
    palette = (*colours.palette, *dict.fromkeys(chosen.values()))
    places = {name: palette.index(colour, len(colours.palette)) for name, colour in chosen.items()}
    index = colours.index.copy()
    groups_in_use = set[str]()
    for row, (name, group) in enumerate(zip(instance.jobs, instance.group, strict=True)):
        key = next((key for key in (name, group, ALL_OTHERS) if key in places), None)
        if key is not None:
            index[row] = places[key]
        if key == group:
            groups_in_use.add(group)
    kept = {palette[place] for place in np.unique(index[index < len(colours.palette)]).tolist()}
    legend = {label: colour for label, colour in colours.legend if colour in kept}
    legend |= {group: chosen[group] for group in instance.groups if group in groups_in_use}
    return Colouring(palette, index, tuple(legend.items()), colours.title or "group")
