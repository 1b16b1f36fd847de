"""What each column holds: by --column, by its heading, or as the answer to a question."""

import pytest

from explorer.formats.options import Ambiguity
from tests.formats.helpers import answers, read, refusal, rows_of, times_of

GAMMAS = [["gamma(mean=10, cv2=0.04)", "gamma(mean=8, cv2=0.25)"]]


@pytest.mark.parametrize(
    "text",
    [
        "job,machine,mean,sd\nA,M1,10,2\nA,M2,8,4",
        "Job;Machine;Mean time (s);Std. Dev.\nA;M1;10,0;2\nA;M2;8;4",
        "job,machine,variance,time\nA,M1,4,10\nA,M2,16,8",
        "job,machine,expected,CV²\nA,M1,10,0.04\nA,M2,8,0.25",
        "job,machine,mu,sigma\nA,M1,10,2\nA,M2,8,4",
        "job,machine,avg,cv\nA,M1,10,20%\nA,M2,8,0.5",
        "task,gpu,runtime_mean,runtime_std\nA,M1,10,2\nA,M2,8,4",
        "job,machine,count,mean,std,min,25%,50%,75%,max\nA,M1,5,10,2,1,2,3,4,5\nA,M2,3,8,4,1,2,3,4,5",
        "job,machine,n,mean,sd,var\nA,M1,5,10,2,4\nA,M2,3,8,4,16",
        ",,time,time\n,,mean,std\njob,machine,,\nA,M1,10,2\nA,M2,8,4",
        "job,M1_mean,M1_sd,M2_mean,M2_sd\nA,10,2,8,4",
        "job,M1,M2,M2 SD,M1 SD\nA,10,8,4,2",
        "job,mean_M1,mean_M2,var_M1,var_M2\nA,10,8,4,16",
        "job,M1 (mean),M1 (scv),M2 (mean),M2 (scv)\nA,10,0.04,8,0.25",
        "job,M1Mean,M1Std,M1Max,M2Mean,M2Std,M2Max\nA,10,2,99,8,4,99",
        "job,machine,mean_s,stddev_s\nA,M1,10,2\nA,M2,8,4",
        "job,M1,sd,M2,sd\nA,10,2,8,4",
        "job,M1,,M2,\n,mean,sd,mean,sd\nA,10,2,8,4",
        ",mean,mean,std,std\nmachine,M1,M2,M1,M2\njob,,,,\nA,10,8,2,4",
        "job,M1,M2\nA,10 ± 2,8+/-4",
        "job M1 M2\nA 10 ± 2 8 ± 4",
    ],
)
def test_a_mean_with_a_spread_is_a_gamma_distribution(tmp_path, text):
    reading = read(tmp_path, text + "\n")
    assert (reading.instance.machines, times_of(reading.instance)) == (("M1", "M2"), GAMMAS)
    assert any("--family" in note for note in reading.notes)


def test_the_family_can_be_chosen_and_no_spread_is_a_fixed_time(tmp_path):
    text = "job,mean,sd\nA,10,2\nB,3,0\nC,4,NA\n"
    instance = read(tmp_path, text, family="lognormal").instance
    assert times_of(instance) == [["lognormal(mean=10, cv2=0.04)"], ["3"], ["4"]]


def test_one_spread_may_serve_all_machines(tmp_path):
    reading = read(tmp_path, "job,M1,M2,cv2\nA,10,-,2\n")
    assert times_of(reading.instance) == [["gamma(mean=10, cv2=2)", "-"]]
    assert '"cv2" read as applying to every machine.' in reading.notes


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("job,machine,value,prob\nA,X,1,0.75\nA,X,20,0.25", {}),
        ("job,machine,time,p\nA,X,1,3/4\nA,X,20,1/4", {}),
        ("job,machine,value,p\nA,X,1,0.75\nA,X,20,0.25", {}),
        ("job,machine,time,Probability (%)\nA,X,1,75\nA,X,20,25", {}),
        ("job,machine,time,chance\nA,X,1,75%\nA,X,20,25%", {}),
        ("job,machine,time,count\nA,X,1,3\nA,X,20,1", {}),
        ("job,duration,frequency\nA,1,30\nA,20,10", {}),
        ("job,probability,X\nA,0.75,1\nA,0.25,20", {}),
        ("job,machine,time,k\nA,X,1,3\nA,X,20,1", {"column": "k=probability"}),
        ("A,X,1,0.75\nA,X,20,0.25", {"column": ["2=machine", "4=probability"]}),
    ],
)
def test_values_with_probabilities_or_counts_are_a_distribution(tmp_path, text, options):
    assert times_of(read(tmp_path, text, **options).instance) == [["{1: 0.75, 20: 0.25}"]]


def test_rounded_probabilities_are_scaled(tmp_path):
    reading = read(tmp_path, "job,time,prob\nA,1,0.33\nA,2,0.33\nA,6,0.33\n")
    assert reading.instance.cells.mean[0, 0] == pytest.approx(3)
    assert "scaled to add up to 1" in " ".join(reading.notes)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("job,machine,time,prob\nA,X,1,0.9\nA,X,2,0.05", 'on "X" add up to 0.95'),
        ("job,machine,time,prob\nA,X,1,0.5", "add up to 0.5"),
        ("job,machine,mean,sd\nA,X,1,-2", 'column "sd", found "-2"'),
        ("job,machine,mean,sd\nA,X,-1,2", 'column "mean", found "-1"'),
        ("job,machine,mean,sd\nA,X,1,2\nA,X,3,2", "An earlier row has a mean"),
        ("job,M1,M1_sd\nA,exp(3),2", "A spread goes with a number"),
        ("job,machine,sd\nA,X,1\nA,Y,2", "No column holds times"),
        ("job,M1,M2\nA,1,tbd\nB,2,tbd", '"tbd" is not a time'),
        ("job,Saw,Drill\nA,1,5 pieces\nB,2,7 pieces", 'column "Drill"'),
    ],
)
def test_a_fault_names_its_cause_and_offers_to_drop_no_machine(tmp_path, text, cause):
    error = refusal(tmp_path, text)
    assert cause in str(error)
    assert not isinstance(error, Ambiguity)


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        ("job,weight,release,M1,M2,cores\nA,1,0,4,2,8", "--column cores=skip"),
        ("job,CPU,GPU,Memory (GB)\nA,4,2,8", '--column "Memory (GB)=skip"'),
        ("job,M1,M2,budget\nA,4,2,8", "--column budget=weight"),
        ("job,runtime,lot\nA,4,2", "--column lot=skip"),
        ("job,processors,runtime\nA,4,2\nB,2,7", "--column processors=skip"),
        ("job,M1,M2_sd\nA,4,2", "--column M2_sd=skip"),
        ("job,machine,mean,jitter\nA,X,4,2", "--column jitter=sd"),
        ("job,M1_low,M1_high\nA,4,5", "--column M1_low=time --column M1_high=time"),
        ("job,mean,jitter\nA,4,2", "--column jitter=sd"),
        ("job,type,time\nA,old,4\nA,new,2", "--column type=machine"),
        ("job,LA,SF,SD\nA,4,2,8", "--column SD=time"),
        ("job,gpu,time\nA,0,4\nA,1,2", "--column gpu=machine"),
        ("job,host,time\nA,north,4\nB,south,2", "--column host=machine"),
        ("job,machine,time,n\nA,X,1,3\nA,X,20,1", "--column n=count"),
        ("job,machine,time,share\nA,X,1,0.5\nA,X,20,0.5", "--column share=probability"),
        ("job,machine,cold,warm\nA,X,3,2\nA,Y,4,1", "--column warm=time"),
        ("job,CPU,site\nA,4,north\nB,5,south", "--column site=group"),
    ],
)
def test_a_column_with_two_readings_is_asked_about(tmp_path, text, flags):
    assert flags in answers(tmp_path, text)


@pytest.mark.parametrize(
    "machines",
    [
        "Lathe,Mill,Saw",
        "CPU,GPU,FPGA",
        "M1,M2,Laser",
        "CPUs,GPUs,Nodes",
        "var1,var2,var3",
        "fast,slow,std",
        "low,mid,high",
        "lambda,mu,nu",
    ],
)
def test_plain_machines_are_not_asked_about(tmp_path, machines):
    assert ",".join(read(tmp_path, f"job,{machines}\nA,4,2,8\n").instance.machines) == machines


def test_any_column_can_be_given_any_role(tmp_path):
    text = "weight,b,c,d,e\n7,A,2,x,5\n9,B,3,y,6\n"
    roles = {"weight": "time", "B": "job", 3: "weight", "d": "group", "#5": "release"}
    instance = read(tmp_path, text, column=roles).instance
    assert rows_of(instance) == [["A", 2, 5, "7"], ["B", 3, 6, "9"]]
    assert instance.groups == ("x", "y")
    assert "from 1 to 5" in str(refusal(tmp_path, text, column="6=skip"))


def test_a_heading_goes_before_a_number_unless_that_is_marked(tmp_path):
    text = ",1,2,3\nA,4,5,6\n"
    assert read(tmp_path, text, column="2=skip").instance.machines == ("1", "3")
    assert read(tmp_path, text, column="#2=skip").instance.machines == ("2", "3")


@pytest.mark.parametrize("name", ["All", "Total"])
@pytest.mark.parametrize(
    "margins", [(17, 37, 22, 32, 27), (34, 74, 44, 64, 108), (13, 40, 20, 30, 25)]
)
def test_the_margins_of_a_pivot_table_are_left_out(tmp_path, name, margins):
    text = "job,M1,M2,{name}\nA,12,22,{}\nB,32,42,{}\n{name},{},{},{}\n".format(*margins, name=name)
    assert times_of(read(tmp_path, text).instance) == [["12", "22"], ["32", "42"]]


def test_a_total_of_means_is_no_job(tmp_path):
    text = "job,M1,M1_sd\nA,12,2\nB,5,1\nTotal,1.7e1,3\n"
    assert read(tmp_path, text).instance.jobs == ("A", "B")


def test_one_time_a_job_goes_on_as_many_machines_as_are_asked_for(tmp_path):
    text = "job,time\nA,uniform(2, 6)\nB,8\n"
    assert times_of(read(tmp_path, text, speeds="1,2").instance) == [
        ["uniform(2, 6)", "uniform(1, 3)"],
        ["8", "4"],
    ]


@pytest.mark.parametrize(
    "option",
    [
        *({"machines": 3}, {"speeds": "1,2"}, {"job_range": "1-2"}, {"sheet": "x"}),
        *({"unit": "hours"}, {"family": "weibull"}, {"instance": 2}, {"format": "sacct"}),
    ],
    ids=str,
)
def test_a_flag_that_does_not_apply_gets_a_note(tmp_path, option):
    notes = read(tmp_path, "job,weight,release,CPU\nA,1,0,4\n", **option).notes
    assert [note.partition(":")[0] for note in notes] == [
        f"--{name.replace('_', '-')} has no effect" for name in option
    ]


def test_an_answer_is_offered_only_if_it_reads(tmp_path):
    assert answers(tmp_path, "job,M1,M2,cores\nA,4,2,0\n") == ["--column cores=skip"]
    assert "negative" in str(refusal(tmp_path, 'job,X\nA,"1,234"\nB,-1\n'))


@pytest.mark.parametrize(
    "text",
    [
        "job,Group,M1\nA,big ones,4\nB,,2\nC,7,1",
        "job,machine,time,group\nA,M1,4,big ones\nB,M1,2,\nC,M1,1,7\nA,M2,1,",
        "job,A,B,C\nweight,1,1,1\ngroup,big ones,,7\nM1,4,2,1",
    ],
)
def test_a_group_is_free_text(tmp_path, text):
    assert read(tmp_path, text).instance.group.tolist() == ["big ones", "", "7"]


def test_machines_of_the_last_release_stay_machines(tmp_path):
    text = "job,weight,release,M1,M2,machine: group,Anna,All\nA,1,0,2,4,3,3,3\n"
    instance = read(tmp_path, text).instance
    assert (instance.machines, instance.groups) == (("M1", "M2", "group", "Anna", "All"), ())
