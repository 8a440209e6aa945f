"""Reads a ditto mark as the entry above it."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from appraisal.problems import Problems
from appraisal.sheets.cells import Misfit, raw_text
from appraisal.sheets.columns import Column
from appraisal.sheets.places import Axes
from appraisal.sheets.records import Body
from appraisal.wording import message

_SIGNS = ('"', '""', "''", ",,", "〃", "“", "”", "„", "’’")
_WORDS = ("do", "do.", "ditto", "as above", "same as above", "तदैव")
_MARKS = frozenset(
    form.format(spelt)
    for mark in (*_SIGNS, *_WORDS)
    for spelt in (mark, mark.capitalize(), mark.upper())
    for form in ("{}", "-{}-", "- {} -", "--{}--", "–{}–", "—{}—", "{}-", "-{}")
)
_UNCLEAR = Misfit("ditto", "input_cells.ditto", "input_cells.ditto_remedy")


def is_ditto(text: str) -> bool:
    return text in _MARKS


def read_dittos(body: Body, is_record: NDArray[np.bool_], axes: Axes, problems: Problems) -> None:
    """Replaces the columns of `body` that hold any."""
    for position, column in body.columns.items():
        lines = [line for line in _marked(body, position) if is_record[line]]
        if not lines:
            continue
        # The values may be the grid's own cells.
        column = body.columns[position] = replace(column, values=column.values.copy())
        if repeated := [line for line in lines if _repeat(column, line, is_record, axes.is_form)]:
            start = body.header.end_row
            told = message(
                "input_tables.ditto",
                within=axes.fields([position]),
                where=axes.records([line + start for line in repeated]),
            )
            problems.note(axes.at(repeated[0] + start, position), told)


def _marked(body: Body, position: int) -> list[int]:
    column = body.columns[position]
    if body.kind(position) == "text":
        found = np.flatnonzero(pd.Series(column.values, dtype=object).isin(_MARKS))
        return list(map(int, found))
    faulty = map(int, np.flatnonzero(column.faults >= 0))
    return [line for line in faulty if raw_text(body.cells[position][line]) in _MARKS]


def _repeat(column: Column, line: int, is_record: NDArray[np.bool_], is_form: bool) -> bool:
    above = line - 1
    while above >= 0 and not is_record[above] and not column.present[above]:
        above -= 1
    # Below a total it may repeat that, and in a form the entry above is another field's.
    if is_form or above < 0 or not (is_record[above] and column.present[above]):
        column.faults[line] = len(column.misfits)
        column.misfits.append(_UNCLEAR)
        return False
    for cells in (column.values, column.auto, column.faults):
        cells[line] = cells[above]
    return True
