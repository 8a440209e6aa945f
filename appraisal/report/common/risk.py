"""The Monte Carlo results, where an input that is in use has a distribution."""

from __future__ import annotations

from appraisal.analysis.risk import PERCENTILES, Outcome, Risk
from appraisal.formula import Input
from appraisal.inputs.statements import Uncertainty
from appraisal.model.full_cost import full_cost_economic_npv
from appraisal.model.units import SHARE
from appraisal.report.charts import Chart, histogram, money_axis, share_axis
from appraisal.report.common.stages import financial_caveat
from appraisal.report.subject import Context, Programme, Subject
from appraisal.report.tables import Cell, Column, Table, numbers, row
from appraisal.report.wording import paragraph

_SHARED_DRAWS = (
    "An input that describes a village is drawn for each one. Any other takes one draw for all villages, "
    "so its risk does not average out."
)


def _uncertain(subject: Subject) -> list[tuple[Input, Uncertainty]]:
    drawn = subject.risk.uncertain if subject.risk else ()
    return [(node, spread) for node, spread in drawn if subject.model[node.key] in subject.reliance]


def in_brief(subject: Subject) -> str:
    """Empty where nothing in use is uncertain."""
    if not (subject.risk and subject.risk.outcomes and _uncertain(subject)):
        return ""
    share = subject.risk.outcomes[0].chance_negative
    chance = {0.0: "none", 1.0: "all"}.get(share, subject.words.chance(share))
    return (
        "With the uncertain inputs drawn at random, "
        f"the {subject.noun}'s economic NPV is negative in {chance} of the draws."
    )


def build(subject: Subject) -> Context | None:
    risk, uncertain = subject.risk, _uncertain(subject)
    if risk is None or not uncertain:
        return None
    words = subject.words
    drawn = f"There were {words.digits(risk.draws)} draws, with seed {risk.seed}."
    discarded = (
        f"{words.count(risk.discarded, 'draw')} gave impossible combinations of inputs and cannot be used."
        if risk.discarded
        else ""
    )
    return {
        "result": _result(subject, risk.outcomes[0]) if risk.outcomes else "",
        "method": paragraph(drawn, discarded, _SHARED_DRAWS if isinstance(subject, Programme) else ""),
        "chart": _histogram(subject, risk.outcomes[0]) if risk.outcomes else None,
        "table": _outcomes(subject, risk) if risk.outcomes else None,
        "inputs": Table(
            "The uncertain inputs",
            [Column("Input"), numbers("As appraised", 28), Column("Distribution", 34)],
            [
                row(
                    subject.label(node),
                    Cell(subject.span(node) or subject.span(subject.model[node.key]), subject.tag(node)),
                    _distribution(subject, node, spread),
                )
                for node, spread in uncertain
            ],
        ),
    }


def _result(subject: Subject, outcome: Outcome) -> str:
    words, (low, *_, high) = subject.words, PERCENTILES
    return (
        f"{in_brief(subject)} "
        f"The middle {high - low}% of them lie between {words.money(outcome.percentiles[low])} and "
        f"{words.money(outcome.percentiles[high])}, and the mean of all is {words.money(outcome.mean)}."
    )


def _histogram(subject: Subject, outcome: Outcome) -> Chart:
    return histogram(
        "The economic NPV over all draws",
        outcome.edges.tolist(),
        outcome.shares.tolist(),
        money_axis(subject.words, outcome.npv.label),
        share_axis(subject.words, "Share of draws"),
        mark=(outcome.base, "As appraised"),
    )


def _outcomes(subject: Subject, risk: Risk) -> Table:
    words = subject.words
    shown = [
        each
        for each in risk.outcomes
        if each.npv.name != full_cost_economic_npv.name or subject.omits_farm_costs
    ]
    return Table(
        f"The spread of each NPV, {words.symbol}",
        [Column(""), *(numbers(each.npv.label, 18) for each in shown)],
        [
            row("As appraised", *(words.digits(each.base) for each in shown)),
            row("Mean", *(words.digits(each.mean) for each in shown)),
            *(
                row(f"{rank}th percentile", *(words.digits(each.percentiles[rank]) for each in shown))
                for rank in PERCENTILES
            ),
            row("Chance of a loss", *(words.chance(each.chance_negative) for each in shown), kind="total"),
        ],
        financial_caveat(subject),
    )


def _distribution(subject: Subject, node: Input, spread: Uncertainty) -> str:
    name, show = spread.distribution.capitalize(), subject.words.given
    if spread.deviation is not None:
        return f"{name}, deviation {show(spread.deviation, SHARE)} of the value"
    assert spread.low is not None and spread.high is not None and spread.around is not None
    ends = f"{name}, {show(spread.low, node.unit)} to {show(spread.high, node.unit)}"
    own = subject.extent(subject.model[node.key])
    if own.low == own.high == spread.around:
        return ends
    return f"{ends} around {show(spread.around, node.unit)}, moved to suit a village's own value"
