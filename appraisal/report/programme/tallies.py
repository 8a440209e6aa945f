"""Groups of villages as the rows of a table."""

from __future__ import annotations

from collections.abc import Sequence

from appraisal.analysis.programme import Tally
from appraisal.formula import Node
from appraisal.model.economic import economic_npv
from appraisal.model.financial import capital_cost, financial_npv
from appraisal.model.full_cost import full_cost_economic_npv
from appraisal.model.social import social_npv
from appraisal.report.common.stages import financial_caveat
from appraisal.report.subject import Programme
from appraisal.report.tables import Column, Denomination, Table, numbers, row
from appraisal.report.wording import paragraph


def amounts(programme: Programme) -> list[Node]:
    """The columns of money in every table of villages."""
    at_full_cost = [full_cost_economic_npv] if programme.omits_farm_costs else []
    return [capital_cost, financial_npv, economic_npv, *at_full_cost, social_npv]


def amount_columns(programme: Programme) -> list[Column]:
    short = {full_cost_economic_npv.name: "Economic, at full cost"}
    return [numbers(short.get(node.name, node.label), 11.5) for node in amounts(programme)]


def tally_table(programme: Programme, title: str, heading: str, tallies: Sequence[Tally]) -> Table:
    """The groups must make up the whole programme."""
    digits, nodes, everything = programme.words.digits, amounts(programme), programme.appraisal.tally()
    money = Denomination(
        programme.words, (each.sums[node.name] for each in (*tallies, everything) for node in nodes)
    )
    return Table(
        f"{title}, {money.name}",
        [
            Column(heading),
            numbers("Villages", 8),
            numbers("That gain", 7),
            *amount_columns(programme),
        ],
        [
            row(
                each.label,
                digits(each.villages),
                digits(each.positive[economic_npv.name]),
                *(money.digits(each.sums[node.name]) for node in nodes),
                kind="total" if each is everything else "plain",
            )
            for each in (*tallies, everything)
        ],
        paragraph(
            money.rounding_note(
                *(([each.sums[node.name] for each in tallies], everything.sums[node.name]) for node in nodes)
            ),
            financial_caveat(programme),
        ),
    )
