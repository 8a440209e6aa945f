"""The verdict on a whole programme, which the terminal, the page, the workbook and the report all give."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from appraisal.analysis.planning.answers import OptionTotal
from appraisal.analysis.planning.budget import Budgeted
from appraisal.analysis.planning.recommendation import Recommendation
from appraisal.analysis.planning.supplies import SOCIETYS_NPVS, UNSERVED
from appraisal.analysis.programme import ProgrammeAppraisal
from appraisal.analysis.programme_notes import LeftOutRows, counts_only_bills, programme_notes
from appraisal.formula import Node, Unit
from appraisal.model.units import MONEY, SHARE
from appraisal.wording import Finding, Quantity, Wording

LINE_KM = Unit("km", 1)


@dataclass(frozen=True)
class VillagesWith(Finding):
    """So many villages with one option."""

    key = "programme_verdict.villages_with"
    count: int
    option: OptionTotal


@dataclass(frozen=True)
class Headline(Finding):
    key = "programme_verdict.headline"
    case: Literal[
        "none",
        "none_on_bills",
        "alike_at_loss",
        "mixed_at_loss",
        "all_alike",
        "all_mixed",
        "some_alike",
        "some_mixed",
    ]
    # In the list, and of those the ones that are served.
    count: int
    served: int = 0
    # Most villages first.
    shares: tuple[VillagesWith, ...] = ()

    @property
    def option(self) -> OptionTotal:
        return self.shares[0].option


@dataclass(frozen=True)
class MixedPrices(Finding):
    """Takes the verdict's place, and names the prices of another year."""

    key = "prices.stale.withheld"
    case: Literal["headline", "reason"]
    year: str
    set_year: str
    count: int
    foremost: tuple[Node, ...]


@dataclass(frozen=True)
class Worth(Finding):
    key = "programme_verdict.worth"
    case: Literal["economic_gain", "economic_loss", "social_gain", "social_loss"]
    npv: Quantity
    rate: Quantity


@dataclass(frozen=True)
class Unvalued(Finding):
    """A mini-grid that is only quoted has no NPV for society, so neither has its programme."""

    key = "programme_verdict.unvalued"


@dataclass(frozen=True)
class RateOfReturn(Finding):
    key = "programme_verdict.rate_of_return"
    irr: Quantity


@dataclass(frozen=True)
class Outlay(Finding):
    key = "programme_verdict.outlay"
    case: Literal["subsidised", "unsubsidised", "no_capital_cost"]
    # Of connections.
    count: int
    capital: Quantity
    subsidy: Quantity


@dataclass(frozen=True)
class NewLines(Finding):
    key = "programme_verdict.new_lines"
    km: Quantity


@dataclass(frozen=True)
class WithinBudget(Finding):
    """Only a choice that the search has proved is called the best."""

    key = "programme_verdict.budget"
    case: Literal["proved", "proved_on_routes", "proved_without_wait", "within_gap", "unproved"]
    budget: Quantity
    spent: Quantity
    gap: Quantity
    kind: BudgetKind
    aim: BudgetAim


@dataclass(frozen=True)
class BudgetKind(Finding):
    key = "programme_verdict.budget_kind"
    case: Literal["capital", "subsidy"]


@dataclass(frozen=True)
class BudgetAim(Finding):
    key = "programme_verdict.budget_aim"
    case: Literal["economic_npv", "social_npv", "connections"]


@dataclass(frozen=True)
class Unserved(Finding):
    """Why the villages that get nothing get nothing."""

    key = "programme_verdict.unserved"
    case: Literal[
        "no_gain",
        "no_gain_with_lines",
        "beyond_budget",
        "not_afforded",
        "no_gain_at_all",
        "no_gain_on_any_lines",
        "none_in_budget",
    ]
    count: int


@dataclass(frozen=True)
class ProgrammeVerdict:
    headline: Headline | MixedPrices
    # What the programme is worth and what it takes, or why nothing is served. They make one paragraph.
    grounds: tuple[Finding, ...]
    # What a reader must know before acting on it. Each stands alone.
    notes: tuple[Finding, ...]

    @property
    def is_withheld(self) -> bool:
        return isinstance(self.headline, MixedPrices)

    @property
    def is_favourable(self) -> bool:
        return any(isinstance(each, Worth) and each.npv.value > 0 for each in self.grounds)

    @property
    def findings(self) -> tuple[Finding, ...]:
        return (self.headline, *self.grounds, *self.notes)

    def paragraph(self, words: Wording) -> str:
        return " ".join(map(words.tell, self.grounds))


def programme_verdict(programme: ProgrammeAppraisal) -> ProgrammeVerdict:
    """It costs little, so that a national list can have it. Setbacks and risk are not part of it."""
    left_out = programme.inputs.villages.left_out
    notes: list[Finding] = [LeftOutRows(left_out)] if left_out else []
    if (stale := programme.inputs.stale) is not None and stale.withholds_verdict:
        facts = stale.year, stale.set_year, stale.count, stale.foremost
        return ProgrammeVerdict(
            MixedPrices("headline", *facts), (MixedPrices("reason", *facts),), tuple(notes)
        )
    if stale is not None and stale.left_out is not None:
        notes.append(stale.left_out)
    notes += programme_notes(programme)
    return ProgrammeVerdict(_headline(programme), tuple(_grounds(programme.recommendation)), tuple(notes))


def served_options(recommendation: Recommendation) -> list[OptionTotal]:
    return [each for each in recommendation.by_option if each.key != UNSERVED]


def _headline(programme: ProgrammeAppraisal) -> Headline:
    count, served = len(programme), programme.recommendation.total.villages
    shares = tuple(
        VillagesWith(each.villages, each)
        for each in sorted(served_options(programme.recommendation), key=lambda each: -each.villages)
    )
    if not served:
        return Headline("none_on_bills" if counts_only_bills(programme) else "none", count)
    if programme.recommendation.total.npv < 0:
        return Headline("alike_at_loss" if len(shares) == 1 else "mixed_at_loss", count, served, shares)
    if served == count:
        return Headline("all_alike" if len(shares) == 1 else "all_mixed", count, served, shares)
    return Headline("some_alike" if len(shares) == 1 else "some_mixed", count, served, shares)


def _grounds(recommendation: Recommendation) -> Iterator[Finding]:
    total, lines, budgeted = recommendation.total, recommendation.lines, recommendation.budgeted
    if total.villages:
        yield Unvalued() if math.isnan(total.npv) else _worth(recommendation)
        if not math.isnan(irr := recommendation.yearly.irr):
            yield RateOfReturn(Quantity(irr, SHARE))
        yield _outlay(total)
        if lines is not None and lines.km > 0:
            yield NewLines(Quantity(lines.km, LINE_KM))
    if budgeted is not None and (total.villages or not recommendation.is_proved):
        yield _within_budget(budgeted, is_laid_out=lines is not None and lines.allocation.network.is_laid_out)
    if unserved := len(recommendation.option) - total.villages:
        yield _unserved(recommendation, unserved)


def _worth(recommendation: Recommendation) -> Worth:
    npv, rate = recommendation.total.npv, recommendation.yearly.discount_rate
    amounts = (
        Quantity(npv, MONEY),
        Quantity(rate, Unit("share", 0 if round(rate * 100, 6).is_integer() else 1)),
    )
    if recommendation.basis == "social":
        return Worth("social_gain" if npv > 0 else "social_loss", *amounts)
    return Worth("economic_gain" if npv > 0 else "economic_loss", *amounts)


def _outlay(total: OptionTotal) -> Outlay:
    amounts = round(total.connections), Quantity(total.capital, MONEY), Quantity(total.subsidy, MONEY)
    if math.isnan(total.capital):
        return Outlay("no_capital_cost", *amounts)
    return Outlay("subsidised" if round(total.subsidy) else "unsubsidised", *amounts)


def _unserved(recommendation: Recommendation, count: int) -> Unserved:
    is_all, budgeted = count == len(recommendation.option), recommendation.budgeted
    if budgeted is not None and not budgeted.is_ample:
        beyond: Literal["beyond_budget", "not_afforded"]
        beyond = "not_afforded" if budgeted.aim == "connections" else "beyond_budget"
        return Unserved("none_in_budget" if is_all else beyond, count)
    if recommendation.lines is not None:
        return Unserved("no_gain_on_any_lines" if is_all else "no_gain_with_lines", count)
    return Unserved("no_gain_at_all" if is_all else "no_gain", count)


def _within_budget(budgeted: Budgeted, *, is_laid_out: bool) -> WithinBudget:
    solution = budgeted.solution
    # A gap is rounded up, since "within 0.0%" would claim a proof.
    gap = math.ceil(solution.gap * 1000) / 1000 if math.isfinite(solution.gap) else math.inf
    proved: Literal["proved", "proved_on_routes", "proved_without_wait"]
    proved = "proved_on_routes" if is_laid_out else "proved"
    if budgeted.has_wait and budgeted.aim in SOCIETYS_NPVS:
        proved = "proved_without_wait"
    return WithinBudget(
        proved if solution.is_best else "within_gap" if 0 < gap < 1 else "unproved",
        Quantity(budgeted.budget, MONEY),
        Quantity(solution.spent, MONEY),
        Quantity(gap, SHARE),
        BudgetKind("capital" if budgeted.kind == "capital" else "subsidy"),
        BudgetAim(_AIMS[budgeted.aim]),
    )


_AIMS: dict[str, Literal["economic_npv", "social_npv", "connections"]] = {
    "economic_npv": "economic_npv",
    "social_npv": "social_npv",
    "connections": "connections",
}
