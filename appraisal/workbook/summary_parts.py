"""What the first sheets of the village and programme workbooks have in common."""

from __future__ import annotations

from collections.abc import Sequence

from appraisal.formula.rendering import quoted
from appraisal.problems import Problem
from appraisal.workbook.book import RUN_AGAIN, UNFOLLOWED_EDITS, Book, paragraphs, saying
from appraisal.workbook.grid import Sheet
from appraisal.workbook.styles import Style

SUMMARY, SPAN = "Summary", 5
_MOST_REMARKS = 40
_FOLLOWED = "No edit has been made that the formulas cannot follow."


def edit_notice(book: Book, sheet: Sheet, row: int) -> None:
    """Says, where the headline is read, why it is not what a new run would give."""
    reasons = "&".join(
        f'IF({count.whole()}=0,"",{quoted(f" {each.consequence.capitalize()}.")})'
        for each, count in book.unfollowed_counts.items()
    )
    opening = quoted(f"{RUN_AGAIN} before using these figures.")
    formula = f"=IF({UNFOLLOWED_EDITS.whole()}=0,{quoted(_FOLLOWED)},{opening}&{reasons})"
    notice = sheet.put(row, 0, _FOLLOWED, Style("notice", span=SPAN), formula)
    sheet.alerts.append((notice, saying(RUN_AGAIN), "bad"))
    sheet.heights[row] = 27


def remarks(sheet: Sheet, row: int, found: Sequence[Problem]) -> int:
    for severity, title in (("warning", "Warnings from the run"), ("note", "Notes from the run")):
        texts = [str(remark) for remark in found if remark.severity == severity]
        more = [f"And {len(texts) - _MOST_REMARKS:,} more: `appraisal check` lists them."]
        row = paragraphs(sheet, row, title, texts[:_MOST_REMARKS] + more * (len(texts) > _MOST_REMARKS), SPAN)
    return row
