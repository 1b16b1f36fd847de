"""Schedule Explorer: see how online algorithms schedule stochastic jobs on unrelated machines.

    instance = explorer.load("jobs.csv")
    result = explorer.run(instance, "greedy-time", seed=7)
    explorer.export(result, "gantt.pdf")

The names in `__all__`, with the members that docs/api.md lists, are the public API. They keep
working in later releases. Everything else in this package may change.
"""

from explorer.api import bounds, export, figure, load, run, save, show
from explorer.experiments import compare, generate, search, sweep
from explorer.figures import notebook as _notebook  # noqa: F401  It tells Jupyter what to show.
from explorer.model.errors import InputError
from explorer.model.instance import Instance
from explorer.model.notation import parse_cell
from explorer.policies.rule import Option, QueuedJob, Rule
from explorer.replay.result import Result
from explorer.version import __version__ as __version__

__all__ = [
    "InputError",
    "Instance",
    "Option",
    "QueuedJob",
    "Result",
    "Rule",
    "bounds",
    "compare",
    "export",
    "figure",
    "generate",
    "load",
    "parse_cell",
    "run",
    "save",
    "search",
    "show",
    "sweep",
]
