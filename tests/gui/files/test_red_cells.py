"""An entry that was refused, or is not finished, is never dropped without a word."""

import pytest

import explorer
from explorer.formats.recovery import Recovery
from tests.gui.driver import answering
from tests.support import make


@pytest.fixture
def user(open_window):
    return open_window()


@pytest.fixture
def path(user, tmp_path):
    """The window on a file, with one refused entry and no other change."""
    path = tmp_path / "work.json"
    explorer.save(make((1, 0, 2, 3), (1, 0, 4, 5)), path)
    user.window.files.open(path)
    user.type_into((1, 4), "U(2,6)")
    user.select((0, 0))
    return path


@pytest.mark.parametrize(
    "key", ["Ctrl+S", "Ctrl+Shift+S", "Ctrl+N", "Ctrl+Q", "Ctrl+E", "Ctrl+Shift+C"]
)
def test_a_question_lists_the_red_cells_and_leads_to_them(user, path, key):
    with answering("Mend") as texts:
        user.press(key)
    assert 'J2 on M2: "U(2,6)" (old value "5")' in texts[0]
    assert user.window.isVisible()
    assert user.table.currentIndex().data() == "U(2,6)"


def test_opening_another_file_asks_too(user, path):
    with answering(path, "Cancel") as texts:
        user.press("Ctrl+O")
    assert "U(2,6)" in texts[1]
    assert user.window.document.drafts


def test_after_saving_the_old_values_the_red_cells_are_still_unsaved(user, path):
    user.type_into((0, 1), "9")
    with answering("Use old values"):
        user.press("Ctrl+S")
    assert explorer.load(path).weight[0] == 9
    assert user.window.isWindowModified()
    user.press("Esc")
    assert not user.window.isWindowModified()


def test_quitting_can_save_the_rest_after_one_question(user, path):
    user.type_into((0, 1), "9", finish=False)
    with answering("Save with old values"):
        user.window.close()
    assert (explorer.load(path).weight[0], user.window.isVisible()) == (9, False)


def test_a_crash_loses_neither_a_red_cell_nor_the_entry_being_typed(user, path, open_window):
    user.type_into((2, 3), "exp(", finish=False)
    folder = path.parent / "home" / "recovery"
    user.until(lambda: any(b"exp(" in copy.read_bytes() for copy in folder.glob("*.recovery")))
    (copy,) = folder.glob("*.recovery")
    (folder / "dead.recovery").write_bytes(copy.read_bytes())
    assert len(Recovery(folder).orphans()) == 1
    again = open_window()
    with answering("Recover"):
        again.window.autosave.offer_recovery()
    typed = {place: draft.text for place, draft in again.window.document.drafts.items()}
    assert typed == {(1, 4): "U(2,6)", (2, 3): "exp("}
