"""The value of carbon dioxide avoided, less that of what the supply emits."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from appraisal.formula import YEAR, Expr, Figure, Input, Unit, figure, phrase, sum_of
from appraisal.model.sources import PRACTICE
from appraisal.model.timing import Timing
from appraisal.model.units import FACTOR, KG_PER_KWH, MONEY_PER_TONNE, RATE

YEARLY_TONNES = Unit("tonne/year", 2)

carbon_price = Input("carbon_price", "Price of carbon dioxide", MONEY_PER_TONNE, "In year 0.")
carbon_price_growth = Input(
    "carbon_price_growth",
    "Growth in the price of carbon dioxide",
    RATE,
    minimum=-0.2,
    maximum=0.2,
    scope="run",
)
grid_emissions = Input(
    "grid_emission_factor", "Carbon dioxide from grid energy", KG_PER_KWH, "Per kWh delivered."
)
displaced_emissions = Input(
    "displaced_emission_factor", "Carbon dioxide from the energy that homes buy today", KG_PER_KWH
)
diesel_displaced = Input(
    "diesel_displaced", "Diesel no longer burnt by the village's pumps and mills", Unit("litre/year")
)
diesel_emissions = Input("diesel_emission_factor", "Carbon dioxide from diesel", Unit("kg/litre", 2))

price_index = figure(
    "carbon_price_index",
    "Index of the price of carbon",
    FACTOR,
    (1 + carbon_price_growth) ** YEAR,
    source=PRACTICE,
)


class CarbonRows:
    """A timing's rows times the index of the price of carbon."""

    def __init__(self, timing: Timing) -> None:
        self.timing = timing
        self._priced: dict[str, Figure] = {}

    def priced(self, row: Figure) -> Figure:
        if row.name not in self._priced:
            names = self.timing.names
            name, label = row.name.removeprefix(names.prefix), names.untitled(row.label)
            self._priced[row.name] = self.timing.times(
                f"carbon_{name}",
                phrase("{label}, times the carbon index", label=label),
                row,
                price_index,
                FACTOR,
            )
        return self._priced[row.name]

    def value(self, tonnes: Sequence[Tonnes]) -> Expr:
        return carbon_price * sum_of(each.a_year * self.priced(each.row) for each in tonnes)


@dataclass(frozen=True, eq=False)
class Tonnes:
    """Carbon dioxide: an amount a year, times one of a timing's rows."""

    a_year: Figure
    row: Figure
