"""One class of customer under one option: what it uses, what it pays, and what that is worth."""

from __future__ import annotations

from dataclasses import dataclass

from appraisal.formula import (
    Check,
    Expr,
    Figure,
    Input,
    Node,
    Unit,
    absent,
    absolute,
    all_of,
    check,
    flag,
    given,
    maximum,
    minimum,
    otherwise,
    phrase,
    sum_of,
    where,
)
from appraisal.model.common import MONTHS_A_YEAR, Names, check_tolerance, product
from appraisal.model.customers.classes import AGRICULTURAL, DOMESTIC
from appraisal.model.customers.demand import YEARLY_KWH, DemandCurve
from appraisal.model.customers.tariffs import MONTHLY_KWH, Charges, FlatTariff, Tariff
from appraisal.model.customers.village_customers import Segment
from appraisal.model.sources import LOUIE, study
from appraisal.model.structure import Stated
from appraisal.model.timing import Timing
from appraisal.model.units import KWH_A_YEAR, MONEY_A_MONTH, MONEY_PER_KWH


@dataclass(frozen=True, eq=False)
class Delivery:
    """How an option's supply reaches its customers over the years."""

    timing: Timing
    # Of the promised kWh; None where all are delivered.
    availability: Node | None
    # Rows, as shares of full demand: what is delivered without growth, and with it.
    service: Figure
    consumption: Figure


@dataclass(frozen=True, eq=False)
class UseFlows:
    """Of a whole class, in each year."""

    bills: Figure
    worth: Expr
    at_reference_price: Expr


def _weighed(is_first: Expr, first: Expr, second: Expr) -> Expr:
    """Chooses between two flows by a flag, which keeps each an amount times a shared row."""
    return is_first * first + (1 - is_first) * second


class Use:
    """What metered customers and those with kits have in common."""

    # Of one connection, at full demand.
    kwh: Node
    yearly_bill: Expr

    def __init__(self, names: Names, segment: Segment, stated: Stated, *, in_short_day: bool = False) -> None:
        """`in_short_day`, only the demand that falls in a mini-grid's promised hours is served."""
        self.names, self.segment, self.in_short_day = names, segment, in_short_day
        self.of = customers = segment.of
        self.count = segment.count
        self._has_reference = stated(customers.reference_tariff)
        self._has_price = customers is DOMESTIC or stated(customers.displaced_price)
        self.share = share = customers.promised_share if in_short_day else None
        self.reference_kwh = segment.kwh
        if share is not None:
            words = "demand of one in the promised hours"
            self.reference_kwh = self._figure("promised_kwh", words, YEARLY_KWH, segment.kwh * share)

        self.today: Figure | None = None
        if self._has_price or stated(customers.displaced_kwh):
            today = otherwise(customers.displaced_kwh, 0)
            # Where the promised hours give less than is bought today, the customer goes on buying the rest.
            today = today if share is None else minimum(today, maximum(today, segment.kwh) * share)
            self.today = self._figure("today_kwh", "today's energy that can be displaced", YEARLY_KWH, today)

        self.reference_price = self._grid_price(appraised=True)
        if self._has_reference:
            typed = otherwise(customers.reference_tariff, self.reference_price)
            self.reference_price = self._figure("reference_price", "reference price", MONEY_PER_KWH, typed)
        self.curve: DemandCurve | None = None
        if self._has_price and self.today is not None and customers is not AGRICULTURAL:
            self.curve = DemandCurve(names, customers, self.today, self.reference_kwh, self.reference_price)

    def _value(self, price: Expr | None) -> None:
        """Declares what follows from `kwh`. `price` is what one more kWh costs the customer."""
        customers = self.of
        self.annual_kwh = self._figure(
            "kwh", "yearly use of all", KWH_A_YEAR, self.count * self.kwh, study("ch. 4")
        )
        self.displaced_kwh = None if self.today is None else minimum(self.kwh, self.today)
        evidence = [
            *([customers.displaced_price] if self._has_price else []),
            *([customers.reference_tariff] if self._has_reference else []),
        ]
        # 1 where nothing but the bills and fees tells what the class would pay.
        self.lacks_evidence = flag(*map(absent, evidence)) if evidence else None
        self.benefit = None if self.curve is None else self.curve.worth(self.kwh, price)
        self.checks: list[Check] = [] if self.curve is None else [self.curve.zero_price_check(price)]

    def _figure(self, name: str, words: str, unit: Unit, formula: Expr, source: str = "") -> Figure:
        names = self.names.citing(source) if source else self.names
        return names.figure(
            f"{self.of.key}_{name}", phrase("{label}: {part}", label=self.of.label, part=words), unit, formula
        )

    def charges(self, *, appraised: bool = False) -> Charges | None:
        """None for one price per kWh."""
        tariff = self.segment.tariff
        return (
            tariff.charges(in_short_day=self.in_short_day, appraised=appraised)
            if isinstance(tariff, Tariff)
            else None
        )

    def _monthly_bill(self, charges: Charges, kwh: Expr) -> Expr:
        return sum_of([*charges.standing(self.of.load), *charges.metered(kwh / MONTHS_A_YEAR)])

    def _grid_price(self, *, appraised: bool) -> Node:
        """Under a tariff structure, the mean price of a kWh at the reference use."""
        tariff, kwh = self.segment.tariff, self.reference_kwh
        if isinstance(tariff, FlatTariff):
            return tariff.appraised if appraised else tariff.price
        charges = tariff.charges(in_short_day=self.in_short_day, appraised=appraised)
        name, words = (
            ("appraised_price", "mean price of a kWh as appraised")
            if appraised
            else ("mean_price", "mean price of a kWh")
        )
        mean = where(kwh > 0, self._monthly_bill(charges, kwh) * MONTHS_A_YEAR / kwh, 0)
        return self._figure(name, words, MONEY_PER_KWH, mean, LOUIE)

    def flows(self, delivery: Delivery) -> UseFlows:
        raise NotImplementedError

    def _flows(self, delivery: Delivery, bills: Figure, appraised_bills: Expr | None = None) -> UseFlows:
        """`appraised_bills` are those of a tariff structure as it was appraised."""
        has_reference = flag(given(self.of.reference_tariff)) if self._has_reference else None
        at_price = at_mean_price = self.annual_kwh * self.reference_price * delivery.consumption
        if appraised_bills is not None:
            at_price = (
                appraised_bills
                if has_reference is None
                else _weighed(has_reference, at_price, appraised_bills)
            )
        if self.curve is None or self.benefit is None:
            return UseFlows(bills, at_price, at_price)
        # With no reference price of its own, growth beyond full demand is worth that price and no more.
        row: Expr = delivery.service
        if has_reference is not None:
            row = _weighed(has_reference, delivery.consumption, delivery.service)
        worth = at_mean_price + self.count * (self.benefit - self.reference_price * self.kwh) * row
        if appraised_bills is not None:
            worth = _weighed(self.curve.is_priced, worth, at_price)
        return UseFlows(bills, worth, at_price)


class MeteredUse(Use):
    """Customers on a line, who pay for each kWh and use more as it gets cheaper."""

    def __init__(
        self, names: Names, segment: Segment, stated: Stated, own_tariff: Input | None, *, in_short_day: bool
    ) -> None:
        super().__init__(names, segment, stated, in_short_day=in_short_day)
        self.own_tariff = own_tariff
        self.price = self._grid_price(appraised=False)
        if own_tariff is not None:
            self.price = self._figure(
                "price", "price of a kWh", MONEY_PER_KWH, otherwise(own_tariff, self.price)
            )
        self.kwh = self.reference_kwh
        if self.curve is not None:
            self.kwh = self._figure(
                "use", "yearly use of one at its tariff", YEARLY_KWH, self.curve.use_at(self.price)
            )
        self.yearly_bill = self.kwh * self.price
        self.full_bill: Figure | None = None
        if (charges := self.charges()) is not None:
            self.full_bill = self._figure(
                "monthly_bill",
                "one bill at full demand",
                MONEY_A_MONTH,
                self._monthly_bill(charges, self.kwh),
                LOUIE,
            )
            self.yearly_bill = self.by_tariff(self.yearly_bill, self.full_bill * MONTHS_A_YEAR)
        self._value(self.price)

    def by_tariff(self, own: Expr, structured: Expr) -> Expr:
        """The first where the option has a price of its own, and otherwise the second."""
        return (
            structured if self.own_tariff is None else _weighed(flag(given(self.own_tariff)), own, structured)
        )

    def evidence_check(self) -> Check:
        """With no reference price, a typed tariff is taken as the price at which the set's use is bought."""
        customers, of_set = self.of, self.of.tariff_of_set
        is_moved = (
            absolute(self.reference_price - otherwise(of_set, self.reference_price))
            > check_tolerance * self.reference_price
        )
        return check(
            f"{customers.key}_reference",
            phrase(
                "{label}: the set's yearly use goes with the set's tariff, or has a reference price",
                label=customers.label,
            ),
            fails=all_of(
                self.count > 0,
                is_moved,
                *([absent(customers.reference_tariff)] if self._has_reference else []),
            ),
            severity="warning",
            message=(
                "The {customers} tariff is {tariff}, but the yearly use is the set's, which goes with "
                "{tariff_of_set}. The economic NPV rests on customers buying as much at the new price."
            ),
            values={"customers": customers.noun, "tariff": self.reference_price, "tariff_of_set": of_set},
            remedy=phrase(
                "Give the price at which that use was seen, as {name}, or give your own yearly use.",
                name=customers.reference_tariff.name,
            ),
            blames=[self.reference_price],
        )

    def flows(self, delivery: Delivery) -> UseFlows:
        timing, appraised_bills = delivery.timing, None
        billed = self.annual_kwh * self.price * delivery.consumption
        charges, appraised = self.charges(), self.charges(appraised=True)
        if charges is not None and appraised is not None:
            monthly = product(self.kwh / MONTHS_A_YEAR, delivery.availability, timing.grown_use)
            metered = self._figure("metered_kwh", "use of one, year by year", MONTHLY_KWH, monthly, LOUIE)

            def structured(amounts: Charges, name: str, words: str) -> Expr:
                standing = amounts.standing(self.of.load)
                parts = [
                    *([sum_of(standing) * timing.operating] if standing else []),
                    *amounts.metered(metered),
                ]
                bill = product(sum_of(parts), timing.connected if timing.has_take_up else None)
                return self.count * MONTHS_A_YEAR * self._figure(name, words, MONEY_A_MONTH, bill, LOUIE)

            billed = self.by_tariff(billed, structured(charges, "metered_bill", "one bill, year by year"))
            appraised_bills = structured(appraised, "appraised_bill", "one bill as appraised, year by year")
        bills = self.names.citing(study("app. C")).money(
            f"{self.of.key}_bills", phrase("{label} bills", label=self.of.label), billed
        )
        return self._flows(delivery, bills, appraised_bills)


class KitUse(Use):
    """Customers with a kit each, who use what it gives up to their demand, and pay a yearly fee."""

    def __init__(self, names: Names, segment: Segment, stated: Stated) -> None:
        super().__init__(names, segment, stated)
        kit = self.of.kit
        self.kwh = self._figure("use", "yearly use of one", YEARLY_KWH, minimum(kit.kwh, self.reference_kwh))
        self.yearly_bill = otherwise(kit.fee, 0)
        self._value(None)

    def flows(self, delivery: Delivery) -> UseFlows:
        fees = self.count * self.yearly_bill * delivery.timing.connected
        return self._flows(
            delivery,
            self.names.money(f"{self.of.key}_bills", phrase("{label} fees", label=self.of.label), fees),
        )
