"""Finds the villages that a list gives twice."""

from __future__ import annotations

import numpy as np
import pandas as pd

from appraisal.inputs import fields
from appraisal.inputs.village_list.reading import COORDINATES, SHEET
from appraisal.problems import Problems
from appraisal.sheets.table import Table
from appraisal.wording import joined, message


def report_repeats(table: Table, skips_bad_rows: bool, problems: Problems) -> None:
    """Names repeat in real lists, but with every figure and code alike the row was probably pasted twice.

    With the same coordinates too it is surely the same place, and so a bad row where those are left out.
    """
    names = table.columns.get(fields.VILLAGE.name)
    if names is None or not table.length:
        return
    codes = [each.texts for each in table.others if each.identifies and each.heading != SHEET]
    rows, groups = np.arange(table.length), np.zeros(table.length, dtype=np.intp)
    # Each column leaves fewer rows for the next to compare.
    for column in (names, *table.columns.values(), *codes):
        member, distinct = pd.factorize(column[rows])
        groups = pd.factorize(groups * (len(distinct) + 1) + member + 1)[0]
        is_shared = np.bincount(groups)[groups] > 1
        rows, groups = rows[is_shared], groups[is_shared]
        if not len(rows):
            return
    _, first, member = np.unique(groups, return_index=True, return_inverse=True)
    is_again = rows != rows[first][member]
    rows, originals = rows[is_again], rows[first][member][is_again]
    is_placed = np.zeros(len(rows), dtype=bool)
    if all(name in table.columns for name in COORDINATES):
        is_placed = ~np.isnan(table.columns[COORDINATES[0]][rows])
    if skips_bad_rows:
        for row, original in zip(rows[is_placed].tolist(), originals[is_placed].tolist(), strict=True):
            place, earlier = (table.locate(fields.VILLAGE.name, each) for each in (row, original))
            where = earlier.cell if (earlier.file, earlier.sheet) == (place.file, place.sheet) else earlier
            problems.error(place, message("input_list.same_place", where=where))
        rows, is_placed = rows[~is_placed], is_placed[:0]
    if len(rows):
        more = message("input_list.more_repeats", count=len(rows) - 1) if len(rows) > 1 else None
        flag = message("input_list.repeat_flag") if is_placed.any() else None
        problems.warn(
            table.locate(fields.VILLAGE.name, int(rows[0])),
            joined(message("input_list.repeat", name=names[rows[0]]), more),
            joined(message("input_list.repeat_remedy"), flag),
            rows,
        )
