"""Bills with a monthly fee, a demand charge, blocks and times of use, in place of one price per kWh."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from appraisal.formula import (
    Block,
    Check,
    Expr,
    Figure,
    Input,
    Node,
    Operand,
    Section,
    Unit,
    check,
    figure,
    flag,
    sum_of,
    where,
)
from appraisal.model.common import MONTHS_A_YEAR, flow
from appraisal.model.financial import CLASS_BILLS, capital_cost, revenue
from appraisal.model.households import domestic_price
from appraisal.model.load_shapes import LOAD_SHAPES
from appraisal.model.sources import LOUIE
from appraisal.model.timing import GRID, consumption, pv
from appraisal.model.units import MONEY_A_MONTH, MONEY_PER_CONNECTION, MONEY_PER_KWH, SHARE
from appraisal.model.village import CLASSES, DOMESTIC, connections

MONTHLY_KWH = Unit("kWh/month", 1)
DEMAND_CHARGE = Unit("money/kW/month", 2)
NOBODY = "nobody is connected"


@dataclass(frozen=True)
class TariffForm:
    """Which charges one class pays. Their amounts are inputs."""

    key: str
    has_fee: bool = False
    has_demand_charge: bool = False
    blocks: int = 0
    # From one hour of the day up to another; a period may run past midnight.
    periods: tuple[tuple[int, int], ...] = ()


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class PeriodShare(Input):
    """The share of a class's kWh that falls in a period. A mini-grid's shorter day has its own."""

    on_minigrid: Input


@dataclass(frozen=True)
class Period:
    hours: tuple[int, int]
    price: Input
    share: PeriodShare


class Tariff:
    def __init__(self, form: TariffForm) -> None:
        self.form = form
        key, title = form.key, f"{form.key.capitalize()} tariff"
        self.customers = next(each for each in CLASSES if each.key == key)
        self.fee = Input(f"tariff_{key}_monthly_fee", f"{title}: monthly fee", MONEY_A_MONTH)
        self.demand_charge = Input(
            f"tariff_{key}_demand_charge", f"{title}: demand charge", DEMAND_CHARGE, "On the connected load."
        )
        self.prices = [
            Input(f"tariff_{key}_block{n}_price", f"{title}: price in block {n}", MONEY_PER_KWH)
            for n in range(1, form.blocks + 1)
        ]
        self.limits = [
            Input(f"tariff_{key}_block{n}_kwh", f"{title}: block {n} ends at", MONTHLY_KWH)
            for n in range(1, form.blocks)
        ]
        self.periods = [self._period(n, hours) for n, hours in enumerate(form.periods, 1)]
        self.block, self.replacements = self._declare()

    def _period(self, number: int, hours: tuple[int, int]) -> Period:
        key, span = self.form.key, "from {}:00 to {}:00".format(*hours)
        name, label = f"{key}_period{number}_share", f"Share of {key} use {span}"
        own = Input(f"minigrid_{name}", f"{label}, on a mini-grid", SHARE, scope="search")
        return Period(
            hours,
            Input(
                f"tariff_{key}_period{number}_price",
                f"{key.capitalize()} tariff: price {span}",
                MONEY_PER_KWH,
            ),
            PeriodShare(
                name, label, SHARE, "From the daily shape of the load.", scope="search", on_minigrid=own
            ),
        )

    def _standing(self) -> list[Expr]:
        """What one connection pays in a month, whatever it uses."""
        return [
            *([self.fee] if self.form.has_fee else []),
            *([self.demand_charge * self.customers.load] if self.form.has_demand_charge else []),
        ]

    def _metered(self, kwh: Expr) -> list[Expr]:
        """Flags stand in for MIN and MAX, which a spreadsheet cannot apply year by year in one cell."""
        timed = [kwh * sum_of(each.share * each.price for each in self.periods)] if self.periods else []
        if not self.prices:
            return timed
        blocks = sum_of(
            [
                self.prices[0] * kwh,
                *(
                    (after - before) * (kwh - limit) * flag(kwh > limit)
                    for before, after, limit in self._steps()
                ),
            ]
        )
        return [self._untimed(blocks), *timed]

    def last_price(self) -> Operand:
        """Of one more kWh, beyond the last block."""
        prices = [each.share * each.price for each in self.periods]
        prices += [self._untimed(price) for price in self.prices[-1:]]
        return sum_of(prices) if prices else 0

    def fixed_part(self) -> Operand:
        """Of a month's bill beyond the last block, once every kWh is charged the last price."""
        parts = [
            *self._standing(),
            *(self._untimed((before - after) * limit) for before, after, limit in self._steps()),
        ]
        return sum_of(parts) if parts else 0

    def _steps(self) -> Iterator[tuple[Input, Input, Input]]:
        return zip(self.prices, self.prices[1:], self.limits, strict=False)

    def _untimed(self, amount: Expr) -> Expr:
        return amount * (1 - sum_of(each.share for each in self.periods)) if self.periods else amount

    def _declare(self) -> tuple[Block, list[Node]]:
        """Its rows, and the figures that take the place of their namesakes."""
        key, customers = self.form.key, self.customers

        def own(name: str, label: str, unit: Unit, formula: Expr) -> Figure:
            return figure(f"{key}_{name}", label.format(key), unit, formula, source=LOUIE)

        full = own(
            "monthly_kwh",
            "One {} connection's use at full demand",
            MONTHLY_KWH,
            customers.kwh / MONTHS_A_YEAR,
        )
        used = own("metered_kwh", "One {} connection's use, year by year", MONTHLY_KWH, full * consumption)
        standing = [sum_of(self._standing()) * GRID.operating] if self._standing() else []
        bill = own(
            "metered_bill",
            "One {} bill, year by year",
            MONEY_A_MONTH,
            sum_of([*standing, *self._metered(used)]),
        )
        self.full_bill = own(
            "monthly_bill",
            "One {} bill at full demand",
            MONEY_A_MONTH,
            sum_of([*self._standing(), *self._metered(full)]),
        )
        flat = CLASS_BILLS[key]
        replacements: list[Node] = [
            flow(flat.name, flat.label, customers.count * MONTHS_A_YEAR * bill, source=LOUIE)
        ]
        if customers is DOMESTIC:
            mean = where(full > 0, self.full_bill / full, 0)
            replacements.append(
                figure(domestic_price.name, domestic_price.label, MONEY_PER_KWH, mean, source=LOUIE)
            )
        return Block(f"{key.capitalize()} tariff", [self.full_bill, bill]), replacements

    def checks(self) -> list[Check]:
        return [
            check(
                f"{upper.name}_rises",
                f"{upper.label} more than the block before",
                fails=upper <= lower,
                severity="error",
                message=f"A block ends at {{{upper.name}}}, and the one before it at {{{lower.name}}}.",
                remedy="Give each block's end as the month's total so far.",
                blames=[upper, lower],
            )
            for lower, upper in zip(self.limits, self.limits[1:], strict=False)
        ]


revenue_per_user = figure(
    "revenue_per_user",
    "Revenue per user",
    MONEY_A_MONTH,
    pv(revenue) / (connections * pv(GRID.operating) * MONTHS_A_YEAR),
    source=LOUIE,
    note="Bills collected, levelled over the years of operation.",
    unless=[(connections <= 0, NOBODY)],
)
cost_per_connection = figure(
    "cost_per_connection",
    "Capital cost per connection",
    MONEY_PER_CONNECTION,
    capital_cost / connections,
    source=LOUIE,
    unless=[(connections <= 0, NOBODY)],
)
PER_CUSTOMER = (revenue_per_user, cost_per_connection)


def section(tariffs: Sequence[Tariff], hourly_load: bool) -> Section:
    is_timed = any(each.periods for each in tariffs) and not hourly_load
    return Section(
        "tariffs",
        "Tariffs",
        "Tariffs and revenue per user",
        "What one customer pays the grid, and what it costs to connect one.",
        [
            *(each.block for each in tariffs),
            Block("Use through the day", list(LOAD_SHAPES.values()) if is_timed else []),
            Block("Per customer", PER_CUSTOMER),
        ],
    )
