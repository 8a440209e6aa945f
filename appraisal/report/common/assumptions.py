"""The inputs that the results rest on, each with its basis, origin and source."""

from __future__ import annotations

import numpy as np

from appraisal.formula import Adoptable, Input, Node, Section
from appraisal.model import national
from appraisal.model.common import check_tolerance, trusted_decimals
from appraisal.model.conversion import FACTORS
from appraisal.model.feeders import substation_share
from appraisal.model.options.local import expansion_years
from appraisal.model.options.plant_unit import plant_inputs
from appraisal.model.pumps import count_farm_costs
from appraisal.model.structure import PlantKind
from appraisal.model.timing import connection_shares, demand_growth
from appraisal.model.units import RATE
from appraisal.report.blocks import Block, Part
from appraisal.report.common.provenance import provenance, with_coverage
from appraisal.report.subject import Subject
from appraisal.report.tables import Cell, Column, Row, Table, numbers, quiet, row, without_empty_columns
from appraisal.report.wording import paragraph, with_unit

_TECHNICAL = (check_tolerance.name, trusted_decimals.name)
# In these sections a reviewer looks for the figures that are worked out, as well as those that are stated.
_SHADOW_PRICES = (national.SECTION.key, "energy")
_PLANTS_ABREAST, _LONGEST_SERIES = 4, 8


def part(subject: Subject, *further: Block) -> Part:
    say = subject.say
    plants = [each for each in subject.model.structure.plants if _plant_is_used(subject, each)]
    apart = {node.name for each in plants for node in plant_inputs(each.key, each.label).values()}
    rows: list[Row] = []
    for section in subject.model.sections:
        found = [
            each
            for node in section.nodes()
            if node.name not in apart and (each := _row(subject, node, section.key in _SHADOW_PRICES))
        ]
        rows += [row(_heading(subject, section), kind="heading"), *found] if found else []
    name, value, source = columns(subject)
    heads = [name, value, numbers(say("report_inputs.range"), 12), source]
    table = Table(say("report_inputs.table"), heads, _without_repeats(subject, rows), is_dense=True)
    return Part(
        "assumptions",
        say("report_inputs.title"),
        [
            say("report_inputs.opening", set=subject.setting.set_name),
            without_empty_columns(table),
            *(
                _plants(subject, plants[start : start + _PLANTS_ABREAST])
                for start in range(0, len(plants), _PLANTS_ABREAST)
            ),
            *further,
        ],
    )


def _heading(subject: Subject, section: Section) -> str:
    """The grid's stages come first in the model, so their sections hold inputs that all options share."""
    key = f"report_inputs.section.{section.key}"
    return (
        subject.say(key) if key in subject.words.phrasebook.sentences else subject.words.text(section.title)
    )


def columns(subject: Subject) -> list[Column]:
    say = subject.say
    return [
        Column(say("report_inputs.input"), 31),
        numbers(say("report_inputs.value"), 13),
        Column(say("report_inputs.source")),
    ]


def _row(subject: Subject, node: Node, shows_workings: bool) -> Row | None:
    if isinstance(node, Adoptable) and node in subject.in_use:
        return _adopted(subject, node, shows_workings)
    if not isinstance(node, Input) or not _is_listed(subject, node):
        return None
    source = with_coverage(subject, node)
    if node.name == count_farm_costs.name and not subject.extent(node).high:
        source = subject.say("report_inputs.study_only", source=source.rstrip("."))
    return row(
        subject.words.label(node), stated_value(subject, node), _likely_range(subject, node), quiet(source)
    )


def _likely_range(subject: Subject, node: Input) -> str:
    ranges = {origin.likely for origin in subject.origins(node)}
    likely = ranges.pop() if len(ranges) == 1 else None
    if likely is None or node.shape != "single":
        return ""
    low, high = (subject.words.number(end, node.unit, exact=True) for end in likely)
    return subject.say("report.range", low=low, high=high)


def _is_listed(subject: Subject, node: Input) -> bool:
    if node.scope in ("village", "search") or node.adopts or node.name in _TECHNICAL:
        return False
    # A switch shapes the results even where it turns a term off.
    if node.name == count_farm_costs.name:
        pumps = subject.model.customers.pumps
        return pumps is not None and subject.extent(pumps.count).high > 0
    # The layout gives this, and for all the villages rather than those that are put on the grid.
    if node.name == substation_share.name and subject.model.structure.shares_lines:
        return False
    if node.name == expansion_years.name and not subject.extent(demand_growth).high > 0:
        return False
    origins = subject.origins(node)
    is_typed_zero = any(origin.by_user for origin in origins) and subject.extent(node).high == 0
    # No formula reads an exchange rate or a price index, yet every price of the set rests on them.
    return bool(origins) and (node in subject.in_use or is_typed_zero or node in FACTORS)


def _adopted(subject: Subject, node: Adoptable, shows_workings: bool) -> Row | None:
    """A figure that may be stated in place of its formula."""
    label, stated = subject.words.label(node), subject.span(node.adopted)
    if not stated:
        values = subject.extent(node)
        is_shown = shows_workings and not values.is_blank and not values.low == values.high == 1
        worked_out = quiet(subject.say("report_inputs.worked_out"))
        return row(label, subject.span(node), "", worked_out) if is_shown else None
    source = with_coverage(subject, node.adopted)
    derived = subject.span(node.derived) if node.derived is not None else ""
    if derived and derived != subject.span(node):
        source = subject.say("report_inputs.in_place_of", source=source.rstrip("."), derived=derived)
    is_all_stated = subject.extent(node) == subject.extent(node.adopted)
    return row(
        label,
        stated if is_all_stated else subject.span(node),
        _likely_range(subject, node.adopted),
        quiet(source),
    )


def _without_repeats(subject: Subject, rows: list[Row]) -> list[Row]:
    """A source is not printed again on the next row."""
    same = quiet(subject.say("report_inputs.as_above"))
    return [
        row(*each.cells[:-1], same)
        if before and before.kind == each.kind == "plain" and before.cells[-1] == each.cells[-1]
        else each
        for before, each in zip([None, *rows], rows, strict=False)
    ]


def stated_value(subject: Subject, node: Input) -> str:
    words, say = subject.words, subject.say
    if node.unit.symbol == "flag":
        values = subject.extent(node)
        ends = dict.fromkeys(words.text("yes" if each else "no") for each in (values.low, values.high))
        return words.listed(list(ends), either=True)
    if node.shape == "single":
        value = subject.span(node)
        return say("report_inputs.a_year", value=value) if value and node.unit == RATE else value
    series = subject.evaluation.series(node)
    used = np.flatnonzero(series)
    if not len(used):
        return say("report_inputs.series.nothing")
    is_from_start = node.name == connection_shares.name
    first, last = (str(year + is_from_start) for year in (used[0], used[-1]))
    if used[-1] - used[0] >= _LONGEST_SERIES:
        return say("report_inputs.series.long", first=first, last=last)
    key = "report_inputs.series.operating" if is_from_start else "report_inputs.series.short"
    amounts = [words.given(each, node.unit) for each in series[used[0] : used[-1] + 1]]
    return say(key, count=len(amounts), values=amounts, first=first, last=last)


def _plant_is_used(subject: Subject, plant: PlantKind) -> bool:
    return plant_inputs(plant.key, plant.label)["capital"] in subject.in_use


def _plants(subject: Subject, plants: list[PlantKind]) -> Table:
    words, say = subject.words, subject.say
    inputs = [plant_inputs(each.key, each.label) for each in plants]
    rows = []
    for column, node in plant_inputs("", "").items():
        values = [
            subject.span(each[column], with_unit=False) if each[column] in subject.in_use else ""
            for each in inputs
        ]
        if any(values):
            unit = "" if node.unit.symbol == "year" else words.unit(node.unit)
            tags = (
                subject.tag(each[column]) if value else "" for each, value in zip(inputs, values, strict=True)
            )
            rows.append(row(with_unit(words, words.text(node.label), unit), *map(Cell, values, tags)))
    sources = (
        say(
            "report_inputs.plant_source",
            plant=plant,
            source=provenance(subject, [origin for node in own.values() for origin in subject.origins(node)]),
        )
        for plant, own in zip(plants, inputs, strict=True)
    )
    heads = [Column(say("report_inputs.input")), *(numbers(words.label(each), 14) for each in plants)]
    return Table(say("report_inputs.plants"), heads, rows, paragraph(*sources), is_dense=True)
