"""One document as a job that any process can do: data in, bytes out, and no disk in between."""

from __future__ import annotations

import copyreg
import io
import pickle
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import PosixPath, PurePath, PurePosixPath, WindowsPath
from typing import TYPE_CHECKING

from appraisal.problems import InputError

if TYPE_CHECKING:
    from appraisal.analysis.programme import ProgrammeAppraisal
    from appraisal.analysis.village import VillageAppraisal

    Subject = VillageAppraisal | ProgrammeAppraisal

_PROTOCOL = 5


@dataclass(frozen=True)
class Job:
    # From the output folder, with forward slashes. Its suffix says what to make.
    path: str
    # A report's finished HTML leaves only the typesetting to be done.
    subject: Subject | str


@dataclass(frozen=True)
class Done:
    path: str
    content: bytes = b""
    # Why there is no content.
    failure: str = ""


def render(subject: Subject | str, suffix: str) -> bytes:
    if suffix == "xlsx":
        assert not isinstance(subject, str)
        return _workbook(subject)
    from appraisal.report import to_pdf

    html = subject if isinstance(subject, str) else _report(subject)
    return to_pdf(html) if suffix == "pdf" else html.encode(errors="replace")


def _workbook(subject: Subject) -> bytes:
    from appraisal.analysis.village import VillageAppraisal

    if isinstance(subject, VillageAppraisal):
        from appraisal.workbook.result.village import village_workbook

        return village_workbook(subject)
    from appraisal.workbook.result.programme import programme_workbook

    return programme_workbook(subject)


def _report(subject: Subject) -> str:
    from appraisal.analysis.village import VillageAppraisal
    from appraisal.report import programme_html, village_html

    return village_html(subject) if isinstance(subject, VillageAppraisal) else programme_html(subject)


def left_to_typeset(job: Job) -> Job:
    """With its report written, so that the worker that takes it need not load the model.

    One that fails is left as it is, and so fails again where failures are told.
    """
    written = do(Job(f"{job.path}.html", job.subject))
    return job if written.failure else Job(job.path, written.content.decode())


def do(job: Job) -> Done:
    """One document's failure must not stop the others. Bad input, such as a broken template, stops all."""
    try:
        return Done(job.path, render(job.subject, job.path.rpartition(".")[2]))
    except InputError:
        raise
    except Exception as error:
        return Done(job.path, failure=f"{type(error).__name__}: {error}")


def packed(job: Job) -> bytes:
    """For another process. A pool would pickle in a thread of its own, while this one fills caches."""
    stream = io.BytesIO()
    pickler = pickle.Pickler(stream, _PROTOCOL)
    pickler.dispatch_table = {**copyreg.dispatch_table, PosixPath: _portable, WindowsPath: _portable}
    pickler.dump(job)
    return stream.getvalue()


def _portable(path: PurePath) -> tuple[Callable[[str], PurePath], tuple[str]]:
    """A path's own class cannot be loaded on another system, nor by every version of Python."""
    return _name_only, (path.as_posix(),)


def _name_only(path: str) -> PurePath:
    return PurePosixPath(path)


def do_packed(job: bytes) -> Done:
    return do(pickle.loads(job))
