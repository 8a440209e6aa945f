"""Who gains and who loses, and how much of it reaches the poor."""

from __future__ import annotations

from collections.abc import Sequence

from appraisal.display import listed
from appraisal.formula import Node
from appraisal.model import ledger
from appraisal.model.economic import economic_npv
from appraisal.model.full_cost import full_cost, full_cost_economic_npv
from appraisal.model.ledger import GROUPS, Group
from appraisal.report.charts import bar_chart, money_axis, signed_bar
from appraisal.report.subject import Context, Subject
from appraisal.report.tables import Column, Table, numbers, rounding_note, row
from appraisal.report.wording import lower, paragraph, upper

_LEDGERS = {
    "reconciled": "The reconciled ledger shares out the economic NPV among those who receive it.",
    "study": (
        "The study's ledger, which stages 3 and 4 use, holds only transfers between groups and so adds "
        "up to zero. The reconciled ledger shares out the economic NPV instead."
    ),
}
_MIXED = "Some villages use the study's ledger, which holds only transfers, and others the reconciled one."


def build(subject: Subject) -> Context | None:
    ways = _ledgers(subject)
    shown = [at for at in range(len(GROUPS)) if any(subject.sign(nodes[at]) for nodes in ways.values())]
    if not shown:
        return None
    words, groups = subject.words, [GROUPS[at] for at in shown]
    bars = [signed_bar(each.label, subject.number(each.gain), subject.digits(each.gain)) for each in groups]
    table = Table(
        "Gains and losses by group, in present value",
        [Column("Group"), *(numbers(f"{heading}, {words.symbol}", 22) for heading in ways)],
        [
            *(row(GROUPS[at].label, *(subject.digits(nodes[at]) for nodes in ways.values())) for at in shown),
            row("All groups", *(subject.digits(nodes[-1]) for nodes in ways.values()), kind="total"),
        ],
        paragraph(
            "“Project” is the supplier.",
            rounding_note(
                *((map(subject.number, nodes[:-1]), subject.number(nodes[-1])) for nodes in ways.values())
            ),
        ),
    )
    used = _MIXED if len(subject.ledgers) > 1 else _LEDGERS[min(subject.ledgers)]
    in_use = lower(next(iter(ways)))
    return {
        "result": paragraph(used, _outcome(subject, groups, in_use if len(ways) > 1 else "")),
        "table": table,
        "chart": bar_chart(f"Gains and losses by the {in_use}", bars, money_axis(words, "Present value"))
        if len(bars) > 1
        else None,
        "poverty": _poverty(subject) if subject.shows_poverty else "",
        "poverty_table": _poverty_table(subject) if subject.shows_poverty else None,
    }


def _ledgers(subject: Subject) -> dict[str, Sequence[Node]]:
    """By heading, each group's gain and then the total. The ledger in use comes first."""
    ways: dict[str, Sequence[Node]] = {}
    if "study" in subject.ledgers:
        heading = "Ledger in use" if len(subject.ledgers) > 1 else "Study's ledger"
        ways[heading] = [*(each.gain for each in GROUPS), ledger.ledger_total]
    ways["Reconciled ledger"] = [*(each.reconciled for each in GROUPS), ledger.reconciled_total]
    if subject.omits_farm_costs:
        ways["At full cost"] = [*(full_cost(each.reconciled) for each in GROUPS), full_cost_economic_npv]
    return ways


def _outcome(subject: Subject, groups: Sequence[Group], by_ledger: str) -> str:
    def side(direction: int) -> str:
        found = [each for each in groups if subject.sign(each.gain) == direction]
        found.sort(key=lambda each: -abs(subject.number(each.gain)))
        return listed([f"{_named(each)} ({subject.words.size(subject.number(each.gain))})" for each in found])

    gainers, losers = side(1), side(-1)
    first = f"the gains go to {gainers}." if gainers else "no group gains."
    return paragraph(
        f"By the {by_ledger}, {first}" if by_ledger else upper(first),
        f"The losses fall on {losers}." if losers else "No group loses.",
    )


def _named(group: Group) -> str:
    return lower(group.label) if group.label.endswith("s") else f"the {lower(group.label)}"


def _poverty(subject: Subject) -> str:
    impact = subject.words.gain_or_loss(subject.number(ledger.poverty_impact))
    whole = subject.words.gain_or_loss(subject.number(economic_npv))
    shares = (
        origin
        for node in ledger.POOR_SHARES.values()
        if node in subject.reliance
        for origin in subject.origins(node)
    )
    return paragraph(
        f"For the poor the {subject.noun} means {impact}, and for the economy as a whole {whole}.",
        "The figure for the poor rests on assumed shares, so it is only indicative."
        if any(origin.basis == "assumption" for origin in shares)
        else "",
    )


def _poverty_table(subject: Subject) -> Table:
    symbol = subject.words.symbol
    groups = [each for each in GROUPS if each.key in ledger.POOR_GAINS and subject.sign(each.reconciled)]
    reaching = [ledger.POOR_GAINS[each.key] for each in groups]
    return Table(
        "The part of each group's gain or loss that reaches the poor",
        [
            Column("Group"),
            numbers(f"Reconciled gain, {symbol}", 22),
            numbers("The poor's share", 22),
            numbers(f"To the poor, {symbol}", 22),
        ],
        [
            *(
                row(
                    each.label,
                    subject.digits(each.reconciled),
                    subject.span(ledger.POOR_SHARES[each.key]),
                    subject.digits(poor),
                )
                for each, poor in zip(groups, reaching, strict=True)
            ),
            row(ledger.poverty_impact.label, "", "", subject.digits(ledger.poverty_impact), kind="total"),
        ],
        rounding_note((map(subject.number, reaching), subject.number(ledger.poverty_impact))),
    )
