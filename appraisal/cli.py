"""The command line. Each command imports what it needs, so that `--help` answers at once."""

from __future__ import annotations

import codecs
import io
import os
import sys
from pathlib import Path
from typing import Annotated, Literal

import typer

from appraisal.problems import InputError, Place, Problems, everything_found, nearest, refusal
from appraisal.version import VERSION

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


def _overrides(pairs: list[str] | None) -> dict[str, str]:
    overrides, problems = dict[str, str](), Problems()
    for pair in pairs or ():
        name, equals, value = (part.strip() for part in pair.partition("="))
        if not (name and equals):
            problems.error(
                Place(f"--set {pair}"), "This is not NAME=VALUE.", "Write, say, discount_rate=10%."
            )
        elif overrides.setdefault(name, value) != value:
            problems.error(Place(f"--set {name}"), "It is given twice, with different values.", "Keep one.")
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
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Have a Dask cluster make the documents.")
    ] = None,
) -> None:
    """Appraise villages; write results, workbooks and reports."""
    from appraisal import terminal
    from appraisal.output.opening import open_programme
    from appraisal.output.workers import usable_processors
    from appraisal.output.writing import Request, default_folder, write_outputs

    kinds = tuple(kind.strip().lower() for kind in only.split(","))
    request = Request(
        kinds, tuple(villages or ()), all_villages, usable_processors() if jobs is None else jobs, scheduler
    )
    programme = open_programme(source, parameters, _overrides(overrides))
    terminal.tell(programme.inputs.remarks)
    with terminal.progress_bar() as progress:
        written = write_outputs(programme, output or default_folder(programme, source), request, progress)
    terminal.show_ranking(programme)
    terminal.tell([*written.remarks.found, *written.failures])
    terminal.show_written(written)
    if written.failures:
        raise typer.Exit(UNFINISHED)


@app.command()
def explain(
    source: Source,
    figure: Annotated[str, typer.Argument(metavar="FIGURE", help="Its name, such as economic_npv.")],
    village: Annotated[
        str | None, typer.Option(metavar="NAME", help="Needed where there are several.")
    ] = None,
    parameters: ParameterSet = None,
    overrides: Overrides = None,
    depth: Annotated[int | None, typer.Option(min=0, metavar="N", help="Show only so many levels.")] = None,
) -> None:
    """Show the tree of formulas, numbers and sources behind a figure."""
    from appraisal import terminal
    from appraisal.analysis import explanation
    from appraisal.output.names import find_villages
    from appraisal.output.opening import open_programme

    programme = open_programme(source, parameters, _overrides(overrides))
    inputs, names = programme.inputs, programme.inputs.villages.names.tolist()
    nodes = {node.label.casefold(): node for node in inputs.model.nodes.values()} | inputs.model.nodes
    if (node := nodes.get(figure.strip().casefold())) is None:
        remedy = f"The nearest known name is {nearest(figure, inputs.model.nodes)}."
        raise refusal(Place(), f'"{figure}" is not a figure of this run.', remedy)
    rows = find_villages(names, [village]) if village is not None else range(len(names))
    if len(rows) > 1 and (village is not None or inputs.evaluation.varies(node)):
        remedy = f'Choose one, as with --village "{names[rows[0]]}{"" if village is None else "#2"}".'
        raise refusal(Place("--village"), f"There are {len(rows):,} villages to choose from.", remedy)
    whose = names[rows[0]] if len(rows) == 1 else "All villages"
    terminal.say(f"{whose}: parameter set {inputs.setting.set_name}, {inputs.setting.price_year} prices")
    terminal.show_steps(explanation.explain(programme.village(rows[0]), node, depth))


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


def _plainly(error: UnicodeError) -> tuple[str, int]:
    """For a console that lacks a sign. A minus above all must not turn into a question mark."""
    assert isinstance(error, UnicodeEncodeError)
    signs = {"−": "-", "–": "-", "×": "x", "÷": "/", "≤": "<=", "≥": ">=", "“": '"', "”": '"', "\u00a0": " "}
    return "".join(signs.get(letter, "?") for letter in error.object[error.start : error.end]), error.end


def main() -> None:
    # The matrices are thin: more threads only slow the start, and fight with the workers.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    codecs.register_error("appraisal-plain", _plainly)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper) and not stream.encoding.lower().startswith("utf"):
            stream.reconfigure(errors="appraisal-plain")
    try:
        app(prog_name="appraisal")
    except InputError as error:
        from appraisal import terminal

        terminal.tell(everything_found(error))
        sys.exit(BAD_INPUT)
