"""Finds the header of a table, which may take several rows or run down a column."""

from __future__ import annotations

import re
from dataclasses import dataclass

from appraisal.inputs.reading import units
from appraisal.inputs.reading.cells import raw_text
from appraisal.inputs.reading.grid import Grid
from appraisal.inputs.reading.headings import Match, Matcher, converts, unit_in, words_of

SEARCHED_ROWS = 100
_LONGEST_FORM = 2_000
_UNIT_TITLES = (["unit"], ["units"], ["uom"])


@dataclass(frozen=True)
class Heading:
    row: int
    text: str
    match: Match | None


@dataclass(frozen=True)
class Header:
    """In a form the grid is transposed, so that a record is always a row here."""

    grid: Grid
    is_form: bool
    first_row: int
    # The first row below the header.
    end_row: int
    headings: list[Heading]

    @property
    def names(self) -> set[str]:
        return {heading.match[0].name for heading in self.headings if heading.match}


def find_header(grid: Grid, matcher: Matcher, key: str) -> Header | None:
    """The header that names the most fields; None where no cell names any."""

    def merit(header: Header) -> tuple[bool, int]:
        return key in header.names and len(header.names) > 1, len(header.names) + (key in header.names)

    headers = _candidates(grid, matcher, key, is_form=False)
    if grid.height <= _LONGEST_FORM:
        headers += _candidates(grid.transposed(), matcher, key, is_form=True)
    return max(headers, key=merit, default=None)


def _candidates(grid: Grid, matcher: Matcher, key: str, *, is_form: bool) -> list[Header]:
    rows = [[raw_text(cell) for cell in row] for row in grid.top[: SEARCHED_ROWS + 3]]
    headers = []
    for index, row in enumerate(rows[:SEARCHED_ROWS]):
        if any(_is_words(text) and matcher.match(text) for text in row):
            headers.append(_header_at(grid, rows, index, matcher, key, is_form))
    return [header for header in headers if header.names]


def _is_words(text: str) -> bool:
    return bool(text) and not re.fullmatch(r"[-+(₹$]?[\d.,]+[%)]?", text)


def _header_at(
    grid: Grid, rows: list[list[str]], row: int, matcher: Matcher, key: str, is_form: bool
) -> Header:
    def build(first: int, end: int) -> Header:
        return Header(grid, is_form, first, end, _headings(grid, rows, first, end, matcher, is_form))

    header = build(row, row + 1)
    while header.end_row < min(len(rows), row + 3) and _continues(header, rows[header.end_row], key, matcher):
        header = build(row, header.end_row + 1)
    if row and _is_group_row(rows[row - 1], rows[row], is_form):
        taller = build(row - 1, header.end_row)
        if taller.names >= header.names or len(taller.names) >= len(header.names):
            return taller
    return header


def _continues(header: Header, below: list[str], key: str, matcher: Matcher) -> bool:
    """Whether the row below holds subheadings or units, and no record."""
    texts = [text for text in below if text]
    at_key = next((i for i, h in enumerate(header.headings) if h.match and h.match[0].name == key), None)
    if not texts or texts[0].startswith("#"):
        return False
    if any(words_of(text) in _UNIT_TITLES for text in texts[:2]) and header.is_form:
        return True
    if at_key is not None and words_of(below[at_key]) not in ([], *_UNIT_TITLES, ["text"]):
        heading = header.headings[at_key]
        joined = matcher.match(f"{heading.text} {below[at_key]}")
        is_same = below[at_key] == heading.text or (joined and joined[0].name == key and not joined[1])
        return bool(is_same) and all(map(_is_words, texts))
    return all(_is_words(text) or "000" in text[:4] for text in texts) and any(
        units.parse_unit(text) not in (None, units.Unit()) or matcher.match(text) or not heading.text
        for text, heading in zip(below, header.headings, strict=True)
        if text
    )


def _is_group_row(above: list[str], row: list[str], is_form: bool) -> bool:
    """Whether the row above holds headings over groups of columns, rather than a title."""
    places = [index for index, text in enumerate(above) if text]
    if not places or not all(_is_words(above[index]) and ":" not in above[index][:-1] for index in places):
        return False
    first = next(index for index, text in enumerate(row) if text)
    return not above[places[0]].startswith("#") and (len(places) > 1 or (places[0] > first and not is_form))


def _headings(
    grid: Grid, rows: list[list[str]], first: int, end: int, matcher: Matcher, is_form: bool
) -> list[Heading]:
    headings = []
    for column in range(grid.width):
        own = [(row, rows[row][column]) for row in range(first, end) if rows[row][column].strip("-–— ")]
        if is_form:
            own = [
                part
                for i, part in enumerate(own)
                if not (i and words_of(part[1]) in _UNIT_TITLES and _is_title(rows, part[0], column))
            ]
        if not own:
            headings.append(Heading(first, "", None))
            continue
        parts = list(dict.fromkeys(text for _, text in own))
        group, is_merged = _group_over(grid, rows, first, column) if own[0][0] > first else ("", False)
        if any(part.startswith("#") for part in parts):
            headings.append(Heading(own[0][0], "#" + " ".join(parts).lstrip("#"), None))
            continue
        match = _match_parts(
            [group, *parts] if group else parts, matcher, guessed=bool(group) and not is_merged
        )
        headings.append(Heading(own[-1][0] if len(own) == 1 else own[0][0], " ".join(parts), match))
    return headings


def _is_title(rows: list[list[str]], row: int, column: int) -> bool:
    """Whether "Unit" here heads the column of units, rather than being kWh."""
    return not any(words_of(text) in _UNIT_TITLES for text in rows[row][:column])


def _group_over(grid: Grid, rows: list[list[str]], row: int, column: int) -> tuple[str, bool]:
    """The group heading that spans this column, and whether a merge proves that it does."""
    spans = [span for span in grid.merged if span[0] <= row <= span[2]]
    for top, left, _, right in spans:
        if left <= column <= right:
            return rows[top][left], True
    for left in range(column - 1, -1, -1):
        if rows[row][left]:
            ends_there = not rows[row + 1][left] or any(span[1] == left for span in spans)
            return "" if ends_there else rows[row][left], False
    return "", False


def _match_parts(parts: list[str], matcher: Matcher, *, guessed: bool) -> Match | None:
    if len(parts) == 1:
        return matcher.match(parts[0])
    *groups, last = parts
    if found := matcher.match(" ".join(parts)):
        return found
    if units.parse_unit(last) is not None and not matcher.match(last):
        if len(groups) > 1 and (found := _match_parts(groups, matcher, guessed=guessed)):
            return found[0], last.strip("()[]")
        return matcher.match(f"{groups[0]} ({last.strip('()[]')})")
    group = " ".join(groups)
    found = matcher.match(f"{last} {group}") or matcher.match(last)
    if found is None:
        upper = None if guessed else matcher.match(group)
        is_gloss = last.startswith("(") or (upper and upper[0].kind in ("text", "choice", "raw"))
        return matcher.match(f"{group} ({last.strip('()')})") if upper and is_gloss else None
    field, unit = found
    shared = unit_in(group)
    if unit or not shared or field.kind in ("text", "choice"):
        return found
    is_stated = "(" in group or " in " in group
    return (field, shared) if converts(shared, field) or (is_stated and not guessed) else found
