"""Declarations that several themes share."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import reduce

from appraisal.formula import (
    Check,
    Expr,
    Figure,
    Input,
    Operand,
    Phrase,
    Unit,
    absolute,
    check,
    conversion,
    figure,
    phrase,
    round_up,
    sum_of,
)
from appraisal.model.sources import PRACTICE
from appraisal.model.units import MONEY

NO_USE = "no electricity is used"
NOBODY = "nobody is connected"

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
class Names:
    """Declares the figures of one option, or of one timing, under names and labels of its own."""

    prefix: str = ""
    owner: str = ""
    source: str = PRACTICE

    def citing(self, source: str) -> Names:
        return replace(self, source=source)

    def title(self, label: str) -> str:
        return phrase("{label}, {owner}", label=label, owner=self.owner) if self.owner else label

    def untitled(self, label: str) -> str:
        """A label as it was before `title`."""
        is_titled = isinstance(label, Phrase) and label.parts.get("owner") == self.owner
        return label.parts["label"] if isinstance(label, Phrase) and is_titled else label

    def figure(
        self,
        name: str,
        label: str,
        unit: Unit,
        formula: Operand,
        *,
        note: str = "",
        unless: Sequence[tuple[Expr, str]] = (),
    ) -> Figure:
        name, label = self.prefix + name, self.title(label)
        return figure(name, label, unit, formula, source=self.source, note=note, unless=unless)

    def money(self, name: str, label: str, formula: Operand, *, note: str = "") -> Figure:
        """An amount, or a flow: write that as amounts times timing rows."""
        return self.figure(name, label, MONEY, formula, note=note)

    def sums_agree(self, name: str, label: str, one: Expr, other: Operand) -> Check:
        return check(self.prefix + name, self.title(label), fails=differ(one, other), severity="integrity")


def product(*factors: Expr | None) -> Expr:
    """Of those that a run has."""
    return reduce(Expr.__mul__, (each for each in factors if each is not None))


def net(terms: Iterable[tuple[int, Expr]]) -> Expr:
    """Adds and subtracts, by the sign of each term."""
    if not (terms := list(terms)):
        return sum_of(())
    (sign, first), *rest = terms
    start: Expr = first if sign > 0 else -first
    return reduce(lambda sum_, term: sum_ + term[1] if term[0] > 0 else sum_ - term[1], rest, start)
