"""Settles which column gives each field, where several headings or none could."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from appraisal.problems import Problems
from appraisal.sheets import units
from appraisal.sheets.cells import Misfit, excerpt, raw_text
from appraisal.sheets.grid import filled
from appraisal.sheets.header import Header
from appraisal.sheets.headings import Match, heading_key, meant, plain_words
from appraisal.sheets.listing import Meaning, Use
from appraisal.sheets.places import Axes
from appraisal.sheets.quantities import QuantityReader
from appraisal.sheets.stacked import Heading
from appraisal.sheets.table import Field, Trust
from appraisal.sheets.values import read_cell
from appraisal.wording import Message, Text, joined, message

# No figure rests on these, so a second column of them does no harm.
REMARKS = ("notes", "source")
_SAMPLE = 100
# Faults of a cell that is a number nonetheless.
_OF_A_NUMBER = ("unit", "currency", "convention", "whole")
# An amount for each of these is easily confused with the amount for all of them.
_RATE = re.compile(r"money/(km|acre|connection|kW)\b")
_SAYS_RATE = re.compile(r"/|(?:\b|_)(?:per|each|one|an?|rate|unit|par)(?:\b|_)|प्रति", re.IGNORECASE)


@dataclass(frozen=True)
class Assignment:
    # Only the columns that are read have a match.
    header: Header
    # What the user or the layout says of the columns that are not read, by position.
    uses: Mapping[int, Use]
    # Where the key names a part, such as a habitation, the column that names the whole.
    whole: int | None = None


def assign(
    header: Header, meanings: Sequence[Meaning], key: str, axes: Axes, problems: Problems
) -> Assignment:
    headings, uses = list(header.headings), dict[int, Use]()
    by_key = {heading_key(meaning.heading): meaning for meaning in meanings}
    rivals: dict[str, dict[int, Field]] = {}
    for at, heading in enumerate(headings):
        match = heading.match
        if meaning := by_key.get(heading_key(heading.in_full)) or by_key.get(heading_key(heading.text)):
            match = meant(meaning, heading.in_full)
            heading = replace(heading, ignored_group="")
            if isinstance(meaning.target, str):
                uses[at] = meaning.target
        if match and match[0].trust > Trust.OWN_NAME and not _fits(header, at, match, key):
            match = None
        headings[at] = replace(heading, match=match)
        if match:
            rivals.setdefault(match[0].name, {})[at] = match[0]
    whole = None
    for candidates in rivals.values():
        best = min(field.trust for field in candidates.values())
        first, *tied = (at for at, field in candidates.items() if field.trust == best)
        if len(tied) == 1 and (pair := _whole_and_part(header, first, tied[0], candidates[first])):
            whole, first = pair
            uses[whole] = "code"
        else:
            uses |= _report_ties(headings, first, tied, candidates[first], axes, problems)
        for at in candidates.keys() - {first}:
            headings[at] = replace(headings[at], match=None)
            if candidates[at].name == key:
                uses.setdefault(at, "code")
    return Assignment(replace(header, headings=headings), uses, whole)


def _entries(header: Header, position: int) -> list[object]:
    cells = header.grid.top[header.end_row :, position]
    return list(cells[filled(cells)][:_SAMPLE])


def _holds_numbers(entries: Sequence[object]) -> bool:
    return sum(raw_text(cell).replace(".", "").isdecimal() for cell in entries) > len(entries) / 2


def _fits(header: Header, position: int, match: Match, key: str) -> bool:
    """A heading that is not the field's own counts only if most entries are of the field's kind."""
    field, entries = match[0], _entries(header, position)
    if field.name == key:
        return True
    if field.kind == "text":
        return not _holds_numbers(entries)
    if field.kind == "raw":
        return any(re.search(r"\d", raw_text(cell)) for cell in entries)
    reader = QuantityReader(field, match[1], header.grid.convention, None)

    def is_read(cell: object) -> bool:
        try:
            read_cell(cell, reader)
        except Misfit as misfit:
            return misfit.kind in _OF_A_NUMBER
        return True

    return bool(entries) and sum(map(is_read, entries)) >= len(entries) / 2


def _whole_and_part(header: Header, one: int, other: int, field: Field) -> tuple[int, int] | None:
    parts = [
        at for at in (one, other) if set(plain_words(header.headings[at].text).split()) & set(field.parts)
    ]
    if len(parts) != 1 or _holds_numbers(_entries(header, parts[0])):
        return None
    return (other, one) if parts == [one] else (one, other)


def _report_ties(
    headings: Sequence[Heading], first: int, tied: Sequence[int], field: Field, axes: Axes, problems: Problems
) -> dict[int, Use]:
    """Gives the uses of the columns that need no further word."""
    if field.kind == "text" and field.trust > Trust.OWN_NAME:
        return {}
    for position in tied:
        heading = headings[position]
        if field.name in REMARKS:
            problems.warn(
                axes.at(heading.row, position),
                message(
                    f"input_headings.second_remarks.{axes.field_line}",
                    heading=excerpt(heading.text),
                    label=field.named,
                ),
                message("input_headings.second_remarks_remedy"),
            )
        else:
            problems.error(
                axes.at(heading.row, position),
                message(
                    "input_headings.twice",
                    first=excerpt(headings[first].text),
                    second=excerpt(heading.text),
                    where=axes.fields([first, position]),
                    label=field.named,
                ),
                message("input_headings.twice_remedy"),
            )
    return dict.fromkeys(tied, "skip")


def tell_how_taken(header: Header, layout: str, axes: Axes, problems: Problems) -> None:
    """Names every heading that is not its field's own, and warns of one that may mean something else."""
    taken: dict[int, Message] = {}
    for position, heading in enumerate(header.headings):
        if heading.match is None:
            continue
        field, place = heading.match[0], axes.at(heading.row, position)
        if field.doubt:
            problems.warn(
                place,
                message(field.doubt, heading=excerpt(heading.in_full), label=field.named),
                message("input_headings.doubt_remedy", heading=field.label),
            )
        elif field.trust != Trust.OWN_NAME or (layout and heading.text != field.name):
            taken[position] = message(
                "input_headings.taken_as", heading=excerpt(heading.in_full), label=field.named
            )
    if taken:
        first = min(taken)
        told = message("input_headings.taken", pairs=tuple(taken.values()))
        if layout:
            told = joined(message("input_headings.layout", layout=Text(layout)), told)
        problems.note(axes.at(header.headings[first].row, first), told)


def warn_of_totals_for_rates(header: Header, axes: Axes, problems: Problems) -> None:
    """In a list, "Cost of HT line (Rs)" is more often the whole line's cost than that of one km."""
    for position, heading in enumerate(header.headings):
        if heading.match is None or heading.match[0].trust == Trust.TOLD:
            continue
        field, unit = heading.match
        rate, given = _RATE.match(field.unit), units.parse_unit(unit, field.unit)
        if (
            rate
            and heading.text != field.name
            and not (given and given.per)
            and not _SAYS_RATE.search(heading.in_full)
        ):
            problems.warn(
                axes.at(heading.row, position),
                message("input_headings.may_be_total", heading=excerpt(heading.in_full), unit=Text(rate[1])),
                message("input_headings.may_be_total_remedy", words=f"per {rate[1]}", unit=Text(rate[1])),
            )
