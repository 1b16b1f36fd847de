"""Reload, Revert, and following a file that another program writes."""

import pytest

import explorer
from explorer.formats.options import ReadOptions
from explorer.formats.samples import FIRST_SAMPLE
from explorer.gui.state.tasks import Task
from tests.gui.driver import answering
from tests.support import make


def jobs(weight):
    return make((weight, 0, 2, 3), (1, 1, 4, 5), (1, 2, 1, 1))


@pytest.fixture
def user(open_window):
    return open_window()


@pytest.fixture
def path(user, tmp_path):
    explorer.save(jobs(1), tmp_path / "work.json")
    user.window.files.open(tmp_path / "work.json")
    return tmp_path / "work.json"


def look(user):
    """Do at once what the window does within a second."""
    file = user.window.files.file
    for _ in range(3):
        file.look()
        user.until(lambda: not file.findChild(Task).running)


def test_the_window_follows_a_script_by_itself_and_keeps_its_place(user, path):
    user.press("Alt+Home", "Alt+Right", "Alt+Right")
    for weight in (7, 8):
        explorer.save(jobs(weight), path)  # By a rename.
        user.until(lambda weight=weight: user.instance.weight[0] == weight)
    assert (user.moment.arrived, user.window.isWindowModified()) == (2, False)
    assert "Reloaded work.json" in user.parts.banner.label.text()
    user.press("Ctrl+Z")
    look(user)
    assert (user.instance.weight[0], user.window.isWindowModified()) == (1, True)


def test_a_half_written_file_leaves_the_last_version_until_it_is_whole(user, path):
    explorer.save(jobs(7), path)
    whole = path.read_bytes()
    path.write_bytes(whole[:-40])
    look(user)
    assert user.instance.weight[0] == 1
    assert "cut off" in user.parts.banner.label.text()
    assert "unreadable on disk" in user.window.windowTitle()
    path.write_bytes(whole)
    look(user)
    assert user.instance.weight[0] == 7
    assert "on disk" not in user.window.windowTitle()


def test_a_deleted_file_makes_the_work_unsaved_until_another_takes_its_place(user, path):
    path.unlink()
    look(user)
    assert "deleted" in user.window.windowTitle()
    with answering("Cancel"):
        user.press("Ctrl+Q")
    explorer.save(jobs(7), path)
    look(user)
    assert (user.instance.weight[0], user.window.isWindowModified()) == (7, False)


@pytest.mark.parametrize(("text", "finish"), [("9", True), ("heavy", True), ("9", False)])
def test_an_edit_a_red_cell_or_an_open_entry_holds_the_new_version_back(user, path, text, finish):
    user.type_into((0, 1), text, finish)
    explorer.save(jobs(7), path)
    look(user)
    user.table.finish_typing()
    look(user)
    assert user.table.model().index(0, 1).data() == text
    assert "changed on disk" in user.window.windowTitle()
    with answering("Reload"):
        user.press("Ctrl+Shift+R")
    assert (user.table.model().index(0, 1).data(), user.window.isWindowModified()) == ("7", False)
    user.press("Ctrl+Z")
    assert user.table.model().index(0, 1).data() == text


def test_nothing_is_reloaded_under_a_dialog(user, path):
    def rewrite(dialog):
        explorer.save(jobs(7), path)
        look(user)
        assert user.instance.weight[0] == 1
        dialog.reject()

    with answering(rewrite):
        user.command("describe")
    look(user)
    assert user.instance.weight[0] == 7


def test_the_policy_that_the_user_chose_outlasts_a_new_version(user, path):
    user.choose(user.parts.transport.policy, "greedy-eager")
    explorer.save(jobs(7).with_settings(seed=5), path)
    look(user)
    settings = user.instance.settings
    assert (user.instance.weight[0], settings.policy, settings.seed) == (7, "greedy-eager", 5)
    assert user.window.isWindowModified()


def test_a_table_is_followed_with_the_answers_and_flags_that_opened_it(user, tmp_path):
    path = tmp_path / "jobs.tsv"
    path.write_text("job\tCPU\nA\t1,234\n")
    user.window.files.open(path, options=ReadOptions(decimal="comma"), seed=3)
    path.write_text("job\tCPU\nAB\t2,345\n")
    look(user)
    assert (user.texts()[0][3], user.instance.settings.seed) == ("2.345", 3)
    assert not user.window.isWindowModified()


def test_saving_is_not_taken_for_a_change_from_outside(user, path):
    user.type_into((0, 1), "9")
    user.press("Ctrl+S")
    saved = user.instance
    look(user)
    assert user.instance is saved


def test_revert_goes_back_to_a_sample_and_can_be_undone(user):
    user.window.files.open(FIRST_SAMPLE, sample=True)
    sample = user.instance
    user.type_into((0, 1), "9")
    user.type_into((1, 1), "heavy")
    user.command("revert")
    assert (user.instance, user.window.isWindowModified()) == (sample, False)
    user.press("Ctrl+Z")
    assert (user.instance.weight[0], len(user.window.document.drafts)) == (9, 1)
