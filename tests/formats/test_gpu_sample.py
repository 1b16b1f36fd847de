import json

from explorer.bundled import SAMPLES
from explorer.formats.reading import read_instance
from explorer.replay.result import Result
from tests.support import outside_data, run

SAMPLE = SAMPLES / "06-gpu-cluster.json"


def test_the_sample_shows_what_its_description_says():
    jobs = Result(run(read_instance(SAMPLE).instance)).jobs
    assert jobs[1].machine == "P100"
    assert {job.machine for job in jobs if "ResNet-50" in job.name} == {"V100"}
    assert "K80" not in {job.machine for job in jobs}


def test_the_licence_notice_ships_beside_it():
    notice = SAMPLE.with_suffix(".LICENSE.txt")
    assert notice.name in read_instance(SAMPLE).instance.description
    assert "Stanford Future Data Systems" in notice.read_text()


def test_its_means_are_the_traces_steps_over_the_measured_speeds():
    speeds = json.loads(outside_data("gavel/oracle_throughputs.json").read_text())
    lines = outside_data("gavel/max_min_fairness.trace").read_text().splitlines()
    jobs, instance = [line.split("\t") for line in lines[40:49]], read_instance(SAMPLE).instance
    minutes = [
        [round(int(job[5]) / speeds[gpu.lower()][job[0]]["null"] / 60) for gpu in instance.machines]
        for job in jobs
    ]
    assert instance.cells.mean.tolist() == minutes
    assert instance.release.tolist() == [round((int(j[9]) - int(jobs[0][9])) / 60) for j in jobs]
