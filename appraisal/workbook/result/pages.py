"""How a sheet that is wider than a page is divided among pages."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import pairwise

from appraisal.workbook.result.grid import Sheet
from appraisal.workbook.result.sizing import ROW_HEIGHT

# Within the margins of A4 on its side, in points. Programs round the heights of rows, so some is spare.
_PAGE_WIDTH, _PAGE_HEIGHT = 784, 495
# A unit of a column's width, in points, in the widest font that commonly stands in for Arial.
_LETTER = 6.1
_USUAL_SCALE = 62


def print_scale(sheet: Sheet, widths: Mapping[int, float]) -> int:
    """In per cent. All that comes before the second page fits on the first."""
    first = sum(widths.get(column, 0) for column in range(sheet.second_page or 0))
    return min(_USUAL_SCALE, int(100 * _PAGE_WIDTH / (first * _LETTER))) if first else _USUAL_SCALE


def breaks_between_blocks(sheet: Sheet, heights: Mapping[int, float], scale: int) -> list[int]:
    """A statement, or another block that fits on a page, is kept on one, and a heading with its rows."""
    repeated = sheet.frozen[0]
    bands = sorted(
        {strip.row for strip, style in sheet.strips if style.look == "band" and strip.row >= repeated}
    )
    if not bands:
        return []
    room = _PAGE_HEIGHT * 100 / scale - sum(heights.get(row, ROW_HEIGHT) for row in range(repeated))
    end = max(strip.row for strip, _ in sheet.strips) + 1
    breaks, used = list[int](), 0.0
    for top, after in pairwise([repeated, *bands, end]):
        rows = {
            row: heights.get(row, ROW_HEIGHT) for row in range(top, after) if row not in sheet.hidden_rows
        }
        block = list(rows.values())
        together = sum(block) if sum(block) <= room else sum(block[:2])
        for at, (row, height) in enumerate(rows.items()):
            if used and used + (height if at else together) > room:
                breaks.append(row)
                used = 0
            used += height
    return breaks
