"""How the benchmarks report. They themselves are not run with the tests."""

from tests.benchmarks import __main__ as benchmarks
from tests.benchmarks.harness import at_most, faster


def test_only_a_row_with_a_target_says_whether_it_is_met():
    assert str(faster("W", 1, "B", 3)).endswith("| 3.0× as fast |  |  |")
    assert str(faster("W", 1, "B", 3, 2)).endswith("| 2× as fast | yes |")
    assert str(at_most("W", 3, "B", 1, 2)).endswith("| at most 2× | **no** |")


def test_recording_replaces_a_works_rows_and_keeps_the_rest(tmp_path, monkeypatch):
    assert benchmarks.HEADER in benchmarks.PAGE.read_text(encoding="utf-8")
    page = tmp_path / "page.md"
    page.write_text(f"Above\n\n{benchmarks.HEADER}| A | 1 |\n| A | 2 |\n| B | 3 |\n\nBelow\n")
    monkeypatch.setattr(benchmarks, "PAGE", page)
    benchmarks.record(["| C | 5 |", "| A | 4 |"])
    table = "| A | 4 |\n| B | 3 |\n| C | 5 |"
    assert page.read_text() == f"Above\n\n{benchmarks.HEADER}{table}\n\nBelow\n"
