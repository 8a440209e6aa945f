"""Finds the readings in an hourly file: below any preamble, and above any legend."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from appraisal.inputs.hourly.published import HEADLESS, MISSING
from appraisal.problems import Place, Problems, refusal
from appraisal.sheets import Book, raw_text
from appraisal.sheets.columns import read_column
from appraisal.sheets.grid import Cells, Grid, a1, as_objects, distinct
from appraisal.sheets.headings import words_of
from appraisal.sheets.numerals import find_convention
from appraisal.sheets.quantities import QuantityReader
from appraisal.sheets.table import Field
from appraisal.wording import foremost, joined, message

_BRACKETED = re.compile(r"(.{2,}?)\s*[(\[]([^()\[\]]{1,12})[)\]]")
_NUMBER = re.compile(r"[-+]?[\d.,]+")
_SUMMARY = re.compile(r"(?:grand )?total|sum|average|mean|max|min", re.IGNORECASE)
_NO_READING = ("na", "n/a", "nan", "null", "-", "#n/a")
_MOST_ERRORS, _LONGEST_UNIT = 10, 16


def key_of(heading: str) -> str:
    return "".join(words_of(heading))


def split_unit(heading: str) -> tuple[str, str]:
    match = _BRACKETED.fullmatch(unicodedata.normalize("NFKC", heading))
    return (match[1], match[2]) if match else (heading, "")


@dataclass(frozen=True)
class Readings:
    grid: Grid
    sheet: Place
    # What stands above the headings, as one text.
    preamble: str
    headings: list[str]
    heading_row: int
    # The rows of the sheet that hold readings, and the column of the values.
    rows: NDArray[np.intp]
    column: int
    missing: tuple[float, ...] = MISSING

    @property
    def heading(self) -> str:
        return self.headings[self.column]

    def at(self, record: int = -1, column: int | None = None) -> Place:
        row = self.heading_row if record < 0 else int(self.rows[record])
        return replace(self.sheet, cell=a1(row, self.column if column is None else column))

    def find(self, *keys: str) -> int | None:
        """The column of the first of these that heads one, with or without a bracket after it."""
        whole = [key_of(heading) for heading in self.headings]
        bare = [key_of(split_unit(heading)[0]) for heading in self.headings]
        return next((own.index(key) for own in (whole, bare) for key in keys if key in own), None)

    def stated(self, *patterns: str) -> str | None:
        """What the first of these patterns that is found above the headings captures."""
        return next((found[1] for each in patterns if (found := re.search(each, self.preamble))), None)

    def cells(self, column: int) -> Cells:
        return as_objects(self.grid.column(column, 0, verbatim=True))[self.rows].copy()

    def numbers(self, column: int, problems: Problems) -> NDArray[np.float64]:
        """NaN where there is no reading."""
        cells = self.cells(column)
        cells[[raw_text(cell).casefold() in _NO_READING for cell in cells]] = None
        convention = find_convention(distinct(cells)[1], self.grid.convention)
        read = read_column(cells, QuantityReader(Field("value", self.headings[column]), "", convention, None))
        for record in map(int, np.flatnonzero(read.faults >= 0)[:_MOST_ERRORS]):
            misfit = read.misfits[read.faults[record]]
            problems.error(self.at(record, column), misfit.message, misfit.remedy)
        problems.raise_errors()
        return np.where(np.isin(read.values, self.missing), np.nan, read.values)


def _is_datum(text: str) -> bool:
    return bool(re.match(r"[-+]?[.,]?\d|[A-Za-z]{3,9},? \d", text))


def _is_units(texts: list[str]) -> bool:
    return all(len(text) <= _LONGEST_UNIT for text in texts)


def find_readings(book: Book, named: str, usual: Collection[str], setting: str) -> Readings:
    """`named` is the heading that the user gave; without it, one of the `usual` ones, or the only column."""
    wanted, seen = [key_of(each) for each in ([named] if named else usual)], []
    for name in book.sheet_names:
        sheet = book.sheet(name)
        assert sheet is not None
        top = [[raw_text(cell) for cell in row] for row in sheet.grid.top[:150]]
        missing = _add_headings(top)
        for row, texts in enumerate(top):
            keys = [(key_of(text), key_of(split_unit(text)[0])) for text in texts]
            found = [at for key in wanted for at, own in enumerate(keys) if key in own]
            filled = (at for at in range(row + 1, len(top)) if any(top[at]))
            data = [at for at in islice(filled, 2) if any(map(_is_datum, top[at][:3]))]
            has_data = bool(data) and not any(map(any, top[row + 1 : data[0]]))
            if found and data and (has_data or _is_units(top[data[0] - 1])):
                _refuse_twins(sheet.place, texts, row, found[0], setting)
                return replace(_below(sheet.grid, sheet.place, top, row, found[0], data[0]), missing=missing)
            if has_data and any(texts) and not any(map(_is_datum, texts)):
                seen = [text for text in texts if text]
        if not named and len(book.sheet_names) == 1 and sheet.grid.width == 1:
            first = next((row for row, texts in enumerate(top) if _is_datum(texts[0])), 0)
            return _below(sheet.grid, sheet.place, top, first - 1, 0, first)
    columns = message("input_hourly.columns", headings=foremost(seen, 12), count=len(seen)) if seen else None
    told = message("input_hourly.no_column" if named else "input_hourly.which_column", heading=named)
    raise refusal(
        Place(book.name), joined(told, columns), message("input_hourly.column_remedy", name=setting)
    )


def _add_headings(top: list[list[str]]) -> tuple[float, ...]:
    """Puts headings above the readings of a layout that has none. Gives its marks for no reading."""
    for layout in HEADLESS:
        for texts in top:
            if texts and texts[0].upper() == layout.after:
                texts[:] = [layout.headings.get(at, "") for at in range(len(texts))]
                return (*MISSING, layout.missing)
    return MISSING


def _preamble(rows: list[list[str]]) -> str:
    """Two rows may be names above their values, as in NSRDB's files, and are then also given in pairs."""
    lines = [" ".join(filter(None, texts)) for texts in rows if any(texts)]
    if len(lines) == 2:
        names, values = filter(any, rows)
        lines += [f"{name}: {value}" for name, value in zip(names, values, strict=True) if name and value]
    return "\n".join(lines)


def _refuse_twins(sheet: Place, headings: list[str], row: int, column: int, setting: str) -> None:
    twins = [at for at, text in enumerate(headings) if key_of(text) == key_of(headings[column])]
    if len(twins) > 1:
        raise refusal(
            replace(sheet, cell=a1(row, twins[1])),
            message("input_hourly.twins", count=len(twins), heading=headings[column]),
            message("input_hourly.twins_remedy", name=setting),
        )


def _below(grid: Grid, place: Place, top: list[list[str]], row: int, column: int, first: int) -> Readings:
    labels, values = (map(raw_text, as_objects(grid.column(at, first, verbatim=True))) for at in (0, column))
    is_data = np.array(
        [
            _is_datum(label) or bool(_NUMBER.fullmatch(value) and not _SUMMARY.match(label))
            for label, value in zip(labels, values, strict=True)
        ]
    )
    if not is_data.any():
        raise refusal(place, message("input_hourly.empty"), message("input_hourly.empty_remedy"))
    rows = np.arange(np.flatnonzero(is_data)[-1] + 1) + first
    preamble = _preamble(top[: max(row, 0)])
    headings = top[row] if row >= 0 else [""] * grid.width
    if first - 1 > row and (unit := top[first - 1][column].strip("()[]- ")):
        headings = [f"{text} ({unit})" if at == column else text for at, text in enumerate(headings)]
    return Readings(grid, place, preamble, headings, max(row, 0), rows, column)
