"""Named scenarios beside the run as appraised."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from appraisal.analysis.scenarios import Scenario
from appraisal.display import listed
from appraisal.formula import Input
from appraisal.model.economic import economic_npv
from appraisal.model.financial import financial_npv
from appraisal.model.full_cost import full_cost_economic_npv
from appraisal.model.social import social_npv
from appraisal.parameters.values import Value
from appraisal.report.charts import bar_chart, money_axis, signed_bar
from appraisal.report.common.stages import financial_caveat
from appraisal.report.subject import Context, Programme, Subject, Village
from appraisal.report.tables import Column, Denomination, Table, numbers, quiet, row
from appraisal.report.wording import lower, paragraph, sign, upper

_MOST_SCENARIOS, _MOST_NAMED = 30, 4


def of_village(village: Village) -> Context | None:
    return _build(village, village.appraisal.scenarios, {})


def of_programme(programme: Programme) -> Context | None:
    digits = programme.words.digits
    counts: dict[str, Callable[[Scenario], str]] = {
        "Villages that gain": lambda each: digits(each.positive(economic_npv.name)),
        "Verdicts changed": lambda each: digits(each.reversals),
    }
    return _build(programme, programme.appraisal.scenarios, counts)


def _build(
    subject: Subject, scenarios: Sequence[Scenario], counts: dict[str, Callable[[Scenario], str]]
) -> Context | None:
    if not scenarios:
        return None
    words, shown = subject.words, scenarios[: _MOST_SCENARIOS + 1]
    npvs = [financial_npv, economic_npv, social_npv]
    if any(sign(each.total(economic_npv.name) - each.total(full_cost_economic_npv.name)) for each in shown):
        npvs.insert(2, full_cost_economic_npv)
    money = Denomination(words, (each.total(npv.name) for each in shown for npv in npvs))
    totals = [each.total(economic_npv.name) for each in shown]
    bars = [
        signed_bar(each.name, total, words.digits(total)) for each, total in zip(shown, totals, strict=True)
    ]
    return {
        "result": _result(subject, scenarios),
        "chart": bar_chart("The economic NPV in each scenario", bars, money_axis(words, economic_npv.label)),
        "table": Table(
            f"The scenarios side by side, {money.name}",
            [
                Column("Scenario", None if counts else 20),
                Column("What changes"),
                *(numbers(npv.label, 11) for npv in npvs),
                *(numbers(heading, 9) for heading in counts),
            ],
            [
                row(
                    each.name,
                    quiet(upper("; ".join(_change(subject, *change) for change in each.changes))),
                    *(money.digits(each.total(npv.name)) for npv in npvs),
                    *(count(each) for count in counts.values()),
                    kind="lead" if each is shown[0] else "plain",
                )
                for each in shown
            ],
            paragraph(
                f"Only the first {_MOST_SCENARIOS} scenarios are shown."
                if len(shown) < len(scenarios)
                else "",
                financial_caveat(subject),
            ),
        ),
    }


def _result(subject: Subject, scenarios: Sequence[Scenario]) -> str:
    base, *others = scenarios
    totals = [each.total(economic_npv.name) for each in others]
    verdict = sign(base.total(economic_npv.name))
    turning = [f"“{each.name}”" for each, total in zip(others, totals, strict=True) if sign(total) != verdict]
    whole = " as a whole" * isinstance(subject, Programme)
    low, high = subject.words.money(min(totals)), subject.words.money(max(totals))
    return paragraph(
        f"The {subject.noun}'s economic NPV, {subject.money(economic_npv)} as appraised, "
        + (
            f"is {low} in the scenario{'s' * (len(others) > 1)}."
            if low == high
            else f"runs from {low} to {high} in the scenarios."
        ),
        f"The verdict on the {subject.noun} changes under {listed(turning, _MOST_NAMED)}."
        if turning
        else f"No scenario changes the verdict on the {subject.noun}{whole}.",
    )


def _change(subject: Subject, node: Input, value: Value) -> str:
    if isinstance(value, str):
        text = "as derived"
    elif isinstance(value, tuple):
        text = ", ".join(subject.words.number(each, node.unit, exact=True) for each in value)
    else:
        text = node.choices[int(value)] if node.choices else subject.words.given(value, node.unit)
    return f"{lower(subject.label(node))} {text}"
