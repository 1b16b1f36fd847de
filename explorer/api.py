"""The public functions. Each imports what it needs, so that `import explorer` stays quick."""

import logging
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from explorer.model.errors import InputError
from explorer.model.figure_settings import FigureSettings
from explorer.model.instance import Instance
from explorer.policies.catalog import storable
from explorer.policies.loading import chosen_policy, is_loading
from explorer.policies.rule import Rule
from explorer.policies.user_code import UserCodeError
from explorer.replay.result import Result, trace_of
from explorer.replay.trace import Trace, run_policy, set_up

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from explorer.analysis.assessment import Assessment
    from explorer.analysis.lab.search.driver import WorstCase
    from explorer.figures.comparison import Results
    from explorer.figures.paper.views import Views

    _Run = Result | Instance | WorstCase
    _Drawable = _Run | Results


def load(source: str | Path | Mapping[str, Any], **options: Any) -> Instance:
    """Read a file in any known format, or a dictionary laid out like the JSON file.

    `options` are the command line's reading flags, such as `machines=16` or `decimal="comma"`.
    """
    from explorer.formats.keywords import parse_options
    from explorer.formats.native.json_file import instance_from_json
    from explorer.formats.reading import read_instance

    if isinstance(source, Mapping):
        if options:
            raise InputError(f"{', '.join(options)}: such options are for reading files only.")
        return instance_from_json(source)
    reading = read_instance(source, parse_options(options))
    log_notes(reading.notes)
    return reading.instance


def save(instance: Instance, path: str | Path) -> None:
    """Write JSON, CSV, TSV or xlsx, as the name ends."""
    from explorer.formats.writing import write_instance

    log_notes(write_instance(storable(instance), path))


def run(
    instance: Instance,
    policy: str | Rule | None = None,
    *,
    seed: int | None = None,
    c: float | None = None,
) -> Result:
    """Schedule an instance. What is not given comes from the instance's own settings."""
    arguments = set_up(instance, None if policy is None else chosen_policy(policy), seed, c)
    try:
        trace = run_policy(*arguments)
    except UserCodeError as error:
        # The caller may want to catch the rule's own exception.
        raise error.__cause__ or error from None
    log_notes(trace.notes)
    return Result(trace)


def bounds(
    result: "_Run",
    *,
    lp: bool = False,
    optimum: bool = False,
    tight: bool = False,
    gap: float | None = None,
    time_limit: float | None = None,
) -> "Assessment":
    """Expected cost, floor, ceiling and dual certificate.

    On request also the slot LPs, the optimum, and with `tight` an estimated bracket of the optimum.
    """
    from explorer.analysis.assessment import assess

    limits: dict[str, Any] = {"gap": gap, "time_limit": time_limit}
    given = {name: value for name, value in limits.items() if value is not None}
    assessment = assess(_trace(result), lp, optimum, tight=tight, **given)
    log_notes(assessment.notes)
    return assessment


def figure(result: "_Drawable", **settings: Any) -> "Figure":
    """The matplotlib figure that `export` would write, for those who want to adjust it."""
    from explorer.figures.comparison import Results, results_scenes
    from explorer.figures.paper.files import make_figure

    if isinstance(result, Results):
        return make_figure(results_scenes(result), FigureSettings().changed(settings))
    return make_figure(*_views(result, settings))


def export(result: "_Drawable", path: str | Path, **settings: Any) -> None:
    """Write a figure in the format that the name's ending stands for."""
    from explorer.figures.comparison import Results, export_results
    from explorer.figures.paper import files

    if isinstance(result, Results):
        log_notes(export_results(result, path, FigureSettings().changed(settings)))
    else:
        views, changed = _views(result, settings)
        log_notes(files.export(views, Path(path), changed))


def show(result: "_Run") -> None:
    """Open the window, and return when it is closed."""
    from explorer.gui.display import require_display

    if is_loading.get():  # The script is only being run for its rules.
        return
    require_display()
    from explorer.gui import app

    if isinstance(result, Instance):
        app.show(result, None)
    else:
        trace = _trace(result)
        app.show(trace.instance, trace.policy if isinstance(trace.policy, Rule) else None)


def _trace(result: "_Run") -> Trace:
    if isinstance(result, Instance):
        return trace_of(run(result))
    if isinstance(result, Result):
        return trace_of(result)
    from explorer.analysis.lab.search.driver import WorstCase

    if isinstance(result, WorstCase):
        return result.trace
    raise InputError(f"A result or an instance is needed here, and not a {type(result).__name__}.")


def _views(result: "_Run", changes: dict[str, Any]) -> tuple["Views", FigureSettings]:
    """What to draw of a run. `beside` may be a rule, and a worst case shows its optimum."""
    from explorer.figures.paper.views import Views

    trace = _trace(result)
    own = {}
    if changes.get("beside") not in (None, "", "optimum"):
        other = chosen_policy(changes["beside"])
        changes = changes | {"beside": other.name}
        if isinstance(other, Rule):
            own[other.name] = other
    if not isinstance(result, Result | Instance):
        changes = {"view": "nominal" if "beside" in changes else "optimum"} | changes
    return Views(trace, own), trace.instance.settings.figure.changed(changes)


def log_notes(notes: Iterable[str]) -> None:
    """Pass notes to the logger `explorer`, and so by default to standard error."""
    for note in notes:
        logging.getLogger("explorer").warning(note)
