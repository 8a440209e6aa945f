"""The parts of a recommendation, as plain data for those who show it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

import numpy as np

from appraisal.formula import Unit
from appraisal.inputs.network.allocating import Allocation
from appraisal.network.forest import Floats, Mask

DecidedBy = Literal["village", "network", "budget"]


@dataclass(frozen=True)
class VillageAnswer:
    option: str
    option_label: str
    npv: float
    # Empty where there is no other choice.
    runner_up: str
    runner_up_label: str
    margin: float
    margin_unit: Unit
    margin_is_exact: bool
    capital: float
    subsidy: float
    ht_km: float
    # Of the budget, from 1.
    year: int | None
    # Only for "village" do the model's own formulas give this answer.
    decided_by: DecidedBy
    # It is not served, but would be worth serving if the budget were large enough.
    awaits_money: bool


@dataclass(frozen=True)
class OptionTotal:
    key: str
    label: str
    villages: int
    connections: float
    capital: float
    subsidy: float
    npv: float
    ht_km: float


@dataclass(frozen=True)
class Lines:
    """What is to be built. Arrays are by node of this allocation's network."""

    allocation: Allocation
    built: Mask
    # Of the budget; NaN where a part is not built, or the budget has no years.
    year: Floats
    is_rerouted: bool

    @property
    def km(self) -> float:
        return float(self.allocation.network.km[self.built].sum())

    @property
    def substations(self) -> int:
        network = self.allocation.network
        return int(np.count_nonzero(self.built & network.forest.is_root & ~network.is_tap))


@dataclass(frozen=True)
class Phase:
    """One year of a budget, with the villages and the line that are finished in it."""

    year: int
    budget: float
    spent: float
    villages: int
    connections: float
    km: float
