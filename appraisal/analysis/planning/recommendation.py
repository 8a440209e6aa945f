"""The programme as recommended: each village's one answer, and their totals."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from appraisal.analysis.planning.answers import DecidedBy, Lines, OptionTotal, Phase, VillageAnswer
from appraisal.analysis.planning.budget import Budgeted
from appraisal.analysis.planning.supplies import UNSERVED, Supply, basis_of, supplies_of
from appraisal.analysis.planning.yearly import YearlyFlows, yearly_flows
from appraisal.formula import Unit
from appraisal.inputs.run_inputs import RunInputs
from appraisal.model.feeders import substation_share
from appraisal.model.recommended import built_km, built_share
from appraisal.model.units import MONEY
from appraisal.model.village import ht_km
from appraisal.network.forest import Floats, Mask

Keys = NDArray[np.object_]
_LABELS = {UNSERVED: "Not served", "": ""}


@dataclass(frozen=True)
class Recommendation:
    """Arrays are by village. Money is at full cost, and a village that is not served has none."""

    # With the lines as they are routed for the villages served.
    inputs: RunInputs
    # An option's key, or UNSERVED. Empty where no verdict is given.
    option: Keys
    # With the village's share of what is built, so that the column adds up to the programme's NPV.
    npv: Floats
    # Empty where there is no other choice.
    runner_up: Keys
    # What the programme's objective would lose if the village took its runner-up.
    margin: Floats
    capital: Floats
    subsidy: Floats
    connections: Floats
    ht_km: Floats
    # Of the budget, from 1; NaN where the village is not served, or the budget has no years.
    year: Floats
    lines: Lines | None = None
    budgeted: Budgeted | None = None
    margins_are_exact: bool = True
    searched: dict[str, Floats] = field(default_factory=dict)

    @property
    def decided_by(self) -> DecidedBy:
        return "budget" if self.budgeted is not None else "village" if self.lines is None else "network"

    @property
    def is_searched(self) -> bool:
        """Whether it overrides the formulas of a lone village."""
        return self.decided_by != "village"

    @property
    def basis(self) -> str:
        return basis_of(self.inputs).removesuffix("_npv")

    @property
    def margin_unit(self) -> Unit:
        return MONEY if self.budgeted is None else self.budgeted.objective.unit

    @property
    def gap(self) -> float:
        return 0.0 if self.budgeted is None else self.budgeted.solution.gap

    @property
    def is_proved(self) -> bool:
        """Whether no other choice on these routes gives more."""
        return self.budgeted is None or self.budgeted.solution.is_best

    @cached_property
    def supplies(self) -> tuple[Supply, ...]:
        return supplies_of(self.inputs.model)

    def label(self, key: str) -> str:
        return (
            _LABELS[key] if key in _LABELS else next(each.label for each in self.supplies if each.key == key)
        )

    @property
    def columns(self) -> dict[str, NDArray[Any]]:
        """By their public names."""
        return {
            "recommended_option": self.option,
            "recommended_npv": self.npv,
            "runner_up_option": self.runner_up,
            "recommended_margin": self.margin,
            "recommended_capital_cost": self.capital,
            "recommended_subsidy": self.subsidy,
            "recommended_ht_km": self.ht_km,
            "recommended_year": self.year,
        }

    def of_village(self, row: int) -> VillageAnswer:
        option, runner_up, year = self.option[row], self.runner_up[row], float(self.year[row])
        return VillageAnswer(
            option,
            self.label(option),
            float(self.npv[row]),
            runner_up,
            self.label(runner_up),
            float(self.margin[row]),
            self.margin_unit,
            self.margins_are_exact,
            float(self.capital[row]),
            float(self.subsidy[row]),
            float(self.ht_km[row]),
            None if math.isnan(year) else int(year),
            self.decided_by,
            self.budgeted is not None and bool(self.budgeted.awaits_money[row]),
        )

    def _total(self, key: str, label: str, which: Mask) -> OptionTotal:
        columns = (self.connections, self.capital, self.subsidy, self.npv, self.ht_km)
        return OptionTotal(key, label, int(which.sum()), *(float(each[which].sum()) for each in columns))

    @cached_property
    def by_option(self) -> tuple[OptionTotal, ...]:
        """The options that some village gets, and last the villages that get none."""
        keys = [*(supply.key for supply in self.supplies), UNSERVED]
        totals = (self._total(key, self.label(key), self.option == key) for key in keys)
        return tuple(total for total in totals if total.villages)

    @cached_property
    def total(self) -> OptionTotal:
        return self._total("", "All served", (self.option != UNSERVED) & (self.option != ""))

    @cached_property
    def yearly(self) -> YearlyFlows:
        return yearly_flows(self.inputs.evaluation, self.supplies, self.option, self.year, self.lines)

    @property
    def totals(self) -> dict[str, float]:
        return {"total_recommended_npv": self.total.npv, "total_recommended_irr": self.yearly.irr}

    @cached_property
    def phases(self) -> tuple[Phase, ...]:
        if self.budgeted is None or self.budgeted.schedule is None:
            return ()

        def phase(year: int, budget: float, spent: float) -> Phase:
            finished, lines = self.year == year, self.lines
            km = self.ht_km[finished] if lines is None else lines.allocation.network.km[lines.year == year]
            connections = float(self.connections[finished].sum())
            return Phase(year, budget, spent, int(finished.sum()), connections, float(km.sum()))

        amounts = zip(
            self.budgeted.yearly_budgets.tolist(), self.budgeted.schedule.spent.tolist(), strict=True
        )
        return tuple(phase(year, *each) for year, each in enumerate(amounts, 1))

    @cached_property
    def as_built(self) -> RunInputs:
        """A village on the grid bears its share of the lines that are built; any other, all that it lacks."""
        if self.lines is None:
            return self.inputs
        borne = {
            ht_km.name: self.searched[built_km.name],
            substation_share.name: self.searched[built_share.name],
        }
        return replace(self.inputs, evaluation=self.inputs.evaluation.changed(borne))

    def searched_inputs(self) -> dict[str, Floats]:
        """What the model's figures as recommended need from the search. Nothing for lone villages."""
        return self.searched
