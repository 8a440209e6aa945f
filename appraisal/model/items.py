"""Users' own costs, benefits and transfers, as lines of the options that bear them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from appraisal.formula import (
    YEAR,
    Block,
    Check,
    Expr,
    Input,
    Node,
    Section,
    Unit,
    flag,
    modulo,
    phrase,
)
from appraisal.model.common import product
from appraisal.model.customers.village_customers import Customers
from appraisal.model.lines import GROUPS, PROJECT, Conversion, Line, Lines, Purpose
from appraisal.model.options.option import Option
from appraisal.model.run import Run
from appraisal.model.shadow_prices import MakeUp
from appraisal.model.structure import ItemForm, Stated
from appraisal.model.timing import LONGEST_LIFE, Timing, life, pv
from appraisal.model.units import MONEY_PER_KM, MONEY_PER_KWH_FINE, SHARE, YEAR_NUMBER

# What an amount may be for, besides each connection of one class, with the amount's unit.
QUANTITIES = {
    "village": Unit("money", 2),
    "connection": Unit("money/connection", 2),
    "kwh": MONEY_PER_KWH_FINE,
    "ht_km": MONEY_PER_KM,
    "lt_km": MONEY_PER_KM,
    "capital": SHARE,
}
_GROUPS = {group.key: group for group in GROUPS}


@dataclass(frozen=True, eq=False)
class Item:
    form: ItemForm
    amount: Input
    # The year in which it falls, or the years between; None where it has neither.
    years: Input | None
    make_up: MakeUp
    conversion: Conversion

    def inputs(self) -> list[Input]:
        shares = self.make_up.shares.values() if self.form.kind == "cost" else ()
        return [self.amount, *([] if self.years is None else [self.years]), *shares]

    def is_converted(self, stated: Stated) -> bool:
        return self.form.kind == "cost" and stated(*self.make_up.shares.values())


@cache
def item(form: ItemForm) -> Item:
    key, label = form.key, form.label
    years = None
    if form.when == "year":
        years = Input(
            f"{key}_year",
            phrase("{label}: year in which it falls", label=label),
            YEAR_NUMBER,
            maximum=LONGEST_LIFE,
            whole=True,
            scope="run",
        )
    elif form.when == "every":
        years = life(f"{key}_interval", phrase("{label}: years between one and the next", label=label))
    amount = Input(
        f"{key}_amount",
        phrase("{label}: amount", label=label),
        QUANTITIES.get(form.per, QUANTITIES["connection"]),
        maximum=1 if form.per == "capital" else None,
    )
    make_up = MakeUp.of(key, label, optional=True)
    return Item(form, amount, years, make_up, make_up.conversion(make_up.factor(), make_up.to_workers()))


def _borne_by(key: str, run: Run) -> list[Item]:
    return [item(form) for form in run.structure.items if not form.options or key in form.options]


def lines_of(option: Option, run: Run) -> dict[Line, str]:
    """Each with what its amount is per."""
    found = ((_line(each, option, run.stated), each.form.per) for each in _borne_by(option.key, run))
    return {line: per for line, per in found if line is not None}


def _line(each: Item, option: Option, stated: Stated) -> Line | None:
    """None where the option has nothing for it to fall on, as kits have no line."""
    form, lines = each.form, Lines(option.names)
    if (amounts := _amounts(each, option)) is None:
        return None
    name, label = f"item_{form.key}", form.label
    purpose: Purpose = (
        "building" if form.kind == "cost" and form.when in ("building", "connection") else "other"
    )
    if form.kind == "transfer":
        return lines.transfer(
            name, label, amounts, purpose, paid_by=_GROUPS[form.paid_by], to=_GROUPS[form.received_by]
        )
    if form.kind == "benefit":
        return lines.benefit(name, label, amounts, purpose, to=_GROUPS[form.received_by])
    return lines.cost(
        name,
        label,
        amounts,
        purpose,
        price=each.conversion if each.is_converted(stated) else None,
        paid_by=_GROUPS[form.paid_by],
        follows_capital=form.per == "capital" or purpose == "building",
    )


def _amounts(each: Item, option: Option) -> Expr | None:
    form, service = each.form, option.service
    if form.per == "kwh":
        return each.amount * service.delivered_kwh
    customers = {"connection": service.connections} | {key: use.count for key, use in service.uses.items()}
    others = {"ht_km": option.ht_km, "lt_km": option.lt_km, "capital": option.capital_cost}
    quantity = customers.get(form.per, others.get(form.per))
    if quantity is None and form.per != "village":
        return None
    amount, row = _spread(each, quantity, service.customers, service.timing)
    return amount * row


def _spread(each: Item, quantity: Expr | None, customers: Customers, timing: Timing) -> tuple[Expr, Node]:
    """Its amount on so much, and the share of that which falls in each year."""
    form, amount = each.form, product(each.amount, quantity)
    follows_take_up = form.per == "connection" or form.per in customers.by_key
    in_the_end = customers.in_the_end(amount) if follows_take_up else amount
    running = timing.connected if follows_take_up else timing.operating
    if form.when == "building":
        return in_the_end, timing.build
    if form.when == "connection":
        return amount, timing.connecting if follows_take_up else timing.opening
    if form.when == "yearly":
        return amount, running
    assert each.years is not None

    def row(words: str, formula: Expr) -> Node:
        label = phrase("{label}: {part}", label=form.label, part=words)
        return timing.own_row(f"item_{form.key}_timing", label, formula)

    if form.when == "year":
        return in_the_end, row("its year", flag(YEAR.equals(each.years)))
    return amount, row("its years", running * flag(modulo(timing.age, each.years).equals(0)))


@dataclass(frozen=True, eq=False)
class ItemCosts:
    """What an option's items would cost on other quantities than its own, such as those of another design."""

    run: Run
    key: str
    timing: Timing

    def on(self, quantities: Mapping[str, Expr | None], *, economic: bool = False) -> list[Expr]:
        """The present cost to the project, or to the economy, of each item that is per one of these.

        None stands for one, and the kWh are discounted already.
        """
        found = []
        for each in _borne_by(self.key, self.run):
            form = each.form
            if form.kind == "cost" and form.per in quantities and (economic or form.paid_by == PROJECT.key):
                factor = each.conversion.factor if economic and each.is_converted(self.run.stated) else None
                found.append(product(factor, self._present(each, quantities[form.per])))
        return found

    def _present(self, each: Item, quantity: Expr | None) -> Expr:
        if each.form.per == "kwh":
            return product(each.amount, quantity)
        amount, row = _spread(each, quantity, self.run.customers, self.timing)
        return amount * pv(row)


def section(run: Run) -> Section:
    found = list(map(item, run.structure.items))
    blocks = [
        Block(
            each.form.label,
            [*each.inputs(), each.conversion.factor]
            if each.is_converted(run.stated)
            else [node for node in each.inputs() if not node.optional],
        )
        for each in found
    ]
    return Section(
        "items",
        "Items",
        "Further costs, benefits and transfers",
        "Each is a line of the options that bear it.",
        blocks,
    )


def checks(run: Run) -> list[Check]:
    return [each.make_up.check() for each in map(item, run.structure.items) if each.is_converted(run.stated)]
