"""Takes the pictures in docs/images from the real window: `python3 run.py screenshots`."""

import tempfile
from collections.abc import Callable
from pathlib import Path

from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

from explorer.bundled import SAMPLES
from explorer.gui.display import require_display
from explorer.gui.export.dialog import ExportDialog
from explorer.gui.export.subjects import ExportMemory, RunSubject
from explorer.gui.shell.preferences import Preferences
from explorer.gui.state.tasks import Task
from explorer.gui.widgets import theme
from explorer.gui.window import MainWindow

IMAGES = Path(__file__).resolve().parent / "images"


def take(widget: QWidget, name: str) -> None:
    QTest.qWait(400)
    while any(task.running for task in widget.window().findChildren(Task)):
        QTest.qWait(400)
    if not widget.grab().save(str(IMAGES / f"{name}.png")):
        raise OSError(f"Cannot write {name}.png")


def decision(window: MainWindow) -> None:
    window.playback.go_to_arrival(7)
    take(window, "window")
    window.playback.go_to_arrival(5)
    window.playback.set_preview(1)
    take(window, "decision")


def what_if(window: MainWindow) -> None:
    window.what_if.place(4, 1)
    window.what_if.pin(0, 7.0)
    window.commands["outlines"].setChecked(True)
    window.parts.bring_up(window.parts.luck)
    window.playback.select(5)
    take(window, "what-if")
    window.commands["outlines"].setChecked(False)


def optimum(window: MainWindow) -> None:
    theme.apply("dark")
    window.dialogs.find_optimum()
    window.commands["against_optimum"].trigger()
    take(window, "optimum")
    theme.apply("light")


def dual(window: MainWindow) -> None:
    window.parts.bring_up(window.parts.dual)
    take(window, "dual")


def export(window: MainWindow) -> None:
    assert window.playback.moment
    dialog = ExportDialog(RunSubject(window.playback.moment), ExportMemory(), window)
    dialog.show()
    take(dialog, "export")
    dialog.close()


SCENES: dict[Callable[[MainWindow], None], str] = {
    decision: "01-first-tour",
    what_if: "01-first-tour",
    optimum: "07-theorem-2",
    dual: "05-lemma-6",
    export: "01-first-tour",
}


def main() -> None:
    require_display()
    QApplication([]).setStyle("Fusion")
    theme.apply("light")
    with tempfile.TemporaryDirectory() as home:
        window = MainWindow(Preferences(Path(home)))
        window.resize(1360, 730)
        window.show()
        for scene, sample in SCENES.items():
            window.files.open(SAMPLES / f"{sample}.json", sample=True)
            scene(window)
            window.document.history.setClean()
        window.close()


if __name__ == "__main__":
    main()
