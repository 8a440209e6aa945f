"""Reads the cells and the record of a result workbook."""

from __future__ import annotations

import datetime
import warnings
import zlib
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple
from zipfile import BadZipFile, ZipFile

from appraisal.inputs.reading import Book, limits, open_book
from appraisal.problems import InputError, Place, Problems, refusal
from appraisal.workbook.grid import Value
from appraisal.workbook.record import MARK, RECORD_NAME, Record, read_record

_LARGEST_INDEX = 20 * limits.MEGABYTE
_DATES = (datetime.date, datetime.time, datetime.timedelta)


class Cell(NamedTuple):
    formula: str
    # For a formula, the value stored with it, if any is.
    value: Value


EMPTY = Cell("", None)
# By row and column, from 0. Empty cells are left out.
Cells = dict[tuple[int, int], Cell]


@dataclass(frozen=True)
class Returned:
    book: Book
    record: Record
    # In the file's order, without the record's own sheet.
    sheets: dict[str, Cells]


def is_result_workbook(path: str | Path) -> bool:
    """False for any other file, and for one that cannot be read."""
    try:
        with ZipFile(path) as archive, archive.open("xl/workbook.xml") as index:
            return f'name="{RECORD_NAME}"'.encode() in index.read(_LARGEST_INDEX)
    except (OSError, KeyError, BadZipFile, RuntimeError, ValueError, zlib.error):
        return False


def open_returned(path: Path) -> Returned:
    # The reader refuses what is missing, locked, oversized or no workbook, in its own words.
    book, place = open_book(path, Problems()), Place(path.name)
    if not is_result_workbook(path):
        raise refusal(
            place,
            "This is not a village or programme workbook in xlsx format, as `appraisal run` writes them.",
            "Give one of those. If it was saved as xls or ods, save it as xlsx.",
        )
    sheets = _sheets(path, place)
    for name, cells in sheets.items():
        texts = [cell.value for cell in cells.values() if isinstance(cell.value, str)]
        if any(text.startswith(MARK) for text in texts[:10]):
            others = {tab: each for tab, each in sheets.items() if tab != name}
            return Returned(book, read_record(texts, Place(path.name, name)), others)
    remedy = "Use a copy that still has it; nothing can be traced without it."
    raise refusal(place, "The hidden sheet Record has been deleted or emptied.", remedy)


def _sheets(path: Path, place: Place) -> dict[str, Cells]:
    try:
        with warnings.catch_warnings():
            # They tell of features that would be lost in saving, and nothing is saved.
            warnings.simplefilter("ignore")
            contents, stored = (_contents(path, data_only=flag) for flag in (False, True))
    except InputError:
        raise
    except Exception as error:
        # openpyxl has no one kind of error for a damaged file.
        raise refusal(place, "The workbook is damaged.", "Open it, and save it again as xlsx.") from error
    return {
        tab: {at: Cell(cell.formula, stored[tab].get(at, EMPTY).value) for at, cell in cells.items()}
        for tab, cells in contents.items()
    }


def _contents(path: Path, *, data_only: bool) -> dict[str, Cells]:
    import openpyxl

    with path.open("rb") as file:
        workbook: Any = openpyxl.load_workbook(file, read_only=True, data_only=data_only, keep_links=False)
        found: dict[str, Cells] = {}
        for sheet in workbook.worksheets:
            # The stated extent may be wrong, and would hide cells beyond it.
            sheet.reset_dimensions()
            found[sheet.title] = {
                (cell.row - 1, cell.column - 1): _cell(cell)
                for row in sheet.iter_rows()
                for cell in row
                if cell.value not in (None, "")
            }
    return found


def _cell(cell: Any) -> Cell:
    from openpyxl.utils.datetime import to_excel

    value = cell.value
    if cell.data_type == "f":
        return Cell(value if isinstance(value, str) else f"{{{getattr(value, 'text', '=TABLE()')}}}", None)
    if isinstance(value, bool):
        return Cell("", str(value).upper())
    if isinstance(value, _DATES):
        value = to_excel(value)  # type: ignore[no-untyped-call]
    return Cell("", value if isinstance(value, str) else float(value))
