"""The numpy rendering: values for any number of rows at once, worked out only when asked for."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from appraisal.formula.blanks import Needs
from appraisal.formula.expression import Call, Constant, Expr, Label
from appraisal.formula.graph import Graph, Ref, name_of
from appraisal.formula.nodes import YEAR, Figure, Input, Node, nodes_in
from appraisal.formula.operators import Array
from appraisal.formula.separable import Separator

# Years beyond the last one in use, so that a reviewer can try a longer life in the workbook.
SPARE_YEARS = 20
NOT_GIVEN = "not given"
# No declared reason covers the blank, as when a number overflows.
INCALCULABLE = "cannot be worked out"


def as_input(node: Input, value: ArrayLike) -> Array:
    """A single input has one value a row, or one for all; a yearly one or a list is one row for all."""
    array = np.asarray(value, dtype=np.float64)
    return array.reshape(-1, 1) if node.shape == "single" else array.reshape(1, -1)


class Evaluation:
    """A graph with values for its inputs. A row is a village, or a trial of one."""

    def __init__(self, graph: Graph, inputs: Mapping[str, ArrayLike], rows: int | None = None) -> None:
        self.graph = graph
        self.inputs = {
            name: as_input(node, inputs[name] if name in inputs or not node.optional else np.nan)
            for name, node in graph.inputs.items()
            if name in inputs or node.optional
        }
        self.rows = rows if rows is not None else max(map(len, self.inputs.values()), default=1)
        self._by_row = frozenset(name for name, value in self.inputs.items() if len(value) > 1)
        self._values: dict[str, Array] = {}
        # By name, the figures that keep a value whatever is changed.
        self.held: dict[str, Array] = {}

    def holding(self, figures: Mapping[str, ArrayLike]) -> Evaluation:
        """The same with some single-valued figures fixed, so that a what-if does not settle them anew."""
        other = Evaluation(self.graph, self.inputs, self.rows)
        other._hold(self.held | {name: np.reshape(value, (-1, 1)) for name, value in figures.items()})
        return other

    def _hold(self, held: dict[str, Array]) -> None:
        self.held = held
        self._by_row |= {name for name, value in held.items() if len(value) > 1}

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_varying"} | {"_values": {}}

    def changed(self, inputs: Mapping[str, ArrayLike]) -> Evaluation:
        """The same with some inputs changed. A single row takes on as many rows as they have."""
        unknown = inputs.keys() - self.graph.inputs.keys()
        if unknown:
            raise KeyError(f"Not inputs: {', '.join(sorted(unknown))}")
        other = Evaluation(self.graph, {**self.inputs, **inputs})
        other.rows = max(other.rows, self.rows)
        other._hold(self.held)
        names = set(inputs)
        if any(self._sets_years(name) for name in names):
            names.add(YEAR.name)
        names |= self.graph.downstream(names)
        other._values = {
            name: value
            for name, value in self._values.items()
            if name not in names and not (YEAR.name in names and self.graph.is_yearly(name))
        }
        return other

    def select(self, rows: slice | ArrayLike) -> Evaluation:
        """Some of the rows."""
        index = rows if isinstance(rows, slice) else np.atleast_1d(np.asarray(rows, dtype=np.intp))
        count = len(range(self.rows)[index]) if isinstance(index, slice) else len(index)
        inputs = {name: value if len(value) == 1 else value[index] for name, value in self.inputs.items()}
        other = Evaluation(self.graph, inputs, count)
        other._hold({name: value if len(value) == 1 else value[index] for name, value in self.held.items()})
        other._values = {name: value for name, value in self._values.items() if len(value) == 1}
        other._values[YEAR.name] = self.value(YEAR)
        return other

    def alone(self, row: int) -> Evaluation:
        """One row, holding on to nothing of the others."""
        one = self.select(row)
        other = Evaluation(self.graph, {name: value.copy() for name, value in one.inputs.items()})
        other._hold(one.held)
        return other

    @property
    def years(self) -> NDArray[np.int_]:
        return np.arange(self.value(YEAR).shape[1])

    def value(self, ref: Ref) -> Array:
        """Shaped (rows or 1, years or 1)."""
        name = name_of(ref)
        if name not in self._values:
            with np.errstate(all="ignore"):
                self._values[name] = self._work_out(self.graph[name])
        return self._values[name]

    def column(self, ref: Ref) -> NDArray[np.float64]:
        """One value a row."""
        return np.broadcast_to(self.value(ref), (self.rows, 1))[:, 0]

    def number(self, ref: Ref, row: int = 0) -> float:
        return float(self.column(ref)[row])

    def series(self, ref: Ref, row: int = 0) -> NDArray[np.float64]:
        """One row's value in each year, or the numbers of a list."""
        value = self.value(ref)
        series: NDArray[np.float64] = value[row if len(value) > 1 else 0]
        return series

    def varies(self, ref: Ref) -> bool:
        """Whether it rests on an input that is given row by row."""
        return name_of(ref) in self._varying

    @cached_property
    def _varying(self) -> frozenset[str]:
        return self._by_row | self.graph.downstream(self._by_row)

    def shown(self, ref: Ref, row: int = 0) -> float | str:
        """The number, the words of a text figure, or the reason for a blank."""
        node, number = self.graph[ref], self.number(ref, row)
        if np.isnan(number):
            return str(self.reasons(ref)[row])
        return node.choices[int(number)] if node.choices else number

    def reasons(self, ref: Ref) -> NDArray[np.object_]:
        """For each row, why it is blank; "" where it is not."""
        node = self.graph[ref]
        unexplained = np.broadcast_to(np.isnan(self.value(ref)).any(axis=1), self.rows).copy()
        reasons = np.full(self.rows, "", dtype=object)
        if not unexplained.any():
            return reasons
        if not isinstance(node, Figure):
            reasons[unexplained] = NOT_GIVEN
            return reasons
        for test in self.graph.blanks.tests(node):
            holds = self.holds(test.condition)
            if isinstance(test, Needs):
                # The last blank read is the more telling: a derivation says why, an adopted value cannot.
                for read in nodes_in(test.condition):
                    passed_on = unexplained & ~holds & np.isnan(self.column(read))
                    if passed_on.any():
                        reasons[passed_on] = self.reasons(read)[passed_on]
                unexplained &= holds
            else:
                reasons[unexplained & holds] = test.reason
                unexplained &= ~holds
        reasons[unexplained] = node.if_not_found or INCALCULABLE
        return reasons

    def holds(self, condition: Expr) -> NDArray[np.bool_]:
        with np.errstate(all="ignore"):
            return np.broadcast_to(self.compute(condition), (self.rows, 1))[:, 0]

    def compute(self, expr: Expr) -> Array:
        if isinstance(expr, Node):
            return self.value(expr)
        if isinstance(expr, Call):
            only = expr.operator.computed_from
            operands = expr.operands if only is None else expr.operands[only : only + 1]
            return expr.operator.compute(*map(self.compute, operands))
        assert isinstance(expr, Constant | Label)
        return np.array([[expr.value if isinstance(expr, Constant) else expr.position]], dtype=np.float64)

    def _sets_years(self, name: str) -> bool:
        last_year = self.graph.last_year
        return name == last_year.name or name in self.graph.upstream(last_year) or self.graph.is_yearly(name)

    def _formula_value(self, figure: Figure) -> Array:
        if self.rows > 1 and self.graph.is_yearly(figure) and self.varies(figure):
            years = Separator(self.graph, self.compute, self.varies).years_of(figure)
            if years is not None:
                return years
        # Adding zero turns -0.0 into 0.0.
        return self.compute(figure.formula) + 0.0

    def _work_out(self, node: Node) -> Array:
        if node.name in self.held:
            return self.held[node.name]
        if isinstance(node, Figure):
            value = self._formula_value(node)
            for test in self.graph.blanks.tests(node):
                holds = self.compute(test.condition)
                if (blank := ~holds if isinstance(test, Needs) else holds).any():
                    value = np.where(blank, np.nan, value)
            infinite = np.isinf(value)
            return np.where(infinite, np.nan, value) if infinite.any() else value
        if node is YEAR:
            typed = [value.shape[1] - 1 for name, value in self.inputs.items() if self.graph.is_yearly(name)]
            last = max([int(np.nanmax(self.value(self.graph.last_year))) + SPARE_YEARS, *typed])
            return np.arange(last + 1, dtype=np.float64).reshape(1, -1)
        value = self.inputs[node.name]
        if self.graph.is_yearly(node):
            return np.pad(value, ((0, 0), (0, len(self.years) - value.shape[1])))
        return value
