"""Declarations that several themes share."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import reduce

from appraisal.formula import Expr, Figure, Input, Node, Operand, Unit, absolute, conversion, figure, round_up
from appraisal.model.units import MONEY

NO_USE = "no electricity is used"

DAYS_A_YEAR = conversion(365, "days in a year")
HOURS_A_YEAR = conversion(8760, "hours in a year")
MONTHS_A_YEAR = conversion(12, "months in a year")
KG_A_TONNE = conversion(1000, "kg in a tonne")

check_tolerance = Input(
    "check_tolerance",
    "Difference that a check lets pass",
    Unit("ratio", 4),
    above_minimum=True,
    maximum=1,
    scope="run",
)
trusted_decimals = Input(
    "trusted_decimals",
    "Decimals kept before rounding up",
    Unit("count"),
    "Keeps the last digits of computer arithmetic from adding a whole unit.",
    minimum=1,
    maximum=9,
    whole=True,
    scope="run",
)


def whole_units(amount: Expr) -> Expr:
    return round_up(amount, trusted_decimals)


def differ(one: Expr, other: Operand) -> Expr:
    return absolute(one - other) > check_tolerance


def flow(name: str, label: str, formula: Expr, *, source: str, note: str = "") -> Figure:
    """Money in each year. Write it as amounts times timing rows, so that its present value is one line."""
    return figure(name, label, MONEY, formula, source=source, note=note)


@dataclass(frozen=True)
class Line:
    """A line of an account: a flow that is added, or taken away."""

    flow: Figure
    sign: int


def net(terms: Iterable[tuple[int, Node]]) -> Expr:
    """Adds and subtracts, by the sign of each term."""
    (sign, first), *rest = terms
    start: Expr = first if sign > 0 else -first
    return reduce(lambda sum_, term: sum_ + term[1] if term[0] > 0 else sum_ - term[1], rest, start)
