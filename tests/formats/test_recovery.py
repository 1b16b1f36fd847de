import contextlib
import subprocess
import sys
import threading
from pathlib import Path

import pytest

from explorer.formats.reading import read_instance
from explorer.formats.recovery import Recovery, stamp
from explorer.model.errors import InputError
from explorer.progress import Cancelled
from tests.formats.helpers import everything
from tests.support import DATA, make

WINDOW = """
import sys
from pathlib import Path
from explorer.formats.reading import read_instance
from explorer.formats.recovery import Recovery

recovery = Recovery(Path(sys.argv[1]))
recovery.write(read_instance(sys.argv[2]).instance, Path("plan.json"))
print("written", flush=True)
sys.stdin.read()
"""
FROZEN = DATA / "version-1.json"


@pytest.fixture
def orphaned(tmp_path):
    """A folder with the copy of a process that was killed, and left alone until then."""
    command = [sys.executable, "-c", WINDOW, str(tmp_path), str(FROZEN)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        assert process.stdout.readline().strip() == b"written"
        assert Recovery(tmp_path).orphans() == []
        process.kill()
    return tmp_path


def test_the_work_of_a_killed_process_is_offered_back_to_one_window(orphaned):
    first, second = Recovery(orphaned), Recovery(orphaned)
    (orphan,) = first.orphans()
    assert (orphan.original, orphan.jobs) == (Path("plan.json").absolute(), 6)
    assert second.orphans() == [orphan]
    recovered, original = first.claim(orphan), read_instance(FROZEN).instance
    assert (everything(recovered), recovered.settings) == (everything(original), original.settings)
    assert second.orphans() == []
    with pytest.raises(InputError, match="Another window"):
        second.claim(orphan)
    assert len(list(orphaned.glob("*.recovery"))) == 1
    first.discard()
    assert list(orphaned.iterdir()) == []


def test_a_damaged_copy_is_kept_until_it_is_deleted(orphaned):
    recovery = Recovery(orphaned)
    (orphan,) = recovery.orphans()
    orphan.copy.write_bytes(orphan.copy.read_bytes()[:-50])
    with pytest.raises(InputError, match="cut off"):
        recovery.claim(orphan)
    recovery.delete(*recovery.orphans())
    assert list(orphaned.iterdir()) == []


def test_a_half_written_copy_of_a_dead_process_is_cleared_away(tmp_path):
    (tmp_path / ".0123.recovery.ab.tmp").write_text("{")
    assert Recovery(tmp_path).orphans() == []
    assert list(tmp_path.iterdir()) == []


def test_two_windows_of_one_process_keep_their_own_copies(tmp_path):
    first, second = Recovery(tmp_path / "new"), Recovery(tmp_path / "new")
    for recovery in (first, second):
        recovery.write(make((1, 0, 1)), None)
    assert first.orphans() == second.orphans() == []
    first.discard()
    assert len(list(tmp_path.glob("new/*.recovery"))) == 1
    second.discard()


def test_a_copy_that_is_discarded_while_it_is_written_does_not_come_back(tmp_path):
    recovery = Recovery(tmp_path)
    saver = threading.Thread(target=recovery.discard)
    with contextlib.suppress(Cancelled):
        recovery.write(make((1, 0, 1)), None, lambda fraction: saver.start())
    saver.join()
    assert list(tmp_path.iterdir()) == []


def test_a_folder_that_cannot_be_made_is_reported(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match="Cannot keep a recovery copy"):
        Recovery(tmp_path / "file" / "folder").write(make((1, 0, 1)), None)


def test_the_stamp_changes_with_the_file(tmp_path):
    path = tmp_path / "a"
    assert stamp(path) is None
    path.write_text("1")
    before = stamp(path)
    assert stamp(path) == before
    path.write_text("12")
    assert stamp(path) != before
