import os
from contextlib import closing

import pytest

from appraisal.output.documents import Job, do, do_packed, packed
from appraisal.output.opening import open_programme
from appraisal.output.workers import Workers
from tests.helpers import VILLAGES, village


class EndsItsWorker:
    """As if the system had ended the process for want of memory."""

    def __reduce__(self):
        return os._exit, (1,)


def test_a_dead_worker_costs_only_its_own_document():
    sound = village()
    jobs = [Job("a.html", sound), Job("fatal.html", EndsItsWorker()), Job("b.html", sound)]
    with closing(Workers(2)) as workers:
        done = {each.path: each for each in workers.do(jobs)}
    assert "worker process ended" in done["fatal.html"].failure
    assert b"Kambalapadu" in done["a.html"].content and done["a.html"].content == done["b.html"].content


@pytest.mark.parametrize("example", ["present-day", "kenya-2015"])
def test_a_programme_travels_with_all_that_it_has_worked_out(example):
    programme = open_programme(VILLAGES / example)
    list(programme.result_blocks())
    for job in (Job("programme.html", programme), Job("village.html", programme.village(1))):
        here = do(job)
        assert here.content and do_packed(packed(job)) == here
