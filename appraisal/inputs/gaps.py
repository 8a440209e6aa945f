"""Refuses a run in which something that the model needs is blank, or lies on an open bound."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from appraisal.display import listed
from appraisal.formula import Input
from appraisal.inputs import fields
from appraisal.inputs.programme_inputs import ALTERNATIVES
from appraisal.inputs.run_inputs import RunInputs
from appraisal.inputs.villages import MOST_CELLS
from appraisal.model.assembly import Model
from appraisal.model.options.minigrid.quotation import quoted_npv
from appraisal.parameters.catalogue import objection
from appraisal.problems import Problems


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
            message = f"{key} is auto, but it cannot be derived without {listed(lacking, 6)}."
            problems.error(
                origin.place if origin else table.place, message, "Give those, or give it a value."
            )
        elif key in table.columns:
            _refuse_blank_cells(inputs, node, np.flatnonzero(blank), problems)
        elif blank.all() and node.scope != "village" and key in inputs.statements.blank_cells:
            if (cell := inputs.statements.blank_cells[key]) not in {each.place for each in problems.errors}:
                problems.error(cell, f"“{node.title}” has no value.", "Fill it in.")
        elif node.scope == "village":
            message = f"There is no column for {key} ({node.label.lower()})."
            remedy = "Add one, or give one value for all villages as a parameter."
            problems.error(table.place, message, f"{remedy} {ALTERNATIVES.get(key, '')}".strip())
        else:
            whom = "" if blank.all() else f" for {listed(list(inputs.villages.names[blank][:1000]), 3)}"
            message = f"{key} ({node.title.lower()}) has no value{whom}."
            problems.error(
                replace(table.place, sheet=""), message, "Give it in the Parameters sheet, or with --set."
            )


def _refuse_blank_cells(inputs: RunInputs, node: Input, rows: np.ndarray, problems: Problems) -> None:
    table, key = inputs.statements.villages, node.key
    may_be_none = objection(node, 0.0) is None and node.unit.symbol != "year"
    remedy = f'Fill in "{fields.field_of(node).label}"{"; type 0 if there is none" * may_be_none}.'
    for row in map(int, rows[: problems.most(MOST_CELLS)]):
        message = f"{key} is blank for {inputs.villages.names[row] or 'this village'}."
        problems.error(table.locate(key, row), message, remedy)
    if len(rows) > problems.most(MOST_CELLS):
        problems.error(table.locate(key, -1), f"{key} is blank for {len(rows) - MOST_CELLS:,} more villages.")


def refuse_open_bounds(inputs: RunInputs, problems: Problems) -> None:
    """The reader lets a column reach its bounds, but a divisor must lie inside them."""
    table = inputs.statements.villages
    for node in inputs.model.inputs.values():
        ends = [node.minimum] * node.above_minimum + [node.maximum] * node.below_maximum
        if ends and node.shape == "single" and (column := table.columns.get(node.key)) is not None:
            for row in map(int, np.flatnonzero(np.isin(column, np.array(ends)))[:MOST_CELLS]):
                if fault := objection(node, column[row]):
                    problems.error(table.locate(node.key, row), fault, "Correct it.")
