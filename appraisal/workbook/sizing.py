"""Column widths and row heights, so that no number shows as #### and no text is cut."""

from __future__ import annotations

from textwrap import wrap

from appraisal.workbook.grid import Sheet, Strip
from appraisal.workbook.styles import FONT, LOOKS, Style

ROW_HEIGHT, _LEADING = 15.75, 1.25
_TALLEST = 409
_USUAL_WIDTH = 10
# An edit may make a number a hundred times larger, and negative.
_SPARE_DIGITS = 4
_WIDEST_TEXT = 60
# These run on into the empty cells beside them.
_RUNNING_ON = ("title", "intro", "status", "heading", "band")


def column_widths(sheet: Sheet) -> dict[int, float]:
    widths = dict(sheet.widths)
    for strip, style in sheet.strips:
        needed = _needed(strip, style) if style.span == 1 and style.look not in _RUNNING_ON else 0
        count = len(strip.values) if strip.runs == "across" else style.span
        for column in range(strip.column, strip.column + count):
            widths[column] = max(widths.get(column, _USUAL_WIDTH), needed)
    return widths


def _needed(strip: Strip, style: Style) -> float:
    largest = max((abs(value) for value in strip.values if isinstance(value, int | float)), default=None)
    digits = 0.0
    if largest is not None:
        whole = len(f"{largest * (100 if '%' in style.number else 1):.0f}")
        decimals = style.number.split(";")[0].partition(".")[2].replace("###", "#")
        digits = whole * 1.25 + len(decimals) + _SPARE_DIGITS
    if LOOKS[style.look].get("text_wrap"):
        return digits
    longest = max((len(value) for value in strip.values if isinstance(value, str)), default=0)
    return max(digits, min(max(longest, style.room) * 0.9 + 3, _WIDEST_TEXT))


def row_heights(sheet: Sheet, widths: dict[int, float]) -> dict[int, float]:
    """Of the rows with wrapped text. Not every program fits them itself, and none does for merged cells."""
    heights = dict(sheet.heights)
    for strip, style in sheet.strips:
        look = FONT | LOOKS[style.look]
        if not look.get("text_wrap"):
            continue
        for row, column, _, text in strip.cells():
            width = sum(widths[each] for each in range(column, column + style.span)) - 2 * look.get(
                "indent", 0
            )
            # Letters are on average narrower than the digits in which widths are measured.
            letters = max(1, int(width * (9.8 if look.get("bold") else 11.2) / look["font_size"]))
            if isinstance(text, str) and (len(text) > letters or "\n" in text):
                lines = sum(len(wrap(part, letters)) or 1 for part in text.split("\n"))
                height = min(lines * look["font_size"] * _LEADING + 3, _TALLEST)
                heights[row] = max(heights.get(row, ROW_HEIGHT), height)
    return heights
