"""What an audit finds."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from appraisal.wording import Wording
from appraisal.workbook.result.grid import Value

Kind = Literal[
    "input changed",
    "formula altered",
    "formula typed over",
    "value changed",
    "text changed",
    "cell added",
    "deleted",
    "references not moved",
    "hidden",
    "name changed",
    "stored value disagrees",
    "not recalculated",
    "record disagrees",
]


@dataclass(frozen=True)
class Finding:
    kind: Kind
    # As the file now names them. The cell is "" for a whole sheet.
    sheet: str
    cell: str
    # The input or figure, or the label of its row.
    what: str
    # A formula or a value. For a stored value, `was` is what it should be.
    was: Value = None
    now: Value = None
    # The village or year, where the input or figure has a cell for each.
    which: str = ""
    remark: str = ""


def listed(items: Sequence[str], most: int) -> str:
    """For the audit's account, which is in the shipped words: a workbook carries no others."""
    return Wording("", "en").listed(items, most)
