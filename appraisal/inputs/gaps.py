"""Refuses a run in which something that the model needs is blank, or lies on an open bound."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from appraisal.formula import Input
from appraisal.inputs.run_inputs import RunInputs
from appraisal.inputs.villages import MOST_CELLS
from appraisal.model.assembly import Model
from appraisal.model.customers.classes import DOMESTIC
from appraisal.model.options.minigrid.quotation import quoted_npv
from appraisal.model.village import ht_km, lt_km
from appraisal.parameters.catalogue import objection
from appraisal.problems import Problems
from appraisal.wording import foremost, joined, message

# What a list may give in place of a column that it lacks.
_ALTERNATIVES = {
    ht_km.name: "input_villages.or_network",
    DOMESTIC.count.name: "input_villages.or_households",
    lt_km.name: "input_villages.or_line_per_connection",
}


def refuse_gaps(inputs: RunInputs, catalogue: Model, problems: Problems, asked: Collection[str] = ()) -> None:
    """Nothing that the model needs may be blank, or be read as zero. Those `asked` for already are left."""
    table, model, settled = inputs.statements.villages, inputs.model, inputs.precedence.settled
    for name, node in catalogue.inputs.items():
        is_needed = name in model.missing or (name in model.inputs and not model.inputs[name].optional)
        key, stated = node.key, settled.get(name)
        if node.scope == "search" or name in asked or not is_needed or (stated and node.shape != "single"):
            continue
        blank = np.broadcast_to(np.isnan(stated.values) if stated else True, table.length)
        if node.scope == "village" and key in table.columns and stated:
            blank = blank | ~stated.by_user
        if key in table.bad:
            blank = blank & ~table.bad[key]
        if not blank.any():
            continue
        # A quotation only stands in for a figure, whose own gaps are told.
        if name == quoted_npv.adopted.name and not stated and len(model.missing) > 1:
            continue
        if stated and stated.auto.any():
            origin = inputs.origin(node, int(np.argmax(stated.auto)))
            lacking = sorted(catalogue.lacking(catalogue[f"{key}_derived"], model.given))
            told = message("input_parameters.underivable", name=key, lacking=foremost(lacking, 6))
            remedy = message("input_parameters.underivable_remedy", count=len(lacking))
            problems.error(origin.place if origin else table.place, told, remedy)
        elif key in table.columns:
            _refuse_blank_cells(inputs, node, np.flatnonzero(blank), problems)
        elif blank.all() and node.scope != "village" and key in inputs.statements.blank_cells:
            if (cell := inputs.statements.blank_cells[key]) not in {each.place for each in problems.errors}:
                told = message("input_parameters.no_value", label=node)
                problems.error(cell, told, message("input_parameters.fill_in"))
        elif node.scope == "village":
            told = message("input_villages.no_column", name=key, label=node)
            alternative = message(_ALTERNATIVES[key]) if key in _ALTERNATIVES else None
            problems.error(table.place, told, joined(message("input_villages.no_column_remedy"), alternative))
        else:
            said = "input_parameters.missing" if blank.all() else "input_parameters.missing_for"
            villages = foremost(list(inputs.villages.names[blank]), 3)
            told = message(said, name=key, label=node, villages=villages)
            problems.error(
                replace(table.place, sheet=""), told, message("input_parameters.give_as_parameter")
            )


def _refuse_blank_cells(inputs: RunInputs, node: Input, rows: np.ndarray, problems: Problems) -> None:
    table, key = inputs.statements.villages, node.key
    may_be_none = objection(node, 0.0) is None and node.unit.symbol != "year"
    remedy = message(
        "input_villages.fill_in_or_zero" if may_be_none else "input_villages.fill_in", label=node
    )
    for row in map(int, rows[: problems.most(MOST_CELLS)]):
        village = inputs.villages.names[row]
        told = message(
            "input_villages.blank" if village else "input_villages.blank_unnamed", name=key, village=village
        )
        problems.error(table.locate(key, row), told, remedy)
    if len(rows) > problems.most(MOST_CELLS):
        told = message("input_villages.blank_further", name=key, count=len(rows) - MOST_CELLS)
        problems.error(table.locate(key, -1), told)


def refuse_open_bounds(inputs: RunInputs, problems: Problems) -> None:
    """The reader lets a column reach its bounds, but a divisor must lie inside them."""
    table = inputs.statements.villages
    for node in inputs.model.inputs.values():
        ends = [node.minimum] * node.above_minimum + [node.maximum] * node.below_maximum
        if ends and node.shape == "single" and (column := table.columns.get(node.key)) is not None:
            for row in map(int, np.flatnonzero(np.isin(column, np.array(ends)))[:MOST_CELLS]):
                if fault := objection(node, column[row]):
                    problems.error(table.locate(node.key, row), fault, message("input_parameters.correct"))
