"""What has been typed into a workbook since it was written. This needs the record alone, and no model."""

from __future__ import annotations

import math
from collections import defaultdict
from dataclasses import dataclass, field, replace

from appraisal.workbook.audit.findings import Finding, Kind, listed
from appraisal.workbook.audit.layout import Layout, Pair
from appraisal.workbook.audit.references import Area, taken_apart
from appraisal.workbook.result.grid import Value, address

# Some programs save fifteen digits.
_AS_SAVED = 1e-13
_MOST_NAMED = 8


@dataclass
class Changes:
    findings: list[Finding] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    inputs: list[Pair] = field(default_factory=list)
    # The cells, other than inputs, that no longer do what they did.
    broken: list[Pair] = field(default_factory=list)


def same(one: Value, other: Value, relative: float = _AS_SAVED, absolute: float = 0) -> bool:
    if isinstance(one, int | float) and isinstance(other, int | float):
        return math.isclose(one, other, rel_tol=relative, abs_tol=absolute)
    if isinstance(one, str) and isinstance(other, str):
        return one.split() == other.split()
    return one is None and other is None


def find_changes(layout: Layout) -> Changes:
    changes = Changes(list(layout.deletions()), list(layout.notes()))
    left_behind: list[Pair] = []
    orphaned: list[Pair] = []
    for pair in layout.pairs:
        was, now = pair.was, pair.now
        if pair.at is None:
            changes.broken.append(pair)
        elif pair.strip.is_input:
            # A converted price is as it was while it keeps its formula.
            if was.formula and now.formula and _formula(layout, pair) == "same":
                continue
            if was.formula or now.formula or not same(was.value, now.value):
                changes.inputs.append(pair)
                remark = f"by the formula {now.formula}" if now.formula else ""
                changes.findings.append(layout.finding("input changed", pair, was.value, now.value, remark))
        elif was.formula and now.formula:
            if (verdict := _formula(layout, pair)) == "same":
                continue
            changes.broken.append(pair)
            if verdict == "altered":
                changes.findings.append(layout.finding("formula altered", pair, was.formula, now.formula))
            else:
                (left_behind if verdict == "left behind" else orphaned).append(pair)
        elif was.formula or now.formula or not same(was.value, now.value):
            changes.broken.append(pair)
            is_text = isinstance(was.value, str) and not pair.strip.node
            kind: Kind = (
                "formula typed over" if was.formula else "text changed" if is_text else "value changed"
            )
            changes.findings.append(
                layout.finding(kind, pair, was.formula or was.value, now.formula or now.value)
            )
    for pairs, kind, remark in (
        (
            left_behind,
            "references not moved",
            "point to where cells or sheets were before they were moved or renamed",
        ),
        (orphaned, "deleted", "read what was deleted"),
    ):
        if pairs:
            finding = layout.finding(
                kind, pairs[0], None, None, f"{len(pairs):,} formulas, from this one on, {remark}"
            )
            changes.findings.append(finding)
    _additions(layout, changes)
    return changes


def _formula(layout: Layout, pair: Pair) -> str:
    if layout.is_as_written and pair.was.formula == pair.now.formula:
        return "same"
    shape, areas = taken_apart(pair.was.formula, pair.tab)
    tab = layout.placings[pair.tab].tab
    now = taken_apart(pair.now.formula, tab)
    moved = [layout.moved(area) for area in areas]
    if now == (shape, moved):
        return "same"
    if None in moved:
        return "orphaned"
    return "left behind" if now == taken_apart(pair.was.formula, tab) else "altered"


def _additions(layout: Layout, changes: Changes) -> None:
    """A new cell is a finding where a formula's range takes it in, and otherwise a note."""
    known = defaultdict(set)
    for pair in layout.pairs:
        known[pair.tab].add(pair.at)
    added = {
        placing.tab: cells
        for tab, placing in layout.placings.items()
        if (cells := sorted(layout.returned.sheets[placing.tab].keys() - known[tab]))
    }
    ranges = _ranges(layout) if added else {}
    for tab, cells in added.items():
        unread = []
        for row, column in cells:
            cell = layout.returned.sheets[tab][row, column]
            readers = [
                reader
                for area, found in ranges.get(tab.casefold(), {}).items()
                if area.top <= row <= area.bottom and area.left <= column <= area.right
                for reader in found
            ]
            # Sums pass over words, as they do over a heading.
            if readers and (cell.formula or not isinstance(cell.value, str)):
                finding = Finding("cell added", tab, address(row, column), "", now=cell.formula or cell.value)
                changes.findings.append(replace(finding, remark="within a range that formulas read"))
                changes.broken += readers
            else:
                unread.append(address(row, column))
        if unread:
            changes.notes.append(
                f"{tab}: cells were added that no result rests on: {listed(unread, _MOST_NAMED)}."
            )


def _ranges(layout: Layout) -> dict[str, dict[Area, list[Pair]]]:
    """By sheet, each range that a formula reads, as it now lies, with the cells that read it."""
    ranges: dict[str, dict[Area, list[Pair]]] = defaultdict(lambda: defaultdict(list))
    for pair in layout.pairs:
        if ":" in pair.was.formula:
            for area in filter(None, map(layout.moved, taken_apart(pair.was.formula, pair.tab)[1])):
                ranges[area.tab][area].append(pair)
    return ranges
