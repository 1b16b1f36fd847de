import json

import pytest

from explorer.bundled import SAMPLES
from explorer.cli.main import main
from explorer.formats.reading import read_instance
from tests.formats.helpers import everything, times_of

GPU_CLUSTER = SAMPLES / "06-gpu-cluster.json"
LOG = "".join(f"{job} {10 * job} -1 8{' -1' * 14}\n" for job in (1, 2, 3))


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_a_chain_of_conversions_keeps_the_table_and_says_what_csv_drops(capsys):
    for source, target in ((GPU_CLUSTER, "a.xlsx"), ("a.xlsx", "a.csv"), ("a.csv", "a.json")):
        assert main(["convert", str(source), "-o", target, "--json"]) == 0
    out, err = capsys.readouterr()
    assert json.loads(out.splitlines()[-1]) == {"file": "a.json", "jobs": 9, "machines": 3}
    assert err.count("note:") == err.count("Left out: name, description") == 1
    first, last = (read_instance(path).instance for path in (GPU_CLUSTER, "a.json"))
    assert everything(last) == everything(first)


@pytest.mark.parametrize(
    ("text", "flags", "times"),
    [
        ("1\n2\n3\n4\n", "--machines 2", [["1", "2"], ["3", "4"]]),
        (LOG, "--speeds 1,2 --job-range 2-3", [["8", "4"], ["8", "4"]]),
        ('job,X\nA,"1,234"\n', "--decimal comma", [["1.234"]]),
        ("job,X\nA,2-Mar\n", "--dates month/day", [["1.5"]]),
        ("A,3,1,4\nB,1,2,5\n", "--columns job,weight,release", [["4"], ["5"]]),
        ("job,X,site\nA,4,north\nB,5,south\n", "--skip-column site", [["4"], ["5"]]),
    ],
)
def test_a_refusal_names_the_flag_that_settles_it(tmp_path, capsys, text, flags, times):
    (tmp_path / "in.txt").write_text(text)
    command = ["convert", "in.txt", "-o", "out.json"]
    assert main(command) == 2
    assert flags.split()[0] in capsys.readouterr().err
    assert not (tmp_path / "out.json").exists()
    assert main(command + flags.split()) == 0
    assert times_of(read_instance("out.json").instance) == times


@pytest.mark.parametrize(
    "flags", ["--machines 0", "--speeds 1,0", "--speeds x", "--job-range 3-2", "--encoding rot13"]
)
def test_a_bad_flag_is_one_message(tmp_path, capsys, flags):
    (tmp_path / "in.swf").write_text(LOG)
    assert main(["convert", "in.swf", "-o", "out.json", *flags.split()]) == 2
    message = capsys.readouterr().err
    assert message.count("\n") == 1
    assert "On which machines" not in message


def test_a_file_is_not_converted_onto_itself_at_the_cost_of_other_columns(tmp_path, capsys):
    (tmp_path / "a.csv").write_text(text := "job,X,due\nA,1,5\n")
    assert main(["convert", "a.csv", "-o", "./a.csv"]) == 2
    assert 'would drop the column "due"' in capsys.readouterr().err
    assert (tmp_path / "a.csv").read_text() == text
