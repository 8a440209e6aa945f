"""Estimates of height, by which a map fits page one and the last page is never nearly empty.

To measure instead would take a second pass of the typesetter, which is most of a report's time.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from appraisal.report.blocks import Block, Bullets, FirstPage, Note
from appraisal.report.tables import Table

# All in millimetres, as report/page.css has them.
_PAGE_HEIGHT = 265
PAGE_WIDTH, _CELL_PADDING, _TABLE_HEAD, _MASTHEAD, _TILES, _GAP = 174, 2.6, 17, 27, 18, 2.2
_REFERENCES_HEAD, _COLUMN_HEADS = 7, 4
_FEWEST_ROWS = 3


@dataclass(frozen=True)
class _Type:
    letter: float
    line: float

    def height(self, text: str, width: float = PAGE_WIDTH) -> float:
        return self.line * math.ceil(len(text) * self.letter / width)


_HEADLINE, _BOLD, _TEXT = _Type(2.6, 5.8), _Type(1.68, 4.4), _Type(1.55, 4.4)
_CELL, _DENSE_CELL, _SMALL = _Type(1.5, 3.8), _Type(1.19, 3.1), _Type(1.3, 3.6)


def _row_heights(table: Table) -> list[float]:
    fixed = [table.width(at) for at in range(len(table.columns))]
    shared = (100 - sum(filter(None, fixed))) / max(1, fixed.count(None))
    widths = [max((each or shared) * PAGE_WIDTH / 100 - _CELL_PADDING, 1) for each in fixed]
    kind, padding = (_DENSE_CELL, 0.86) if table.is_dense else (_CELL, 1.6)
    heights = (
        map(kind.height, (cell.text for cell in row.cells), [PAGE_WIDTH] if row.kind == "heading" else widths)
        for row in table.rows
    )
    return [padding + max(kind.line, *cells) for cells in heights]


def _height(block: Block) -> float:
    """Of the kinds that page one holds."""
    match block:
        case Table():
            return _TABLE_HEAD + sum(_row_heights(block)) + _SMALL.height(block.note)
        case Note():
            return _GAP + _SMALL.height(block.text)
        case Bullets():
            return sum(map(_TEXT.height, block.items))
    return _GAP + _TEXT.height(block) if isinstance(block, str) else 0


def room_under(first: FirstPage) -> float:
    """What is left of page one."""
    verdict = 4 * _GAP + _HEADLINE.height(first.headline) + _TEXT.height(first.reason, PAGE_WIDTH - 10)
    cautions = sum(_GAP + _BOLD.height(each) for each in first.cautions if each)
    blocks = [*(f"{heading} {text}" for heading, text in first.findings if text), *first.blocks]
    tiles = _TILES if first.tiles else 0
    return _PAGE_HEIGHT - _MASTHEAD - verdict - tiles - cautions - sum(map(_height, filter(None, blocks)))


def with_ending(blocks: Sequence[Block], references: Iterable[str]) -> list[Block]:
    """Ties so many of the last rows to the references as make half a page with them.

    Then neither the last page nor the one before it can be more than half empty.
    """
    tied = list[Block](filter(None, blocks))
    room = _PAGE_HEIGHT / 2 - _REFERENCES_HEAD - sum(1 + _SMALL.height(each) for each in references)
    for at in reversed(range(len(tied))):
        if not isinstance(table := tied[at], Table) or room <= 0:
            break
        heights = _row_heights(table)
        count, room = 0, room - _COLUMN_HEADS - _SMALL.height(table.note)
        while count < len(table.rows) and (room > heights[-count - 1] / 2 or count < _FEWEST_ROWS):
            count += 1
            room -= heights[-count]
        tied[at] = replace(table, rows_in_ending=count)
        room -= _TABLE_HEAD - _COLUMN_HEADS
    return tied
