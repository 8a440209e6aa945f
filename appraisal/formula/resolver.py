"""Turns declarations into plain figures, and refuses loops and names used twice."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from appraisal.formula.expression import Call, Expr, FormulaError
from appraisal.formula.nodes import YEAR, Figure, Input, Node, Rule
from appraisal.formula.rules import Discounted


class NameTakenError(FormulaError):
    """Two declarations have one name. A user's name for a plant, a class or an item can bring that about."""

    def __init__(self, name: str) -> None:
        super().__init__(f"{name} is declared twice.")
        self.name = name


class Declarations:
    """`in_outline`, a rule is not worked out: that is enough to tell which inputs a figure needs.

    `by_year`, a present value is summed from its own row, not valued as amounts times shared rows.
    """

    def __init__(self, *, in_outline: bool = False, by_year: bool = False) -> None:
        self._in_outline, self._by_year = in_outline, by_year
        self._declared: dict[str, Node] = {}
        self._resolved: dict[str, Node] = {}
        # Each node has one bit, and what it rests on is a mask of them: sets of names take far more room.
        self._bits: dict[str, int] = {}
        self._upstream: dict[str, int] = {}
        self._yearly: dict[str, bool] = {}
        self._open: list[str] = []

    def resolve(self, node: Node) -> Node:
        if node.name in self._resolved:
            is_known = node is self._declared[node.name] or node is self._resolved[node.name]
            if not is_known and not (_follows_by_rule(node) and _follows_by_rule(self._declared[node.name])):
                raise NameTakenError(node.name)
            return self._resolved[node.name]
        if node.name in self._open:
            raise FormulaError(f"These figures form a loop: {' > '.join([*self._open, node.name])}.")
        self._open.append(node.name)
        self._declared[node.name] = node
        reads: list[Node] = []
        if isinstance(node, Figure):
            if isinstance(node.formula, Rule):
                reads += node.formula.stands_on()
                rule = node.formula
                is_plain = self._in_outline or (self._by_year and isinstance(rule, Discounted))
                formula, guards = (rule.outline(), ()) if is_plain else rule.expand(self)
                node = replace(node, formula=formula, guards=guards, rule=rule)
            reads += node.reads()
            yearly = self.is_yearly(node.formula)
            if yearly and node.guards:
                raise FormulaError(f"{node.name}: a yearly row cannot have an `unless`.")
        else:
            yearly = node is YEAR or (isinstance(node, Input) and node.shape == "years")
        upstream = 0
        for read in reads:
            name = self.resolve(read).name
            upstream |= self._bits[name] | self._upstream[name]
        self._bits[node.name], self._upstream[node.name] = 1 << len(self._bits), upstream
        self._yearly[node.name] = yearly
        self._resolved[node.name] = node
        self._open.pop()
        return node

    def rests_on(self, node: Node, names: Iterable[str]) -> bool:
        """Whether it follows from any of those nodes."""
        upstream = self._upstream[self.resolve(node).name]
        return any(upstream & self._bits.get(name, 0) for name in names)

    def is_yearly(self, expr: Expr) -> bool:
        if isinstance(expr, Node):
            return self._yearly[self.resolve(expr).name]
        if not isinstance(expr, Call):
            return False
        yearly = [self.is_yearly(operand) for operand in expr.operands]
        if expr.operator.spans_years:
            if not (all(yearly) if expr.operator.name == "total" else yearly[0]):
                raise FormulaError(f"{expr.operator.name} takes yearly rows.")
            return False
        return any(yearly)


def _follows_by_rule(node: Node) -> bool:
    return isinstance(node, Figure) and (node.rule is not None or isinstance(node.formula, Rule))
