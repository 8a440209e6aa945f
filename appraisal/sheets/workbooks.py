"""Reads the sheets of an xlsx, xls or ods workbook: values by calamine, the rest from its marks."""

from __future__ import annotations

import io
import struct
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from zipfile import ZipFile

import numpy as np

from appraisal.problems import InputError, Place, refusal
from appraisal.sheets import limits
from appraisal.sheets.cells import Shown
from appraisal.sheets.grid import Grid
from appraisal.sheets.marks import Marks, is_padding
from appraisal.sheets.ods_marks import ods_marks
from appraisal.sheets.xls_marks import is_encrypted, xls_marks
from appraisal.sheets.xlsx_marks import xlsx_marks
from appraisal.wording import message

ZIP_SIGNATURE = b"PK\x03\x04"
COMPOUND_SIGNATURE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_ODS_MANIFEST = "META-INF/manifest.xml"


class Workbook:
    def __init__(self, content: bytes, place: Place) -> None:
        from python_calamine import CalamineWorkbook, SheetTypeEnum

        self._marks: Callable[[str], Marks]
        # calamine loads all of an xls or ods at once, so their marks, and with them the limits, come first.
        with _plain_refusals(place):
            if content.startswith(COMPOUND_SIGNATURE):
                in_order = xls_marks(_xls_stream(content, place))
                self._marks = lambda name: in_order[self._values.sheet_names.index(name)]
            else:
                archive = ZipFile(io.BytesIO(content))
                _check_archive(archive, place)
                is_ods = "content.xml" in archive.namelist()
                self._marks = ods_marks(archive).__getitem__ if is_ods else xlsx_marks(archive)
            self._values = CalamineWorkbook.from_filelike(io.BytesIO(content))
        self.sheet_names = [
            sheet.name for sheet in self._values.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet
        ]

    def grid(self, place: Place) -> Grid:
        with _plain_refusals(place):
            marks = self._marks(place.sheet)
            rows = self._values.get_sheet_by_name(place.sheet).to_python(skip_empty_area=False)
        height, width = max(len(rows), marks.height), max(len(rows[0]) if rows else 0, marks.width)
        cells = np.full((height, width), None, dtype=object)
        for index, row in enumerate(rows):
            cells[index, : len(row)] = [value if type(value) is float else _cell(value) for value in row]
        for at, unit in marks.units.items():
            if not isinstance(cells[at], int | float):
                continue
            if not is_padding(unit):
                cells[at] = Shown(float(cells[at]), unit)
            elif cells[at] >= 0 and float(cells[at]).is_integer():
                cells[at] = f"{cells[at]:0{len(unit)}.0f}"
        for at, cell in (marks.texts | marks.unreadable).items():
            cells[at] = cell
        return Grid(
            cells,
            height,
            merged=[span for span in marks.merged if span[0] < height and span[1] < width],
            hidden_rows=_within(marks.hidden_rows, height),
            hidden_columns=_within(marks.hidden_columns, width),
            struck=marks.struck,
        )


def _cell(value: object) -> object:
    if isinstance(value, str):
        return value if value.strip() else None
    # As text, so that TRUE is never taken for the number 1.
    return str(value).upper() if isinstance(value, bool) else value


def _within(runs: list[range], size: int) -> list[int]:
    return [index for run in runs for index in range(run.start, min(run.stop, size))]


def _check_archive(archive: ZipFile, place: Place) -> None:
    names = archive.namelist()
    unpacked = sum(member.file_size for member in archive.infolist())
    if unpacked > limits.UNPACKED_BYTES:
        size, limit = round(unpacked / limits.MEGABYTE), limits.UNPACKED_BYTES // limits.MEGABYTE
        raise refusal(
            place,
            message("input_files.unpacks", size=size, limit=limit),
            message("input_files.unpacks_remedy"),
        )
    if any(member.flag_bits & 1 for member in archive.infolist()) or (
        _ODS_MANIFEST in names and b"encryption-data" in archive.read(_ODS_MANIFEST)
    ):
        raise _locked(place)
    if "xl/workbook.bin" in names:
        raise refusal(place, message("input_files.is_xlsb"), message("input_files.save_again"))
    is_ods = "mimetype" in names and b"spreadsheet" in archive.read("mimetype")
    if not is_ods and not any(name.startswith("xl/") for name in names):
        raise _not_a_workbook(place)
    # This also proves the declared sizes, which calamine would not keep to.
    if archive.testzip():
        raise ValueError("a part fails its checksum")


def _xls_stream(content: bytes, place: Place) -> bytes:
    from olefile import OleFileIO

    # olefile follows whatever sizes are declared, even round a circle of sectors.
    sector_shift, table_sectors, small_table_sectors = struct.unpack_from("<H12xI16xI", content, 30)
    _check_declared_size(max(table_sectors, small_table_sectors) << sector_shift, content)
    with OleFileIO(io.BytesIO(content)) as compound:
        if compound.exists("EncryptedPackage"):
            raise _locked(place)
        name = next(filter(compound.exists, ("Workbook", "Book")), None)
        if name is None:
            raise _not_a_workbook(place)
        size = compound.get_size(name)
        _check_declared_size(max(size, getattr(compound.root, "size", 0)), content)
        stream = compound.openstream(name).read()
    if len(stream) < size:
        raise ValueError("the stream is cut short")
    if is_encrypted(stream):
        raise _locked(place)
    return stream


def _check_declared_size(size: int, content: bytes) -> None:
    if size > len(content):
        raise ValueError("a part is longer than the file")


def _locked(place: Place) -> InputError:
    return refusal(place, message("input_files.locked"), message("input_files.locked_remedy"))


def _not_a_workbook(place: Place) -> InputError:
    return refusal(place, message("input_files.no_workbook"), message("input_files.no_workbook_remedy"))


@contextmanager
def _plain_refusals(place: Place) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(replace(problem, place=place) for problem in error.problems) from None
    except (KeyboardInterrupt, SystemExit, MemoryError):
        raise
    # A damaged file fails in many ways, and a panic in calamine is not even an Exception.
    except BaseException as error:
        raise refusal(place, message("input_files.damaged"), message("input_files.damaged_remedy")) from error
