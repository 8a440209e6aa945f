"""The sheets, rows and columns that have been put out of sight since the workbook was written."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby

from appraisal.workbook.audit.findings import Finding, listed
from appraisal.workbook.audit.layout import Layout
from appraisal.workbook.record_schema import RecordedSheet
from appraisal.workbook.result.grid import letters

_MOST_NAMED = 3


def newly_hidden(layout: Layout) -> Iterator[Finding]:
    """What was written folded away may stay so or be opened. An empty line hides nothing."""
    returned = layout.returned
    for sheet in returned.record.sheets:
        if (placing := layout.placings.get(sheet.tab)) is None:
            continue
        if placing.tab in returned.hidden_sheets and not sheet.is_hidden:
            yield Finding("hidden", placing.tab, "", "the whole sheet")
        yield from _hidden_lines(layout, sheet)


def _hidden_lines(layout: Layout, sheet: RecordedSheet) -> Iterator[Finding]:
    placing = layout.placings[sheet.tab]
    cells, now = layout.returned.sheets[placing.tab], layout.returned.layouts[placing.tab]
    rows = {row for row, _ in cells} - {placing.rows.get(row) for row in sheet.hidden_rows}
    columns = {column for _, column in cells} - {placing.columns.get(each) for each in sheet.hidden_columns}
    recorded_rows = {new: old for old, new in placing.rows.items()}
    for run in _runs(rows, now.hidden_rows):
        labels = [layout.label(sheet.tab, recorded_rows[row]) for row in run if row in recorded_rows]
        what = _named("row", run, lambda row: str(row + 1))
        yield Finding("hidden", placing.tab, "", what, remark=listed(list(filter(None, labels)), _MOST_NAMED))
    for run in _runs(columns, now.hidden_columns):
        yield Finding("hidden", placing.tab, "", _named("column", run, letters))


def _runs(lines: set[int], hidden: Sequence[range]) -> Iterator[list[int]]:
    """Those of `lines` that are hidden, with none of the others between them."""
    end = max(lines, default=0) + 1
    unseen = {line for span in hidden for line in range(span.start, min(span.stop, end))}
    return (list(run) for is_hidden, run in groupby(sorted(lines), unseen.__contains__) if is_hidden)


def _named(kind: str, run: Sequence[int], name: Callable[[int], str]) -> str:
    return f"{kind} {name(run[0])}" if len(run) == 1 else f"{kind}s {name(run[0])} to {name(run[-1])}"
