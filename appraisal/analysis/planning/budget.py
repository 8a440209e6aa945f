"""The programme chosen within the run's budget, and what other budgets would buy."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from appraisal.analysis.planning.amounts import GRID, Amounts
from appraisal.analysis.planning.knapsack import Knapsack, Solution
from appraisal.analysis.planning.menu import Menu
from appraisal.analysis.planning.phases import Schedule
from appraisal.analysis.planning.regions import Regions
from appraisal.analysis.planning.routing import Routed, is_laid_out, on_best_routes
from appraisal.analysis.planning.search import CLOSE_ENOUGH, Failure, cheapest_as_good, search
from appraisal.analysis.planning.supplies import (
    CAPITAL,
    CONNECTIONS,
    FINANCIAL_NPV,
    MEASURES,
    MINIGRID,
    SOCIETYS_NPVS,
    basis_of,
)
from appraisal.analysis.planning.territory import Territory
from appraisal.analysis.progress import report_progress
from appraisal.formula import Input, Node
from appraisal.inputs.run_inputs import RunInputs
from appraisal.model import budget as settings
from appraisal.model.timing import discount_rate
from appraisal.model.units import MONEY
from appraisal.network.forest import Floats, Indices, Mask
from appraisal.problems import InputError, Place, refusal
from appraisal.wording import Quantity, bare, message

_COLUMNS = ("budget_supply", "budget_spending", "budget_benefit")
_CURVE_STEPS = 10
# The next budget tried, over the run's own.
_NEXT = 1.1
# Shares of the time allowed, where lines may be routed afresh.
_FOR_FIRST_ROUTES, _FOR_A_TRIAL, _FOR_LAST_SEARCH = 1 / 3, 1 / 10, 1 / 3


@dataclass(frozen=True)
class Point:
    budget: float
    spent: float
    benefit: float
    villages: int
    gap: float

    @classmethod
    def of(cls, budget: float, solution: Solution) -> Point:
        return cls(budget, solution.spent, solution.benefit, int(solution.choice.served.sum()), solution.gap)


@dataclass(frozen=True)
class RegionShare:
    name: str
    villages: int
    spent: float
    # Of the budget; NaN where that is 0.
    share: float
    minimum_share: float


def blank_columns(villages: int) -> dict[str, NDArray[Any]]:
    blank = np.full(villages, np.nan)
    return dict(zip(_COLUMNS, (np.full(villages, "", dtype=object), blank, blank), strict=True))


def _problem(menu: Menu, kind: str, aim: str) -> Knapsack:
    cost = menu.measures[CAPITAL] if kind == "capital" else -menu.measures[FINANCIAL_NPV]
    benefit, regions = menu.objective(aim), Regions.of(menu.territory)
    is_open = menu.open_options(benefit, cost)
    return Knapsack.of(menu.territory.trees, is_open, benefit, cost, regions.of_node, regions.minimum_shares)


def _search_with_routes(
    menu: Menu, problem_of: Callable[[Menu], Knapsack], budget: float, seconds: float
) -> tuple[Menu, Knapsack, Solution | Failure]:
    """Other routes are tried roughly, and the best of them is searched with the time that is left."""
    deadline, problem = time.monotonic() + seconds, problem_of(menu)
    found = search(problem, budget, seconds * (_FOR_FIRST_ROUTES if is_laid_out(menu) else 1))
    if not is_laid_out(menu) or found == "impossible":
        return menu, problem, found

    def trial(routed: Menu, earlier: Indices) -> Routed | None:
        other = problem_of(routed)
        rough = search(other, budget, seconds * _FOR_A_TRIAL, start=other.solution(earlier), roughly=True)
        return Routed(routed, rough, other.worth_at(rough.price)) if isinstance(rough, Solution) else None

    start = None
    if isinstance(found, Solution):
        first = Routed(menu, found, problem.worth_at(found.price))
        best = on_best_routes(first, trial, deadline - seconds * _FOR_LAST_SEARCH)
        if best.solution.is_best or (best is first and found.gap <= CLOSE_ENOUGH):
            return best.menu, problem_of(best.menu), best.solution
        menu, problem, start = best.menu, problem_of(best.menu), best.solution
    return menu, problem, search(problem, budget, max(deadline - time.monotonic(), 0), start=start)


def _place(inputs: RunInputs, node: Input) -> Place:
    origin = inputs.origin(node, 0)
    return origin.place if origin and origin.by_user else Place()


def _refusal(menu: Menu, problem: Knapsack, budget: float, seconds: float, failure: Failure) -> InputError:
    inputs = menu.inputs
    if problem.cheapest.spent > budget:
        least, given = (Quantity(amount, MONEY) for amount in (problem.cheapest.spent, budget))
        told = inputs.setting.words.message("input_plan.too_small", budget=given, least=least)
        return refusal(_place(inputs, settings.budget), told, message("input_plan.too_small_remedy"))
    if failure == "impossible":
        return refusal(
            Regions.of(menu.territory).place,
            message("input_plan.shares_impossible"),
            message("input_plan.shares_impossible_remedy"),
        )
    told = message("input_plan.none_found", seconds=bare(seconds))
    return refusal(_place(inputs, settings.budget_time_limit), told, message("input_plan.none_found_remedy"))


@dataclass(frozen=True)
class Budgeted:
    # On the routes that were chosen, which need not be the run's own.
    menu: Menu
    # Of all its years together.
    budget: float
    kind: str
    # A name in MEASURES.
    aim: str
    seconds: float
    problem: Knapsack
    # As the search saw it.
    found: Solution

    @classmethod
    def of(cls, menu: Menu) -> Budgeted:
        evaluation = menu.inputs.evaluation
        budget, seconds = map(evaluation.number, (settings.budget, settings.budget_time_limit))
        kind, aim = str(evaluation.shown(settings.budget_kind)), basis_of(menu.inputs)
        if not math.isnan(evaluation.number(settings.budget_objective)):
            aim = str(evaluation.shown(settings.budget_objective))
        menu, problem, found = _search_with_routes(
            menu, partial(_problem, kind=kind, aim=aim), budget, seconds
        )
        if not isinstance(found, Solution):
            raise _refusal(menu, problem, budget, seconds, found)
        if aim == CONNECTIONS:
            found = cheapest_as_good(problem, found, budget, seconds)
        return cls(menu, budget, kind, aim, seconds, problem, found)

    @property
    def territory(self) -> Territory:
        return self.menu.territory

    @cached_property
    def regions(self) -> Regions:
        return Regions.of(self.territory)

    @property
    def objective(self) -> Node:
        return self.menu.inputs.model[self.aim]

    @cached_property
    def solution(self) -> Solution:
        """Its benefit is as if every village were started at once."""
        return self._as_reported(self.found)

    def _as_reported(self, found: Solution) -> Solution:
        """The search brings losses to a common year, and a reader wants them as they are."""
        benefit = self.menu.measures[self.aim].total(found.choice)
        return replace(found, benefit=benefit, bound=benefit + (found.bound - found.benefit))

    @property
    def lacks_minigrid(self) -> int:
        """The villages that have no mini-grid to choose, for want of its cost or benefit."""
        rows = [GRID + at for at, supply in enumerate(self.menu.supplies) if supply.key == MINIGRID]
        return int((self.menu.eligible & ~self.problem.is_open)[rows].sum())

    @cached_property
    def yearly_budgets(self) -> Floats:
        """Empty unless the budget is given by year."""
        inputs = self.menu.inputs
        if settings.budget_by_year not in inputs.model:
            return np.zeros(0)
        return inputs.evaluation.series(settings.budget_by_year)

    @cached_property
    def schedule(self) -> Schedule | None:
        if not len(self.yearly_budgets):
            return None
        return Schedule.of(self.problem, self.found.choice, self.yearly_budgets)

    def measure(self, name: str) -> Amounts:
        """One of MEASURES. Society's NPVs are discounted from each work's year to the budget's first."""
        amounts = self.menu.measures[name]
        if self.schedule is None or name not in SOCIETYS_NPVS:
            return amounts
        growth = 1 + self.menu.inputs.evaluation.number(discount_rate)
        villages, parts = (growth**-delay for delay in self.schedule.delays)
        return Amounts(amounts.own * villages, amounts.shared * parts)

    @cached_property
    def columns(self) -> dict[str, NDArray[Any]]:
        territory, choice = self.territory, self.found.choice
        amounts = (
            territory.by_village(each, choice) for each in (self.problem.paid(choice), self.measure(self.aim))
        )
        return dict(zip(_COLUMNS, (self.menu.keys(choice.option), *amounts), strict=True))

    @cached_property
    def totals(self) -> dict[str, float]:
        """Of the chosen programme, by the names in MEASURES. NaN where a quotation lacks the figure."""
        return {name: self.measure(name).total(self.found.choice) for name in MEASURES}

    @property
    def km(self) -> float:
        return self.menu.km.total(self.found.choice)

    @property
    def unspent(self) -> float:
        return self.budget - self.solution.spent

    def by_region(self) -> list[RegionShare]:
        choice, regions = self.solution.choice, self.regions
        villages = np.bincount(regions.of_node, choice.served, len(regions.names)).tolist()
        spent = self.problem.by_region(choice).tolist()
        return [
            RegionShare(name, int(count), money, money / self.budget if self.budget else math.nan, least)
            for name, count, money, least in zip(
                regions.names, villages, spent, regions.minimum_shares.tolist(), strict=True
            )
        ]

    @property
    def is_ample(self) -> bool:
        """Whether no budget, however large, would give more."""
        best = self.problem.unlimited
        return self.found.benefit >= best.benefit - 1e-9 * abs(best.benefit)

    @cached_property
    def awaits_money(self) -> Mask:
        """By village: left out, though with money enough the programme would gain by serving it."""
        unfunded = self.problem.unlimited.choice.served & ~self.found.choice.served
        return unfunded[self.territory.nodes] & (self.aim == basis_of(self.menu.inputs))

    @property
    def has_wait(self) -> bool:
        """Whether a yearly budget puts off any village, which the search does not weigh."""
        return self.schedule is not None and bool(self.schedule.delays[0].any())

    @cached_property
    def curve(self) -> list[Point]:
        """From no budget up to that of all that is worth doing. One that no choice can meet is missing."""
        most = self.problem.unlimited.spent
        budgets = {*np.linspace(0, most, _CURVE_STEPS + 1).tolist(), self.budget}
        budgets |= set() if self.is_ample else {self.budget * _NEXT}
        is_free = not self.regions.minimum_shares.any()
        points: list[Point] = []
        before: Solution | None = None
        for done, budget in enumerate(sorted(budgets)):
            report_progress(message("terminal.step.budgets"), done, len(budgets))
            found: Solution | str
            if budget == self.budget:
                found = self.found
            elif is_free and budget >= most:
                found = self.problem.unlimited
            else:
                found = search(self.problem, budget, self.seconds / len(budgets), roughly=True)
                if is_free and before is not None and isinstance(found, Solution):
                    found = found.or_better(before)
            if isinstance(found, Solution):
                points.append(Point.of(budget, self._as_reported(before := found)))
        return points

    @property
    def next_step(self) -> tuple[Point, float] | None:
        """The next budget tried that gives more, and what each further unit of it adds."""
        gained = self.solution.benefit
        for point in () if self.is_ample else self.curve:
            if point.budget > self.budget and point.benefit > gained + 1e-9 * abs(gained):
                return point, (point.benefit - gained) / (point.budget - self.budget)
        return None
