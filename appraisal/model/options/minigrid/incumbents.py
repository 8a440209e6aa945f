"""What homes use where there is no supply: kerosene lanterns, or a small generator that a few share."""

from __future__ import annotations

from appraisal.formula import Block, Input, Unit, annuity, figure, phrase
from appraisal.model.common import DAYS_A_YEAR, HOURS_A_YEAR
from appraisal.model.options.minigrid.equipment import diesel_price
from appraisal.model.sources import comello
from appraisal.model.timing import discount_rate
from appraisal.model.units import KWH_A_YEAR, MONEY_PER_KW, MONEY_PER_KWH_CLOSE, MONEY_PER_LITRE, SHARE, YEARS

_KEROSENE, _POOLED = comello("table 4"), comello("table 5")

lantern_cost = Input("lantern_cost", "Lantern: cost", Unit("money", 2))
lantern_life = Input("lantern_life", "Lantern: life", YEARS, minimum=1)
lantern_upkeep = Input("lantern_upkeep", "Lantern: upkeep", Unit("money/year", 2))
lantern_fuel = Input("lantern_litres_per_hour", "Lantern: kerosene burnt", Unit("litre/hour", 2))
lantern_hours = Input("lantern_hours", "Lantern: use", Unit("hours/day", 1), above_minimum=True, maximum=24)
lantern_kw = Input(
    "lantern_bulb_kw", "Lantern: the bulb that gives as much light", Unit("kW", 3), above_minimum=True
)
_lantern_kwh = figure(
    "lantern_kwh",
    "Lantern: the kWh that it stands for",
    KWH_A_YEAR,
    lantern_kw * lantern_hours * DAYS_A_YEAR,
    source=_KEROSENE,
)
_lantern_fixed = figure(
    "lantern_fixed_cost_per_kwh",
    "Lantern: capital and upkeep",
    MONEY_PER_KWH_CLOSE,
    (lantern_cost / annuity(discount_rate, lantern_life) + lantern_upkeep) / _lantern_kwh,
    source=_KEROSENE,
)
_KINDS = {"subsidised_kerosene": "Subsidised kerosene", "kerosene": "Unsubsidised kerosene"}
KEROSENE_PRICES = tuple(
    Input(f"{key}_price", phrase("{label}, price", label=label), MONEY_PER_LITRE)
    for key, label in _KINDS.items()
)
KEROSENE = tuple(
    figure(
        f"{key}_cost_per_kwh",
        phrase("{label}, cost per kWh", label=label),
        MONEY_PER_KWH_CLOSE,
        _lantern_fixed + lantern_fuel * price / lantern_kw,
        source=_KEROSENE,
    )
    for (key, label), price in zip(_KINDS.items(), KEROSENE_PRICES, strict=True)
)

pooled_price = Input("pooled_diesel_cost_per_kw", "Pooled generator: cost", MONEY_PER_KW)
pooled_life = Input("pooled_diesel_life", "Pooled generator: life", YEARS, minimum=1)
pooled_upkeep = Input("pooled_diesel_upkeep_per_kw", "Pooled generator: upkeep", Unit("money/kW/year"))
pooled_use = Input(
    "pooled_diesel_capacity_factor", "Pooled generator: capacity factor", SHARE, above_minimum=True, maximum=1
)
pooled_fuel = Input("pooled_diesel_litres_per_kwh", "Pooled generator: fuel", Unit("litre/kWh", 3))
pooled_diesel = figure(
    "pooled_diesel_cost_per_kwh",
    "Pooled household diesel, cost per kWh",
    MONEY_PER_KWH_CLOSE,
    (pooled_price / annuity(discount_rate, pooled_life) + pooled_upkeep) / (pooled_use * HOURS_A_YEAR)
    + pooled_fuel * diesel_price,
    source=_POOLED,
)

COSTS = (*KEROSENE, pooled_diesel)
BLOCK = Block("What homes use today", COSTS)
