"""Page one: what to build, what it is worth, and what could make that wrong."""

from __future__ import annotations

import math
from collections.abc import Iterator

from appraisal.analysis.benefit_curves import under_other_curve
from appraisal.analysis.cautions import (
    BillsOnly,
    curve_caution,
    fuel_subsidy_caution,
    loss_caution,
    setback_caution,
    subsidy_finding,
)
from appraisal.analysis.check_first import check_first
from appraisal.analysis.planning.answers import OptionTotal
from appraisal.analysis.programme_notes import (
    LeftOutRows,
    LongFeeders,
    PartServices,
    PricedOutVillages,
    ToSurvey,
)
from appraisal.analysis.programme_verdict import Outlay, RateOfReturn, served_options
from appraisal.analysis.ranking import demand_met_heading
from appraisal.analysis.totals import printed_stages
from appraisal.model.units import SHARE
from appraisal.report.blocks import Block, FirstPage, Tile
from appraisal.report.common import demand_met, remarks, stages
from appraisal.report.programme.subject import Programme
from appraisal.report.tables import Column, Denomination, Row, Table, numbers, row
from appraisal.report.wording import paragraph, with_unit
from appraisal.wording import Finding

_MOST_NAMED = 8


def first_page(programme: Programme) -> FirstPage:
    words, verdict = programme.words, programme.verdict
    # The tiles and the table give these.
    grounds = [
        each
        for each in verdict.grounds
        if not (programme.has_accounts and isinstance(each, RateOfReturn | Outlay))
    ]
    table, printed = _by_option(programme), list(_printed_stages(programme))
    left_out = [each for each in verdict.notes if isinstance(each, LeftOutRows)]
    grave = [each for each in verdict.notes if isinstance(each, PricedOutVillages | BillsOnly | LongFeeders)]
    survey = [each for each in verdict.notes if isinstance(each, ToSurvey)]
    total = programme.recommendation.total
    subsidy = subsidy_finding(total.subsidy, total.capital) if programme.has_accounts else None
    # The table has each option's share of the demand.
    notes = [
        words.tell(each)
        for each in verdict.notes
        if each not in (*left_out, *grave, *survey) and not (table and isinstance(each, PartServices))
    ]
    # The table of stages has its own note of these.
    notes += [] if printed else _caveats(programme)
    if warnings := remarks.warning_count(programme, remarks.STALE_PRICES):
        notes.append(programme.say("programme_report.first.warnings", count=warnings))
    return FirstPage(
        words.tell(verdict.headline),
        paragraph(*map(words.tell, grounds)),
        "gain" if verdict.is_favourable else "loss",
        list(_tiles(programme)) if programme.has_accounts else (),
        [words.tell(each) for each in (*grave, *_cautions(programme)) if each is not None],
        [
            (programme.say("list.left_out_heading"), paragraph(*map(words.tell, left_out))),
            (programme.say("programme_report.first.survey"), paragraph(*map(words.tell, survey))),
            (programme.say("verdict.subsidy.heading"), words.tell(subsidy) if subsidy else ""),
            (programme.say("programme_report.first.notes"), paragraph(*notes)),
        ],
        [_stale_prices(programme)] if verdict.is_withheld else [table, _check_first(programme), *printed],
    )


def _caveats(programme: Programme) -> list[str]:
    """What the parameter set asks to be said beside the figures of the options that are recommended."""
    if programme.verdict.is_withheld:
        return []
    used = [each.appraisal for each in programme.records if each.recommended] or [programme.model.grid]
    npvs = (npv for each in used for npv in (each.economic.npv, each.financial.npv))
    return list(dict.fromkeys(caveat for npv in npvs for caveat in programme.caveats(npv)))


def _check_first(programme: Programme) -> Block:
    words, say = programme.words, programme.say
    if (found := check_first(programme.appraisal)) is None or not found.doubts:
        return None if found is None else words.tell(found)
    # A count would take no heed of what the budget can pay for.
    is_counted = programme.recommendation.budgeted is None
    headings = ("taken_as", "at", *(["changed"] if is_counted else []))
    return Table(
        say("checking.heading"),
        [
            Column(say("report_inputs.input")),
            *(numbers(say(f"programme_report.first.check.{name}"), 20) for name in headings),
        ],
        [
            row(
                words.label(each.node),
                *(words.given(amount.value, amount.unit) for amount in (each.value, each.end)),
                *([words.digits(each.count)] if is_counted else []),
            )
            for each in found.doubts
        ],
        words.tell(found),
    )


def _chance_of_loss(programme: Programme) -> float:
    """NaN where no input has a distribution."""
    risk = programme.appraisal.risk
    return risk.total.outcomes[0].chance_negative if risk is not None and risk.total.outcomes else math.nan


def _tiles(programme: Programme) -> Iterator[Tile]:
    words, say, total = programme.words, programme.say, programme.recommendation.total
    yield Tile(programme.npv_name, words.money(total.npv), say("programme_report.first.at_full_cost"))
    if math.isnan(irr := programme.recommendation.yearly.irr):
        yield Tile(
            say("verdict.tiles.irr"),
            say("village_report.tile.no_rate"),
            say("programme_report.first.no_rate"),
        )
    else:
        against = say("programme_report.first.against_rate", rate=programme.rate)
        yield Tile(say("verdict.tiles.irr"), words.number(irr, SHARE), against)
    if not math.isnan(total.capital):
        connections = say("programme_report.first.connections", count=round(total.connections))
        yield Tile(say("verdict.tiles.capital"), words.money(total.capital), connections)
    yield Tile(
        say("verdict.tiles.subsidy"),
        words.money(total.subsidy),
        say(f"programme_report.first.{'phased' if programme.recommendation.phases else 'present'}_value"),
    )
    # A real chance of loss has a sentence in bold instead.
    chance = _chance_of_loss(programme)
    if not math.isnan(chance) and not (programme.verdict.is_favourable and loss_caution(chance)):
        yield Tile(
            say("verdict.tiles.chance_of_loss"),
            words.chance(chance),
            say("programme_report.first.as_a_whole"),
        )


def _cautions(programme: Programme) -> Iterator[Finding | None]:
    if programme.verdict.is_withheld:
        return
    if programme.verdict.is_favourable:
        yield from (
            loss_caution(_chance_of_loss(programme)),
            setback_caution(programme.setbacks, programme.evaluation),
        )
        yield from programme.accounts.cautions(programme.recommendation.basis)
    if programme.has_accounts:
        yield curve_caution(under_other_curve(programme.appraisal))
    yield fuel_subsidy_caution(programme.evaluation)


def _by_option(programme: Programme) -> Table | None:
    """None for a single option, whose figures the tiles give."""
    if len(served_options(programme.recommendation)) < 2:
        return None
    words, say, recommendation = programme.words, programme.say, programme.recommendation
    totals, everything = served_options(recommendation), recommendation.total
    met = {each.appraisal.key: each.met_where_recommended for each in programme.records}
    shares = list(met.values())
    money = Denomination(words, [everything.capital, everything.subsidy, everything.npv])

    def line(each: OptionTotal) -> Row:
        return row(
            programme.option_name(each.key) if each.key else say("programme_report.first.total"),
            words.digits(each.villages),
            words.digits(each.connections),
            programme.share(met.get(each.key, math.nan)),
            *(
                "" if math.isnan(amount) else money.digits(amount)
                for amount in (each.capital, each.subsidy, each.npv)
            ),
            kind="plain" if each.key else "total",
        )

    return Table(
        with_unit(words, say("programme_report.first.by_option"), money.name),
        [
            Column(say("programme_verdict.ranking.option")),
            numbers(say("programme_report.columns.villages"), 9),
            numbers(say("programme_report.columns.connections"), 13),
            numbers(demand_met_heading(words, shares), 12),
            numbers(say("verdict.tiles.capital"), 15),
            numbers(say("verdict.tiles.subsidy"), 15),
            numbers(programme.npv_name, 15),
        ],
        [*map(line, (*totals, everything))],
        demand_met.note(programme, shares),
    )


def _printed_stages(programme: Programme) -> Iterator[Block]:
    if programme.verdict.is_withheld or (printed := printed_stages(programme.appraisal)) is None:
        return
    say = programme.say
    yield paragraph(
        say("programme_report.first.study"),
        say(
            "programme_report.first.overstated",
            count=len(printed.overstated),
            names=programme.names(printed.overstated, _MOST_NAMED),
        )
        if printed.overstated
        else "",
    )
    title = say("programme_report.first.stages", count=len(programme.appraisal))
    yield stages.table(programme, printed.stated, printed.at_full_cost, title=title)


def _stale_prices(programme: Programme) -> Table | None:
    if (stale := programme.appraisal.inputs.stale) is None:
        return None
    words, say = programme.words, programme.say
    effect = say("programme_report.first.effect", rise=stale.prices[0].rise)
    return Table(
        say("programme_report.first.stale", year=stale.set_year),
        [
            Column(say("report_inputs.input")),
            numbers(stale.set_year, 22),
            numbers(programme.in_money(effect), 26),
        ],
        [row(words.label(each.node), each.value, words.digits(each.effect.value)) for each in stale.prices],
        is_dense=True,
    )
