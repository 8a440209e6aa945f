"""The two renderings in text: a figure's Excel formula, and its readable form."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from appraisal.formula import operators as op
from appraisal.formula.blanks import NOT_AVAILABLE, Blanks, Needs
from appraisal.formula.evaluation import Evaluation
from appraisal.formula.expression import Call, Constant, Expr, Label
from appraisal.formula.graph import Graph
from appraisal.formula.nodes import Figure, Input, Node
from appraisal.formula.operators import Binding
from appraisal.formula.phrases import phrase

Rendered = tuple[str, Binding]

# A blank input is an empty cell, whereas a blank figure holds its reason.
_OF_AN_INPUT = {
    op.GIVEN: ('{}<>""', Binding.CONDITION),
    op.ABSENT: ('{}=""', Binding.CONDITION),
    op.OTHERWISE: ('IF({0}="",{1},{0})', Binding.ATOM),
}


class NotLiveError(Exception):
    """The figure has no formula in this workbook, and must be entered as a value."""


def _join(expr: Call, template: op.Text, operands: list[Rendered]) -> Rendered:
    first, others = expr.operator.operand_binding
    texts = [
        f"({text})" if binding < (others if position else first) else text
        for position, (text, binding) in enumerate(operands)
    ]
    return template(*texts), expr.operator.binding


def quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


@dataclass(frozen=True)
class ExcelFormulas:
    """`cell` gives a node's address as seen from the cell being written (in the same year, for a yearly
    row). `years` gives the range of a yearly row, or None if the workbook has no such row."""

    graph: Graph
    cell: Callable[[Node], str]
    years: Callable[[Node], str | None]
    # The graph's own, unless the workbook needs fewer tests.
    blanks: Blanks | None = None

    def of(self, figure: Figure) -> str:
        if figure.searched:
            raise NotLiveError(figure.name)
        formula = self._render(figure.formula)[0]
        for test in reversed((self.blanks or self.graph.blanks).tests(figure)):
            if isinstance(test, Needs) and test.repeats is not None:
                continue
            condition = self._render(test.condition)[0]
            if isinstance(test, Needs):
                formula = f"IF({condition},{formula},{quoted(NOT_AVAILABLE)})"
            else:
                formula = f"IF({condition},{quoted(test.reason)},{formula})"
        return f"={formula}"

    def of_expression(self, expr: Expr) -> str:
        """For one that reads nothing which may be blank."""
        return f"={self._render(expr)[0]}"

    def _render(self, expr: Expr, within: op.Operator | None = None) -> Rendered:
        """`within` is the operator, if any, that takes whole rows of years here."""
        if isinstance(expr, Constant):
            return f"{expr.value:.17g}", Binding.ATOM
        if isinstance(expr, Label):
            return quoted(expr.text), Binding.ATOM
        if isinstance(expr, Node):
            node = self.graph[expr]
            if within is None or not self.graph.is_yearly(node):
                return self.cell(node), Binding.ATOM
            if (cells := self.years(node)) is not None:
                return cells, Binding.ATOM
            if within is not op.TOTAL or not isinstance(node, Figure):
                raise NotLiveError(node.name)
            return self._render(node.formula, within)
        assert isinstance(expr, Call)
        if expr.operator.spans_years:
            within = expr.operator
        elif within is not None and not expr.operator.works_on_ranges and self.graph.has_years(expr):
            raise NotLiveError(expr.operator.name)
        operands = [
            self._render(operand, expr.operator if position in expr.operator.whole_rows else within)
            for position, operand in enumerate(expr.operands)
        ]
        if expr.operator in _OF_AN_INPUT and isinstance(expr.operands[0], Input):
            template, binding = _OF_AN_INPUT[expr.operator]
            return _join(expr, template.format, operands)[0], binding
        if expr.operator is op.OTHERWISE and operands[1][0] == "0":
            return f"N({operands[0][0]})", Binding.ATOM
        return _join(expr, expr.operator.excel, operands)


def cell_values(evaluation: Evaluation, node: Node) -> list[float | str | None]:
    """For each row, what the cell of a single value holds: a number, text, or None for an empty input."""
    node = evaluation.graph[node]
    numbers = evaluation.column(node)
    values = numbers.astype(object)
    blank = np.isnan(numbers)
    if node.choices:
        values[~blank] = np.array(node.choices, dtype=object)[numbers[~blank].astype(int)]
    values[blank] = None
    if isinstance(node, Figure) and blank.any():
        values[blank] = node.if_not_found or NOT_AVAILABLE
        for test in reversed(evaluation.graph.blanks.tests(node)):
            holds = evaluation.holds(test.condition)
            if isinstance(test, Needs) and test.repeats is not None:
                values[~holds] = np.array(cell_values(evaluation, test.repeats), dtype=object)[~holds]
            elif isinstance(test, Needs):
                values[~holds] = NOT_AVAILABLE
            else:
                values[holds] = test.reason
    return list(values)


def year_values(evaluation: Evaluation, node: Node, row: int = 0) -> list[float | str]:
    """What each cell of a yearly row holds."""
    return [NOT_AVAILABLE if np.isnan(value) else float(value) for value in evaluation.series(node, row)]


def readable(
    expr: Expr,
    word_for: Callable[[Node], str],
    reworded: Callable[[str], str] = str,
    digits: Callable[[float], str] = "{:,.10g}".format,
) -> str:
    """The formula in words and signs. `word_for` may give a node's name, label or value."""

    def render(part: Expr) -> Rendered:
        if isinstance(part, Constant):
            return digits(part.value), Binding.ATOM
        if isinstance(part, Label):
            return reworded(phrase("“{choice}”", choice=part.text)), Binding.ATOM
        if isinstance(part, Node):
            word = word_for(part)
            return word, Binding.NEGATION if word.startswith(("-", "−")) else Binding.ATOM
        assert isinstance(part, Call)
        text, binding = _join(part, part.operator.words, [render(operand) for operand in part.operands])
        return reworded(text), binding

    text = render(expr)[0]
    is_wrapped = isinstance(expr, Call) and expr.operator.binding == Binding.ATOM and text.startswith("(")
    return text[1:-1] if is_wrapped else text


def readable_figure(figure: Figure, word_for: Callable[[Node], str]) -> str:
    """The formula, followed by the cases in which the figure is blank."""
    blanks = (
        f"; blank (“{guard.reason}”) if {readable(guard.condition, word_for)}" for guard in figure.guards
    )
    return readable(figure.formula, word_for) + "".join(blanks)
