"""The cost Σ wC at a step, beside its expectation and its bounds."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

from explorer.analysis.curves import CostCurves
from explorer.figures.palette import ROLE_COLOURS
from explorer.figures.scene import Curve, PlotScene, fitted_range
from explorer.figures.time_range import grown
from explorer.model.arrays import Flags, Floats
from explorer.model.numbers import short_text
from explorer.policies.guarantee import h
from explorer.replay.events import Side
from explorer.replay.moment import Moment
from explorer.replay.prefix_costs import prefix_costs

CostAxis = Literal["arrival", "time"]
CostScale = Literal["log", "linear", "ratio"]

_MAX_POINTS = 600
_MAX_MARKERS = 30
_BAND = "5–95% of draws"
_ROLES = {Side.NOMINAL: "nominal", Side.REALIZED: "realized"}


class Series(NamedTuple):
    """A schedule whose cost is drawn."""

    label: str
    colour: str
    moment: Moment
    side: Side
    role: str
    """The name by which it is hidden."""


class OptimumRange(NamedTuple):
    """Where the optimum of the whole instance lies. The ends are equal if it is known."""

    label: str
    low: float
    high: float
    ends: Floats | None = None
    """If its schedule is on show: when it ends each job, by arrival."""


def cost_scene(
    moment: Moment,
    curves: CostCurves | None,
    axis: CostAxis = "arrival",
    scale: CostScale = "log",
    *,
    projection: bool = True,
    reveal: bool = False,
    hidden: Collection[str] = (),
    series: Sequence[Series] = (),
    optimum: OptimumRange | None = None,
) -> PlotScene:
    """The run's nominal and realized cost, or else that of each of `series`, with its bounds.

    Without `curves` the axes are empty. Ratios, on a log axis too, wait for the floor.
    """
    by_time = axis == "time"
    count = len(moment.trace.rows)
    now = moment.now if by_time else moment.arrived
    scene = PlotScene(
        title=_title(moment, curves),
        x_label="time" if by_time else "jobs arrived",
        y_label=("Σ wC of finished jobs" if by_time else "cost Σ wC")
        + (" ÷ floor" if scale == "ratio" else ""),
        curves=(),
        x_range=(0.0, _nominal_end(moment)) if by_time else (0.5, max(count, 1) + 0.5),
        log_y=scale != "linear",
        whole_x=not by_time,
        x_is_time=by_time,
        now=None if moment.is_end else now,
    )
    if curves is None or not count or (scale == "ratio" and not curves.outlook.bounds):
        return scene
    series = series or [
        Series(role, ROLE_COLOURS[role], moment, side, role) for side, role in _ROLES.items()
    ]
    plot = _CostPlot(moment, curves, scale == "ratio", projection, reveal)
    if by_time:
        costs = [line for each in series for line in plot.cost_by_time(each)]
        last = plot.last_time(costs)
        scene = replace(scene, x_range=(0.0, last))
        lines = [
            *plot.bounds_by_time(last),
            *(_extended_to_now(line, moment, last) for line in costs),
        ]
    else:
        costs = [line for each in series for line in plot.cost_by_arrival(each)]
        lines = [*plot.bounds_by_arrival(), *costs]
        lines = [replace(line, markers=count <= _MAX_MARKERS) for line in lines]
    if optimum and scene.x_range:
        # It is about the whole instance, so by arrival it stands at the last one.
        across = scene.x_range if by_time else (count - max(0.5, count / 25), count + 0.5)
        lines.append(plot.optimum(optimum, np.array(across)))
        if optimum.ends is not None:
            lines.append(plot.optimum_so_far(optimum.ends, by_time))
    y_range = fitted_range(lines, scene.log_y)
    return replace(scene, curves=tuple(lines), y_range=y_range).without(hidden)


def _title(moment: Moment, curves: CostCurves | None) -> str:
    """Δ, h(Δ) and the guarantee of the jobs so far."""
    known = curves.bounds_at(moment.arrived) if curves else None
    if known is None:
        return "Cost and bounds"
    count, bounds = known
    title = f"Δ = {short_text(bounds.delta, 3)}, h(Δ) = {short_text(h(bounds.delta), 3)}, "
    if bounds.guarantee is None:
        title += "no guarantee"
    else:
        title += f"{'claimed ' * bounds.claimed}guarantee {short_text(bounds.guarantee.ratio, 3)} ×"
    return title if count == moment.arrived else f"{title} (first {count:,} jobs)"


@dataclass(frozen=True)
class _CostPlot:
    """Makes the curves. Unless it is to `reveal` the draw, it uses no unseen part of it."""

    moment: Moment
    curves: CostCurves
    as_ratio: bool
    projection: bool
    reveal: bool

    def bounds_by_arrival(self) -> Iterator[Curve]:
        counts = self.curves.counts.astype(np.float64)
        columns = {role: self._per_floor(counts, y) for role, y in self.curves.columns.items()}
        exact = all(band.exact for band in self.curves.outlook.expected.values())
        for role in ("ceiling", "floor", "expected"):
            known = ~np.isnan(columns[role])
            if known.any():
                shown = known & (counts <= self.moment.arrived)
                line = self._bound(role, counts[shown], columns[role][shown], exact)
                line = replace(line, extent=columns[role])
                if role == "expected":
                    band = columns["low"][shown], columns["high"][shown]
                    extent = np.append(columns["low"], columns["high"])
                    line = replace(line, band=band, band_label=_BAND, band_extent=extent)
                yield line

    def cost_by_arrival(self, series: Series) -> Iterator[Curve]:
        """Point k is the cost of the first k jobs alone. It is certain once they have all ended."""
        moment = series.moment
        schedule = series.moment.schedule
        prefixes = prefix_costs(moment.trace)
        counts = prefixes.counts[prefixes.counts < moment.arrived]
        costs = prefixes.nominal
        last = schedule.nominal
        settled = moment.arrived
        if series.side is Side.REALIZED and self.reveal:
            costs = prefixes.realized(schedule.length)
            last = schedule.realized
        elif series.side is Side.REALIZED:
            costs = prefixes.realized(moment.projected_lengths)
            last = moment.projection
            settled = int(np.argmin(np.append(moment.ended(Side.REALIZED), False)))
        x = np.append(counts, moment.arrived).astype(np.float64)
        y = self._per_floor(
            x, np.append(costs[: len(counts)], (schedule.jobs.weight * last.end).sum())
        )
        x, y = x[x > 0], y[x > 0]
        extent = self._per_floor(prefixes.counts.astype(np.float64), prefixes.nominal)
        line = Curve(series.label, series.colour, x, y, role=series.role, extent=extent)
        certain = x <= settled
        yield replace(line, x=x[certain], y=y[certain])
        if series.side is Side.REALIZED and self._projects(series) and not self.reveal:
            yield _uncertain_part(line, certain, "projected")

    def bounds_by_time(self, last: float) -> Iterator[Curve]:
        columns = self.curves.columns
        band = self.curves.outlook.by_time
        unit = self._divisor
        for role in ("ceiling", "floor"):
            if not np.isnan(level := columns[role][-1] / unit):
                line = self._bound(role, np.array([0.0, last]), np.full(2, level))
                yield replace(line, label=f"final {line.label}")
        if band:
            shown = band.time <= (last if self.moment.is_end else self.moment.now)
            yield replace(
                self._bound("expected", band.time[shown], band.mean[shown] / unit, exact=False),
                extent=band.mean[-1:] / unit,
                band=(band.low[shown] / unit, band.high[shown] / unit),
                band_label=_BAND,
                band_extent=np.array([band.high[-1], columns["high"][-1]]) / unit,
            )

    def cost_by_time(self, series: Series) -> Iterator[Curve]:
        """Σ wC of the jobs that have ended, and from now on of those that are expected to."""
        moment = series.moment
        side = series.side
        is_projected = side is Side.REALIZED and not self.reveal
        end = (moment.projection if is_projected else moment.timetable(side)).end
        ended = moment.ended(side)
        order = np.lexsort((end, ~ended))
        time = np.append(0.0, end[order])
        cost = np.append(0.0, np.cumsum((moment.schedule.jobs.weight * end)[order]))
        # A long curve keeps its early points and then every few, the same ones at every step.
        done = int(ended.sum())
        stride = 1 + (len(moment.trace.rows) + 1) // _MAX_POINTS
        place = np.arange(len(time))
        kept = (place < stride) | (place % stride == 0) | (place == done) | (place == len(end))
        whole = moment.trace.schedule
        least = (whole.jobs.weight * (whole.jobs.release + whole.jobs.mean)).min()
        extent = np.array([least, whole.nominal_cost])
        unit = self._divisor
        line = Curve(series.label, series.colour, time[kept], cost[kept] / unit, steps=True)
        line = replace(line, role=series.role, extent=extent / unit)
        past = place[kept] <= done
        yield replace(line, x=line.x[past], y=line.y[past])
        if self._projects(series):
            word = "revealed" if self.reveal else "projected"
            ahead = _uncertain_part(line, past, "planned" if side is Side.NOMINAL else word)
            lead_in = moment.now, float(line.y[past][-1])
            yield replace(ahead, lead_in=lead_in, markers=len(moment.trace.rows) <= _MAX_MARKERS)

    def last_time(self, costs: Sequence[Curve]) -> float:
        """Where the time axis ends. It stands still unless a curve runs past it."""
        band = self.curves.outlook.by_time
        steady = max(_nominal_end(self.moment), band.time[-1] if band else 0.0)
        needed = max(float(line.x.max(initial=self.moment.now)) for line in costs)
        return max(steady, needed) if self.moment.is_end else grown(steady, needed)

    def optimum(self, optimum: OptimumRange, x: Floats) -> Curve:
        low, high = (np.full(2, end / self._divisor) for end in (optimum.low, optimum.high))
        line = Curve(optimum.label, ROLE_COLOURS["optimum"], x, low, role="optimum")
        if optimum.low == optimum.high:
            return line
        return replace(line, y=(low + high) / 2, band=(low, high))

    def optimum_so_far(self, ends: Floats, by_time: bool) -> Curve:
        """What the jobs that have arrived cost in the optimal schedule, which ends them so."""
        arrived = self.moment.arrived
        costs = (self.moment.trace.schedule.jobs.weight * ends)[:arrived]
        if by_time:
            order = np.argsort(ends[:arrived])
            x = np.append(0.0, ends[order])
            y = np.append(0.0, costs[order].cumsum()) / self._divisor
        else:
            x = np.arange(1.0, arrived + 1)
            y = self._per_floor(x, costs.cumsum())
        label = "these jobs in the optimum"
        return Curve(label, ROLE_COLOURS["optimum"], x, y, "dotted", by_time, extent=np.zeros(0))

    def _projects(self, series: Series) -> bool:
        return (self.projection or self.reveal) and not series.moment.is_end

    @property
    def _divisor(self) -> float:
        """What a cost of the whole instance is divided by: its floor for ratios, and else 1."""
        return float(self.curves.columns["floor"][-1]) if self.as_ratio else 1.0

    def _per_floor(self, counts: Floats, costs: Floats) -> Floats:
        """The costs, or their ratios to the floor: NaN for a count that has no floor."""
        if not self.as_ratio:
            return costs
        place = self.curves.counts.searchsorted(counts)
        known = self.curves.counts[place] == counts
        return np.where(known, costs / self.curves.columns["floor"][place], np.nan)

    def _bound(self, role: str, x: Floats, y: Floats, exact: bool = True) -> Curve:
        line = Curve(role, ROLE_COLOURS[role], x, y, "dashed", role=role)
        if role == "expected":
            return replace(line, label=role if exact else "expected (estimate)", line="dotted")
        theorem = self.moment.trace.policy.theorem(0.0)
        if role == "ceiling" and theorem and theorem.claimed:
            return replace(line, label="ceiling (claimed)")
        return line


def _nominal_end(moment: Moment) -> float:
    return float(moment.trace.schedule.nominal.end.max(initial=0.0)) or 1.0


def _uncertain_part(line: Curve, certain: Flags, word: str) -> Curve:
    """The points that are not `certain`, as a curve that carries on from the others."""
    last = np.flatnonzero(certain)[-1:]
    return replace(
        line,
        label=f"{line.label} ({word})",
        x=line.x[~certain],
        y=line.y[~certain],
        line="dashed",
        hollow=True,
        lead_in=(float(line.x[last[0]]), float(line.y[last[0]])) if len(last) else None,
    )


def _extended_to_now(line: Curve, moment: Moment, last: float) -> Curve:
    """A curve of finished jobs keeps its last value until now, or at the end to the edge."""
    if line.hollow:
        return line
    until = max(last if moment.is_end else moment.now, line.x[-1])
    return replace(line, x=np.append(line.x, until), y=np.append(line.y, line.y[-1]))
