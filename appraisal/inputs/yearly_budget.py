"""Keeps a budget that is given year by year in step with its total."""

from __future__ import annotations

import math

from appraisal.inputs.layers import Floats
from appraisal.inputs.precedence import Precedence
from appraisal.model.budget import MOST_BUDGET_YEARS, budget, budget_by_year
from appraisal.parameters.values import Entries, Entry
from appraisal.problems import Problems
from appraisal.wording import bare, message


def with_total_budget(entries: Entries, problems: Problems) -> Entries:
    """The entries of one sheet, with the budget as the sum of its years."""
    years = entries.get(budget_by_year.key)
    if years is None or not isinstance(years.value, tuple):
        return entries
    total, typed = math.fsum(years.value), entries.get(budget.key)
    if not 0 < len(years.value) <= MOST_BUDGET_YEARS:
        told = message("input_programme.budget_years", count=len(years.value))
        remedy = message("input_programme.budget_years_remedy", most=MOST_BUDGET_YEARS)
        problems.error(years.origin.place, told, remedy)
    if typed is not None and isinstance(typed.value, float) and not math.isclose(typed.value, total):
        told = message("input_programme.budget_sum", budget=bare(typed.value, 0), total=bare(total, 0))
        problems.error(typed.origin.place, told, message("input_programme.budget_sum_remedy"))
    return {budget.key: Entry(total, years.origin)} | entries


def with_one_budget(precedence: Precedence) -> dict[str, Floats]:
    """The run's values. Where a flag or an edit gives only one form of the budget, that one holds."""
    values, settled = precedence.values(), precedence.settled
    if budget.name in values and budget_by_year.name in values:
        total = values[budget_by_year.name].sum(keepdims=True)
        if settled[budget_by_year.name].layer[0] >= settled[budget.name].layer[0]:
            values[budget.name] = total
        elif not math.isclose(total[0], values[budget.name][0]):
            del values[budget_by_year.name]
    return values
