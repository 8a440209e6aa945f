"""Twelve means of sun from a file of NASA POWER's months: one row a year, or its climatology."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from appraisal.inputs.hourly.layout import Readings, key_of
from appraisal.inputs.hourly.measures import daily_factor
from appraisal.inputs.hourly.published import NASA_SUN
from appraisal.model.options.minigrid.physics import MONTHLY_SUN, MONTHS
from appraisal.parameters.values import Entries, Entry, typed_at
from appraisal.problems import Place, Problems, refusal
from appraisal.sheets import Book, Sheet, raw_text
from appraisal.wording import bare, foremost, joined, message

_MONTHS = [month[:3].casefold() for month in MONTHS]
_NAMES, _YEARS = "parameter", "year"
# In kWh/m² a day. No site's year is duller or brighter on the mean.
_DULLEST, _BRIGHTEST = 0.8, 10.4


def read_monthly(
    book: Book, named: str, unit: tuple[str, Place] | None, problems: Problems
) -> Entries | None:
    """The monthly inputs of sun; None where the file has another layout. `named` is the user's parameter."""
    for sheet, top, row in _tables(book):
        readings = _rows_of(sheet, top, row, named or NASA_SUN.headings[0])
        found = re.search(rf"{re.escape(named or NASA_SUN.headings[0])} .*\((.*)\)", readings.preamble)
        factor = daily_factor(found[1] if found else "", unit, readings.at())
        entries, years, means = {}, len(readings.rows), list[float]()
        for node, month in zip(MONTHLY_SUN, _MONTHS, strict=True):
            column = readings.find(month)
            assert column is not None
            values, place = readings.numbers(column, problems) * factor, readings.at(column=column)
            if (wrong := (values <= 0) | (values > (node.maximum or np.inf))).any():
                told = message("input_hourly.monthly.unusable", label=node, kwh=bare(values[wrong][0], 1))
                remedy = message("input_hourly.monthly.unusable_remedy")
                raise refusal(readings.at(int(wrong.argmax()), column), told, remedy)
            if np.isnan(values).all():
                told = message("input_hourly.monthly.missing", label=node)
                raise refusal(place, told, message("input_hourly.monthly.missing_remedy"))
            source = message("input_hourly.monthly.source")
            means.append(float(np.nanmean(values)))
            entries[node.key] = Entry(means[-1], typed_at(place, source))
        if not _DULLEST < (mean := float(np.mean(means))) < _BRIGHTEST:
            told = message("input_hourly.monthly.unreal", kwh=bare(mean, 2))
            raise refusal(readings.at(), told, message("input_hourly.unreal_remedy"))
        told = message("input_hourly.monthly.read", count=years)
        problems.note(readings.at(), joined(told, message("input_hourly.level_ground")))
        return entries
    return None


def _tables(book: Book) -> Iterator[tuple[Sheet, list[list[str]], int]]:
    for name in book.sheet_names:
        sheet = book.sheet(name)
        assert sheet is not None
        top = [[raw_text(cell) for cell in row] for row in sheet.grid.top[:150]]
        yield from (
            (sheet, top, row) for row, texts in enumerate(top) if {_NAMES, *_MONTHS} <= {*map(key_of, texts)}
        )


def _rows_of(sheet: Sheet, top: list[list[str]], row: int, parameter: str) -> Readings:
    preamble = "\n".join(" ".join(filter(None, texts)) for texts in top[:row])
    column = [key_of(text) for text in top[row]].index(_NAMES)
    rows = np.arange(row + 1, sheet.grid.height)
    readings = Readings(sheet.grid, sheet.place, preamble, top[row], row, rows, column)
    names = [raw_text(cell) for cell in readings.cells(column)]
    readings = replace(
        readings, rows=rows[np.array([key_of(name) == key_of(parameter) for name in names], bool)]
    )
    if not len(readings.rows):
        held = list(dict.fromkeys(filter(None, names)))
        key = "input_hourly.monthly.no_row" if held else "input_hourly.monthly.no_rows"
        told = message(key, name=parameter, held=foremost(held, 8))
        raise refusal(readings.at(), told, message("input_hourly.monthly.no_row_remedy"))
    years = readings.find(_YEARS)
    labels = [""] * len(readings.rows) if years is None else list(map(raw_text, readings.cells(years)))
    if twins := [record for record, label in enumerate(labels) if label in labels[:record]]:
        told = message("input_hourly.monthly.repeated")
        raise refusal(readings.at(twins[0]), told, message("input_hourly.monthly.repeated_remedy"))
    return readings
