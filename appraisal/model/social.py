"""Stages 3 to 5: gains weighed by who saves, by who is poor, and by merit."""

from __future__ import annotations

from appraisal.formula import Block, Figure, Input, Node, Section, figure, sum_of
from appraisal.model.economic import economic_npv
from appraisal.model.financial import CLASS_BILLS, financial_npv
from appraisal.model.ledger import CONSUMERS, GOVERNMENT, LANDOWNERS, PROJECT, WORKERS, Group
from appraisal.model.national import consumer_weight, investment_value, private_savings_factor, worker_weight
from appraisal.model.sources import study
from appraisal.model.timing import pv
from appraisal.model.units import FACTOR, MONEY, SHARE

SOURCE = study("app. C")

landowner_weight = Input("landowner_weight", "Weight on landowners' gains", FACTOR)
merit_premium = Input(
    "merit_premium",
    "Merit premium on domestic use",
    SHARE,
    "What society adds to the worth of light at home, as a share of the domestic bills.",
)
public_savings_factor = figure(
    "public_savings_factor", "Savings premium on public income", FACTOR, investment_value - 1, source=SOURCE
)

# A group that is not listed has no savings premium, or a weight of 1.
SAVINGS_FACTORS: dict[Group, Node] = {
    PROJECT: public_savings_factor,
    GOVERNMENT: public_savings_factor,
    CONSUMERS: private_savings_factor,
    LANDOWNERS: private_savings_factor,
}
WEIGHTS: dict[Group, Node] = {
    CONSUMERS: consumer_weight,
    LANDOWNERS: landowner_weight,
    WORKERS: worker_weight,
}

SAVINGS_PREMIUMS: dict[Group, Figure] = {
    group: figure(
        f"{group.key}_savings_premium",
        f"{group.label}, savings premium",
        MONEY,
        group.gain * factor,
        source=SOURCE,
    )
    for group, factor in SAVINGS_FACTORS.items()
}
savings_adjustment = figure(
    "savings_adjustment", "Adjustment for savings", MONEY, sum_of(SAVINGS_PREMIUMS.values()), source=SOURCE
)
savings_adjusted_npv = figure(
    "savings_adjusted_npv", "Savings-adjusted NPV", MONEY, economic_npv + savings_adjustment, source=SOURCE
)

WEIGHTINGS: dict[Group, Figure] = {
    group: figure(
        f"{group.key}_weighting", f"{group.label}, weighting", MONEY, group.gain * (weight - 1), source=SOURCE
    )
    for group, weight in WEIGHTS.items()
}
distribution_adjustment = figure(
    "distribution_adjustment",
    "Adjustment for distribution",
    MONEY,
    sum_of(WEIGHTINGS.values()),
    source=SOURCE,
)
distribution_adjusted_npv = figure(
    "distribution_adjusted_npv",
    "Distribution-adjusted NPV",
    MONEY,
    savings_adjusted_npv + distribution_adjustment,
    source=SOURCE,
)

merit_adjustment = figure(
    "merit_adjustment",
    "Adjustment for merit",
    MONEY,
    merit_premium * pv(CLASS_BILLS["domestic"]),
    source=study("ch. 4"),
)
social_npv = figure(
    "social_npv",
    "Social NPV",
    MONEY,
    distribution_adjusted_npv + merit_adjustment,
    source=study("ch. 4"),
    note="The economic NPV with gains weighed for savings, distribution and merit.",
)
economic_adjustment = figure(
    "economic_adjustment", "Adjustment to economic values", MONEY, economic_npv - financial_npv, source=SOURCE
)

STAGES = (financial_npv, economic_npv, savings_adjusted_npv, distribution_adjusted_npv, social_npv)
# What leads from each stage to the next.
STEPS = (economic_adjustment, savings_adjustment, distribution_adjustment, merit_adjustment)

SECTIONS = (
    Section(
        "savings",
        "3 Savings",
        "Stage 3: savings",
        "Where investment is scarce, a gain is worth more in the hands of those who save it.",
        [
            Block("Premium by group", [public_savings_factor, *SAVINGS_PREMIUMS.values()]),
            Block("Result", [savings_adjustment, savings_adjusted_npv]),
        ],
    ),
    Section(
        "distribution",
        "4 Distribution",
        "Stage 4: distribution",
        "Each group's gain is weighed against the same sum in public hands, which has a weight of 1.",
        [
            Block("Weighting by group", list(WEIGHTINGS.values())),
            Block("Result", [distribution_adjustment, distribution_adjusted_npv]),
        ],
    ),
    Section(
        "merit",
        "5 Merit",
        "Stage 5: merit",
        "A premium on what society values beyond its price: here, electricity in the home.",
        [Block("Result", [merit_adjustment, social_npv])],
    ),
)
