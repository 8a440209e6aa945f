"""What electricity is worth to a home that now burns kerosene, batteries or diesel."""

from __future__ import annotations

from appraisal.formula import (
    Block,
    Input,
    Unit,
    absent,
    absolute,
    all_of,
    check,
    figure,
    first_of,
    flag,
    given,
    log,
    otherwise,
)
from appraisal.model.common import check_tolerance, flow
from appraisal.model.financial import CLASS_BILLS, connection_fee
from appraisal.model.sources import ADB, ARITHMETIC
from appraisal.model.timing import GRID, consumption, service
from appraisal.model.units import FLAG, KWH_A_YEAR, MONEY_PER_KWH
from appraisal.model.village import DOMESTIC

displaced_kwh = Input(
    "displaced_kwh",
    "Energy that a home buys today",
    KWH_A_YEAR,
    "Kerosene, batteries and diesel, as the kWh that would do the same work.",
    optional=True,
)
displaced_price = Input(
    "displaced_price_per_kwh",
    "Price of the energy that a home buys today",
    MONEY_PER_KWH,
    "Its yearly spending over those kWh. Blank means that homes gain no more than they pay.",
    optional=True,
)

domestic_price = figure(
    "domestic_price", "Mean price of a domestic kWh", MONEY_PER_KWH, DOMESTIC.tariff, source=ARITHMETIC
)
# Under the semi-log demand curve, the area beside the curve is the fall in price times this mean.
mean_use = figure(
    "household_mean_kwh",
    "Logarithmic mean of a home's use before and after",
    Unit("kWh/year", 1),
    first_of(
        [
            (displaced_kwh * DOMESTIC.kwh <= 0, 0),
            (absolute(DOMESTIC.kwh - displaced_kwh) <= check_tolerance, DOMESTIC.kwh),
        ],
        (DOMESTIC.kwh - displaced_kwh) / log(DOMESTIC.kwh / displaced_kwh),
    ),
    source=ADB,
)
price_gain = figure(
    "household_price_gain",
    "A home's gain from the lower price",
    Unit("money/year", 2),
    (displaced_price - domestic_price) * mean_use,
    source=ADB,
)
household_benefit = figure(
    "household_benefit",
    "Worth of electricity to a home",
    Unit("money/year", 2),
    domestic_price * DOMESTIC.kwh + price_gain,
    source=ADB,
    note="Today's spending, and the area under a semi-log demand curve for the further use.",
)
is_valued = figure(
    "homes_are_valued", "Today's spending is given", FLAG, flag(given(household_benefit)), source=ADB
)
household_value = flow(
    "household_value",
    "Worth of electricity to all homes",
    # Growth beyond full demand is worth its price, and no more.
    is_valued
    * DOMESTIC.count
    * (domestic_price * DOMESTIC.kwh * consumption + otherwise(price_gain, 0) * service),
    source=ADB,
)
household_surplus = flow(
    "household_surplus",
    "Household surplus",
    household_value - is_valued * (CLASS_BILLS["domestic"] + DOMESTIC.count * connection_fee * GRID.opening),
    source=ADB,
    note="What electricity is worth to homes, beyond their bills and fees.",
)

BLOCK = Block(
    "Households", [domestic_price, mean_use, price_gain, household_benefit, is_valued, household_value]
)

CHECKS = (
    check(
        "displaced_energy",
        "Today's price of energy comes with today's use",
        fails=all_of(given(displaced_price), absent(displaced_kwh)),
        severity="error",
        message="The price that homes pay for energy today is given, but not how much they buy.",
        remedy="Give displaced_kwh too.",
        blames=[displaced_price],
    ),
    check(
        "displaced_price",
        "Today's use of energy comes with today's price",
        fails=all_of(given(displaced_kwh), absent(displaced_price)),
        severity="warning",
        message="What homes buy today is given without its price, so no household surplus is counted.",
        remedy="Give displaced_price_per_kwh too.",
        blames=[displaced_kwh],
    ),
    check(
        "demand_slope",
        "Homes do not buy more at a higher price, or less at a lower one",
        fails=(domestic_price - displaced_price) * (DOMESTIC.kwh - displaced_kwh) > 0,
        severity="warning",
        message=(
            "Homes go from {displaced_kwh} at {displaced_price_per_kwh} "
            "to {kwh_domestic} at {domestic_price}, "
            "which no falling demand curve allows, so the household surplus is unsound."
        ),
        remedy="Check that both uses are yearly, and that both prices are per kWh.",
        blames=[displaced_kwh],
    ),
)
