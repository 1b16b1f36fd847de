"""The Linux libraries that Qt needs for a window, and how to install those that are missing.

`run.py` runs this file as a script, so it uses the standard library only.
"""

import importlib.util
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

# Debian names a package after its library: libxcb-icccm.so.4 is in libxcb-icccm4. These differ.
_DEBIAN_PACKAGES = {
    "libglib-2.0.so.0": "libglib2.0-0",
    "libgthread-2.0.so.0": "libglib2.0-0",
    "libz.so.1": "zlib1g",
}


def missing_libraries() -> list[str]:
    """The system libraries that Qt needs for an X11 window and cannot find."""
    pyside = importlib.util.find_spec("PySide6")
    if not (pyside and pyside.origin and shutil.which("ldd")):
        return []
    plugin = Path(pyside.origin).parent / "Qt" / "plugins" / "platforms" / "libqxcb.so"
    listing = subprocess.run(["ldd", plugin], capture_output=True, text=True).stdout
    return sorted(set(re.findall(r"(\S+) => not found", listing)))


def advice() -> str:
    """Which libraries are missing and the command that installs them; empty if none is."""
    libraries = missing_libraries()
    if not libraries:
        return ""
    command = " && ".join(f"sudo {shlex.join(words)}" for words in install_commands(libraries))
    remedy = f"Install them with:\n  {command}" if command else "Install them and try again."
    return f"Qt needs these system libraries: {', '.join(libraries)}. {remedy}"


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
    return _DEBIAN_PACKAGES.get(library, name + "-" * name[-1].isdigit() + version)


def provide_libraries() -> None:
    """As root, install what is missing. Print the advice for whatever is missing after that."""
    libraries = missing_libraries()
    if not libraries:
        return
    if sys.platform == "linux" and os.geteuid() == 0:
        print(f"Installing what Qt needs: {', '.join(libraries)}", file=sys.stderr)
        quietly = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
        for command in install_commands(libraries):
            subprocess.call(command, stdout=subprocess.DEVNULL, env=quietly)
    if remaining := advice():
        print(remaining, file=sys.stderr)


if __name__ == "__main__":
    provide_libraries()
