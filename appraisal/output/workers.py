"""Does the jobs in this process, or in a pool of them."""

from __future__ import annotations

import multiprocessing
import os
import signal
from collections.abc import Generator, Iterable
from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from itertools import islice

from appraisal.output.documents import Done, Job, do, do_packed, packed

# Windows allows a pool no more.
_MOST_PROCESSES = 61
# Enough to keep every worker busy, while a national list is never all in memory.
JOBS_AHEAD = 3


def usable_processors() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _leave_interrupts_to_the_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _pool(processes: int) -> ProcessPoolExecutor:
    # Spawned everywhere, as on Windows: forking beside the progress bar's thread can deadlock.
    context = multiprocessing.get_context("spawn")
    return ProcessPoolExecutor(min(processes, _MOST_PROCESSES), context, _leave_interrupts_to_the_parent)


def in_processes(jobs: Iterable[Job], processes: int) -> Generator[Done]:
    """In the order in which they finish."""
    waiting = iter(jobs)
    if processes <= 1:
        yield from map(do, waiting)
        return
    while suspects := (yield from _until_a_worker_dies(waiting, processes)):
        # A dead worker takes the whole pool with it; alone, only the job at fault fails again.
        for job in suspects:
            if (yield from _until_a_worker_dies(iter([job]), 1)):
                yield Done(job.path, failure="its worker process ended, perhaps for want of memory")


def _until_a_worker_dies(waiting: Iterable[Job], processes: int) -> Generator[Done, None, list[Job]]:
    """Returns the jobs that were under way if one does."""
    pool = _pool(processes)
    under_way: dict[Future[Done], Job] = {}
    try:
        while True:
            for job in islice(waiting, processes * JOBS_AHEAD - len(under_way)):
                try:
                    under_way[pool.submit(do_packed, packed(job))] = job
                except BrokenProcessPool:
                    return [*under_way.values(), job]
            if not under_way:
                return []
            for future in wait(under_way, return_when=FIRST_COMPLETED).done:
                if isinstance(future.exception(), BrokenProcessPool):
                    return list(under_way.values())
                del under_way[future]
                yield future.result()
    finally:
        pool.shutdown(cancel_futures=True)
