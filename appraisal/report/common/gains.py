"""Who gains and who loses, and how much of it reaches the poor."""

from __future__ import annotations

from collections.abc import Mapping

from appraisal.model.lines import GOVERNMENT, Group
from appraisal.model.stages.ledger import POOR_SHARES
from appraisal.model.units import MONEY
from appraisal.report.blocks import Block
from appraisal.report.charts import bar_chart, money_axis, signed_bar
from appraisal.report.common.stages import own_financial_rate
from appraisal.report.subject import Subject
from appraisal.report.wording import paragraph, sign
from appraisal.wording import Quantity


def blocks(subject: Subject, gains: Mapping[Group, float], to_the_poor: float | None = None) -> list[Block]:
    """Nothing where only one group is touched, since that would repeat the NPV."""
    words, say = subject.words, subject.say
    touched = {group: amount for group, amount in gains.items() if sign(amount)}
    if len(touched) < 2:
        return []
    bars = [
        signed_bar(say(f"report_accounts.gains.group.{group.key}"), amount, words.digits(amount))
        for group, amount in sorted(touched.items(), key=lambda each: -each[1])
    ]
    own_rate = own_financial_rate(subject)
    note = paragraph(
        say("report_accounts.gains.own_rate", rate=subject.rate, own_rate=own_rate) if own_rate else "",
        say("report_accounts.gains.government") if GOVERNMENT in touched else "",
    )
    return [
        paragraph(say("report_accounts.gains.opening"), _poverty(subject, to_the_poor)),
        bar_chart(
            say("report_accounts.gains.chart"),
            bars,
            money_axis(words, say("report_accounts.yearly.present_value")),
            label_width=130,
            note=note,
        ),
    ]


def _poverty(subject: Subject, amount: float | None) -> str:
    if amount is None or not sign(amount):
        return ""
    shares = (
        origin for node in POOR_SHARES.values() if node in subject.in_use for origin in subject.origins(node)
    )
    key = "report_accounts.gains.poor_gain" if amount > 0 else "report_accounts.gains.poor_loss"
    is_assumed = any(origin.basis == "assumption" for origin in shares)
    return paragraph(
        subject.say(key, amount=Quantity(amount, MONEY)),
        subject.say("report_accounts.gains.poor_assumed") if is_assumed else "",
    )
