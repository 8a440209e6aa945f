"""Workbooks for the tests, and ways to tamper with them."""

import re
import zipfile
from functools import cache
from xml.sax.saxutils import escape

import openpyxl
import pandas as pd
from openpyxl.utils import get_column_letter

from appraisal.analysis.programme import ProgrammeAppraisal
from appraisal.inputs.loading import load_inputs
from appraisal.problems import Place
from appraisal.workbook import programme_workbook, village_workbook
from appraisal.workbook.record import read_record, record_texts
from tests.helpers import INDIA, VILLAGES

PRESENT_DAY = VILLAGES / "present-day"
GARLA_DINE = 1


def appraised(source, overrides=None):
    source = pd.DataFrame(source) if isinstance(source, list) else source
    return ProgrammeAppraisal.of(load_inputs(source, None, overrides))


@cache
def india():
    return appraised(INDIA)


@cache
def present_day():
    return appraised(PRESENT_DAY)


def written(subject, path):
    write = programme_workbook if isinstance(subject, ProgrammeAppraisal) else village_workbook
    path.write_bytes(write(subject))
    return path


def address(cell):
    _, row, column = cell
    return f"{get_column_letter(column)}{row}"


def rewritten(path, target, cell, *, formula, value):
    """A copy in which one cell has this formula, if any, and this stored number. All else is as it was."""
    book = openpyxl.load_workbook(path, read_only=True)
    part = f"xl/worksheets/sheet{book.sheetnames.index(cell[0]) + 1}.xml"
    book.close()
    content = f"<f>{escape(formula.removeprefix('='))}</f>" if formula else ""
    new = f'<c r="{address(cell)}">{content}<v>{value!r}</v></c>'
    with zipfile.ZipFile(path) as source, zipfile.ZipFile(target, "w") as copy:
        for name in source.namelist():
            data = source.read(name)
            if name == part:
                text, count = re.subn(
                    f'<c r="{address(cell)}"[^>]*?(/>|>.*?</c>)', lambda _: new, data.decode()
                )
                assert count == 1
                data = text.encode()
            copy.writestr(name, data)
    return target


def with_record(path, target, change):
    """A copy whose record is `change(record)`, as another release might have written it."""
    book = openpyxl.load_workbook(path)
    record = read_record([cell.value for (cell,) in book["Record"]], Place())
    book["Record"].delete_cols(1)
    for row, text in enumerate(record_texts(change(record)), 1):
        book["Record"].cell(row, 1, text)
    book.save(target)
    return target
