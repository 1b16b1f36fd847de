"""The parts of the main window, and where each sits."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QTabWidget, QVBoxLayout, QWidget

from explorer.gui.gantt.panel import GanttPanel
from explorer.gui.panels.cost import CostPanel
from explorer.gui.panels.decision import DecisionPanel
from explorer.gui.panels.dual import DualPanel
from explorer.gui.panels.event_log import EventLog
from explorer.gui.panels.luck import LuckPanel
from explorer.gui.panels.quality import QualityPanel
from explorer.gui.shell.banner import Banner
from explorer.gui.shell.focus import FocusKeeper
from explorer.gui.shell.transport import Transport
from explorer.gui.state.analyses import Analyses
from explorer.gui.state.chart_choices import AGAINST_THE_OPTIMUM, ChartChoices
from explorer.gui.state.playback import Playback
from explorer.gui.state.what_if import WhatIf
from explorer.gui.table.editor import Editor
from explorer.gui.widgets.basic import tip

_SHARES = ([470, 530], [365, 300, 335])
"""Of the height, and of the width below the charts."""


class Workspace(QWidget):
    """The transport bar and the charts, above three groups of tabs."""

    def __init__(self, playback: Playback, analyses: Analyses, what_if: WhatIf) -> None:
        super().__init__()
        self.transport = Transport(playback)
        self.choices = ChartChoices(playback, analyses)
        self.banner = Banner(playback.runner, self.choices)
        self.charts = GanttPanel(playback, self.choices, what_if)
        self.editor = Editor(playback)
        self.decision = DecisionPanel(playback, what_if)
        self.log = EventLog(playback)
        self.cost = CostPanel(playback, self.choices, analyses)
        self.quality = QualityPanel(playback.runner, analyses)
        self.luck = LuckPanel(playback, analyses, self.transport.set_seed)
        self.dual = DualPanel(playback, analyses, self.charts)
        self.quality.optimum_wanted.connect(lambda: self.choices.choose(AGAINST_THE_OPTIMUM))
        self._tabs = (
            _tabs((self.editor, "Instance", "The jobs, and their times on each machine")),
            _tabs(
                (
                    self.decision,
                    "Decision",
                    "Why the selected job, or the latest, went to its machine",
                ),
                (self.log, "Events", "All that has happened so far"),
            ),
            _tabs(
                (self.cost, "Cost", "The cost so far, between its floor and its ceiling"),
                (self.quality, "Quality", "How far the policy is from the optimum"),
                (self.luck, "Luck", "How the cost varies from seed to seed"),
                (self.dual, "Dual", "The paper's proof, checked on this instance"),
            ),
        )
        rows = QSplitter(Qt.Orientation.Vertical)
        columns = QSplitter()
        self._splitters = (rows, columns)
        rows.addWidget(self.charts)
        rows.addWidget(columns)
        for tabs in self._tabs:
            columns.addWidget(tabs)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(6, 4, 6, 0)
        layout.setSpacing(4)
        layout.addWidget(self.transport)
        layout.addWidget(self.banner)
        layout.addWidget(rows, 1)
        self.restore([])
        FocusKeeper(self, home=self.charts.left, spared=self.editor)
        self.transport.seed_entered.connect(self.charts.left.setFocus)
        self.dual.showing.connect(self.choices.set_nominal_alone)

    def bring_up(self, panel: QWidget) -> None:
        for number, tabs in enumerate(self._tabs):
            if tabs.indexOf(panel) >= 0:
                tabs.setCurrentWidget(panel)
                first = panel.focusProxy()
                usable = first and first.isEnabled() and first.isVisible()
                (panel if usable else self.charts.left).setFocus(Qt.FocusReason.ShortcutFocusReason)
                rows, columns = self._splitters
                if not rows.sizes()[1] or not columns.sizes()[number]:
                    self.restore([])

    def layout_state(self) -> list[list[int]]:
        return [splitter.sizes() for splitter in self._splitters]

    def restore(self, state: list[list[int]]) -> None:
        """Anything but a former `layout_state` gives the standard layout."""
        try:
            sizes = [[int(size) for size in part] for part in state]
        except (TypeError, ValueError):
            sizes = []
        fits = [len(part) for part in sizes] == [len(part) for part in _SHARES]
        for splitter, part in zip(self._splitters, sizes if fits else _SHARES, strict=True):
            splitter.setSizes([10 * size for size in part])  # Qt keeps their proportions.


def _tabs(*pages: tuple[QWidget, str, str]) -> QTabWidget:
    tabs = QTabWidget()
    tabs.tabBar().setAccessibleName(", ".join(title for _, title, _ in pages))
    for page, title, explanation in pages:
        tabs.setTabToolTip(tabs.addTab(page, title), tip(explanation))
    return tabs
