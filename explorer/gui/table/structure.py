"""The editor's commands on whole jobs and machines."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt

from explorer.formats.clipboard import FIRST_MACHINE, NAME
from explorer.gui.state.document import Document
from explorer.gui.state.entries import group_column
from explorer.gui.table.view import InstanceView
from explorer.gui.widgets.prompts import ask_entry
from explorer.model import edits
from explorer.model.instance import Instance
from explorer.model.numbers import counted

_Change = Callable[[Instance, Sequence[int]], Instance]


class Structure:
    """Adds, copies, renames, moves and deletes the selected jobs and machines."""

    def __init__(self, view: InstanceView, document: Document) -> None:
        self._view = view
        self._document = document
        view.dragged.connect(self._drop)
        view.horizontalHeader().sectionDoubleClicked.connect(self._rename_column)

    def add_job(self) -> None:
        if self._document.edit("add a job", edits.add_jobs):
            self._view.type_into(len(self._document.instance.jobs) - 1, FIRST_MACHINE)

    def add_machine(self) -> None:
        """The cursor goes to the new machine's time for the job at hand, or else the first job."""
        if self._document.edit("add a machine", edits.add_machines):
            instance = self._document.instance
            row = (self._view.rows or [0])[0]
            self._view.go_to(row, group_column(instance) - 1 if instance.jobs else NAME)

    def edit_groups(self) -> None:
        """Show the group column, and select it for the selected jobs."""
        rows = self._view.rows or [0]
        self._view.cells.show_groups()
        self._view.select_in_column(rows, group_column(self._document.instance))

    def duplicate_jobs(self) -> None:
        if rows := self._apply("duplicate", "job", self._view.rows, edits.duplicate_jobs):
            self._select_jobs(rows[-1] + 1, len(rows))

    def duplicate_machines(self) -> None:
        columns = self._apply("duplicate", "machine", self._view.machines, edits.duplicate_machines)
        if columns:
            self._select_machines(columns[-1] + 1, len(columns))

    def delete_jobs(self) -> None:
        self._apply("delete", "job", self._view.rows, edits.delete_jobs)

    def delete_machines(self) -> None:
        self._apply("delete", "machine", self._view.machines, edits.delete_machines)

    def rename_job(self) -> None:
        for row in self._selected("rename", "job", self._view.rows)[:1]:
            self._view.type_into(row, NAME)

    def rename_machine(self) -> None:
        for machine in self._selected("rename", "machine", self._view.machines)[:1]:
            self._rename_column(FIRST_MACHINE + machine)

    def move_jobs(self, by: int) -> None:
        if rows := self._selected("move", "job", self._view.rows):
            self._move_jobs(rows, rows[0] + by)

    def move_machines(self, by: int) -> None:
        if machines := self._selected("move", "machine", self._view.machines):
            self._move_machines(machines, machines[0] + by)

    def _drop(self, orientation: Qt.Orientation, source: int, target: int) -> None:
        instance = self._document.instance
        if orientation == Qt.Orientation.Vertical:
            if source < len(instance.jobs):
                self._move_jobs([source], min(target, len(instance.jobs) - 1))
        elif self._view.cells.is_time(source):
            to = min(max(0, target - FIRST_MACHINE), len(instance.machines) - 1)
            self._move_machines([source - FIRST_MACHINE], to)

    def _move_jobs(self, rows: list[int], to: int) -> None:
        if 0 <= to <= len(self._document.instance.jobs) - len(rows):
            self._apply("move", "job", rows, lambda old, items: edits.move_jobs(old, items, to))
            self._select_jobs(to, len(rows))

    def _move_machines(self, machines: list[int], to: int) -> None:
        if 0 <= to <= len(self._document.instance.machines) - len(machines):
            self._apply(
                "move", "machine", machines, lambda old, items: edits.move_machines(old, items, to)
            )
            self._select_machines(to, len(machines))

    def _rename_column(self, column: int) -> None:
        if not self._view.cells.is_time(column):
            return
        self._view.finish_typing()
        instance = self._document.instance
        machine = column - FIRST_MACHINE
        name = instance.machines[machine]
        renamed = ask_entry(
            self._view,
            "Rename machine",
            f"What should {name} be called?",
            name,
            lambda text: edits.rename_machine(instance, machine, text),
            "&Name",
        )
        if renamed:
            self._document.commit(f"rename {name}", renamed)

    def _selected(self, verb: str, noun: str, items: list[int]) -> list[int]:
        if not items:
            self._document.refused.emit(f"Select a cell of the {noun} to {verb} first.")
        return items

    def _apply(self, verb: str, noun: str, items: list[int], change: _Change) -> list[int]:
        """Returns `items` if the change was made."""
        label = f"{verb} {counted(len(items), noun)}"
        done = self._selected(verb, noun, items) and self._document.edit(
            label, lambda old: change(old, items)
        )
        return items if done else []

    def _select_jobs(self, first: int, count: int) -> None:
        self._view.select_block(range(first, first + count), range(self._view.cells.columnCount()))

    def _select_machines(self, first: int, count: int) -> None:
        rows = range(len(self._document.instance.jobs) or 1)
        self._view.select_block(rows, range(FIRST_MACHINE + first, FIRST_MACHINE + first + count))
