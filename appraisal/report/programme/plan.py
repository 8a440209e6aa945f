"""The least-subsidy plan, which answers a question of its own and is not the recommendation."""

from __future__ import annotations

import math

from appraisal.analysis.planning.plan import Plan
from appraisal.analysis.planning.plan_sensitivity import Trial
from appraisal.analysis.programme_verdict import LINE_KM
from appraisal.analysis.subsidies import subsidy_spreads
from appraisal.analysis.totals import agreement
from appraisal.model.units import MONEY, SHARE
from appraisal.report.blocks import Part
from appraisal.report.programme.subject import Programme
from appraisal.report.tables import Column, Table, numbers, row
from appraisal.report.wording import paragraph, sign
from appraisal.wording import Quantity


def part(programme: Programme) -> Part | None:
    planning, say = programme.appraisal.planning, programme.say
    if (plan := planning.choosing_plan) is None or "minigrid" in programme.model.structure.stale_options:
        return None
    has_network, unpriced = planning.allocation is not None, int(plan.unpriced.sum())
    return Part(
        "plan",
        say("programme_report.plan.title"),
        [
            paragraph(
                say("programme_report.plan.question"),
                _answer(programme, plan),
                say("programme_report.plan.unpriced", count=unpriced) if unpriced else "",
            ),
            _ways(programme, plan, has_network),
            *(
                [
                    paragraph(_rule(programme, plan), _agreement(programme, plan)),
                    _per_connection(programme),
                    _sensitivity(programme, planning.sensitivity),
                ]
                if has_network
                else []
            ),
        ],
    )


def _answer(programme: Programme, plan: Plan) -> str:
    say, (all_grid, _, best) = programme.say, plan.ways
    if not best.minigrid_villages:
        return say("programme_report.plan.all_grid")
    return paragraph(
        say(
            "programme_report.plan.mixed" if best.grid_villages else "programme_report.plan.all_minigrids",
            count=best.minigrid_villages,
        ),
        say("programme_report.plan.saving", saving=Quantity(plan.saving_over(all_grid), MONEY))
        if sign(plan.saving_over(all_grid)) > 0
        else "",
        say(
            "programme_report.plan.further",
            count=plan.further_villages,
            mean=Quantity(plan.mean_minigrid_subsidy, MONEY),
        )
        if plan.further_villages
        else "",
    )


def _ways(programme: Programme, plan: Plan, has_network: bool) -> Table:
    words, say = programme.words, programme.say
    named = dict(zip(("all_grid", "rule", "plan"), plan.ways, strict=True))
    # A plan with no mini-grid is the first row over again.
    is_shown = {"all_grid": bool(named["plan"].minigrid_villages), "rule": has_network, "plan": True}
    ways = {name: way for name, way in named.items() if is_shown[name]}
    return Table(
        say("programme_report.plan.ways"),
        [
            Column(""),
            numbers(say("programme_report.plan.on_grid"), 12),
            numbers(say("programme_report.plan.minigrids"), 12),
            numbers(say("programme_report.columns.line"), 13),
            numbers(programme.in_money(say("verdict.tiles.capital"))),
            numbers(programme.in_money(say("programme_report.plan.net_cost"))),
        ],
        [
            row(
                say(f"programme_report.plan.way.{name}"),
                *map(words.digits, (way.grid_villages, way.minigrid_villages)),
                words.number(way.km, LINE_KM),
                "" if math.isnan(way.capital) else words.digits(way.capital),
                words.digits(way.net_cost),
                kind="subtotal" if name == "plan" else "plain",
            )
            for name, way in ways.items()
        ],
        paragraph(
            say("programme_report.plan.net_cost_note"),
            say("programme_report.plan.exact") if has_network else "",
        ),
    )


def _rule(programme: Programme, plan: Plan) -> str:
    say, by_rule = programme.say, plan.ways[1]
    return paragraph(
        say("programme_report.plan.rule"),
        say("programme_report.plan.claimed", claimed=Quantity(plan.claimed_by_rule, MONEY))
        if sign(by_rule.net_cost - plan.claimed_by_rule)
        else "",
        say("programme_report.plan.passed_by", count=plan.passed_by) if plan.passed_by else "",
    )


def _agreement(programme: Programme, plan: Plan) -> str:
    if (found := agreement(plan)) is None:
        return ""
    if found.alike == found.villages:
        return programme.say("programme_report.plan.allocations_agree")
    return programme.say(
        "programme_report.plan.allocations_differ",
        count=found.villages - found.alike,
        average=found.minigrid_by_average_alone,
        marginal=found.minigrid_by_marginal_alone,
    )


def _per_connection(programme: Programme) -> Table | None:
    digits, say, spreads = programme.words.digits, programme.say, subsidy_spreads(programme.appraisal)
    if not any(each.needing for each in spreads):
        return None
    # Where the plan is all of one kind, its row would repeat another.
    rows = {
        tuple(
            map(digits, (each.mean_over_customers, each.mean_over_villages, *each.quantiles[::2]))
        ): each.key
        for each in reversed(spreads)
    }
    headings = ("mean_over_customers", "mean_over_villages", "lowest", "median", "highest")
    return Table(
        programme.in_money(say("programme_report.plan.per_connection")),
        [Column(""), *(numbers(say(f"programme_report.plan.spread.{name}"), 14) for name in headings)],
        [row(say(f"programme_report.plan.way.{key}"), *cells) for cells, key in reversed(rows.items())],
        say("programme_report.plan.per_connection_note"),
    )


def _sensitivity(programme: Programme, trials: list[Trial]) -> Table | str:
    """The largest change each way; the workbook has those between."""
    words, say, step = programme.words, programme.say, max(each.change for each in trials)
    if not any(each.switched for each in trials):
        return say("programme_report.plan.unmoved", step=words.given(step, SHARE))
    headings = ("minigrids", "switched", "way.all_grid", "way.plan")
    return Table(
        programme.in_money(say("programme_report.plan.other_costs")),
        [Column(""), *(numbers(say(f"programme_report.plan.{name}")) for name in headings)],
        [
            row(
                say(
                    "programme_report.plan.trial",
                    cost=words.text(each.label),
                    change=words.share_change(each.change),
                ),
                *map(words.digits, (each.minigrid_villages, each.switched, each.all_grid, each.planned)),
            )
            for each in trials
            if abs(each.change) == step
        ],
        say("programme_report.plan.other_costs_note"),
        is_dense=True,
    )
