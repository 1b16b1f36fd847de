"""Takes the pictures in docs/images from the real window: `python3 run.py screenshots`."""

import tempfile
from collections.abc import Callable
from pathlib import Path

from PIL import Image, ImageQt
from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication, QWidget

from explorer.bundled import SAMPLES
from explorer.gui.display import require_display
from explorer.gui.export.dialog import ExportDialog
from explorer.gui.export.memory import ExportMemory
from explorer.gui.export.subjects import RunSubject
from explorer.gui.shell.preferences import Preferences
from explorer.gui.state.tasks import Task
from explorer.gui.widgets import theme
from explorer.gui.window import MainWindow

IMAGES = Path(__file__).resolve().parent / "images"


def wait() -> None:
    """Unlike `QTest.qWait`, an event loop lets the threads in the background run."""
    loop = QEventLoop()
    QTimer.singleShot(400, loop.quit)
    loop.exec()


def picture(widget: QWidget) -> Image.Image:
    """What the widget shows once all work in the background has ended."""
    wait()
    while any(task.running for task in widget.window().findChildren(Task)):
        wait()
    return ImageQt.fromqimage(widget.grab().toImage()).convert("RGB")


def take(widget: QWidget, name: str) -> None:
    picture(widget).save(IMAGES / f"{name}.png", optimize=True)


def replay(window: MainWindow) -> None:
    """Each arrival and the end, in one palette, so that a frame holds only what has changed."""
    window.playback.first()
    frames = []
    while window.playback.moment and not window.playback.moment.is_end:
        window.playback.forward()
        frames.append(picture(window))
    width, height = frames[0].size
    both = Image.new("RGB", (width, 2 * height))
    both.paste(frames[-2])
    both.paste(frames[-1], (0, height))
    palette = both.quantize(255, Image.Quantize.FASTOCTREE)
    first, *others = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    milliseconds = [1400] * len(others) + [3000]
    first.save(
        IMAGES / "replay.gif", save_all=True, append_images=others, duration=milliseconds, loop=0
    )


def decision(window: MainWindow) -> None:
    window.playback.go_to_arrival(4)
    take(window, "window")


def against_the_rule(window: MainWindow) -> None:
    window.what_if.place(4, 1)
    window.commands["against_policy"].trigger()
    window.playback.go_to_arrival(6)
    take(window, "what-if")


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
    replay: "01-first-tour",
    decision: "01-first-tour",
    against_the_rule: "01-first-tour",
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
