"""What a class pays: one price per kWh, or a monthly fee, a demand charge, blocks and times of use."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from appraisal.formula import (
    Check,
    Expr,
    Figure,
    Input,
    Node,
    Operand,
    Unit,
    check,
    figure,
    flag,
    phrase,
    sum_of,
)
from appraisal.model.customers.classes import CustomerClass
from appraisal.model.sources import PRACTICE
from appraisal.model.structure import TariffForm
from appraisal.model.units import MONEY_A_MONTH, MONEY_PER_KWH, SHARE

MONTHLY_KWH = Unit("kWh/month", 1)
DEMAND_CHARGE = Unit("money/kW/month", 2)


def as_appraised(amount: Node) -> Figure:
    """A price that the run's what-ifs hold, so that a change of tariff moves along the demand curve."""
    return figure(
        f"appraised_{amount.name}",
        phrase("{label}, as appraised", label=amount.label),
        amount.unit,
        amount,
        source=PRACTICE,
        note="Evidence of what customers would pay. Scenarios, sensitivity and risk leave it where it is.",
    )


@dataclass(frozen=True)
class Period:
    hours: tuple[int, int]
    price: Input
    # Of the class's kWh, on the grid and in a mini-grid's shorter day.
    share: Input
    minigrid_share: Input


@dataclass(frozen=True)
class Charges:
    """The amounts of a tariff structure, and the share of the kWh that falls in each time of use."""

    fee: Node | None
    demand_charge: Node | None
    prices: Sequence[Node]
    limits: Sequence[Node]
    timed: Sequence[tuple[Node, Node]]

    def standing(self, load: Node) -> list[Expr]:
        """What one connection pays in a month, whatever it uses."""
        fee: list[Expr] = [] if self.fee is None else [self.fee]
        return fee if self.demand_charge is None else [*fee, self.demand_charge * load]

    def metered(self, kwh: Expr) -> list[Expr]:
        """Flags stand in for MIN and MAX, which a spreadsheet cannot apply year by year in one cell."""
        timed = [kwh * sum_of(share * price for share, price in self.timed)] if self.timed else []
        if not self.prices:
            return timed
        steps = (
            (after - before) * (kwh - limit) * flag(kwh > limit) for before, after, limit in self._steps()
        )
        return [self._untimed(sum_of([self.prices[0] * kwh, *steps])), *timed]

    def last_price(self) -> Operand:
        """Of one more kWh, beyond the last block."""
        return sum_of(
            [*(share * price for share, price in self.timed), *map(self._untimed, self.prices[-1:])]
        )

    def fixed_part(self, load: Node) -> Operand:
        """Of a month's bill beyond the last block, once every kWh is charged the last price."""
        steps = (self._untimed((before - after) * limit) for before, after, limit in self._steps())
        return sum_of([*self.standing(load), *steps])

    def _steps(self) -> Iterator[tuple[Node, Node, Node]]:
        return zip(self.prices, self.prices[1:], self.limits, strict=False)

    def _untimed(self, amount: Expr) -> Expr:
        return amount * (1 - sum_of(share for share, _ in self.timed)) if self.timed else amount


class FlatTariff:
    periods: Sequence[Period] = ()

    def __init__(self, customers: CustomerClass) -> None:
        self.price = customers.tariff
        self.appraised = as_appraised(self.price)
        self.anchors = [self.appraised]


class Tariff:
    """The inputs of one class's tariff structure."""

    def __init__(self, form: TariffForm) -> None:
        self.form = form
        key, label = form.key, form.key.capitalize().replace("_", " ")
        title, self._noun = phrase("{label} tariff", label=label), phrase("{label:lower}", label=label)
        self.title = title
        self.fee = Input(
            f"tariff_{key}_monthly_fee", phrase("{label}: monthly fee", label=title), MONEY_A_MONTH
        )
        self.demand_charge = Input(
            f"tariff_{key}_demand_charge",
            phrase("{label}: demand charge", label=title),
            DEMAND_CHARGE,
            "On the connected load.",
        )
        self.prices = [
            Input(
                f"tariff_{key}_block{n}_price",
                phrase("{label}: price in block {number}", label=title, number=str(n)),
                MONEY_PER_KWH,
            )
            for n in range(1, form.blocks + 1)
        ]
        self.limits = [
            Input(
                f"tariff_{key}_block{n}_kwh",
                phrase("{label}: block {number} ends at", label=title, number=str(n)),
                MONTHLY_KWH,
            )
            for n in range(1, form.blocks)
        ]
        self.periods = [self._period(n, hours) for n, hours in enumerate(form.periods, 1)]
        amounts = [
            *([self.fee] if form.has_fee else []),
            *([self.demand_charge] if form.has_demand_charge else []),
            *self.prices,
            *self.limits,
            *(each.price for each in self.periods),
        ]
        self._anchors = {node.name: as_appraised(node) for node in amounts}
        self.anchors = list(self._anchors.values())

    def _period(self, number: int, hours: tuple[int, int]) -> Period:
        key, span = (
            self.form.key,
            phrase("from {start}:00 to {end}:00", start=str(hours[0]), end=str(hours[1])),
        )
        name, label = (
            f"{key}_period{number}_share",
            phrase("Share of {customers} use {span}", customers=self._noun, span=span),
        )
        return Period(
            hours,
            Input(
                f"tariff_{key}_period{number}_price",
                phrase("{label}: price {span}", label=self.title, span=span),
                MONEY_PER_KWH,
            ),
            Input(name, label, SHARE, "From the daily shape of the load.", scope="search"),
            Input(f"minigrid_{name}", phrase("{label}, on a mini-grid", label=label), SHARE, scope="search"),
        )

    def charges(self, *, in_short_day: bool, appraised: bool = False) -> Charges:
        amount: Callable[[Node], Node] = (
            (lambda node: self._anchors[node.name]) if appraised else lambda node: node
        )
        return Charges(
            amount(self.fee) if self.form.has_fee else None,
            amount(self.demand_charge) if self.form.has_demand_charge else None,
            list(map(amount, self.prices)),
            list(map(amount, self.limits)),
            [
                (each.minigrid_share if in_short_day else each.share, amount(each.price))
                for each in self.periods
            ],
        )

    def checks(self) -> list[Check]:
        return [
            check(
                f"{upper.name}_rises",
                phrase("{label} more than the block before", label=upper.label),
                fails=upper <= lower,
                severity="error",
                message="A block ends at {end}, and the one before it at {end_before}.",
                values={"end": upper, "end_before": lower},
                remedy="Give each block's end as the month's total so far.",
                blames=[upper, lower],
            )
            for lower, upper in zip(self.limits, self.limits[1:], strict=False)
        ]
