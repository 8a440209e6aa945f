"""Which region each village and shared part counts for, and the least share of the budget of each."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from appraisal.analysis.planning.territory import Territory, column_of
from appraisal.inputs import fields
from appraisal.inputs.run_inputs import RunInputs
from appraisal.model.budget import minimum_budget_share
from appraisal.model.units import SHARE
from appraisal.network.forest import Floats, Indices
from appraisal.problems import Place, Problems
from appraisal.wording import Quantity, message


@dataclass(frozen=True)
class Regions:
    names: tuple[str, ...]
    minimum_shares: Floats
    # A segment counts for the village that it leads to; a junction or substation, for its largest branch.
    of_node: Indices
    # Where the first minimum share was typed.
    place: Place

    @classmethod
    def of(cls, territory: Territory) -> Regions:
        inputs = territory.inputs
        member, names = pd.factorize(inputs.villages.regions)
        shares = np.nan_to_num(column_of(inputs, minimum_budget_share))
        first = np.unique(member, return_index=True)[1]
        origin = inputs.origin(minimum_budget_share, int(np.argmax(shares > 0)))
        place = origin.place if origin else Place()
        _check(inputs, shares, shares[first][member], float(shares[first].sum()), place)
        return cls(tuple(map(str, names)), shares[first], _of_node(territory, member), place)


def _check(inputs: RunInputs, shares: Floats, of_region: Floats, total: float, place: Place) -> None:
    problems, key = Problems(), minimum_budget_share.name
    for row in map(int, np.flatnonzero(shares != of_region)[:1]):
        origin = inputs.origin(minimum_budget_share, row)
        told = message("input_plan.shares_differ", region=inputs.villages.regions[row], name=key)
        problems.error(origin.place if origin else place, told, message("input_plan.shares_differ_remedy"))
    if total > 1 + 1e-9:
        told = message("input_plan.shares_too_large", total=Quantity(total, SHARE))
        problems.error(place, told, message("input_plan.shares_too_large_remedy"))
    present = set(map(fields.folded, pd.unique(inputs.villages.regions)))
    for name, entries in inputs.statements.regions.items():
        if key in entries and entries[key].value and fields.folded(name) not in present:
            told = message("input_plan.empty_region", region=name)
            problems.error(entries[key].origin.place, told, message("input_plan.empty_region_remedy"))
    problems.raise_errors()


def _of_node(territory: Territory, member: Indices) -> Indices:
    forest, region = territory.forest, np.zeros(len(territory.forest), dtype=np.intp)
    region[territory.nodes] = member
    children = np.flatnonzero(~forest.is_root)
    by_size = children[np.argsort(forest.sum_below(territory.customers)[children], kind="stable")]
    largest_child = dict(zip(forest.parent[by_size].tolist(), by_size.tolist(), strict=True))
    for node in np.flatnonzero(~territory.is_village)[::-1].tolist():
        region[node] = region[largest_child.get(node, node)]
    return region
