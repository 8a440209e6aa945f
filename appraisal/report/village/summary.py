"""Page one: the verdict, the stage figures and the main reason."""

from __future__ import annotations

from appraisal.formula import Node
from appraisal.model import decision, financial
from appraisal.model.economic import ADJUSTMENTS, crop_value, economic_npv, project_npv
from appraisal.model.full_cost import full_cost_economic_npv
from appraisal.model.timing import pv
from appraisal.model.village import acres, annual_kwh
from appraisal.report.common import risk, stages
from appraisal.report.minigrid import choice, service_terms
from appraisal.report.subject import Context, Village
from appraisal.report.village import feeder
from appraisal.report.village.recommendation import in_brief
from appraisal.report.wording import WORTH, lower, paragraph, upper


def build(village: Village) -> Context:
    changes = village.sign(economic_npv) != village.sign(full_cost_economic_npv)
    at_full_cost = stages.full_cost_verdict(village)
    return {
        "headline": _headline(village),
        "is_favourable": village.sign(economic_npv) > 0 and not changes,
        "verdict": paragraph(_economic(village), at_full_cost if changes else ""),
        "tiles": stages.tiles(village, "all gains counted alike", "before discounting"),
        "findings": [
            ("Main reason", paragraph(_reason(village), _break_even(village))),
            ("At full cost", "" if changes else at_full_cost),
            ("Weighted", stages.weighted_verdict(village)),
            ("Blackouts", service_terms.blackouts_in_brief(village)),
            ("Risk", risk.in_brief(village)),
            ("Supply", in_brief(village)),
            ("Mini-grid", choice.in_brief(village)),
            ("Shared feeder", feeder.in_brief(village)),
            ("In the programme", feeder.in_the_programme(village)),
        ],
        "table": stages.stage_table(village),
        "chart": stages.waterfall(village),
        "cautions": stages.cautions(village),
    }


def _headline(village: Village) -> str:
    appraised, in_full = village.sign(economic_npv), village.sign(full_cost_economic_npv)
    claim = f"connecting this village to the grid {WORTH[appraised]}"
    if appraised != in_full:
        return f"{upper(claim)} as appraised, but {'not' if appraised > 0 else WORTH[in_full]} at full cost."
    is_against_use = appraised < 0 < village.number(annual_kwh)
    return f"{stages.qualified(village, claim) if is_against_use else upper(claim)}."


def _economic(village: Village) -> str:
    result = village.words.gains_or_loses(village.number(economic_npv))
    sentence = f"The economy {result} in present value, at a discount rate of {village.rate}."
    appraisal, digits = village.appraisal, village.words.digits
    if appraisal.among == 1:
        return sentence
    rank = f"{digits(appraisal.rank)}\u00a0of\u00a0{digits(appraisal.among)}"
    return f"{sentence} On that figure the village ranks {rank}."


def _named(village: Village, flow: Node) -> str:
    return f"{lower(flow.label)} ({village.words.size(village.number(pv(flow)))})"


def _reason(village: Village) -> str:
    supplier, economy = village.sign(project_npv), village.sign(economic_npv)
    gap = village.words.size(village.number(project_npv))
    opening = f"At {village.rate}, the" if stages.own_financial_rate(village) else "The"
    if supplier < 0:
        largest = max(financial.COSTS, key=lambda cost: village.number(pv(cost)))
        first = (
            f"{opening} supplier's costs, led by {_named(village, largest)}, exceed its receipts by {gap}."
        )
    elif supplier > 0:
        first = f"{opening} supplier's receipts exceed its costs by {gap}."
    else:
        first = f"{opening} supplier's receipts equal its costs."
    flows = sorted((each.flow for each in ADJUSTMENTS), key=lambda flow: village.number(pv(flow)))
    in_use = [flow for flow in flows if village.sign(pv(flow))]
    if not in_use:
        nothing_more = "No benefit is counted beyond what customers pay." if supplier < 0 else ""
        return paragraph(
            first, nothing_more if village.number(annual_kwh) else "Nobody uses any electricity."
        )
    is_raised = village.number(economic_npv) > village.number(project_npv)
    chief = _named(village, in_use[-1] if is_raised else in_use[0])
    which = f"on balance and chiefly through {chief}" if len(in_use) > 1 else f"namely {chief}"
    if is_raised:
        effects = {-1: "is too small to close that gap", 0: "closes that gap", 1: "more than closes that gap"}
    else:
        effects = {-1: "outweighs that surplus", 0: "uses up that surplus", 1: "is less than that surplus"}
    effect = effects[economy] if supplier == (-1 if is_raised else 1) else "comes on top of that"
    return f"{first} What the economy {'gains' if is_raised else 'loses'} besides, {which}, {effect}."


def _break_even(village: Village) -> str:
    if not (village.sign(pv(crop_value)) and village.has(decision.break_even_acres)):
        return ""
    needed = village.text(decision.break_even_acres)
    opening = "As appraised it" if village.omits_farm_costs else "It"
    return f"{opening} breaks even at {needed} irrigated, all else equal; the plan is {village.text(acres)}."
