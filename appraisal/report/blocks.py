"""What a report is made of. `report/blocks.html` draws each kind."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, Literal

from appraisal.report.charts import Chart
from appraisal.report.tables import Table

# The letters of large type that fit across the page.
_TILE_LETTERS = 56


@dataclass(frozen=True)
class Note:
    kind: ClassVar[str] = "note"
    text: str

    def __bool__(self) -> bool:
        return bool(self.text)


@dataclass(frozen=True)
class Bullets:
    kind: ClassVar[str] = "bullets"
    items: Sequence[str]

    def __bool__(self) -> bool:
        return bool(self.items)


@dataclass(frozen=True)
class Abreast:
    """Short tables side by side."""

    kind: ClassVar[str] = "abreast"
    tables: Sequence[Table]


@dataclass(frozen=True)
class Drawn:
    """Something with a template of its own, which knows it as `it`."""

    kind: ClassVar[str] = "drawn"
    template: str
    it: object


# Text is a paragraph. What is None or empty is passed over.
Block = str | Table | Chart | Note | Bullets | Abreast | Drawn | None


@dataclass(frozen=True)
class Part:
    # Its anchor in the page.
    key: str
    title: str
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Tile:
    """A figure in large type."""

    name: str
    value: str
    remark: str = ""


@dataclass(frozen=True)
class FirstPage:
    headline: str
    reason: str
    tone: Literal["gain", "loss"] = "gain"
    tiles: Sequence[Tile] = ()
    # What could make the headline wrong.
    cautions: Sequence[str] = ()
    # Each a heading and its paragraph. One with no text is left out.
    findings: Sequence[tuple[str, str]] = ()
    blocks: Sequence[Block] = ()

    @property
    def has_long_tiles(self) -> bool:
        return any(len(tile.value) * len(self.tiles) > _TILE_LETTERS for tile in self.tiles)


def side_by_side(*tables: Table | None) -> Block:
    shown = [each for each in tables if each]
    return Abreast(shown) if len(shown) > 1 else next(iter(shown), None)
