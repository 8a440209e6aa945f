"""The table of costs and benefits by year."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from appraisal.report.subject import Subject
from appraisal.report.tables import Column, Denomination, Row, Table, numbers, row
from appraisal.report.wording import paragraph

Floats = NDArray[np.float64]
_YEAR_WIDTH = 11


def rows(subject: Subject, years: Sequence[int], cells: Sequence[Sequence[str]]) -> list[Row]:
    """Years that follow one another with the same cells share a row."""
    found = []
    for shown, run in groupby(zip(years, cells, strict=True), lambda each: tuple(each[1])):
        first, *later = (str(int(year)) for year, _ in run)
        found.append(row(subject.say("report.range", low=first, high=later[-1]) if later else first, *shown))
    return found


def _happening(flows: Sequence[Floats]) -> NDArray[np.intp]:
    return np.flatnonzero((np.abs(np.nan_to_num(flows)) >= 0.5).any(axis=0))


def in_use(flows: Sequence[Floats]) -> int:
    """The number of years up to the last in which anything happens."""
    happening = _happening(flows)
    return int(happening[-1]) + 1 if len(happening) else 0


def table(
    subject: Subject,
    years: Sequence[int] | NDArray[np.int_],
    costs: Mapping[str, Floats],
    benefits: Mapping[str, Floats],
    net: Floats,
    present_values: Sequence[float] | None = None,
    note: str = "",
) -> Table | None:
    """`present_values` are those of the costs, the benefits and the net flow, in that order."""
    say = subject.say
    flows = [*costs.values(), *benefits.values(), net]
    count = in_use(flows)
    if not count:
        return None
    money = Denomination(
        subject.words, [*(np.abs(each).max() for each in flows), *(present_values or ())], len(flows)
    )
    start = int(_happening(flows)[0])
    cells = [[money.digits(each[year]) for each in flows] for year in range(start, count)]
    body = rows(subject, [int(year) for year in years[start:count]], cells)
    headings = [*costs, *benefits, say("report_accounts.yearly.net")]
    totals = [] if present_values is None else [*map(money.digits, present_values)]
    return Table(
        say("report.with_unit", label=say("report_accounts.yearly.title"), unit=money.name),
        [
            Column(say("report_accounts.yearly.year")),
            *(numbers(heading, round((100 - _YEAR_WIDTH) / len(headings) - 0.5, 1)) for heading in headings),
        ],
        [
            *body,
            *([row(say("report_accounts.yearly.present_value"), *totals, kind="total")] if totals else []),
        ],
        paragraph(say("report_accounts.yearly.merged") if len(body) < len(cells) else "", note),
        is_dense=True,
    )
