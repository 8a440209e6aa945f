"""The village's share of a feeder."""

from __future__ import annotations

from appraisal.analysis.planning.village_place import Feeder
from appraisal.model.units import KM, SHARE
from appraisal.model.village import ht_km
from appraisal.report.blocks import Part
from appraisal.report.tables import Column, Table, numbers, row
from appraisal.report.village.subject import Village
from appraisal.report.wording import paragraph, shortened

_LONGEST_NAME = 30


def part(village: Village) -> Part | None:
    say, words, appraisal = village.say, village.words, village.appraisal
    if not village.model.structure.shares_lines:
        return None
    feeder = appraisal.built_feeder
    built, if_all = (
        words.quantity(each.number(ht_km), KM) for each in (village.evaluation, appraisal.evaluation)
    )
    if feeder is None:
        borne = say("village_report.feeder.needed", km=built)
    else:
        borne = say(
            "village_report.feeder.built", km=built, substation=shortened(feeder.substation, _LONGEST_NAME)
        )
    return Part(
        "feeder",
        say("village_report.feeder.title"),
        [
            paragraph(borne, say("village_report.feeder.if_all", km=if_all) if built != if_all else ""),
            _segments(village, feeder) if feeder and feeder.steps else None,
        ],
    )


def _segments(village: Village, feeder: Feeder) -> Table:
    say, words, whole = village.say, village.words, feeder.km
    rows = [
        row(
            say(
                "village_report.feeder.segment",
                start=shortened(step.start, _LONGEST_NAME),
                end=shortened(step.end, _LONGEST_NAME),
            ),
            words.number(step.km, KM),
            words.digits(step.customers_below),
            words.number(step.share, SHARE),
            words.number(step.allocated_km, KM),
        )
        for step in feeder.steps
    ]
    if feeder.km_above is not None:
        rows.insert(0, row(say("village_report.feeder.above"), "", "", "", words.number(feeder.km_above, KM)))
    if len(rows) > 1:
        rows.append(row(say("village_report.feeder.all"), "", "", "", words.number(whole, KM), kind="total"))
    headings = ("length", "customers", "share", "part")
    return Table(
        say("village_report.feeder.table"),
        [Column(""), *(numbers(say(f"village_report.feeder.column.{key}"), 14) for key in headings)],
        rows,
        say(f"village_report.feeder.method.{feeder.method}"),
        is_dense=True,
    )
