"""The programme with a live row for each village. What all villages share is worked out once."""

from __future__ import annotations

from collections.abc import Iterator

from appraisal.analysis.check_first import check_first
from appraisal.analysis.programme import ProgrammeAppraisal
from appraisal.formula import Adoptable, Block, Check, Figure, Input, Node
from appraisal.formula.rendering import ExcelFormulas, NotLiveError
from appraisal.inputs.set_values import SetValues
from appraisal.model.assembly import Model
from appraisal.model.common import trusted_decimals
from appraisal.workbook.result.book import Book
from appraisal.workbook.result.checks_sheet import checks_sheet, holds_the_checks, status_as_run
from appraisal.workbook.result.comparisons import adopted_sheet
from appraisal.workbook.result.converted_prices import link_converted_prices
from appraisal.workbook.result.excel_limits import LONGEST_FORMULA
from appraisal.workbook.result.figure_sheets import figure_blocks, figure_sheet, lay_out, write_figures
from appraisal.workbook.result.grid import Sheet
from appraisal.workbook.result.groups_sheet import groups_sheet
from appraisal.workbook.result.input_sheets import input_sheets
from appraisal.workbook.result.programme_summary import programme_summary
from appraisal.workbook.result.programme_years import programme_years
from appraisal.workbook.result.ranking import main_results, ranked_sheets
from appraisal.workbook.result.rerun_flags import has_metered_load, unfollowed_edits
from appraisal.workbook.result.separated import separate
from appraisal.workbook.result.village_rows import adopted_by_village, village_figures, village_inputs


def live_sheets(book: Book, programme: ProgrammeAppraisal) -> tuple[list[Sheet], list[Sheet]]:
    """The sheets that go before those of the searches, and the ones that go after."""
    model, wanted = book.model, _wanted(book.model)
    # One village alone still gets a row.
    own = {
        name for name, node in model.inputs.items() if node.scope == "village" or book.evaluation.varies(name)
    }
    book.by_village = _resting_on(book, own)
    separate(book, [book.graph.figures[name] for name in _without_formula(book, wanted)])
    book.by_village, parts = _resting_on(book, own), book.graph.nodes.keys() - model.nodes.keys()
    wanted = wanted.union(parts, *map(book.graph.upstream, parts))
    book.found = _resting_on(book, set(_without_formula(book, wanted)))
    book.status = status_as_run(book)
    book.unfollowed = unfollowed_edits(
        model,
        shares_feeder=programme.inputs.allocation is not None,
        is_metered=has_metered_load(programme.inputs.statements),
    )

    shared, by_village, checks_by_village = _workings(book, programme, wanted)
    villages, copy, as_run = village_inputs(book, programme, wanted)
    inputs = input_sheets(book, wanted, programme.origins, as_run, check_first(programme))
    link_converted_prices(book, [villages, *inputs.sheets], SetValues(programme.inputs).unconverted)
    checks = checks_sheet(book, inputs, wanted)
    write_figures(book, [*shared, *by_village, *checks_by_village, checks])
    for sheet in (*shared, *by_village):
        sheet.is_hidden = _is_idle(sheet)
    copy.is_hidden = True
    ranked = ranked_sheets(book, programme)
    ranking, results = ranked.sheets
    years = programme_years(book, programme)
    before = [
        programme_summary(book, programme, ranked, years),
        years.sheets[0],
        ranking,
        groups_sheet(book, programme, ranked),
        inputs.sheets[0],
        villages,
        *inputs.sheets[1:],
        adopted_sheet(book),
        *adopted_by_village(book, programme),
        *shared,
        *by_village,
        *years.sheets[1:],
        results,
    ]
    return before, [checks, *checks_by_village, copy]


def _is_idle(sheet: Sheet) -> bool:
    """Whether it has figures, and all are zero or blank in the run."""
    figures = [strip for strip, _ in sheet.strips if strip.node]
    values = (value for strip in figures for value in strip.values)
    return bool(figures) and not any(value and not isinstance(value, str) for value in values)


def _resting_on(book: Book, names: set[str]) -> frozenset[str]:
    return frozenset(name for name in book.graph.nodes if name in names or names & book.graph.upstream(name))


def _wanted(model: Model) -> frozenset[str]:
    """The results and the inputs, with what lies between them. A village's own workbook has the rest."""
    results = {node.name for node in (*model.results, *model.further_results)}
    nodes = [
        node
        for section in model.sections
        if not section.one_village_only
        for node in section.nodes()
        if node.name in results or isinstance(node, Input | Adoptable)
    ]
    nodes += [model.recommended.flow, model.last_year]
    names = {node.name for node in (*nodes, *model.checks, *main_results(model), trusted_decimals)}
    return frozenset(names).union(*map(model.upstream, names))


def _without_formula(book: Book, wanted: frozenset[str]) -> Iterator[str]:
    """Without each village's years, some figures have no formula, or too long a one."""
    graph = book.graph
    tabs = {node.name: section.tab for section in graph.sections for node in section.nodes()}

    def cell(node: Node) -> str:
        """No place is known yet, so this is as long as its address can be."""
        tab = tabs.get(node.name, "") if isinstance(node, Figure) else "Villages"
        return f"'{tab:6}'!$AA$1000"

    def years(node: Node) -> str | None:
        return None if node.name in book.by_village else "'Yearly inputs'!$G$100:$AA$100"

    formulas = ExcelFormulas(graph, cell, years, book.blanks)
    for name, node in graph.figures.items():
        if name in wanted and (node.searched or not (name in book.by_village and graph.is_yearly(node))):
            try:
                if len(formulas.of(book.restated.get(name, node))) > LONGEST_FORMULA:
                    yield name
            except NotLiveError:
                yield name


def _workings(
    book: Book, programme: ProgrammeAppraisal, wanted: frozenset[str]
) -> tuple[list[Sheet], list[Sheet], list[Sheet]]:
    """The sheets that all villages share, those with a row for each, and that of each village's checks."""

    def is_shared(node: Figure) -> bool:
        return node.name in wanted and node.name not in book.by_village and not isinstance(node, Check)

    def is_own(node: Figure) -> bool:
        return node.name in wanted and node.name in book.by_village

    def has_column(node: Figure) -> bool:
        return is_own(node) and not book.graph.is_yearly(node)

    shared, by_village, checks = [], [], []
    leftover: list[Block] = []
    explained: list[Block] = []
    for section in book.graph.sections:
        heading, columns = (section.title, section.introduction), figure_blocks(section, has_column)
        if holds_the_checks(section):
            heading = ("Checks by village", "Each flag is 0 where all is well. Other columns are workings.")
            checks.append(village_figures(book, programme, "Village checks", *heading, columns))
            continue
        explained += figure_blocks(section, is_own, f"{section.tab}: ")
        if columns:
            by_village.append(village_figures(book, programme, section.tab, *heading, columns))
        if columns or section.one_village_only:
            leftover += figure_blocks(section, is_shared, f"{section.tab}: ")
        elif blocks := figure_blocks(section, is_shared):
            shared.append(figure_sheet(book, section.tab, *heading))
            lay_out(book, shared[-1], blocks)
    for tab, title, introduction, blocks in (
        ("Shared", "Other shared figures", "What is the same for every village, worked out once.", leftover),
        ("Formulas", "The villages' formulas", "In words, each column of the sheets that follow.", explained),
    ):
        shared.append(figure_sheet(book, tab, title, introduction))
        lay_out(book, shared[-1], blocks)
    return shared, by_village, checks
