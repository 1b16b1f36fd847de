import openpyxl
import pytest

from explorer.formats.keywords import parse_options
from explorer.formats.options import DEFAULTS, Ambiguity
from explorer.formats.reading import read_instance
from explorer.model.errors import InputError

CLEAN = 'job,weight,release,CPU,GPU\nA,3,0,exp(4),12.5\nB,1,2.5,"{1: 0.9, 20: 0.1}",-\n'
CLEAN_ROWS = [["A", 3, 0, "exp(4)", "12.5"], ["B", 1, 2.5, "{1: 0.9, 20: 0.1}", "-"]]


def rows_of(instance):
    return [
        [name, instance.weight[job], instance.release[job], *times_of(instance)[job]]
        for job, name in enumerate(instance.jobs)
    ]


def times_of(instance):
    machines = range(len(instance.machines))
    return [[instance.cells.text(job, i) for i in machines] for job in range(len(instance.jobs))]


def everything(instance):
    """All that a file must keep of the table, in a form that compares exactly."""
    return (
        instance.machines,
        rows_of(instance),
        instance.cells.mean.tolist(),
        instance.placed.tolist(),
        list(map(repr, instance.pinned.tolist())),
        instance.draw_key.tolist(),
        instance.group.tolist(),
    )


def read(folder, content, name="in.csv", **options):
    path = folder / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return read_instance(path, parse_options(options))


def refusal(folder, content, name="in.csv", **options):
    with pytest.raises(InputError) as caught:
        read(folder, content, name, **options)
    assert name in str(caught.value)
    return caught.value


def readings(path, options=DEFAULTS):
    """The file's reading, or that of each answer to its questions. A bad answer raises."""
    try:
        return [read_instance(path, options)]
    except Ambiguity as question:
        answers = question.choices
    return [reading for answer in answers for reading in readings(path, answer.applied_to(options))]


def answers(folder, content, name="in.csv", **options):
    """The flags that a file's question offers, after checking that each of them reads."""
    question = refusal(folder, content, name, **options)
    readings(folder / name, parse_options(options))
    return [answer.flags for answer in question.choices]


def workbook(folder, merged=(), **sheets):
    """The bytes of a workbook that another program wrote."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        for area in merged:
            sheet.merge_cells(area)
    book.save(folder / "made.xlsx")
    return (folder / "made.xlsx").read_bytes()
