import errno
import os
import stat
import sys

import numpy as np
import openpyxl
import pytest

from explorer.formats import writing
from explorer.formats.atomic import write_atomically
from explorer.formats.csv_text import csv_bytes
from explorer.formats.reading import read_instance
from explorer.formats.writing import ENDINGS, losses, write_instance
from explorer.model.by_mean import Exponential
from explorer.model.cells import Cells
from explorer.model.edits import blank
from explorer.model.errors import InputError
from explorer.model.instance import Instance
from explorer.progress import Cancelled
from tests.formats.helpers import CLEAN, everything, read
from tests.support import DATA, make

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX links and modes")


@pytest.fixture
def frozen():
    return read_instance(DATA / "version-1.json").instance


@pytest.fixture
def large():
    means = np.random.default_rng(0).uniform(1, 9, (1500, 20))
    names = [f"J{job}" for job in range(1500)]
    return Instance.create(
        [f"M{i}" for i in range(20)], names, Cells.from_means(means, Exponential(1))
    )


@pytest.mark.parametrize("ending", ENDINGS)
def test_a_round_trip_keeps_the_table_and_all_else_unless_it_warns(tmp_path, frozen, ending):
    path = tmp_path / f"a{ending}"
    notes = write_instance(frozen, path)
    reading = read_instance(path)
    back = reading.instance
    assert everything(back) == everything(frozen)
    assert reading.unread == ()
    kept = (back.name, back.description, back.settings)
    assert (kept == (frozen.name, frozen.description, frozen.settings)) == (not notes)
    assert notes == losses(frozen, path)
    assert bool(notes) == (ending in (".csv", ".tsv"))


@pytest.mark.parametrize("ending", ENDINGS)
def test_an_instance_without_jobs_comes_back(tmp_path, ending):
    write_instance(blank(), tmp_path / f"a{ending}")
    assert everything(read_instance(tmp_path / f"a{ending}").instance) == everything(blank())


@pytest.mark.parametrize("ending", ENDINGS)
def test_large_files_keep_every_digit_and_report_rising_progress(tmp_path, large, ending):
    written, done = [], []
    write_instance(large, tmp_path / f"a{ending}", written.append)
    back = read_instance(tmp_path / f"a{ending}", progress=done.append).instance
    assert np.array_equal(back.cells.mean, large.cells.mean)
    assert (back.cells.cv2 == 1).all()
    for fractions in (written, done):
        assert fractions == sorted(fractions)
        assert 0 <= fractions[0] < fractions[-1] <= 1


def test_a_plain_instance_is_written_as_a_plain_table(tmp_path):
    assert write_instance(read(tmp_path, CLEAN).instance, tmp_path / "out.csv") == ()
    assert (tmp_path / "out.csv").read_text() == CLEAN


def test_a_fraction_is_written_so_that_no_spreadsheet_makes_a_date_of_it(tmp_path):
    write_instance(make((1, 0, "2/3")), tmp_path / "a.csv")
    assert "/" not in (tmp_path / "a.csv").read_text()


def test_text_is_no_formula_in_csv_or_in_a_workbook(tmp_path, frozen):
    assert csv_bytes([["=1+1", "@a", "-", -2.5, None]]) == b"'=1+1,'@a,-,-2.5,\n"
    write_instance(frozen, tmp_path / "a.xlsx")
    cell = openpyxl.load_workbook(tmp_path / "a.xlsx").active["A4"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")


def test_a_workbook_that_another_program_saved_still_has_its_settings(tmp_path, frozen):
    write_instance(frozen, path := tmp_path / "a.xlsx")
    openpyxl.load_workbook(path).save(path)
    reading = read_instance(path)
    assert reading.instance.settings == frozen.settings
    assert reading.unread


def test_what_could_not_be_opened_again_is_not_written(tmp_path, large, monkeypatch):
    long_cell = make((1, 0, f"samples({', '.join(['1.25'] * 6000)})"))
    with pytest.raises(InputError, match="32,767 characters"):
        write_instance(long_cell, tmp_path / "a.xlsx")
    monkeypatch.setattr(writing, "MAX_FILE", 1000)
    with pytest.raises(InputError, match="the limit"):
        write_instance(large, tmp_path / "a.json")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("step", "code", "cause"),
    [("fsync", errno.ENOSPC, "disk is full"), ("replace", errno.EACCES, "read-only")],
)
def test_a_failed_save_leaves_the_old_file_whole(tmp_path, monkeypatch, step, code, cause):
    def fail(*arguments):
        raise OSError(code, os.strerror(code))

    (path := tmp_path / "a.json").write_text("old")
    monkeypatch.setattr(os, step, fail)
    with pytest.raises(InputError, match=cause):
        write_instance(blank(), path)
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])


@pytest.mark.parametrize("ending", ENDINGS)
def test_a_cancelled_save_leaves_the_old_file_whole(tmp_path, large, ending):
    def cancel_halfway(fraction):
        if fraction > 0.4:
            raise Cancelled

    (path := tmp_path / f"a{ending}").write_text("old")
    with pytest.raises(Cancelled):
        write_instance(large, path, cancel_halfway)
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])


@posix_only
def test_saving_follows_a_link_and_keeps_the_permissions(tmp_path):
    (target := tmp_path / "a").write_text("old")
    target.chmod(0o640)
    (link := tmp_path / "link").symlink_to(target)
    write_atomically(link, b"new")
    assert link.is_symlink()
    assert (target.read_text(), stat.S_IMODE(target.stat().st_mode)) == ("new", 0o640)


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("locked.json", "file is read-only"),
        ("none/a.json", "folder does not exist"),
        ("folder.json", "is a folder"),
        ("a.pdf", "must end in"),
    ],
)
def test_a_path_that_cannot_be_written_is_refused(tmp_path, name, cause):
    (tmp_path / "folder.json").mkdir()
    (tmp_path / "locked.json").touch(0o444)
    with pytest.raises(InputError, match=cause):
        write_instance(blank(), tmp_path / name)


def test_a_workbook_keeps_the_colours_that_jobs_took_along(tmp_path):
    instance = read(tmp_path, CLEAN).instance.select_jobs(np.array([1, 0]))
    write_instance(instance, tmp_path / "out.xlsx")
    assert read_instance(tmp_path / "out.xlsx").instance.palette_index.tolist() == [1, 0]
