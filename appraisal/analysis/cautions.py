"""What could make a recommendation wrong, and must therefore stand beside it."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from appraisal.analysis.benefit_curves import OtherCurve, under_other_curve
from appraisal.analysis.risk import Risk
from appraisal.analysis.setbacks import Setbacks, village_setbacks
from appraisal.analysis.village import VillageAppraisal
from appraisal.formula import Evaluation, Node, Unit
from appraisal.inputs.network.remarks import LONG_FEEDER_KM
from appraisal.model.choice import NONE
from appraisal.model.customers.classes import DOMESTIC
from appraisal.model.options.minigrid.incumbents import KEROSENE_PRICES
from appraisal.model.stages.appraisal import Appraisal
from appraisal.model.stages.setbacks import delay, overrun, shortfall
from appraisal.model.units import MONEY, SHARE
from appraisal.wording import Finding, Quantity

# A chance of loss from this share up is a real one. Below the second share, a supply is a part service.
REAL_CHANCE, FULL_SERVICE = 0.1, 0.8
WHOLE_KM = Unit("km")
_SIZES: dict[Literal["overrun", "delay", "shortfall"], Node] = {
    "overrun": overrun,
    "delay": delay,
    "shortfall": shortfall,
}


@dataclass(frozen=True)
class Setback(Finding):
    key = "verdict.setback"
    case: Literal["overrun", "delay", "shortfall"]
    size: Quantity


@dataclass(frozen=True)
class FailsSetbacks(Finding):
    key = "verdict.setbacks"
    failed: tuple[Setback, ...]
    stressed: Quantity

    @property
    def case(self) -> Literal["singly", "together"]:
        return "singly" if self.failed else "together"


@dataclass(frozen=True)
class ChanceOfLoss(Finding):
    key = "verdict.caution.chance_of_loss"
    chance: Quantity


@dataclass(frozen=True)
class PricedOut(Finding):
    key = "verdict.caution.priced_out"
    classes: tuple[str, ...]


@dataclass(frozen=True)
class PartService(Finding):
    key = "verdict.caution.part_service"
    option: Appraisal
    met: Quantity


@dataclass(frozen=True)
class LongFeeder(Finding):
    key = "verdict.caution.long_feeder"
    km: Quantity


@dataclass(frozen=True)
class Subsidy(Finding):
    """What the subsidy covers.

    A reader might add it to the capital cost, or take that for all there is to pay.
    """

    key = "verdict.subsidy"
    case: Literal["within_capital", "beyond_capital"]


@dataclass(frozen=True)
class RestsOnCarbon(Finding):
    key = "verdict.caution.rests_on_carbon"
    without: Quantity


@dataclass(frozen=True)
class FuelSubsidyLeftOut(Finding):
    key = "verdict.caution.fuel_subsidy"
    subsidised: Quantity
    unsubsidised: Quantity


@dataclass(frozen=True)
class BillsOnly(Finding):
    key = "verdict.caution.bills_only"


@dataclass(frozen=True)
class CurveDecides(Finding):
    key = "verdict.other_curve"
    case: Literal["semi_log", "constant_elasticity"]
    npv: Quantity
    npv_as_run: Quantity


def village_cautions(village: VillageAppraisal, risk: Risk | None = None) -> list[Finding]:
    """The gravest first. There are none where no verdict is given, or a mere quotation is chosen."""
    if village.recommended.option not in (*village.model.appraisals, NONE):
        return []
    found: list[Finding | None] = [priced_out(village)]
    if village.recommended.option == NONE:
        if not village.evaluation.number(village.model.choice.candidates[village.focus.key].eligible):
            return []
        found += [bills_only(village), fuel_subsidy_caution(village.evaluation)]
    else:
        is_gain = village.recommended.npv > 0
        found += [
            loss_caution(risk.outcomes[0].chance_negative) if is_gain and risk and risk.outcomes else None,
            setback_caution(village_setbacks(village), village.evaluation),
            _rests_on_carbon(village),
            part_service(village),
            _long_feeder(village),
            None if is_gain else bills_only(village),
        ]
    found.append(curve_caution(under_other_curve(village)))
    return [each for each in found if each is not None]


def setback_caution(setbacks: Setbacks, evaluation: Evaluation) -> FailsSetbacks | None:
    if not setbacks.failed:
        return None
    failed = tuple(
        Setback(key, _as_typed(evaluation.number(size), size))
        for key, size in _SIZES.items()
        if key in setbacks.failed
    )
    return FailsSetbacks(failed, Quantity(setbacks.npvs["stressed"], MONEY))


def _as_typed(value: float, node: Node) -> Quantity:
    is_whole = math.isclose(value * 100, round(value * 100))
    return Quantity(value, replace(node.unit, decimals=0) if is_whole else node.unit)


def loss_caution(chance: float) -> ChanceOfLoss | None:
    return ChanceOfLoss(Quantity(chance, SHARE)) if chance >= REAL_CHANCE else None


def curve_caution(other: OtherCurve | None) -> CurveDecides | None:
    if other is None:
        return None
    npvs = Quantity(other.npv, MONEY), Quantity(other.npv_as_run, MONEY)
    return CurveDecides("semi_log" if other.name == "semi_log" else "constant_elasticity", *npvs)


def fuel_subsidy_caution(evaluation: Evaluation) -> FuelSubsidyLeftOut | None:
    """Where the run knows that kerosene is subsidised, and counts no saving of that subsidy."""
    graph, counted = evaluation.graph, DOMESTIC.displaced_subsidy
    if not all(price in graph for price in KEROSENE_PRICES):
        return None
    if counted in graph and not np.isnan(evaluation.value(counted)).all():
        return None
    low, high = (Quantity(evaluation.number(price), price.unit) for price in KEROSENE_PRICES)
    return FuelSubsidyLeftOut(low, high) if low.value < high.value else None


def priced_out(village: VillageAppraisal) -> PricedOut | None:
    service, evaluation = village.focus.service, village.evaluation
    checks = {f"check_{service.names.prefix}{key}_priced_out": use for key, use in service.uses.items()}
    classes = tuple(
        village.setting.words.text(use.of.label)
        for name, use in checks.items()
        if name in village.model and evaluation.number(name) == 1
    )
    return PricedOut(classes) if classes else None


def _rests_on_carbon(village: VillageAppraisal) -> RestsOnCarbon | None:
    focus = village.focus
    npv, without = map(village.as_built.number, (focus.full_cost.economic_npv, focus.npv_without_carbon))
    return RestsOnCarbon(Quantity(without, MONEY)) if npv > 0 > without else None


def subsidy_finding(subsidy: float, capital: float) -> Subsidy | None:
    if not subsidy >= 0.5:
        return None
    return Subsidy("beyond_capital" if subsidy > capital + 0.5 else "within_capital")


def _long_feeder(village: VillageAppraisal) -> LongFeeder | None:
    feeder = village.built_feeder
    return (
        LongFeeder(Quantity(feeder.path_km, WHOLE_KM)) if feeder and feeder.path_km > LONG_FEEDER_KM else None
    )


def part_service(village: VillageAppraisal) -> PartService | None:
    met = village.evaluation.number(village.focus.indicators.demand_met)
    return PartService(village.focus, Quantity(met, SHARE)) if met < FULL_SERVICE else None


def bills_only(village: VillageAppraisal) -> BillsOnly | None:
    number = village.evaluation.number
    has_homes = number(village.model.customers.homes.count) > 0
    return BillsOnly() if has_homes and math.isnan(number(DOMESTIC.displaced_price)) else None
