"""The recorded cells, each with the place where it now is."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from appraisal.sheets.xlsx_cells import EMPTY, Cell, Cells
from appraisal.workbook.audit.alignment import match_sheets, place_sheet
from appraisal.workbook.audit.findings import Finding, Kind, listed
from appraisal.workbook.audit.opening import Returned
from appraisal.workbook.audit.references import Area
from appraisal.workbook.result.grid import Strip, Value, address, letters

_MOST_NAMED = 8


@dataclass(frozen=True, slots=True)
class Pair:
    """A recorded cell, and what is there now."""

    tab: str
    strip: Strip
    row: int
    column: int
    was: Cell
    # None where its row, column or sheet is gone.
    at: tuple[int, int] | None
    now: Cell

    @property
    def origin(self) -> tuple[str, int, int]:
        """Where it was written."""
        return self.tab, self.row, self.column

    @property
    def index(self) -> int:
        """Its year, or its village's position."""
        return self.row - self.strip.row + self.column - self.strip.column


class Layout:
    def __init__(self, returned: Returned) -> None:
        self.returned = returned
        self.recorded: dict[str, Cells] = {}
        inputs: dict[str, set[tuple[int, int]]] = {}
        for sheet in returned.record.sheets:
            cells, typed = self.recorded.setdefault(sheet.tab, {}), inputs.setdefault(sheet.tab, set())
            for strip in sheet.strips:
                for row, column, formula, value in strip.cells():
                    if strip.is_input:
                        typed.add((row, column))
                    if strip.is_input or formula or value not in (None, ""):
                        cells[row, column] = Cell(formula, value)
        self.placings = {
            tab: place_sheet(now, self.recorded[tab], returned.sheets[now], inputs[tab])
            for tab, now in match_sheets(self.recorded, returned.sheets).items()
        }
        self._by_folded = {tab.casefold(): placing for tab, placing in self.placings.items()}
        self.is_as_written = len(self.placings) == len(self.recorded) and not any(
            tab != placing.tab or placing.has_moved or self._gone(tab)
            for tab, placing in self.placings.items()
        )
        self.pairs = list(self._pairs())

    def _pairs(self) -> Iterator[Pair]:
        for sheet in self.returned.record.sheets:
            placing, recorded = self.placings.get(sheet.tab), self.recorded[sheet.tab]
            found = self.returned.sheets[placing.tab] if placing else {}
            for strip in sheet.strips:
                for row, column, _, _ in strip.cells():
                    if (was := recorded.get((row, column))) is not None:
                        at = placing.cell(row, column) if placing else None
                        yield Pair(
                            sheet.tab, strip, row, column, was, at, found.get(at, EMPTY) if at else EMPTY
                        )

    def moved(self, area: Area) -> Area | None:
        """Where a recorded reference should now point; None if an end of it is gone."""
        if (placing := self._by_folded.get(area.tab)) is None:
            return None
        first, last = placing.cell(area.top, area.left), placing.cell(area.bottom, area.right)
        return Area(placing.tab.casefold(), *first, *last) if first and last else None

    def finding(self, kind: Kind, pair: Pair, was: Value, now: Value, remark: str = "") -> Finding:
        assert pair.at is not None
        label, which = self.label(pair.tab, pair.row), ""
        if pair.strip.node and pair.strip.runs:
            which = label if pair.strip.runs == "down" else str(self._heading(pair))
        what = pair.strip.node or label
        return Finding(kind, self.placings[pair.tab].tab, address(*pair.at), what, was, now, which, remark)

    def label(self, tab: str, row: int) -> str:
        """The words with which a recorded row begins."""
        first = self.recorded[tab].get((row, 0), EMPTY)
        return first.value if isinstance(first.value, str) and not first.formula else ""

    def _heading(self, pair: Pair) -> str:
        above = (self.recorded[pair.tab].get((row, pair.column)) for row in range(pair.row))
        heading = next((cell.value for cell in above if cell), "")
        return heading if isinstance(heading, str) else f"year {pair.index}"

    def _gone(self, tab: str) -> tuple[list[int], list[int]] | None:
        placing, cells = self.placings[tab], self.recorded[tab]
        rows = sorted({row for row, _ in cells} - placing.rows.keys())
        columns = sorted({column for _, column in cells} - placing.columns.keys())
        return (rows, columns) if rows or columns else None

    def deletions(self) -> Iterator[Finding]:
        for tab in self.recorded:
            if tab not in self.placings:
                yield Finding("deleted", tab, "", "the whole sheet")
            elif gone := self._gone(tab):
                now = self.placings[tab].tab
                for row in gone[0]:
                    yield Finding("deleted", now, "", f"what was row {row + 1}", remark=self.label(tab, row))
                for column in gone[1]:
                    yield Finding("deleted", now, "", f"what was column {letters(column)}")

    def notes(self) -> Iterator[str]:
        """Changes that move no figure by themselves."""
        tabs = [self.placings[tab].tab for tab in self.recorded if tab in self.placings]
        if tabs != [tab for tab in self.returned.sheets if tab in tabs]:
            yield "The sheets are in another order."
        for tab in self.returned.sheets:
            if tab not in tabs:
                yield f'The sheet "{tab}" was added.'
        for tab, placing in self.placings.items():
            if placing.tab != tab:
                yield f'The sheet "{tab}" is now named "{placing.tab}".'
            yield from _insertions(placing.tab, "row", placing.rows)
            yield from _insertions(placing.tab, "column", placing.columns)


def _insertions(tab: str, kind: str, lines: dict[int, int]) -> Iterator[str]:
    def named(line: int) -> str:
        return str(line + 1) if kind == "row" else letters(line)

    steps = list(pairwise([(-1, -1), *sorted(lines.items())]))
    if any(after < before for (_, before), (_, after) in steps):
        yield f"{tab}: the {kind}s are in another order."
        return
    found = [
        f"{extra} before {kind} {named(after)}"
        for (top, before), (bottom, after) in steps
        if (extra := (after - before) - (bottom - top)) > 0
    ]
    if found:
        yield f"{tab}: {kind}s were inserted, {listed(found, _MOST_NAMED)}."
