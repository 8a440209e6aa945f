"""Takes a list's other columns along to the results, and says so once."""

from __future__ import annotations

import datetime
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from appraisal.problems import Problems
from appraisal.sheets.assigning import Assignment
from appraisal.sheets.cells import excerpt, raw_text
from appraisal.sheets.grid import Cells, Grid, distinct, filled
from appraisal.sheets.header import Header, is_words
from appraisal.sheets.headings import plain_words
from appraisal.sheets.listing import Listing, SeenColumn, Use
from appraisal.sheets.places import Axes
from appraisal.sheets.records import Body
from appraisal.sheets.table import LeftOutRow, OtherColumn, Trust
from appraisal.sheets.unknown import Spellings, report_unheaded, usual_use
from appraisal.wording import Message, foremost, joined, message, quoted

_MOST_LISTED = 30
_SAMPLES, _SAMPLED_ROWS = 3, 30


def uses_of(assignment: Assignment, listing: Listing) -> dict[int, Use | None]:
    """What becomes of each headed column that is not read; None where nothing is known of it."""
    uses: dict[int, Use | None] = {}
    for at, heading in enumerate(assignment.header.headings):
        if heading.text and not heading.match:
            is_expected = listing.expected and listing.expected.fullmatch(plain_words(heading.text))
            uses[at] = assignment.uses.get(at) or usual_use(heading.text) or ("keep" if is_expected else None)
    return uses


def seen_columns(header: Header, uses: Mapping[int, Use | None]) -> list[SeenColumn]:
    def samples(position: int) -> tuple[str, ...]:
        texts = map(raw_text, header.grid.top[header.end_row :, position][:_SAMPLED_ROWS])
        return tuple(dict.fromkeys(filter(None, texts)))[:_SAMPLES]

    return [
        SeenColumn(
            heading.in_full,
            heading.text,
            samples(at),
            heading.match[0] if heading.match else uses.get(at) or "keep",
            not heading.match and uses.get(at) is None,
        )
        for at, heading in enumerate(header.headings)
        if heading.text and not heading.text.startswith("#")
    ]


def likely_header_row(grid: Grid) -> int:
    """Where no heading is known: the first row that has the most words."""
    counts = [sum(is_words(raw_text(cell)) for cell in row) for row in grid.top[:_SAMPLED_ROWS]]
    return counts.index(max(counts))


def passed_columns(
    body: Body, uses: Mapping[int, Use | None], listing: Listing, kept: NDArray[np.intp] | slice
) -> tuple[OtherColumn, ...]:
    header = body.header
    identifies = {at: use == "code" for at, use in uses.items() if use != "skip"}
    for at, heading in enumerate(header.headings):
        if heading.match and heading.match[0].name in listing.passed_fields:
            identifies[at] = False
        elif heading.match and at == body.key_position and heading.match[0].trust == Trust.LAST_RESORT:
            identifies[at] = True
    cells = typed_cells(body, sorted(identifies))
    for top, left, bottom, right in header.grid.merged:
        if left == right and identifies.get(left) and top >= header.end_row:
            cells[left] = cells[left].copy()
            cells[left][top - header.end_row : bottom + 1 - header.end_row] = header.grid.top[top, left]
    columns: dict[str, OtherColumn] = {}
    for at, column in cells.items():
        texts, name = _as_typed(column[kept]), header.headings[at].in_full
        if name in columns:
            name = f"{name} ({at + 1})"
        if texts.any():
            columns[name] = OtherColumn(name, texts, identifies[at])
    return tuple(columns.values())


def typed_cells(body: Body, positions: Sequence[int]) -> dict[int, Cells]:
    """The columns with their text as it stands, where a long file's had been made numbers."""
    grid, parsed = body.header.grid, {at for at in positions if body.cells[at].dtype != object}
    grid.expect(parsed, verbatim=True)
    return {
        at: grid.column(at, body.header.end_row, verbatim=True) if at in parsed else body.cells[at]
        for at in positions
    }


def _as_typed(cells: Cells) -> Cells:
    if pd.api.types.infer_dtype(cells, skipna=True) == "string":
        return np.where(filled(cells), cells, "")
    codes, values = distinct(cells)
    return np.array([*map(_text, values), ""], dtype=object)[codes]


def _text(cell: object) -> str:
    if isinstance(cell, datetime.datetime) and cell.time() == datetime.time():
        return cell.date().isoformat()
    return cell if isinstance(cell, str) else raw_text(cell)


def report_passed(
    body: Body,
    uses: Mapping[int, Use | None],
    records: NDArray[np.intp],
    spellings: Spellings,
    axes: Axes,
    problems: Problems,
) -> None:
    header = body.header
    by_use: dict[Use | None, list[int]] = {"skip": [], "keep": [], None: []}
    for at, heading in enumerate(header.headings):
        if not heading.text:
            report_unheaded(at, body.cells[at][records], records + header.end_row, axes, problems)
        elif at not in uses:
            continue
        elif uses[at] is None and (slip := spellings.slip_for(heading.text, header.names)):
            problems.error(
                axes.at(heading.row, at),
                message(
                    "input_headings.slip", heading=excerpt(heading.text), name=slip.name, label=slip.named
                ),
                message("input_headings.slip_remedy", heading=heading.text),
            )
        else:
            use = uses[at] if filled(body.cells[at][records]).any() else "skip"
            by_use["keep" if use == "code" else use].append(at)
    for use, positions in by_use.items():
        if not positions:
            continue
        place = axes.at(header.headings[positions[0]].row, positions[0])
        names = foremost(quoted(excerpt(header.headings[at].in_full) for at in positions), _MOST_LISTED)
        if use == "skip":
            problems.note(
                place, message("input_headings.dropped", where=axes.fields(positions), headings=names)
            )
        elif use == "keep":
            problems.note(place, message("input_headings.passed", headings=names))
        else:
            problems.warn(
                place,
                message("input_headings.unused", headings=names),
                _how_to_use(body, positions, records, spellings),
            )


def _how_to_use(
    body: Body, positions: Sequence[int], records: NDArray[np.intp], spellings: Spellings
) -> Message:
    headings, remedy = body.header.headings, message("input_headings.unused_remedy")
    questions = [
        message(
            "input_headings.unused_but_near",
            heading=excerpt(headings[at].text),
            name=hint.name,
            label=hint.named,
        )
        for at in positions[:_MOST_LISTED]
        if (hint := spellings.hint_for(headings[at].text, body.header.names))
    ]
    counts = (at for at in positions[:_MOST_LISTED] if _holds_counts(body.cells[at][records[:200]]))
    if (at := next(counts, None)) is not None:
        remedy = joined(remedy, message("input_headings.unused_counts", heading=excerpt(headings[at].text)))
    return joined(*questions[:3], remedy)


def _holds_counts(cells: Cells) -> bool:
    texts = [text for text in map(raw_text, cells.tolist()) if text not in ("", "-")]
    return bool(texts) and all(map(str.isdecimal, texts))


def set_aside(
    body: Body, is_record: NDArray[np.bool_], listing: Listing, axes: Axes
) -> tuple[LeftOutRow, ...]:
    """Takes the rows that are to be left out from `is_record`, and gives them as they were typed."""
    header = body.header
    places = {
        line - header.end_row: place
        for place in listing.set_aside
        if (line := axes.line_of(place)) is not None
    }
    if not places:
        return ()
    lines = np.array(sorted(places))
    is_record[lines] = False
    columns: dict[str, Cells] = {}
    for at, cells in typed_cells(body, range(header.grid.width)).items():
        heading, texts = header.headings[at].in_full, _as_typed(cells[lines])
        if heading or texts.any():
            columns[heading if heading and heading not in columns else f"{heading} ({at + 1})".strip()] = (
                texts
            )
    return tuple(
        LeftOutRow(
            places[line],
            listing.set_aside[places[line]],
            {name: texts[index] for name, texts in columns.items()},
        )
        for index, line in enumerate(lines.tolist())
    )
