"""The rows of a ranking: each village's one answer, with what a reader sets beside it."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from appraisal.analysis.planning.answers import VillageAnswer
from appraisal.analysis.planning.supplies import UNSERVED
from appraisal.analysis.programme import ProgrammeAppraisal
from appraisal.analysis.programme_notes import WHOLE_SHARE
from appraisal.model.units import MONEY
from appraisal.wording import Wording

# The columns of a ranking that hold words.
TEXT_COLUMNS = ("village", "option", "runner_up")
_OVER_ALL = 1.0005


@dataclass(frozen=True)
class RankedVillage:
    rank: int
    name: str
    region: str
    answer: VillageAnswer
    is_served: bool
    connections: float
    # NaN where it is not served, or has no demand.
    demand_met: float


def ends_of_ranking(programme: ProgrammeAppraisal, first: int, last: int) -> tuple[list[int], list[int]]:
    """The positions of the first and the last villages. A list that is hardly longer is all in the first."""
    order = programme.order
    if len(order) <= first + last + 2:
        return order.tolist(), []
    return order[:first].tolist(), order[len(order) - last :].tolist()


def ranked_villages(programme: ProgrammeAppraisal, rows: Sequence[int]) -> list[RankedVillage]:
    """Only these villages are worked out, so it is quick on a national list."""
    if not rows:
        return []
    inputs, recommendation = programme.inputs, programme.recommendation
    evaluation, villages = inputs.evaluation.select(list(rows)), inputs.villages
    met = {
        key: evaluation.column(each.indicators.demand_met) for key, each in inputs.model.appraisals.items()
    }

    def ranked(position: int, row: int) -> RankedVillage:
        answer = recommendation.of_village(row)
        is_served = answer.option not in (UNSERVED, "")
        return RankedVillage(
            int(programme.ranks[row]),
            villages.names[row],
            villages.regions[row],
            answer,
            is_served,
            float(recommendation.connections[row]),
            float(met[answer.option][position]) if answer.option in met else math.nan,
        )

    return [ranked(position, row) for position, row in enumerate(rows)]


def option_name(programme: ProgrammeAppraisal, key: str) -> str:
    """What a table calls a village's answer. The key is empty where no recommendation is made."""
    words = programme.inputs.setting.words
    for supply in programme.recommendation.supplies:
        if supply.key == key:
            return words.label(supply)
    return words.say("verdict.not_served" if key == UNSERVED else "programme_verdict.no_answer")


def ranking_columns(
    programme: ProgrammeAppraisal, villages: Sequence[RankedVillage]
) -> dict[str, tuple[str, list[str]]]:
    """By name, the heading and the cells of each column that has something to show."""
    words = programme.inputs.setting.words

    def amount(value: float, *, is_shown: bool = True) -> str:
        return words.digits(value) if is_shown and not math.isnan(value) else ""

    lead = "lead" if programme.recommendation.margin_unit == MONEY else "lead_in_connections"
    texts: dict[str, Callable[[RankedVillage], str]] = {
        "rank": lambda each: words.digits(each.rank),
        "village": lambda each: each.name,
        "option": lambda each: option_name(programme, each.answer.option),
        "year": lambda each: str(each.answer.year or ""),
        "demand_met": lambda each: share(words, each.demand_met),
        "capital": lambda each: amount(each.answer.capital, is_shown=each.is_served),
        "npv": lambda each: amount(each.answer.npv, is_shown=each.is_served),
        "runner_up": lambda each: each.answer.runner_up and option_name(programme, each.answer.runner_up),
        lead: lambda each: amount(each.answer.margin),
    }
    met = demand_met_heading(words, [each.demand_met for each in villages])
    return {
        name: (met if name == "demand_met" else words.say(f"programme_verdict.ranking.{name}"), cells)
        for name, text in texts.items()
        if any(cells := [text(each) for each in villages])
    }


def passes_base_demand(shares: Sequence[float]) -> bool:
    """Whether any share of demand met would be shown as over 100%, as under a low tariff."""
    return any(each >= _OVER_ALL for each in shares)


def demand_met_heading(words: Wording, shares: Sequence[float]) -> str:
    return words.say(
        "verdict.demand_met.beyond" if passes_base_demand(shares) else "verdict.tiles.demand_met"
    )


def share(words: Wording, value: float) -> str:
    """In whole per cent; empty for a blank."""
    return "" if math.isnan(value) else words.number(value, WHOLE_SHARE)
