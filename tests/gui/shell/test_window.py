from collections import Counter

from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSlider,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QHeaderView,
    QMenu,
    QScrollBar,
    QTextBrowser,
)

from explorer.gui.widgets import theme
from tests.gui.driver import answering


def test_every_control_has_an_accessible_name(user):
    kinds = (QAbstractButton, QAbstractItemView, QAbstractSlider, QAbstractSpinBox, QComboBox)
    unnamed = []
    for panel in range(1, 8):
        user.press(f"Ctrl+{panel}")
        controls = [widget for kind in kinds for widget in user.parts.findChildren(kind)]
        unnamed += [
            control
            for control in controls
            if control.isVisible()
            and not isinstance(control, QScrollBar | QHeaderView)
            and control.metaObject().className() != "QTableCornerButton"
            and not control.accessibleName()
        ]
    assert not unnamed


def test_no_shortcut_or_mnemonic_is_used_twice(user):
    keys = Counter(key.toString() for a in user.window.commands.values() for key in a.shortcuts())
    assert keys.most_common(1)[0][1] == 1
    for menu in (user.window.menuBar(), *user.window.findChildren(QMenu)):
        letters = [
            a.text().partition("&")[2][:1].lower() for a in menu.actions() if "&" in a.text()
        ]
        assert len(letters) == len(set(letters)), [action.text() for action in menu.actions()]


def test_the_list_of_shortcuts_comes_from_the_menus(user):
    user.press("F1")
    page = user.window.findChild(QTextBrowser)
    assert "Ctrl+E\nExport figure" in page.toPlainText()
    page.window().close()


def test_layout_and_text_size_are_remembered_and_can_be_reset(open_window):
    user = open_window()
    user.command("reset")
    size = QApplication.font().pointSizeF()
    user.command("stacked")
    user.press("F8", "F8")
    user.parts.restore([[0, 400], [1, 1, 1]])
    assert QApplication.font().pointSizeF() > size * 1.2
    user.window.close()
    again = open_window()
    assert again.window.commands["stacked"].isChecked()
    assert again.parts.layout_state()[0][0] == 0
    again.command("reset")
    assert not again.window.commands["stacked"].isChecked()
    assert again.parts.layout_state()[0][0] > 0
    assert QApplication.font().pointSizeF() == size


def test_dark_mode_reaches_the_charts_and_the_plot(user):
    theme.apply("dark")
    QApplication.processEvents()
    for widget in (user.parts.charts.left, user.parts.cost.plot.canvas):
        assert widget.grab().toImage().pixelColor(3, 3).lightness() < 60


def test_the_window_fits_a_small_laptop_even_with_larger_text(user):
    user.press("F8", "F8", "F8")
    QApplication.processEvents()
    least = user.window.minimumSizeHint()
    user.command("reset")
    assert least.width() <= 1360
    assert least.height() <= 730


def test_a_generated_instance_opens_in_the_editor_as_unsaved_work(user):
    with answering("Generate"):
        user.press("Ctrl+G")
    assert "random jobs" in user.instance.name
    assert user.window.isWindowModified()


def test_the_stepping_keys_work_after_any_control_was_used(user):
    transport, decision = user.parts.transport, user.parts.decision

    def choose_policy():
        user.click(transport.policy)
        transport.policy.hidePopup()

    def type_seed():
        transport.seed.setFocus()
        QTest.keyClicks(transport.seed, "3\r")

    def tab_to_a_button():
        decision.to_arrival.setFocus()
        user.press("Space")

    for use in (
        choose_policy,
        type_seed,
        tab_to_a_button,
        transport.policy.setFocus,
        lambda: user.click(decision.to_arrival),
        *(lambda key=key: user.press(f"Ctrl+{key}") for key in range(2, 9)),
    ):
        user.select((0, 3))
        user.press("Alt+End")
        use()
        user.press("Home", "Right", "Right")
        assert (user.moment.arrived, user.moment.trace.policy.name) == (2, "greedy-time"), use
