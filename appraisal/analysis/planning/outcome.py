"""All that planning adds to a run."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from numpy.typing import NDArray

from appraisal.analysis.planning.amounts import NONE
from appraisal.analysis.planning.budget import Budgeted, blank_columns
from appraisal.analysis.planning.menu import Menu
from appraisal.analysis.planning.plan import Plan
from appraisal.analysis.planning.plan_sensitivity import Trial, plan_sensitivity
from appraisal.analysis.planning.search import CLOSE_ENOUGH
from appraisal.analysis.planning.selection import Selection
from appraisal.analysis.planning.supplies import SOCIETYS_NPVS, basis_of
from appraisal.analysis.planning.village_place import Feeders, VillagePlace
from appraisal.inputs.network.allocating import Allocation
from appraisal.inputs.run_inputs import RunInputs
from appraisal.model.budget import budget
from appraisal.model.feeders import substation_share
from appraisal.model.units import SHARE
from appraisal.model.village import ht_km
from appraisal.problems import Place, Problem, Problems
from appraisal.wording import Quantity, bare, message

ALLOCATED_KM = "allocated_ht_km"
# A village is all but tied with others where its margin is below this share of what it gives.
_NEAR_TIE = 0.01


@dataclass(frozen=True)
class Planning:
    allocation: Allocation | None
    # None with neither a network nor a mini-grid.
    plan: Plan | None
    # None with neither a network nor a budget.
    selection: Selection | None
    # The budget's columns where mixed prices leave it with no choice, as the recommendation is left.
    withheld: dict[str, NDArray[Any]] = field(default_factory=dict)

    @classmethod
    def of(cls, inputs: RunInputs) -> Planning:
        is_planned = (
            inputs.allocation is not None or inputs.model.has_minigrid or inputs.model.quotation is not None
        )
        if not is_planned and budget not in inputs.model:
            return cls(None, None, None)
        menu, selection, withheld = Menu.of(inputs), None, {}
        if budget in inputs.model and inputs.model.choice.is_withheld():
            withheld = blank_columns(len(inputs.villages))
        if budget in inputs.model and not withheld:
            selection = Selection.within_budget(menu)
        elif inputs.allocation is not None:
            selection = Selection.on_network(menu)
        return cls(inputs.allocation, Plan.of(menu.territory) if is_planned else None, selection, withheld)

    @property
    def budgeted(self) -> Budgeted | None:
        return None if self.selection is None else self.selection.budgeted

    @cached_property
    def columns(self) -> dict[str, NDArray[Any]]:
        """For the table of results."""
        columns: dict[str, NDArray[Any]] = {}
        if self.allocation is not None:
            columns[ALLOCATED_KM] = self.allocation.columns[ht_km.name]
            columns[substation_share.name] = self.allocation.columns[substation_share.name]
        for part in (self.plan, self.budgeted):
            columns |= part.columns if part is not None else {}
        return columns | self.withheld

    @property
    def choosing_plan(self) -> Plan | None:
        """The plan, if any village has a mini-grid to choose."""
        return self.plan if self.plan is not None and self.plan.has_choice else None

    @cached_property
    def sensitivity(self) -> list[Trial]:
        return plan_sensitivity(self.choosing_plan) if self.choosing_plan is not None else []

    @cached_property
    def _feeders(self) -> Feeders | None:
        return Feeders(self.allocation) if self.allocation is not None else None

    def standing(self, village: int) -> VillagePlace | None:
        if not self.columns:
            return None
        cells = {name: column[village : village + 1].tolist()[0] for name, column in self.columns.items()}
        return VillagePlace(self._feeders.of(village) if self._feeders is not None else None, cells)

    def remarks(self) -> tuple[Problem, ...]:
        problems, plan, budgeted = Problems(), self.plan, self.budgeted
        if plan is not None and not plan.has_choice:
            problems.note(Place(), message("input_plan.no_minigrid"))
        elif plan is not None and (unpriced := plan.unpriced.nonzero()[0]).size:
            problems.note(Place(), message("input_plan.unpriced"), unpriced)
        if budgeted is not None:
            _remark_on_budget(budgeted, problems)
        if self.selection is not None:
            _warn_of_near_ties(self.selection, problems)
        return tuple(problems.found)


def _remark_on_budget(budgeted: Budgeted, problems: Problems) -> None:
    solution, aim = budgeted.solution, budgeted.objective
    if lacking := budgeted.lacks_minigrid:
        problems.note(Place(), message(f"input_plan.lacks_minigrid.{budgeted.kind}", count=lacking, aim=aim))
    if budgeted.aim in SOCIETYS_NPVS and budgeted.aim != basis_of(budgeted.menu.inputs):
        problems.warn(
            Place(), message("input_plan.other_basis", aim=aim), message("input_plan.other_basis_remedy")
        )
    if math.isnan(budgeted.totals[SOCIETYS_NPVS[0]]):
        problems.warn(Place(), message("input_plan.only_quoted"), message("input_plan.only_quoted_remedy"))
    if solution.gap > CLOSE_ENOUGH or not solution.is_best:
        _tell_of_gap(budgeted, problems)
    elif not solution.choice.served.any():
        problems.warn(
            Place(), message("input_plan.none_chosen", aim=aim), message("input_plan.none_chosen_remedy")
        )


def _tell_of_gap(budgeted: Budgeted, problems: Problems) -> None:
    gap, aim = budgeted.solution.gap, budgeted.objective
    # A gap is often far below one per cent, and must not read as none.
    shown = Quantity(
        gap, replace(SHARE, decimals=max(0, 2 - math.floor(math.log10(gap * 100))) if gap else 0)
    )
    if gap > CLOSE_ENOUGH:
        told = message("input_plan.out_of_time", seconds=bare(budgeted.seconds), aim=aim, gap=shown)
        problems.warn(Place(), told, message("input_plan.out_of_time_remedy"))
    else:
        problems.note(Place(), message("input_plan.unproved", aim=aim, gap=shown))


def _warn_of_near_ties(selection: Selection, problems: Problems) -> None:
    """Where benefits are in proportion to costs, as with kits, a list of villages looks firmer than it is."""
    if (budgeted := selection.budgeted) is None:
        return
    nodes, benefit = selection.menu.territory.nodes, budgeted.problem.benefit.of_villages(selection.choice)
    served = selection.choice.served[nodes]
    is_tied = (
        served
        & (selection.runners_up.option[nodes] == NONE)
        & (selection.margins < _NEAR_TIE * benefit[nodes])
    )
    if is_tied.sum() > served.sum() / 2:
        told = message("input_plan.near_ties", count=int(is_tied.sum()), chosen=int(served.sum()))
        problems.warn(Place(), told, message("input_plan.near_ties_remedy"))
