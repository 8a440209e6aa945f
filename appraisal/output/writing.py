"""Has a run's files made, and puts them in the output folder."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import filterfalse
from pathlib import Path

from appraisal.analysis.programme import ProgrammeAppraisal
from appraisal.analysis.village import VillageAppraisal
from appraisal.output.choosing import Documents, choose_documents, with_own_files
from appraisal.output.cluster import on_cluster
from appraisal.output.documents import Done, Job, do, left_to_typeset
from appraisal.output.files import refuse_to_overwrite, replacing, write_whole
from appraisal.output.journal import Journal, fingerprint, run_fingerprint
from appraisal.output.left_out_csv import left_out_files
from appraisal.output.names import safe_name
from appraisal.output.recommendations_csv import recommendations_csv
from appraisal.output.request import Request
from appraisal.output.results_csv import as_csv
from appraisal.output.tables import further_tables
from appraisal.output.workers import Workers
from appraisal.problems import InputError, Place, Problem, Problems
from appraisal.wording import foremost, message
from appraisal.wording.messages import in_words, refusing_in

RESULTS, RECOMMENDATIONS = "results.csv", "recommendations.csv"
# Starting a worker costs about as much as this many documents.
_FEW_DOCUMENTS = 3
# A longer programme is too big to send to a worker.
_MOST_SENT = 2000
_MOST_UNWRITABLE = 3


@dataclass
class Written:
    folder: Path
    paths: list[Path] = field(default_factory=list)
    # How many of them an earlier run had already made.
    kept: int = 0
    remarks: Problems = field(default_factory=Problems)
    # Documents that the program failed to make.
    failures: list[Problem] = field(default_factory=list)


def default_folder(programme: ProgrammeAppraisal, source: Path | None) -> Path:
    name = programme.inputs.setting.input_name
    return Path("outputs") / safe_name(
        source.resolve().name if source and source.is_dir() else Path(name).stem
    )


def write_outputs(
    programme: ProgrammeAppraisal,
    folder: Path,
    request: Request,
    progress: Callable[[int, int], None] = lambda done, total: None,
    workers: Workers | None = None,
) -> Written:
    """`progress` is told how many steps are done, and of how many. `workers` are closed at the end."""
    words = programme.inputs.setting.words
    with closing(workers or Workers(request.jobs)) as at_work, refusing_in(words):
        written = _write(programme, folder, request, progress, at_work)
    written.remarks.found[:] = in_words(words, written.remarks.found)
    written.failures[:] = in_words(words, written.failures)
    return written


def _write(
    programme: ProgrammeAppraisal,
    folder: Path,
    request: Request,
    progress: Callable[[int, int], None],
    workers: Workers,
) -> Written:
    written, inputs = Written(folder), programme.inputs
    rows = with_own_files(programme, request)
    chosen = choose_documents(programme, request, rows, workers.pdf_route, written.remarks)
    documents = chosen.subjects
    table = [RESULTS, RECOMMENDATIONS] if "csv" in request.only else []
    further = (further_tables(programme, rows) if table else {}) | left_out_files(programme)
    refuse_to_overwrite(inputs.statements.files, (folder / path for path in (*table, *further, *documents)))
    steps = iter(range(total := len(documents) + len(further) + len(inputs.blocks()) * bool(table)))

    def advance() -> None:
        progress(next(steps) + 1, total)

    progress(0, total)
    journal = Journal(folder, run_fingerprint(inputs.statements))
    if table:
        _write_tables(programme, folder, advance)
    for path in table:
        journal.note(path)
        written.paths.append(folder / path)
    for path, write in further.items():
        with replacing(folder / path) as file:
            write(file)
        journal.note(path)
        written.paths.append(folder / path)
        advance()
    if documents:
        _write_documents(programme, chosen, request, workers, journal, written, advance)
    journal.tidy()
    if stale := journal.left_over():
        told = message("output.left_over", files=foremost(stale, 5))
        written.remarks.warn(Place(str(folder)), told, message("output.left_over_remedy"))
    written.paths.sort()
    return written


def _write_tables(programme: ProgrammeAppraisal, folder: Path, advance: Callable[[], None]) -> None:
    """Both come from one pass over the villages."""
    short = []
    with replacing(folder / RESULTS) as file:
        for block in programme.result_blocks():
            file.write(as_csv(block))
            short.append(recommendations_csv(programme, block))
            advance()
    with replacing(folder / RECOMMENDATIONS) as file:
        file.writelines(short)


def _write_documents(
    programme: ProgrammeAppraisal,
    chosen: Documents,
    request: Request,
    workers: Workers,
    journal: Journal,
    written: Written,
    advance: Callable[[], None],
) -> None:
    documents, made_from = chosen.subjects, dict[str, str]()

    # A village's report and workbook follow one another.
    @lru_cache(maxsize=1)
    def stamped(row: int | None) -> tuple[ProgrammeAppraisal | VillageAppraisal, str]:
        subject = programme if row is None else programme.village(row)
        return subject, fingerprint(journal.run if row is None else subject, chosen.handicaps)

    def needed(paths: Iterable[str]) -> Iterator[Job]:
        for path in paths:
            subject, stamp = stamped(documents[path])
            if journal.keeps(path, stamp):
                written.paths.append(written.folder / path)
                written.kept += 1
                advance()
            else:
                made_from[path] = stamp
                yield Job(path, subject)

    are_few = request.scheduler is None and len(documents) <= _FEW_DOCUMENTS

    def stays_here(path: str) -> bool:
        if are_few:
            return not (workers.is_warm and path.endswith(".pdf"))
        return documents[path] is None and len(programme) > _MOST_SENT

    def finished() -> Generator[Done]:
        here, sent = needed(filter(stays_here, documents)), needed(filterfalse(stays_here, documents))
        if request.scheduler is None:
            yield from workers.do(map(left_to_typeset, sent) if are_few else sent, meanwhile=here)
        else:
            yield from map(do, here)
            yield from on_cluster(sent, request.scheduler)

    refusals: list[Problem] = []
    with closing(finished()) as results:
        for done in results:
            path, stamp = written.folder / done.path, made_from.pop(done.path)
            if done.failure:
                told = message("output.failed", reason=done.failure)
                written.failures.append(
                    Problem("error", Place(str(path)), told, message("output.failed_remedy"))
                )
            else:
                try:
                    write_whole(path, done.content)
                except InputError as error:
                    # One file open in Excel should not hold up the rest; a full disk will.
                    refusals += error.problems
                    if len(refusals) > _MOST_UNWRITABLE:
                        break
                else:
                    journal.note(done.path, stamp, done.content)
                    written.paths.append(path)
            advance()
    if refusals:
        raise InputError([*refusals, *written.failures])
