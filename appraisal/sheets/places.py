"""Names the cells of a table in messages, and keeps repeated messages few."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from appraisal.problems import Place, Problems
from appraisal.sheets.grid import a1, column_letters
from appraisal.wording import Message, foremost, message

MOST_REPEATS = 20
Line = Literal["row", "column"]


@dataclass(frozen=True)
class Axes:
    """Turns a record's line and a field's position back into the sheet's own rows and columns."""

    place: Place
    is_form: bool

    def at(self, line: int, position: int) -> Place:
        return Place(
            self.place.file, self.place.sheet, a1(position, line) if self.is_form else a1(line, position)
        )

    def line_of(self, place: Place) -> int | None:
        """The line that holds a cell; None for a place that is no cell of this sheet."""
        cell = re.fullmatch(r"([A-Z]+)(\d+)", place.cell)
        if cell is None or (place.file, place.sheet) != (self.place.file, self.place.sheet):
            return None
        if self.is_form:
            return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(cell[1][::-1])) - 1
        return int(cell[2]) - 1

    @property
    def record_line(self) -> Line:
        """What a record runs along. It chooses between two sentences, and is never shown itself."""
        return "column" if self.is_form else "row"

    @property
    def field_line(self) -> Line:
        return "row" if self.is_form else "column"

    def records(self, lines: Sequence[int]) -> Message:
        """Such as "rows 3, 4 and 9"."""
        return _lines(self.record_line, lines)

    def fields(self, positions: Sequence[int]) -> Message:
        return _lines(self.field_line, positions)


def _lines(line: Line, indices: Sequence[int]) -> Message:
    return message(f"input_tables.lines.{line}", names=names_of(line, indices), count=len(indices))


def names_of(line: Line, indices: Sequence[int]) -> tuple[str, ...]:
    """The numbers of rows or the letters of columns, with a count of those beyond the first few."""
    return tuple(
        each if isinstance(each, Message) else str(each + 1) if line == "row" else column_letters(each)
        for each in foremost(indices, MOST_REPEATS)
    )


@dataclass(frozen=True)
class Locator:
    axes: Axes
    headings: dict[str, tuple[int, int]]
    lines: NDArray[np.intp]
    key: str

    def __call__(self, field: str, record: int) -> Place:
        """A field that the sheet lacks is placed at the record's key."""
        heading = self.headings.get(field) or self.headings.get(self.key)
        if heading is None:
            return self.axes.place
        return self.axes.at(heading[0] if record < 0 else int(self.lines[record]), heading[1])

    def record_at(self, place: Place) -> int | None:
        """The record that holds a cell, if any does."""
        if (line := self.axes.line_of(place)) is None:
            return None
        record = int(np.searchsorted(self.lines, line))
        return record if record < len(self.lines) and self.lines[record] == line else None


@dataclass(frozen=True)
class JoinedLocator:
    """For records that come from several sheets, one after another."""

    parts: tuple[Locator, ...]

    def __call__(self, field: str, record: int) -> Place:
        if record < 0:
            return next((part for part in self.parts if field in part.headings), self.parts[0])(field, -1)
        for part in self.parts[:-1]:
            if record < len(part.lines):
                return part(field, record)
            record -= len(part.lines)
        return self.parts[-1](field, record)

    def record_at(self, place: Place) -> int | None:
        before = 0
        for part in self.parts:
            if (record := part.record_at(place)) is not None:
                return before + record
            before += len(part.lines)
        return None


def report_capped(
    problems: Problems,
    axes: Axes,
    position: int,
    lines: NDArray[np.intp],
    describe: Callable[[int], tuple[Message, Message]],
) -> None:
    """Record errors of one kind in one column. `describe` is given an index into `lines`."""
    most = problems.most(MOST_REPEATS)
    for index, line in enumerate(lines[:most].tolist()):
        problems.error(axes.at(line, position), *describe(index))
    if len(lines) > most:
        problems.error(
            axes.at(int(lines[MOST_REPEATS]), position),
            message(
                "input_tables.same_fault", count=len(lines) - MOST_REPEATS, within=axes.fields([position])
            ),
            message("input_tables.same_fault_remedy"),
        )
