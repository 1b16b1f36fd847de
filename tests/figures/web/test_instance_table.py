from dataclasses import replace
from xml.etree import ElementTree

import numpy as np

from explorer.figures.web.instance_table import instance_table
from tests.support import make


def cells(instance):
    table = ElementTree.fromstring(instance_table(instance))
    return [[cell.text or "" for cell in row] for row in table.iter("tr")]


def test_it_has_the_editors_notation_and_the_columns_in_use():
    instance = make((3, 0, "exp(4)", None), (0.5, 2, 7, 3), machines=["<b>", "&"])
    assert cells(instance) == [
        ["Job", "Weight", "Release", "<b>", "&"],
        ["J1", "3", "0", "exp(4)", "-"],
        ["J2", "0.5", "2", "7", "3"],
    ]
    changed = replace(
        instance,
        group=np.array(["", "big"], object),
        placed=np.array([-1, 1]),
        pinned=np.array([0.0, np.nan]),
    )
    assert [row[1:6] for row in cells(changed)] == [
        ["Group", "Weight", "Release", "Placed on", "Pinned time"],
        ["", "3", "0", "", "0"],
        ["big", "0.5", "2", "&", ""],
    ]


def test_a_large_table_keeps_both_ends():
    rows = cells(make(*[(1, 0, *range(1, 31))] * 100))
    assert [row[0] for row in rows[20:23]] == ["J20", "…", "J81"]
    assert rows[-1][0] == "J100"
    assert rows[-1][8:11] == ["6", "…", "25"]
