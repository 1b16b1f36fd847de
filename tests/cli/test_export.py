import json
import os
import subprocess
import sys

import pytest

from explorer.cli.main import main
from tests.support import ROOT


@pytest.fixture
def instance(tmp_path):
    jobs = [{"name": "Zoë", "times": ["exp(4)"]}, {"name": "B", "release": 1, "times": [2]}]
    path = tmp_path / "instance.json"
    figure = {"view": "nominal", "width": "100mm", "storyboard": [1, 2]}
    path.write_text(json.dumps({"version": 1, "machines": ["M"], "jobs": jobs, "figure": figure}))
    return path


def tikz(instance, *flags):
    output = instance.with_name("f.tex")
    assert main(["export", str(instance), "-o", str(output), *flags]) == 0
    return output.read_text()


def test_the_files_settings_hold_unless_a_flag_overrules_them(instance):
    assert "rectangle (100," in tikz(instance)
    assert "rectangle (84," in tikz(instance, "--preset", "one-column")
    assert "rectangle (50.8," in tikz(instance, "--preset", "one-column", "--width", "2in")


def test_a_step_replaces_a_saved_storyboard(instance):
    assert "B arrives" in tikz(instance)
    assert "B arrives" not in tikz(instance, "--step", "1")


def test_marks_are_shown_and_hidden(instance):
    text = tikz(instance, "--view", "both", "--show", "outlines", "--hide", "idle,now")
    assert "nominal outline" in text
    assert "forced idleness" not in text


def test_flags_that_repeat_add_up(instance):
    flags = "--title One --title Two --colour B=#123456 --color *=#abcdef --hide idle --hide now"
    text = tikz(instance, *flags.split())
    assert all(word in text for word in ("(a) One}", "(b) Two}", "123456", "ABCDEF"))
    assert "forced idleness" not in text and "{now}" not in text


def test_a_rule_from_a_file_stands_beside(instance):
    rules = instance.with_name("rules.py")
    rules.write_text("from explorer import Rule\nmine = Rule('mine', lambda *_: 0)")
    assert "(b) mine: nominal cost" in tikz(instance, "--step", "end", "--beside", f"{rules}:mine")


def test_json_names_the_file_and_the_warnings(instance, capsys):
    tikz(instance, "--json", "--time-unit", "分")
    result = json.loads(capsys.readouterr().out)
    assert result["file"].endswith("f.tex")
    assert len(result["warnings"]) == 1


@pytest.mark.parametrize(
    ("flags", "note"),
    [
        ("--view cost --only-machines M", "--only-machines has no effect"),
        ("--hide-curves floor", "only with --view cost"),
        ("--colour-by group", "No job has a group"),
    ],
)
def test_a_flag_that_can_have_no_effect_gets_a_note(instance, capsys, flags, note):
    tikz(instance, *flags.split())
    assert note in capsys.readouterr().err


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--step", "3"], "no step 3"),
        (["--step", "-1"], "A step is"),
        (["--storyboard", "1,e99"], "no step e99"),
        (["--width", "wide"], "84mm"),
        (["--time-range", "5"], "two times"),
        (["--hide", "everything"], "names, titles"),
        (["--view", "dual", "--job", "C"], 'no job "C"'),
        (["--view", "dual", "--policy", "least-loaded"], "no dual certificate"),
        (["--pages"], "Only a PDF"),
        (["--only-machines", "M,N"], 'no machine "N". Use M.'),
        (["--colour", "Zoe=red"], 'no job or group "Zoe". Did you mean "Zoë"?'),
        (["--color", "B=reddish"], 'is "B=reddish". "reddish" is no colour'),
        (["--hide-curves", "roof"], "ceiling, floor"),
        (["--beside", "greedy"], 'no policy "greedy"'),
        (["--beside", "optimum"], "needs fixed times"),
        (["--beside", "greedy-list", "--view", "cost"], "needs one chart"),
    ],
)
def test_bad_input_gives_one_message_and_no_file(instance, capsys, flags, message):
    assert main(["export", str(instance), "-o", str(instance.with_name("f.svg")), *flags]) == 2
    [line] = capsys.readouterr().err.splitlines()
    assert message in line
    assert not instance.with_name("f.svg").exists()


def test_the_instance_is_never_overwritten_by_its_numbers(tmp_path):
    table = tmp_path / "jobs.csv"
    table.write_text("job,M\nA,1\n")
    assert main(["export", str(table), "-o", str(table)]) == 2
    assert table.read_text() == "job,M\nA,1\n"


def test_another_process_writes_the_same_bytes_without_qt_or_pyplot(instance):
    flags = {
        "c.pdf": "--view cost --step 2",
        "f.pdf": "--view both --step 2",
        "f.svg": "--view both",
        "f.png": "--view both --step 2 --dpi 300",
        "f.gif": "--view both",
    }
    commands = [
        ["export", str(instance), *own.split(), "-o", str(instance.with_name(name))]
        for name, own in flags.items()
    ]
    script = (
        f"import sys; from explorer.cli.main import main; [main(c) for c in {commands!r}];"
        "assert not {'PySide6', 'matplotlib.pyplot'} & set(sys.modules)"
    )
    environment = os.environ | {"PYTHONHASHSEED": "1", "SOURCE_DATE_EPOCH": "86400"}
    subprocess.run([sys.executable, "-c", script], check=True, cwd=ROOT, env=environment)
    theirs = {path: path.read_bytes() for path in instance.parent.iterdir()}
    assert [main(command) for command in commands] == [0] * 5
    assert {path: path.read_bytes() for path in instance.parent.iterdir()} == theirs
