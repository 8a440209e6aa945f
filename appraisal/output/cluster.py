"""Does the jobs on a Dask cluster. Jobs and documents travel over its connections: no disk is shared."""

from __future__ import annotations

import logging
from collections.abc import Generator, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import closing
from itertools import islice
from queue import Empty, SimpleQueue
from typing import Any

from appraisal.output.documents import Done, Job, do_packed, packed
from appraisal.output.journal import program_stamp
from appraisal.output.workers import JOBS_AHEAD
from appraisal.problems import InputError, Place, refusal
from appraisal.wording import message

_PLACE = Place("--scheduler")
# Seconds to wait for the scheduler, and for a cluster that has no workers.
CONNECTING, PATIENCE = 10, 120
_POLL = 2


def _do_if_same_program(job: bytes, stamp: str) -> Done:
    if program_stamp() != stamp:
        raise refusal(
            _PLACE, message("output.cluster.other_version"), message("output.cluster.other_version_remedy")
        )
    return do_packed(job)


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise refusal(
            _PLACE, message("output.cluster.no_dask"), message("output.cluster.no_dask_remedy")
        ) from None
    # Dask logs a traceback for each failure that is then told in plain words here.
    for name in ("distributed", "distributed.client"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        return Client(address, timeout=CONNECTING, set_as_default=False)
    except (OSError, ValueError):
        told = message("output.cluster.no_answer", address=address)
        raise refusal(_PLACE, told, message("output.cluster.no_answer_remedy")) from None


def on_cluster(jobs: Iterable[Job], address: str) -> Generator[Done]:
    """In the order in which they finish. Dask gives a lost worker's jobs to the others."""
    with closing(_connect(address)) as client:
        try:
            yield from _feed(client, iter(jobs))
        except OSError:
            raise refusal(_PLACE, message("output.cluster.lost"), message("output.cluster.resume")) from None


def _feed(client: Any, waiting: Iterator[Job]) -> Generator[Done]:
    under_way: dict[str, str] = {}
    ended: SimpleQueue[Any] = SimpleQueue()
    idle = 0
    while True:
        threads = sum(client.nthreads().values())
        for job in islice(waiting, max(0, max(1, threads) * JOBS_AHEAD - len(under_way))):
            future = client.submit(_do_if_same_program, packed(job), program_stamp(), pure=False)
            under_way[future.key] = job.path
            future.add_done_callback(ended.put)
        if not under_way:
            return
        try:
            finished = [ended.get(timeout=_POLL)]
        except Empty:
            idle = 0 if threads else idle + _POLL
            if idle >= PATIENCE:
                raise refusal(
                    _PLACE, message("output.cluster.no_workers"), message("output.cluster.resume")
                ) from None
            continue
        while not ended.empty():
            finished.append(ended.get())
        for future in finished:
            yield _outcome(future, under_way.pop(future.key))


def _outcome(future: Any, path: str) -> Done:
    try:
        done: Done = future.result()
    except (InputError, OSError):
        raise
    except CancelledError:
        raise OSError from None
    except Exception as error:
        return Done(path, failure=f"{type(error).__name__}: {error}")
    return done
