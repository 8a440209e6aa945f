"""The recommendation for one village, as findings that every output words alike."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Literal

from appraisal.analysis.cautions import priced_out
from appraisal.analysis.village import VillageAppraisal
from appraisal.formula import Node
from appraisal.inputs.stale_findings import LeftOut, NamedOption
from appraisal.model.choice import NONE, decision_basis, must_serve
from appraisal.model.stages.appraisal import Appraisal
from appraisal.model.timing import discount_rate
from appraisal.model.units import MONEY
from appraisal.wording import Finding, Quantity

# An amount that is shown as 0, and the differences in demand met and in cost that are worth a mention.
_NOTHING, _LESS_SERVICE, _DEARER = 0.5, 0.01, 0.03

ChoiceCase = Literal[
    "gain",
    "gain_on_network",
    "loss_on_network",
    "within_budget",
    "loss_within_budget",
    "must_serve",
    "must_serve_in_programme",
    "all_lose",
    "only_option_loses",
    "survey_first",
    "breaks_even",
    "line_not_built",
    "beyond_budget",
    "line_beyond_budget",
    "none_eligible",
    "no_demand",
    "priced_out",
    "quoted",
    "mixed_prices",
]
RunnerUpCase = Literal[
    "option",
    "option_loses",
    "unserved",
    "option_in_programme",
    "unserved_in_programme",
    "option_in_connections",
    "unserved_in_connections",
    "option_level",
    "unserved_level",
]
CheapestCase = Literal[
    "barred",
    "less_service",
    "more_service",
    "economic_prices",
    "later",
    "fewer_benefits",
    "shared_lines",
    "budget",
    "loses",
    "barred_and_loses",
]


@dataclass(frozen=True)
class Measure(Finding):
    key = "verdict.measure"
    case: Literal["economic", "social"]


@dataclass(frozen=True)
class Choice(Finding):
    """It has the parts "headline" and "reason"."""

    key = "verdict.choice"
    case: ChoiceCase
    village: str
    # The recommended option, or else the best, and its NPV as it would be built.
    option: Appraisal
    npv: Quantity
    measure: Measure
    rate: str
    is_served: bool
    subsidy: Quantity
    # Where no verdict is given, the sentences that say why and name the prices.
    mixture: str = ""
    remedy: str = ""

    @property
    def is_gain(self) -> bool:
        doubtful = ("must_serve", "must_serve_in_programme", "loss_within_budget", "priced_out")
        return self.is_served and self.case not in doubtful

    @property
    def has_option(self) -> bool:
        """False where no option's figures bear on the answer."""
        return self.case not in ("mixed_prices", "none_eligible", "no_demand", "quoted")


@dataclass(frozen=True)
class RunnerUp(Finding):
    key = "verdict.runner_up"
    case: RunnerUpCase
    # None for leaving the village unserved.
    option: NamedOption | None
    margin: Quantity


@dataclass(frozen=True)
class Survey(Finding):
    key = "verdict.survey"
    case: Literal["gain", "loss", "unsearched"]
    option: Appraisal
    npv: Quantity
    lacking: str


@dataclass(frozen=True)
class Cheapest(Finding):
    """Why the cheapest kWh is not the one recommended."""

    key = "verdict.cheapest"
    case: CheapestCase
    option: Appraisal
    chosen: Appraisal
    reason: str
    cost: Quantity
    chosen_cost: Quantity
    economic_cost: Quantity
    chosen_economic_cost: Quantity
    met: Quantity
    chosen_met: Quantity
    npv: Quantity


@dataclass(frozen=True)
class Phase(Finding):
    """A phased budget puts the village off, so its NPV today is less than when the work starts."""

    key = "verdict.phase"
    year: int
    npv_then: Quantity


@dataclass(frozen=True)
class Verdict:
    choice: Choice
    runner_up: RunnerUp | None = None
    survey: Survey | None = None
    cheapest: Cheapest | None = None
    phase: Phase | None = None
    # The options whose prices are of another year.
    left_out: LeftOut | None = None

    @property
    def remarks(self) -> list[Finding]:
        return [
            each
            for each in (self.phase, self.runner_up, self.survey, self.cheapest, self.left_out)
            if each is not None
        ]


def verdict(village: VillageAppraisal) -> Verdict:
    choice = _choice(village)
    if choice.case == "mixed_prices":
        return Verdict(choice)
    left_out = village.stale.left_out if village.stale else None
    if choice.case == "quoted":
        return Verdict(choice, _runner_up(village), left_out=left_out)
    if not choice.is_served:
        return Verdict(choice, survey=_survey(village), cheapest=_cheapest(village), left_out=left_out)
    return Verdict(
        choice, _runner_up(village), _survey(village), _cheapest(village), _phase(village), left_out
    )


def _quantity(village: VillageAppraisal, node: Node) -> Quantity:
    return Quantity(village.as_built.number(node), node.unit)


def _npv(village: VillageAppraisal, option: Appraisal) -> Quantity:
    return _quantity(village, village.model.choice.candidates[option.key].npv)


def _choice(village: VillageAppraisal) -> Choice:
    evaluation, focus = village.evaluation, village.focus
    is_served = village.recommended.option not in ("", NONE)
    npv = Quantity(village.recommended.npv, MONEY) if is_served else _npv(village, focus)
    return Choice(
        _case(village, npv.value),
        village.name,
        focus,
        npv,
        Measure("social" if evaluation.shown(decision_basis) == "social" else "economic"),
        village.setting.words.given(evaluation.number(discount_rate), discount_rate.unit),
        is_served,
        Quantity(village.recommended.subsidy, MONEY),
        *(
            village.setting.words.tell(village.stale, part)
            for part in ("headline", "reason")
            if village.stale
        ),
    )


def _case(village: VillageAppraisal, npv: float) -> ChoiceCase:
    answer, number = village.recommended, village.evaluation.number
    if not answer.option:
        return "mixed_prices"
    if answer.option != NONE:
        if answer.option not in village.model.appraisals:
            return "quoted"
        if npv < 0 and number(must_serve) == 1:
            return "must_serve" if answer.decided_by == "village" else "must_serve_in_programme"
        if npv >= 0 and priced_out(village):
            return "priced_out"
        if answer.decided_by == "network":
            return "gain_on_network" if npv >= 0 else "loss_on_network"
        if answer.decided_by == "budget":
            return "within_budget" if npv >= 0 else "loss_within_budget"
        return "gain"
    if not number(village.model.customers.reference_kwh):
        return "no_demand"
    eligible = sum(number(each.eligible) == 1 for each in village.model.choice.candidates.values())
    if not eligible:
        return "none_eligible"
    if answer.awaits_money and npv < _NOTHING:
        return "line_beyond_budget"
    if npv <= -_NOTHING:
        if (survey := _survey(village)) and survey.case == "gain":
            return "survey_first"
        return "all_lose" if eligible > 1 else "only_option_loses"
    if npv < _NOTHING:
        return "breaks_even"
    return "beyond_budget" if answer.decided_by == "budget" else "line_not_built"


def _runner_up(village: VillageAppraisal) -> RunnerUp | None:
    answer = village.recommended
    if not answer.runner_up:
        return None
    option = None if answer.runner_up == NONE else NamedOption(answer.runner_up, answer.runner_up_label)
    case: RunnerUpCase
    if not answer.margin >= _NOTHING:
        case = "option_level" if option else "unserved_level"
    elif answer.margin_unit != MONEY:
        case = "option_in_connections" if option else "unserved_in_connections"
    elif answer.decided_by != "village":
        case = "option_in_programme" if option else "unserved_in_programme"
    elif option:
        case = "option" if answer.npv > 0 else "option_loses"
    else:
        case = "unserved"
    return RunnerUp(case, option, Quantity(answer.margin, answer.margin_unit))


def _survey(village: VillageAppraisal) -> Survey | None:
    model, evaluation = village.model, village.evaluation
    option = model.appraisals.get(str(evaluation.shown(model.recommended.to_survey)))
    if option is None or option.option.feasibility is None:
        return None
    npv = _npv(village, option)
    lacking = village.setting.words.text(str(evaluation.shown(option.option.feasibility.reason)))
    if village.recommended.decided_by != "village":
        return Survey("unsearched", option, npv, lacking)
    return Survey("gain" if npv.value > 0 else "loss", option, npv, lacking)


def _phase(village: VillageAppraisal) -> Phase | None:
    year = village.recommended.year
    return Phase(year, _npv(village, village.focus)) if year and year > 1 else None


def _cheapest(village: VillageAppraisal) -> Cheapest | None:
    model, evaluation, chosen = village.model, village.as_built, village.focus
    option = model.appraisals.get(str(evaluation.shown(model.supply.least_cost_option)))
    # The table of results compares the costs with every village on the grid.
    if_all_share = village.evaluation.shown(model.supply.least_cost_option) == model.grid.key
    rests_on_sharing = option is chosen and chosen is not model.grid and if_all_share
    if rests_on_sharing:
        option, evaluation = model.grid, village.evaluation
    # The option to survey has a sentence of its own.
    if (
        option is None
        or option is chosen
        or village.evaluation.shown(model.recommended.to_survey) == option.key
    ):
        return None

    def both(one: Node, other: Node) -> tuple[Quantity, Quantity]:
        return Quantity(evaluation.number(one), one.unit), Quantity(evaluation.number(other), other.unit)

    costs = both(option.cost_per_kwh, chosen.cost_per_kwh)
    if not costs[0].value < costs[1].value:
        return None
    own, other = option.indicators, chosen.indicators
    economic = both(own.economic_cost_per_kwh, other.economic_cost_per_kwh)
    met = both(own.demand_met, other.demand_met)
    eligible = model.choice.candidates[option.key].eligible_npv
    starts = [evaluation.number(each.service.timing.first_year) for each in (option, chosen)]
    case: CheapestCase = "fewer_benefits"
    npv = _npv(village, option)
    # Only this case says that its cost is not that of the lines which would be built.
    if rests_on_sharing:
        if math.isnan(evaluation.number(eligible)):
            return None
        case = "shared_lines"
    elif village.recommended.option == NONE:
        if not npv.value < 0:
            return None
        case = "barred_and_loses" if math.isnan(evaluation.number(eligible)) else "loses"
    elif math.isnan(evaluation.number(eligible)):
        case = "barred"
    elif village.recommended.decided_by == "budget":
        case = "budget"
    elif met[0].value < met[1].value - _LESS_SERVICE:
        case = "less_service"
    elif economic[0].value > economic[1].value * (1 + _DEARER):
        case = "economic_prices"
    elif met[0].value > met[1].value + _LESS_SERVICE:
        case = "more_service"
    elif starts[0] > starts[1]:
        case = "later"
    reason = village.setting.words.text(str(evaluation.reasons(eligible)[0]))
    return Cheapest(case, option, chosen, reason, *costs, *economic, *met, npv)
