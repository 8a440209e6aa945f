"""Stage 2: the scheme as the whole economy sees it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from appraisal.formula import (
    Block,
    Figure,
    Input,
    Section,
    check,
    figure,
    flag,
    modulo,
    otherwise,
    sum_of,
    total,
)
from appraisal.model import carbon, crops, financial, households
from appraisal.model.common import differ, flow, net
from appraisal.model.energy import energy_cost_per_kwh
from appraisal.model.sources import ARITHMETIC, PRACTICE, study
from appraisal.model.timing import GRID, discount_factor, life, pv, service
from appraisal.model.units import FLAG, MONEY, MONEY_A_YEAR, MONEY_PER_KWH_FINE, RATIO
from appraisal.model.village import AGRICULTURAL, acres

SOURCE = study("app. C")
_CONVERSION = "Its cost to the economy, over what is paid for it."

capital_conversion = Input(
    "capital_conversion", "Conversion factor for capital", RATIO, _CONVERSION, maximum=5
)
om_conversion = Input("om_conversion", "Conversion factor for upkeep", RATIO, _CONVERSION, maximum=5)
economic_energy_cost = Input(
    "economic_energy_cost_per_kwh",
    "Economic cost of energy",
    MONEY_PER_KWH_FINE,
    "Blank means the same as the supplier's cost.",
    optional=True,
)
count_farm_costs = Input(
    "count_farm_costs",
    "Count pumpsets and farm bills as costs",
    FLAG,
    "1 counts them. 0 follows the 1983 study, which leaves out pumpsets and counts farm bills twice.",
    maximum=1,
    whole=True,
)
pumpset_cost = Input("pumpset_cost", "Cost of a pumpset", MONEY)
pumpset_life = life("pumpset_life", "Life of a pumpset")
pumpset_running_cost = Input(
    "pumpset_running_cost", "Running cost of a pumpset", MONEY_A_YEAR, "Apart from its electricity."
)

pumpset_purchase = figure(
    "pumpset_purchase",
    "Year in which pumpsets are bought",
    FLAG,
    GRID.operating * flag(modulo(GRID.age - 1, pumpset_life).equals(0)),
    source=SOURCE,
)
pumpsets = flow(
    "pumpset_spending",
    "Spending on pumpsets",
    # Running costs follow demand, not the power delivered: a blackout saves the farmer nothing.
    AGRICULTURAL.count * (pumpset_cost * pumpset_purchase + pumpset_running_cost * GRID.demand),
    source=SOURCE,
)

crop_value = flow("crop_value", "Crop value added", acres * crops.border_gain * service, source=SOURCE)
unpaid_bills = flow(
    "unpaid_bills",
    "Unpaid bills",
    (1 - financial.collection_rate) * financial.bills,
    source=PRACTICE,
    note="Power that is used and not paid for is still worth its price.",
)
capital_adjustment = flow(
    "capital_adjustment",
    "Conversion of capital",
    (1 - capital_conversion) * financial.capital,
    source=PRACTICE,
)
residual_adjustment = flow(
    "residual_adjustment",
    "Conversion of residual value",
    (capital_conversion - 1) * financial.residual_value,
    source=PRACTICE,
    note="What is left at the end is valued at the same prices as what was built.",
)
upkeep_adjustment = flow(
    "upkeep_adjustment", "Conversion of upkeep", (1 - om_conversion) * financial.upkeep, source=PRACTICE
)
energy_adjustment = flow(
    "energy_adjustment",
    "Energy at its economic cost",
    (energy_cost_per_kwh - otherwise(economic_energy_cost, energy_cost_per_kwh)) * financial.delivered_kwh,
    source=PRACTICE,
)
pumpset_adjustment = flow(
    "pumpset_adjustment", "Pumpsets as a real cost", -(count_farm_costs * pumpsets), source=PRACTICE
)
farm_bill_adjustment = flow(
    "farm_bill_adjustment",
    "Farm bills, already in the crop gain",
    -(count_farm_costs * financial.CLASS_BILLS["agricultural"]),
    source=PRACTICE,
)


@dataclass(frozen=True)
class Adjustment:
    """An addition to the financial flows, the side of the ratio that it corrects, and whose gain it is."""

    flow: Figure
    side: Literal["benefit", "cost"]
    # None where the ledger splits it among groups.
    group: str | None


ADJUSTMENTS = (
    Adjustment(crop_value, "benefit", None),
    Adjustment(unpaid_bills, "benefit", "consumers"),
    Adjustment(households.household_surplus, "benefit", "consumers"),
    Adjustment(farm_bill_adjustment, "benefit", "landowners"),
    Adjustment(carbon.carbon, "benefit", "world"),
    Adjustment(residual_adjustment, "benefit", "government"),
    Adjustment(capital_adjustment, "cost", "government"),
    Adjustment(upkeep_adjustment, "cost", "government"),
    Adjustment(energy_adjustment, "cost", "government"),
    Adjustment(pumpset_adjustment, "cost", "consumers"),
)
_FLOWS = [each.flow for each in ADJUSTMENTS]

project_npv = figure(
    "project_npv",
    "Financial NPV at the discount rate",
    MONEY,
    net((line.sign, pv(line.flow)) for line in financial.LINES),
    source=SOURCE,
    note="The same as the financial NPV, unless that has a discount rate of its own.",
)
economic_flow = flow(
    "economic_flow", "Net economic flow", sum_of([financial.net_cash_flow, *_FLOWS]), source=SOURCE
)
economic_npv = figure(
    "economic_npv",
    "Economic NPV",
    MONEY,
    sum_of([project_npv, *map(pv, _FLOWS)]),
    source=SOURCE,
    note="What the economy gains or loses, with every person's gain counted alike.",
)
economic_benefits = figure(
    "economic_benefits",
    "Economic benefits",
    MONEY,
    sum_of(map(pv, [*financial.RECEIPTS, *(each.flow for each in ADJUSTMENTS if each.side == "benefit")])),
    source=ARITHMETIC,
)
economic_costs = figure(
    "economic_costs",
    "Economic costs",
    MONEY,
    net(
        [(+1, pv(cost)) for cost in financial.COSTS]
        + [(-1, pv(each.flow)) for each in ADJUSTMENTS if each.side == "cost"]
    ),
    source=ARITHMETIC,
)

SECTION = Section(
    "economic",
    "2 Economic",
    "Stage 2: economic appraisal",
    "The financial flows, adjusted to what the scheme really uses up and adds.",
    [
        Block("Pumpsets", [pumpset_purchase, pumpsets, pv(pumpsets)]),
        households.BLOCK,
        carbon.BLOCK,
        Block("Adjustments by year", [*_FLOWS, economic_flow]),
        Block(
            "Financial flows at the discount rate",
            [*(pv(line.flow) for line in financial.LINES), project_npv],
        ),
        Block("Present value of the adjustments", [pv(each) for each in _FLOWS]),
        Block("Result", [economic_benefits, economic_costs, economic_npv]),
    ],
)

CHECKS = (
    check(
        "economic_npv",
        "The yearly economic flow discounts to the economic NPV",
        fails=differ(total(economic_flow, discount_factor), economic_npv),
        severity="integrity",
    ),
    check(
        "benefits_less_costs",
        "Benefits less costs is the economic NPV",
        fails=differ(economic_benefits - economic_costs, economic_npv),
        severity="integrity",
    ),
)
