"""The Monte Carlo results, where an input that is in use has a distribution."""

from __future__ import annotations

from appraisal.analysis.risk import PERCENTILES, Risk
from appraisal.formula import Input
from appraisal.inputs.statements import Uncertainty
from appraisal.model.units import SHARE
from appraisal.report.blocks import Block
from appraisal.report.charts import histogram, money_axis, share_axis
from appraisal.report.subject import Subject
from appraisal.report.tables import Column, Table, numbers, row
from appraisal.report.wording import paragraph

# A mean so far below the base case, as a share of the middle range of the draws, calls for a word.
_SKEW = 0.08


def uncertain(subject: Subject, risk: Risk | None) -> list[tuple[Input, Uncertainty]]:
    """The inputs that were drawn and are in use."""
    drawn = risk.uncertain if risk else ()
    return [(node, spread) for node, spread in drawn if subject.model[node.key] in subject.in_use]


def blocks(subject: Subject, risk: Risk | None) -> list[Block]:
    inputs, words, say = uncertain(subject, risk), subject.words, subject.say
    if risk is None or not inputs:
        return []
    discarded = say("report_risk.draws.discarded", count=risk.discarded) if risk.discarded else ""
    if not risk.outcomes:
        return [discarded, *_inputs(subject, inputs)]
    outcome, (low, *_, high) = risk.outcomes[0], PERCENTILES
    spread = outcome.percentiles[high] - outcome.percentiles[low]
    from_set = sum(each.from_set for _, each in inputs)
    return [
        paragraph(
            say(
                "report_risk.draws.result",
                draws=risk.draws,
                chance=words.chance(outcome.chance_negative),
                middle=high - low,
                low=words.money(outcome.percentiles[low]),
                high=words.money(outcome.percentiles[high]),
                mean=words.money(outcome.mean),
            ),
            say("report_risk.draws.skewed") if outcome.base - outcome.mean > _SKEW * spread else "",
            discarded,
        ),
        histogram(
            say("report_risk.draws.chart"),
            outcome.edges.tolist(),
            outcome.shares.tolist(),
            money_axis(words, say("report_risk.npv")),
            share_axis(words, say("report_risk.draws.share")),
            mark=(outcome.base, say("report_risk.base_case")),
            note=paragraph(
                say("report_risk.draws.from_set", count=from_set) if from_set else "",
                say("report_risk.draws.seed", seed=str(risk.seed)),
            ),
        ),
        *_inputs(subject, inputs),
    ]


def _inputs(subject: Subject, inputs: list[tuple[Input, Uncertainty]]) -> list[Block]:
    """The set's own ranges stand beside their values, among the assumptions."""
    say = subject.say
    rows = [
        row(
            subject.words.label(node),
            subject.span(subject.model[node.key]),
            _distribution(subject, node, spread),
        )
        for node, spread in inputs
        if not spread.from_set
    ]
    columns = [
        Column(say("report_inputs.input")),
        numbers(say("report_risk.base_case"), 22),
        Column(say("report_risk.draws.distribution"), 38),
    ]
    return [Table(say("report_risk.draws.inputs"), columns, rows, is_dense=True)] if rows else []


def _distribution(subject: Subject, node: Input, spread: Uncertainty) -> str:
    show, say = subject.words.given, subject.say
    name = say(f"report_risk.draws.kind.{spread.distribution}")
    if spread.deviation is not None:
        return say("report_risk.draws.deviation", name=name, deviation=show(spread.deviation, SHARE))
    assert spread.low is not None and spread.high is not None and spread.around is not None
    low, high, around = (show(each, node.unit) for each in (spread.low, spread.high, spread.around))
    own = subject.extent(subject.model[node.key])
    key = "report_risk.draws.ends" if own.low == own.high == spread.around else "report_risk.draws.moved"
    return say(key, name=name, low=low, high=high, around=around)
