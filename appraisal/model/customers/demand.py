"""A class's demand curve: how use responds to the price, and what that use is worth.

The curve passes through what is bought today, (q0, p0), and the reference use and price, (qr, pr).
"""

from __future__ import annotations

from appraisal.formula import (
    NO_UNIT,
    Check,
    Expr,
    Figure,
    Input,
    Node,
    Unit,
    absolute,
    all_of,
    check,
    exp,
    first_of,
    flag,
    given,
    is_,
    log,
    minimum,
    otherwise,
    phrase,
    where,
)
from appraisal.model.common import Names, check_tolerance
from appraisal.model.customers.classes import DOMESTIC, CustomerClass
from appraisal.model.sources import ADB
from appraisal.model.units import FACTOR, FLAG, MONEY_PER_KWH_FINE

YEARLY_KWH = Unit("kWh/year", 1)
YEARLY_MONEY = Unit("money/year", 2)

benefit_curve = Input(
    "benefit_curve",
    "Shape of the demand curves",
    NO_UNIT,
    "Between today's use and the reference use. “constant_elasticity” gives the lower consumer surplus.",
    choices=("semi_log", "constant_elasticity"),
    scope="run",
)
_IS_SEMI_LOG = is_(benefit_curve, "semi_log")


class DemandCurve:
    def __init__(self, names: Names, customers: CustomerClass, today: Node, kwh: Node, price: Node) -> None:
        """`today` is q0, or 0 where none is given; `kwh` and `price` are the reference."""
        self._names, self._customers = names.citing(ADB), customers
        self.today, self.kwh, self.price = q0, qr, pr = today, kwh, price
        self._p0 = p0 = otherwise(customers.displaced_price, pr)
        self.is_priced = self._figure(
            "is_valued", "today's spending is given", FLAG, flag(given(customers.displaced_price))
        )
        self.falls = self._figure(
            "curve_falls", "use responds to the price", FLAG, flag(q0 > 0, qr - q0 > check_tolerance, p0 > pr)
        )
        self._falls = self.falls.equals(1)
        self.theta = self._figure(
            "theta",
            "slope of the semi-log curve (θ)",
            MONEY_PER_KWH_FINE,
            where(self._falls, (p0 - pr) / log(qr / q0), 0),
        )
        self.elasticity = self._figure(
            "elasticity",
            "constant price elasticity (ε)",
            FACTOR,
            where(all_of(self._falls, pr > 0), log(qr / q0) / log(pr / p0), 0),
        )

    def _figure(self, name: str, words: str, unit: Unit, formula: Expr, note: str = "") -> Figure:
        customers = self._customers
        return self._names.figure(
            f"{customers.key}_{name}",
            phrase("{label}: {part}", label=customers.label, part=words),
            unit,
            formula,
            note=note,
        )

    def use_at(self, price: Expr) -> Expr:
        """At a price above today's, use stays at today's."""
        qr, pr = self.kwh, self.price
        return first_of(
            [
                (self.falls.equals(0), qr),
                (price >= self._p0, self.today),
                (_IS_SEMI_LOG, qr * exp((pr - price) / self.theta)),
                (price * pr > 0, qr * (price / pr) ** self.elasticity),
            ],
            qr,
        )

    def price_at(self, use: Expr) -> Expr:
        """What the last of so many kWh is worth."""
        qr, pr = self.kwh, self.price
        return first_of(
            [
                (self.falls.equals(0), pr),
                (use <= self.today, self._p0),
                (_IS_SEMI_LOG, pr - self.theta * log(use / qr)),
                (pr > 0, pr * (use / qr) ** (1 / self.elasticity)),
            ],
            pr,
        )

    def worth(self, use: Node, price: Expr | None) -> Figure:
        """B: today's spending, and the area under the curve for the further use. `price` is what is paid."""
        q0, qr, p0, pr, slope = self.today, self.kwh, self._p0, self.price, self.elasticity
        last = self.price_at(use) if price is None else minimum(price, p0)
        last = self._figure("marginal_worth", "worth of the last kWh", MONEY_PER_KWH_FINE, last)
        # Two points that make no falling curve are joined all the same, and a check warns of it.
        mean = first_of(
            [(q0 * qr <= 0, 0), (absolute(qr - q0) <= check_tolerance, qr)], (qr - q0) / log(qr / q0)
        )
        unresponsive = self._figure(
            "mean_worth",
            "mean worth of a kWh where use does not respond",
            MONEY_PER_KWH_FINE,
            where(qr > 0, pr + (p0 - pr) * mean / qr, 0),
        )
        formula = first_of(
            [
                (self.falls.equals(0), unresponsive * use),
                (use <= q0, p0 * use),
                (_IS_SEMI_LOG, use * last + self.theta * (use - q0)),
                (absolute(1 + slope) <= check_tolerance * check_tolerance, p0 * q0 * (1 + log(use / q0))),
            ],
            p0 * q0 + (use * last - p0 * q0) * slope / (1 + slope),
        )
        note = "Today's spending, and the area under the demand curve for the further use."
        return self._figure("benefit", "worth of electricity to one customer", YEARLY_MONEY, formula, note)

    def slope_check(self) -> Check:
        customers, qr, pr = self._customers, self.kwh, self.price
        who = "Homes" if customers is DOMESTIC else phrase("{label} customers", label=customers.label)
        q0, p0 = customers.displaced_kwh, customers.displaced_price
        return check(
            "demand_slope" if customers is DOMESTIC else f"demand_slope_{customers.key}",
            phrase("{who} do not buy more at a higher price, or less at a lower one", who=who),
            fails=(pr - self._p0) * (qr - self.today) > 0,
            severity="warning",
            message=(
                "{who} go from {use_today} at {price_today} to {use} at {price}, "
                "which no falling demand curve allows, so their consumer surplus is unsound."
            ),
            values={"who": who, "use_today": q0, "price_today": p0, "use": qr, "price": pr},
            remedy="Check that both uses are yearly, and that both prices are per kWh.",
            blames=[q0, p0],
        )

    def zero_price_check(self, price: Expr | None) -> Check:
        lowest = self.price if price is None else minimum(price, self.price)
        return check(
            f"{self._names.prefix}{self._customers.key}_elasticity",
            self._names.title(
                phrase(
                    "{label}: a curve of constant elasticity has no price of 0", label=self._customers.label
                )
            ),
            fails=all_of(self._falls, is_(benefit_curve, "constant_elasticity"), lowest <= 0),
            severity="error",
            message="A price of 0 for {customers} use has no place on a curve of constant elasticity.",
            values={"customers": self._customers.noun},
            remedy="Set benefit_curve to semi_log, or give a tariff and a reference price above 0.",
            blames=[self._customers.reference_tariff, self._customers.tariff, benefit_curve],
        )
