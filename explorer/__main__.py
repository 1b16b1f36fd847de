"""The program as a process: `python -m explorer` and the installed commands start here."""

import gc
import os
import sys
from pathlib import Path

from explorer.cli.main import main


def start() -> int:
    # An installed window has no console on Windows, and so no standard streams.
    sys.stdout = sys.stdout or Path(os.devnull).open("w")  # noqa: SIM115
    sys.stderr = sys.stderr or Path(os.devnull).open("w")  # noqa: SIM115
    # Importing and reading make many objects and little garbage, so collecting often is wasted.
    gc.set_threshold(50_000)
    status = main()
    gc.freeze()  # Or Python would go through every object once more on its way out.
    return status


if __name__ == "__main__":
    sys.exit(start())
