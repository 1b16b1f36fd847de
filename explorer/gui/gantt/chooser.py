"""A chart's title, which opens the menu of what the chart can show."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu, QToolButton, QWidget

from explorer.gui.state.chart_choices import ChartChoices
from explorer.gui.state.runner import Runner
from explorer.gui.widgets import theme
from explorer.gui.widgets.basic import describe, menu_text
from explorer.gui.widgets.menus import add_choices

_SCHEDULES = {
    "nominal": "&Nominal: every time at its mean",
    "realized": "&Realized: one draw",
    "optimum": "&Optimum, for fixed times",
}


class ChartChooser(QToolButton):
    """Sits in the top left corner of `chart`, whose `place` is 0 on the left and 1 on the right."""

    def __init__(self, chart: QWidget, place: int, choices: ChartChoices, runner: Runner) -> None:
        super().__init__(chart, autoRaise=True)
        self._place = place
        self._choices = choices
        self._runner = runner
        self._shown: object = None
        self.setFont(theme.bold())
        describe(self, f"Chart {place + 1} shows", "Choose what this chart shows.")
        self.clicked.connect(self._open)
        self.move(2, 2)

    def show_title(self, title: str, room: int) -> None:
        if (title, room, self.font()) != self._shown:
            self._shown = title, room, self.font()
            title = self.fontMetrics().elidedText(title, Qt.TextElideMode.ElideMiddle, room)
            self.setText(f"{menu_text(title)} ▾")
            em = self.fontMetrics().height()
            self.resize(self.fontMetrics().horizontalAdvance(f"{title} ▾") + em, round(1.5 * em))

    def _open(self) -> None:
        menu = QMenu(self)
        self.fill(menu)
        menu.aboutToHide.connect(menu.deleteLater)
        menu.popup(self.mapToGlobal(self.rect().bottomLeft()))

    def fill(self, menu: QMenu) -> None:
        """Put the choices in a menu, with the present ones ticked."""
        choice = self._choices.pair[self._place]
        instance = self._runner.document.instance
        change = partial(self._choices.change, self._place)

        schedules = add_choices(
            menu, _SCHEDULES, choice.schedule, lambda name: change(schedule=name)
        )
        schedules["optimum"].setEnabled(instance.delta == 0)
        menu.addSeparator()
        policies: dict[str | None, str] = {None: f"Chosen above ({instance.settings.policy})"}
        policies |= {name: name for name in self._runner.policies()}
        texts = {name: menu_text(text) for name, text in policies.items()}
        submenu = menu.addMenu("Under the &policy")
        add_choices(submenu, texts, choice.policy, lambda name: change(policy=name))
        by_hand = menu.addAction(
            "With &your placements", partial(change, with_placements=not choice.with_placements)
        )
        area = menu.addAction("The cost as an &area", partial(change, as_area=not choice.as_area))
        for action, is_on in ((by_hand, choice.with_placements), (area, choice.as_area)):
            action.setCheckable(True)
            action.setChecked(is_on)
        for item in (submenu, by_hand):
            item.setEnabled(choice.schedule != "optimum")
