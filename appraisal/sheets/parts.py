"""Names the records of a list that gives a whole and its parts, such as a village and its habitations."""

from __future__ import annotations

import numpy as np

from appraisal.problems import Problems
from appraisal.sheets.cells import Unreadable, excerpt, raw_text
from appraisal.sheets.dittos import is_ditto
from appraisal.sheets.grid import Cells, as_objects
from appraisal.sheets.header import Header
from appraisal.sheets.places import Axes
from appraisal.sheets.records import says_total
from appraisal.wording import message


def name_parts(
    header: Header, cells: list[Cells], whole: int, part: int, axes: Axes, problems: Problems
) -> None:
    """Replaces the parts' names with "part (whole)". A whole is named once, above its further parts."""
    wholes, parts = (np.array(as_objects(cells[at]), dtype=object) for at in (whole, part))
    above = ""
    for line, (outer, inner) in enumerate(zip(map(raw_text, wholes), map(raw_text, parts), strict=True)):
        is_numbered = outer.strip("()").isdecimal() and inner.strip("()").isdecimal()
        if isinstance(parts[line], Unreadable) or inner == header.headings[part].text or is_numbered:
            continue
        if outer.startswith("#") or says_total(outer):
            parts[line], above = outer, outer * outer.startswith("#")
        elif inner.startswith("#") or says_total(inner):
            above = outer or above
        elif outer or inner:
            wholes[line] = above = above if not outer or is_ditto(outer) else outer
            is_plain = inner in ("", "-", above) or above.startswith("#")
            parts[line] = above if is_plain else f"{inner} ({above})" if above else inner
    cells[whole], cells[part] = wholes, parts
    outer, inner = (excerpt(header.headings[at].text) for at in (whole, part))
    problems.note(
        axes.at(header.headings[part].row, part), message("input_tables.parts", part=inner, whole=outer)
    )
