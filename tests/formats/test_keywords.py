from dataclasses import fields

import numpy as np
import pytest

import explorer
from explorer.formats.keywords import parse_options
from explorer.formats.options import ReadOptions
from explorer.model.errors import InputError


@pytest.mark.parametrize(
    ("name", "spellings", "value"),
    [
        ("machines", ["16", 16, np.int64(16)], 16),
        ("speeds", ["1,2", "1, 2", "1 2", "1 ; 2", [1, 2], np.array([1.0, 2.0])], (1, 2)),
        ("job_range", ["1-2", "1 – 2", "2", 2, [1, 2]], (1, 2)),
        ("columns", ["job,weight", "job, weight", ["job", "weight"]], ("job", "weight")),
        ("skip_column", ["Cost, net", ["Cost, net"]], ("Cost, net",)),
        ("decimal", ["comma"], "comma"),
    ],
)
def test_an_option_is_spelt_as_its_flag_or_in_numbers_and_lists(name, spellings, value):
    for locale in spellings:
        assert parse_options({name: locale}) == ReadOptions(**{name: value})


def test_every_option_may_be_left_open():
    assert parse_options({field.name: None for field in fields(ReadOptions)}) == ReadOptions()


@pytest.mark.parametrize(
    ("options", "advice"),
    [
        ({"decimal": ","}, "point or comma"),
        ({"decimal": "Comma"}, "point or comma"),
        ({"rows": True}, "jobs or machines"),
        ({"dates": "d/m"}, "day/month"),
        ({"machines": 2.5}, "whole number"),
        ({"machines": True}, "whole number"),
        ({"speeds": "fast"}, "1,2,4"),
        ({"job_range": (1, 2, 3)}, "1-500"),
        ({"job_range": "-5"}, "1-500"),
        ({"columns": "job,due"}, "job, weight and release"),
        ({"encoding": 5}, "no encoding"),
        ({"decimals": "comma"}, 'no option "decimals"'),
    ],
)
def test_load_refuses_any_other_option(tmp_path, options, advice):
    (path := tmp_path / "a.csv").write_text('job,X\nA,"1,234"\n')
    with pytest.raises(InputError, match=advice):
        explorer.load(path, **options)
