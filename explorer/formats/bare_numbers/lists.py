"""An ETC matrix without a size line: a list of times, which `--machines` cuts into jobs."""

from functools import partial

import numpy as np

from explorer.formats.bare_numbers.lines import Arrangement, NumberLines
from explorer.formats.bare_numbers.matrices import bare_matrix
from explorer.formats.options import Ambiguity, Answer, ReadOptions
from explorer.formats.table.header import is_word
from explorer.model.errors import InputError
from explorer.model.numbers import counted

_LONG_LINE = 100


def is_list(file: NumberLines, options: ReadOptions) -> bool:
    """Whether the lines of a file, if it has no size line, do not show where a job ends."""
    first_words = [word for words in file.sample[:3] for word in words[:_LONG_LINE]]
    if file.titles or not file.has_blanks or not all(first_words) or any(map(is_word, first_words)):
        return False
    one_a_line = max(map(len, file.sample)) == 1
    one_long_line = len(file.sample) == 1 and len(file.sample[0]) > _LONG_LINE
    has_roles = bool(options.columns or options.column)
    if one_a_line or one_long_line:
        return options.machines is not None or not has_roles
    if file.is_rectangle:
        return options.machines is not None and not has_roles and options.rows != "machines"
    starts_with_size = bool(file.sizes) and len(file.sample[0]) <= 2
    return options.machines is not None and not starts_with_size


def list_arrangement(file: NumberLines, options: ReadOptions) -> Arrangement:
    count = int(file.widths.sum())
    machines = options.machines
    if machines is None:
        raise Ambiguity(
            f"The file lists {counted(count, 'time')}, job by job. How many machines are there?",
            "machines",
            _likely_counts(count),
        )
    job_ends = np.arange(machines, count + 1, machines)
    fits_lines = len(file.widths) == 1 or np.isin(job_ends, np.cumsum(file.widths)).all()
    width = int(file.widths[0])
    if (
        file.is_rectangle
        and width > 1
        and not options.format
        and (not fits_lines or count % machines)
    ):
        answers = [
            Answer("every line is a job", "table", "table", at_face_value=True),
            Answer(f"{machines} times a job, whatever the lines", "etc", "etc"),
        ]
        question = f"Each line has {width} values, and --machines says {machines}."
        raise Ambiguity(question, "format", answers)
    if count % machines:
        raise InputError(
            f"{counted(count, 'time')} cannot be shared out among {machines:,} machines. "
            "Is the file cut off, or --machines wrong?"
        )
    table = partial(bare_matrix, file, machines, options.rows == "machines")
    return Arrangement("etc", "a list of times", table, rows=options.rows, obeys=("machines",))


def _likely_counts(count: int) -> list[Answer]:
    """Numbers that divide the count. The benchmarks have 32 jobs to a machine."""
    divisors = [m for m in range(1, int(count**0.5) + 1) if count % m == 0]
    likeliest = sorted(divisors, key=lambda m: (m == 1, abs(count / m**2 - 32)))[:3]
    return [Answer(counted(count // m, "job"), m, str(m)) for m in likeliest]
