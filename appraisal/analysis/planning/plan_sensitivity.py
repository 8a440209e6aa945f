"""The plan worked out afresh with line, energy and mini-grid costs lower and higher."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from appraisal.analysis.planning.amounts import OFF_GRID, Amounts
from appraisal.analysis.planning.plan import Plan, least_cost, rule, serving_all
from appraisal.analysis.planning.supplies import FINANCIAL_NPV, MINIGRID, of_grid_and_minigrid
from appraisal.analysis.planning.territory import column_of
from appraisal.formula import Evaluation, Input, Node, phrase
from appraisal.model.distribution import ht_cost_per_km
from appraisal.model.stages.setbacks import sensitivity_step
from appraisal.model.timing import financial_pv
from appraisal.network.forest import Floats


@dataclass(frozen=True)
class Trial:
    label: str
    # As a share of the cost.
    change: float
    minigrid_villages: int
    # Villages whose supply differs from the plan's.
    switched: int
    all_grid: float
    by_rule: float
    planned: float

    @property
    def saving(self) -> float:
        return self.all_grid - self.planned


def _scaled(typed: Input, used: Node, factor: float, evaluation: Evaluation) -> Evaluation:
    return evaluation.changed({typed.name: evaluation.value(used) * factor})


def _minigrid_receipts(plan: Plan) -> Floats:
    """A quotation has no receipts of its own, so those of the grid stand in: the tariffs are the same."""
    inputs = plan.territory.inputs
    supplier = inputs.model.appraisals.get(MINIGRID, inputs.model.grid)
    bills = (line for line in supplier.financial.received if line.purpose == "bills")
    return plan.territory.by_node(
        np.sum([column_of(inputs, financial_pv(line.flow)) for line in bills], axis=0)
    )


def plan_sensitivity(plan: Plan) -> list[Trial]:
    """Each cost moves down and up by the sensitivity step, and by half of it."""
    territory, base = plan.territory, plan.cost
    model = territory.inputs.model
    energy_cost = model.grid_option.energy_cost
    step = territory.inputs.evaluation.number(sensitivity_step)
    sharing = territory.inputs.allocation.sharing() if territory.inputs.allocation is not None else None
    minigrid_costs = (base.own[OFF_GRID] + _minigrid_receipts(plan)).clip(0)

    def of_grid(typed: Input, used: Node, change: float) -> Amounts:
        scaled = partial(_scaled, typed, used, 1 + change)
        return with_minigrids(-territory.split([of_grid_and_minigrid(model, FINANCIAL_NPV)], scaled)[0], 0)

    def with_minigrids(cost: Amounts, change: float) -> Amounts:
        own = cost.own.copy()
        own[OFF_GRID] = base.own[OFF_GRID] + change * minigrid_costs
        return replace(cost, own=own)

    def trial(label: str, change: float, cost: Amounts) -> Trial:
        best = least_cost(territory, cost)
        ways = (serving_all(territory, territory.is_village), rule(territory, cost, sharing)[0], best)
        switched = int((best.grid != plan.best.grid).sum())
        return Trial(label, change, int(best.off_grid.sum()), switched, *map(cost.total, ways))

    costs: dict[str, Callable[[float], Amounts]] = {
        phrase("High-tension line"): partial(of_grid, ht_cost_per_km, ht_cost_per_km),
        phrase("Grid energy"): partial(of_grid, energy_cost.adopted, energy_cost),
        phrase("Mini-grids"): partial(with_minigrids, base),
    }
    return [
        trial("As appraised", 0, base),
        *(
            trial(label, change, cost(change))
            for label, cost in costs.items()
            for change in (-step, -step / 2, step / 2, step)
        ),
    ]
