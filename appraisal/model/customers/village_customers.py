"""A village's customers, class by class, before any option is chosen to serve them."""

from __future__ import annotations

from dataclasses import dataclass

from appraisal.formula import (
    Block,
    Check,
    Expr,
    Input,
    Node,
    Section,
    absent,
    all_of,
    check,
    conversion,
    first_of,
    given,
    otherwise,
    phrase,
    sum_of,
)
from appraisal.model import demand_curve
from appraisal.model.carbon import carbon_price, diesel_displaced
from appraisal.model.common import Names
from appraisal.model.customers import estimates
from appraisal.model.customers.classes import (
    AGRICULTURAL,
    CLASSES,
    COMMERCIAL,
    DOMESTIC,
    INDUSTRIAL,
    TIER_KWH,
    TIERS,
    CustomerClass,
    all_classes,
)
from appraisal.model.customers.tariffs import FlatTariff, Tariff, as_appraised
from appraisal.model.pumps import PUMPSET_INPUTS
from appraisal.model.sources import ARITHMETIC, study
from appraisal.model.structure import Stated, Structure
from appraisal.model.timing import connection_shares, final_take_up
from appraisal.model.units import COUNT, FRACTIONAL_COUNT, KW, KWH_A_YEAR, MONEY_PER_CONNECTION
from appraisal.model.village import SITE, acres, ht_km

CONNECTIONS = "connections"

connection_fee = Input(
    "connection_fee", "Connection fee", MONEY_PER_CONNECTION, "Paid by the customer, once."
)
appraised_fee = as_appraised(connection_fee)


@dataclass(frozen=True, eq=False)
class Segment:
    """The customers of one class."""

    of: CustomerClass
    count: Node
    # The yearly use of one, at the reference price.
    kwh: Node
    # The class whose tariff it pays.
    pays_as: CustomerClass
    tariff: FlatTariff | Tariff
    load_shape: Input

    @property
    def key(self) -> str:
        return self.of.key


class Customers:
    def __init__(self, structure: Structure, stated: Stated) -> None:
        self._structure, self._stated = structure, stated
        self.classes = all_classes(structure.classes)
        self.estimates = estimates.Estimates(stated)
        structured = {form.key: Tariff(form) for form in structure.tariffs}
        self._tariffs = {each.key: structured.get(each.key) or FlatTariff(each) for each in self.classes}
        self.segments = tuple(self._segment(each) for each in self.classes if not self._is_needless(each))
        self.by_key = {each.key: each for each in self.segments}
        self.homes, self.pumps = self.by_key[DOMESTIC.key], self.by_key.get(AGRICULTURAL.key)
        in_use = list(dict.fromkeys(each.tariff for each in self.segments))
        self.tariffs = tuple(each for each in in_use if isinstance(each, Tariff))
        # What a what-if must hold.
        self.anchors: tuple[Node, ...] = (appraised_fee, *(node for each in in_use for node in each.anchors))

        names = Names(source=ARITHMETIC)
        self.connections = names.figure(
            CONNECTIONS, "Connections", COUNT, sum_of(each.count for each in self.segments)
        )
        self.has_take_up = stated(connection_shares)
        self.connected = self.connections
        if self.has_take_up:
            self.connected = names.figure(
                "connections_made",
                "Connections made in the end",
                FRACTIONAL_COUNT,
                self.in_the_end(self.connections),
            )
        self.reference_kwh = names.citing(study("ch. 4")).figure(
            "reference_kwh",
            "Yearly demand at the reference prices",
            KWH_A_YEAR,
            sum_of(each.count * each.kwh for each in self.segments),
        )
        self.connected_load = names.figure(
            "connected_load_kw",
            "Connected load",
            KW,
            sum_of(each.count * each.of.load for each in self.segments),
        )
        self.lt_km = self.estimates.line(self.connections)

    def in_the_end(self, amount: Expr) -> Expr:
        """An amount for all the customers, cut to those who ever connect."""
        return amount * final_take_up if self.has_take_up else amount

    def _is_needless(self, customers: CustomerClass) -> bool:
        """No price is asked for a class that no village has."""
        needed = [customers.kwh, customers.load, *(PUMPSET_INPUTS if customers is AGRICULTURAL else ())]
        pays_as = self._pays_as(customers)
        if isinstance(self._tariffs[pays_as.key], FlatTariff):
            needed.append(pays_as.tariff)
        is_empty = customers is not DOMESTIC and customers.key in self._structure.empty_classes
        return is_empty and not all(map(self._stated, needed))

    def _pays_as(self, customers: CustomerClass) -> CustomerClass:
        has_own = customers in CLASSES or isinstance(self._tariffs[customers.key], Tariff)
        return customers if has_own or self._stated(customers.tariff) else COMMERCIAL

    def _segment(self, customers: CustomerClass) -> Segment:
        pays_as = self._pays_as(customers)
        shape = customers.load_shape if self._stated(customers.load_shape) else COMMERCIAL.load_shape
        count, kwh = self.estimates.count(customers), self._use(customers)
        return Segment(customers, count, kwh, pays_as, self._tariffs[pays_as.key], shape)

    def _use(self, customers: CustomerClass) -> Node:
        by_curve = customers is DOMESTIC and self._structure.demand_curve
        typed: Node = demand_curve.yearly_use if by_curve else customers.kwh
        if not self._stated(customers.tier):
            return typed
        tier = otherwise(customers.tier, 0)
        cases = [(tier.equals(conversion(n, "tier")), kwh) for n, kwh in zip(TIERS, TIER_KWH, strict=True)]
        # With no kWh to fall back on, a check asks for the tier.
        formula = first_of(cases, typed if by_curve or self._stated(typed) else 0)
        label = phrase("Yearly use of one {customers} connection, by its tier", customers=customers.noun)
        return Names().figure(f"tiered_kwh_{customers.key}", label, KWH_A_YEAR, formula)

    def section(self) -> Section:
        counts = [each.count for each in self.segments]
        sums = [self.connections, self.connected, self.reference_kwh, self.connected_load]
        return Section(
            "village",
            "Demand",
            "The village and its demand",
            "Who is connected, and how much they use once demand has built up.",
            [
                Block("The scheme", [ht_km, self.lt_km, *counts, acres]),
                Block("The site", SITE),
                Block("Connections and use", sums),
                Block("Prices as appraised", self.anchors),
            ],
        )

    def checks(self) -> list[Check]:
        motor_prices = (AGRICULTURAL.displaced_price, INDUSTRIAL.displaced_price)
        return [
            check(
                "has_demand",
                "Somebody uses electricity",
                fails=self.reference_kwh <= 0,
                severity="warning",
                message="Nobody uses any electricity, so the scheme has costs and no customers.",
                remedy="Check the numbers of connections.",
                blames=[self.homes.count],
            ),
            check(
                "diesel_valued",
                "Diesel that is no longer burnt is counted as money saved too",
                fails=all_of(
                    diesel_displaced > 0, *(absent(price) for price in motor_prices if self._stated(price))
                ),
                severity="warning",
                message=(
                    "The {diesel_displaced} of diesel no longer burnt count for carbon only, "
                    "not as money saved."
                ),
                remedy=(
                    "To count the money, give what a pump or a mill buys today: displaced_kwh_industrial and "
                    "displaced_price_industrial, or the same for agricultural."
                ),
                blames=[diesel_displaced],
            ),
            *self._diesel_uncounted(),
            *self.estimates.checks(),
            *(found for each in self.tariffs for found in each.checks()),
            *(found for each in self.segments for found in self._checks_of(each)),
        ]

    def _diesel_uncounted(self) -> list[Check]:
        """The supply's carbon is charged on what pumps and mills use, so what they stop burning must count
        too.
        """
        motors = [each for each in self.segments if each.of in (AGRICULTURAL, INDUSTRIAL)]
        buying = [
            each.count * otherwise(each.of.displaced_price, 0)
            for each in motors
            if self._stated(each.of.displaced_price)
        ]
        if not buying:
            return []
        return [
            check(
                "diesel_carbon",
                "Where carbon has a price, the fuel that pumps and mills stop buying counts for it",
                fails=all_of(carbon_price > 0, diesel_displaced <= 0, sum_of(buying) > 0),
                severity="warning",
                message=(
                    "Pumps or mills stop buying fuel, but its carbon is not counted, "
                    "so the carbon avoided and its value are understated."
                ),
                remedy="Give the litres of diesel that they burn in a year, as diesel_displaced.",
                blames=[diesel_displaced],
            )
        ]

    def _checks_of(self, segment: Segment) -> list[Check]:
        customers, stated, found = segment.of, self._stated, []
        kwh, price, subsidy = customers.displaced_kwh, customers.displaced_price, customers.displaced_subsidy
        ending = "" if customers is DOMESTIC else f"_{customers.key}"
        who = "homes" if customers is DOMESTIC else phrase("{customers} customers", customers=customers.noun)
        if segment.kwh.name.startswith("tiered_") and not stated(customers.kwh):
            found.append(
                check(
                    customers.tier.name,
                    phrase("The use of {who} is known", who=who),
                    fails=all_of(absent(customers.tier), segment.kwh <= 0),
                    severity="error",
                    message="There is neither a tier nor a yearly use for {who}.",
                    values={"who": who},
                    remedy=phrase(
                        "Give {name} or {other}.", name=customers.tier.name, other=customers.kwh.name
                    ),
                    blames=[customers.tier],
                )
            )
        for name, needing in (("energy", price), ("subsidy", subsidy)):
            if stated(needing) or needing is DOMESTIC.displaced_price:
                found.append(
                    check(
                        f"displaced_{name}{ending}",
                        phrase("{label}: the kWh are given too", label=needing.label),
                        fails=all_of(given(needing), absent(kwh)),
                        severity="error",
                        message="{label} is given, but not how much they buy.",
                        values={"label": needing.label},
                        remedy=phrase("Give {name} too.", name=kwh.name),
                        blames=[needing],
                    )
                )
        if stated(kwh) or customers is DOMESTIC:
            found.append(
                check(
                    f"displaced_price{ending}",
                    phrase("What {who} buy today comes with its price", who=who),
                    fails=all_of(given(kwh), absent(price)),
                    severity="warning",
                    message=(
                        "What {who} buy today is given without its price, so no consumer surplus is counted."
                    ),
                    values={"who": who},
                    remedy=phrase("Give {name} too.", name=price.name),
                    blames=[kwh],
                )
            )
        return found
