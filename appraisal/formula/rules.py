"""Figures that follow from others by rule: present values, variants and marginal effects.

They spare the model from stating a formula twice, and they stay right when a line is added to it.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from types import MappingProxyType

from appraisal.formula import operators as op
from appraisal.formula.expression import (
    Call,
    Constant,
    Expr,
    FormulaError,
    Operand,
    as_expr,
    is_linear,
    map_leaves,
)
from appraisal.formula.functions import total, total_after
from appraisal.formula.nodes import Figure, Guard, Node, Resolver, Rule, Unit, nodes_in
from appraisal.formula.phrases import phrase

Expansion = tuple[Expr, tuple[Guard, ...]]


def _source(node: Node) -> str:
    return node.source if isinstance(node, Figure) else ""


@dataclass(frozen=True, eq=False)
class Discounting:
    """Call it on a yearly row for that row's present value.

    A row that is a sum of amounts times shared rows is valued as those amounts times the shared rows'
    present values, so that no village needs an array of years.
    """

    prefix: str
    label: str
    factors: Node
    # If so, it gives a row: in each year, the present value of the later years alone.
    remaining: bool = False

    def summed(self, row: Node) -> Expr:
        return total_after(row * self.factors) if self.remaining else total(row, self.factors)

    def __call__(self, row: Node) -> Figure:
        symbol = "ratio" if row.unit.is_share or row.unit.symbol == "flag" else row.unit.symbol
        unit = Unit(symbol, 6 if symbol == "ratio" else row.unit.decimals)
        name, label = f"{self.prefix}_{row.name}", phrase(self.label, label=row.label)
        return Figure(name, label, unit, formula=Discounted(row, self), source=_source(row))


@dataclass(frozen=True, eq=False)
class Discounted(Rule):
    row: Node
    discounting: Discounting

    def stands_on(self) -> tuple[Node, ...]:
        return (self.row,)

    def outline(self) -> Expr:
        return self.discounting.summed(self.row)

    def expand(self, graph: Resolver) -> Expansion:
        row = graph.resolve(self.row)
        if not graph.is_yearly(row):
            raise FormulaError(f"{row.name} is not a yearly row, so it has no present value.")
        linear = self._through(row.formula, graph) if isinstance(row, Figure) else None
        return (self.discounting.summed(row) if linear is None else linear), ()

    def _through(self, expr: Expr, graph: Resolver) -> Expr | None:
        if isinstance(expr, Node):
            return self.discounting(graph.resolve(expr))
        if not isinstance(expr, Call):
            return None
        yearly = [graph.is_yearly(operand) for operand in expr.operands]
        if not is_linear(expr, yearly):
            return None
        operands = []
        for operand, varies in zip(expr.operands, yearly, strict=True):
            valued = self._through(operand, graph) if varies else operand
            if valued is None:
                return None
            operands.append(valued)
        return Call(expr.operator, tuple(operands))


@dataclass(frozen=True, eq=False)
class Case:
    """A what-if. Call it on a figure for that figure with some quantities swapped for others."""

    prefix: str
    label: str
    swaps: Mapping[Node, Operand]
    # Figures that keep their values, though they rest on what is swapped: choices already made.
    held: tuple[Node, ...] = ()
    # For the placeholders of `label` other than {label}.
    parts: Mapping[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        object.__setattr__(self, "swaps", MappingProxyType(dict(self.swaps)))

    @cached_property
    def _by_name(self) -> dict[str, Expr]:
        swapped = {old.name: as_expr(new) for old, new in self.swaps.items()}
        return {node.name: node for node in self.held} | swapped

    def __call__(self, node: Node) -> Figure:
        if isinstance(node, Figure):
            rule = node.rule if node.rule is not None else node.formula
            if isinstance(rule, Discounted):
                swapped = self.swap_for(rule.row)
                return rule.discounting(swapped if isinstance(swapped, Node) else self(rule.row))
        name, label = f"{self.prefix}_{node.name}", phrase(self.label, label=node.label, **self.parts)
        return Figure(
            name,
            label,
            node.unit,
            choices=node.choices,
            formula=Varied(node, self),
            source=_source(node),
            searched=isinstance(node, Figure) and node.searched,
            if_not_found=node.if_not_found if isinstance(node, Figure) else "",
        )

    def swap_for(self, node: Node) -> Expr | None:
        return self._by_name.get(node.name)


@dataclass(frozen=True, eq=False)
class Varied(Rule):
    base: Node
    case: Case

    def outline(self) -> Expr:
        return self.base

    def expand(self, graph: Resolver) -> Expansion:
        swapped = {node.name for node in self.case.swaps}

        def vary(leaf: Expr) -> Expr:
            if not isinstance(leaf, Node):
                return leaf
            if (swap := self.case.swap_for(leaf)) is not None:
                return swap
            return self.case(graph.resolve(leaf)) if graph.rests_on(leaf, swapped) else leaf

        base = graph.resolve(self.base)
        if self.case.swap_for(base) is not None or not isinstance(base, Figure):
            return vary(base), ()
        if not graph.rests_on(base, swapped):
            return base, ()
        guards = tuple(replace(guard, condition=map_leaves(guard.condition, vary)) for guard in base.guards)
        return _without_ones(map_leaves(base.formula, vary)), guards


def _without_ones(expr: Expr) -> Expr:
    """A swap may leave a factor of 1, which would only puzzle a reader."""
    if not isinstance(expr, Call):
        return expr
    operands = tuple(map(_without_ones, expr.operands))
    if expr.operator is op.MULTIPLY:
        for one, other in (operands, operands[::-1]):
            if isinstance(one, Constant) and one.value == 1 and not one.meaning:
                return other
    return Call(expr.operator, operands)


@dataclass(frozen=True, eq=False)
class Margin:
    """Call it on a figure for the change that one more unit of `driver` makes. It must be linear in it."""

    suffix: str
    label: str
    driver: Node
    # Figures taken as fixed, though they rest on the driver.
    held: tuple[Node, ...] = ()

    def __call__(self, node: Node) -> Figure:
        unit = Unit(node.unit.symbol, max(node.unit.decimals, 2))
        name, label = f"{node.name}_{self.suffix}", phrase(self.label, label=node.label)
        return Figure(name, label, unit, formula=Marginal(node, self), source=_source(node))


@dataclass(frozen=True, eq=False)
class Marginal(Rule):
    base: Node
    margin: Margin

    def outline(self) -> Expr:
        return self.base

    def expand(self, graph: Resolver) -> Expansion:
        base = graph.resolve(self.base)
        moves = isinstance(base, Figure) and self._moves(base.formula, graph)
        return (self._slope(base.formula, graph) if isinstance(base, Figure) and moves else as_expr(0)), ()

    def _moves(self, expr: Expr, graph: Resolver) -> bool:
        driver, held = self.margin.driver.name, {node.name for node in self.margin.held}

        def moves(node: Node) -> bool:
            if node.name in held or not graph.rests_on(node, [driver]):
                return node.name == driver
            figure = graph.resolve(node)
            assert isinstance(figure, Figure)
            return not graph.rests_on(node, held) or self._moves(figure.formula, graph)

        return any(map(moves, nodes_in(expr)))

    def _slope(self, expr: Expr, graph: Resolver) -> Expr:
        if isinstance(expr, Node):
            return as_expr(1) if expr.name == self.margin.driver.name else self.margin(graph.resolve(expr))
        assert isinstance(expr, Call)
        operator, operands = expr.operator, expr.operands
        moving = [self._moves(operand, graph) for operand in operands]
        has_slope = (
            operator in (op.ADD, op.SUBTRACT, op.NEGATE)
            or (operator in (op.MULTIPLY, op.TOTAL) and sum(moving) == 1)
            or (operator is op.DIVIDE and not moving[1])
            or (operator.name == "pick" and not any(moving[:-1:2]))
        )
        if not has_slope:
            raise FormulaError(f"{self.base.name} is not linear in {self.margin.driver.name}.")
        slopes = [
            self._slope(operand, graph) if moves else operand
            for operand, moves in zip(operands, moving, strict=True)
        ]
        if operator in (op.ADD, op.SUBTRACT) and not all(moving):
            return slopes[0] if moving[0] else (slopes[1] if operator is op.ADD else -slopes[1])
        if operator is op.MULTIPLY:
            slope = slopes[moving.index(True)]
            if isinstance(slope, Constant) and slope.value == 1:
                return slopes[moving.index(False)]
        if operator.name == "pick":
            slopes = [
                slope if moves or operator.takes_condition(position) else as_expr(0)
                for position, (slope, moves) in enumerate(zip(slopes, moving, strict=True))
            ]
        return Call(operator, tuple(slopes))
