"""What made the workbook, from what, and how to read it."""

from __future__ import annotations

from collections.abc import Sequence

from appraisal.model.sources import REFERENCES
from appraisal.version import RECORD_FORMAT, VERSION
from appraisal.workbook.result.book import HEAD_ROW, Book, band, paragraphs
from appraisal.workbook.result.grid import Sheet, Spot
from appraisal.workbook.result.styles import TEXT, Style
from appraisal.workbook.result.text import cell_text

# By these a result workbook is known even in another format.
ABOUT, AUDIT_COMMAND = "About", "appraisal audit"
_BESIDE = Style("indented")
_HIDDEN = " It is hidden, and still live: right-click any tab and choose Unhide."
_CITING = ("note", "paragraph")
_KEY = (
    ("input", "Input", "Type here. Everything that rests on it recalculates."),
    ("formula", "Formula", "A live formula. It holds no constant but 0, 1 and conversions of units."),
    (
        "found",
        "Found value",
        "Found by the program and entered as a value. A flag shows when it is out of date.",
    ),
    ("fixed", "For reference", "A bound, or a value as it was in the run. No result rests on it."),
)
_BASES = (
    ("printed", "Printed in the source."),
    ("inferred", "Not printed in the source, but solved from its results."),
    ("benchmark", "Another tool's default, or a cost book's figure raised to the set's year."),
    ("assumption", "Assumed by the parameter set."),
    ("given", "Typed by the user, at the origin that is shown."),
)
_NAMES = (
    ("in_<name>", "The cell, row or column in which an input is typed. Press F5 and type it to go there."),
    ("out_<name>", "The cell, row or column of a figure."),
    (
        "Folded rows and years",
        "What is not in use is folded away, and still live. Click 2, at a sheet's top left.",
    ),
    (AUDIT_COMMAND, "Lists the inputs and formulas that have been changed in this file."),
    (
        "appraisal run",
        "Takes this file as its input, and gives fresh reports from the inputs as they now are.",
    ),
    (
        "Record",
        "A hidden sheet with the workbook as it was written, for those two commands. No formula reads it.",
    ),
)


def about_sheet(book: Book, sheets: Sequence[Sheet]) -> Sheet:
    sheet = book.sheet(ABOUT, "About this workbook", "Where it comes from, and how to read it.", (42, 100))
    setting = book.setting
    facts = [
        ("Program", f"appraisal {VERSION}"),
        ("Format version", str(RECORD_FORMAT)),
        ("Title", setting.title),
        ("Author", setting.author),
        ("Parameter set", f"{setting.set_name}: {setting.set_title}"),
        ("Currency", setting.currency),
        ("Price year", setting.price_year),
        ("Input file", setting.input_name),
        ("Input file's SHA-256", setting.input_digest),
    ]
    row = _pairs(sheet, HEAD_ROW, "The run", [fact for fact in facts if fact[1]])
    band(sheet, row, "Colour key", 2)
    for look, label, meaning in _KEY:
        row += 1
        sheet.put(row, 0, label, Style(look))
        sheet.put(row, 1, meaning, _BESIDE)
    row = _pairs(sheet, row + 2, "The basis of an input", _BASES)
    row = _pairs(sheet, row, "Names and commands", _NAMES)
    band(sheet, row, "The sheets", 2)
    for each in sheets:
        row += 1
        # A link to a hidden sheet leads nowhere.
        link = TEXT if each.is_hidden else Style("sheet_link", leads_to=Spot(each.tab, 0, 0).whole())
        sheet.put(row, 0, each.tab, link)
        sheet.put(row, 1, cell_text(each.description + _HIDDEN * each.is_hidden), _BESIDE)
    paragraphs(sheet, row + 2, "References", _references(sheets, setting.references), 2)
    sheet.portrait = True
    return sheet


def _references(sheets: Sequence[Sheet], of_the_set: Sequence[str]) -> list[str]:
    """The works that the sheets cite, and whatever else the set says of its sources."""
    own = [text for text in of_the_set if text not in REFERENCES.values()]
    notes = (strip for sheet in sheets for strip, style in sheet.strips if style.look in _CITING)
    citing = "\n".join({*own, *(each for strip in notes for each in strip.values if isinstance(each, str))})
    return [*(text for name, text in REFERENCES.items() if name in citing), *own]


def _pairs(sheet: Sheet, row: int, title: str, pairs: Sequence[tuple[str, str]]) -> int:
    band(sheet, row, title, 2)
    for offset, (label, text) in enumerate(pairs, 1):
        sheet.put(row + offset, 0, label, TEXT)
        sheet.put(row + offset, 1, cell_text(text), _BESIDE)
    return row + len(pairs) + 2
