"""The scenes that figure settings ask for."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, cast

import numpy as np

from explorer.figures.gantt import fixed_scene, horizon, nominal_scene, realized_scene
from explorer.figures.paper import steps
from explorer.figures.paper.picture import Picture, compose
from explorer.figures.scene import GanttScene, Scene, Spans
from explorer.model.errors import InputError, quoted
from explorer.model.figure_settings import FigureSettings
from explorer.model.numbers import short_text
from explorer.policies.policy import Policy
from explorer.policies.sequencing import Timetable
from explorer.progress import Progress
from explorer.replay.moment import Moment
from explorer.replay.trace import Trace

__all__ = ["Picture", "Views"]

if TYPE_CHECKING:
    from explorer.analysis.curves import CostCurves
    from explorer.analysis.dual import Dual
    from explorer.analysis.optimum import Optimum


class Views:
    """Makes the pictures of one run, and keeps its slow analyses for the next picture."""

    def __init__(self, trace: Trace, policies: Mapping[str, Policy] | None = None) -> None:
        """`policies` are the user's own, by name, for the setting `beside`."""
        self.trace = trace
        self._policies = dict(policies or {})
        self._curves: CostCurves | None = None
        self._dual: Dual | None = None
        self._optimum: tuple[float, Optimum] | None = None

    def picture(
        self,
        settings: FigureSettings,
        progress: Progress,
        frames: bool = False,
        moments: Sequence[Moment] | None = None,
    ) -> Picture:
        """One page, or with `frames` a page a step. `moments` names these steps."""
        if settings.view == "table":
            raise InputError("The table of the instance is LaTeX. Use .tex, or another view.")
        notes: list[str] = []
        frames = frames or moments is not None
        find = steps.frame_moments if frames else steps.chosen_moments
        moments = moments or find(self.trace, settings, notes)
        if settings.time_range and settings.time_range[0] >= horizon(self.trace):
            notes.append("The time range begins after the last job has ended.")
        pages = []
        for done, moment in enumerate(moments):
            scenes = self._scenes(moment, settings, notes, progress)
            if frames or settings.storyboard or not moment.is_end:
                scenes = _captioned(scenes, moment, settings)
            pages.append(scenes)
            progress((done + 1) / len(moments))
        if not frames:
            pages = [[scene for page in pages for scene in page]]
        picture = compose(pages, settings, notes)
        return picture._replace(columns=1) if settings.view == "dual" else picture

    def _scenes(
        self, moment: Moment, settings: FigureSettings, notes: list[str], progress: Progress
    ) -> list[Scene]:
        if settings.view == "cost":
            return [self._cost(moment, settings, progress)]
        if settings.view == "dual":
            return self._certificate(moment, settings.job, notes, progress)
        if settings.view == "optimum":
            return self._beside_optimum(moment, settings.time_limit, notes, progress)
        if settings.view == "both":
            return [nominal_scene(moment), realized_scene(moment)]
        if settings.view == "nominal":
            return [_fitted(nominal_scene(moment), self.trace.schedule.nominal)]
        scene = realized_scene(moment)
        return [
            scene if "outlines" in settings.marks else _fitted(scene, self.trace.schedule.realized)
        ]

    def _cost(self, moment: Moment, settings: FigureSettings, progress: Progress) -> Scene:
        from explorer.analysis.curves import cost_curves
        from explorer.figures.cost import Axis, Scale, cost_scene

        self._curves = self._curves or cost_curves(self.trace, progress)
        axis, scale = cast(Axis, settings.cost_axis), cast(Scale, settings.cost_scale)
        return cost_scene(moment, self._curves, axis, scale)

    def _certificate(
        self, moment: Moment, name: str, notes: list[str], progress: Progress
    ) -> list[Scene]:
        from explorer.analysis.dual import certificate, why_no_certificate
        from explorer.figures.dual import beta_scene, slack_scene

        trace, names = self.trace, self.trace.instance.jobs
        if not names:
            raise InputError("An instance without jobs has no dual picture.")
        dual = self._dual = self._dual or certificate(trace, progress)
        if dual is None:
            raise InputError(f"{why_no_certificate(trace)} Choose another view.")
        job = int(np.argmin(dual.tightest.relative))
        if name in names:
            job = int(trace.arrival_of[names.index(name)])
        elif name:
            notes.append(f"There is no job {quoted(name)}, so the tightest constraint is shown.")
        alphas = map(short_text, dual.alpha[trace.arrival_of].tolist())
        verdict = "feasible" if dual.feasible else "infeasible"
        final = "" if moment.is_end else "final "
        slack = slack_scene(dual, job)
        if final:
            slack = replace(slack, title=f"{slack.title}, in the whole run")
        schedule = replace(
            _fitted(nominal_scene(moment), trace.schedule.nominal),
            title=f"Jobs with their α: {final}dual value {short_text(dual.value)}, {verdict}",
            names=tuple(f"{name}: {alpha}" for name, alpha in zip(names, alphas, strict=True)),
            holds=Spans(),
        )
        return [schedule, beta_scene(moment, dual), slack]

    def _beside_optimum(
        self, moment: Moment, time_limit: float, notes: list[str], progress: Progress
    ) -> list[Scene]:
        from explorer.analysis.optimum import optimum

        trace = self.trace
        if trace.instance.delta > 0:
            raise InputError(
                "With random times the optimum is a policy, and has no one schedule to draw. "
                "This view needs fixed times."
            )
        if self._optimum is None or not (self._optimum[1].proven or self._optimum[0] == time_limit):
            self._optimum = time_limit, optimum(trace.problem, time_limit, progress)
        best = self._optimum[1]
        if best.value is None or best.machine is None or best.start is None:
            raise InputError(best.note)
        if not best.proven:
            notes.append(f"{best.note} Another run may find another schedule.")
        title = f"{'Optimum' if best.proven else 'Best found'}: cost {short_text(best.value, 6)}"
        by_hand = ", changed by hand" if trace.overruled[: moment.arrived].any() else ""
        own = f"{trace.policy.name}{by_hand}: cost {short_text(moment.schedule.nominal_cost, 6)}"
        return [
            replace(nominal_scene(moment), title=own),
            fixed_scene(title, trace.problem, best.machine, best.start),
        ]


def _fitted(scene: GanttScene, final: Timetable) -> GanttScene:
    """A chart on its own keeps no room for the other schedule."""
    ends = final.end.max(initial=0.0), scene.bars.end.max(initial=0.0), scene.now or 0.0
    return replace(scene, horizon=float(max(ends)))


def _captioned(scenes: list[Scene], moment: Moment, settings: FigureSettings) -> list[Scene]:
    """Say which step it is in the first title. A Gantt chart gives up its subtitle for that."""
    first, when = scenes[0], steps.caption(moment, settings.time_unit)
    brief = isinstance(first, GanttScene) and settings.view in ("both", "nominal")
    title = f"{first.title.partition(':')[0]}: {when}" if brief else f"{first.title}; {when}"
    return [replace(first, title=title), *scenes[1:]]
