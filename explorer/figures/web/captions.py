"""The words under each frame: what has just happened, and why the job went where it did."""

from collections.abc import Sequence

import numpy as np

from explorer.figures.scene import GanttScene, Scene
from explorer.figures.web.markup import Html, joined, tag
from explorer.model.arrays import Floats
from explorer.model.numbers import counted, short_text
from explorer.replay.decision import Decision, decision_of
from explorer.replay.moment import Moment
from explorer.replay.narration import event_text

MOST_MACHINES = 8
"""With more machines than these, a decision lists only the cheapest."""
_MOST_SPOKEN_BARS = 40


def caption(moment: Moment, unit: str) -> Html:
    """A heading for the step. An arrival also gets its decision, and the end gets the costs."""
    trace = moment.trace
    if moment.is_end:
        nominal = short_text(trace.schedule.nominal_cost, 6)
        realized = short_text(trace.schedule.realized_cost, 6)
        costs = (
            f"The total weighted completion time is {nominal} with every time at its mean, "
            f"and {realized} in the draw of seed {trace.seed}."
        )
        return joined(tag("h2", "All jobs are done"), tag("p", costs))
    if moment.is_arrival:
        return _decision(decision_of(trace, moment.arrived - 1))
    if not moment.step:
        return tag("h2", "No job has arrived yet")
    when = f"{trace.time_text(moment.now)} {unit}".rstrip()
    return tag("h2", f"At {when}, {event_text(trace, moment.step - 1)}")


def _decision(decision: Decision) -> Html:
    formulas = [f"{term.label}: {term.symbols}" for term in decision.terms]
    return joined(
        tag("h2", decision.heading),
        tag("p", f"{decision.reason} {decision.ignored_text}".strip()),
        scrollable(_cost_table(decision), "The cost on each machine"),
        tag("p", "; ".join(filter(None, [*formulas, decision.constant_text])), class_="formula"),
    )


def _cost_table(decision: Decision) -> Html:
    count = len(decision.costs)
    machines = list(range(count))
    if count > MOST_MACHINES:
        cheapest = np.argsort(decision.costs, kind="stable")[:MOST_MACHINES].tolist()
        machines = list(dict.fromkeys([decision.chosen, decision.best, *cheapest]))[:MOST_MACHINES]
    digits = _digits_to_tell_apart(decision.costs[machines])
    rows = [_cost_row(decision, machine, digits) for machine in machines]
    if count > len(machines):
        others = counted(count - len(machines), "more machine")
        rest = f"and {others}, none cheaper than the policy's choice"
        rows.append(tag("tr", tag("td", rest, colspan="3"), class_="muted"))
    cost_name = decision.moment.trace.policy.cost_name.capitalize()
    headings = (tag("th", text, scope="col") for text in ("Machine", cost_name, "Made up of"))
    return tag("table", tag("thead", tag("tr", *headings)), tag("tbody", *rows))


def _digits_to_tell_apart(costs: Floats) -> int:
    """The fewest digits, from 4, with which costs that differ also read differently."""

    def distinct(digits: int) -> int:
        return len({short_text(cost, digits) for cost in costs.tolist()})

    return next(digits for digits in range(4, 13) if distinct(digits) >= distinct(12))


def _cost_row(decision: Decision, machine: int, digits: int) -> Html:
    name = tag("th", decision.moment.trace.instance.machines[machine], scope="row")
    if np.isinf(decision.costs[machine]):
        return tag("tr", name, tag("td", "cannot run here", colspan="2"), class_="muted")
    cost = short_text(decision.costs[machine], digits)
    terms = tag("td", tag("ul", *(tag("li", each.text) for each in decision.summands(machine))))
    if machine != decision.chosen:
        return tag("tr", name, tag("td", cost), terms)
    tick = tag("span", "\N{NO-BREAK SPACE}✓", role="img", aria_label="chosen")
    return tag("tr", name, tag("td", cost, tick), terms, class_="chosen")


def scrollable(table: Html, name: str) -> Html:
    """A frame that scrolls sideways, by keyboard too, where the table is wider than the page."""
    return tag("div", table, class_="scrollable", role="group", aria_label=name, tabindex="0")


def description(scenes: Sequence[Scene]) -> str:
    """The figure for a screen reader: each panel's title, and a small chart's jobs in order."""
    sentences = []
    for scene in scenes:
        sentences.append(scene.title)
        if isinstance(scene, GanttScene) and len(scene.bars) <= _MOST_SPOKEN_BARS:
            for lane in np.unique(scene.bars.lane).tolist():
                jobs = (scene.names[row] for row in scene.bars.row[scene.bars.lane == lane])
                sentences.append(f"{scene.lanes[lane]}: {', '.join(jobs)}")
    return " ".join(f"{sentence}." for sentence in sentences if sentence.strip())
