"""The command line. Each command imports what it needs, so that `--help` answers at once."""

from __future__ import annotations

import os
import sys
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from appraisal.problems import InputError, Place, Problems, everything_found, refusal
from appraisal.streams import prepare_streams
from appraisal.version import VERSION

if TYPE_CHECKING:
    from appraisal.inputs.village_list.reading import ListOptions

FINDING, BAD_INPUT, UNFINISHED = 1, 2, 3

app = typer.Typer(
    help="Social cost-benefit appraisal of rural electrification.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
)

Source = Annotated[
    Path, typer.Argument(metavar="INPUT", help="A workbook, a CSV of villages, or a folder of CSV files.")
]
ParameterSet = Annotated[
    str | None,
    typer.Option(
        "--parameters", metavar="SET|FILE", help="The set to use, in place of the one that the input names."
    ),
]
Overrides = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="NAME=VALUE", help="A value that beats all others. Repeatable."),
]
Columns = Annotated[
    list[str] | None,
    typer.Option("--column", metavar="HEADING=NAME", help="What a column of the list means. Repeatable."),
]
SkipBadRows = Annotated[
    bool,
    typer.Option("--skip-bad-rows", help="Appraise the sound rows, and list the others in left-out.csv."),
]


def _list_options(pairs: list[str] | None, skip_bad_rows: bool) -> ListOptions:
    from appraisal.inputs.village_list.reading import ListOptions
    from appraisal.wording import message

    columns, problems = dict[str, str](), Problems()
    for pair in pairs or ():
        heading, _, name = (part.strip() for part in pair.rpartition("="))
        if not (heading and name):
            problems.error(
                Place(f"--column {pair}"),
                message("terminal.flag.no_meaning"),
                message("terminal.flag.no_meaning_remedy"),
            )
        elif columns.setdefault(heading, name) != name:
            problems.error(
                Place(f"--column {heading}"),
                message("terminal.flag.two_meanings"),
                message("terminal.flag.keep_one"),
            )
    problems.raise_errors()
    return ListOptions(columns, skip_bad_rows)


def _overrides(pairs: list[str] | None, budget: str | None = None) -> dict[str, str]:
    from appraisal.wording import message

    overrides, problems = dict[str, str](), Problems()
    for pair in [*(pairs or ()), *([] if budget is None else [f"budget={budget}"])]:
        name, equals, value = (part.strip() for part in pair.partition("="))
        if not (name and equals):
            problems.error(
                Place(f"--set {pair}"),
                message("terminal.flag.no_value"),
                message("terminal.flag.no_value_remedy"),
            )
        elif overrides.setdefault(name, value) != value:
            problems.error(
                Place(f"--set {name}"), message("terminal.flag.two_values"), message("terminal.flag.keep_one")
            )
    problems.raise_errors()
    return overrides


def _show_version(asked: bool) -> None:
    if asked:
        typer.echo(f"appraisal {VERSION}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    pass


@app.command()
def run(
    source: Source,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="DIR", help="By default, outputs/<input name>.")
    ] = None,
    parameters: ParameterSet = None,
    overrides: Overrides = None,
    columns: Columns = None,
    skip_bad_rows: SkipBadRows = False,
    only: Annotated[str, typer.Option(metavar="KINDS", help="Which files to write.")] = "csv,xlsx,pdf",
    villages: Annotated[
        list[str] | None,
        typer.Option("--village", metavar="NAME", help="Write this village's files. Repeatable."),
    ] = None,
    all_villages: Annotated[
        bool, typer.Option("--all", help="Write every village's files, however many.")
    ] = False,
    jobs: Annotated[
        int | None, typer.Option(metavar="N", help="Worker processes; by default, one a core.")
    ] = None,
    budget: Annotated[
        str | None,
        typer.Option(metavar="AMOUNT", help='Choose the best programme within it, such as "20 lakh".'),
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Have a Dask cluster make the documents.")
    ] = None,
) -> None:
    """Appraise villages; write results, workbooks and reports."""
    from appraisal.output.request import Request
    from appraisal.output.workers import Workers, collect_garbage_seldom, usable_processors

    kinds = tuple(kind.strip().lower() for kind in only.split(","))
    jobs = usable_processors() if jobs is None else jobs
    request = Request(kinds, tuple(villages or ()), all_villages, jobs, scheduler)
    collect_garbage_seldom()
    with closing(Workers(jobs)) as workers:
        if "pdf" in kinds and scheduler is None:
            workers.warm_up()
        from appraisal import terminal
        from appraisal.output.opening import open_programme
        from appraisal.output.writing import default_folder, write_outputs

        with terminal.showing_steps():
            programme = open_programme(
                source, parameters, _overrides(overrides, budget), _list_options(columns, skip_bad_rows)
            )
        words = programme.inputs.setting.words
        terminal.tell(programme.inputs.remarks, words)
        with terminal.progress_bar(words) as progress:
            written = write_outputs(
                programme, output or default_folder(programme, source), request, progress, workers
            )
    terminal.show_recommendation(programme)
    terminal.tell([*written.remarks.found, *written.failures], words)
    terminal.show_written(written, words)
    if written.failures:
        raise typer.Exit(UNFINISHED)


@app.command()
def new(
    file: Annotated[Path, typer.Argument(metavar="FILE.xlsx", help="The workbook to write.")],
    parameters: Annotated[str | None, typer.Option(metavar="SET|FILE", help="The set to show in it.")] = None,
    example: Annotated[bool, typer.Option("--example", help="Fill in a few villages.")] = False,
) -> None:
    """Write an input workbook to fill in."""
    from appraisal import terminal
    from appraisal.output.files import write_new_workbook
    from appraisal.wording import message
    from appraisal.workbook.input import blank_workbook

    write_new_workbook(file, lambda: blank_workbook(parameters, example=example))
    terminal.say(message("terminal.wrote_new", file=str(file)))
    if parameters is None:
        from appraisal.inputs.settings import historical_notice

        terminal.say(historical_notice())


@app.command()
def check(
    source: Source,
    parameters: ParameterSet = None,
    overrides: Overrides = None,
    columns: Columns = None,
    skip_bad_rows: SkipBadRows = False,
    annotate: Annotated[
        Path | None, typer.Option(metavar="FILE.xlsx", help="Write a copy with the problem cells marked.")
    ] = None,
) -> None:
    """List every error and warning in an input."""
    from appraisal import terminal
    from appraisal.output.opening import open_programme

    try:
        inputs = open_programme(
            source, parameters, _overrides(overrides), _list_options(columns, skip_bad_rows)
        ).inputs
        found, words = inputs.remarks, inputs.setting.words
    except InputError as error:
        found, words = everything_found(error), terminal.shipped_words()
    terminal.tell(found, words, in_full=True, as_output=True)
    terminal.show_tally(found, words)
    if annotate is not None:
        from appraisal.output.files import write_new_workbook
        from appraisal.workbook.input.annotating import annotated_copy

        write_new_workbook(annotate, lambda: annotated_copy(source, found))
        terminal.say(words.say("terminal.wrote_marked", file=str(annotate)))
    if any(each.severity == "error" for each in found):
        raise typer.Exit(BAD_INPUT)


@app.command()
def explain(
    source: Source,
    figure: Annotated[str, typer.Argument(metavar="FIGURE", help="Its name, such as economic_npv.")],
    village: Annotated[
        str | None, typer.Option(metavar="NAME", help="Needed where there are several.")
    ] = None,
    parameters: ParameterSet = None,
    overrides: Overrides = None,
    columns: Columns = None,
    skip_bad_rows: SkipBadRows = False,
    depth: Annotated[int | None, typer.Option(min=0, metavar="N", help="Show only so many levels.")] = None,
) -> None:
    """Show the tree of formulas, numbers and sources behind a figure."""
    from appraisal import terminal
    from appraisal.analysis import explanation
    from appraisal.output.names import find_villages
    from appraisal.output.opening import open_programme
    from appraisal.wording.messages import refusing_in

    programme = open_programme(
        source, parameters, _overrides(overrides), _list_options(columns, skip_bad_rows)
    )
    inputs, names = programme.inputs, programme.inputs.villages.names.tolist()
    setting, words = inputs.setting, inputs.setting.words
    with refusing_in(words):
        node = explanation.figure_named(programme, figure)
        rows = find_villages(names, [village]) if village is not None else range(len(names))
    if len(rows) > 1 and (village is not None or inputs.evaluation.varies(node)):
        told = words.message("terminal.flag.which_village", count=len(rows))
        example = names[rows[0]] + ("" if village is None else "#2")
        raise refusal(
            Place("--village"), told, words.message("terminal.flag.which_village_remedy", name=example)
        )
    key = "explain.of_village" if len(rows) == 1 else "explain.of_all"
    terminal.say(words.say(key, village=names[rows[0]], name=setting.set_name, year=setting.price_year))
    terminal.show_steps(explanation.explain(programme.village(rows[0]), node, depth))


@app.command()
def audit(
    workbook: Annotated[Path, typer.Argument(metavar="WORKBOOK", help="A village or programme workbook.")],
) -> None:
    """List what has been changed in a result workbook."""
    from appraisal import terminal
    from appraisal.workbook.audit import auditing

    found = auditing.audit(workbook)
    for line in auditing.audit_lines(found):
        terminal.say(line)
    if not found.is_clean:
        raise typer.Exit(FINDING)


@app.command()
def outages(
    log: Annotated[Path, typer.Argument(metavar="LOG", help="A meter's readings, with a column of times.")],
    dates: Annotated[
        Literal["dmy", "mdy"] | None, typer.Option(help="Whether 01/02/2024 is day first or month first.")
    ] = None,
    promised: Annotated[
        str | None,
        typer.Option(metavar="FROM-TO", help="The hours of supply, such as 18:00-02:00; else all day."),
    ] = None,
    low_battery: Annotated[
        float | None,
        typer.Option(min=0, metavar="VOLTS", help="The voltage at which the battery counts as low."),
    ] = None,
) -> None:
    """Turn a meter's log into outage statistics."""
    from appraisal import terminal
    from appraisal.analysis.outages import find_outages
    from appraisal.inputs.meter_log.log import read_logs
    from appraisal.output.outage_summary import promise_of, summary_lines

    promise, problems = promise_of(promised), Problems()
    logs = read_logs(log, dates, problems)
    terminal.tell(problems.found)
    for each in logs:
        for line in summary_lines(find_outages(each, promise, low_battery), promise):
            terminal.say(line)


@app.command()
def serve(
    port: Annotated[int, typer.Option(help="0 takes any that is free.")] = 0,
    browser: Annotated[bool, typer.Option(help="Open the page in the browser.")] = True,
    shortcut: Annotated[
        bool, typer.Option("--shortcut", help="Only put a launcher for the page on the desktop.")
    ] = False,
) -> None:
    """Open a page in the browser, on this computer alone."""
    if shortcut:
        from appraisal import terminal
        from appraisal.web.shortcut import write_shortcut
        from appraisal.wording import message

        terminal.say(message("terminal.wrote_launcher", file=str(write_shortcut(port, open_browser=browser))))
        return
    from appraisal.web import server

    server.serve(port, open_browser=browser)


def main() -> None:
    # The matrices are thin: more threads only slow the start, and fight with the workers.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    prepare_streams()
    try:
        app(prog_name="appraisal")
    except InputError as error:
        from appraisal import terminal

        terminal.tell(everything_found(error))
        sys.exit(BAD_INPUT)
