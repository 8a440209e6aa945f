"""The options side by side over all the villages, and the mini-grids to be built."""

from __future__ import annotations

import math

from appraisal.analysis.minigrid.tallies import by_design
from appraisal.analysis.programme_verdict import served_options
from appraisal.analysis.ranking import demand_met_heading
from appraisal.model.units import CAPACITY_KW, CAPACITY_KWH, MONEY_PER_KWH
from appraisal.report.blocks import Part
from appraisal.report.common import demand_met, tariffs
from appraisal.report.programme.subject import Programme
from appraisal.report.tables import Column, Table, numbers, row
from appraisal.report.wording import paragraph


def part(programme: Programme) -> Part:
    say, model = programme.say, programme.model
    unpriced = tuple(programme.words.text(each.label) for each in model.unpriced)
    budgeted = programme.recommendation.budgeted
    aim = f"{programme.recommendation.basis}_npv" if budgeted is None else budgeted.aim
    return Part(
        "options",
        say("programme_report.options.title"),
        [
            paragraph(
                say(
                    "programme_report.options.opening",
                    count=len(model.appraisals.keys() - model.structure.stale_options),
                    aim=say(f"programme_verdict.budget_aim.{aim}"),
                ),
                say("programme_report.options.unpriced", options=unpriced) if unpriced else "",
            ),
            _side_by_side(programme),
            _minigrids(programme),
            *tariffs.blocks(programme),
        ],
    )


def _side_by_side(programme: Programme) -> Table | None:
    words, say = programme.words, programme.say
    records = [
        each
        for each in programme.records
        if each.appraisal.key not in programme.model.structure.stale_options
    ]
    if len(records) < 2:
        return None
    shares = [each.demand_met for each in records]
    met = demand_met_heading(words, shares)
    headings = ("eligible", "recommended", "runner_up", "demand_met", "cost_per_kwh")
    return Table(
        say("programme_report.options.table"),
        [
            Column(say("programme_verdict.ranking.option")),
            *(
                numbers(say(f"programme_report.options.columns.{name}", demand_met=met), 15)
                for name in headings
            ),
        ],
        [
            row(
                programme.option_name(each.appraisal.key),
                *map(words.digits, (each.eligible, each.recommended, each.runner_up)),
                programme.share(each.demand_met),
                "" if math.isnan(each.cost_per_kwh) else words.quantity(each.cost_per_kwh, MONEY_PER_KWH),
            )
            for each in records
        ],
        paragraph(
            say("programme_report.options.note"),
            say("programme_report.options.note_on_lines") if programme.recommendation.lines else "",
            # With several options to build, page one has this note.
            demand_met.note(programme, shares) if len(served_options(programme.recommendation)) < 2 else "",
        ),
    )


def _minigrids(programme: Programme) -> Table | None:
    if not (tallies := by_design(programme.appraisal)):
        return None
    words, say = programme.words, programme.say
    sizes = {
        name: [words.number(getattr(each, name), unit) for each in tallies]
        for name, unit in (
            ("panels_kw", CAPACITY_KW),
            ("batteries_kwh", CAPACITY_KWH),
            ("generators_kw", CAPACITY_KW),
        )
        if any(getattr(each, name) for each in tallies)
    }
    return Table(
        say("programme_report.options.minigrids"),
        [
            Column(say("programme_report.options.design")),
            numbers(say("programme_report.columns.villages"), 10),
            *(numbers(say(f"programme_report.options.sizes.{name}"), 16) for name in sizes),
            numbers(programme.in_money(say("verdict.tiles.capital"))),
        ],
        [
            row(words.text(each.label), words.digits(each.villages), *cells, words.digits(each.capital))
            for each, *cells in zip(tallies, *sizes.values(), strict=True)
        ],
    )
