"""Reads the limits of a tariff's blocks, as a tariff order prints them: "0-30", "31-100", "Above 100"."""

from __future__ import annotations

import math
import re
from dataclasses import replace

import numpy as np

from appraisal.problems import Problems
from appraisal.sheets import raw_text, read_value
from appraisal.sheets.cells import Typed
from appraisal.sheets.headings import heading_key
from appraisal.sheets.numerals import plain_characters
from appraisal.sheets.table import Field, Money, Table
from appraisal.wording import bare, message

_NUMBER = r"\d[\d,.]*"
_UNIT = r"(?P<unit>(?: ?(?:units?|kwh|यूनिट))?(?: ?(?:/|per|a) ?(?:month|year))?)"
_SLABS = [
    re.compile(pattern)
    for pattern in (
        rf"(?:from |de |above |> ?)?(?P<start>{_NUMBER})(?: ?(?:units?|kwh))?"
        rf" ?(?:-|(?:and )?up ?to|to|à|से) ?(?P<end>{_NUMBER}){_UNIT}",
        rf"(?:up ?to|first|below|jusqu'à|<=?|≤) ?(?P<end>{_NUMBER}){_UNIT}",
        rf"next (?P<more>{_NUMBER}){_UNIT}",
        rf"(?:above|over|beyond|more than|exceeding|plus de|>=?|≥) ?(?P<start>{_NUMBER}){_UNIT}",
        rf"(?P<start>{_NUMBER}){_UNIT} ?"
        r"(?:\+|(?:and|&|or) (?:above|over|more)|onwards|et plus|से अधिक)(?: units)?",
        rf"(?:all|balance|rest|remaining){_UNIT}",
    )
]


def with_limits(table: Table, limit: Field, key: str, money: Money, problems: Problems) -> Table:
    """The raw column of `limit` as numbers, blank for a last block. `key` names each row's class."""
    if limit.name not in table.columns:
        return table
    limits, reached = np.full(table.length, np.nan), dict[str, float]()
    bad = np.zeros(table.length, dtype=bool)
    for record, raw in enumerate(table.columns[limit.name]):
        place, errors = table.locate(limit.name, record), len(problems.errors)
        text = plain_characters(raw).casefold() if isinstance(raw, str) else ""
        cells = {"end": raw}
        if slab := next(filter(None, (pattern.fullmatch(text) for pattern in _SLABS)), None):
            parts = slab.groupdict()
            unit = parts.pop("unit").replace("यूनिट", "units")
            cells = {name: _like(raw, part + unit) for name, part in parts.items()}
        read = {name: read_value(cell, limit, place, problems, money=money) for name, cell in cells.items()}
        numbers = {name: value for name, value in read.items() if isinstance(value, float)}
        whose = heading_key(table.columns[key][record])
        so_far = reached.get(whose, 0.0)
        if not so_far <= numbers.get("start", so_far) <= so_far + 1:
            told = message("input_tariffs.slab_gap", slab=raw_text(raw), end=bare(so_far))
            problems.error(place, told, message("input_tariffs.slab_gap_remedy"))
        limits[record] = so_far + numbers["more"] if "more" in numbers else numbers.get("end", math.nan)
        if not math.isnan(limits[record]):
            reached[whose] = limits[record]
        bad[record] = len(problems.errors) > errors
    faults = {**table.bad, limit.name: bad} if bad.any() else table.bad
    return replace(table, columns={**table.columns, limit.name: limits}, bad=faults)


def _like(raw: object, text: str) -> Typed:
    """Text that is read as the cell would be, under its heading's unit."""
    typed = Typed(text)
    if isinstance(raw, Typed):
        typed.convention, typed.heading_unit = raw.convention, raw.heading_unit
    return typed
