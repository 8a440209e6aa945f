"""The search within a budget: a greedy start, then branching on costly lines, then the solver."""

from __future__ import annotations

import heapq
import itertools
import math
import time
from dataclasses import replace
from typing import Literal

from appraisal.analysis.planning.core import Core, Variables
from appraisal.analysis.planning.greedy import greedy
from appraisal.analysis.planning.knapsack import ROUNDING, Knapsack, Solution
from appraisal.analysis.planning.relaxation import Branch, Relaxation, Relaxed
from appraisal.analysis.planning.shares import region_by_region
from appraisal.analysis.planning.solver import Limits, solve
from appraisal.analysis.progress import report_progress
from appraisal.model.units import SHARE
from appraisal.wording import Quantity, message

# The solver takes a problem of so many open options as it is, and this many close choices of a larger one.
SMALL, CORE = 250, 2500
# A long search ends at this gap, which is far below the error of any input.
CLOSE_ENOUGH = 1e-3
_ROUGH_GAP = 3e-3
# A dive ends when it can gain no more than this share of the gap at which it began.
_WORTH_DIVING = 0.1
# Where the solver can take the whole problem, branching only gives it a start.
_FEW_BRANCHES = 100
# The solver overruns its limit on a problem that is too large for the time left.
_GROWTH, _SIZE_IN_A_SECOND = 3, 4000
# A choice at a higher price leaves more money for the regions that are short of their shares.
_RAISES = (1.003, 1.01, 1.03, 1.1, 1.3, 2, 10)

Failure = Literal["impossible", "out of time"]


def search(
    problem: Knapsack, budget: float, seconds: float, *, start: Solution | None = None, roughly: bool = False
) -> Solution | Failure:
    """The best choice found, with a bound on any other.

    However short the time, it is no worse than `start` or the greedy choice. `roughly` settles for a wider
    gap, and makes the greedy choice only if the budget's price gives none.
    """
    if problem.allows(problem.unlimited, budget):
        return problem.unlimited
    return _Search(problem, budget, seconds, roughly).run(start)


def cheapest_as_good(problem: Knapsack, solution: Solution, budget: float, seconds: float) -> Solution:
    """Whole connections tie often, and a tie should not waste money."""
    if not solution.choice.served.any() or problem.allows(problem.unlimited, budget):
        return solution
    core = Core.whole(problem)
    if _size(problem) > CORE:
        core = Core.around(Relaxation.of(problem, budget).at(solution.price, Branch()), CORE, -math.inf)
    limits = Limits(budget, problem.minimum_shares * budget, solution.benefit - 0.5)
    found = solve(Variables(problem, core), limits, time.monotonic() + seconds, roughly=True)
    if found.option is not None:
        other = problem.solution(found.option)
        if (
            other.benefit >= solution.benefit
            and other.spent < solution.spent
            and problem.allows(other, budget)
        ):
            return replace(other, bound=max(solution.bound, other.benefit), price=solution.price)
    return solution


def _size(problem: Knapsack) -> int:
    return int(problem.is_open.sum()) - len(problem.trees)


class _Search:
    def __init__(self, problem: Knapsack, budget: float, seconds: float, roughly: bool) -> None:
        self._problem, self._budget, self._seconds, self._roughly = problem, budget, seconds, roughly
        self._deadline, self._size = time.monotonic() + seconds, _size(problem)
        self._relaxation = Relaxation.of(problem, budget)
        self._best: Solution | None = None
        self._dived: dict[Branch, list[Relaxed]] = {}

    def run(self, start: Solution | None) -> Solution | Failure:
        problem = self._problem
        if problem.minimum_shares.any() and self._size > SMALL:
            self._relaxation = self._relaxation.with_rewards_for_shares(self._deadline - self._seconds / 2)
        if problem.may_profit.any() and self._size > SMALL:
            self._relaxation = self._relaxation.with_surpluses_set_aside()
        if (whole := self._relaxation.solve(Branch())) is None:
            return "impossible"
        if start is not None:
            self._keep(start, whole.price)
        self._fill(whole)
        if not self._roughly or self._best is None:
            self._keep(greedy(problem, problem.cheapest, self._budget), whole.price)
        if problem.minimum_shares.any() and self._size > SMALL and not self._is_close(whole.bound):
            readiness = problem.by_region(problem.solution(whole.option).choice)
            self._keep(region_by_region(problem, self._budget, readiness, self._spend), whole.price)
        bound = min(whole.bound, self._branch(whole)) if self._size > SMALL else whole.bound
        if self._rounded(bound) > self._benefit:
            bound = min(bound, self._prove(whole, bound))
        if self._best is None:
            return "impossible" if bound == -math.inf else "out of time"
        bound = self._rounded(bound)
        is_proved = bound <= self._benefit + ROUNDING * abs(self._benefit)
        return replace(self._best, bound=self._benefit if is_proved else bound)

    @property
    def _benefit(self) -> float:
        return -math.inf if self._best is None else self._best.benefit

    @property
    def _time_left(self) -> float:
        return max(self._deadline - time.monotonic(), 0)

    def _is_close(self, bound: float) -> bool:
        gap = _ROUGH_GAP if self._roughly else CLOSE_ENOUGH
        return self._rounded(bound) - self._benefit <= gap * abs(bound)

    def _rounded(self, bound: float) -> float:
        return float(math.floor(bound + 1e-6)) if self._problem.is_count and math.isfinite(bound) else bound

    def _keep(self, solution: Solution, price: float) -> bool:
        """Keeps it if it is the best so far, and says whether it is allowed at all."""
        if (is_allowed := self._problem.allows(solution, self._budget)) and solution.benefit > self._benefit:
            self._best = replace(solution, price=price)
        return is_allowed

    def _fill(self, relaxed: Relaxed) -> None:
        """Spends what the priced choice leaves."""
        problem = self._problem
        dearer = (self._relaxation.at(relaxed.price * each, relaxed.branch).best.option for each in _RAISES)
        for option in itertools.chain([relaxed.option], dearer):
            if self._keep(greedy(problem, problem.solution(option), self._budget), relaxed.price):
                break

    def _spend(self, part: Knapsack, money: float) -> Solution | None:
        if not self._time_left:
            return None
        found = search(part, money, self._time_left / (1 + len(part.minimum_shares)), roughly=True)
        return found if isinstance(found, Solution) else None

    def _branch(self, whole: Relaxed) -> float:
        """Branch and bound, best bound first. Gives the bound over all branches.

        A price alone would buy part of a long line and of all beyond it. Here it is built, or it is not.
        """
        arrivals = itertools.count()
        waiting, ended, step = [(-whole.bound, next(arrivals), whole)], -math.inf, 0
        while waiting and not self._is_close(-waiting[0][0]) and self._time_left:
            if self._size <= CORE and step > _FEW_BRANCHES:
                break
            step += 1
            self._report(max(-waiting[0][0], ended))
            bound, _, relaxed = heapq.heappop(waiting)
            if step & (step - 1) == 0:
                self._dive(relaxed)
            if relaxed.doubtful is None:
                self._fill(relaxed)
                is_left = self._size <= CORE or self._roughly or self._is_close(-bound)
                ended = max(ended, -bound if is_left else min(-bound, self._solve_core(relaxed)))
            for child in self._children(relaxed):
                heapq.heappush(waiting, (max(bound, -child.bound), next(arrivals), child))
        return max(ended, -waiting[0][0] if waiting else -math.inf)

    def _children(self, relaxed: Relaxed) -> list[Relaxed]:
        if relaxed.doubtful is None:
            return []
        if relaxed.branch in self._dived:
            return self._dived.pop(relaxed.branch)
        branch, children = relaxed.branch, []
        for each in (
            replace(branch, built=(*branch.built, relaxed.doubtful)),
            replace(branch, cut=(*branch.cut, relaxed.doubtful)),
        ):
            if (child := self._relaxation.solve(each, relaxed.price, self._benefit)) is not None:
                self._keep(self._problem.solution(child.option), child.price)
                children.append(child)
        return children

    def _dive(self, relaxed: Relaxed) -> None:
        """Follows the better branch down, to find a good choice early."""
        highest = relaxed.bound
        while self._time_left and (children := self._children(relaxed)):
            self._dived[relaxed.branch] = children
            relaxed = max(children, key=lambda each: each.bound)
            is_slight = relaxed.bound - self._benefit < _WORTH_DIVING * (highest - self._benefit)
            if is_slight or self._is_close(relaxed.bound):
                break
        self._fill(relaxed)

    def _prove(self, whole: Relaxed, bound: float) -> float:
        """Gives the solver's bound, where the problem is small enough for it to be worth asking."""
        if self._size <= SMALL:
            return self._solve(Core.whole(self._problem), whole.price, self._roughly)
        if not self._time_left or (self._roughly and self._best is not None):
            return bound
        if self._size <= CORE:
            core = Core.around(self._relaxation.at(whole.price, whole.branch), 2 * CORE, self._benefit)
            return self._solve(core if core.is_complete else Core.whole(self._problem), whole.price, False)
        if not self._is_close(bound):
            return self._solve_core(whole)
        core = Core.around(self._relaxation.at(whole.price, whole.branch), CORE, self._benefit)
        return self._solve(core, whole.price, True) if core.is_complete else bound

    def _solve_core(self, relaxed: Relaxed) -> float:
        """Gives the solver ever more of a branch's close choices, while time allows and the gap is wide."""
        priced, size, bound = self._relaxation.at(relaxed.price, relaxed.branch), CORE, relaxed.bound
        while size <= _SIZE_IN_A_SECOND * math.sqrt(self._time_left) and not self._is_close(bound):
            self._report(bound)
            core = Core.around(priced, size, self._benefit)
            inside = self._solve(core, relaxed.price, not core.is_complete)
            bound, size = min(bound, max(inside, core.outside)), size * _GROWTH
            if core.is_complete:
                break
        return bound

    def _solve(self, core: Core, price: float, roughly: bool) -> float:
        """Keeps the solver's choice, and gives its bound on the others within the core."""
        problem, budget, margin = self._problem, self._budget, 0.0
        variables = Variables(problem, core)
        while margin <= budget:
            floors = (problem.minimum_shares * budget + margin) * (problem.minimum_shares > 0)
            found = solve(variables, Limits(budget - margin, floors), self._deadline, roughly=roughly)
            if found.option is None or self._keep(problem.solution(found.option), price):
                return found.bound
            # The solver lets a limit be missed by a hair. A budget may not be.
            margin = max(margin * 10, budget * 1e-9, 1e-6)
        return math.inf

    def _report(self, bound: float) -> None:
        step = message("terminal.step.searching")
        if self._best is not None:
            gap = Quantity(replace(self._best, bound=bound).gap, replace(SHARE, decimals=2))
            step = message("terminal.step.searching_with_gap", gap=gap)
        report_progress(step, self._seconds - self._time_left, self._seconds)
