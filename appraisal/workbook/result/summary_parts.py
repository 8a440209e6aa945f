"""What the first sheets of the village and programme workbooks have in common."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from appraisal.formula.rendering import quoted
from appraisal.problems import Problem
from appraisal.wording.sentences import Pieces
from appraisal.workbook.result.book import (
    HEAD_ROW,
    INPUTS_CHANGED,
    MASTER_CHECK,
    RUN_AGAIN,
    UNFOLLOWED_EDITS,
    Book,
    paragraphs,
    saying,
)
from appraisal.workbook.result.excel_limits import LONGEST_LITERAL
from appraisal.workbook.result.grid import Sheet, Spot
from appraisal.workbook.result.styles import Style
from appraisal.workbook.result.text import cell_text

SUMMARY, SPAN = "Summary", 6
WIDTHS = (40, 15, 15, 15, 15, 24)
VERDICT_ROW, NOTICE_ROW, GROUNDS_ROW, FIRST_TABLE_ROW = HEAD_ROW, HEAD_ROW + 1, HEAD_ROW + 2, HEAD_ROW + 4
_MOST_REMARKS = 40
_FOLLOWED = "No edit has been made that the formulas cannot follow."


def literal(text: str) -> str:
    """Text within a formula, in pieces that Excel allows. A character may count as two there."""
    size = LONGEST_LITERAL // 2
    return "&".join(quoted(text[start : start + size]) for start in range(0, max(len(text), 1), size))


def joined(pieces: Pieces, cells: Mapping[str, str]) -> str:
    """A sentence as a formula, with a cell for each placeholder."""
    return "&".join(literal(each) if isinstance(each, str) else cells[each.name] for each in pieces)


def is_as_run(pairs: Iterable[tuple[Spot, Spot]], edits: Spot = INPUTS_CHANGED) -> str:
    """A condition: `edits` counts none, and no typing over has moved a figure from its value as run."""
    cells = ((now.whole(SUMMARY), then.whole(SUMMARY)) for now, then in pairs)
    alike = ",".join(f"IFERROR(ABS({now}-{then})<1,{now}={then})" for now, then in cells)
    return f"AND({edits.whole()}=0,{alike})"


def searched_headline(book: Book, headline: str, pairs: Iterable[tuple[Spot, Spot]]) -> str:
    """No formula can choose again, so the advice stands only while nothing behind it has moved."""
    outdated = book.setting.words.say("workbook.verdict_outdated", headline=headline)
    said = (literal(cell_text(each)) for each in (headline, outdated))
    return f"IF({is_as_run(pairs, UNFOLLOWED_EDITS)},{','.join(said)})"


def verdict(
    book: Book, sheet: Sheet, headline: str, grounds: str, formula: str = "", as_run: str = ""
) -> None:
    """`formula` gives the headline. The grounds hold amounts, so they stand only while `as_run` holds."""
    words, grounds = book.setting.words, cell_text(grounds)
    if formula:
        none = literal(words.say("workbook.no_verdict"))
        formula = f"=IF({MASTER_CHECK.whole()}=0,{formula},{none})"
    sheet.put(VERDICT_ROW, 0, cell_text(headline), Style("verdict", span=SPAN), formula)
    sheet.heights[VERDICT_ROW] = 36
    is_held = book.model.choice.is_searched
    edited = words.say("workbook.edited_choice_held" if is_held else "workbook.edited")
    if as_run:
        formula = f"IF({as_run},{literal(grounds or headline)},{literal(edited)})"
        formula = f"=IF({MASTER_CHECK.whole()}=0,{formula},{literal(words.say('workbook.check_fails'))})"
    sheet.put(
        GROUNDS_ROW, 0, grounds or cell_text(headline), Style("paragraph", span=SPAN), as_run and formula
    )
    sheet.heights[GROUNDS_ROW] = 28


def edit_notice(book: Book, sheet: Sheet) -> None:
    """Says, where the headline is read, why it is not what a new run would give."""
    reasons = "&".join(
        f'IF({count.whole()}=0,"",{quoted(f" {each.consequence.capitalize()}.")})'
        for each, count in book.unfollowed_counts.items()
    )
    opening = quoted(f"{RUN_AGAIN} before using these figures.")
    formula = f"=IF({UNFOLLOWED_EDITS.whole()}=0,{quoted(_FOLLOWED)},{opening}&{reasons})"
    notice = sheet.put(NOTICE_ROW, 0, _FOLLOWED, Style("notice", span=SPAN), formula)
    sheet.alerts.append((notice, saying(RUN_AGAIN), "bad"))
    sheet.heights[NOTICE_ROW] = 27


def remarks(sheet: Sheet, row: int, found: Sequence[Problem]) -> int:
    for severity, title in (("warning", "Warnings from the run"), ("note", "Notes from the run")):
        texts = [str(remark) for remark in found if remark.severity == severity]
        more = [f"And {len(texts) - _MOST_REMARKS:,} more: `appraisal check` lists them."]
        row = paragraphs(sheet, row, title, texts[:_MOST_REMARKS] + more * (len(texts) > _MOST_REMARKS), SPAN)
    return row
