"""Decides which files a run gets, has them made, and puts them in the output folder."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path

from appraisal.analysis.programme import ProgrammeAppraisal
from appraisal.display import listed
from appraisal.output.cluster import on_cluster
from appraisal.output.documents import Done, Job, do
from appraisal.output.files import refuse_to_overwrite, replacing, write_whole
from appraisal.output.journal import Journal, fingerprint, run_fingerprint
from appraisal.output.names import file_names, find_villages, safe_name
from appraisal.output.results_csv import write_results
from appraisal.output.tables import further_tables
from appraisal.output.workers import in_processes
from appraisal.problems import InputError, Place, Problem, Problems, refusal

KINDS = ("csv", "xlsx", "pdf")
RESULTS = "results.csv"
# A longer list gets village files only when they are asked for.
MOST_UNASKED = 50
# Starting a worker costs about as much as this many documents.
_FEW_DOCUMENTS = 3
# A longer programme is too big to send to a worker.
_MOST_SENT = 2000


@dataclass(frozen=True)
class Request:
    only: Sequence[str] = KINDS
    villages: Sequence[str] = ()
    all_villages: bool = False
    jobs: int = 1
    # The address of a Dask scheduler.
    scheduler: str | None = None

    def __post_init__(self) -> None:
        if not self.only or not set(self.only) <= set(KINDS):
            message = f'"{",".join(self.only)}" is not a choice of outputs.'
            raise refusal(
                Place("--only"), message, f"Choose among {listed(list(KINDS))}, with commas between."
            )
        if self.jobs < 1:
            raise refusal(Place("--jobs"), "There must be at least one worker.", "Give 1 or more.")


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
) -> Written:
    """`progress` is told how many steps are done, and of how many."""
    written, inputs = Written(folder), programme.inputs
    rows = _with_own_files(programme, request)
    documents = _documents(programme, request, rows, written.remarks)
    table = [RESULTS] if "csv" in request.only else []
    further = further_tables(programme, rows) if table else {}
    refuse_to_overwrite(inputs.statements.files, (folder / path for path in (*table, *further, *documents)))
    steps = iter(range(total := len(documents) + len(further) + len(inputs.blocks()) * len(table)))

    def advance() -> None:
        progress(next(steps) + 1, total)

    progress(0, total)
    run = run_fingerprint(inputs.statements)
    journal = Journal(folder, run)
    if table:
        with replacing(folder / RESULTS) as file:
            write_results(programme, file, advance)
        journal.note(RESULTS)
        written.paths.append(folder / RESULTS)
    for path, write in further.items():
        with replacing(folder / path) as file:
            write(file)
        journal.note(path)
        written.paths.append(folder / path)
        advance()
    if documents:
        _write_documents(programme, documents, request, journal, run, written, advance)
    journal.tidy()
    if stale := journal.left_over():
        message = f"Left from an earlier run with other inputs, and not updated: {listed(stale, 5)}."
        written.remarks.warn(Place(str(folder)), message, "Remove them, or run again with them included.")
    written.paths.sort()
    return written


def _with_own_files(programme: ProgrammeAppraisal, request: Request) -> Sequence[int]:
    names = programme.inputs.villages.names
    named = find_villages(names.tolist(), request.villages) if request.villages else ()
    is_all = request.all_villages or (not request.villages and len(programme) <= MOST_UNASKED)
    return range(len(programme)) if is_all else named


def _documents(
    programme: ProgrammeAppraisal, request: Request, rows: Sequence[int], remarks: Problems
) -> dict[str, int | None]:
    """By path, the village that each is about; None for the programme."""
    villages = programme.inputs.villages
    suffixes = [kind for kind in ("pdf", "xlsx") if kind in request.only]
    if not suffixes:
        return {}
    if not rows:
        remarks.note(
            Place(), f"With over {MOST_UNASKED} villages, their own files need --village NAME or --all."
        )
    if "pdf" in suffixes:
        from appraisal.report import font_warnings, pdf_obstacle

        if obstacle := pdf_obstacle():
            remarks.warn(Place(), "The reports are written as HTML, not PDF.", obstacle)
            suffixes[0] = "html"
        else:
            setting = programme.inputs.setting
            texts = [*villages.names, *villages.regions, *villages.crop_changes, *villages.notes]
            for warning in font_warnings(
                dict.fromkeys([*texts, setting.title, setting.author, setting.display.symbol])
            ):
                remarks.warn(Place(), warning)
    names = file_names(villages.names) if rows else []
    documents: dict[str, int | None] = {
        f"programme.{suffix}": None for suffix in suffixes if len(programme) > 1
    }
    return documents | {f"villages/{names[row]}.{suffix}": row for row in rows for suffix in suffixes}


def _write_documents(
    programme: ProgrammeAppraisal,
    documents: dict[str, int | None],
    request: Request,
    journal: Journal,
    run: str,
    written: Written,
    advance: Callable[[], None],
) -> None:
    made_from: dict[str, str] = {}

    def needed(paths: Iterable[str]) -> Iterator[Job]:
        for path in paths:
            row = documents[path]
            subject = programme if row is None else programme.village(row)
            stamp = run if row is None else fingerprint(subject)
            if journal.keeps(path, stamp):
                written.paths.append(written.folder / path)
                written.kept += 1
                advance()
            else:
                made_from[path] = stamp
                yield Job(path, subject)

    here = [path for path, row in documents.items() if row is None and len(programme) > _MOST_SENT]
    sent = (path for path in documents if path not in here)

    def finished() -> Generator[Done]:
        yield from map(do, needed(here))
        if request.scheduler is not None:
            yield from on_cluster(needed(sent), request.scheduler)
            return
        processes = min(request.jobs, len(documents)) if len(documents) > _FEW_DOCUMENTS else 1
        yield from in_processes(needed(sent), processes)

    refusals: list[Problem] = []
    with closing(finished()) as results:
        for done in results:
            path, stamp = written.folder / done.path, made_from.pop(done.path)
            if done.failure:
                remedy = "The other files are written. This is a fault in the program, not in the input."
                written.failures.append(
                    Problem("error", Place(str(path)), f"It failed: {done.failure}.", remedy)
                )
            else:
                try:
                    write_whole(path, done.content)
                except InputError as error:
                    # One file open in Excel should not hold up the rest; a full disk will.
                    refusals += error.problems
                    if len(refusals) > _FEW_DOCUMENTS:
                        break
                else:
                    journal.note(done.path, stamp, done.content)
                    written.paths.append(path)
            advance()
    if refusals:
        raise InputError([*refusals, *written.failures])
