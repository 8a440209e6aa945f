"""Prepares a layout from the villages' coordinates, the Network sheet's grid points and the grid's map."""

from __future__ import annotations

import numpy as np

from appraisal.inputs.network import sheet
from appraisal.inputs.network.sheet import Rows
from appraisal.inputs.statements import Statements
from appraisal.inputs.villages import MOST_CELLS, Texts
from appraisal.network.existing_grid import ExistingGrid
from appraisal.network.forest import Floats, Mask
from appraisal.problems import Problems
from appraisal.sheets.table import Table
from appraisal.wording import message


def existing_grid(statements: Statements) -> ExistingGrid:
    """The sheet's grid points come first. What is on the map is built already, and costs nothing."""
    names, places, cost, lines = np.empty(0, dtype=object), np.empty((0, 2)), np.empty(0), np.empty((0, 4))
    if statements.network is not None:
        rows = Rows(statements.network)
        names, cost = rows.texts(sheet.FROM), rows.numbers(sheet.COST)
        places = np.column_stack([rows.numbers(sheet.LONGITUDE), rows.numbers(sheet.LATITUDE)])
    if (mapped := statements.existing_grid) is not None:
        names = np.concatenate([names, np.array(mapped.point_names, dtype=object)])
        places, lines = np.vstack([places, mapped.points]), mapped.lines
        cost = np.concatenate([cost, np.zeros(len(mapped.points))])
    return ExistingGrid(names, places[:, 1], places[:, 0], cost, lines)


def are_placed(
    villages: Table, names: Texts, coordinates: tuple[Floats, Floats], needed: Mask, problems: Problems
) -> bool:
    """Whether all the villages that need a line laid to them have coordinates. Reports those without."""
    for field, values in zip((sheet.LATITUDE, sheet.LONGITUDE), coordinates, strict=True):
        blank = np.flatnonzero(np.isnan(values) & needed)
        if len(blank) and field.name not in villages.columns:
            told = message("input_network.no_coordinates", name=field.name)
            problems.error(villages.place, told, message("input_network.no_coordinates_remedy"))
            continue
        for row in map(int, blank[:MOST_CELLS]):
            told = message("input_network.not_placed", village=names[row], name=field.name)
            problems.error(villages.locate(field.name, row), told, message("input_network.not_placed_remedy"))
    return not (np.isnan(coordinates) & needed).any()
