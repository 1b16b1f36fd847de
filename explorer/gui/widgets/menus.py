"""Builds menus from commands that are declared as data."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from explorer.gui.widgets.basic import tip

T = TypeVar("T")


@dataclass(frozen=True)
class Command:
    """An entry of a menu. `name` is its key among the window's commands."""

    name: str
    text: str
    run: Callable[..., object]
    """Takes no argument, or the new state if the command is a switch."""
    keys: str = ""
    """Shortcuts, separated by spaces."""
    explanation: str = ""
    switch: bool = False


@dataclass(frozen=True)
class Menu:
    """A menu, with fixed `items` or a function that fills it."""

    text: str
    items: Sequence["Command | Menu | None"] = ()
    """None is a separator."""
    fill: Callable[[QMenu], None] | None = None
    """Fills the menu afresh each time it opens."""


def build(menu: Menu, into: QMenu, window: QWidget) -> Iterator[tuple[str, QAction]]:
    if fill := menu.fill:

        def refill() -> None:
            into.clear()
            fill(into)

        into.aboutToShow.connect(refill)
        into.addAction("…")  # Some desktops do not open an empty menu.
    for item in menu.items:
        if item is None:
            into.addSeparator()
        elif isinstance(item, Menu):
            yield from build(item, into.addMenu(item.text), window)
        else:
            action = _action(item, window)
            into.addAction(action)
            yield item.name, action


def add_choices(
    menu: QMenu, texts: Mapping[T, str], present: T, choose: Callable[[T], object]
) -> dict[T, QAction]:
    """Add an entry for each of some values, of which the `present` one is ticked."""
    group = QActionGroup(menu)
    actions = {}
    for value, text in texts.items():
        actions[value] = action = menu.addAction(text)
        action.setCheckable(True)
        action.setChecked(value == present)
        action.setActionGroup(group)
        action.triggered.connect(lambda _=False, value=value: choose(value))
    return actions


def _action(command: Command, window: QWidget) -> QAction:
    action = QAction(command.text, window, checkable=command.switch)
    action.setShortcuts([QKeySequence(key) for key in command.keys.split()])
    key = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
    action.setStatusTip(command.explanation)
    action.setToolTip(
        tip((command.explanation or action.iconText()) + (f" ({key})" if key else ""))
    )
    if command.switch:
        action.toggled.connect(command.run)
    else:
        action.triggered.connect(lambda: command.run())
    return action
