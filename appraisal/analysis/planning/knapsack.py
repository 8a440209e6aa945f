"""The most benefit within a budget, as a mixed-integer programme over the trees."""

from __future__ import annotations

import math
import time
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal

import numpy as np

from appraisal.analysis.planning.amounts import Amounts, Choice
from appraisal.analysis.planning.variables import Variables
from appraisal.inputs.network.forest import Floats, Forest, Indices, Mask

# Sums of money agree to this share, and no closer.
_ROUNDING = 1e-11
_INFEASIBLE = 2
# Where a search only tidies or illustrates, a count of steps ends it, so that it ends alike each time.
_FEW_STEPS = 200


@dataclass(frozen=True)
class Solution:
    choice: Choice
    benefit: float
    spent: float
    # No programme within the budget can give more than this; infinite where nothing is known.
    bound: float

    @property
    def is_best(self) -> bool:
        return self.bound <= self.benefit

    @property
    def gap(self) -> float:
        """The most by which it may fall short, as a share of the larger of the two."""
        if self.is_best or math.isinf(self.bound):
            return 0.0 if self.is_best else 1.0
        return (self.bound - self.benefit) / max(abs(self.bound), abs(self.benefit))

    def or_better(self, other: Solution) -> Solution:
        """`other` must keep within the same budget."""
        return replace(other, bound=max(self.bound, other.benefit)) if other.benefit > self.benefit else self


Failure = Literal["impossible", "out of time"]


@dataclass(frozen=True)
class Knapsack:
    """All arrays are by node but `minimum_shares`, which is by region.

    A scheme is one substation with all that it feeds, or one mini-grid. A scheme's surplus pays for
    its own lines, but adds nothing to the budget.
    """

    forest: Forest
    has_customers: Mask
    benefit: Amounts
    cost: Amounts
    region: Indices
    minimum_shares: Floats

    def is_paid_for(self, choice: Choice) -> Mask:
        """By node: whether its village is served by a scheme that draws on the budget."""
        return choice.grid & self._in_deficit(choice) | choice.minigrid & (self.cost.minigrid > 0)

    def spending(self, choice: Choice) -> Floats:
        """By node. It adds up to what the budget pays."""
        return self.cost.own(choice) * self.is_paid_for(choice) + self.cost.built(choice) * self._in_deficit(
            choice
        )

    def _in_deficit(self, choice: Choice) -> Mask:
        root, on_grid = self.forest.root, np.where(choice.grid, self.cost.grid, 0) + self.cost.built(choice)
        return np.bincount(root, on_grid, len(root))[root] > 0

    def solve(self, budget: float, seconds: float, *, roughly: bool = False) -> Solution | Failure:
        """`roughly` stops after a few steps. An infinite budget sets the minimum shares aside."""
        if not self._variables.options.any():
            nothing = self._solution(np.zeros(self._variables.size), 0)
            return nothing if self._allows(nothing, budget) else "impossible"
        deadline, margin = time.monotonic() + seconds, 0.0
        while True:
            found = self._search(-self._variables.benefit, budget, margin, deadline, roughly)
            if found.status == _INFEASIBLE:
                return "impossible"
            known = found.get("mip_dual_bound")
            bound = math.inf if known is None or math.isnan(known) else -known
            if found.x is None or margin > budget:
                nothing = self._solution(np.zeros(self._variables.size), bound)
                return nothing if self._allows(nothing, budget) else "out of time"
            is_proven = found.status == 0 and (not roughly or found.mip_gap < _ROUNDING)
            solution = self._solution(found.x, -math.inf if is_proven else bound)
            if self._allows(solution, budget):
                return solution
            # The solver lets a limit be missed by a hair. A budget may not be.
            margin = max(margin * 10, budget * 1e-9, 1e-6)

    def cheapest_as_good(self, solution: Solution, budget: float, seconds: float) -> Solution:
        """Whole connections tie often, and a tie should not waste money."""
        if not solution.choice.served.any():
            return solution
        deadline = time.monotonic() + seconds
        found = self._search(self._variables.spent, budget, 0, deadline, True, solution.benefit - 0.5)
        if found.x is None:
            return solution
        other = self._solution(found.x, solution.bound)
        is_better = other.benefit >= solution.benefit and other.spent < solution.spent
        return other if is_better and self._allows(other, budget) else solution

    def _allows(self, solution: Solution, budget: float) -> bool:
        if math.isinf(budget):
            return True
        by_region = np.bincount(self.region, self.spending(solution.choice), len(self.minimum_shares))
        is_met = (by_region >= self.minimum_shares * budget * (1 - _ROUNDING)) | (self.minimum_shares == 0)
        return solution.spent <= budget * (1 + _ROUNDING) and bool(is_met.all())

    def _solution(self, values: Floats, bound: float) -> Solution:
        count = len(self.forest)
        chosen = values[: 2 * count] > 0.5
        choice = Choice.of(self.forest, self.has_customers, chosen[:count], chosen[count:])
        benefit = self.benefit.total(choice)
        return Solution(choice, benefit, float(self.spending(choice).sum()), max(bound, benefit))

    def _search(
        self,
        objective: Floats,
        budget: float,
        margin: float,
        deadline: float,
        roughly: bool,
        least_benefit: float | None = None,
    ) -> Any:
        from scipy.optimize import Bounds, LinearConstraint, milp

        variables = self._variables
        limits = [LinearConstraint(variables.rules, -np.inf, variables.rule_limits)]
        if not math.isinf(budget):
            limits.append(LinearConstraint(variables.spent, -np.inf, max(0, budget - margin)))
            if len(bound := np.flatnonzero(self.minimum_shares)):
                least = self.minimum_shares[bound] * budget + margin
                limits.append(LinearConstraint(variables.by_region[bound], least, np.inf))
        if least_benefit is not None:
            limits.append(LinearConstraint(variables.benefit, least_benefit, np.inf))
        options: Any = {"time_limit": max(deadline - time.monotonic(), 0.01), "mip_rel_gap": 0}
        return milp(
            objective,
            constraints=limits,
            integrality=variables.is_whole,
            bounds=Bounds(0, variables.highest),
            options=options | ({"node_limit": _FEW_STEPS, "mip_rel_gap": 1e-4} if roughly else {}),
        )

    @cached_property
    def _variables(self) -> Variables:
        return Variables(
            self.forest, self.has_customers, self.benefit, self.cost, self.region, self.minimum_shares
        )
