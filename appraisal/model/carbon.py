"""The value of carbon dioxide avoided, less that of what the supply emits."""

from __future__ import annotations

from appraisal.formula import YEAR, Block, Input, Unit, figure, otherwise
from appraisal.model.common import KG_A_TONNE, flow
from appraisal.model.households import displaced_kwh
from appraisal.model.sources import PRACTICE
from appraisal.model.timing import GRID, grid_availability
from appraisal.model.units import FACTOR, KG_PER_KWH, MONEY_PER_TONNE, RATE
from appraisal.model.village import DOMESTIC, annual_kwh

_TONNES = Unit("tonne/year", 2)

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

tonnes_displaced = figure(
    "carbon_displaced",
    "Carbon dioxide no longer emitted",
    _TONNES,
    (DOMESTIC.count * otherwise(displaced_kwh, 0) * displaced_emissions + diesel_displaced * diesel_emissions)
    / KG_A_TONNE,
    source=PRACTICE,
)
tonnes_emitted = figure(
    "carbon_emitted",
    "Carbon dioxide from the supply",
    _TONNES,
    annual_kwh * grid_emissions / KG_A_TONNE,
    source=PRACTICE,
)
price_index = figure(
    "carbon_price_index",
    "Index of the price of carbon",
    FACTOR,
    (1 + carbon_price_growth) ** YEAR,
    source=PRACTICE,
)
priced_demand = figure(
    "carbon_demand", "Demand times the carbon index", FACTOR, GRID.demand * price_index, source=PRACTICE
)
priced_growth = figure(
    "carbon_grown_demand",
    "Demand with growth times the carbon index",
    FACTOR,
    GRID.grown_demand * price_index,
    source=PRACTICE,
)
carbon = flow(
    "carbon",
    "Carbon",
    carbon_price * grid_availability * (tonnes_displaced * priced_demand - tonnes_emitted * priced_growth),
    source=PRACTICE,
    note="Negative where the supply emits more than it displaces.",
)

BLOCK = Block("Carbon", [tonnes_displaced, tonnes_emitted, price_index, priced_demand, priced_growth])
