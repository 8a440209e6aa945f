"""Tells which of an input's sheets is which."""

from __future__ import annotations

import re
from collections.abc import Callable
from pathlib import PurePath

from appraisal.inputs import fields
from appraisal.problems import Place, Problems, refusal, similar
from appraisal.sheets import Book, Sheet
from appraisal.wording import message

# The first few parameters of a workbook for a present-day set. It is read as Parameters is.
KEY_NUMBERS = "Key numbers"
SHEETS = (
    "Villages",
    "Parameters",
    "Regions",
    "Crops",
    "Plants",
    "Customers",
    "Items",
    "Tariffs",
    "Network",
    "Scenarios",
    "Columns",
    KEY_NUMBERS,
)
# Sheets for people to read.
_UNREAD = ("about", "read me", "readme", "help", "notes", "instructions", "guide")
# Beside a sheet for each district, one of these would count its villages again.
_SUMMARY = re.compile(r"\b(?:summary|abstract|totals?|consolidated|récap\w*|synthèse)\b|सारांश", re.IGNORECASE)


def title_of(sheet: Sheet) -> str:
    return sheet.place.sheet or PurePath(sheet.place.file).stem


def in_other_number(book: Book) -> dict[str, Sheet]:
    """The sheets named "Tariff" for Tariffs or "Networks" for Network, by the name that they stand for."""
    others = {name: name[:-1] if name.endswith("s") else f"{name}s" for name in SHEETS}
    return {
        name: sheet
        for name, other in others.items()
        if not book.is_single_table and book.sheet(name) is None and (sheet := book.sheet(other)) is not None
    }


def named_sheet(book: Book, name: str, problems: Problems) -> Sheet | None:
    """None where there is none, or it is empty."""
    sheet = None if book.is_single_table else book.sheet(name) or in_other_number(book).get(name)
    if sheet is not None and sheet.is_empty:
        told = message("input_settings.sheet.empty", sheet=name)
        problems.warn(sheet.place, told, message("input_settings.sheet.empty_remedy"))
        return None
    return sheet


def list_sheets(
    book: Book, lists_among: Callable[[list[Sheet]], list[Sheet]], problems: Problems
) -> list[Sheet]:
    """The sheet of villages, or the sheet of each district. Warns of every other sheet that is not read."""
    known, renamed = {*map(fields.folded, SHEETS), *_UNREAD}, in_other_number(book)
    others = [
        sheet
        for name in book.sheet_names
        if book.is_single_table or not (fields.folded(name) in known or name.startswith("#"))
        if (sheet := book.sheet(name)) is not None and sheet not in renamed.values()
        if book.is_single_table or not sheet.is_empty
    ]
    if book.is_single_table:
        return others
    if named := book.sheet("Villages") or renamed.get("Villages"):
        lists = [named]
    elif len(others) == 1:
        lists = others
    else:
        lists = lists_among([sheet for sheet in others if not _SUMMARY.search(title_of(sheet))])
    if not lists and not others and (customers := book.sheet("Customers")) is not None:
        lists = lists_among([customers])
    if not lists:
        told = message("input_settings.sheet.no_villages")
        raise refusal(Place(book.name), told, message("input_settings.sheet.no_villages_remedy"))
    if not named and len(lists) == 1:
        problems.note(
            lists[0].place, message("input_settings.sheet.read_as_villages", sheet=title_of(lists[0]))
        )
    for sheet in others:
        if sheet in lists:
            continue
        if hint := similar(title_of(sheet), SHEETS[1:]):
            remedy = message("input_settings.sheet.rename_as", name=hint)
        elif named:
            remedy = message("input_settings.sheet.rename_villages")
        else:
            remedy = message("input_settings.sheet.name_as_district")
        problems.warn(sheet.place, message("input_settings.sheet.unread", sheet=title_of(sheet)), remedy)
    return lists
