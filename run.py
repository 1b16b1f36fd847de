"""Set up Schedule Explorer in a private environment, and start it.

    python3 run.py [ARGUMENTS]     the program; try --help
    python3 run.py test [ARGS]     ruff, mypy, the import rules and pytest, which gets ARGS
    python3 run.py benchmark       the speed of each part against a baseline
    python3 run.py screenshots     the pictures in docs/images

This file uses the standard library only.
"""

import hashlib
import os
import re
import shlex
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
SCRIPTS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
PYTHON = str(SCRIPTS / ("python.exe" if os.name == "nt" else "python"))

# Debian names a package after its library: libxcb-icccm.so.4 is in libxcb-icccm4. These differ.
DEBIAN_PACKAGES = {
    "libglib-2.0.so.0": "libglib2.0-0",
    "libgthread-2.0.so.0": "libglib2.0-0",
    "libz.so.1": "zlib1g",
}


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 - this file is what an older Python starts
        sys.exit("Schedule Explorer needs Python 3.11 or later.")
    command = arguments[0] if arguments else ""
    for_developers = command in ("test", "benchmark", "screenshots")
    install("dev" if for_developers else "")
    if sys.platform == "linux" and (for_developers or opens_window(command)):
        provide_libraries()
    if command == "test":
        return check(arguments[1:])
    if command == "benchmark":
        return call(PYTHON, "-m", "tests.benchmarks", *arguments[1:], folder=ROOT)
    if command == "screenshots":
        return call(PYTHON, "docs/screenshots.py", folder=ROOT)
    if os.name == "posix":
        os.execv(PYTHON, [PYTHON, "-P", "-m", "explorer", *arguments])
    return call(PYTHON, "-P", "-m", "explorer", *arguments)


def opens_window(command: str) -> bool:
    return not command or command in ("--policy", "--seed", "--c") or Path(command).is_file()


def call(*command: str, folder: Path | None = None) -> int:
    return subprocess.call(command, cwd=folder)


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def install(extra: str) -> None:
    """Install once, and again only after the requirements change or the folder moves."""
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    stamp = ENVIRONMENT / "installed"
    done = stamp.read_text() if stamp.exists() and Path(PYTHON).exists() else ""
    if done in (wanted + extra, wanted + "dev"):
        return
    say(f"Installing into {ENVIRONMENT}. This happens once, and takes a minute or two.")
    try:
        venv.create(ENVIRONMENT, with_pip=True, clear=not done, symlinks=os.name != "nt")
    except (OSError, subprocess.CalledProcessError, SystemExit) as error:
        sys.exit(
            f"Python could not make {ENVIRONMENT}: {error}\n"
            "On Debian and Ubuntu it needs: sudo apt-get install python3-venv"
        )
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    target = f".[{extra}]" if extra else "."
    if subprocess.call([*pip, "--editable", target], cwd=ROOT, stdout=sys.stderr):
        sys.exit("The installation failed; pip's reason is above.")
    stamp.write_text(wanted + extra)


def missing_libraries() -> list[str]:
    """The system libraries that Qt needs for an X11 window and cannot find."""
    plugins = list(ENVIRONMENT.glob("lib/*/site-packages/PySide6/Qt/plugins/platforms/libqxcb.so"))
    if not plugins or not shutil.which("ldd"):
        return []
    listing = subprocess.run(["ldd", plugins[0]], capture_output=True, text=True).stdout
    return sorted(set(re.findall(r"(\S+) => not found", listing)))


def install_commands(libraries: list[str]) -> list[list[str]]:
    """What installs these libraries on this distribution; nothing on an unknown one."""
    if shutil.which("apt-get"):
        packages = sorted(set(map(debian_package, libraries)))
        return [["apt-get", "update"], ["apt-get", "install", "-y", *packages]]
    for manager in ("dnf", "zypper"):
        if shutil.which(manager):
            return [[manager, "install", "-y", *(f"{name}()(64bit)" for name in libraries)]]
    if shutil.which("pacman"):
        packages = ["xcb-util-cursor", "xcb-util-keysyms", "xcb-util-wm", "libxkbcommon-x11"]
        return [["pacman", "-S", "--needed", "--noconfirm", *packages, "libglvnd", "fontconfig"]]
    return []


def debian_package(library: str) -> str:
    name, _, version = library.lower().partition(".so.")
    return DEBIAN_PACKAGES.get(library, name + "-" * name[-1].isdigit() + version)


def provide_libraries() -> None:
    libraries = missing_libraries()
    if not libraries:
        return
    commands = install_commands(libraries)
    if commands and os.geteuid() == 0:
        say(f"Installing what Qt needs: {', '.join(libraries)}")
        quietly = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
        for command in commands:
            subprocess.call(command, stdout=subprocess.DEVNULL, env=quietly)
        libraries = missing_libraries()
    if libraries:
        advice = " && ".join(f"sudo {shlex.join(command)}" for command in commands)
        say(f"Qt needs these system libraries: {', '.join(libraries)}")
        say(f"Install them with:\n  {advice}" if advice else "Install them and try again.")


def check(pytest_arguments: list[str]) -> int:
    """Run every check, even after one has failed."""
    checks = [
        [PYTHON, "-m", "ruff", "check", "."],
        [PYTHON, "-m", "ruff", "format", "--check", "."],
        [PYTHON, "-m", "mypy"],
        [str(SCRIPTS / "lint-imports")],
        [PYTHON, "-m", "pytest", *(pytest_arguments or ["-n", "auto", "--maxprocesses", "4"])],
    ]
    failed = [command for command in checks if call(*command, folder=ROOT)]
    for command in failed:
        say(f"Failed: {shlex.join(command)}")
    return int(bool(failed))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
