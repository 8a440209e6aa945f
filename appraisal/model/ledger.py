"""Who gains and who loses, by the study's ledger and by one that adds up to the economic NPV."""

from __future__ import annotations

from dataclasses import dataclass

from appraisal.formula import (
    NO_UNIT,
    Block,
    Comparison,
    Expr,
    Figure,
    Input,
    Operand,
    Section,
    check,
    figure,
    is_,
    sum_of,
    where,
)
from appraisal.model import crops
from appraisal.model.common import differ
from appraisal.model.economic import ADJUSTMENTS, crop_value, economic_npv, project_npv, pumpsets
from appraisal.model.sources import ARITHMETIC, PRACTICE, study
from appraisal.model.timing import pv, service
from appraisal.model.units import MONEY, SHARE
from appraisal.model.village import acres

SOURCE = study("app. C")

income_flows = Input(
    "income_flows",
    "Ledger of gains",
    NO_UNIT,
    "“reconciled” adds up to the economic NPV. “study” holds transfers only, and adds up to zero.",
    choices=("reconciled", "study"),
)

farm_income = figure(
    "farm_income",
    "Crop gain at market prices, present value",
    MONEY,
    acres * crops.market_gain * pv(service),
    source=SOURCE,
)
wage_premium = figure(
    "wage_premium",
    "Wages above the shadow wage, present value",
    MONEY,
    acres * crops.extra_wages * (1 - crops.shadow_wage_ratio) * pv(service),
    source=SOURCE,
)


@dataclass(frozen=True)
class Group:
    key: str
    label: str
    reconciled: Figure
    by_study: Figure
    # By whichever ledger the run uses.
    gain: Figure


def _group(key: str, label: str, shared: Expr | None, by_study: Operand) -> Group:
    entries = [] if shared is None else [shared]
    entries += [pv(each.flow) for each in ADJUSTMENTS if each.group == key]
    reconciled = figure(
        f"{key}_reconciled_gain", f"{label}, reconciled", MONEY, sum_of(entries), source=PRACTICE
    )
    studied = figure(f"{key}_study_gain", f"{label}, by the study's ledger", MONEY, by_study, source=SOURCE)
    gain = figure(
        f"{key}_gain",
        f"{label}, gain",
        MONEY,
        where(is_(income_flows, "study"), studied, reconciled),
        source=SOURCE,
    )
    return Group(key, label, reconciled, studied, gain)


_price_gap = pv(crop_value) - farm_income - wage_premium
_farm_profit = farm_income - pv(pumpsets)
PROJECT = _group("project", "Project", project_npv, project_npv)
GOVERNMENT = _group("government", "Government", _price_gap, _price_gap)
CONSUMERS = _group("consumers", "Consumers", pv(pumpsets), pv(pumpsets) - project_npv)
LANDOWNERS = _group("landowners", "Landowners", _farm_profit, _farm_profit - pv(crop_value))
WORKERS = _group("workers", "Unskilled workers", wage_premium, wage_premium)
WORLD = _group("world", "Rest of the world", None, 0)
GROUPS = (PROJECT, GOVERNMENT, CONSUMERS, LANDOWNERS, WORKERS, WORLD)

reconciled_total = figure(
    "reconciled_total",
    "All groups, reconciled",
    MONEY,
    sum_of(each.reconciled for each in GROUPS),
    source=ARITHMETIC,
)
study_total = figure(
    "study_total",
    "All groups, by the study's ledger",
    MONEY,
    sum_of(each.by_study for each in GROUPS),
    source=ARITHMETIC,
)
ledger_total = figure(
    "ledger_total", "All groups, gain", MONEY, sum_of(each.gain for each in GROUPS), source=ARITHMETIC
)

POOR_SHARES = {
    group.key: Input(
        f"poor_share_{group.key}", f"The poor's share of gains: {group.label.lower()}", SHARE, maximum=1
    )
    for group in GROUPS
    if group is not WORLD
}
POOR_GAINS = {
    group.key: figure(
        f"{group.key}_poor_gain",
        f"{group.label}, reaching the poor",
        MONEY,
        group.reconciled * POOR_SHARES[group.key],
        source=PRACTICE,
    )
    for group in GROUPS
    if group is not WORLD
}
poverty_impact = figure(
    "poverty_impact", "Net gain to the poor", MONEY, sum_of(POOR_GAINS.values()), source=PRACTICE
)
poverty_impact_ratio = figure(
    "poverty_impact_ratio",
    "The poor's share of the economic NPV",
    SHARE,
    poverty_impact / economic_npv,
    source=PRACTICE,
    # A loss over a loss would read as a good share.
    unless=[(economic_npv <= 0, "no net gain to share")],
)

SECTION = Section(
    "ledger",
    "Ledger",
    "Who gains and who loses",
    "Present values by group. Stages 3 and 4 weigh the gains of the ledger in use.",
    [
        Block("Farm income and wages", [farm_income, wage_premium]),
        Block("Reconciled ledger", [*(each.reconciled for each in GROUPS), reconciled_total]),
        Block("The study's ledger", [*(each.by_study for each in GROUPS), study_total]),
        Block("Ledger in use", [income_flows, *(each.gain for each in GROUPS), ledger_total]),
        Block("Poverty impact", [*POOR_GAINS.values(), poverty_impact, poverty_impact_ratio]),
    ],
    [
        Comparison(
            "The two ledgers",
            ["Reconciled", "The study's", "In use"],
            [
                *((each.label, [each.reconciled, each.by_study, each.gain]) for each in GROUPS),
                ("All groups", [reconciled_total, study_total, ledger_total]),
            ],
        )
    ],
)

CHECKS = (
    check(
        "reconciled_ledger",
        "The reconciled ledger adds up to the economic NPV",
        fails=differ(reconciled_total, economic_npv),
        severity="integrity",
    ),
    check(
        "study_ledger",
        "The study's ledger adds up to zero",
        fails=differ(study_total, 0),
        severity="integrity",
    ),
)
