"""Reads the cells and the record of a result workbook."""

from __future__ import annotations

import zlib
from dataclasses import dataclass
from pathlib import Path
from zipfile import BadZipFile, ZipFile

from appraisal.problems import Place, Problems, refusal
from appraisal.sheets import Book, limits, open_book
from appraisal.sheets.xlsx_cells import Cells, read_sheets
from appraisal.sheets.xlsx_package import SheetLayout, XlsxPackage
from appraisal.wording import message
from appraisal.workbook.record import MARK, RECORD_NAME, read_record
from appraisal.workbook.record_schema import Record
from appraisal.workbook.result.about import ABOUT, AUDIT_COMMAND

_LARGEST_INDEX = 20 * limits.MEGABYTE


@dataclass(frozen=True)
class Returned:
    book: Book
    record: Record
    # In the file's order, without the record's own sheet.
    sheets: dict[str, Cells]
    layouts: dict[str, SheetLayout]
    hidden_sheets: set[str]
    # Each with what it refers to.
    names: list[tuple[str, str]]


def is_result_workbook(path: str | Path) -> bool:
    """False for any other file, and for one that cannot be read."""
    try:
        with ZipFile(path) as archive, archive.open("xl/workbook.xml") as index:
            return f'name="{RECORD_NAME}"'.encode() in index.read(_LARGEST_INDEX)
    except (OSError, KeyError, BadZipFile, RuntimeError, ValueError, zlib.error):
        return False


def refuse_converted_result(book: Book) -> None:
    """For a book that is not marked as a result workbook, lest its sheets be taken for input sheets."""
    about = book.sheet(ABOUT) if ABOUT in book.sheet_names else None
    if about is not None and any(AUDIT_COMMAND in row for row in about.rows()):
        raise refusal(
            Place(book.name), message("input_workbook.converted"), message("input_workbook.converted_remedy")
        )


def open_returned(path: Path) -> Returned:
    # The reader refuses what is missing, locked, oversized or no workbook, in its own words.
    book, place = open_book(path, Problems()), Place(path.name)
    if not is_result_workbook(path):
        raise refusal(place, message("input_workbook.no_result"), message("input_workbook.no_result_remedy"))
    try:
        with ZipFile(path) as archive:
            package = XlsxPackage(archive)
            sheets, layouts = read_sheets(package)
    except Exception as error:
        # Damage may show in the archive, the XML, a reference or a number.
        raise refusal(
            place, message("input_workbook.damaged"), message("input_workbook.damaged_remedy")
        ) from error
    for name, cells in sheets.items():
        texts = [cell.value for cell in cells.values() if isinstance(cell.value, str)]
        if any(text.startswith(MARK) for text in texts[:10]):
            others = {tab: each for tab, each in sheets.items() if tab != name}
            record = read_record(texts, Place(path.name, name))
            return Returned(book, record, others, layouts, package.hidden_sheets, package.defined_names())
    raise refusal(place, message("input_workbook.no_record"), message("input_workbook.no_record_remedy"))
