"""The editor's commands on the selected cells."""

from functools import partial

import numpy as np
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QLineEdit

from explorer.formats import clipboard
from explorer.formats.clipboard import FIRST_MACHINE, NAME
from explorer.formats.options import Reading, ReadOptions
from explorer.gui.state.document import Document
from explorer.gui.table.model import text_at
from explorer.gui.table.view import InstanceView
from explorer.gui.widgets.basic import choice
from explorer.gui.widgets.prompts import Prompt, ask_entry
from explorer.gui.widgets.waiting import read_or_ask, wait_for
from explorer.model import edits
from explorer.model.arrays import Flags
from explorer.model.errors import InputError
from explorer.model.instance import Instance
from explorer.model.numbers import counted, parse_number
from explorer.model.variability import FAMILIES, shape_with_cv2
from explorer.progress import Progress


class Ranges:
    def __init__(self, view: InstanceView, document: Document) -> None:
        self._view, self._document = view, document

    def copy(self) -> bool:
        """The whole table is copied with its header, so that it pastes as an instance."""
        view, instance = self._view, self._document.instance
        rows, columns = view.rows, view.columns
        whole = len(rows) == len(instance.jobs) and len(columns) == view.cells.columnCount()
        work = partial(clipboard.copy_text, instance, rows, columns, whole)
        text = wait_for(view, "Copying…", lambda _: work()) if rows else None
        if text:
            QGuiApplication.clipboard().setText(text)
        return bool(text)

    def cut(self) -> None:
        if self.copy():
            self.clear()

    def paste(self) -> None:
        view, instance = self._view, self._document.instance
        text, rows, columns = QGuiApplication.clipboard().text(), view.rows, view.columns
        if not text:
            self._document.refused.emit("There is no text on the clipboard.")
            return
        row, column = (rows[0], columns[0]) if rows else (len(instance.jobs), NAME)
        if not rows and text.lstrip()[:1].isdigit():
            column = FIRST_MACHINE
        size = (len(rows) or 1, len(columns) or 1)

        def read(options: ReadOptions, progress: Progress) -> Reading:
            return Reading(*clipboard.paste(instance, text, row, column, size, options, progress))

        try:
            reading = read_or_ask(view, "the pasted cells", read)
        except InputError as error:
            self._document.refused.emit(f"Cannot paste. {error}")
            return
        if reading:
            self._document.commit("paste", reading.instance)
            self._document.noted.emit(" ".join(reading.notes))

    def clear(self) -> None:
        """Whole rows are deleted. Else times become “cannot run”, weights 1 and releases 0."""
        chosen, rows = self._view.chosen, self._view.rows
        if rows and chosen[rows].all():
            label = f"delete {counted(len(rows), 'job')}"
            self._document.edit(label, lambda old: edits.delete_jobs(old, rows))
        else:
            self._fill("clear the cells", chosen, [""] * chosen.shape[1])

    def fill(self) -> None:
        """Copy the current cell over the selection."""
        here, instance = self._view.currentIndex(), self._document.instance
        if here.isValid():
            text = text_at(instance, here.row(), here.column())
            self._fill(
                "fill the selection", self._view.chosen, [text] * self._view.cells.columnCount()
            )

    def fill_down(self) -> None:
        chosen, instance = self._view.chosen, self._document.instance
        if chosen.any():
            tops = [
                text_at(instance, top, c) for c, top in enumerate(chosen.argmax(axis=0).tolist())
            ]
            self._fill("fill down", chosen, tops)

    def _fill(self, label: str, chosen: Flags, texts: list[str]) -> None:
        """Enter each column's text in its chosen cells."""
        if chosen[:, NAME + 1 :].any():
            self._document.edit(label, lambda old: clipboard.fill(old, chosen, texts))

    def open_form(self) -> None:
        from explorer.gui.table.cell_form import CellForm

        instance, times = self._document.instance, self._view.chosen[:, FIRST_MACHINE:]
        if not times.any():
            self._document.refused.emit("Select the times to set first.")
            return
        job, machine = divmod(int(times.argmax()), times.shape[1])
        count = int(np.count_nonzero(times))
        one = f"{instance.jobs[job]} on {instance.machines[machine]}"
        form = CellForm(
            self._view,
            f"How long does {one} take?" if count == 1 else f"Set the {count:,} selected times.",
            instance.cells.at(job, machine),
            lambda cell: edits.fill_cells(instance, times, cell),
        )
        if changed := form.ask():
            self._document.commit(f"set {counted(count, 'time')}", changed)

    def scale(self) -> None:
        instance, machines = self._document.instance, self._view.machines
        if not machines:
            self._document.refused.emit("Select a cell of the machine to scale first.")
            return
        where = np.zeros(instance.cells.mean.shape, bool)
        where[:, machines] = True
        what = instance.machines[machines[0]] if len(machines) == 1 else f"{len(machines)} machines"

        def scaled(text: str) -> Instance | None:
            factor = parse_number(text)
            return wait_for(
                self._view, "Scaling…", lambda _: edits.scale_cells(instance, where, factor)
            )

        question = f"Multiply every time on {what}. A factor of 0.5 makes it twice as fast."
        if changed := ask_entry(self._view, "Scale machine", question, "2", scaled, "&Factor"):
            self._document.commit(f"scale {what}", changed)

    def add_variability(self) -> None:
        instance, times = self._document.instance, self._view.chosen[:, FIRST_MACHINE:]
        scope = "the selected fixed times" if times.any() else "all fixed times"
        where = times if times.any() else ~times
        family, cv2 = choice("Family", {name: name for name in FAMILIES}), QLineEdit("1")

        def varied() -> Instance | None:
            like = shape_with_cv2(family.currentData(), parse_number(cv2.text()))
            return wait_for(
                self._view, "Working…", lambda _: edits.add_variability(instance, where, like)
            )

        question = (
            f"Make {scope} random. Each keeps its mean. CV² is the variance over the squared mean."
        )
        prompt = Prompt(self._view, "Add variability", question, varied)
        prompt.add("&Family", family)
        prompt.add("&CV²", cv2)
        if changed := prompt.ask():
            self._document.commit("add variability", changed)
