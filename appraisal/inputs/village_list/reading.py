"""Reads the list from its one sheet, or from a sheet for each district."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from appraisal.inputs import fields
from appraisal.inputs.set_column import SET_COLUMN
from appraisal.inputs.sheet_names import title_of
from appraisal.inputs.village_list.layouts import Layout, layouts_of
from appraisal.inputs.village_list.levels import totals_and_parts
from appraisal.inputs.village_list.meanings import USES, report_unmet, told_meanings
from appraisal.inputs.village_list.other_names import with_other_names
from appraisal.inputs.village_list.transformer_counts import invented_field, with_ratings
from appraisal.model.customers.classes import DOMESTIC
from appraisal.model.feeders import latitude, longitude
from appraisal.model.village import households, ht_km, lt_km, population
from appraisal.problems import Place, Problems
from appraisal.sheets import Sheet, raw_text, read_table
from appraisal.sheets.header import find_header
from appraisal.sheets.headings import heading_key, matcher_of
from appraisal.sheets.listing import Listing, Meaning, SeenColumn, Use
from appraisal.sheets.passing import likely_header_row
from appraisal.sheets.places import JoinedLocator, Locator
from appraisal.sheets.table import Field, Money, OtherColumn, Table, Trust
from appraisal.wording import Text, foremost, foremost_as, message

# The column that gives each village's sheet, where there are several.
SHEET = "Sheet"
COORDINATES = (latitude.key, longitude.key)


@dataclass(frozen=True)
class ListOptions:
    """What the user says of the list, beside the input itself."""

    # An input's name by heading, as `--column` gives it.
    columns: Mapping[str, str] = field(default_factory=dict)
    skip_bad_rows: bool = False
    # Is told how each column was taken and what it could be taken as, even if the list is then refused.
    observe: Callable[[Sequence[SeenColumn], Sequence[Field]], None] = lambda seen, known: None
    # The rows found faulty so far, by the cell of their name, with the reason for each.
    set_aside: Mapping[Place, str] = field(default_factory=dict)


def read_list(
    sheets: Sequence[Sheet],
    columns_sheet: Sheet | None,
    own_fields: Sequence[Field],
    options: ListOptions,
    money: Money,
    problems: Problems,
) -> Table:
    known = with_other_names(own_fields)
    told = told_meanings(columns_sheet, options.columns, known, problems)
    seen: list[SeenColumn] = []
    tables = []
    for sheet in sheets:
        layouts = layouts_of(sheet)
        listing = Listing(
            (*_meanings_of(layouts, own_fields), *told),
            next((layout.name for layout in layouts if layout.name), ""),
            re.compile("|".join(layout.others for layout in layouts)),
            COORDINATES,
            totals_and_parts,
            options.set_aside,
            seen.extend,
        )
        table = read_table(
            sheet,
            known,
            problems,
            key=fields.VILLAGE.name,
            money=money,
            invent=invented_field,
            listing=listing,
        )
        for layout in layouts:
            table = _with_stand_ins(table, layout, own_fields, problems)
            _caution(table, layout, problems)
        tables.append(with_ratings(table, problems))
    table = tables[0]
    if len(sheets) > 1:
        titles = [title_of(sheet) for sheet in sheets]
        is_region = any(_makes_sheets_regions(meaning) for meaning in told)
        table = _joined(tables, titles, is_region, problems)
        seen.append(SeenColumn(SHEET, SHEET, tuple(titles[:3]), fields.REGION if is_region else "code"))
    report_unmet(told, seen, problems)
    options.observe(list({column.heading: column for column in seen}.values()), own_fields)
    return table


def lists_among(sheets: Sequence[Sheet]) -> list[Sheet]:
    """Those with villages' names and a usual figure; failing that, all of them if they are headed alike."""
    usual = fields.fields_of((ht_km, lt_km, DOMESTIC.count, population, households, latitude))
    matcher = matcher_of(tuple(with_other_names([fields.VILLAGE, *usual])))

    def is_list(sheet: Sheet) -> bool:
        header = find_header(sheet.grid, matcher, fields.VILLAGE.name)
        return header is not None and not header.is_form and header.names > {fields.VILLAGE.name}

    if found := list(filter(is_list, sheets)):
        return found
    headings = {tuple(map(raw_text, sheet.grid.top[likely_header_row(sheet.grid)])) for sheet in sheets}
    return list(sheets) if len(headings) == 1 else []


def _meanings_of(layouts: Sequence[Layout], known: Sequence[Field]) -> list[Meaning]:
    """A later meaning beats an earlier one."""
    targets: dict[str, Field | Use] = {each.name: replace(each, trust=Trust.LAYOUT) for each in known}
    targets |= {use: use for use in USES}
    return [
        Meaning(heading, targets[name])
        for layout in reversed(layouts)
        for heading, name in layout.meanings.items()
        if name in targets
    ]


def _numbers_under(table: Table, heading: str) -> NDArray[np.float64]:
    for column in table.others:
        if heading_key(column.heading) == heading_key(heading):
            texts = pd.Series(column.texts, dtype=object).str.replace(",", ".")
            return pd.to_numeric(texts, errors="coerce").to_numpy(dtype=np.float64)
    return np.full(table.length, np.nan)


def _with_stand_ins(table: Table, layout: Layout, known: Sequence[Field], problems: Problems) -> Table:
    for name, (none, heading) in layout.stand_ins.items():
        rows = np.flatnonzero(table.columns.get(name, np.empty(0)) == none)
        if not len(rows):
            continue
        column, other = table.columns[name].copy(), _numbers_under(table, heading)[rows]
        column[rows] = np.where((other == none) | (other < 0), np.nan, other)
        label = next(each.label for each in known if each.name == name)
        problems.warn(
            table.locate(name, int(rows[0])),
            message(
                "input_list.stand_in", mark=f"{none:g}", count=len(rows), label=Text(label), heading=heading
            ),
            message("input_list.stand_in_remedy"),
            rows,
        )
        table = replace(table, columns={**table.columns, name: column})
    return table


def _caution(table: Table, layout: Layout, problems: Problems) -> None:
    for heading, caution in layout.cautions.items():
        if len(rows := np.flatnonzero(_numbers_under(table, heading) > 0)):
            told = message(caution, heading=heading, count=len(rows))
            problems.warn(table.place, told, message("input_list.already_served_remedy"), rows)


def _makes_sheets_regions(meaning: Meaning) -> bool:
    is_region = isinstance(meaning.target, Field) and meaning.target.name == fields.REGION.name
    return is_region and heading_key(meaning.heading) == heading_key(SHEET)


def _joined(tables: Sequence[Table], titles: Sequence[str], is_region: bool, problems: Problems) -> Table:
    """One list. A column that a sheet lacks is blank there."""

    def stacked(
        parts: Sequence[Mapping[str, NDArray[Any]]], blank: Callable[[str], object]
    ) -> dict[str, NDArray[Any]]:
        kinds = {name: column.dtype for part in parts for name, column in part.items()}
        return {
            name: np.concatenate(
                [
                    part[name] if name in part else np.fromiter([blank(name)] * table.length, kind)
                    for part, table in zip(parts, tables, strict=True)
                ]
            )
            for name, kind in kinds.items()
        }

    blanks = {
        each.name: () if each is fields.TRANSFORMERS else "" for each in (*fields.DESCRIPTIONS, SET_COLUMN)
    }
    columns = stacked([table.columns for table in tables], lambda name: blanks.get(name, np.nan))
    for table in tables:
        if lacking := [name for name in columns if name not in table.columns and name != fields.NOTES.name]:
            told = message("input_list.lacks_columns", names=foremost(lacking, 6), count=len(lacking))
            problems.warn(table.place, told, message("input_list.lacks_columns_remedy"))
    sheets = np.repeat(np.array(titles, dtype=object), [table.length for table in tables])
    if is_region:
        columns[fields.REGION.name] = sheets
    codes = {each.heading for table in tables for each in table.others if each.identifies}
    others = stacked([{each.heading: each.texts for each in table.others} for table in tables], lambda _: "")
    place = Place(tables[0].place.file) if tables[0].place.sheet else Place()
    named = foremost_as(lambda title: message("input_list.sheet", title=title), titles, 40)
    problems.note(place, message("input_list.one_list", sheets=named))
    return Table(
        place,
        len(sheets),
        columns,
        stacked([table.auto for table in tables], lambda _: False),
        stacked([table.bad for table in tables], lambda _: False),
        JoinedLocator(tuple(table.locate for table in tables if isinstance(table.locate, Locator))),
        (
            OtherColumn(f"{SHEET} of the list" if SHEET in others else SHEET, sheets, True),
            *(OtherColumn(heading, texts, heading in codes) for heading, texts in others.items()),
        ),
        tuple(row for table in tables for row in table.left_out),
    )
