"""Stages 3 to 5: each group's gain, weighed for savings and for distribution, and the merit premium."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from appraisal.formula import Node
from appraisal.model import social
from appraisal.model.economic import economic_npv
from appraisal.model.ledger import Group
from appraisal.report.charts import Chart, money_axis, waterfall_chart
from appraisal.report.common.stages import stage_step, stage_total
from appraisal.report.subject import Context, Village
from appraisal.report.tables import Column, Row, Table, numbers, rounding_note, row
from appraisal.report.wording import lower, paragraph


@dataclass(frozen=True)
class _Weighing:
    heading: str
    # For the chart.
    word: str
    factors: Mapping[Group, Node]
    amounts: Mapping[Group, Node]
    result: Node


_WEIGHINGS = (
    _Weighing(
        "Stage 3: gain × savings premium",
        "Savings",
        social.SAVINGS_FACTORS,
        social.SAVINGS_PREMIUMS,
        social.savings_adjusted_npv,
    ),
    _Weighing(
        "Stage 4: gain × (weight − 1)",
        "Distribution",
        social.WEIGHTS,
        social.WEIGHTINGS,
        social.distribution_adjusted_npv,
    ),
)


def build(village: Village) -> Context | None:
    if not village.is_weighted:
        return None
    return {
        "savings": _effect(village, social.savings_adjustment, social.savings_adjusted_npv),
        "distribution": _effect(village, social.distribution_adjustment, social.distribution_adjusted_npv),
        "merit": paragraph(
            f"A premium of {village.text(social.merit_premium)} is put on the domestic bills.",
            _effect(village, social.merit_adjustment, social.social_npv),
        )
        if village.sign(social.merit_adjustment)
        else f"No merit premium is counted, so the social NPV is also {village.money(social.social_npv)}.",
        "table": _table(village),
        "chart": _chart(village),
    }


def _effect(village: Village, step: Node, result: Node) -> str:
    if not village.sign(step):
        return f"This leaves the NPV at {village.money(result)}."
    verb = "raises" if village.sign(step) > 0 else "lowers"
    return f"This {verb} the NPV by {village.words.size(village.number(step))}, to {village.money(result)}."


def _chart(village: Village) -> Chart:
    steps = {
        f"{stage.word}: {lower(group.label)}": amount
        for stage in _WEIGHINGS
        for group, amount in stage.amounts.items()
    } | {"Merit": social.merit_adjustment}
    return waterfall_chart(
        "How each group's weighting moves the NPV",
        [
            stage_total(village, economic_npv),
            *(stage_step(village, amount, label) for label, amount in steps.items() if village.sign(amount)),
            stage_total(village, social.social_npv),
        ],
        money_axis(village.words, "Present value"),
    )


def _table(village: Village) -> Table:
    symbol, change = village.words.symbol, village.words.change
    rows: list[Row] = [row(economic_npv.label, "", "", village.digits(economic_npv), kind="subtotal")]
    sums, before = [], village.number(economic_npv)
    for stage in _WEIGHINGS:
        groups = [group for group in stage.amounts if village.sign(group.gain)]
        amounts = [village.number(stage.amounts[group]) for group in groups]
        rows += [row(stage.heading, kind="heading")] if groups else []
        rows += [
            row(group.label, village.digits(group.gain), village.cell(stage.factors[group]), change(amount))
            for group, amount in zip(groups, amounts, strict=True)
        ]
        rows.append(row(stage.result.label, "", "", village.digits(stage.result), kind="subtotal"))
        sums.append(([before, *amounts], village.number(stage.result)))
        before = village.number(stage.result)
    merit = village.number(social.merit_adjustment)
    if village.sign(social.merit_adjustment):
        rows.append(row(social.merit_adjustment.label, "", "", change(merit)))
    rows.append(row(social.social_npv.label, "", "", village.digits(social.social_npv), kind="total"))
    return Table(
        "From the economic to the social NPV, in present value",
        [
            Column("Item"),
            numbers(f"Gain, {symbol}", 19),
            numbers("Premium or weight", 19),
            numbers(symbol, 19),
        ],
        rows,
        rounding_note(*sums, ([before, merit], village.number(social.social_npv))),
    )
