"""One upload under one choice of assumptions, worked on in the background."""

from __future__ import annotations

import logging
import secrets
import shutil
import threading
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from appraisal.analysis.programme import ProgrammeAppraisal
from appraisal.analysis.progress import progress_to
from appraisal.inputs.companions import confined_to
from appraisal.inputs.village_list.reading import ListOptions
from appraisal.output.files import replacing
from appraisal.output.opening import open_programme
from appraisal.output.request import Request
from appraisal.output.writing import write_outputs
from appraisal.parameters.loader import load_set, locate_set
from appraisal.problems import InputError, Place, Problem, everything_found
from appraisal.sheets.listing import SeenColumn
from appraisal.sheets.table import Field
from appraisal.web.assumptions import Assumption, asked_by, assumptions_of
from appraisal.web.mapping import ColumnMapping
from appraisal.web.results import Results
from appraisal.web.saying import STANDARD_WORDS
from appraisal.wording import message

# Several CSV files are named after their folder in the reports.
UPLOAD = "villages"


class _Discarded(Exception):
    pass


@dataclass
class Task:
    thread: threading.Thread = field(init=False)
    step: str = ""
    done: int = 0
    total: int = 0
    problems: tuple[Problem, ...] = ()
    is_over: bool = False


class Run:
    def __init__(
        self,
        folder: Path,
        source: Path,
        parameters: str | None,
        overrides: Mapping[str, str],
        options: ListOptions,
        jobs: int,
    ) -> None:
        self.token = secrets.token_urlsafe(16)
        self.folder, self.source, self.overrides = folder, source, dict(overrides)
        # A shipped set, in place of the one that the file names.
        self.parameters = parameters
        self.options = options
        # How the list's columns were taken, once it has been read.
        self.mapping: ColumnMapping | None = None
        # As the input alone gives them.
        self.assumptions: list[Assumption] = []
        self.results: Results | None = None
        self.reading = Task()
        self.packing: Task | None = None
        self.is_packed = False
        self._jobs = jobs
        self._lock = threading.Lock()
        self._busy, self._is_discarded = 0, False

    @property
    def archive(self) -> Path:
        return self.folder / "all.zip"

    @property
    def offered(self) -> list[Assumption]:
        """Until the file has been appraised, only what the chosen set asks for is known."""
        if self.assumptions or self.parameters is None:
            return self.assumptions
        return asked_by(load_set(locate_set(self.parameters)), STANDARD_WORDS)

    def read(self) -> None:
        self._start(self.reading, self._read)

    def pack(self) -> None:
        with self._lock:
            if self.packing and (self.is_packed or not self.packing.is_over):
                return
            task = self.packing = Task()
        self._start(task, lambda: self._pack(task))

    def discard(self) -> None:
        """Work under way stops at its next step, and then removes the files."""
        with self._lock:
            self._is_discarded = True
            if not self._busy:
                shutil.rmtree(self.folder, ignore_errors=True)

    def _open(self) -> ProgrammeAppraisal:
        with confined_to(self.folder / UPLOAD):
            return open_programme(
                self.source, self.parameters, self.overrides, replace(self.options, observe=self._see)
            )

    def _see(self, seen: Sequence[SeenColumn], known: Sequence[Field]) -> None:
        self.mapping = ColumnMapping.of(seen, known, self.options.columns)

    def _read(self) -> tuple[Problem, ...]:
        def progress(step: str, done: float, total: float) -> None:
            if self._is_discarded:
                raise _Discarded
            self.reading.step, self.reading.done, self.reading.total = step, int(done), int(total)

        with progress_to(progress):
            results = Results(programme := self._open())
        self.assumptions = self.assumptions or assumptions_of(results.subject, self.overrides)
        self.results = results
        return programme.inputs.remarks

    def _pack(self, task: Task) -> tuple[Problem, ...]:
        def progress(done: int, total: int) -> None:
            if self._is_discarded:
                raise _Discarded
            task.done, task.total = done, total

        # A programme of its own: one whose figures the page is still filling in cannot be sent to a worker.
        written = write_outputs(self._open(), self.folder / "outputs", Request(jobs=self._jobs), progress)
        with replacing(self.archive) as file, ZipFile(file, "w", ZIP_DEFLATED) as archive:
            for path in written.paths:
                archive.write(path, path.relative_to(written.folder))
        self.is_packed = True
        warnings = (each for each in written.remarks.found if each.severity == "warning")
        return (*written.failures, *warnings)

    def _start(self, task: Task, work: Callable[[], tuple[Problem, ...]]) -> None:
        def guarded() -> None:
            try:
                task.problems = work()
            except InputError as error:
                task.problems = everything_found(error)
            except _Discarded:
                pass
            except Exception as error:
                logging.getLogger(__name__).exception("The appraisal failed.")
                task.problems = (program_fault(f"{type(error).__name__}: {error}"),)
            finally:
                task.is_over = True
                with self._lock:
                    self._busy -= 1
                if self._is_discarded:
                    self.discard()

        with self._lock:
            self._busy += 1
        task.thread = threading.Thread(target=guarded, daemon=True)
        task.thread.start()


def program_fault(cause: str) -> Problem:
    return Problem(
        "error", Place(), message("page.refused.fault", cause=cause), message("page.refused.fault_remedy")
    )
