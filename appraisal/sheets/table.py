"""What the reader is asked to find in a sheet, and what it gives back."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any, Literal

from numpy.typing import NDArray

from appraisal.formula import Node
from appraisal.problems import Place
from appraisal.wording import Text

Kind = Literal["number", "text", "choice", "ratings", "list", "raw"]


class Trust(IntEnum):
    """How sure it is that a heading means a field. Of several columns, the surest is read."""

    TOLD = 0
    OWN_NAME = 1
    # From here on, a heading counts only if the column's entries fit the field.
    LAYOUT = 2
    OTHER_NAME = 3
    LAST_RESORT = 4


@dataclass(frozen=True)
class Field:
    """One column that a sheet may hold.

    A column of each kind is read as:

    - number: float64 in `unit`, NaN where the cell is blank, bad or `auto`;
    - text: str objects, trimmed, "" where blank;
    - choice: float64 positions in `choices`, NaN where blank;
    - ratings: a tuple of floats a cell, so that "2 x 25 + 63" is (25, 25, 63), and () where blank;
    - list: a tuple of floats a cell, in `unit`, and () where blank;
    - raw: the cell untouched, for `read_value` once its meaning is known, and None where blank.
    """

    name: str
    label: str
    kind: Kind = "number"
    # Words joined by "/", such as "km", "money/kWh" or "kg/acre"; "share" is a fraction, shown in per cent.
    unit: str = ""
    aliases: tuple[str, ...] = ()
    choices: tuple[str, ...] = ()
    whole: bool = False
    minimum: float | None = None
    maximum: float | None = None
    allows_auto: bool = False
    # What a lone dash stands for. It is unclear where a blank has a meaning other than zero.
    dash: Literal["zero", "blank", "unclear"] = "zero"
    # Whether "+2%" could be meant as a change to another value.
    may_be_change: bool = False
    # A field may be listed again with aliases that are less sure. `doubt` is the key of a warning of what
    # else they could mean, with the placeholders {heading} and {label}.
    trust: Trust = Trust.OWN_NAME
    doubt: str = ""
    # Words by which a second column for this field is known to name a part of the first.
    parts: tuple[str, ...] = ()
    # A pattern for the words that may stand before a number, as in "Tier 3".
    preface: str = ""
    node: Node | None = field(default=None, compare=False, repr=False)

    @property
    def named(self) -> Node | Text:
        """Its label in a sentence, which follows that of the model's input where it is the same."""
        return self.node if self.node is not None and self.node.title == self.label else Text(self.label)


@dataclass(frozen=True)
class OtherColumn:
    """A column that goes through to the results as it was typed."""

    heading: str
    # str objects, "" where blank.
    texts: NDArray[Any]
    # Whether it holds codes or places, which tell one record from another.
    identifies: bool = False


@dataclass(frozen=True)
class LeftOutRow:
    """A faulty record that the user chose to go without."""

    # The cell of its name.
    place: Place
    reason: str
    # As typed, by heading.
    cells: Mapping[str, str]


@dataclass(frozen=True)
class Table:
    """The records of one sheet, by field name. Only the fields that the sheet holds are present."""

    place: Place
    length: int
    columns: Mapping[str, NDArray[Any]]
    # By field, where it has any: the cells that say `auto`, and those already reported as errors.
    auto: Mapping[str, NDArray[Any]]
    bad: Mapping[str, NDArray[Any]]
    # The place of (field, record); a record of -1 is the heading. It can be pickled.
    locate: Callable[[str, int], Place]
    others: tuple[OtherColumn, ...] = ()
    left_out: tuple[LeftOutRow, ...] = ()


@dataclass(frozen=True)
class Money:
    """The run's currency, so that an amount typed in another one is refused."""

    code: str
    symbol: str
