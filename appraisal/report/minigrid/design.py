"""The mini-grid's three designs, the plant that is appraised, and how far it can be relied on."""

from __future__ import annotations

from appraisal.analysis.minigrid.operation import has_operation
from appraisal.model.options.local import expansion_years
from appraisal.model.options.minigrid import service
from appraisal.model.options.minigrid.designs import DESIGNS, FINDINGS, Design, wanted
from appraisal.model.options.minigrid.option import KEY, Minigrid
from appraisal.model.timing import demand_growth
from appraisal.model.units import MONEY_PER_KWH
from appraisal.report.blocks import Part
from appraisal.report.minigrid import running
from appraisal.report.tables import Column, Table, numbers, row
from appraisal.report.village.subject import Village
from appraisal.report.wording import paragraph, with_unit

_SHOWN = ("pv_kw", "battery_kwh", "inverter_kw", "diesel_kw", "diesel_kwh", "spilled_kwh", "served_share")
# A class that gets less of its demand than this is named.
_POORLY_SERVED = 0.5


def is_shown(village: Village) -> bool:
    is_compared = KEY not in village.model.structure.stale_options and village.verdict.choice.has_option
    return is_compared and has_operation(village.appraisal)


def part(village: Village) -> Part | None:
    """Its year hour by hour is shown only where it is the option that the report dwells on."""
    minigrid = village.model.minigrid
    if minigrid is None or not is_shown(village):
        return None
    return Part(
        "minigrid",
        village.say("minigrid_report.title"),
        [_service(village, minigrid), _designs(village, minigrid), *running.blocks(village, minigrid)],
    )


def _chosen(village: Village, minigrid: Minigrid) -> Design:
    return next(each for each in DESIGNS if each.key == village.evaluation.shown(minigrid.designs.design))


def _service(village: Village, minigrid: Minigrid) -> str:
    say = village.say
    poorly = [
        say(
            "minigrid_report.class_share",
            share=village.text(use.share),
            customers=village.words.text(use.of.label),
        )
        for use in minigrid.service.uses.values()
        if use.share is not None
        and village.number(use.count) > 0
        and village.number(use.share) < _POORLY_SERVED
    ]
    is_cheapest = village.evaluation.shown(wanted) == "cheapest"
    return paragraph(
        say(
            "minigrid_report.cheapest" if is_cheapest else "minigrid_report.asked_for",
            design=_chosen(village, minigrid),
        ),
        say(
            "minigrid_report.promise",
            count=round(village.number(service.promised_hours)),
            share=village.text(minigrid.availability),
        ),
        say("minigrid_report.enlarged", step=village.text(expansion_years))
        if village.number(demand_growth) > 0
        else "",
        say("minigrid_report.poorly_served", classes=poorly) if poorly else "",
    )


def _designs(village: Village, minigrid: Minigrid) -> Table:
    say, words, designs, chosen = village.say, village.words, minigrid.designs, _chosen(village, minigrid)
    rows = []
    for name in (each for each in _SHOWN if each in designs.chosen):
        unit = FINDINGS[name][1]
        label = with_unit(
            words, say(f"minigrid_report.finding.{name}"), "" if unit.is_share else words.unit(unit)
        )
        rows.append(
            row(label, *(village.cell(each.found[name]) if name in each.found else "" for each in DESIGNS))
        )
    market, economic = (
        [village.cell(costs[each.key].per_kwh) for each in DESIGNS]
        for costs in (designs.market, designs.economic)
    )
    per_kwh = words.unit(MONEY_PER_KWH)
    if market != economic:
        rows.append(row(with_unit(words, say("village_report.options.market_cost"), per_kwh), *market))
    rows.append(
        row(with_unit(words, say("village_report.options.economic_cost"), per_kwh), *economic, kind="total")
    )
    headings = [
        say("minigrid_report.appraised", design=each) if each is chosen else words.label(each)
        for each in DESIGNS
    ]
    whole = village.text(village.model.appraisals[KEY].indicators.economic_cost_per_kwh)
    return Table(
        say("minigrid_report.designs"),
        [Column(""), *(numbers(heading, 18) for heading in headings)],
        rows,
        paragraph(
            say(
                "minigrid_report.targets",
                solar=village.text(service.solar_target),
                diesel=village.text(service.diesel_target),
            ),
            say("minigrid_report.whole_cost", cost=whole)
            if whole != village.text(designs.economic[chosen.key].per_kwh)
            else "",
        ),
        is_dense=True,
    )
