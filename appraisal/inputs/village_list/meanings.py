"""What the user says that a list's columns mean: the `Columns` sheet and `--column`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import get_args

from appraisal.inputs import fields
from appraisal.inputs.village_list.transformer_counts import invented_field
from appraisal.problems import Place, Problems, similar
from appraisal.sheets import Sheet, read_table
from appraisal.sheets.headings import heading_key, matcher_of
from appraisal.sheets.listing import Meaning, SeenColumn, Use
from appraisal.sheets.table import Field, Trust
from appraisal.wording import message

HEADING = Field("heading", "Heading", "text", aliases=("column", "your heading", "column heading"))
MEANING = Field("meaning", "Meaning", "text", aliases=("name", "means", "input", "read as"))
UNIT = Field("unit", "Unit", "text")
USES: tuple[Use, ...] = get_args(Use)
FLAG = "--column"


def told_meanings(
    sheet: Sheet | None, flags: Mapping[str, str], known: Sequence[Field], problems: Problems
) -> dict[Meaning, Place]:
    """Each with where it is said. A flag beats the sheet."""
    said: dict[str, tuple[Meaning, Place]] = {}
    for heading, name, place, name_place in _rows(sheet, known, problems):
        if heading_key(heading) in said:
            problems.error(
                place,
                message("input_list.two_meanings", heading=heading),
                message("input_list.two_meanings_remedy"),
            )
        elif meaning := _meaning(heading, name, known, name_place, problems):
            said[heading_key(heading)] = meaning, place
    for heading, name in flags.items():
        place = Place(f"{FLAG} {heading}")
        if meaning := _meaning(str(heading), str(name), known, place, problems):
            said[heading_key(meaning.heading)] = meaning, place
    return dict(said.values())


def _rows(
    sheet: Sheet | None, known: Sequence[Field], problems: Problems
) -> list[tuple[str, str, Place, Place]]:
    if sheet is None:
        return []
    own = Problems()
    table = read_table(sheet, (HEADING, MEANING, UNIT, fields.NOTES), own, key=HEADING.name)
    headings, names, units = (
        table.columns.get(each.name, [""] * table.length) for each in (HEADING, MEANING, UNIT)
    )
    rows = [
        (
            heading,
            f"{name} ({unit})" if unit else name,
            table.locate(HEADING.name, row),
            table.locate(MEANING.name, row),
        )
        for row, (heading, name, unit) in enumerate(zip(headings, names, units, strict=True))
        if name
    ]
    # A public list may come with a sheet of this name that only describes its columns in words.
    names_none = not any(_meaning("", name, known, Place(), Problems()) for name in names if name)
    if MEANING.name not in table.columns or (rows and names_none and all(" " in row[1] for row in rows)):
        problems.warn(
            sheet.place, message("input_list.no_meanings"), message("input_list.no_meanings_remedy")
        )
        return []
    problems.found += own.found
    return rows


def _meaning(
    heading: str, name: str, known: Sequence[Field], place: Place, problems: Problems
) -> Meaning | None:
    if use := next((use for use in USES if use == name.strip().casefold()), None):
        return Meaning(heading, use)
    match = matcher_of(tuple(known), invented_field).match(name)
    if match and match[0].trust < Trust.LAST_RESORT:
        return Meaning(heading, replace(match[0], trust=Trust.TOLD), match[1])
    hint = similar(name, [*(field.name for field in known), *USES])
    problems.error(
        place,
        message("input_list.no_input", name=name),
        message("input_list.no_input_hint", hint=hint) if hint else message("input_list.no_input_remedy"),
    )
    return None


def report_unmet(told: Mapping[Meaning, Place], seen: Sequence[SeenColumn], problems: Problems) -> None:
    """A sheet of meanings may serve several lists, but a flag is for this one."""
    headings = [column.heading for column in seen]
    keys = {heading_key(each) for column in seen for each in (column.heading, column.own_heading)}
    for meaning, place in told.items():
        # Its unit may stand below it, and then counts as part of the heading.
        is_read = isinstance(meaning.target, Field) and any(
            column.target == meaning.target for column in seen
        )
        if heading_key(meaning.heading) not in keys and not is_read:
            hint = similar(meaning.heading, headings)
            (problems.warn if place.cell else problems.error)(
                place,
                message("input_list.no_column", heading=meaning.heading),
                message("input_list.no_column_hint", hint=hint)
                if hint
                else message("input_list.no_column_remedy"),
            )
