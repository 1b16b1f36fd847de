"""The scenes of a run that figure settings ask for."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, cast

import numpy as np

from explorer.figures.area import area_scene, heaviest_stack
from explorer.figures.colours import Colouring, colouring
from explorer.figures.gantt import horizon, nominal_scene, optimum_scene, realized_scene
from explorer.figures.paper import steps
from explorer.figures.paper.picture import Pages, Picture, compose, selected
from explorer.figures.scene import GanttScene, Scene, Spans
from explorer.model.arrays import Ints
from explorer.model.errors import InputError, quoted
from explorer.model.figure_settings import OPTIMUM, FigureSettings
from explorer.model.instance import BY_POLICY
from explorer.model.numbers import short_text
from explorer.policies.catalog import policy_named
from explorer.policies.policy import Policy
from explorer.progress import Progress
from explorer.replay.moment import Moment
from explorer.replay.trace import Trace, run_policy

if TYPE_CHECKING:
    from explorer.analysis.curves import CostCurves
    from explorer.analysis.dual import Dual
    from explorer.analysis.optimum import Optimum


class Views:
    """Makes the pictures of one run, and keeps its slow analyses for the next picture."""

    def __init__(
        self,
        trace: Trace,
        policies: Mapping[str, Policy] | None = None,
        optimum: "Optimum | None" = None,
    ) -> None:
        """`policies` are the user's own, by name, for the setting `beside`.

        `optimum` is the result of an earlier search. It stands until the time limit is changed.
        """
        self.trace = trace
        self._policies = dict(policies or {})
        self._others: dict[str, Trace] = {}
        self._curves: CostCurves | None = None
        self._dual: Dual | None = None
        limit = trace.instance.settings.figure.time_limit
        self._optimum = (limit, optimum) if optimum else None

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
        maker = _SceneMaker(self, settings, notes, progress)
        made = []
        for done, moment in enumerate(moments):
            made.append(maker.scenes(moment))
            progress((done + 1) / len(moments))
        instance = self.trace.instance
        pages = selected(made, settings, notes, (*instance.jobs, *instance.groups))
        if settings.colour_by == "group" and settings.view != "cost" and not instance.groups:
            notes.append("No job has a group to be coloured by.")
        if settings.view == "area":
            pages = _as_areas(pages)
        if settings.time_range and settings.time_range[0] >= _last_time(self.trace, pages):
            notes.append("The time range begins after the last job has ended.")
        captions = [steps.caption(moment, settings.time_unit) for moment in moments]
        if frames or settings.storyboard or not moments[0].is_end:
            pages = [_captioned(*each, settings) for each in zip(pages, captions, strict=True)]
        if frames:
            picture = compose(pages, settings, notes, captions)
        else:
            picture = compose([[scene for page in pages for scene in page]], settings, notes)
        return picture._replace(columns=1) if settings.view == "dual" else picture

    def other_run(self, name: str, progress: Progress) -> Trace:
        """The policy's own run on the same draw, with no job placed by hand."""
        if name not in self._others:
            policy = self._policies.get(name)
            if policy is None and name == self.trace.policy.name:
                policy = self.trace.policy
            instance = self.trace.instance
            instance = replace(instance, placed=np.full_like(instance.placed, BY_POLICY))
            self._others[name] = run_policy(instance, policy or policy_named(name), progress)
        return self._others[name]

    def cost_curves(self, progress: Progress) -> "CostCurves":
        from explorer.analysis.curves import cost_curves

        self._curves = self._curves or cost_curves(self.trace, progress)
        return self._curves

    def certificate(self, progress: Progress) -> "Dual":
        """Raises `InputError` if the run has none."""
        from explorer.analysis.dual import certificate, why_no_certificate

        if not self.trace.instance.jobs:
            raise InputError("An instance without jobs has no dual picture.")
        self._dual = self._dual or certificate(self.trace, progress)
        if self._dual is None:
            raise InputError(f"{why_no_certificate(self.trace)} Choose another view.")
        return self._dual

    def optimum(self, time_limit: float, progress: Progress) -> "Optimum":
        """The best schedule found. Raises `InputError` if there is none to draw."""
        from explorer.analysis.optimum import optimum

        if self.trace.instance.delta > 0:
            raise InputError(
                "With random times the optimum is a policy, and has no one schedule to draw. "
                "This view needs fixed times."
            )
        if self._optimum is None or not (self._optimum[1].proven or self._optimum[0] == time_limit):
            self._optimum = time_limit, optimum(self.trace.problem, time_limit, progress)
        best = self._optimum[1]
        if best.value is None or best.machine is None or best.start is None:
            raise InputError(best.note)
        return best


@dataclass
class _SceneMaker:
    """Makes the panels of one view, step by step."""

    views: Views
    settings: FigureSettings
    notes: list[str]
    progress: Progress
    _colourings: dict[object, Colouring] = field(default_factory=dict)

    def scenes(self, moment: Moment) -> Sequence[Scene]:
        settings = self.settings
        if settings.view == "cost":
            return [self._cost(moment)]
        if settings.view == "dual":
            return self._certificate(moment)
        if settings.view == "optimum":
            own = self._titled_by_policy(moment, "nominal", "cost")
            return [own, self._optimum(Moment.after_arrival(moment.trace, None))]
        side = settings.area_of if settings.view == "area" else settings.view
        if side == "both":
            if settings.beside:
                self.notes.append(f"{quoted(settings.beside)} is drawn only beside a single chart.")
            return [self._chart(moment, "nominal"), self._chart(moment, "realized")]
        if not settings.beside:
            return [self._alone(moment, side)]
        own = self._titled_by_policy(moment, side, f"{side} cost")
        if settings.beside == OPTIMUM:
            return [own, self._optimum(moment)]
        other = moment.carried_to(self.views.other_run(settings.beside, self.progress))
        return [own, self._titled_by_policy(other, side, f"{side} cost")]

    @property
    def _projects(self) -> bool:
        return "projection" in self.settings.marks

    def _colours(self, schedule: object, machine: Ints | None) -> Colouring:
        """The colours that the settings give a schedule, whose jobs are on `machine`, by row."""
        if schedule not in self._colourings:
            choice = self.settings.colour_by, self.settings.colours
            self._colourings[schedule] = colouring(self.views.trace.instance, *choice, machine)
        return self._colourings[schedule]

    def _chart(self, moment: Moment, side: str) -> GanttScene:
        trace = moment.trace
        if side == "nominal":
            scene = nominal_scene(moment)
        else:
            scene = realized_scene(moment, self._projects, self.settings.reveal)
            if self.settings.view == "area":
                scene = replace(scene, title=f"Realized{self._caveat(moment, side)}")
        machine = trace.schedule.jobs.machine[trace.arrival_of]
        return replace(scene, colours=self._colours(trace, machine))

    def _alone(self, moment: Moment, side: str) -> GanttScene:
        """A chart that keeps no room for the other side, where that gives no draw away."""
        scene = self._chart(moment, side)
        schedule = moment.trace.schedule
        unseen = self._projects and not (moment.is_end or self.settings.reveal)
        if side == "realized" and (unseen or "outlines" in self.settings.marks):
            return scene
        final = schedule.nominal if side == "nominal" else schedule.realized
        ends = final.end.max(initial=0.0), scene.bars.end.max(initial=0.0), scene.now or 0.0
        return replace(scene, horizon=float(max(ends)))

    def _titled_by_policy(self, moment: Moment, side: str, cost_name: str) -> GanttScene:
        """A chart under its policy's name and its cost, to stand beside another."""
        trace = moment.trace
        scene = self._alone(moment, side)
        by_hand = ", changed by hand" if trace.overruled[: moment.arrived].any() else ""
        cost = short_text(float((scene.weights[scene.bars.row] * scene.bars.end).sum()), 6)
        remark = f"{cost_name} {cost}"
        if side == "realized":
            if not (moment.is_end or self.settings.reveal):
                remark = f"projected cost {cost}" if self._projects else "realized"
            remark += f", seed {trace.seed}"
            # With no nominal chart in the figure, nothing else would say when the jobs came.
            release = trace.problem.release[scene.bars.row]
            holds = replace(scene.bars, start=release, end=release)
            scene = replace(scene, holds=holds, hold_name="")
        caveat = self._caveat(moment, side) if self.settings.view == "area" else ""
        return replace(scene, title=f"{trace.policy.name}{by_hand}{caveat}: {remark}")

    def _caveat(self, moment: Moment, side: str) -> str:
        """What an area must say if it is not yet the realized cost."""
        if side == "nominal" or moment.is_end or self.settings.reveal:
            return ""
        return ", projected" if self._projects else ", so far"

    def _optimum(self, moment: Moment) -> GanttScene:
        best = self.views.optimum(self.settings.time_limit, self.progress)
        if not best.proven:
            self.notes.append(f"{best.note} Another run may find another schedule.")
        scene = optimum_scene(moment, best)
        return replace(scene, colours=self._colours(OPTIMUM, best.machine))

    def _cost(self, moment: Moment) -> Scene:
        from explorer.figures.cost import cost_scene

        settings = self.settings
        return cost_scene(
            moment,
            self.views.cost_curves(self.progress),
            cast(Any, settings.cost_axis),
            cast(Any, settings.cost_scale),
            projection=self._projects,
            reveal=settings.reveal,
        )

    def _certificate(self, moment: Moment) -> list[Scene]:
        from explorer.figures.dual import beta_scene, slack_scene

        trace = moment.trace
        name = self.settings.job
        names = trace.instance.jobs
        dual = self.views.certificate(self.progress)
        job = int(np.argmin(dual.tightest.relative))
        if name in names:
            job = int(trace.arrival_of[names.index(name)])
        elif name:
            note = f"There is no job {quoted(name)}, so the tightest constraint is shown."
            self.notes.append(note)
        alphas = map(short_text, dual.alpha[trace.arrival_of].tolist())
        verdict = "feasible" if dual.feasible else "infeasible"
        final = "" if moment.is_end else "final "
        slack = slack_scene(dual, job)
        if final:
            slack = replace(slack, title=f"{slack.title}, in the whole run")
        schedule = replace(
            self._alone(moment, "nominal"),
            title=f"Jobs with their α: {final}dual value {short_text(dual.value)}, {verdict}",
            names=tuple(f"{name}: {alpha}" for name, alpha in zip(names, alphas, strict=True)),
            holds=Spans(),
        )
        return [schedule, beta_scene(moment, dual), slack]


def _as_areas(pages: Pages) -> Pages:
    """All at one scale of weight, so that their areas can be compared."""
    charts = cast(Sequence[Sequence[GanttScene]], pages)
    weight = heaviest_stack([scene for page in charts for scene in page])
    return [[area_scene(scene, weight) for scene in page] for page in charts]


def _last_time(trace: Trace, pages: Pages) -> float:
    charts = (scene for page in pages for scene in page if isinstance(scene, GanttScene))
    return max([horizon(trace), *(scene.horizon for scene in charts)])


def _captioned(scenes: Sequence[Scene], when: str, settings: FigureSettings) -> list[Scene]:
    """Say which step it is in the first title. The nominal chart gives up its subtitle for that."""
    first = scenes[0]
    brief = settings.view == "both" or (settings.view == "nominal" and not settings.beside)
    title = f"{first.title.partition(':')[0]}: {when}" if brief else f"{first.title}; {when}"
    return [replace(first, title=title), *scenes[1:]]
