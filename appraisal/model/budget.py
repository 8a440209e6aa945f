"""What a planner says about the budget. Only the search for the best programme reads these."""

from __future__ import annotations

from appraisal.formula import NO_UNIT, Block, Input, Section, Unit
from appraisal.model.units import MONEY, SHARE

MOST_BUDGET_YEARS = 30

budget = Input(
    "budget",
    "Budget",
    MONEY,
    "Optional. Give it to have villages chosen within it. For phases, give one amount a year: 500; 800; 800.",
    scope="run",
)
budget_by_year = Input(
    "budget_by_year",
    "Budget, year by year",
    MONEY,
    "Optional. One amount a year, with semicolons between them. A list typed as the budget is taken as this.",
    shape="list",
    scope="run",
)
budget_kind = Input(
    "budget_kind",
    "What the budget pays for",
    NO_UNIT,
    "“capital” is the cost of building. “subsidy” is the supplier's loss in present value.",
    choices=("capital", "subsidy"),
    scope="run",
)
budget_objective = Input(
    "budget_objective",
    "What the budget is to give most of",
    NO_UNIT,
    "Blank means the NPV by which options are chosen.",
    choices=("economic_npv", "social_npv", "connections"),
    optional=True,
    scope="run",
)
budget_time_limit = Input(
    "budget_time_limit",
    "Time allowed for the search",
    Unit("second"),
    "If it runs out, the best programme found is given, with how far it may fall short.",
    above_minimum=True,
    maximum=86_400,
    scope="run",
)
minimum_budget_share = Input(
    "minimum_budget_share",
    "Least share of the budget for a region",
    SHARE,
    "Give it by region in the Regions sheet. A value in Parameters holds for every region.",
    maximum=1,
)
SETTINGS = (budget, budget_by_year, budget_kind, budget_objective, budget_time_limit, minimum_budget_share)

SECTION = Section(
    "budget",
    "Budget",
    "Budget",
    "The limit within which the best villages, and the supply for each, are chosen.",
    [Block("The budget", SETTINGS)],
    needs=[budget],
)
