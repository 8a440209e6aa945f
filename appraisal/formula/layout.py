"""The order and grouping in which figures are shown, whatever shows them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from appraisal.formula.nodes import Node


@dataclass(frozen=True)
class Block:
    """Figures under one heading. What they need, if it is listed nowhere, is put in just ahead of them."""

    title: str
    nodes: Sequence[Node]


@dataclass(frozen=True)
class Comparison:
    """Nodes side by side, as (label, one node a heading). It shows them; their rows are in the blocks."""

    title: str
    headings: Sequence[str]
    rows: Sequence[tuple[str, Sequence[Node]]]


@dataclass(frozen=True)
class Section:
    key: str
    # Short enough for a sheet's tab.
    tab: str
    title: str
    introduction: str
    blocks: Sequence[Block]
    comparisons: Sequence[Comparison] = ()
    # Shown only if these can be worked out.
    needs: Sequence[Node] = ()
    # Too much detail for a table of many villages.
    one_village_only: bool = False

    def nodes(self) -> Iterator[Node]:
        for block in self.blocks:
            yield from block.nodes

    def compared(self) -> Iterator[Node]:
        for comparison in self.comparisons:
            for _, nodes in comparison.rows:
                yield from nodes
