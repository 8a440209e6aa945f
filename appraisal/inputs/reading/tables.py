"""Reads a sheet's records into columns, and records everything that is wrong with them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import chain
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from appraisal.inputs.reading import surroundings
from appraisal.inputs.reading.book import Sheet
from appraisal.inputs.reading.cells import MERGED_NUMBER, Convention, Misfit, quoted
from appraisal.inputs.reading.columns import Column, by_kind, read_column
from appraisal.inputs.reading.grid import Cells, distinct
from appraisal.inputs.reading.header import Header, find_header
from appraisal.inputs.reading.headings import Match, Matcher
from appraisal.inputs.reading.numerals import find_convention
from appraisal.inputs.reading.places import Axes, Locator, report_capped
from appraisal.inputs.reading.quantities import QuantityReader
from appraisal.inputs.reading.records import Body
from appraisal.inputs.reading.unknown import report_unknown
from appraisal.inputs.table import Field, Kind, Money, Table
from appraisal.problems import Place, Problems

_MOST_CLUES = 5_000


def read_table(
    sheet: Sheet,
    fields: Sequence[Field],
    problems: Problems,
    *,
    key: str,
    money: Money | None = None,
    unknown: Literal["report", "skip"] = "report",
    invent: Callable[[str], Field | None] | None = None,
) -> Table:
    """`key` is the field that names a record; `invent` is asked about headings that no field matches."""
    header = find_header(sheet.grid, Matcher(fields, invent), key)
    key_field = next(field for field in fields if field.name == key)
    if header is None or key not in header.names:
        return _without_key(sheet.place, header, key_field, problems)
    axes, start = Axes(sheet.place, header.is_form), header.end_row
    matches = _one_column_each(header, axes, problems)
    key_position = next(position for position, (field, _) in matches.items() if field.name == key)
    cells, convention = _load(header, matches)
    columns: dict[int, Column] = {}
    refused: set[int] = set()
    for position, (field, unit) in matches.items():
        reader = QuantityReader(field, unit, convention, money)
        try:
            if field.kind in ("number", "list") or (field.kind == "ratings" and field.unit):
                reader.conversion()
        except Misfit as misfit:
            problems.error(axes.at(header.headings[position].row, position), misfit.message, misfit.remedy)
            refused.add(position)
            reader = QuantityReader(field, "", convention, money)
        columns[position] = read_column(cells[position], reader)

    body = Body(header, cells, columns, key_position)
    records = np.flatnonzero(body.find_records())
    lines = records + start
    surroundings.report(body, records, axes, money, problems)
    for position, heading in enumerate(header.headings):
        if not heading.match and unknown == "report":
            report_unknown(heading, position, cells[position][records], lines, fields, axes, problems)

    values, auto, bad = {}, {}, {}
    for position, column in columns.items():
        name = matches[position][0].name
        values[name], faults = column.values[records], column.faults[records]
        wrong = faults >= 0
        if position in refused:
            wrong[:] = True
            values[name].fill(np.nan if values[name].dtype != object else ())
        else:
            _report_faults(column, faults, lines, position, axes, problems)
        if position == key_position:
            wrong |= _report_keyless(values[name], wrong, key_field, lines, position, axes, problems)
        if wrong.any():
            bad[name] = wrong
        if column.auto[records].any():
            auto[name] = column.auto[records]
        column.values = values[name]
    headings = {field.name: (header.headings[at].row, at) for at, (field, _) in matches.items()}
    return Table(sheet.place, len(records), values, auto, bad, Locator(axes, headings, lines, key))


def _without_key(place: Place, header: Header | None, key: Field, problems: Problems) -> Table:
    axes = Axes(place, bool(header and header.is_form))
    problems.error(
        axes.at(header.first_row, 0) if header else replace(place, cell="A1"),
        f'No {axes.field_word} is headed "{key.name}", so the table cannot be read.',
        f'Head the {axes.field_word} for {key.label} with "{key.name}".',
    )
    return Table(place, 0, {}, {}, {}, Locator(axes, {}, np.empty(0, dtype=np.intp), key.name))


def _one_column_each(header: Header, axes: Axes, problems: Problems) -> dict[int, Match]:
    matches: dict[int, Match] = {}
    first_at: dict[str, int] = {}
    for position, heading in enumerate(header.headings):
        if heading.match is None:
            continue
        field = heading.match[0]
        first = first_at.setdefault(field.name, position)
        if first == position:
            matches[position] = heading.match
        else:
            problems.error(
                axes.at(heading.row, position),
                f"Both {quoted(header.headings[first].text)} and {quoted(heading.text)}, in "
                f"{axes.fields([first, position])}, give {field.label}.",
                "Delete one, or start its heading with # to have it skipped.",
            )
    return matches


def _load(header: Header, matches: dict[int, Match]) -> tuple[list[Cells], Convention]:
    """Every column below the header, and the decimal convention that their numbers show."""
    grid, start = header.grid, header.end_row
    kinds = {position: field.kind for position, (field, _) in matches.items()}
    cells = [grid.column(at, start, verbatim=kinds.get(at) in ("text", "raw")) for at in range(grid.width)]
    numeric = [position for position, kind in kinds.items() if kind in ("number", "raw")]
    clues = (
        distinct(cells[at])[1][:_MOST_CLUES] if cells[at].dtype == object else grid.top[start:, at]
        for at in numeric
    )
    convention = find_convention(chain.from_iterable(clues), grid.convention)
    if convention in ("comma", "unknown"):
        for position in kinds:
            column = cells[position]
            if column.dtype != object and (convention == "comma" or (np.floor(column) < column).any()):
                cells[position] = grid.column(position, start, verbatim=True)
    _spread_merged(header, cells, kinds)
    return cells, convention


def _spread_merged(
    header: Header,
    cells: list[Cells],
    kinds: dict[int, Kind],
) -> None:
    """A name merged down several records belongs to each of them, but a number may not."""
    start = header.end_row
    copied: set[int] = set()
    for top, left, bottom, right in header.grid.merged:
        value = header.grid.top[top, left]
        if top < start or left not in kinds or value is None:
            continue
        if left not in copied:
            cells[left] = cells[left].copy()
            copied.add(left)
        is_name = kinds[left] in ("text", "choice")
        if bottom > top and (left == right or not is_name):
            cells[left][top + 1 - start : bottom + 1 - start] = value if is_name else MERGED_NUMBER
        if (
            not is_name
            and isinstance(value, int | float)
            and any(at in kinds for at in range(left + 1, right + 1))
        ):
            cells[left][top - start] = MERGED_NUMBER


def _report_faults(
    column: Column,
    faults: NDArray[np.int32],
    lines: NDArray[np.intp],
    position: int,
    axes: Axes,
    problems: Problems,
) -> None:
    for indices in by_kind(column.misfits).values():
        where = np.flatnonzero(np.isin(faults, indices))

        def describe(index: int, where: NDArray[np.intp] = where) -> tuple[str, str]:
            misfit = column.misfits[int(faults[where[index]])]
            return misfit.message, misfit.remedy

        report_capped(problems, axes, position, lines[where], describe)


def _report_keyless(
    keys: Cells,
    reported: NDArray[np.bool_],
    key: Field,
    lines: NDArray[np.intp],
    position: int,
    axes: Axes,
    problems: Problems,
) -> NDArray[np.bool_]:
    if keys.dtype != object:
        missing = np.isnan(keys)
    else:
        missing = keys == "" if key.kind == "text" else np.array([cell is None for cell in keys], dtype=bool)
    blank: NDArray[np.bool_] = missing & ~reported
    fault = (
        f"This {axes.record_word} has entries, but {key.label} is blank.",
        f"Fill it in, or type # there to have the {axes.record_word} skipped.",
    )
    report_capped(problems, axes, position, lines[blank], lambda _: fault)
    return blank
