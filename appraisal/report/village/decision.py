"""Rates of return, ratios and break-even values."""

from __future__ import annotations

from collections.abc import Sequence

from appraisal.analysis.village import Curves, npv_against_acres
from appraisal.formula import Node, Return
from appraisal.model import decision, subsidy
from appraisal.model.economic import economic_npv
from appraisal.model.financial import financial_npv
from appraisal.model.full_cost import full_cost_economic_npv
from appraisal.model.results import DECISION_FIGURES, RETURNS
from appraisal.model.social import social_npv
from appraisal.model.timing import discount_rate
from appraisal.model.village import acres
from appraisal.report.charts import Chart, Mark, Series, line_chart, money_axis, number_axis
from appraisal.report.common.stages import financial_caveat
from appraisal.report.subject import Context, Village
from appraisal.report.tables import Cell, Column, Row, Table, numbers, quiet, row
from appraisal.report.village.subsidy import has_own_part
from appraisal.report.wording import lower, paragraph

_ABOUT_LAND = (decision.break_even_acres.name, decision.social_break_even_acres.name)
# For the figures whose declarations carry no note.
_MEANINGS = {
    subsidy.subsidy_per_connection.name: "The supplier's loss, over all connections.",
    decision.economic_bcr.name: "The economy's benefits over its costs, in present value.",
    decision.social_profit_per_kwh.name: "The social NPV over the discounted kWh at full demand.",
}


def build(village: Village) -> Context:
    has_land = bool(village.number(acres))
    shown = [node for node in DECISION_FIGURES if has_land or node.name not in _ABOUT_LAND]
    shown += [] if has_own_part(village) else [subsidy.subsidy_per_connection, subsidy.break_even_monthly_kwh]
    return {
        "result": _rate_of_return(village),
        "table": Table(
            "Decision figures" + ", as appraised" * village.shows_full_cost,
            [Column("Figure", 23), numbers("Value", 22), Column("Meaning")],
            [_row(village, node) for node in shown],
            financial_caveat(village),
        ),
        "chart": _against_acres(village) if has_land else None,
    }


def _rate_of_return(village: Village) -> str:
    found = decision.ECONOMIC_RETURN
    if not village.has(found.rate):
        return f"The scheme has no economic internal rate of return (IRR): {village.text(found.rate)}."
    if village.has(found.other):
        return (
            f"The economic NPV is zero at more than one rate, among them {village.text(found.other)} and "
            f"{village.text(found.rate)}. No one internal rate of return (IRR) describes "
            "the scheme, so judge it by its NPV."
        )
    side = "above" if village.number(found.rate) > village.number(discount_rate) else "below"
    is_level = village.text(found.rate) == village.words.quantity(
        village.number(discount_rate), found.rate.unit
    )
    is_misleading = not is_level and village.sign(economic_npv) == (-1 if side == "above" else 1)
    return paragraph(
        f"The economic internal rate of return (IRR){' as appraised' * village.omits_farm_costs} "
        f"is {village.text(found.rate)}, "
        f"{'about equal to' if is_level else side} the discount rate of {village.rate}.",
        "The gains come before the losses, so the IRR misleads: judge the scheme by its NPV."
        if is_misleading
        else "",
    )


def _row(village: Village, node: Node) -> Row:
    found: Return | None = next((each for each in RETURNS if each.rate is node), None)
    value = village.cell(node, with_unit=True)
    meaning = village.model[node].note or _MEANINGS.get(node.name, "")
    if found is not None:
        npv = financial_npv if found is decision.FINANCIAL_RETURN else economic_npv
        meaning = f"The discount rate at which the {lower(npv.label)} is zero."
        if not village.has(node):
            value = quiet(f"none: {value.text}")
        elif village.has(found.other):
            value = Cell(value.text, "one of several")
            meaning = paragraph(meaning, f"It is also zero at {village.text(found.other)}.")
    return row(node.label, value, quiet(meaning))


def npv_series(curves: Curves, npvs: Sequence[Node]) -> list[Series]:
    """A line that would lie on one already drawn is left out."""
    distinct: dict[tuple[float, ...], Series] = {}
    for npv in npvs:
        values = curves.by_figure[npv.name]
        label = "Economic, at full cost" if npv is full_cost_economic_npv else npv.label
        distinct.setdefault(tuple(values.round()), Series(label, curves.x, values))
    return list(distinct.values())


def _against_acres(village: Village) -> Chart | None:
    curves = npv_against_acres(village.appraisal)
    if curves is None:
        return None
    marks = [
        Mark(village.number(acres), village.number(economic_npv), f"Planned: {village.text(acres)}", True)
    ]
    if village.has(decision.break_even_acres):
        needed = decision.break_even_acres
        marks.append(Mark(village.number(needed), 0, f"Break-even: {village.text(needed)}"))
    return line_chart(
        "NPV against the land irrigated",
        npv_series(curves, (economic_npv, full_cost_economic_npv, social_npv)),
        number_axis(village.words, "Acres newly irrigated"),
        money_axis(village.words, "NPV"),
        marks=marks,
        note="Only the acres change: the pumpsets, their use and the lines stay as planned.",
    )
