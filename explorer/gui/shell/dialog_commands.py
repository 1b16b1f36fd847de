"""The commands that open a dialog or need a run. Dialogs are imported when first wanted."""

from dataclasses import replace
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QLineEdit, QPlainTextEdit, QWidget

from explorer.formats.clipboard import FIRST_MACHINE
from explorer.gui.export.memory import ExportMemory
from explorer.gui.files.open_save import Files
from explorer.gui.lab.laboratory import Laboratory
from explorer.gui.shell.chart_commands import ChartCommands
from explorer.gui.shell.screen_figure import figure_differences, screen_figure
from explorer.gui.shell.workspace import Workspace
from explorer.gui.state.chart_choices import AGAINST_THE_OPTIMUM
from explorer.gui.state.playback import Playback
from explorer.gui.state.what_if import WhatIf
from explorer.gui.widgets.basic import run_dialog, tell
from explorer.gui.widgets.prompts import Prompt, ask_entry
from explorer.gui.widgets.waiting import wait_for
from explorer.model.errors import InputError
from explorer.model.figure_settings import FigureSettings
from explorer.model.instance import Instance
from explorer.model.numbers import exact_text, parse_number
from explorer.replay.moment import Moment

if TYPE_CHECKING:
    from explorer.gui.export.subjects import RunSubject


class DialogCommands:
    """Each public method is a menu entry."""

    def __init__(
        self,
        window: QWidget,
        parts: Workspace,
        playback: Playback,
        files: Files,
        what_if: WhatIf,
        laboratory: Laboratory,
    ) -> None:
        self._window = window
        self._parts = parts
        self._playback = playback
        self._files = files
        self._what_if = what_if
        self._document = playback.document
        self.charts = ChartCommands(parts, playback)
        self.laboratory = laboratory
        laboratory.pair_chosen.connect(self.charts.show_policies)
        laboratory.worst_case_opened.connect(lambda: parts.choices.choose(AGAINST_THE_OPTIMUM))
        self._export_memory = ExportMemory(saved_in_instance=True)

    def export(self) -> None:
        from explorer.gui.export.dialog import ExportDialog

        if subject := self._subject("Export"):
            dialog = ExportDialog(subject, self._export_memory, self._window)
            dialog.settings_chosen.connect(self._keep_figure)
            dialog.saved.connect(
                lambda path: self._document.noted.emit(f"The figure is saved as {path}.")
            )
            run_dialog(dialog)

    def copy_figure(self) -> None:
        from explorer.gui.export.clipboard import figure_work, put_on_clipboard

        if subject := self._subject("Copy figure"):
            work = figure_work(subject)
            try:
                if answer := wait_for(self._window, "Drawing the figure…", work):
                    self._document.noted.emit(put_on_clipboard(answer))
            except InputError as error:
                tell(self._window, "Copy figure", str(error))

    def _subject(self, title: str) -> "RunSubject | None":
        """What the charts show, for an export to start from."""
        from explorer.gui.export.subjects import RunSubject

        if (moment := self._moment(title)) is None:
            return None
        choices = self._parts.choices
        return RunSubject(
            *screen_figure(self._parts, moment),
            self._playback.runner.own_policies,
            self._files.path,
            choices.optimum,
            figure_differences(choices),
        )

    def _keep_figure(self, figure: FigureSettings) -> None:
        if figure != self._document.instance.settings.figure:
            self._document.edit("set up the figure", lambda old: old.with_settings(figure=figure))

    def compare(self) -> None:
        if moment := self._moment("Compare policies"):
            self.laboratory.compare(moment.trace)

    def find_optimum(self) -> None:
        self._parts.bring_up(self._parts.quality)
        self._parts.quality.find_optimum()

    def find_bracket(self) -> None:
        self._parts.bring_up(self._parts.quality)
        self._parts.quality.find_bracket()

    def solve_lps(self) -> None:
        self._parts.bring_up(self._parts.quality)
        self._parts.quality.solve_lps()

    def pin(self) -> None:
        if (row := self._playback.selected) is None:
            tell(
                self._window, "Pin realized time", "Select a job first, on a chart or in the table."
            )
        else:
            self._what_if.ask_pin(self._window, row)

    def add_arrival(self) -> None:
        if (row := self._what_if.add_arrival()) is not None:
            self._parts.editor.view.type_into(row, FIRST_MACHINE)

    def change_c(self) -> None:
        policy = self._playback.runner.policy()
        instance = self._document.instance
        if policy.default_c is None:
            tell(self._window, "The constant c", f"{policy.name} has no such constant.")
            return

        def changed(text: str) -> Instance:
            return instance.with_settings(c=parse_number(text) if text.strip() else None)

        question = (
            f"{policy.name} works with modified releases max(r, c·p). A guarantee is shown only "
            f"for c = {exact_text(policy.default_c)}; leave this empty to go back to it."
        )
        typed = exact_text(policy.c)
        if answer := ask_entry(self._window, "The constant c", question, typed, changed, "&c"):
            self._document.commit("change c", answer)

    def describe(self) -> None:
        instance = self._document.instance
        name = QLineEdit(instance.name)
        text = QPlainTextEdit(tabChangesFocus=True)
        text.setPlainText(instance.description)
        prompt = Prompt(
            self._window,
            "Name and description",
            "The description is shown above the charts. Say what to watch for.",
            lambda: replace(
                instance, name=name.text().strip(), description=text.toPlainText().strip()
            ),
        )
        prompt.add("&Name", name)
        prompt.add("&Description", text)
        if answer := prompt.ask():
            self._document.commit("change the description", answer)

    def _moment(self, title: str) -> Moment | None:
        if not self._files.may_use_old_values(title):
            return None
        self._playback.set_playing(False)
        if self._playback.moment is None:
            tell(self._window, title, self._playback.runner.status)
        return self._playback.seen_moment
