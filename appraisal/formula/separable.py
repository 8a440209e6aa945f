"""A flow as amounts by village times rows that all share: one matrix product then gives its years."""

from __future__ import annotations

from collections.abc import Callable
from typing import cast

import numpy as np

from appraisal.formula import operators as op
from appraisal.formula.expression import Call, Expr, is_linear
from appraisal.formula.graph import Graph
from appraisal.formula.nodes import Figure, Node
from appraisal.formula.operators import Array

# The amount, by the name of the shared row that it multiplies.
Terms = dict[str, Array]


class Separator:
    def __init__(
        self, graph: Graph, compute: Callable[[Expr], Array], varies: Callable[[Node], bool]
    ) -> None:
        self._graph, self._compute, self._varies = graph, compute, varies
        self._known: dict[str, Terms | None] = {}

    def years_of(self, flow: Figure) -> Array | None:
        """None where the flow cannot be taken apart so."""
        terms = self._terms(flow.formula)
        if terms is None:
            return None
        amounts = np.stack([amount[:, 0] for amount in np.broadcast_arrays(*terms.values())])
        rows = np.concatenate([self._compute(self._graph[name]) for name in terms])
        # A year's values lie together in memory, which is how the searches read them.
        years: Array = (rows.T @ amounts).T
        return years

    def _terms(self, expr: Expr) -> Terms | None:
        if isinstance(expr, Node):
            node = self._graph[expr]
            if node.name not in self._known:
                is_shared = not (isinstance(node, Figure) and self._varies(node))
                self._known[node.name] = (
                    {node.name: np.ones((1, 1))} if is_shared else self._terms(cast(Figure, node).formula)
                )
            return self._known[node.name]
        if not isinstance(expr, Call):
            return None
        yearly = [self._graph.has_years(operand) for operand in expr.operands]
        if not is_linear(expr, yearly):
            return None
        parts = [
            self._terms(operand)
            for operand, has_years in zip(expr.operands, yearly, strict=True)
            if has_years
        ]
        first, last = parts[0], parts[-1]
        if first is None or last is None:
            return None
        if expr.operator in (op.ADD, op.SUBTRACT):
            none = np.zeros((1, 1))
            return {
                name: expr.operator.compute(first.get(name, none), last.get(name, none))
                for name in first | last
            }
        scale = [
            self._compute(operand)
            for operand, has_years in zip(expr.operands, yearly, strict=True)
            if not has_years
        ]
        return {name: expr.operator.compute(amount, *scale) for name, amount in first.items()}
