"""The experiments of one window. Their dialogs are imported when first wanted."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from explorer.gui.export.memory import ExportMemory
from explorer.gui.files.open_save import Files
from explorer.gui.state.analyses import Analyses
from explorer.gui.state.runner import Runner
from explorer.gui.widgets.basic import run_dialog
from explorer.model.instance import Instance
from explorer.replay.trace import Trace

if TYPE_CHECKING:
    from explorer.gui.lab.generate import GenerateDialog
    from explorer.gui.lab.search import SearchDialog
    from explorer.gui.lab.sweep import SweepDialog


class Laboratory(QObject):
    """Opens the experiments' dialogs, and keeps their settings and results in between."""

    pair_chosen = Signal(str, str)
    """With the names of two policies that the user wants to see side by side."""
    worst_case_opened = Signal()
    """The instance is one that the search found, and its optimum is known."""

    def __init__(self, window: QWidget, runner: Runner, analyses: Analyses, files: Files) -> None:
        super().__init__(window)
        self._window = window
        self._runner = runner
        self._analyses = analyses
        self._files = files
        self._comparison_exports = ExportMemory()
        self._generate: GenerateDialog | None = None
        self._sweep: SweepDialog | None = None
        self._search: SearchDialog | None = None
        runner.policies_changed.connect(self._offer_policies)

    def generate(self) -> None:
        from explorer.gui.lab.generate import GenerateDialog

        if self._generate is None:
            self._generate = GenerateDialog(self._window)
            self._generate.opened.connect(self._files.take)
        self._generate.exec()

    def compare(self, trace: Trace) -> None:
        from explorer.gui.lab.compare import CompareDialog

        dialog = CompareDialog(trace, self._window, self._runner.policies().values())
        dialog.export_memory = self._comparison_exports
        dialog.pair_chosen.connect(self.pair_chosen)
        run_dialog(dialog)

    def sweep(self) -> None:
        from explorer.gui.lab.sweep import SweepDialog

        if self._sweep is None:
            self._sweep = SweepDialog(self._window)
        self._offer_policies()
        self._sweep.exec()

    def search(self) -> None:
        from explorer.gui.lab.search import SearchDialog

        name = self._runner.policy().name
        if self._search is None:
            self._search = SearchDialog(name, self._window)
            self._search.opened.connect(self._open_worst_case)
        self._offer_policies()
        if self._search.worst is None:
            self._search.policy.setCurrentText(name)
        self._search.exec()

    def _offer_policies(self) -> None:
        for dialog in (self._sweep, self._search):
            if dialog is not None:
                dialog.offer(self._runner.policies())

    def _open_worst_case(self, instance: Instance) -> None:
        self._files.take(instance)
        worst = self._search.worst if self._search else None
        if worst and self._runner.document.instance is instance:
            self._analyses.optimum.adopt(worst.trace, worst.optimal)
            self.worst_case_opened.emit()
