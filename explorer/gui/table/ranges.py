"""The editor's commands on the selected cells."""

from functools import partial

import numpy as np
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QLineEdit

from explorer.formats.clipboard import FIRST_MACHINE, NAME, is_whole_table
from explorer.gui.state.document import Document
from explorer.gui.state.entries import group_column
from explorer.gui.table import blocks
from explorer.gui.table.view import InstanceView
from explorer.gui.widgets.basic import choice
from explorer.gui.widgets.prompts import Prompt, ask_entry
from explorer.gui.widgets.waiting import read_or_ask, wait_for
from explorer.model import edits
from explorer.model.arrays import Flags
from explorer.model.errors import InputError
from explorer.model.figure_settings import FigureSettings
from explorer.model.instance import Instance
from explorer.model.numbers import counted, parse_number
from explorer.model.variability import FAMILIES, shape_with_cv2


class Ranges:
    """Copy, paste, fill and the other commands that act on the selected cells."""

    def __init__(self, view: InstanceView, document: Document) -> None:
        self._view = view
        self._document = document

    def copy(self) -> bool:
        view = self._view
        instance = self._document.instance
        rows = view.rows
        columns = view.columns
        if not rows:
            return False
        chosen = view.chosen
        red = [draft for place, draft in self._document.drafts.items() if chosen[place]]
        if red and len(rows) == len(columns) == 1:
            QGuiApplication.clipboard().setText(red[0].text)
            return True
        whole = len(rows) == len(instance.jobs) and len(columns) == view.cells.columnCount()
        text = wait_for(view, "Copying…", lambda _: blocks.copied(instance, rows, columns, whole))
        if text is None:
            return False
        QGuiApplication.clipboard().setText(text)
        if red:
            self._document.noted.emit(
                f"Copied with the old value in {counted(len(red), 'red cell')}."
            )
        return True

    def cut(self) -> None:
        if self.copy():
            self.clear()

    def paste(self) -> None:
        view = self._view
        instance = self._document.instance
        text = QGuiApplication.clipboard().text()
        if not text:
            self._document.refused.emit("There is no text on the clipboard.")
            return
        rows = view.rows or [len(instance.jobs)]
        columns = view.columns or [NAME]
        if not view.rows and columns[0] == NAME and text.lstrip()[:1].isdigit():
            columns = [FIRST_MACHINE]
        corner = (rows[0], columns[0])
        size = (len(rows), len(columns))
        if self._has_a_samples_figure and is_whole_table(text):
            instance = instance.with_settings(figure=FigureSettings())
        read = partial(blocks.pasted, instance, text, corner, size, view.cells.shows_groups)
        try:
            reading = read_or_ask(view, "the pasted cells", read)
        except InputError as error:
            self._document.refused.emit(f"Cannot paste. {error}")
            return
        if reading:
            overwritten = blocks.covered(text, corner, size) if self._document.drafts else None
            self._document.commit("paste", reading.instance, overwritten)
            self._document.noted.emit(" ".join(reading.notes))

    @property
    def _has_a_samples_figure(self) -> bool:
        """A sample's time unit and colouring say nothing about a table that replaces it."""
        document = self._document
        figure = document.instance.settings.figure
        return document.is_sample and figure == document.original.settings.figure

    def clear(self) -> None:
        """Whole rows are deleted. Else times become “cannot run”, weights 1 and releases 0."""
        chosen = self._view.chosen
        rows = self._view.rows
        if rows and chosen[rows].all():
            label = f"delete {counted(len(rows), 'job')}"
            self._document.edit(label, lambda old: edits.delete_jobs(old, rows))
        else:
            self._fill("clear the cells", chosen, [""] * chosen.shape[1])

    def fill(self) -> None:
        """Copy the current cell over the selection."""
        here = self._view.currentIndex()
        if here.isValid():
            chosen = self._view.chosen
            text = self._view.cells.text(here.row(), here.column())
            self._fill("fill the selection", chosen, [text] * chosen.shape[1])

    def fill_down(self) -> None:
        """Copy the top selected cell of each column over those below it."""
        chosen = self._view.chosen
        if chosen.any():
            tops = enumerate(chosen.argmax(axis=0).tolist())
            texts = [self._view.cells.text(row, column) for column, row in tops]
            self._fill("fill down", chosen, texts)

    def _fill(self, label: str, chosen: Flags, texts: list[str]) -> None:
        self._document.edit(
            label,
            lambda old: blocks.filled(old, chosen, texts),
            lambda place: place[1] != NAME and bool(chosen[place]),
        )

    @property
    def _chosen_times(self) -> Flags:
        return self._view.chosen[:, FIRST_MACHINE : group_column(self._document.instance)]

    def open_form(self) -> None:
        from explorer.gui.table.cell_form import CellForm

        instance = self._document.instance
        times = self._chosen_times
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
            chosen = self._view.chosen
            self._document.commit(
                f"set {counted(count, 'time')}",
                changed,
                lambda place: self._view.cells.is_time(place[1]) and bool(chosen[place]),
            )

    def scale(self) -> None:
        instance = self._document.instance
        machines = self._view.machines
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
        instance = self._document.instance
        times = self._chosen_times
        scope = "the selected fixed times" if times.any() else "all fixed times"
        where = times if times.any() else ~times
        family = choice("Family", {name: name for name in FAMILIES})
        cv2 = QLineEdit("1")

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
