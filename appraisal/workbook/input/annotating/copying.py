"""Opens any input as a workbook that can be marked. An xlsx keeps its formats and formulas."""

from __future__ import annotations

import io
import re
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from openpyxl import Workbook, load_workbook
from openpyxl.cell.cell import ERROR_CODES
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from appraisal.problems import Place, Problem, Problems, refusal
from appraisal.sheets import Book, Sheet, open_book, raw_text
from appraisal.sheets.cells import Shown, Unreadable
from appraisal.wording import message
from appraisal.workbook.input.annotating.stored_values import Stored, stored_values, with_stored_values
from appraisal.workbook.input.annotating.typed_numbers import retyped
from appraisal.workbook.input.look import put

_MOST_ROWS, _MOST_CELLS = 1_048_576, 3_000_000
_LONGEST_TITLE = 31


@dataclass
class Copy:
    workbook: Workbook
    # By the place of each sheet in the source.
    sheets: dict[Place, Worksheet]
    stored: Stored = field(default_factory=dict)

    def saved(self) -> bytes:
        content = io.BytesIO()
        self.workbook.save(content)
        return with_stored_values(content.getvalue(), self.workbook, self.stored)


def copy_of(source: Path, problems: Sequence[Problem]) -> Copy:
    book = open_book(source, Problems())
    sheets = {name: sheet for name in book.sheet_names if (sheet := book.sheet(name)) is not None}
    grids = [sheet.grid for sheet in sheets.values()]
    if any(grid.height > _MOST_ROWS or grid.height * grid.width > _MOST_CELLS for grid in grids):
        raise refusal(
            Place(book.name), message("output.too_long_to_mark"), message("output.too_long_to_mark_remedy")
        )
    is_workbook = any(sheet.place.sheet for sheet in sheets.values())
    return (is_workbook and _as_it_is(source, sheets)) or _from_values(book, sheets, problems)


def _as_it_is(source: Path, sheets: dict[str, Sheet]) -> Copy | None:
    content = source.read_bytes()
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            workbook = load_workbook(io.BytesIO(content), rich_text=True)
            by_title: dict[str, Worksheet] = {each.title: each for each in workbook.worksheets}
            copies = {sheet.place: by_title[name] for name, sheet in sheets.items()}
            workbook.template = False
            return Copy(workbook, copies, stored_values(content, workbook))
    # openpyxl fails in many ways on xls, ods and odd xlsx files, whose values can still be copied.
    except Exception:
        return None


def _from_values(book: Book, sheets: dict[str, Sheet], problems: Sequence[Problem]) -> Copy:
    copy = Copy(Workbook(), {})
    copy.workbook.remove(copy.workbook.worksheets[0])
    for name, sheet in sheets.items():
        title = "Villages" if book.is_single_table else re.sub(r"[\\/*?:\[\]']", "_", name)[:_LONGEST_TITLE]
        target = copy.sheets[sheet.place] = copy.workbook.create_sheet(title)
        rows = sheet.rows()
        if not sheet.place.sheet:
            errors = (each.place for each in problems if each.severity == "error")
            refused = {place.cell for place in errors if replace(place, cell="") == sheet.place}
            rows = retyped(rows, sheet.grid.convention, refused)
        _fill(target, rows)
        for top, left, bottom, right in sheet.grid.merged:
            target.merge_cells(None, top + 1, left + 1, bottom + 1, right + 1)
        for row in sheet.grid.hidden_rows:
            target.row_dimensions[row + 1].hidden = True
        for column in sheet.grid.hidden_columns:
            target.column_dimensions[get_column_letter(column + 1)].hidden = True
    return copy


def _fill(target: Worksheet, rows: list[list[object]]) -> None:
    for row, cells in enumerate(rows, 1):
        for column, value in enumerate(cells, 1):
            if isinstance(value, Shown):
                shown = "0.0##%" if value.unit == "%" else f'General" {value.unit}"'
                put(target, row, column, value.value).number_format = shown
            elif isinstance(value, Unreadable):
                put(target, row, column, value.text if value.text in ERROR_CODES else "#N/A").data_type = "e"
            elif value is not None:
                put(target, row, column, value)
    for column, texts in enumerate(zip(*(map(raw_text, cells) for cells in rows[:100]), strict=True), 1):
        target.column_dimensions[get_column_letter(column)].width = min(max(9, *map(len, texts)), 36) + 3
