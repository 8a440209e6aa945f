"""A table as `report/table.html` shows it."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import ClassVar, Literal

from appraisal.report.wording import large_unit
from appraisal.wording import Wording

# In per cent of a table's width.
_DIGIT_WIDTH, _PADDING, _ROOM = 0.85, 2.5, 89
_DENSE_DIGIT_WIDTH = 0.7
_LONGEST_NUMBER, _CROWDING = 20, 1e9
_MOST_KEPT_WHOLE, _FEWEST_ROWS = 13, 3


@dataclass(frozen=True)
class Column:
    heading: str
    # In per cent of the table. Columns without one share what is left.
    width: float | None = None
    is_numeric: bool = False


def numbers(heading: str, width: float = 17) -> Column:
    return Column(heading, width, is_numeric=True)


@dataclass(frozen=True)
class Cell:
    text: str
    # A word set beside the value, such as "inferred".
    tag: str = ""
    # The reason for a blank, or a remark, rather than a value.
    is_quiet: bool = False


def quiet(text: str) -> Cell:
    return Cell(text, is_quiet=True)


RowKind = Literal["plain", "heading", "subtotal", "total", "lead"]


@dataclass(frozen=True)
class Row:
    cells: tuple[Cell, ...]
    kind: RowKind = "plain"


def row(*cells: Cell | str, kind: RowKind = "plain") -> Row:
    return Row(tuple(Cell(cell) if isinstance(cell, str) else cell for cell in cells), kind)


@dataclass(frozen=True)
class Table:
    kind: ClassVar[str] = "table"
    title: str
    columns: Sequence[Column]
    rows: Sequence[Row]
    note: str = ""
    is_dense: bool = False
    # So many of its last rows stay on the page of the references.
    rows_in_ending: int = 0

    @property
    def is_whole(self) -> bool:
        """A short table is kept on one page."""
        return len(self.rows) <= _MOST_KEPT_WHOLE and not self.rows_in_ending

    def leads(self, position: int) -> bool:
        """Whether a row stays on the page of what follows it, so that no page gets only one or two."""
        after = len(self.rows) - 1 - position
        if self.is_whole or not after:
            return bool(self.rows_in_ending or (self.note and not self.is_whole))
        is_near_an_end = position < _FEWEST_ROWS - 1 or after < max(_FEWEST_ROWS, self.rows_in_ending)
        return is_near_an_end or self.rows[position].kind == "heading"

    def width(self, position: int) -> float | None:
        """A column of numbers widens to its longest, so that none is broken across lines."""
        column = self.columns[position]
        if not column.is_numeric or column.width is None:
            return column.width
        cells = (each.cells[position] for each in self.rows if each.kind != "heading")
        longest = max((len(cell.text) for cell in cells if " " not in cell.text), default=0)
        digit = _DENSE_DIGIT_WIDTH if self.is_dense else _DIGIT_WIDTH
        return max(column.width, round(min(longest, _LONGEST_NUMBER) * digit + _PADDING, 1))


def without_empty_columns(table: Table) -> Table:
    body = [each for each in table.rows if each.kind != "heading"]
    kept = [at for at in range(len(table.columns)) if not at or any(each.cells[at].text for each in body)]
    rows = [
        each if each.kind == "heading" else replace(each, cells=tuple(each.cells[at] for at in kept))
        for each in table.rows
    ]
    return replace(table, columns=[table.columns[at] for at in kept], rows=rows)


class Denomination:
    """Whole units of money, or larger ones where these would crowd a table with so many `columns`."""

    def __init__(self, words: Wording, amounts: Iterable[float], columns: int = 1) -> None:
        self._words = words
        largest = max((abs(each) for each in amounts if not math.isnan(each)), default=0)
        self._size, self._decimals, self.name = 1, 0, words.symbol
        if largest >= _CROWDING:
            self._size, unit = large_unit(words)
            self._decimals = 2
        elif columns * (len(words.digits(-largest)) * _DIGIT_WIDTH + _PADDING) > _ROOM:
            self._size, unit = 1000, words.say("report.thousand")
        else:
            return
        self.name = words.say("report.in_large_units", currency=words.symbol, unit=unit)

    def digits(self, amount: float) -> str:
        return self._words.digits(amount / self._size, self._decimals)
