"""What irrigating an acre adds: a budget with irrigation, less one without."""

from __future__ import annotations

from dataclasses import dataclass

from appraisal.formula import (
    Block,
    Comparison,
    Expr,
    Figure,
    Input,
    Section,
    Unit,
    absent,
    adoptable,
    all_of,
    any_of,
    check,
    figure,
    given,
    otherwise,
    phrase,
)
from appraisal.model.national import shadow_exchange_ratio
from appraisal.model.sources import study
from appraisal.model.units import MONEY_PER_ACRE, MONEY_PER_KG, RATIO
from appraisal.model.village import acres

SOURCE = study("app. C")

_BUDGET_ITEMS = {
    "yield": ("Yield", Unit("kg/acre/year")),
    "border_price": ("Border price of the crop", MONEY_PER_KG),
    "market_price": ("Market price of the crop", MONEY_PER_KG),
    "fertiliser_border": ("Fertiliser at border prices", MONEY_PER_ACRE),
    "fertiliser_market": ("Fertiliser at market prices", MONEY_PER_ACRE),
    "pesticide_border": ("Pesticide at border prices", MONEY_PER_ACRE),
    "pesticide_market": ("Pesticide at market prices", MONEY_PER_ACRE),
    "local_inputs": ("Local inputs", MONEY_PER_ACRE),
    "wages": ("Unskilled wages", MONEY_PER_ACRE),
}


@dataclass(frozen=True)
class Budget:
    items: dict[str, Input]
    border_margin: Figure
    market_margin: Figure


def _budget(side: str) -> Budget:
    items = {
        key: Input(
            f"{side}_{key}", phrase("{label}, {side} irrigation", label=label, side=side), unit, optional=True
        )
        for key, (label, unit) in _BUDGET_ITEMS.items()
    }

    def margin(prices: str) -> Figure:
        return figure(
            f"{side}_{prices}_margin",
            phrase("Crop less traded inputs at {prices} prices, {side} irrigation", prices=prices, side=side),
            MONEY_PER_ACRE,
            items["yield"] * items[f"{prices}_price"]
            - items[f"fertiliser_{prices}"]
            - items[f"pesticide_{prices}"],
            source=SOURCE,
        )

    return Budget(items, margin("border"), margin("market"))


WITH, WITHOUT = _budget("with"), _budget("without")


def _extra(item: str) -> Expr:
    return WITH.items[item] - WITHOUT.items[item]


shadow_wage_ratio = Input(
    "shadow_wage_ratio",
    "Shadow wage ratio",
    RATIO,
    "What unskilled work costs the economy, over its wage.",
    maximum=2,
)
extra_local_inputs = figure(
    "extra_local_inputs", "Extra local inputs", MONEY_PER_ACRE, _extra("local_inputs"), source=SOURCE
)
extra_wages_per_acre = adoptable(
    figure("extra_wages_per_acre", "Extra unskilled wages", MONEY_PER_ACRE, _extra("wages"), source=SOURCE),
    minimum=None,
)
border_gain_per_acre = adoptable(
    figure(
        "border_gain_per_acre",
        "Crop gain at border prices",
        MONEY_PER_ACRE,
        shadow_exchange_ratio * (WITH.border_margin - WITHOUT.border_margin)
        - extra_local_inputs
        - shadow_wage_ratio * extra_wages_per_acre,
        source=SOURCE,
        note="What irrigating one acre adds to the economy each year.",
    ),
    minimum=None,
)
market_gain_per_acre = adoptable(
    figure(
        "market_gain_per_acre",
        "Crop gain at market prices",
        MONEY_PER_ACRE,
        WITH.market_margin - WITHOUT.market_margin - extra_local_inputs - extra_wages_per_acre,
        source=SOURCE,
        note="What irrigating one acre adds to its owner's income each year.",
    ),
    minimum=None,
)
GAINS = (extra_wages_per_acre, border_gain_per_acre, market_gain_per_acre)
# What a named crop change may set.
CROP_INPUTS = (*WITH.items.values(), *WITHOUT.items.values(), *(gain.adopted for gain in GAINS))

# A village with no acres has no crop change. The checks below keep these zeros from hiding a gap.
border_gain = otherwise(border_gain_per_acre, 0)
market_gain = otherwise(market_gain_per_acre, 0)
extra_wages = otherwise(extra_wages_per_acre, 0)

SECTION = Section(
    "crops",
    "Crops",
    "The gain from irrigating an acre",
    "The budget with irrigation less the budget without. Gains may be adopted where no budgets are held.",
    [
        Block("Budget with irrigation", [*WITH.items.values(), WITH.border_margin, WITH.market_margin]),
        Block(
            "Budget without irrigation",
            [*WITHOUT.items.values(), WITHOUT.border_margin, WITHOUT.market_margin],
        ),
        Block("Gain per acre", GAINS),
    ],
    [
        Comparison(
            "The two budgets",
            ["With irrigation", "Without"],
            [(label, [WITH.items[key], WITHOUT.items[key]]) for key, (label, _) in _BUDGET_ITEMS.items()],
        )
    ],
)

CHECKS = (
    check(
        "crop_gains",
        "Irrigated land has a crop gain at border and at market prices",
        fails=all_of(acres > 0, any_of(absent(border_gain_per_acre), absent(market_gain_per_acre))),
        severity="error",
        message=(
            "Land is irrigated ({acres}), but the crop gain is not known "
            "(at border prices: {border_gain_per_acre}; at market prices: {market_gain_per_acre})."
        ),
        remedy=(
            "Name a crop_change, complete its two budgets (type 0 for an item that does not apply), "
            "or give border_gain_per_acre and market_gain_per_acre."
        ),
        blames=[acres],
    ),
    check(
        "extra_wages",
        "Irrigated land has a figure for extra wages",
        fails=all_of(acres > 0, given(border_gain_per_acre), absent(extra_wages_per_acre)),
        severity="warning",
        message="No extra wages are given for the irrigated land, so workers are taken to gain nothing.",
        remedy="Give extra_wages_per_acre; 0 is allowed.",
        blames=[acres],
    ),
)
