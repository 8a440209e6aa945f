"""A stated value, and where it came from."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from appraisal.model.structure import ClassKind, ItemForm
from appraisal.problems import Place

AUTO = "auto"
Value = float | tuple[float, ...] | Literal["auto"]
# "benchmark" is another tool's default or an escalated cost-book figure.
# "given" is a value that the user typed.
Basis = Literal["printed", "inferred", "benchmark", "assumption", "given"]


@dataclass(frozen=True)
class Origin:
    basis: Basis
    # Such as "india-1980, region Punjab", or "villages.xlsx, sheet Villages, cell C4".
    where: str
    source: str = ""
    # What a reader must be told beside the figures that rest on it.
    caveat: str = ""
    place: Place = field(default_factory=Place)
    # The range in which the set expects the true value.
    likely: tuple[float, float] | None = None
    # Only a set's prices have one.
    price_year: str = ""
    # The set's own number or numbers, where an exchange rate or a price index has converted them.
    unconverted: tuple[float, ...] = ()

    @property
    def by_user(self) -> bool:
        return self.basis == "given"

    @property
    def region(self) -> str:
        """Of a set's value for one region."""
        return "" if self.where == str(self.place) else self.where.partition(", region ")[2]


def typed_at(place: Place, source: str = "") -> Origin:
    return Origin("given", str(place), source, place=place)


@dataclass(frozen=True)
class Entry:
    value: Value
    origin: Origin


# By the name under which a user gives each.
Entries = dict[str, Entry]


@dataclass(frozen=True)
class PlantRow:
    label: str
    pumping_only: bool | None
    # By the heading of each column.
    entries: Entries


@dataclass(frozen=True)
class ParameterSet:
    name: str
    title: str
    currency: str
    currency_symbol: str
    locale: str
    price_year: str
    # The region whose values the set's own are.
    home_region: str
    references: tuple[str, ...]
    entries: Entries
    plausible: dict[str, tuple[float, float]]
    regions: dict[str, Entries]
    crops: dict[str, Entries]
    plants: dict[str, PlantRow]
    # The few inputs and settings that a user should look at before any other, in order.
    asked_first: tuple[str, ...] = ()
    # The names in `plausible` that are prices.
    bounded_prices: tuple[str, ...] = ()
    # The currency of the set's file, where an exchange rate carries its prices into another.
    quoted_in: str = ""
    # The exchange rate times the price index, once either has been applied.
    carried_by: float | None = None
    # Their numbers are among the entries.
    classes: tuple[ClassKind, ...] = ()
    items: tuple[ItemForm, ...] = ()


def plant_entries(plants: Mapping[str, PlantRow]) -> Entries:
    return {f"{key}_{column}": entry for key, row in plants.items() for column, entry in row.entries.items()}
