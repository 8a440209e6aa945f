import os
from contextlib import closing

from appraisal.output.documents import Job
from appraisal.output.workers import Workers
from tests.helpers import village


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
