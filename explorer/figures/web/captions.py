"""The words under each frame: what has just happened, and why the job went where it did."""

from collections.abc import Sequence

import numpy as np

from explorer.figures.scene import GanttScene, Scene
from explorer.figures.web.markup import Html, joined, tag
from explorer.model.arrays import Floats
from explorer.model.numbers import counted, short_text
from explorer.replay.decision import Decision, latest_decision
from explorer.replay.moment import Moment
from explorer.replay.narration import event_text

MOST_MACHINES = 8
"""With more machines than these, a decision lists only the cheapest."""
_MOST_SPOKEN_BARS = 40


def headline(moment: Moment, unit: str) -> str:
    """The step's event, as in "t = 3 min: E arrives and goes to CPU"."""
    trace = moment.trace
    if moment.is_end:
        return "All jobs are done"
    if not moment.step:
        return "No job has arrived yet"
    event = event_text(trace, moment.step - 1)
    if moment.is_arrival and not trace.policy.uses_releases:
        return event
    return f"t = {trace.time_text(moment.now)} {unit}".rstrip() + f": {event}"


def explanation(moment: Moment) -> Html:
    """The decision at an arrival, the costs at the end, and nothing at any other step."""
    trace = moment.trace
    if moment.is_end:
        nominal = short_text(trace.schedule.nominal_cost, 6)
        realized = short_text(trace.schedule.realized_cost, 6)
        return tag(
            "p",
            f"The total weighted completion time is {nominal} with every time at its mean, "
            f"and {realized} in the draw of seed {trace.seed}.",
        )
    decision = latest_decision(moment) if moment.is_arrival else None
    if decision is None:
        return Html()
    weight = short_text(trace.schedule.jobs.weight[decision.job])
    return joined(
        tag("p", decision.reason),
        _cost_table(
            decision,
            trace.instance.machines,
            f"{trace.name(decision.job)} has weight {weight}. "
            f"Its {trace.policy.cost_name} on each machine:",
        ),
    )


def _cost_table(decision: Decision, names: Sequence[str], caption: str) -> Html:
    machines = list(range(len(names)))
    if len(names) > MOST_MACHINES:
        cheapest = np.argsort(decision.costs, kind="stable")[:MOST_MACHINES].tolist()
        machines = list(dict.fromkeys([decision.chosen, decision.best, *cheapest]))[:MOST_MACHINES]
    digits = _digits_to_tell_apart(decision.costs[machines])
    rows = [_cost_row(decision, machine, names[machine], digits) for machine in machines]
    if left_out := len(names) - len(machines):
        rest = f"No cheaper: {counted(left_out, 'other machine')}."
        rows.append(tag("tr", tag("td", rest, colspan=str(2 + len(decision.terms)))))
    headings = [tag("th", "Machine", scope="col"), tag("th", "Total", scope="col")]
    for term in decision.terms:
        headings.append(tag("th", term.label, tag("small", term.symbols), scope="col"))
    table = tag(
        "table", tag("caption", caption), tag("thead", tag("tr", *headings)), tag("tbody", *rows)
    )
    return scrollable(table, "Costs")


def _digits_to_tell_apart(costs: Floats) -> int:
    """The fewest digits, from 4, with which costs that differ also read differently."""

    def distinct(digits: int) -> int:
        return len({short_text(cost, digits) for cost in costs.tolist()})

    return next(digits for digits in range(4, 13) if distinct(digits) >= distinct(12))


def _cost_row(decision: Decision, machine: int, name: str, digits: int) -> Html:
    heading = tag("th", name, scope="row")
    if np.isinf(decision.costs[machine]):
        span = str(1 + len(decision.terms))
        return tag("tr", heading, tag("td", "cannot run here", colspan=span), class_="barred")
    total = short_text(decision.costs[machine], digits)
    terms = []
    for term in decision.terms:
        value = short_text(term.values[machine])
        working = term.working(machine)
        filled_in = tag("small", f" =\N{NO-BREAK SPACE}{working}")
        terms.append(tag("td", value) if working == value else tag("td", value, filled_in))
    if machine != decision.chosen:
        return tag("tr", heading, tag("td", total), *terms)
    tick = tag("span", "✓", role="img", aria_label="chosen")
    return tag(
        "tr", heading, tag("td", f"{total}\N{NO-BREAK SPACE}", tick), *terms, class_="chosen"
    )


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
