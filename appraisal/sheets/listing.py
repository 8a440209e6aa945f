"""What the reader is told about a list that comes as someone else made it, with columns of its own."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from appraisal.problems import Place
from appraisal.sheets.grid import Cells
from appraisal.sheets.table import Field

# A column that gives no field is passed through, passed through as a code or place, or dropped.
Use = Literal["keep", "code", "skip"]
# Why another column shows a line to be no record. Each names a sentence.
Exclusion = Literal["higher_level", "wards", "rural_and_urban"]


@dataclass(frozen=True)
class Meaning:
    """What one heading stands for, as the user or a known layout says."""

    heading: str
    target: Field | Use
    # The unit of its numbers, if not the field's own or the one in the heading.
    unit: str = ""


@dataclass(frozen=True)
class SeenColumn:
    """How a column was taken, with a few of its entries."""

    # With any group heading above it, and without.
    heading: str
    own_heading: str
    samples: tuple[str, ...]
    target: Field | Use
    # Whether the reader did not know what to make of it.
    is_unknown: bool = False


@dataclass(frozen=True)
class Listing:
    meanings: tuple[Meaning, ...] = ()
    # The name of the known layout that the list is in, and its other headings, as `plain_words` gives them.
    layout: str = ""
    expected: re.Pattern[str] | None = None
    # The fields whose columns are passed through as well as read.
    passed_fields: tuple[str, ...] = ()
    # Given the unread columns by their plain words, and the names: the lines that are no records, by reason.
    exclude: Callable[[Mapping[str, Cells], Cells], Mapping[Exclusion, NDArray[np.bool_]]] = lambda *_: {}
    # The records to leave out, by the cell of their name, with the reason for each.
    set_aside: Mapping[Place, str] = field(default_factory=dict)
    observe: Callable[[Sequence[SeenColumn]], None] = lambda columns: None
