"""The village without the project, and the demand that the project would meet."""

from __future__ import annotations

from appraisal.analysis.cautions import BillsOnly, FuelSubsidyLeftOut, fuel_subsidy_caution
from appraisal.analysis.village_findings import demand
from appraisal.formula import Input
from appraisal.model.carbon import diesel_displaced
from appraisal.model.customers.classes import AGRICULTURAL
from appraisal.model.customers.use import MeteredUse
from appraisal.model.options.minigrid import incumbents
from appraisal.model.transformers import count_of
from appraisal.model.units import COUNT, KWH, MONEY_PER_KWH
from appraisal.model.village import SITE, acres, ht_km
from appraisal.report.blocks import Part
from appraisal.report.charts import Chart, number_axis
from appraisal.report.charts.surplus import surplus_chart
from appraisal.report.tables import Cell, Column, Table, numbers, quiet, row, without_empty_columns
from appraisal.report.village.subject import Village
from appraisal.report.wording import paragraph, with_unit
from appraisal.wording import bare


def without_the_project(village: Village) -> Part:
    say, appraisal = village.say, village.appraisal
    facts = [
        say("village_report.fact", label=node, value=village.text(node)) for node in SITE if village.has(node)
    ]
    costs = [
        say(f"village_report.incumbent.{node.name}", cost=village.text(node))
        for node in incumbents.COSTS
        if village.has(node) and any(each.option is village.model.minigrid for each in village.options)
    ]
    # What bears on the verdict is said on page one instead.
    told = {type(each) for each in village.cautions}
    spending = demand.spending_today(appraisal)
    known = [each for each in spending if each.case != "homes_unknown"]
    in_words = [each for each in spending if (len(known) == 1 if each in known else BillsOnly not in told)]
    customers = round(village.number(village.model.customers.connections))
    return Part(
        "baseline",
        say("village_report.baseline.title"),
        [
            paragraph(
                say("village_report.baseline.opening", count=customers),
                say("village_report.baseline.dry", acres=village.text(acres))
                if village.number(acres)
                else "",
                *map(village.setting.words.tell, in_words),
                say("village_report.baseline.diesel", litres=village.text(diesel_displaced))
                if village.number(diesel_displaced)
                else "",
                say("village_report.baseline.incumbents", costs=costs) if costs else "",
                ""
                if FuelSubsidyLeftOut in told
                else village.tell([fuel_subsidy_caution(appraisal.evaluation)]),
                *facts,
                say("village_report.baseline.notes", notes=appraisal.notes) if appraisal.notes else "",
            ),
            _spending(village, known) if len(known) > 1 else None,
        ],
    )


def _spending(village: Village, classes: list[demand.Spending]) -> Table:
    say, words = village.say, village.words
    return Table(
        say("village_report.baseline.table"),
        [
            Column(say("village_report.demand.class")),
            numbers(say("village_report.baseline.kwh"), 22),
            numbers(with_unit(words, say("village_report.baseline.price"), words.unit(MONEY_PER_KWH)), 22),
            numbers(village.in_money(say("village_report.baseline.spending")), 22),
        ],
        [
            row(
                each.customers,
                *(
                    village.setting.words.number(one.value, one.unit)
                    for one in (each.kwh, each.price, each.amount)
                ),
            )
            for each in classes
        ],
        is_dense=True,
    )


def part(village: Village) -> Part:
    appraisal, has_demand = village.appraisal, village.number(village.model.customers.reference_kwh) > 0
    surplus = demand.consumer_surplus(appraisal)
    return Part(
        "demand",
        village.say("village_report.demand.title"),
        [
            paragraph(_works(village), village.tell(demand.timetable(appraisal)) if has_demand else ""),
            _by_year(village) if has_demand else None,
            _curve(village, surplus) if surplus else None,
        ],
    )


def _works(village: Village) -> str:
    say, model, option = village.say, village.model, village.focus.option
    works = [
        say(key, km=village.text(km))
        for key, km in (("village_report.works.ht", option.ht_km), ("village_report.works.lt", option.lt_km))
        if km is not None and village.number(km) > 0
    ]
    if works and option.ht_km is not None and village.number(ht_km) > 0 and model.structure.shares_lines:
        works[0] = say(
            "village_report.works.shared", km=village.words.quantity(village.number(ht_km), ht_km.unit)
        )
    for rating in model.structure.transformer_ratings if village.focus is model.grid else ():
        if village.has(count_of(rating)) and (count := round(village.number(count_of(rating)))):
            works.append(say("village_report.works.transformers", count=count, kva=bare(rating)))
    served = (
        "village_report.works.recommended"
        if village.verdict.choice.is_served
        else "village_report.works.best"
    )
    crop = village.appraisal.crop_change
    irrigation = "village_report.works.crop_change" if crop else "village_report.works.irrigation"
    service = village.focus.service
    pumps = service.uses.get(AGRICULTURAL.key)
    can_pump = service.is_metered or (pumps is not None and village.number(pumps.count) > 0)
    waters = village.number(acres) > 0 and can_pump
    return paragraph(
        say(served, option=village.focus),
        say("village_report.works.needs", works=works) if works else "",
        say(irrigation, acres=village.text(acres), crop=village.words.text(crop)) if waters else "",
    )


def _by_year(village: Village) -> Table:
    say, words, found = village.say, village.words, demand.by_year(village.appraisal)
    service, is_estimated = village.focus.service, False
    rows = []
    for each in found.classes:
        count, use = each.segment.count, each.use
        is_estimated |= not isinstance(count, Input)
        cells: list[Cell | str] = [
            words.text(each.segment.of.label),
            words.number(village.number(count), COUNT),
        ]
        if use is None:
            rows.append(row(*cells, quiet(say("verdict.not_served")), *[""] * (1 + len(found.years))))
            continue
        if isinstance(use, MeteredUse):
            price = words.number(village.number(use.price), MONEY_PER_KWH, exact=isinstance(use.price, Input))
        else:
            price = ""
        kwh = [words.number(amount, KWH) for amount in (village.number(use.kwh), *each.kwh)]
        rows.append(row(*cells, kwh[0], price, *kwh[1:]))
    if len(rows) > 1:
        totals = [words.number(amount, KWH) for amount in found.total]
        everyone = village.cell(village.model.customers.connections)
        rows.append(row(say("village_report.demand.all"), everyone, "", "", *totals, kind="total"))
    years = [say("village_report.demand.year", year=str(year)) for year in found.years]
    if found.levels_off:
        years[-1] = say("village_report.demand.from_year", year=str(found.years[-1]))
    columns = [
        Column(say("village_report.demand.class")),
        numbers(say("village_report.demand.customers"), 11),
        numbers(say("village_report.demand.each"), 11),
        numbers(with_unit(words, say("village_report.demand.tariff"), words.unit(MONEY_PER_KWH)), 9),
        *(numbers(heading, 10 if len(years) > 2 else 14) for heading in years),
    ]
    is_cut = service.availability is not None and village.number(service.availability) < 1
    wanted = village.model.customers.reference_kwh
    table = Table(
        say("village_report.demand.table"),
        columns,
        rows,
        paragraph(
            say("village_report.demand.wanted", kwh=village.text(wanted))
            if village.text(wanted) != village.text(service.annual_kwh)
            else "",
            say("village_report.demand.estimated") if is_estimated else "",
            say("village_report.demand.mean_price") if village.model.tariffs and service.is_metered else "",
            say("village_report.demand.availability", share=village.text(service.availability))
            if is_cut and service.availability is not None
            else "",
        ),
    )
    return without_empty_columns(table)


def _curve(village: Village, found: demand.Surplus) -> Chart:
    say, words = village.say, village.words
    return surplus_chart(
        say("village_report.curve.title", customers=found.customers),
        list(zip(found.uses.tolist(), found.prices.tolist(), strict=True)),
        (found.kwh.value, found.mean_price),
        number_axis(words, say("village_report.curve.use")),
        number_axis(words, words.unit(MONEY_PER_KWH)),
        names=(say("village_report.curve.surplus"), say("village_report.curve.bill")),
        marks={
            say("village_report.curve.today"): found.today,
            say("village_report.curve.with"): found.kwh.value,
        },
        note=words.tell(found),
    )
