"""Small files in the shapes that people bring, each with its right values in expected.json."""

import json
import math

import numpy as np
import pytest

from explorer.formats.keywords import parse_options
from explorer.formats.reading import read_instance
from explorer.model.errors import InputError
from tests.formats.helpers import readings
from tests.support import DATA

FILES = DATA / "files"
CASES = json.loads((FILES / "expected.json").read_text())
CAUSES = {
    "opl-dat.dat": "modelling language",
    "xlsx-stacked-tables.xlsx": "A second table starts below the first, in row 6",
    "xlsx-uncomputed-formulas.xlsx": "The formula has no value",
}
NOTES = {
    "soa-vallada-setups.txt": "Left out the setup times.",
    "long-mean-sd.csv": "gamma distribution",
    "sacct-elapsed.txt": "Dropped 1 step",
    "swf-partial-runs.swf": "2 lines read as parts",
    "pandas-pivot-margins.csv": 'Left out the column "All"',
}


def options_of(case):
    flags = case.get("flags", [])
    return parse_options(
        {flag[2:]: value for flag, value in zip(flags[::2], flags[1::2], strict=True)}
    )


def is_right(instance, case):
    means = np.array([[math.inf if m is None else m for m in row] for row in case["means"]])
    return (
        instance.cells.mean.shape == means.shape
        and np.allclose(instance.cells.mean, means, rtol=1e-12)
        and instance.weight.tolist() == case["weights"]
        and instance.release.tolist() == case["releases"]
        and instance.cells.cv2[0, 0]
        == pytest.approx(case.get("first_cv2", instance.cells.cv2[0, 0]))
    )


def with_outcome(outcome):
    return [name for name, case in CASES.items() if case["outcome"] == outcome]


@pytest.mark.parametrize("name", with_outcome("read"))
def test_a_clear_file_is_read_without_a_question(name):
    reading = read_instance(FILES / name, options_of(CASES[name]))
    assert is_right(reading.instance, CASES[name])
    notes = " ".join(reading.notes)
    assert NOTES.get(name, "") in notes
    assert "no effect" not in notes


@pytest.mark.parametrize("name", with_outcome("read or ask"))
def test_every_answer_to_a_question_reads_and_one_is_right(name):
    assert any(is_right(reading.instance, CASES[name]) for reading in readings(FILES / name))


@pytest.mark.parametrize("name", with_outcome("read or refuse"))
def test_a_refusal_names_the_cause_and_drops_no_column(name):
    with pytest.raises(InputError, match=CAUSES[name]) as caught:
        read_instance(FILES / name)
    assert "skip" not in str(caught.value)
