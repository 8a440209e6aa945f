"""The options side by side, and their costs per kWh."""

from __future__ import annotations

import math

from appraisal.analysis.ranking import demand_met_heading
from appraisal.analysis.supply import cost_against_distance
from appraisal.analysis.village_findings.stopgaps import stopgaps
from appraisal.model.comparison import DEMAND_CASES, Alternative
from appraisal.model.stages.appraisal import Appraisal
from appraisal.model.village import ht_km
from appraisal.report.blocks import Part
from appraisal.report.charts import Chart, Mark, Series, line_chart, number_axis
from appraisal.report.common import demand_met
from appraisal.report.tables import Cell, Column, Denomination, Table, numbers, quiet, row
from appraisal.report.village.subject import Village
from appraisal.report.wording import paragraph, with_unit

# A line for a far dearer option would flatten the chart.
_DEAREST_DRAWN = 4
# Columns of the table of costs per kWh.
_ECONOMIC, _EQUAL_TIMING = 2, 4


def side_by_side(village: Village) -> Table | None:
    """Those that are open come first, best first. None where there is one option."""
    if len(village.options) < 2:
        return None
    say, candidates = village.say, village.model.choice.candidates
    options = sorted(
        village.options,
        key=lambda each: (
            each is not village.focus,
            not village.has(candidates[each.key].eligible_npv),
            -village.number(candidates[each.key].npv),
        ),
    )
    amounts = {
        each.key: [
            village.number(node)
            for node in (candidates[each.key].npv, each.indicators.investment, each.indicators.subsidy)
        ]
        for each in options
    }
    money = Denomination(village.words, (amount for own in amounts.values() for amount in own))
    is_social = village.verdict.choice.measure.case == "social"
    is_outdone = village.appraisal.recommended.decided_by == "village" and any(
        village.number(each.eligible_npv) > amounts[village.focus.key][0] for each in candidates.values()
    )
    shares = [village.number(each.indicators.demand_met) for each in options]
    own_rate, *other_rates = (
        village.number(each.full_cost.economic_return.rate)
        for each in options
        if each is village.focus or village.has(candidates[each.key].eligible_npv)
    )
    is_outearned = village.verdict.choice.is_served and any(each > own_rate for each in other_rates)
    rows = []
    for each in options:
        npv, capital, subsidy = map(money.digits, amounts[each.key])
        rate = each.full_cost.economic_return.rate
        rows.append(
            row(
                village.words.label(each),
                npv,
                village.cell(each.indicators.demand_met),
                village.cell(rate) if village.has(rate) else quiet(say("village_report.tile.no_rate")),
                capital,
                subsidy,
                _standing(village, each),
                kind="lead" if each is village.focus and village.verdict.choice.is_served else "plain",
            )
        )
    return Table(
        with_unit(village.words, say("village_report.options.side_by_side"), money.name),
        [
            Column(say("village_report.options.option"), 19),
            numbers(say("verdict.tiles.social_npv" if is_social else "verdict.tiles.npv"), 12),
            numbers(demand_met_heading(village.words, shares), 10),
            numbers(say("verdict.tiles.irr"), 10.5),
            numbers(say("verdict.tiles.capital"), 11),
            numbers(say("verdict.tiles.subsidy"), 11),
            Column(""),
        ],
        rows,
        paragraph(
            say("village_report.options.npv_decides")
            if is_outearned and village.appraisal.recommended.decided_by != "budget"
            else "",
            demand_met.note(village, shares),
            say("village_report.options.as_built") if village.model.structure.shares_lines else "",
            say("village_report.options.same_start")
            if is_outdone and amounts[village.focus.key][0] < 0
            else "",
        ),
    )


def _standing(village: Village, option: Appraisal) -> Cell | str:
    say, answer, site = village.say, village.appraisal.recommended, option.option.feasibility
    eligible = village.model.choice.candidates[option.key].eligible_npv
    if not village.has(eligible):
        is_of_site = site is not None and village.evaluation.shown(site.answer) != "yes"
        if site is not None and is_of_site:
            key = (
                "village_report.options.infeasible"
                if village.evaluation.shown(site.answer) == "no"
                else "village_report.options.unknown"
            )
            return quiet(say(key, reason=village.text(site.reason)))
        return quiet(say("village_report.options.barred", reason=village.text(eligible)))
    if option.key == answer.option:
        return say("village_report.options.recommended")
    is_second = option.key == answer.runner_up and village.verdict.choice.is_served
    return say("village_report.options.runner_up") if is_second else ""


def part(village: Village) -> Part:
    say, model = village.say, village.model
    compared = [
        each
        for each in model.supply.options
        if each.key not in model.structure.stale_options and village.has(each.cost_per_kwh)
        if village.has_use_for(each.pumping_only)
    ]
    unpriced = [village.words.text(label) for label in model.not_appraised]
    has_rivals = len(compared) > 1 and compared[0] is model.supply.grid
    return Part(
        "options",
        say("village_report.options.title"),
        [
            paragraph(
                say("village_report.options.opening"),
                _at_higher_demand(village),
                say("village_report.options.unpriced", options=unpriced) if unpriced else "",
            )
            if has_rivals
            else "",
            _costs(village, compared) if has_rivals else None,
            _against_distance(village, compared) if has_rivals else None,
            _plants(village),
            paragraph(
                village.tell(stopgaps(village.appraisal)),
                _quotation(village),
            ),
        ],
    )


def _plants(village: Village) -> Table | None:
    rows = []
    for each in village.in_question:
        nodes = [node for node in each.option.results if village.has(node)]
        rows += [row(village.words.label(each), kind="heading")] if nodes else []
        rows += [row(village.words.label(node), village.cell(node, with_unit=True)) for node in nodes]
    columns = [Column(""), numbers(village.say("report_inputs.value"), 24)]
    return Table(village.say("village_report.options.plants"), columns, rows, is_dense=True) if rows else None


def _quotation(village: Village) -> str:
    quoted = village.model.quotation
    if quoted is None or not village.has(quoted.npv):
        return ""
    return village.say(
        "village_report.options.quoted", npv=village.money(quoted.npv), subsidy=village.money(quoted.subsidy)
    )


def _at_higher_demand(village: Village) -> str:
    least, shown = village.model.supply.least_cost_option, village.evaluation.shown
    offers = {each.key: each for each in village.model.offers}
    others = [
        case
        for case in DEMAND_CASES
        if shown(case.of(least)) != shown(least) and shown(case.of(least)) in offers
    ]
    if not others:
        return ""
    case = min(others, key=lambda each: village.number(each.energy_multiplier))
    return village.say(
        "village_report.options.higher_demand",
        kwh=village.text(case.energy_multiplier),
        load=village.text(case.load_multiplier),
        option=offers[str(shown(case.of(least)))],
    )


def _costs(village: Village, compared: list[Alternative]) -> Table:
    say, words, model = village.say, village.words, village.model

    def cells(each: Alternative) -> list[Cell | str]:
        appraised = model.appraisals.get(each.key)
        distances = (model.supply.break_even, model.supply.break_even_same_timing)
        return [
            say("village_report.options.pumping_only", option=each)
            if each.pumping_only
            else words.label(each),
            village.cell(each.cost_per_kwh),
            village.cell(appraised.indicators.economic_cost_per_kwh) if appraised else "",
            *(village.cell(km[each.key]) if each.key in km else "" for km in distances),
        ]

    rows = [cells(each) for each in sorted(compared, key=lambda each: village.number(each.cost_per_kwh))]
    per_kwh = words.unit(compared[0].cost_per_kwh.unit)
    columns = [
        Column(say("village_report.options.option")),
        numbers(with_unit(words, say("village_report.options.market_cost"), per_kwh)),
        numbers(with_unit(words, say("village_report.options.economic_cost"), per_kwh)),
        numbers(say("village_report.options.distance")),
        numbers(say("village_report.options.equal_timing")),
    ]
    # A column that repeats the one before it is left out.
    repeats = [
        at for at in (_ECONOMIC, _EQUAL_TIMING) if all(each[at] in ("", each[at - 1]) for each in rows)
    ]
    kept = [at for at in range(len(columns)) if at not in repeats]
    note = paragraph(
        say("village_report.options.economic_note") if _ECONOMIC in kept else "",
        say("village_report.options.distance_note"),
        say("village_report.options.timing_note") if _EQUAL_TIMING in kept else "",
    )
    shown = [row(*(each[at] for at in kept)) for each in rows]
    return Table(say("village_report.options.costs"), [columns[at] for at in kept], shown, note)


def _against_distance(village: Village, compared: list[Alternative]) -> Chart | None:
    curves, words, say = cost_against_distance(village.appraisal), village.words, village.say
    if curves is None:
        return None
    grid = compared[0]
    top = curves.by_figure[grid.key].max()
    drawn = [
        each
        for each in compared
        if not each.pumping_only
        and village.number(each.cost_per_kwh) <= min(top, _DEAREST_DRAWN * village.number(grid.cost_per_kwh))
    ]
    if len(drawn) < 2 or math.isnan(top):
        return None
    return line_chart(
        say("village_report.options.chart"),
        [Series(words.label(each), curves.x, curves.by_figure[each.key]) for each in drawn],
        number_axis(words, with_unit(words, words.label(ht_km), words.unit(ht_km.unit))),
        number_axis(words, words.unit(grid.cost_per_kwh.unit)),
        marks=[
            Mark(
                village.number(ht_km),
                village.number(grid.cost_per_kwh),
                say("village_report.options.here"),
                True,
            )
        ],
    )
