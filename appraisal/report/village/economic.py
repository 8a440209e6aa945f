"""Stage 2: the adjustments that lead from the supplier's account to the economy's."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from appraisal.formula import Node
from appraisal.model import carbon, crops, households
from appraisal.model.economic import (
    ADJUSTMENTS,
    crop_value,
    economic_benefits,
    economic_costs,
    economic_flow,
    economic_npv,
    project_npv,
)
from appraisal.model.financial import financial_npv
from appraisal.model.timing import grid_availability, pv
from appraisal.model.units import MONEY
from appraisal.model.village import acres
from appraisal.report.common import stages
from appraisal.report.subject import Context, Village
from appraisal.report.tables import Column, Table, numbers, rounding_note, row
from appraisal.report.village.financial import yearly_chart
from appraisal.report.wording import paragraph


def build(village: Village) -> Context:
    is_adjusted = any(village.sign(pv(each.flow)) for each in ADJUSTMENTS)
    title = "The economy's net flow in each year" + ", as appraised" * village.omits_farm_costs
    opening = "As appraised, the" if village.omits_farm_costs else "The"
    return {
        "result": paragraph(
            f"{opening} economy's benefits come to {village.money(economic_benefits)} and its costs to "
            f"{village.money(economic_costs)}, which leaves "
            f"{village.words.gain_or_loss(village.number(economic_npv))}.",
            "" if is_adjusted else "No adjustment is made, so these are the supplier's own flows.",
        ),
        "explanation": _explanation(village),
        "table": _adjustments(village),
        "budgets": _budgets(village),
        "chart": yearly_chart(village, economic_flow, title) if is_adjusted else None,
    }


def _adjustments(village: Village) -> Table | None:
    both, symbol = village.omits_farm_costs, village.words.symbol
    ways: list[Callable[[Node], Node]] = [lambda node: node, *([village.at_full_cost] if both else [])]
    flows = [each.flow for each in ADJUSTMENTS if any(village.sign(way(pv(each.flow))) for way in ways)]
    own_rate = stages.own_financial_rate(village)
    if not flows and not own_rate:
        return None
    start = (
        f"{financial_npv.label}, at {village.rate} instead of {own_rate}" if own_rate else financial_npv.label
    )
    headings = [f"As appraised, {symbol}", f"At full cost, {symbol}"] if both else [symbol]
    parts = [project_npv, *map(pv, flows)]
    return Table(
        "From the financial to the economic NPV, in present value",
        [Column("Item"), *(numbers(heading, 19) for heading in headings)],
        [
            row(start, *(village.digits(project_npv) for _ in ways)),
            *(
                row(flow.label, *(village.words.change(village.number(way(pv(flow)))) for way in ways))
                for flow in flows
            ),
            row(economic_npv.label, *(village.digits(way(economic_npv)) for way in ways), kind="total"),
        ],
        rounding_note(
            *(
                ([village.number(way(part)) for part in parts], village.number(way(economic_npv)))
                for way in ways
            )
        ),
    )


def _explanation(village: Village) -> str:
    amounts = paragraph(_crops(village), _homes(village), _carbon(village))
    is_cut = bool(amounts) and village.number(grid_availability) < 1
    return paragraph(
        amounts, "These yearly amounts are before blackouts; the table allows for them." * is_cut
    )


def _crops(village: Village) -> str:
    if not village.sign(pv(crop_value)):
        return ""

    def effect(gain: Node, whose: str) -> str:
        value = village.number(gain)
        amount = village.words.quantity(abs(value), replace(MONEY, decimals=2)) + " (inferred)" * bool(
            village.tag(gain)
        )
        return f"{'adds' if value >= 0 else 'takes'} {amount} a year {'to' if value >= 0 else 'from'} {whose}"

    return (
        f"Irrigation reaches {village.text(acres)}. At full demand an acre "
        f"{effect(crops.border_gain_per_acre, 'the economy at border prices')}, and "
        f"{effect(crops.market_gain_per_acre, 'farm income at market prices')}."
    )


def _homes(village: Village) -> str:
    if not village.sign(pv(households.household_surplus)):
        return ""
    return (
        f"A home now buys the equivalent of {village.text(households.displaced_kwh)} at "
        f"{village.text(households.displaced_price)}, which makes its electricity worth "
        f"{village.money(households.household_benefit)} a year to it. "
        "The household surplus is that worth, less bills and fees."
    )


def _carbon(village: Village) -> str:
    if not village.sign(pv(carbon.carbon)):
        return ""
    displaced, emitted = (
        village.cell(node).text for node in (carbon.tonnes_displaced, carbon.tonnes_emitted)
    )
    return (
        f"At full demand the supply displaces {displaced} tonnes of carbon dioxide a year "
        f"and emits {emitted}, priced at {village.text(carbon.carbon_price)} in year 0."
    )


def _budgets(village: Village) -> Table | None:
    """Only the items that a gain in use is derived from."""
    (budgets,) = crops.SECTION.comparisons
    rows = [
        row(f"{label}, {village.words.unit(nodes[0].unit)}", *map(village.cell, nodes))
        for label, nodes in budgets.rows
        if any(node in village.reliance for node in nodes)
    ]
    columns = [Column("Item"), *(numbers(heading, 19) for heading in budgets.headings)]
    return Table("The crop budgets", columns, rows) if rows else None
