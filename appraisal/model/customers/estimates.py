"""Connections and low-tension line from households or population, for lists that have no such columns."""

from __future__ import annotations

from typing import Literal

from appraisal.formula import (
    Block,
    Check,
    Expr,
    Figure,
    Input,
    Node,
    Unit,
    absent,
    all_of,
    check,
    otherwise,
    phrase,
    round_down,
)
from appraisal.model.common import Names, trusted_decimals, whole_units
from appraisal.model.customers.classes import DOMESTIC, CustomerClass
from appraisal.model.structure import Stated
from appraisal.model.units import COUNT, FRACTIONAL_COUNT, KM, SHARE
from appraisal.model.village import households, lt_km, population

household_size = Input(
    "household_size",
    "Persons in a home",
    FRACTIONAL_COUNT,
    "Optional. With connected_share, "
    "it gives domestic connections where the villages have only a population.",
    minimum=1,
    maximum=100,
)
connected_share = Input(
    "connected_share", "Share of homes that will connect", SHARE, "Optional; see household_size.", maximum=1
)
lt_km_per_connection = Input(
    "lt_km_per_connection",
    "Low-tension line for each connection",
    Unit("km/connection", 3),
    "Optional. It gives the low-tension line where the villages have none stated.",
    maximum=10,
)
# In a run each estimate stands where its column would, so only the catalogue of inputs has this.
BLOCK = Block("Estimates", [household_size, connected_share, lt_km_per_connection])


# The columns that every list needs, and that can be estimated.
ESTIMATED = (DOMESTIC.count.name, lt_km.name)


def rate_for(customers: CustomerClass) -> Input:
    """What turns households into a class's connections."""
    return connected_share if customers is DOMESTIC else customers.per_household


class Estimates:
    """Gives the column where a run has it, and otherwise an estimate of the same name if one can be made."""

    def __init__(self, stated: Stated) -> None:
        self._stated = stated
        # The rate behind each estimate that is in use, by the name of the estimate.
        self.rates: dict[str, Input] = {}
        by_people = stated(population) and stated(household_size)
        self._sources = [*([households] if stated(households) else []), *([population] if by_people else [])]
        # A check keeps these zeros from hiding a gap.
        homes: Expr = otherwise(population, 0) / household_size if by_people else otherwise(households, 0)
        self.homes_from: Literal["households", "population", "both"] = (
            "population" if by_people else "households"
        )
        if by_people and stated(households):
            homes, self.homes_from = otherwise(households, homes), "both"
        self._homes = Names().figure("homes", "Households, counted or estimated", FRACTIONAL_COUNT, homes)

    def _is_needed(self, column: Input, rate: Input) -> bool:
        return not self._stated(column) and self._stated(rate)

    def _estimate(self, column: Input, unit: Unit, formula: Expr, rate: Input) -> Figure:
        self.rates[column.name] = rate
        return Names().figure(column.name, column.label, unit, formula, note="Estimated, as none is given.")

    def count(self, customers: CustomerClass) -> Node:
        rate = rate_for(customers)
        if not (self._sources and self._is_needed(customers.count, rate)):
            return customers.count
        amount = self._homes * rate
        if customers is DOMESTIC:
            return self._estimate(customers.count, COUNT, whole_units(amount), rate)
        # Rounding up would give every hamlet a school and a clinic.
        return self._estimate(customers.count, COUNT, round_down(amount, trusted_decimals), rate)

    def line(self, connections: Node) -> Node:
        if not self._is_needed(lt_km, lt_km_per_connection):
            return lt_km
        return self._estimate(lt_km, KM, connections * lt_km_per_connection, lt_km_per_connection)

    def checks(self) -> list[Check]:
        if not self.rates.keys() - {lt_km.name}:
            return []
        first, *others = (node.name for node in self._sources)
        what = phrase("{name} or the {other}", name=first, other=others[0]) if others else first
        return [
            check(
                "population",
                "There are households or a population from which to estimate the connections",
                fails=all_of(*map(absent, self._sources)),
                severity="error",
                message="The connections are to be estimated from the {name}, but that is blank.",
                values={"name": what},
                remedy=phrase("Type the {name}.", name=what),
                blames=self._sources,
            )
        ]
