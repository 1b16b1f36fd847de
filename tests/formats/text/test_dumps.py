"""Tables as pandas, R and NumPy write them, and as papers print them."""

import io

import numpy as np
import pytest

import explorer
from explorer.cli.main import main
from explorer.formats.clipboard import paste
from explorer.model.cells import Cells
from explorer.model.instance import Instance
from explorer.model.notation import parse_cell
from tests.formats.helpers import answers, read, refusal, rows_of, times_of
from tests.support import make

ROWS = [["A", 3, 0, "12", "7.5"], ["B", 2, 2, "5", "-"]]
TABLES = {
    "pandas csv": ",job,weight,release,M1,M2\n0,A,3,0,12,7.5\n1,B,2,2,5,\n",
    "pandas print": "  job  weight  release  M1   M2\n0   A       3        0  12  7.5\n"
    "1   B       2        2   5  NaN\n\n[2 rows x 5 columns]\n",
    "pandas print with an index": "     w  r  M1   M2\njob\nA  3  0  12  7.5\nB  2  2  5  NaN",
    "pandas json": '{"job":{"0":"A","1":"B"},"weight":{"0":3,"1":2},"release":{"0":0,"1":2},'
    '"M1":{"0":12,"1":5},"M2":{"0":7.5,"1":null}}',
    "pandas json by index": '{"A":{"weight":3,"release":0,"M1":12,"M2":7.5},'
    '"B":{"weight":2,"release":2,"M1":5,"M2":NaN}}',
    "pandas json split": '{"columns":["w","r","M1","M2"],"index":["A","B"],'
    '"data":[[3,0,12,7.5],[2,2,5,null]]}',
    "json lines": '{"job":"A","w":3,"r":0,"M1":12,"M2":7.5}\n{"job":"B","w":2,"r":2,"M1":5}\n',
    "json columns": '{"job":["A","B"],"w":[3,2],"r":[0,2],"M1":[12,5],"M2":[7.5,"NA"]}',
    "json list of jobs": '[{"name":"A","weight":3,"release":0,"times":[12,7.5]},'
    '{"name":"B","weight":2,"release":2,"times":[5,null]}]',
    "R write.table": '"job" "w" "r" "M1" "M2"\n"1" "A" 3 0 12 7.5\n"2" "B" 2 2 5 NA\n',
    "R row names": '"w"\t"r"\t"M1"\t"M2"\n"A"\t3\t0\t12\t7.5\n"B"\t2\t2\t5\tNA\n',
    "R tibble": "# A tibble: 2 × 5\n  job w r M1 M2\n  <chr> <dbl> <dbl> <dbl> <dbl>\n"
    "1 A 3 0 12 7.5\n2 B 2 2 5 NA\n",
    "text from a PDF": "Job Weight Release time M1 M2\nA 3 0 12 7.5\nB 2 2 5 –\n",
    "R write.csv2": '"";"w";"r";"M1";"M2"\n"A";3;0;12;7,5\n"B";2;2;5;NA\n',
    "savetxt with commas": "# made today\n# job,w,r,M1,M2\nA,3.0e+00,0.0e+00,1.2e+01,7.5e+00\n"
    "B,2.0e+00,2.0e+00,5.0e+00,nan\n",
    "Markdown": "# Results\n\nThe times, in hours:\n\nJob | $w_j$ | $r_j$ | `M1` | M<sub>2</sub>\n"
    "-|-|-|-|-\n**A** | 3 | 0 | 12 | 7.5\nB | 2 | 2 | **5** | –\n\nSee above, 3 times.\n",
    "booktabs": r"""\begin{table}\centering\caption{Times, 5\% of all} % a & b
        \begin{tabular}{@{}l*{4}{r}@{}} \toprule
        & & & \multicolumn{2}{c}{Processing time} \\ \cmidrule(lr){4-5}
        \textbf{Job} & $w_{j}$ & $r_j$ & $M_{1}$ & \(M_2\) \\[2pt] \midrule
        A & 3 & 0 & \textbf{12}$^*$ & $\frac{15}{2}$ \\
        \textit{B} & 2 & 2 &
          $5$ & --- \\ \bottomrule \end{tabular}\end{table}""",
    "LaTeX rows": "$j$ & A & B \\\\ \\hline\n$w_j$ & 3 & 2 \\\\\n$r_j$ & 0 & 2 \\\\\n"
    "M1 & 12 & 5 \\\\\nM2 & 7{,}5 & \\\\\n",
}


@pytest.mark.parametrize("kind", TABLES)
def test_a_dump_reads_like_the_clean_table(tmp_path, kind):
    instance = read(tmp_path, TABLES[kind], "in.txt").instance
    assert (instance.machines, rows_of(instance)) == (("M1", "M2"), ROWS)


@pytest.mark.parametrize("kind", ["Markdown", "booktabs", "json list of jobs", "pandas print"])
def test_a_dump_can_be_pasted(kind):
    assert rows_of(paste(make((1, 0, 1)), TABLES[kind], 0, 0)[0]) == ROWS


def saved(save):
    save(content := io.BytesIO(), np.array([[12, 7.5, 3], [5, np.inf, 4]]))
    return content.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        saved(np.save),
        saved(np.savetxt),
        "# three machines here\n12 7.5 3\n5 inf 4\n",
        "# times by machine\n12 7.5 3\n5 inf 4\n",
        "12,0 7,5 3\n5 - 4\n",
        "[[12.   7.5  3. ]\n [ 5.   inf  4. ]]",
        "array([[12. ,  7.5,  3. ],\n       [ 5. ,  inf,  4. ]])",
        "[[12, 7.5, 3], [5, null, 4]]",
        '{"n": 2, "p": [[12, 5], [7.5, null], [3, 4]], "w": [1, 1]}',
        "     [,1] [,2] [,3]\n[1,]   12  7.5    3\n[2,]    5   NA    4\n",
        "Machine 1 Machine 2 Machine 3\nJob 1 12 7.5 3\nJob 2 5 - 4\n",
        "Job Saw Drill Mill\nBig red box 12 7.5 3\nLid 5 - 4\n",
        "Job name   Old saw   New saw   Drill\nBox 7      12        7.5       3\nLid   5   -   4\n",
    ],
    ids=lambda content: repr(content[:14]),
)
def test_a_printed_matrix_is_read(tmp_path, content):
    instance = read(tmp_path, content, "in.txt").instance
    assert times_of(instance) == [["12", "7.5", "3"], ["5", "-", "4"]]


def test_numbers_over_the_columns_are_headings_if_no_job_could_have_them(tmp_path):
    assert "--format header-row" in answers(tmp_path, "0,1,2\n12,7,30\n5,9,14\n")
    assert len(read(tmp_path, "1,2,3\n12,7,30\n", format="no-header").instance.jobs) == 2


@pytest.mark.parametrize(
    "text",
    [
        "# random weight instance\n3 4 5\n6 7 8\n",
        "# job release times\n3 4 5\n6 7 8\n",
        "# times per GPU\r\n3 4 5\r\n6 7 8\r\n",
        "# drawn at random, weight, times\n3,4,5\n6,7,8\n",
    ],
)
def test_a_comment_that_may_be_prose_or_headings_is_asked_about(tmp_path, text):
    assert "--format no-header" in answers(tmp_path, text)
    for answer in ({"format": "no-header"}, {"columns": "times"}):
        instance = read(tmp_path, text, **answer).instance
        assert times_of(instance) == [["3", "4", "5"], ["6", "7", "8"]]


@pytest.mark.parametrize("answer", [{"format": "header-row"}, {"column": {"alpha": "time"}}])
def test_a_comment_with_unknown_names_is_the_header_if_the_user_says_so(tmp_path, answer):
    text = "# weight alpha beta\n3 4 5\n6 7 8\n"
    assert answers(tmp_path, text) == ["--format header-row", "--format no-header"]
    instance = read(tmp_path, text, **answer).instance
    assert (instance.machines, instance.weight.tolist()) == (("alpha", "beta"), [3, 6])


def test_a_remark_may_stand_over_a_size_line(tmp_path):
    text = "# unit weight\n3 2\n4 5\n6 7\n8 9\n"
    assert "--format matrix" in answers(tmp_path, text)
    instance = read(tmp_path, text, format="matrix").instance
    assert times_of(instance) == [["4", "5"], ["6", "7"], ["8", "9"]]


def test_one_of_several_tables_is_chosen_by_its_number(tmp_path):
    text = "|job|M1|\n|--|--|\n|A|1|\n|B|3|\n\n|job|M1|\n|--|--|\n|C|2|\n"
    assert answers(tmp_path, text) == ['--sheet "1"', '--sheet "2"']
    assert read(tmp_path, text, sheet="2").instance.jobs == ("C",)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("\\begin{tabular}{ll}job & M1 \\\\ A & \\foo{3} \\end{tabular}", "\\foo3"),
        ("\\begin{tabular}{ll}job & M1 \\\\ A & $2^3$ \\end{tabular}", "2^3"),
        ("\\begin{tabular}{ll}job & M1 \\\\ A & 1", "cut off"),
        ('[{"job": "A", "M1": 3},]', "is no JSON"),
        ("<table><tr><td>1</td></tr></table>", "HTML"),
        ("[[1 2 ... 4]\n [1 2 ... 4]]", "savetxt"),
        ("param n := 2;\nparam p : 1 2 :=\n1 3 4\n2 5 6;", "modelling language"),
        ("job,M1\nA,1\nB,2\n\njob,M1\nC,3\n", "A second table starts below the first, in row 5"),
    ],
)
def test_what_cannot_be_read_is_refused(tmp_path, text, cause):
    assert cause in str(refusal(tmp_path, text, "in.txt"))


def test_our_own_latex_table_reads_back_though_it_is_split_over_pages(tmp_path):
    jobs = ["Total", "a_b & 5%", "Größe", "α→$", *(f"J{n}" for n in range(50))]
    machines = ["id", "{x}", *(f"M{n}" for n in range(8))]
    cells = ["{1: 0.9, 20: 0.1}", None, "2/3", "gamma(mean=4, cv2=0.5)", *range(1, 7)]
    instance = Instance.create(
        machines, jobs, Cells.of([[*map(parse_cell, cells)]] * 54, 10), 2, 1.5
    )
    explorer.save(instance, tmp_path / "in.json")
    main(["export", str(tmp_path / "in.json"), "--view", "table", "-o", str(tmp_path / "out.tex")])
    again = explorer.load(tmp_path / "out.tex")
    assert (again.machines, rows_of(again)) == (instance.machines, rows_of(instance))
