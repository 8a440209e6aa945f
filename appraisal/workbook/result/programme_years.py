"""The programme as recommended, year by year: live where the villages' flows rest on shared rows."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from appraisal.analysis.programme import ProgrammeAppraisal
from appraisal.formula import (
    YEAR,
    Block,
    Evaluation,
    Figure,
    Graph,
    Input,
    Node,
    Section,
    figure,
    internal_rate,
)
from appraisal.formula.operators import NO_RATE
from appraisal.formula.rendering import ExcelFormulas, cell_values, year_values
from appraisal.formula.terms import NotSeparableError, Terms, terms_of
from appraisal.model.sources import ARITHMETIC
from appraisal.model.timing import discount_factor
from appraisal.model.units import MONEY, SHARE, YEAR_NUMBER
from appraisal.workbook.result.book import FIRST_ROW, FIRST_YEAR_COLUMN, VALUE_COLUMN, Book, band
from appraisal.workbook.result.excel_limits import LONGEST_FORMULA
from appraisal.workbook.result.figure_sheets import (
    SOURCE_COLUMN,
    WORDS_COLUMN,
    figure_sheet,
    fold_descriptions,
    formulas_of,
)
from appraisal.workbook.result.grid import Chart, Series, Sheet, Spot, Value
from appraisal.workbook.result.ranking import is_known, known
from appraisal.workbook.result.styles import NAME, NOTE, TEXT, Style, dash_for_zero, number_format
from appraisal.workbook.result.text import cell_text
from appraisal.workbook.result.value_tables import Amount, Column, ValueTable, values_sheet
from appraisal.workbook.result.village_rows import VillageRows

BY_YEAR, _AMOUNTS = "By year", "Amounts"
_TITLE = "The programme as recommended, year by year"
_MONEY = number_format(MONEY)

# The sheet's own small graph, which starts from the two rows of totals.
_BENEFITS, _COSTS = (
    Input(f"programme_{name}", name.capitalize(), MONEY, minimum=None, shape="years")
    for name in ("benefits", "costs")
)
_LAST_YEAR = Input("programme_last_year", "Last year", YEAR_NUMBER)
_NET = figure("programme_net_benefit", "Net benefit", MONEY, _BENEFITS - _COSTS, source=ARITHMETIC)
_RETURN = internal_rate("programme_irr", "Economic IRR", _NET, source=ARITHMETIC)


@dataclass(frozen=True)
class Years:
    # The statement, and then any sheet of its workings.
    sheets: list[Sheet]
    is_live: bool
    irr: Spot
    irr_value: Value
    chart: Chart


def programme_years(book: Book, programme: ProgrammeAppraisal) -> Years:
    chosen = book.model.recommended
    # A phased budget puts each village off by its own number of years.
    if book.status is None or programme.recommendation.phases or not is_known(programme):
        return _as_values(book, programme)
    try:
        terms = [
            terms_of(row, book.graph, book.by_village) for row in (chosen.benefit_flow, chosen.cost_flow)
        ]
    except NotSeparableError:
        return _as_values(book, programme)
    formulas = formulas_of(book, _AMOUNTS)
    if any(
        len(formulas.of_expression(amount)) > LONGEST_FORMULA for each in terms for amount in each.values()
    ):
        return _as_values(book, programme)
    return _Live(book, programme, terms).years


def _chart(book: Book, years: Spot, benefits: Spot, costs: Spot) -> Chart:
    series = [Series("Benefits", years, benefits), Series("Costs", years, costs)]
    return Chart(
        "column", f"Benefits and costs in each year ({book.unit(MONEY)})", series, "Year", x_format="0"
    )


def _as_values(book: Book, programme: ProgrammeAppraisal) -> Years:
    flows = programme.recommendation.yearly
    irr = NO_RATE if math.isnan(flows.irr) else flows.irr
    npv = flows.npv if is_known(programme) else "not known"
    results = [
        Column("Figure", ["Economic NPV", "Economic IRR"]),
        Column(
            "Value",
            [
                each if isinstance(each, str) else Amount(each, unit)
                for each, unit in ((npv, MONEY), (irr, SHARE))
            ],
        ),
    ]
    amounts = {"Benefits": flows.benefits, "Costs": flows.costs, "Net benefit": flows.net}
    columns = [Column("Year", flows.years.tolist(), YEAR_NUMBER)]
    columns += [Column(name, list(map(known, row)), MONEY) for name, row in amounts.items()]
    tables = [ValueTable("In all", results), ValueTable("At economic prices and full cost", columns)]
    places: list[list[Spot]] = []
    sheet = values_sheet(book, BY_YEAR, _TITLE, "Values, as they were run.", tables, places)
    return Years([sheet], False, places[0][1].cell(1), irr, _chart(book, *places[1][:3]))


class _Live:
    """Each village's flow is some amounts times shared rows, so the total is their sums times those rows."""

    def __init__(self, book: Book, programme: ProgrammeAppraisal, terms: Sequence[Terms]) -> None:
        self._book, self._spots = book, dict[str, Spot]()
        introduction = "At full cost. Each part is a sum over the villages, times a row that they share."
        self._sheet = sheet = figure_sheet(
            book, BY_YEAR, _TITLE, introduction, "Amount, summed", value="Present value"
        )
        sheet.kind, sheet.folding = "result", range(3, FIRST_YEAR_COLUMN)
        book.year_headings(sheet)
        fold_descriptions(sheet)
        introduction = "What multiplies each shared row in a village's benefits and costs as recommended."
        self._amounts = VillageRows.of(
            book, programme, _AMOUNTS, "Amounts behind the yearly totals", introduction
        )
        self._columns = FIRST_YEAR_COLUMN + len(book.evaluation.years)
        band(sheet, FIRST_ROW, "All villages served", self._columns)
        row, totals = FIRST_ROW + 8, {}
        for at, (node, each) in enumerate(zip((_BENEFITS, _COSTS), terms, strict=True), FIRST_ROW + 1):
            parts, totals[node.name] = self._parts(node, each, row)
            cells = ":".join(spot.in_step(BY_YEAR) for spot in (parts[0], parts[-1]))
            self._total(at, node, totals[node.name].tolist(), f"=SUM({cells})", "The sum of its parts, below")
            row = parts[-1].row + 1
        irr = self._results(FIRST_ROW + 3, totals)
        count = len(programme.recommendation.yearly.years)
        rows = (book.year_spot(BY_YEAR, FIRST_ROW - 1), self._spots[_BENEFITS.name], self._spots[_COSTS.name])
        chart = _chart(book, *(replace(spot, count=count) for spot in rows))
        self.years = Years([sheet, self._amounts.sheet], True, self._spots[_RETURN.rate.name], irr, chart)

    def _describe(self, row: int, label: str, unit: str, words: str, look: Style = TEXT) -> None:
        self._sheet.put(row, 0, cell_text(label), look)
        self._sheet.put(row, 2, unit, NAME)
        self._sheet.put(row, WORDS_COLUMN, cell_text(words), NOTE)

    def _parts(self, of: Node, terms: Terms, top: int) -> tuple[list[Spot], np.ndarray]:
        book, sheet, money = self._book, self._sheet, self._book.unit(MONEY)
        band(sheet, top, f"{of.label}, by the row that they follow", self._columns)
        spots, summed = list[Spot](), np.zeros(len(book.evaluation.years))
        for row, (name, amount) in enumerate(terms.items(), top + 1):
            shared = book.graph[name]
            values = np.broadcast_to(book.evaluation.compute(amount)[:, 0], book.evaluation.rows) + 0.0
            column = self._amounts.column(shared.label, "amount", name, "" if spots else of.label)
            formula = formulas_of(book, _AMOUNTS).of_expression(amount)
            self._amounts.sheet.fill(column, values.tolist(), Style("formula", _MONEY), formula)
            words = f"Its column of {_AMOUNTS}, summed, × {shared.label}"
            self._describe(row, f"In step with “{shared.label}”", money, words)
            cell = sheet.put(
                row, SOURCE_COLUMN, float(values.sum()), Style("formula", _MONEY), f"=SUM({column.whole()})"
            )
            yearly = values.sum() * book.evaluation.series(shared) + 0.0
            formula = f"={cell.whole(BY_YEAR)}*{book.spots[name].in_step(BY_YEAR)}"
            style = Style("formula", dash_for_zero(_MONEY))
            spots.append(sheet.fill(book.year_spot(BY_YEAR, row), yearly.tolist(), style, formula))
            self._present_value(spots[-1], yearly.tolist(), "formula")
            sheet.hidden_rows |= set() if yearly.any() else {row}
            summed += yearly
        return spots, summed

    def _total(self, row: int, node: Node, values: Sequence[Value], formula: str, words: str) -> None:
        book, sheet = self._book, self._sheet
        self._describe(row, node.label, book.unit(MONEY), words, Style("strong_text"))
        spot = self._spots[node.name] = book.year_spot(BY_YEAR, row)
        sheet.fill(spot, values, Style("strong", dash_for_zero(_MONEY)), formula)
        self._present_value(spot, values, "strong")

    def _present_value(self, spot: Spot, values: Sequence[Value], look: str) -> None:
        book = self._book
        value = float(np.array(values) @ book.evaluation.series(discount_factor))
        formula = f"=SUMPRODUCT({spot.whole(BY_YEAR)},{book.spots[discount_factor.name].whole()})"
        self._sheet.put(spot.row, VALUE_COLUMN, value, Style(look, _MONEY), formula)

    def _results(self, top: int, totals: dict[str, np.ndarray]) -> Value:
        """The net row and its rate of return, with the workings that help a spreadsheet to find that."""
        book, sheet = self._book, self._sheet
        graph = Graph([Section("", "", "", "", [Block("", [_LAST_YEAR, _NET, _RETURN.rate])])], _LAST_YEAR)
        evaluation = Evaluation(graph, {**totals, _LAST_YEAR.name: book.years_in_use - 1})
        self._spots[YEAR.name] = book.year_spot(BY_YEAR, FIRST_ROW - 1)
        workings = [
            node for node in graph.figures.values() if node.name not in (_NET.name, _RETURN.rate.name)
        ]
        nodes: list[Figure] = [graph.figures[_NET.name], graph.figures[_RETURN.rate.name], *workings]
        for row, node in enumerate(nodes, top):
            is_yearly = graph.is_yearly(node)
            self._spots[node.name] = (
                book.year_spot(BY_YEAR, row) if is_yearly else Spot(BY_YEAR, row, VALUE_COLUMN)
            )
        formulas = ExcelFormulas(
            graph,
            lambda node: self._spots[node.name].in_step(BY_YEAR),
            lambda node: self._spots[node.name].whole(BY_YEAR),
        )
        self._total(top, _NET, year_values(evaluation, _NET), formulas.of(nodes[0]), "Benefits − Costs")
        for row, node in enumerate(nodes[1:], top + 1):
            is_result = node not in workings
            self._describe(
                row, node.label, book.unit(node.unit), node.note, Style("strong_text") if is_result else TEXT
            )
            values = year_values(evaluation, node) if graph.is_yearly(node) else cell_values(evaluation, node)
            style = Style(
                "found" if node.searched else "strong" if is_result else "formula",
                number_format(node.unit),
                20,
            )
            sheet.fill(self._spots[node.name], values, style, "" if node.searched else formulas.of(node))
            sheet.hidden_rows |= set() if is_result else {row}
        return cell_values(evaluation, _RETURN.rate)[0]
