"""Set up Schedule Explorer in a private environment, and start it.

    python3 run.py [ARGUMENTS]        the program; try --help
    python3 run.py test [ARGS]        ruff, mypy, the import rules and pytest, which gets ARGS
    python3 run.py lowest [ARGS]      pytest on the lowest versions that pyproject.toml allows
    python3 run.py benchmark [NAMES]  the speed of each part against a baseline
    python3 run.py screenshots        the pictures in docs/images
    python3 run.py prepare            only install what these need

This file uses the standard library only. Python 3.7 can start it, to hand over to a newer one.
"""

from __future__ import annotations

import hashlib
import os
import re
import shutil
import signal
import subprocess
import sys
import venv
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent
WINDOWS = sys.platform == "win32"
OLDEST_PYTHON = (3, 11)
STAMP = "installed"
"""The file that marks an environment as made here. It says what was installed."""

# The developers' commands, each with the extra of pyproject.toml that it needs.
EXTRAS = {
    "test": "dev",
    "lowest": "test",
    "benchmark": "dev",
    "screenshots": "dev",
    "prepare": "dev",
}
STATIC_CHECKS = {
    "ruff": ["-m", "ruff", "check", "."],
    "formatting": ["-m", "ruff", "format", "--check", "."],
    "import rules": ["-c", "from importlinter.cli import lint_imports_command as run; run()"],
    **{
        f"mypy for {system}": [
            "-m",
            "mypy",
            "--platform",
            system,
            f"--cache-dir=.mypy_cache/{system}",
        ]
        for system in ("linux", "win32", "darwin")
    },
}
ON_ALL_CORES = ["-n", "auto", "--maxprocesses", "4", "--dist", "worksteal"]


def main(arguments: list[str]) -> int:
    if sys.version_info < OLDEST_PYTHON:
        return hand_over([*newer_python(), __file__, *arguments])
    command = arguments[0] if arguments else ""
    rest = arguments[1:]
    if command == "lowest":
        python = install(own_environment(".venv-lowest"), EXTRAS[command], lowest_versions())
    else:
        python = install(own_environment(".venv"), EXTRAS.get(command, ""), [])
    if command == "prepare":
        return 0
    if sys.platform == "linux" and (command in EXTRAS or opens_window(command)):
        subprocess.call([python, "-P", ROOT / "explorer" / "gui" / "system_libraries.py"])
    if command not in EXTRAS:
        return hand_over([python, "-P", "-m", "explorer", *arguments])
    os.chdir(ROOT)
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # These start Python hundreds of times.
    if command == "test":
        return check(python, rest or ON_ALL_CORES)
    if command == "lowest":
        return hand_over([python, "-m", "pytest", *(rest or ON_ALL_CORES)])
    if command == "benchmark":
        return hand_over([python, "-m", "tests.benchmarks", *rest])
    return hand_over([python, "docs/screenshots.py", *rest])


def opens_window(command: str) -> bool:
    option = command.partition("=")[0]
    return option in ("", "--policy", "--seed", "--c") or Path(command).is_file()


def hand_over(command: list[str]) -> int:
    """Let the command take this process's place. Ctrl+C is for it alone to answer."""
    if not WINDOWS:
        os.execv(command[0], command)
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(command)


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def newer_python() -> list[str]:
    """The command that starts a Python that is new enough. Exits if there is none."""
    path = os.pathsep.join([os.environ.get("PATH", ""), "/opt/homebrew/bin", "/usr/local/bin"])
    candidates = [[f"python3.{minor}"] for minor in range(OLDEST_PYTHON[1], 30)]
    probe = ["-c", f"import sys; sys.exit(sys.version_info < {OLDEST_PYTHON})"]
    for name, *options in [*candidates, ["py", "-3"], ["python3"], ["python"]]:
        found = shutil.which(name, path=path)
        if found and not subprocess.run([found, *options, *probe], capture_output=True).returncode:
            return [found, *options]
    sys.exit(
        "Schedule Explorer needs Python {}.{} or later, and this is {}.{}. "
        "Install one from python.org and try again.".format(*OLDEST_PYTHON, *sys.version_info[:2])
    )


def own_environment(name: str) -> Path:
    """The folder of this name, or another if somebody else has put something there."""
    folder = ROOT / name
    while os.path.lexists(folder) and not (folder / STAMP).is_file():
        folder = folder.with_name(folder.name + "-explorer")
    return folder


def lowest_versions() -> list[str]:
    """Each dependency, pinned to its lower bound."""
    import tomllib

    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    return [re.sub(r">=([\w.]+)", r"==\1", line, count=1) for line in project["dependencies"]]


def install(folder: Path, extra: str, pins: list[str]) -> str:
    """Install once, and again if the requirements or the path change. Returns the Python."""
    python = folder / ("Scripts/python.exe" if WINDOWS else "bin/python")
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    stamp = folder / STAMP
    done = stamp.read_text() if python.exists() else ""
    if done in (wanted + extra, wanted + "dev"):
        return str(python)
    say(f"Installing into {folder}. This happens once, and takes a minute or two.")
    if not done:
        create(folder)
    pip = [str(python), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    # Pip would rather build a newer source release than take a system's last wheel.
    pip += ["--prefer-binary", "--editable", f".[{extra}]" if extra else ".", *pins]
    if subprocess.call(pip, cwd=ROOT, stdout=sys.stderr):
        sys.exit("The installation failed; pip's reason is above.")
    stamp.write_text(wanted + extra)
    return str(python)


def create(folder: Path) -> None:
    """Make an empty environment, in place of one of ours that is broken or unfinished."""
    try:
        if folder.exists():
            shutil.rmtree(folder)
        folder.mkdir()
        (folder / STAMP).touch()
        venv.create(folder, with_pip=True, symlinks=not WINDOWS)
        (folder / STAMP).write_text("nothing yet")
    except (OSError, subprocess.CalledProcessError, SystemExit) as error:
        sys.exit(
            f"Python could not make {folder}: {error}\n"
            "On Debian and Ubuntu it needs: sudo apt-get install python3-venv"
        )


def check(python: str, pytest_arguments: list[str]) -> int:
    """Run the static checks beside pytest. Every check runs, even after one has failed."""

    def quietly(arguments: list[str]) -> subprocess.CompletedProcess[str]:
        command = [python, *arguments]
        return subprocess.run(command, capture_output=True, text=True, errors="replace")

    with ThreadPoolExecutor(1) as beside:
        results = beside.map(quietly, STATIC_CHECKS.values())
        failed = ["pytest"] if subprocess.call([python, "-m", "pytest", *pytest_arguments]) else []
        for name, result in zip(STATIC_CHECKS, results, strict=True):
            if result.returncode:
                failed.append(name)
            say(f"{name}:\n{result.stdout}{result.stderr}" if result.returncode else f"{name}: ok")
    if failed:
        say(f"Failed: {', '.join(failed)}")
    return int(bool(failed))


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
