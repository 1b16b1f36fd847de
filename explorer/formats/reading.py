"""From a file to an instance."""

import json
from dataclasses import dataclass
from pathlib import Path

from explorer.model.cells import Cells
from explorer.model.instance import Instance
from explorer.model.notation import parse_cell
from explorer.model.settings import Settings
from explorer.progress import Progress, silent


@dataclass(frozen=True)
class Reading:
    instance: Instance
    notes: tuple[str, ...] = ()
    """What was assumed."""


def read_instance(path: str | Path, progress: Progress = silent) -> Reading:
    data = json.loads(Path(path).read_text(encoding="utf-8"))
    jobs = data["jobs"]
    cells = Cells.of([[parse_cell(t) for t in job["times"]] for job in jobs], len(data["machines"]))
    return Reading(
        Instance.create(
            data["machines"],
            [job["name"] for job in jobs],
            cells,
            [job.get("weight", 1) for job in jobs],
            [job.get("release", 0) for job in jobs],
            name=data.get("name", ""),
            description=data.get("description", ""),
            settings=Settings(data.get("policy", "greedy-time"), data.get("seed", 0)),
        )
    )
