"""A user's policy file in the window."""

import sys

import pytest

from explorer.policies.loading import PolicySource
from tests.gui.driver import answering
from tests.support import make

POLICY = 'import explorer\nmine = explorer.Rule("{name}", lambda option: {cost}, eager=True)\n'


@pytest.fixture
def file(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "path", sys.path.copy())
    return tmp_path / "mine.py"


@pytest.fixture
def loaded(user, file):
    user.load(make((1, 0, 2, 5)))
    save(file, "option.mean")
    with answering(file):
        user.command("load_policy")
    return user


def save(file, cost, name="mine"):
    """As many editors do, by replacing the file."""
    draft = file.with_suffix(".tmp")
    draft.write_text(POLICY.format(name=name, cost=cost))
    draft.replace(file)


def wait_for_cost(user, cost):
    user.until(lambda: user.moment and user.moment.trace.schedule.nominal_cost == cost)


def test_a_saved_file_is_run_again_and_the_analyses_follow(loaded, file):
    expected = loaded.window.analyses.expected
    assert loaded.parts.transport.policy.currentText() == "mine"
    expected.request()
    assert loaded.analysis("expected").value == 2
    save(file, "-option.mean")
    wait_for_cost(loaded, 5)
    expected.request()
    assert loaded.analysis("expected").value == 5
    file.write_text(POLICY.format(name="mine", cost="option.machine"))
    wait_for_cost(loaded, 2)


def test_errors_are_shown_by_file_and_line_and_mending_them_is_enough(loaded, file):
    save(file, "(")
    loaded.until(lambda: "mine.py, line 2: SyntaxError" in loaded.parts.banner.label.text())
    assert loaded.moment.trace.policy.name == "mine"
    save(file, "1 / 0")
    loaded.until(lambda: "mine.py, line 2: ZeroDivisionError" in loaded.window.runner.status)
    save(file, "-option.mean")
    wait_for_cost(loaded, 5)
    assert "SyntaxError" not in loaded.parts.banner.label.text()


def test_a_renamed_rule_takes_the_old_ones_place_and_undo_still_works(loaded, file):
    save(file, "-option.mean", name="better")
    wait_for_cost(loaded, 5)
    assert list(loaded.window.runner.policies())[-2:] == ["least-loaded", "better"]
    loaded.command("undo")
    assert loaded.moment.trace.policy.name == "mine"


def test_a_file_that_fails_at_first_is_loaded_once_it_is_mended(user, file):
    user.load(make((1, 0, 2, 5)))
    file.write_text("\nimport nothing_such\n")
    with answering("OK") as seen:
        user.window.policy_files.open(PolicySource(file))
    assert "mine.py, line 2: ModuleNotFoundError" in seen[0]
    save(file, "-option.mean")
    wait_for_cost(user, 5)
