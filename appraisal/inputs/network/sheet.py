"""The Network sheet. A row with a `to` is a segment; a row without one describes the point in `from`."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from appraisal.inputs import fields
from appraisal.inputs.villages import MOST_CELLS
from appraisal.model import feeders
from appraisal.network.forest import Floats, Indices, Mask
from appraisal.problems import Problems
from appraisal.sheets import Sheet, read_table
from appraisal.sheets.table import Field, Money, Table
from appraisal.wording import message

NAME = "Network"
FROM = Field(
    "from", "From", "text", aliases=("from node", "upstream", "parent", "start", "grid point", "substation")
)
TO = Field("to", "To", "text", aliases=("to node", "downstream", "child", "end"))
KM = Field(
    "km",
    "Length",
    unit="km",
    aliases=("distance", "line length", "segment length", "HT line", "ht_km"),
    minimum=0,
    maximum=5000,
)
LATITUDE, LONGITUDE, COST = fields.fields_of((feeders.latitude, feeders.longitude, feeders.substation_cost))
_COLUMNS = (FROM, TO, KM, LATITUDE, LONGITUDE, replace(COST, aliases=("cost",)), fields.NOTES)


def read_network(sheet: Sheet | None, money: Money, problems: Problems) -> Table | None:
    """None where there is no such sheet, or nothing below its headings."""
    if sheet is None or sheet.is_empty:
        return None
    errors = len(problems.errors)
    table = read_table(sheet, _COLUMNS, problems, key=FROM.name, money=money)
    return table if table.length or len(problems.errors) > errors else None


@dataclass(frozen=True)
class Rows:
    table: Table

    def texts(self, field: Field) -> NDArray[np.object_]:
        return self.table.columns.get(field.name, np.full(self.table.length, "", dtype=object))

    def numbers(self, field: Field) -> Floats:
        return self.table.columns.get(field.name, np.full(self.table.length, np.nan))

    @property
    def segments(self) -> Indices:
        return np.flatnonzero(self.texts(TO) != "")

    @property
    def points(self) -> Indices:
        return np.flatnonzero(self.texts(TO) == "")

    def check(self, problems: Problems) -> None:
        def refuse(wrong: Mask, field: Field, fault: str) -> None:
            for row in map(int, np.flatnonzero(wrong)[:MOST_CELLS]):
                ends = {"start": self.texts(FROM)[row], "end": self.texts(TO)[row]}
                told = message(f"input_segments.row.{fault}", name=field.name, **ends)
                heading = field if field.name in self.table.columns else FROM
                problems.error(
                    self.table.locate(heading.name, row), told, message(f"input_segments.row.{fault}_remedy")
                )

        is_segment = self.texts(TO) != ""
        has_km, has_latitude, has_longitude, has_cost = (
            ~np.isnan(self.numbers(field)) for field in (KM, LATITUDE, LONGITUDE, COST)
        )
        refuse(is_segment & ~has_km, KM, "no_length")
        refuse(~is_segment & has_km, TO, "no_end")
        for field, given in ((LATITUDE, has_latitude | has_longitude), (COST, has_cost)):
            refuse(is_segment & given, field, "of_a_point")
        for field, blank in ((LATITUDE, ~has_latitude), (LONGITUDE, ~has_longitude)):
            wrong = ~is_segment & blank & ((has_latitude | has_longitude) if is_segment.any() else ~has_km)
            refuse(wrong, field, "no_coordinate")
