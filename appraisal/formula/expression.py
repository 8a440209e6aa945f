"""Expression trees. Arithmetic on them builds a formula; it never works one out."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NoReturn

from appraisal.formula import operators as op
from appraisal.formula.operators import Operator


class FormulaError(Exception):
    """A declaration is wrong. This is a fault in the model, never in a user's input."""


class Expr:
    # Without this, numpy would try to broadcast over an expression.
    __array_ufunc__ = None

    def __bool__(self) -> NoReturn:
        raise FormulaError("An expression has no truth value: use where(), all_of() or any_of().")

    def __add__(self, other: Operand) -> Expr:
        return call(op.ADD, self, other)

    def __radd__(self, other: Operand) -> Expr:
        return call(op.ADD, other, self)

    def __sub__(self, other: Operand) -> Expr:
        return call(op.SUBTRACT, self, other)

    def __rsub__(self, other: Operand) -> Expr:
        return call(op.SUBTRACT, other, self)

    def __mul__(self, other: Operand) -> Expr:
        return call(op.MULTIPLY, self, other)

    def __rmul__(self, other: Operand) -> Expr:
        return call(op.MULTIPLY, other, self)

    def __truediv__(self, other: Operand) -> Expr:
        return call(op.DIVIDE, self, other)

    def __rtruediv__(self, other: Operand) -> Expr:
        return call(op.DIVIDE, other, self)

    def __pow__(self, other: Operand) -> Expr:
        return call(op.POWER, self, other)

    def __neg__(self) -> Expr:
        return call(op.NEGATE, self)

    def __lt__(self, other: Operand) -> Expr:
        return call(op.LESS, self, other)

    def __le__(self, other: Operand) -> Expr:
        return call(op.AT_MOST, self, other)

    def __gt__(self, other: Operand) -> Expr:
        return call(op.MORE, self, other)

    def __ge__(self, other: Operand) -> Expr:
        return call(op.AT_LEAST, self, other)

    def equals(self, other: Operand) -> Expr:
        return call(op.EQUAL, self, other)


Operand = Expr | int


@dataclass(frozen=True, eq=False)
class Constant(Expr):
    value: float
    meaning: str = ""


@dataclass(frozen=True, eq=False)
class Label(Expr):
    """One of the choices of a text figure. numpy carries its position, and Excel its text."""

    text: str
    position: int


@dataclass(frozen=True, eq=False)
class Call(Expr):
    operator: Operator
    operands: tuple[Expr, ...]


def as_expr(operand: Operand) -> Expr:
    if isinstance(operand, Expr):
        return operand
    if isinstance(operand, bool) or operand not in (0, 1):
        raise FormulaError(f"{operand!r} may not stand in a formula: make it an input, or a conversion().")
    return Constant(float(operand))


def is_condition(expr: Expr) -> bool:
    return isinstance(expr, Call) and expr.operator.is_condition


def is_linear(expr: Call, varying: Sequence[bool]) -> bool:
    """Whether it only adds up, or scales, those of its operands that vary."""
    return (
        (expr.operator in (op.ADD, op.SUBTRACT, op.NEGATE) and all(varying))
        or (expr.operator is op.MULTIPLY and not all(varying))
        or (expr.operator is op.DIVIDE and not varying[1])
    )


def call(operator: Operator, *operands: Operand) -> Expr:
    exprs = tuple(map(as_expr, operands))
    for position, expr in enumerate(exprs):
        if is_condition(expr) != operator.takes_condition(position):
            raise FormulaError(f"{operator.name}: a condition is not a number; use flag().")
    return Call(operator, exprs)


def leaves(expr: Expr) -> Iterator[Expr]:
    if isinstance(expr, Call):
        for operand in expr.operands:
            yield from leaves(operand)
    else:
        yield expr


def map_leaves(expr: Expr, change: Callable[[Expr], Expr]) -> Expr:
    if isinstance(expr, Call):
        return Call(expr.operator, tuple(map_leaves(operand, change) for operand in expr.operands))
    return change(expr)
