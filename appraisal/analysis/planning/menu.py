"""The options that are open to each village of a territory, and what each would give and cost."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from appraisal.analysis.planning.amounts import GRID, Amounts
from appraisal.analysis.planning.best_choice import without_reward_for_delay
from appraisal.analysis.planning.supplies import MEASURES, SOCIETYS_NPVS, UNSERVED, Supply, supplies_of
from appraisal.analysis.planning.territory import Territory, column_of, figures_of
from appraisal.inputs import fields
from appraisal.inputs.run_inputs import RunInputs
from appraisal.inputs.villages import MOST_CELLS
from appraisal.model.choice import must_serve
from appraisal.model.timing import discount_rate
from appraisal.network.forest import Indices, Mask
from appraisal.problems import Problems
from appraisal.wording import message


@dataclass(frozen=True)
class Menu:
    territory: Territory
    supplies: tuple[Supply, ...]

    @classmethod
    def of(cls, inputs: RunInputs) -> Menu:
        return cls(Territory.of(inputs), supplies_of(inputs.model))

    @property
    def inputs(self) -> RunInputs:
        return self.territory.inputs

    def keys(self, option: Indices) -> NDArray[np.object_]:
        """By village, the keys of options that are given by node and position."""
        keys = np.array([UNSERVED, *(supply.key for supply in self.supplies)], dtype=object)
        return keys[option[self.territory.nodes]]

    @cached_property
    def measures(self) -> dict[str, Amounts]:
        """By the names in MEASURES."""
        figures = [[supply.figures.get(name) for supply in self.supplies] for name in MEASURES]
        return dict(zip(MEASURES, self.territory.split(figures), strict=True))

    @cached_property
    def km(self) -> Amounts:
        return self.territory.km(len(self.supplies) + 1)

    def objective(self, name: str) -> Amounts:
        """The measure as options are compared by it."""
        if name not in SOCIETYS_NPVS:
            return self.measures[name]
        evaluation = self.inputs.evaluation.select(0)
        years = np.array([evaluation.number(supply.first_year) for supply in self.supplies])
        factors = (1 + evaluation.number(discount_rate)) ** (years - years[0])
        return without_reward_for_delay(self.measures[name], np.r_[1, factors])

    @cached_property
    def must_serve(self) -> Mask:
        """By node. A village with no customers has nobody to serve."""
        territory = self.territory
        return (territory.by_node(column_of(self.inputs, must_serve)) > 0) & territory.has_customers

    @cached_property
    def eligible(self) -> Mask:
        """By option and node."""
        territory = self.territory
        flags = figures_of(self.inputs, [supply.eligible for supply in self.supplies])
        eligible = np.vstack([~self.must_serve, territory.by_node(1.0 * (flags != 0)) > 0])
        eligible[GRID:] &= territory.has_customers
        return eligible

    def open_options(self, *needed: Amounts) -> Mask:
        """Those eligible for which these measures are known. Refuses a village that is left with none."""
        is_open: Mask = self.eligible & ~np.isnan(sum(each.own for each in needed))
        problems, inputs = Problems(), self.inputs
        for row in np.flatnonzero(is_open.sum(axis=0)[self.territory.nodes] == 0)[:MOST_CELLS].tolist():
            problems.error(
                inputs.statements.villages.locate(fields.VILLAGE.name, row),
                message("input_plan.no_option", name=inputs.villages.names[row]),
                message("input_plan.no_option_remedy"),
            )
        problems.raise_errors()
        return is_open
