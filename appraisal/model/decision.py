"""The figures by which a scheme is judged, and what it would take to change the verdict."""

from __future__ import annotations

from collections.abc import Sequence

from appraisal.formula import (
    Block,
    Figure,
    Margin,
    Section,
    absent,
    all_of,
    annuity,
    figure,
    internal_rate,
    maximum,
)
from appraisal.model.common import NO_USE
from appraisal.model.crops import border_gain_per_acre, market_gain_per_acre
from appraisal.model.economic import economic_benefits, economic_costs, economic_flow, economic_npv
from appraisal.model.financial import collection_rate, delivered_kwh, financial_npv, net_cash_flow, revenue
from appraisal.model.social import economic_adjustment, social_npv
from appraisal.model.sources import ARITHMETIC, study
from appraisal.model.timing import discount_rate, financial_pv, operating_years
from appraisal.model.units import ACRES, FRACTIONAL_COUNT, MONEY_PER_KWH, RATIO
from appraisal.model.village import DOMESTIC, acres, annual_kwh

SOURCE = study("ch. 5")

FINANCIAL_RETURN = internal_rate(
    "financial_irr", "Financial IRR", net_cash_flow, discount_rate, source=ARITHMETIC
)
ECONOMIC_RETURN = internal_rate(
    "economic_irr", "Economic IRR", economic_flow, discount_rate, source=ARITHMETIC
)
economic_bcr = figure(
    "economic_bcr",
    "Benefit-cost ratio",
    RATIO,
    economic_benefits / economic_costs,
    source=ARITHMETIC,
    unless=[(economic_costs <= 0, "there are no costs")],
)
social_profit_per_kwh = figure(
    "social_profit_per_kwh",
    "Social profit per kWh",
    MONEY_PER_KWH,
    social_npv / (annual_kwh * annuity(discount_rate, operating_years)),
    source=SOURCE,
    unless=[(annual_kwh <= 0, NO_USE)],
)

per_acre = Margin("per_extra_acre", "{}, for one more acre", acres)
per_household = Margin("per_extra_home", "{}, for one more home", DOMESTIC.count)


def acres_to_break_even(name: str, label: str, npv: Figure, lines: Sequence[Figure] = ()) -> Figure:
    """An NPV that is not linear in the acres is given as the least of some `lines` that are."""
    slopes = [(line, per_acre(line)) for line in lines or [npv]]
    return figure(
        name,
        label,
        ACRES,
        maximum(0, *(acres - line / slope for line, slope in slopes)),
        source=SOURCE,
        note=f"The acres at which the {npv.label[0].lower()}{npv.label[1:]} is zero, all else equal.",
        unless=[
            (all_of(*(line > acres * slope for line, slope in slopes)), "gains with no acres at all"),
            (absent(border_gain_per_acre), "no crop change is given"),
            (absent(market_gain_per_acre), "no crop change is given"),
            *((slope <= 0, "more acres never get there") for _, slope in slopes),
        ],
    )


break_even_acres = acres_to_break_even("break_even_acres", "Break-even acres, economic", economic_npv)
social_break_even_acres = acres_to_break_even(
    "social_break_even_acres", "Break-even acres, social", social_npv
)
break_even_households = figure(
    "break_even_households",
    "Further homes to break even",
    FRACTIONAL_COUNT,
    -(financial_npv / per_household(financial_npv)),
    source=SOURCE,
    note="The further domestic connections, on the same lines, at which the financial NPV is zero.",
    unless=[
        (financial_npv > 0, "already pays its way"),
        (per_household(financial_npv) <= 0, "more homes never get there"),
    ],
)
break_even_tariff = figure(
    "break_even_tariff",
    "Break-even tariff",
    MONEY_PER_KWH,
    (financial_pv(revenue) - financial_npv) / (collection_rate * financial_pv(delivered_kwh)),
    source=ARITHMETIC,
    note="The one flat price for all customers at which the financial NPV is zero.",
    unless=[
        (financial_pv(delivered_kwh) <= 0, NO_USE),
        (collection_rate <= 0, "no bills are collected"),
        (financial_npv > financial_pv(revenue), "pays with no tariff at all"),
    ],
)

SECTION = Section(
    "decision",
    "Decision",
    "Decision figures",
    "Rates of return, ratios, and the values at which the scheme would just break even.",
    [
        Block(
            "Rates of return",
            [FINANCIAL_RETURN.rate, FINANCIAL_RETURN.other, ECONOMIC_RETURN.rate, ECONOMIC_RETURN.other],
        ),
        Block("Ratios", [economic_adjustment, economic_bcr, social_profit_per_kwh]),
        Block("Break-even acres", [break_even_acres, social_break_even_acres]),
        Block("Break-even homes and tariff", [break_even_households, break_even_tariff]),
    ],
)
