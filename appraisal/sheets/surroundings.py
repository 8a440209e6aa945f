"""Reports on what lies around the records: skipped, doubtful, hidden and ragged lines."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from appraisal.problems import Problems
from appraisal.sheets.cells import excerpt
from appraisal.sheets.places import Axes, Line, names_of, report_capped
from appraisal.sheets.records import Body
from appraisal.wording import Message, joined, message


def report_surroundings(body: Body, records: NDArray[np.intp], axes: Axes, problems: Problems) -> None:
    _note_skipped(body, axes, problems)
    _warn_of_doubts(body, axes, problems)
    _note_hidden(body, records, axes, problems)
    _warn_of_struck(body, records, axes, problems)
    _check_line_widths(body, records, axes, problems)


def _note_skipped(body: Body, axes: Axes, problems: Problems) -> None:
    start = body.header.end_row
    for reason, lines in body.skipped.items():
        where, texts = axes.records([line + start for line in lines]), body.texts(lines[0])
        problems.note(
            axes.at(lines[0] + start, min(texts)),
            message(
                f"input_tables.skipped.{reason}",
                where=where,
                count=len(lines),
                text=excerpt(texts[min(texts)]),
            ),
        )


def _warn_of_doubts(body: Body, axes: Axes, problems: Problems) -> None:
    start = body.header.end_row
    for doubt, lines in body.doubts.items():
        told = message(f"input_tables.doubt.{doubt}", name=excerpt(body.cells[body.key_position][lines[0]]))
        if others := [line + start for line in lines[1:]]:
            told = joined(told, message("input_tables.likewise", where=axes.records(others)))
        problems.warn(
            axes.at(lines[0] + start, body.key_position), told, message("input_tables.doubt_remedy")
        )
    for position, heading in enumerate(body.header.headings):
        if heading.match and heading.ignored_group:
            problems.warn(
                axes.at(heading.row, position),
                message(
                    "input_headings.under_group",
                    heading=excerpt(heading.text),
                    group=excerpt(heading.ignored_group),
                    label=heading.match[0].named,
                ),
                message("input_headings.under_group_remedy"),
            )


def _note_hidden(body: Body, records: NDArray[np.intp], axes: Axes, problems: Problems) -> None:
    grid = body.header.grid
    lines = (
        np.intersect1d(records + body.header.end_row, grid.hidden_rows).astype(int).tolist()
        if grid.hidden_rows
        else []
    )
    positions = [position for position in grid.hidden_columns if position in body.columns]
    if lines:
        problems.warn(
            axes.at(lines[0], body.key_position),
            _hidden(axes.record_line, lines),
            message("input_tables.hidden_records_remedy"),
        )
    if positions:
        problems.warn(
            axes.at(body.header.headings[positions[0]].row, positions[0]),
            _hidden(axes.field_line, positions),
            message("input_tables.hidden_fields_remedy"),
        )


def _hidden(line: Line, indices: list[int]) -> Message:
    return message(f"input_tables.hidden.{line}", names=names_of(line, indices), count=len(indices))


def _warn_of_struck(body: Body, records: NDArray[np.intp], axes: Axes, problems: Problems) -> None:
    struck = [cell for cell in body.header.grid.struck if cell[1] in body.columns]
    if not struck:
        return
    if lines := np.intersect1d(records + body.header.end_row, [line for line, _ in struck]).tolist():
        problems.warn(
            axes.at(*min(cell for cell in struck if cell[0] == lines[0])),
            message("input_tables.struck", where=axes.records(lines)),
            message(f"input_tables.struck_remedy.{axes.record_line}"),
        )


def _check_line_widths(body: Body, records: NDArray[np.intp], axes: Axes, problems: Problems) -> None:
    """A separator too many or too few moves every later cell of a line under the wrong heading."""
    header = body.header
    if header.grid.line_widths is None or not len(records):
        return
    lines = records + header.end_row
    widths = header.grid.line_widths[lines]
    expected = int(header.grid.line_widths[header.first_row : header.end_row].max())
    headed = max(position for position, heading in enumerate(header.headings) if heading.text) + 1
    # Some programs end every line but the header with a separator. One line alone does not prove that.
    is_padded = widths.min() == widths.max() and len(records) > 1
    long = np.flatnonzero((widths > expected) & (not is_padded))
    short = np.flatnonzero(widths < headed)
    report_capped(
        problems,
        axes,
        expected,
        lines[long],
        lambda index: (
            message("input_tables.long_line", count=int(widths[long[index]]), expected=expected),
            message("input_tables.long_line_remedy"),
        ),
    )
    if len(short):
        problems.warn(
            axes.at(int(lines[short[0]]), min(int(widths[short[0]]), headed - 1)),
            message("input_tables.short_lines", where=axes.records(lines[short].tolist())),
            message("input_tables.short_lines_remedy"),
        )
