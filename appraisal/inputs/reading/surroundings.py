"""Reports on what lies around the records: skipped and hidden lines, ragged lines and units in titles."""

from __future__ import annotations

import re

import numpy as np
from numpy.typing import NDArray

from appraisal.inputs.reading import units
from appraisal.inputs.reading.cells import Misfit, quoted, raw_text
from appraisal.inputs.reading.grid import filled
from appraisal.inputs.reading.places import MOST_REPEATS, Axes, report_capped
from appraisal.inputs.reading.records import Body
from appraisal.inputs.table import Field, Money
from appraisal.problems import Problems

_STATED_UNIT = re.compile(r"(?=(?:\(|\b(?:in|units?:)\s)\s*([^(),;]+))", re.IGNORECASE)


def report(
    body: Body, records: NDArray[np.intp], axes: Axes, money: Money | None, problems: Problems
) -> None:
    remarks = _note_titles(body, axes, problems) + _note_skipped(body, axes, problems)
    _check_stated_units(body, remarks, axes, money, problems)
    _note_hidden(body, records, axes, problems)
    _check_line_widths(body, records, axes, problems)
    for line in body.doubtful_totals[:MOST_REPEATS]:
        problems.warn(
            axes.at(line + body.header.end_row, body.key_position),
            f"{quoted(body.cells[body.key_position][line])} may be a total, but it was read like the rest.",
            "If it is a total, start its name with # to have it skipped.",
        )


def _note_titles(body: Body, axes: Axes, problems: Problems) -> list[tuple[int, int, str]]:
    header = body.header
    titles = [
        (line, position, text)
        for line, row in enumerate(header.grid.top[: header.first_row])
        for position, cell in enumerate(row)
        if (text := raw_text(cell))
    ]
    leads = {line: (position, text) for line, position, text in reversed(titles)}
    lines = sorted(line for line, (_, text) in leads.items() if not text.startswith("#"))
    if lines:
        position, text = leads[lines[0]]
        problems.note(
            axes.at(lines[0], position),
            f"Skipped {axes.records(lines)}, before the headings: {quoted(text)}.",
        )
    if header.is_form:
        titles += [
            (heading.row, position, heading.text)
            for position, heading in enumerate(header.headings)
            if not heading.match and not filled(body.cells[position]).any()
        ]
    return [title for title in titles if not title[2].startswith("#")]


def _note_skipped(body: Body, axes: Axes, problems: Problems) -> list[tuple[int, int, str]]:
    start = body.header.end_row
    for reason, lines in body.skipped.items():
        where = axes.records([line + start for line in lines])
        problems.note(
            axes.at(lines[0] + start, min(body.texts(lines[0]))),
            f"Skipped {where} as {reason}: {body.example(lines[0])}.",
        )
    return [
        (line + start, position, text)
        for lines in body.skipped.values()
        for line in lines[:100]
        for position, text in body.texts(line).items()
    ]


def _check_stated_units(
    body: Body, remarks: list[tuple[int, int, str]], axes: Axes, money: Money | None, problems: Problems
) -> None:
    """A title such as "Lengths in metres" may govern any column, so each must then say its own unit."""
    unstated = [
        heading.match[0]
        for heading in body.header.headings
        if heading.match and not heading.match[1] and heading.match[0].kind in ("number", "list", "raw")
        if not re.search(r"[(\[]", heading.text)
    ]
    has_unit_column = "unit" in body.header.names
    for line, position, text in remarks:
        for phrase in _STATED_UNIT.findall(text[:500]):
            words = phrase.split()
            prefixes = (" ".join(words[:count]) for count in range(min(len(words), 5), 0, -1))
            stated = next(
                (each for each in prefixes if len(each) > 1 or each == "m" if units.parse_unit(each)), ""
            )
            changed = [f for f in unstated if _changes(stated, f, money, has_unit_column)] if stated else []
            if changed:
                problems.error(
                    axes.at(line, position),
                    f'This says "{stated.rstrip(".")}", but the heading of {changed[0].label} does not.',
                    "Put the unit in brackets in each heading, or start this cell with # to ignore it.",
                )
                break


def _changes(stated: str, field: Field, money: Money | None, has_unit_column: bool) -> bool:
    unit = units.parse_unit(stated)
    if unit is None:
        return False
    if field.kind == "raw":
        return bool(unit.scale) and not has_unit_column
    if unit.is_per_cent:
        return False
    try:
        return units.factor(unit, field.unit, money) not in (None, 1)
    except Misfit:
        return True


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
            f"Hidden {axes.records(lines)} {'were' if len(lines) > 1 else 'was'} read like the rest.",
            "To leave one out, delete it or start its name with #.",
        )
    if positions:
        problems.warn(
            axes.at(body.header.headings[positions[0]].row, positions[0]),
            f"Hidden {axes.fields(positions)} {'were' if len(positions) > 1 else 'was'} read like the rest.",
            "To leave one out, delete it or start its heading with #.",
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
    # Some programs end every line but the header with a separator.
    padded = len(records) > 1 and widths.min() == widths.max()
    long = np.flatnonzero(widths > expected) if not padded else np.empty(0, dtype=np.intp)
    if len(records) == 1 and widths[0] == expected + 1 and not filled(body.cells[expected][records]).any():
        long, short = long[:0], records[:1] * 0
    else:
        short = np.flatnonzero(widths < headed)
    report_capped(
        problems,
        axes,
        expected,
        lines[long],
        lambda index: (
            f"The row has {widths[long[index]]} cells and the header {expected}, so cells may have moved.",
            "Remove the extra separator, or put quotes around a cell that holds one.",
        ),
    )
    if len(short):
        problems.warn(
            axes.at(int(lines[short[0]]), min(int(widths[short[0]]), headed - 1)),
            f"The number of cells differs from the header's in {axes.records(lines[short].tolist())}; "
            "they were read from the left.",
            "Check that each value stands under its own heading.",
        )
