"""The recommended programme's costs and benefits, by line and by year, and who gains from it."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

from appraisal.analysis.accounts import LineTotal
from appraisal.model.stages.indicators import TONNES
from appraisal.model.units import MONEY, RATIO
from appraisal.report.blocks import Block, Part
from appraisal.report.common import gains, stages, yearly
from appraisal.report.programme.subject import Programme
from appraisal.report.tables import Column, Denomination, Row, RowKind, Table, numbers, row
from appraisal.report.wording import paragraph, sign, with_unit
from appraisal.wording import Quantity


def costs_and_benefits(programme: Programme) -> Part:
    say, accounts = programme.say, programme.accounts
    ratio = Quantity(accounts.benefit_cost_ratio, RATIO)
    return Part(
        "costs_and_benefits",
        say("programme_report.accounts.title"),
        [
            paragraph(
                say("programme_report.accounts.opening"),
                "" if math.isnan(ratio.value) else say("programme_report.accounts.ratio", ratio=ratio),
                _carbon(programme),
            ),
            _by_line(programme),
            _by_year(programme),
        ],
    )


def _carbon(programme: Programme) -> str:
    accounts, say = programme.accounts, programme.say
    tonnes, is_valued = Quantity(accounts.carbon_tonnes, TONNES), bool(sign(accounts.carbon_value))
    # A run that puts no price on carbon may not say what is burnt today, so it would overstate what is added.
    if not is_valued:
        return ""
    return say(
        f"programme_report.accounts.carbon_{'avoided' if tonnes.value > 0 else 'added'}",
        tonnes=tonnes,
        value=Quantity(accounts.carbon_value, MONEY),
    )


def _by_line(programme: Programme) -> Table:
    words, say, accounts = programme.words, programme.say, programme.accounts
    money = Denomination(words, [accounts.all_costs.economic, accounts.all_benefits.economic])
    is_converted = any(sign(each.paid - each.economic) for each in accounts.costs)

    options = list(accounts.net.by_option) if len(accounts.net.by_option) > 1 else []

    def line(each: LineTotal, name: str = "", kind: RowKind = "plain", *, is_cost: bool = False) -> Row:
        own = words.text(each.label) or name or say(f"programme_report.accounts.purpose.{each.purpose}")
        by_option = (
            money.digits(amount) if sign(amount := each.by_option.get(key, 0)) else "" for key in options
        )
        paid = (
            [money.digits(each.paid), words.number(each.conversion, RATIO)]
            if is_cost and each.paid
            else ["", ""]
        )
        return row(own, *by_option, money.digits(each.economic), *(paid if is_converted else ()), kind=kind)

    rows = [
        *map(line, accounts.benefits),
        line(accounts.all_benefits, say("programme_report.accounts.all_benefits"), "subtotal"),
        *(line(each, is_cost=True) for each in accounts.costs),
        line(accounts.all_costs, say("programme_report.accounts.all_costs"), "subtotal", is_cost=True),
        line(accounts.net, say("verdict.tiles.npv"), "total"),
    ]
    names = ("all" if options else "economic", *(("financial", "conversion") if is_converted else ()))
    headings = [
        *map(programme.option_name, options),
        *(say(f"programme_report.accounts.columns.{name}") for name in names),
    ]
    return Table(
        with_unit(words, say("programme_report.accounts.table"), money.name),
        [Column(""), *(numbers(heading, min(16, 74 // len(headings))) for heading in headings)],
        rows,
        say(
            "programme_report.accounts.converted" if is_converted else "programme_report.accounts.unconverted"
        ),
        is_dense=True,
    )


def _by_year(programme: Programme) -> Block:
    say, flows, accounts = programme.say, programme.recommendation.yearly, programme.accounts
    costs = {
        say("programme_report.accounts.capital"): accounts.capital_by_year,
        say("programme_report.accounts.running"): accounts.running_by_year,
    }
    benefits = {say("programme_report.accounts.benefits"): flows.benefits}
    return yearly.table(programme, flows.years, costs, benefits, flows.net)


def who_gains(programme: Programme) -> Part:
    return Part("gains", programme.say("report_accounts.gains.title"), list(_gains(programme)))


def _gains(programme: Programme) -> Iterator[Block]:
    accounts = programme.accounts
    to_the_poor = accounts.to_the_poor if programme.shows_poverty else None
    yield from gains.blocks(programme, accounts.gains, to_the_poor)
    financial, recommendation = accounts.stages[0], programme.recommendation
    if not recommendation.phases and sign(financial) < 0 < sign(recommendation.total.subsidy + financial):
        yield programme.say("programme_report.accounts.surpluses", npv=Quantity(financial, MONEY))
    table = stages.table(programme, accounts.stages, title=programme.say("programme_report.accounts.stages"))
    # Page one has the set's caveats.
    yield table and replace(table, note=table.note.replace(stages.financial_caveat(programme), "").strip())
