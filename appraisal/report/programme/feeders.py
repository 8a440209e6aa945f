"""The lines to be built: how they were routed, how they are shared, and what each grid point feeds."""

from __future__ import annotations

from appraisal.analysis.built_feeders import BuiltFeeders, Feeder, built_feeders
from appraisal.analysis.programme_verdict import LINE_KM
from appraisal.model.feeders import detour_factor
from appraisal.report.blocks import Part
from appraisal.report.programme.subject import Programme
from appraisal.report.tables import Column, Row, RowKind, Table, numbers, row
from appraisal.report.wording import paragraph, shortened

_MOST_LISTED, _MOST_NAMED, _LONGEST_NAME = 15, 10, 40


def part(programme: Programme) -> Part | None:
    lines, say = programme.recommendation.lines, programme.say
    if lines is None or (built := built_feeders(programme.recommendation, _MOST_LISTED)) is None:
        return None
    unused = built.unused_points
    return Part(
        "feeders",
        say("programme_report.feeders.title"),
        [
            paragraph(
                say("programme_report.feeders.laid_out", detour=programme.span(detour_factor))
                if lines.allocation.network.is_laid_out
                else say("programme_report.feeders.typed"),
                say(f"programme_report.feeders.sharing.{lines.allocation.method}"),
                say(
                    "programme_report.feeders.unused",
                    count=len(unused),
                    names=programme.names(unused, _MOST_NAMED),
                )
                if unused
                else "",
            ),
            _table(programme, built),
        ],
    )


def _table(programme: Programme, built: BuiltFeeders) -> Table:
    words, say = programme.words, programme.say
    has_cost = built.everything.substation_cost > 0

    def line(name: str, feeder: Feeder, kind: RowKind = "plain") -> Row:
        return row(
            name,
            *map(words.digits, (feeder.villages, feeder.connections)),
            *(words.number(km, LINE_KM) for km in (feeder.km, feeder.longest_km)),
            *([words.digits(feeder.substation_cost)] if has_cost else []),
            kind=kind,
        )

    rows = [line(shortened(words.reworded(each.names[0]), _LONGEST_NAME), each) for each in built.points]
    if (others := built.other_points) is not None:
        rows.append(line(say("programme_report.feeders.other_points", count=len(others.names)), others))
    if built.taps is not None:
        rows.append(line(say("programme_report.feeders.taps", count=len(built.taps.names)), built.taps))
    if len(rows) > 1:
        rows.append(line(say("programme_report.feeders.all"), built.everything, "total"))
    return Table(
        say("programme_report.feeders.table"),
        [
            Column(say("programme_report.feeders.fed_from")),
            numbers(say("programme_report.columns.villages"), 11),
            numbers(say("programme_report.columns.connections"), 13),
            numbers(say("programme_report.columns.line"), 14),
            numbers(say("programme_report.feeders.longest"), 16),
            *([numbers(programme.in_money(say("programme_report.feeders.substation")))] if has_cost else []),
        ],
        rows,
    )
