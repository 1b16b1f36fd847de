import multiprocessing
import os
from functools import partial

import pytest

from explorer.analysis.lab.workers import cores, in_workers
from explorer.model.errors import InputError
from explorer.progress import silent
from tests.analysis.lab import errands


def test_every_errand_is_answered_and_every_core_has_a_worker():
    count, reports = cores() + 3, []
    found = dict(in_workers((partial(errands.square, n) for n in range(count)), reports.append))
    assert [found[number][0] for number in range(count)] == [n * n for n in range(count)]
    assert len({process for _, process in found.values()} - {os.getpid()}) == cores()
    assert reports == sorted(reports)
    assert reports[-1] >= count - cores()
    assert not multiprocessing.active_children()


@pytest.mark.parametrize(("errand", "message"), [(errands.refuse, "No."), (errands.die, "ended")])
def test_a_failing_or_dying_worker_is_reported_and_not_waited_for(errand, message):
    with pytest.raises(InputError, match=message):
        list(in_workers([errand], silent))
    assert not multiprocessing.active_children()
