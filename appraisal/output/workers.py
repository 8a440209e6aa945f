"""Does the jobs in this process, or in a pool of them. Light to import, so a pool can start early."""

from __future__ import annotations

import atexit
import gc
import multiprocessing
import os
import signal
from collections.abc import Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from itertools import islice
from typing import TYPE_CHECKING

from appraisal.output.documents import Done, Job, do, do_packed, packed

if TYPE_CHECKING:
    from appraisal.report.pdf import Route

# Windows allows a pool no more.
_MOST_PROCESSES = 61
# Enough to keep every worker busy, while a national list is never all in memory.
JOBS_AHEAD = 3


def usable_processors() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def collect_garbage_seldom() -> None:
    """Typesetting makes millions of small objects, and scanning them at the usual pace is slow."""
    gc.set_threshold(1_000_000, 5, 5)
    # Nor is there any point in a last scan as the process ends.
    atexit.register(gc.freeze)


def _prepare_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    collect_garbage_seldom()


def _pdf_route() -> Route:
    from appraisal.report import pdf_route

    return pdf_route()


def _warm_up() -> Route:
    from appraisal.report import to_pdf

    if (route := _pdf_route()).engine:
        # The first page of all loads the fonts and the built-in styles.
        to_pdf("<p>a</p>")
    return route


class Workers:
    """Up to so many processes, each started when it is first needed. Close it when done."""

    def __init__(self, processes: int) -> None:
        self.processes = min(processes, _MOST_PROCESSES)
        self._pool: ProcessPoolExecutor | None = None
        self._warming: Future[Route] | None = None

    def warm_up(self) -> None:
        """Has one process load the typesetter, while this one reads the input."""
        if self.processes > 1:
            self._warming = self._started().submit(_warm_up)

    @property
    def is_warm(self) -> bool:
        return self._warming is not None

    def pdf_route(self) -> Route:
        if self._warming is not None:
            with suppress(BrokenProcessPool):
                return self._warming.result()
        return _pdf_route()

    def do(self, jobs: Iterable[Job], meanwhile: Iterable[Job] = ()) -> Generator[Done]:
        """In the order in which they finish. The jobs in `meanwhile` are done in this process."""
        waiting, here = iter(jobs), iter(meanwhile)
        if self.processes <= 1:
            yield from map(do, here)
            yield from map(do, waiting)
            return
        while suspects := (yield from self._until_a_worker_dies(waiting, here)):
            # A dead worker takes the whole pool with it; alone, only the job at fault fails again.
            for job in suspects:
                if (yield from self._until_a_worker_dies(iter([job]), here)):
                    from appraisal.wording import message

                    yield Done(job.path, failure=message("output.worker_ended"))

    def close(self) -> None:
        if self._pool is not None:
            self._pool.shutdown(cancel_futures=True)
            self._pool = None

    def _started(self) -> ProcessPoolExecutor:
        if self._pool is None:
            # Spawned everywhere, as on Windows: forking beside the progress bar's thread can deadlock.
            self._pool = ProcessPoolExecutor(
                self.processes, multiprocessing.get_context("spawn"), _prepare_worker
            )
        return self._pool

    def _until_a_worker_dies(
        self, waiting: Iterator[Job], here: Iterator[Job]
    ) -> Generator[Done, None, list[Job]]:
        """Returns the jobs that were under way if one does."""
        under_way: dict[Future[Done], Job] = {}
        while True:
            for job in islice(waiting, self.processes * JOBS_AHEAD - len(under_way)):
                try:
                    under_way[self._started().submit(do_packed, packed(job))] = job
                except BrokenProcessPool:
                    self.close()
                    return [*under_way.values(), job]
            yield from map(do, here)
            if not under_way:
                return []
            for future in wait(under_way, return_when=FIRST_COMPLETED).done:
                if isinstance(future.exception(), BrokenProcessPool):
                    self.close()
                    return list(under_way.values())
                del under_way[future]
                yield future.result()
