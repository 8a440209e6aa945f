"""Reads a sheet's records into columns, and records everything that is wrong with them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from appraisal.problems import Place, Problems
from appraisal.sheets import passing
from appraisal.sheets.assigning import REMARKS, Assignment, assign, tell_how_taken, warn_of_totals_for_rates
from appraisal.sheets.book import Sheet
from appraisal.sheets.cells import Misfit, excerpt
from appraisal.sheets.columns import Column, by_kind, read_column
from appraisal.sheets.dittos import read_dittos
from appraisal.sheets.header import Header, find_header, header_at
from appraisal.sheets.headings import matcher_of, plain_words
from appraisal.sheets.listing import Listing
from appraisal.sheets.loading import load_columns
from appraisal.sheets.parts import name_parts
from appraisal.sheets.places import Axes, Locator, report_capped
from appraisal.sheets.quantities import QuantityReader
from appraisal.sheets.records import Body
from appraisal.sheets.surroundings import report_surroundings
from appraisal.sheets.table import Field, Money, Table
from appraisal.sheets.titles import check_remarks, check_titles, with_scale_of_title
from appraisal.sheets.units import unit_label
from appraisal.sheets.unknown import Spellings, report_unheaded, report_unknown
from appraisal.wording import Message, message


def read_table(
    sheet: Sheet,
    fields: Sequence[Field],
    problems: Problems,
    *,
    key: str,
    money: Money | None = None,
    unknown: Literal["report", "skip"] = "report",
    invent: Callable[[str], Field | None] | None = None,
    has_totals: bool = True,
    listing: Listing | None = None,
) -> Table:
    """`key` is the field that names a record; `invent` is asked about headings that no field matches.

    With a `listing`, the columns that give no field are passed through.
    """
    meanings = listing.meanings if listing else ()
    matcher = matcher_of(tuple(fields), invent, meanings)
    key_field = next(field for field in fields if field.name == key)
    if (found := find_header(sheet.grid, matcher, key)) is None and sheet.is_empty:
        return _without_key(sheet.place, None, key_field, listing, problems)
    header = found or header_at(sheet.grid, passing.likely_header_row(sheet.grid), matcher)
    axes = Axes(sheet.place, header.is_form)
    assignment = assign(header, meanings, key, axes, problems)
    header = with_scale_of_title(assignment.header, axes, money, problems)
    uses = passing.uses_of(assignment, listing or Listing())
    if listing:
        listing.observe(passing.seen_columns(header, uses))
    if key not in header.names:
        return _without_key(sheet.place, header, key_field, listing, problems)
    tell_how_taken(header, listing.layout if listing else "", axes, problems)
    body, refused = _read_body(replace(assignment, header=header), key, money, axes, problems)
    body.has_totals = has_totals
    is_record = body.find_records(_excluded(body, listing or Listing(), axes, problems))
    read_dittos(body, is_record, axes, problems)
    left_out = passing.set_aside(body, is_record, listing, axes) if listing else ()
    records = np.flatnonzero(is_record)
    check_titles(body, matcher, axes, money, problems)
    report_surroundings(body, records, axes, problems)
    table = _table_of(body, records, refused, key_field, axes, money, problems)
    if listing:
        warn_of_totals_for_rates(header, axes, problems)
        passing.report_passed(body, uses, records, Spellings(fields), axes, problems)
        return replace(table, others=passing.passed_columns(body, uses, listing, records), left_out=left_out)
    if unknown == "report":
        for at, heading in enumerate(header.headings):
            if not heading.text:
                report_unheaded(at, body.cells[at][records], records + header.end_row, axes, problems)
            elif not heading.match and at not in assignment.uses:
                report_unknown(heading, at, body.cells[at][records], Spellings(fields), axes, problems)
    return table


def _read_body(
    assignment: Assignment, key: str, money: Money | None, axes: Axes, problems: Problems
) -> tuple[Body, set[int]]:
    """The lines below the header, and the columns whose unit is refused."""
    header = assignment.header
    matches = {at: heading.match for at, heading in enumerate(header.headings) if heading.match}
    key_position = next(at for at, (field, _) in matches.items() if field.name == key)
    cells, convention = load_columns(header, {at: field.kind for at, (field, _) in matches.items()})
    if header.grid.convention == "point assumed" and convention in ("comma", "unknown"):
        problems.warn(
            axes.place, message("input_tables.decimal_commas"), message("input_tables.decimal_commas_remedy")
        )
    if assignment.whole is not None:
        name_parts(header, cells, assignment.whole, key_position, axes, problems)
    columns: dict[int, Column] = {}
    refused: set[int] = set()
    for position, (field, unit) in matches.items():
        reader = QuantityReader(field, unit, convention, money)
        if not _accept_unit(reader, axes.at(header.headings[position].row, position), problems):
            refused.add(position)
            reader = QuantityReader(field, "", convention, money)
        columns[position] = read_column(cells[position], reader)
    return Body(header, cells, columns, key_position), refused


def _excluded(body: Body, listing: Listing, axes: Axes, problems: Problems) -> NDArray[np.bool_]:
    """The lines that another column shows to be no records. Outside a known layout, that is less sure."""
    header, names = body.header, body.columns[body.key_position].values
    unread = {
        plain_words(each.text): body.cells[at] for at, each in enumerate(header.headings) if not each.match
    }
    excluded = np.zeros(len(names), dtype=bool)
    for reason, found in listing.exclude(unread, names).items():
        if len(lines := np.flatnonzero(found & ~excluded)):
            place = axes.at(int(lines[0]) + header.end_row, body.key_position)
            where = axes.records((lines + header.end_row).tolist())
            told = message(
                f"input_tables.skipped.{reason}", where=where, count=len(lines), text=excerpt(names[lines[0]])
            )
            if listing.layout:
                problems.note(place, told)
            else:
                problems.warn(place, told, message("input_tables.excluded_remedy"))
            excluded |= found
    return excluded


def _table_of(
    body: Body,
    records: NDArray[np.intp],
    refused: set[int],
    key_field: Field,
    axes: Axes,
    money: Money | None,
    problems: Problems,
) -> Table:
    """Reports the faults in the records' cells."""
    header, key = body.header, key_field.name
    names = {at: heading.match[0].name for at, heading in enumerate(header.headings) if heading.match}
    headings = {name: (header.headings[at].row, at) for at, name in names.items()}
    lines = records + header.end_row
    # Where no line is skipped, a slice spares a copy of every column.
    kept = slice(None) if len(records) == len(body.cells[0]) else records
    values, auto, bad = {}, {}, {}
    for position, column in body.columns.items():
        name = names[position]
        values[name], faults = column.values[kept], column.faults[kept]
        wrong = faults >= 0
        if position in refused:
            wrong[:] = True
            values[name].fill(() if values[name].dtype == object else np.nan)
        else:
            _report_faults(column, faults, lines, position, axes, problems)
        if name in REMARKS:
            check_remarks(body, position, records, axes, money, problems)
        if name == key:
            wrong |= _report_keyless(~column.present[kept], key_field, lines, position, axes, problems)
        if wrong.any():
            bad[name] = wrong
        if column.auto[kept].any():
            auto[name] = column.auto[kept]
    return Table(axes.place, len(records), values, auto, bad, Locator(axes, headings, lines, key))


def _accept_unit(reader: QuantityReader, heading: Place, problems: Problems) -> bool:
    field = reader.field
    if field.kind not in ("number", "list") and not (field.kind == "ratings" and field.unit):
        return True
    try:
        unit, factor = reader.conversion()
    except Misfit as misfit:
        problems.error(heading, misfit.message, misfit.remedy)
        return False
    if factor != 1 and not unit.is_per_cent:
        own = unit_label(field.unit, reader.money)
        key = "input_headings.converted" if own else "input_headings.converted_to_number"
        problems.note(heading, message(key, label=field.named, given=reader.heading_unit, unit=own))
    return True


def _without_key(
    place: Place, header: Header | None, key: Field, listing: Listing | None, problems: Problems
) -> Table:
    axes = Axes(place, bool(header and header.is_form))
    line = axes.field_line
    remedy_key = (
        f"input_headings.no_key_in_list_remedy.{line}" if listing else f"input_headings.no_key_remedy.{line}"
    )
    problems.error(
        axes.at(header.first_row if header else 0, 0),
        message(f"input_headings.no_key.{line}", name=key.name),
        message(remedy_key, name=key.name, label=key.named),
    )
    return Table(place, 0, {}, {}, {}, Locator(axes, {}, np.empty(0, dtype=np.intp), key.name))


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

        def describe(index: int, where: NDArray[np.intp] = where) -> tuple[Message, Message]:
            misfit = column.misfits[int(faults[where[index]])]
            return misfit.message, misfit.remedy

        report_capped(problems, axes, position, lines[where], describe)


def _report_keyless(
    blank: NDArray[np.bool_],
    key: Field,
    lines: NDArray[np.intp],
    position: int,
    axes: Axes,
    problems: Problems,
) -> NDArray[np.bool_]:
    if blank.any():
        told = message(f"input_tables.keyless.{axes.record_line}", label=key.named)
        remedy = message(f"input_tables.keyless_remedy.{axes.record_line}")
        report_capped(problems, axes, position, lines[blank], lambda _: (told, remedy))
    return blank
