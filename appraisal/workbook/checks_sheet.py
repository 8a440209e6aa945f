"""Every check, and the master check that each sheet repeats."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from appraisal.formula import Block, Check, Section
from appraisal.workbook.book import (
    CHANGED,
    CHECKS,
    FAILS,
    FIRST_ROW,
    FIRST_YEAR_COLUMN,
    INPUTS_CHANGED,
    MASTER_CHECK,
    STATUS,
    VALUE_COLUMN,
    Book,
    band,
)
from appraisal.workbook.figure_sheets import WORDS_COLUMN, describe, figure_blocks, figure_sheet, lay_out
from appraisal.workbook.grid import HERE, Sheet, Spot
from appraisal.workbook.input_sheets import InputSheets
from appraisal.workbook.styles import NAME, NOTE, TEXT, WHOLE, Style
from appraisal.workbook.text import quoted

_PASSES, _AS_RUN = "All checks pass", "inputs as run"
_WARNINGS = Spot(CHECKS, MASTER_CHECK.row + 1, VALUE_COLUMN)
_TITLES = {"integrity": "The arithmetic", "error": "The inputs", "warning": "Warnings"}


def holds_the_checks(section: Section) -> bool:
    return section.tab == CHECKS


def _failures(book: Book, checks: Sequence[Check]) -> int:
    return sum(value == 1 for check in checks for value in book.values(check))


def _counts(book: Book) -> tuple[int, int]:
    """The checks that fail, and the warnings."""
    warnings = _failures(book, [check for check in book.model.checks if check.severity == "warning"])
    return _failures(book, book.model.checks) - warnings, warnings


def status_as_run(book: Book) -> str:
    failing, warnings = _counts(book)
    return f"{FAILS if failing else _PASSES}; warnings: {warnings}; {_AS_RUN}"


def checks_sheet(book: Book, inputs: InputSheets, wanted: Collection[str]) -> Sheet:
    introduction = "Each is 0 where all is well. Warnings do not trip the master check."
    sheet = figure_sheet(book, CHECKS, "Checks", introduction)
    first = row = STATUS.row + 1
    starts = {}
    for severity, title in _TITLES.items():
        band(sheet, row, title, FIRST_YEAR_COLUMN)
        starts[severity] = row
        row += 1
        if severity == "error":
            label = "Every input that is needed is given, and lies within its bounds"
            _line(sheet, Spot(CHECKS, row, VALUE_COLUMN), label, "", "The sum of Faults on the Inputs sheet")
            sheet.put(row, VALUE_COLUMN, 0, Style("formula", WHOLE), f"=SUM({inputs.faults.whole()})")
            row += 1
        for check in (each for each in book.model.checks if each.severity == severity):
            _check(book, sheet, row, check)
            row += 1
    hard = Spot(CHECKS, first, VALUE_COLUMN, "down", starts["warning"] - first)
    soft = Spot(CHECKS, starts["warning"], VALUE_COLUMN, "down", row - starts["warning"])
    _master(book, sheet, hard, soft, inputs.changed)
    workings = [
        node
        for section in filter(holds_the_checks, book.model.sections)
        for block in figure_blocks(section, lambda node: node.name in wanted and not isinstance(node, Check))
        for node in block.nodes
    ]
    lay_out(book, sheet, [Block("Workings", workings)] if workings else [], row)
    return sheet


def _check(book: Book, sheet: Sheet, row: int, check: Check) -> None:
    describe(book, sheet, row, check)
    if check.name in book.by_village:
        formula = f"=SUM({book.spots[check.name].whole()})"
        sheet.put(row, VALUE_COLUMN, _failures(book, [check]), Style("formula", WHOLE), formula)
    else:
        book.place(check, Spot(CHECKS, row, VALUE_COLUMN))


def _line(sheet: Sheet, spot: Spot, label: str, name: str, words: str) -> None:
    sheet.put(spot.row, 0, label, TEXT)
    sheet.put(spot.row, 2, "text" if spot == STATUS else "count", NAME)
    sheet.put(spot.row, 3, name, NAME)
    sheet.put(spot.row, WORDS_COLUMN, words, NOTE)
    sheet.put(spot.row, WORDS_COLUMN + 1, None, NOTE)


def _master(book: Book, sheet: Sheet, hard: Spot, soft: Spot, changed: Spot) -> None:
    band(sheet, FIRST_ROW, "Master check", FIRST_YEAR_COLUMN)
    failing, warnings = _counts(book)
    lines = (
        (
            MASTER_CHECK,
            "Checks that fail",
            "master_check",
            "the checks of arithmetic and inputs",
            hard,
            failing,
        ),
        (_WARNINGS, "Warnings raised", "warnings_raised", "the warnings", soft, warnings),
        (INPUTS_CHANGED, "Input cells changed", "inputs_changed", "Changed on the Inputs sheet", changed, 0),
    )
    for spot, label, name, summed, cells, value in lines:
        _line(sheet, spot, label, name, f"The sum of {summed}; 1 if any holds an error value")
        sheet.fill(spot, [value], Style("strong", WHOLE), f"=IFERROR(SUM({cells.whole(CHECKS)}),1)")
        book.names[name] = spot
    verdict = f"IF({MASTER_CHECK.whole(CHECKS)}=0,{quoted(_PASSES)},{quoted(FAILS)})"
    edits = f"IF({INPUTS_CHANGED.whole(CHECKS)}=0,{quoted(_AS_RUN)},{quoted(CHANGED)})"
    _line(sheet, STATUS, "Shown at the top of every sheet", "", "The three counts above, in words")
    formula = f'={verdict}&"; warnings: "&{_WARNINGS.whole(CHECKS)}&"; "&{edits}'
    sheet.fill(STATUS, [book.status], Style("text"), formula)
    raised = f"=IF(ISNUMBER({HERE}),{HERE}>0,ISERROR({HERE}))"
    sheet.alerts += [(hard, raised, "bad"), (MASTER_CHECK, raised, "bad"), (soft, raised, "doubt")]
