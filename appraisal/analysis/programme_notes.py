"""What a reader must know before acting on a programme's verdict."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from appraisal.analysis.cautions import FULL_SERVICE, WHOLE_KM, BillsOnly
from appraisal.analysis.planning.supplies import ON_GRID
from appraisal.analysis.programme import ProgrammeAppraisal
from appraisal.formula import Unit
from appraisal.inputs.network.remarks import LONG_FEEDER_KM
from appraisal.model.choice import must_serve
from appraisal.model.customers.classes import DOMESTIC
from appraisal.model.options.option import Option
from appraisal.model.stages.appraisal import Appraisal
from appraisal.network.forest import Mask
from appraisal.wording import Finding, Quantity

WHOLE_SHARE = Unit("share")
_MOST_NAMED = 5


@dataclass(frozen=True)
class LeftOutRows(Finding):
    key = "list.left_out"
    count: int


@dataclass(frozen=True)
class More(Finding):
    """Ends a list of names that is cut short."""

    key = "common.more"
    count: int


Names = tuple[str | More, ...]


@dataclass(frozen=True)
class ServedAtLoss(Finding):
    key = "programme_verdict.at_loss"
    case: Literal["required", "for_budget", "sharing"]
    count: int


@dataclass(frozen=True)
class ToSurvey(Finding):
    """An option of unknown feasibility would change the choice in these villages."""

    key = "programme_verdict.to_survey"
    count: int
    names: Names
    options: tuple[Option, ...]


@dataclass(frozen=True)
class ToSurveyUnsearched(ToSurvey):
    """On a network or within a budget, only a new search would show whether it is chosen."""

    key = "programme_verdict.to_survey_unsearched"


@dataclass(frozen=True)
class PricedOutVillages(Finding):
    """Under the recommended option, some class of customer would pay more than the power is worth to it."""

    key = "programme_verdict.priced_out"
    count: int
    names: Names


@dataclass(frozen=True)
class PartServices(Finding):
    """The villages that one option serves only in part."""

    key = "programme_verdict.part_service"
    count: int
    option: Option
    median: Quantity


@dataclass(frozen=True)
class LongFeeders(Finding):
    """The villages that lie far down the lines that would be built."""

    key = "programme_verdict.long_feeders"
    count: int
    names: Names
    limit: Quantity
    longest: Quantity


def programme_notes(programme: ProgrammeAppraisal) -> Iterator[Finding]:
    """For a programme that has a verdict. The gravest come first."""
    recommendation = programme.recommendation
    yield from _priced_out(programme)
    is_all_gain = recommendation.total.villages == len(programme) and recommendation.total.npv > 0
    if not is_all_gain and counts_only_bills(programme):
        yield BillsOnly()
    yield from _long_feeders(programme)
    yield from (*_served_at_loss(programme), *_part_services(programme), *_to_survey(programme))


def counts_only_bills(programme: ProgrammeAppraisal) -> bool:
    """Whether there are homes, and none is said to spend anything on light today."""
    model, evaluation = programme.inputs.model, programme.inputs.evaluation
    today = DOMESTIC.displaced_price
    is_stated = today in model and not np.isnan(evaluation.value(today)).all()
    return not is_stated and bool(evaluation.value(model.customers.homes.count).any())


def _names(programme: ProgrammeAppraisal, which: Mask) -> Names:
    """In order of rank."""
    names = programme.inputs.villages.names[programme.order[which[programme.order]]]
    return (
        tuple(names)
        if len(names) <= _MOST_NAMED
        else (*names[: _MOST_NAMED - 1], More(len(names) - _MOST_NAMED + 1))
    )


def _in_use(programme: ProgrammeAppraisal) -> Iterator[tuple[Appraisal, Mask]]:
    for key, each in programme.inputs.model.appraisals.items():
        if (is_chosen := programme.recommendation.option == key).any():
            yield each, is_chosen


def _priced_out(programme: ProgrammeAppraisal) -> Iterator[PricedOutVillages]:
    model, fails = programme.inputs.model, np.zeros(len(programme), dtype=bool)
    for appraisal, is_chosen in _in_use(programme):
        service = appraisal.service
        names = (f"check_{service.names.prefix}{key}_priced_out" for key in service.uses)
        for column in programme.figures([model[name] for name in names if name in model]).values():
            fails |= is_chosen & (column == 1)
    if fails.any():
        yield PricedOutVillages(int(fails.sum()), _names(programme, fails))


def _long_feeders(programme: ProgrammeAppraisal) -> Iterator[LongFeeders]:
    if (lines := programme.recommendation.lines) is None:
        return
    km = lines.allocation.network.path_km
    if (is_far := (programme.recommendation.option == ON_GRID) & (km > LONG_FEEDER_KM)).any():
        lengths = Quantity(LONG_FEEDER_KM, WHOLE_KM), Quantity(float(km[is_far].max()), WHOLE_KM)
        yield LongFeeders(int(is_far.sum()), _names(programme, is_far), *lengths)


def _part_services(programme: ProgrammeAppraisal) -> Iterator[PartServices]:
    for appraisal, is_chosen in _in_use(programme):
        (met,) = programme.figures([appraisal.indicators.demand_met]).values()
        if len(short := met[is_chosen & (met < FULL_SERVICE)]):
            yield PartServices(len(short), appraisal.option, Quantity(float(np.median(short)), WHOLE_SHARE))


def _served_at_loss(programme: ProgrammeAppraisal) -> Iterator[ServedAtLoss]:
    recommendation = programme.recommendation
    loses, budgeted = recommendation.npv <= -0.5, recommendation.budgeted
    required = loses & (programme.inputs.evaluation.column(must_serve) == 1)
    if required.any():
        yield ServedAtLoss("required", int(required.sum()))
    if others := int((loses & ~required).sum()):
        has_other_aim = budgeted is not None and (
            budgeted.aim != f"{recommendation.basis}_npv" or budgeted.regions.minimum_shares.any()
        )
        yield ServedAtLoss(
            "for_budget" if has_other_aim or recommendation.lines is None else "sharing", others
        )


def _to_survey(programme: ProgrammeAppraisal) -> Iterator[ToSurvey]:
    model = programme.inputs.model
    if not any(each.option.feasibility for each in model.appraisals.values()):
        return
    node = model.recommended.to_survey
    (found,) = programme.figures([node]).values()
    if (which := ~np.isnan(found)).any():
        options = tuple(model.appraisals[node.choices[int(at)]].option for at in np.unique(found[which]))
        told = ToSurveyUnsearched if programme.recommendation.is_searched else ToSurvey
        yield told(int(which.sum()), _names(programme, which), options)
