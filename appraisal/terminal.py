"""What the command line prints."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING, Literal

from rich.console import Console
from rich.markup import escape
from rich.text import Text

from appraisal.problems import Problem
from appraisal.wording import Finding, Wording, message

if TYPE_CHECKING:
    from rich.table import Table

    from appraisal.analysis.explanation import Step
    from appraisal.analysis.programme import ProgrammeAppraisal
    from appraisal.analysis.village import VillageAppraisal
    from appraisal.output.writing import Written

_COLOURS = {"error": "bold red", "warning": "yellow", "note": "dim"}
_BEST, _WORST = 10, 3
_OPTION_COLUMNS = ("option", "economic", "social", "financial", "demand_met", "barred")
_MOST_REMARKS = 20
_NAME_WIDTH, _WIDE = 28, 200


def _text(words: str, style: str = "") -> Text:
    """Users' words are never markup, and never move the cursor."""
    return Text(re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", words), style)


def say(words: str, style: str = "") -> None:
    Console(highlight=False, soft_wrap=True).print(_text(words, style))


def shipped_words() -> Wording:
    """For as long as there is no run with wording of its own."""
    return Wording("", "en")


def tell(
    problems: Iterable[Problem],
    words: Wording | None = None,
    *,
    in_full: bool = False,
    as_output: bool = False,
) -> None:
    """Every error; of the warnings and notes, only the first few unless `in_full`."""
    words = words or shipped_words()
    console, remarks = Console(stderr=not as_output, highlight=False, soft_wrap=True), 0
    for problem in problems:
        remarks += problem.severity != "error"
        if problem.severity == "error" or in_full or remarks <= _MOST_REMARKS:
            label = _text(words.say(f"terminal.severity.{problem.severity}"), _COLOURS[problem.severity])
            first, *more = problem.remedy.split("\n")
            line = f"{problem.message} {first}".strip()
            if place := words.place(problem.place):
                line = words.say("terminal.at", place=place, text=line)
            console.print(Text.assemble(label, " ", _text(line)))
            for line in more:
                console.print(_text(line))
    if remarks > _MOST_REMARKS and not in_full:
        console.print(_text(words.say("terminal.more_remarks", count=remarks - _MOST_REMARKS)))


@contextmanager
def progress_bar(words: Wording) -> Iterator[Callable[[int, int], None]]:
    from rich.progress import MofNCompleteColumn, Progress

    console = Console(stderr=True)
    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    with Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as progress:
        task = progress.add_task(escape(words.say("terminal.step.writing")), total=None)
        yield lambda done, total: progress.update(task, completed=done, total=total)


@contextmanager
def showing_steps() -> Iterator[None]:
    """Shows each long step of an appraisal while it lasts."""
    from rich.progress import BarColumn, Progress, TimeElapsedColumn

    from appraisal.analysis.progress import progress_to

    console = Console(stderr=True)
    columns = ("{task.description}", BarColumn(), TimeElapsedColumn())
    with Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as progress:
        task = progress.add_task(escape(message("terminal.step.reading")), total=None)
        with progress_to(
            lambda step, done, total: progress.update(
                task, description=escape(step), completed=done, total=total
            )
        ):
            yield


def show_recommendation(programme: ProgrammeAppraisal) -> None:
    """The verdict, in the sentences of the report and the workbook, and then the two ends of the ranking."""
    setting = programme.inputs.setting
    words, (headline, *lines) = setting.words, _verdict(programme)
    say(headline, "bold")
    for line in filter(None, lines):
        say(line)
    if (stale := programme.inputs.stale) is not None and stale.withholds_verdict:
        return
    say("")
    if _is_lone(programme):
        _show_options(programme)
    else:
        _show_ranking(programme)
    say(
        words.say("terminal.prices", symbol=words.symbol, year=setting.price_year, name=setting.set_name),
        "dim",
    )
    if programme.recommendation.total.villages:
        first = programme.village(int(programme.order[0]))
        for caveat in first.caveats(first.focus.financial.npv):
            say(words.text(caveat), "dim")


def _is_lone(programme: ProgrammeAppraisal) -> bool:
    return len(programme) == 1 and not programme.recommendation.is_searched


def _verdict(programme: ProgrammeAppraisal) -> list[str]:
    """The headline comes first. A village on its own gets the words of its own report."""

    from appraisal.analysis.programme_verdict import programme_verdict
    from appraisal.analysis.verdict import verdict

    words, whole = programme.inputs.setting.words, programme_verdict(programme)
    if whole.is_withheld or not _is_lone(programme):
        return [words.tell(whole.headline), whole.paragraph(words), *map(words.tell, whole.notes)]
    own = verdict(village := programme.village(0))
    told = (words.tell(own.choice, part) for part in ("headline", "reason"))
    notes = (_of_the_village(each, village) for each in whole.notes if each not in own.remarks)
    return [*told, *map(words.tell, (*own.remarks, *filter(None, notes)))]


def _of_the_village(note: Finding, village: VillageAppraisal) -> Finding | None:
    """A programme's note as its one village says it; None where that village's verdict already has."""
    from appraisal.analysis.cautions import part_service, priced_out
    from appraisal.analysis.programme_notes import PartServices, PricedOutVillages, ServedAtLoss, ToSurvey

    if isinstance(note, PartServices):
        return part_service(village) or note
    if isinstance(note, PricedOutVillages):
        return priced_out(village) or note
    return None if isinstance(note, ToSurvey | ServedAtLoss) else note


def _show_options(programme: ProgrammeAppraisal) -> None:
    from appraisal.analysis.ranking import share

    model, evaluation, words = (
        programme.inputs.model,
        programme.inputs.evaluation,
        programme.inputs.setting.words,
    )
    rows = []
    for key, each in model.choice.candidates.items():
        if key not in model.structure.stale_options:
            appraisal, standing = each.appraisal, evaluation.shown(each.eligible_npv)
            npvs = (appraisal.full_cost.economic_npv, appraisal.full_cost.social_npv, appraisal.financial.npv)
            cells = (
                words.label(appraisal),
                *(words.digits(evaluation.number(npv)) for npv in npvs),
                share(words, evaluation.number(appraisal.indicators.demand_met)),
                words.text(standing) if isinstance(standing, str) else "",
            )
            rows.append(cells)
    shown = _OPTION_COLUMNS if any(cells[-1] for cells in rows) else _OPTION_COLUMNS[:-1]
    table = _table({name: words.say(f"terminal.options.{name}") for name in shown}, ("option", "barred"))
    for cells in rows:
        table.add_row(*map(_text, cells[: len(shown)]))
    _print_whole(table)


def _show_ranking(programme: ProgrammeAppraisal) -> None:
    from appraisal.analysis.ranking import TEXT_COLUMNS, ends_of_ranking, ranked_villages, ranking_columns

    words, (first, last) = programme.inputs.setting.words, ends_of_ranking(programme, _BEST, _WORST)
    columns = ranking_columns(programme, ranked_villages(programme, first + last))
    # So that the table fits an ordinary window.
    columns.pop("capital", None)
    table = _table({name: heading for name, (heading, _) in columns.items()}, TEXT_COLUMNS)
    for position, cells in enumerate(zip(*(cells for _, cells in columns.values()), strict=True)):
        if position == len(first):
            between = words.say("programme_verdict.ranking.between", count=len(programme) - len(first + last))
            table.add_row("", _text(between), style="dim")
        table.add_row(*map(_text, cells))
    _print_whole(table)


def _table(headings: Mapping[str, str], of_words: Collection[str]) -> Table:
    from rich import box
    from rich.table import Table

    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False, collapse_padding=True)
    for name, heading in headings.items():
        justify: Literal["left", "right"] = "left" if name in of_words else "right"
        table.add_column(_text(heading), justify=justify, overflow="fold", max_width=_NAME_WIDTH)
    return table


def _print_whole(table: Table) -> None:
    """A narrow window may wrap a line, but must never cut a number short."""
    Console(highlight=False, width=_WIDE).print(table)


def show_written(written: Written, words: Wording) -> None:
    key = "terminal.wrote_and_kept" if written.kept else "terminal.wrote"
    say(words.say(key, count=len(written.paths), folder=str(written.folder), kept=written.kept))


def show_tally(problems: Collection[Problem], words: Wording) -> None:
    errors, warnings = (sum(each.severity == kind for each in problems) for kind in ("error", "warning"))
    counts = {
        "errors": words.say("terminal.errors", count=errors),
        "warnings": words.say("terminal.warnings", count=warnings),
    }
    say(words.say("terminal.tally", **counts), "bold")


def show_steps(steps: Iterable[Step]) -> None:
    lines = []
    for step in steps:
        indent = "| " * step.depth
        lines.append(Text.assemble((indent, "dim"), _text(step.heading, "bold")))
        lines += [Text.assemble((f"{indent}|   ", "dim"), _text(detail)) for detail in step.details]
    Console(highlight=False, soft_wrap=True).print(Text("\n").join(lines))
