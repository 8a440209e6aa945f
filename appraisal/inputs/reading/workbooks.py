"""Reads the sheets of an xlsx, xls or ods workbook: values by calamine, the rest from its marks."""

from __future__ import annotations

import io
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from zipfile import ZipFile

import numpy as np

from appraisal.inputs.reading import limits
from appraisal.inputs.reading.cells import Shown
from appraisal.inputs.reading.grid import Grid
from appraisal.inputs.reading.marks import Marks
from appraisal.inputs.reading.xlsx_marks import xlsx_marks
from appraisal.problems import InputError, Place, refusal

ZIP_SIGNATURE = b"PK\x03\x04"
COMPOUND_SIGNATURE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"


class Workbook:
    def __init__(self, content: bytes, place: Place) -> None:
        from python_calamine import CalamineWorkbook, SheetTypeEnum

        with _plain_refusals(place):
            self._marks = _mark_finder(content, place)
            self._values = CalamineWorkbook.from_filelike(io.BytesIO(content))
        self.sheet_names = [
            sheet.name for sheet in self._values.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet
        ]

    def grid(self, place: Place) -> Grid:
        with _plain_refusals(place):
            marks = self._marks(place.sheet)
            # calamine allots the whole rectangle, so one stray cell far away must be caught first.
            limits.check_extent(place, marks.height, marks.width, limits.WORKBOOK_CELLS)
            rows = self._values.get_sheet_by_name(place.sheet).to_python(skip_empty_area=False)
        height, width = max(len(rows), marks.height), max(len(rows[0]) if rows else 0, marks.width)
        cells = np.full((height, width), None, dtype=object)
        for index, row in enumerate(rows):
            cells[index, : len(row)] = [value if type(value) is float else _cell(value) for value in row]
        for at, unit in marks.units.items():
            if isinstance(cells[at], int | float):
                cells[at] = Shown(float(cells[at]), unit)
        for at, unreadable in marks.unreadable.items():
            cells[at] = unreadable
        return Grid(
            cells,
            height,
            merged=[span for span in marks.merged if span[0] < height and span[1] < width],
            hidden_rows=_within(marks.hidden_rows, height),
            hidden_columns=_within(marks.hidden_columns, width),
        )


def _cell(value: object) -> object:
    if isinstance(value, str):
        return value if value.strip() else None
    # As text, so that TRUE is never taken for the number 1.
    return str(value).upper() if isinstance(value, bool) else value


def _within(runs: list[range], size: int) -> list[int]:
    return [index for run in runs for index in range(run.start, min(run.stop, size))]


def _mark_finder(content: bytes, place: Place) -> Callable[[str], Marks]:
    archive = ZipFile(io.BytesIO(content))
    return partial(xlsx_marks, archive)


@contextmanager
def _plain_refusals(place: Place) -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit, MemoryError):
        raise
    # A damaged file fails in many ways, and a panic in calamine is not even an Exception.
    except BaseException as error:
        raise refusal(
            place,
            "The workbook is damaged or incomplete, and cannot be read.",
            "Open it in Excel or LibreOffice and save it again as xlsx, or fetch a fresh copy.",
        ) from error
