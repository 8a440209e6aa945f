"""The table of results: one row a village, in input order."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from appraisal.formula import Evaluation, Figure, Node, Return
from appraisal.formula.evaluation import INCALCULABLE
from appraisal.inputs.run_inputs import RunInputs
from appraisal.model.assembly import Model
from appraisal.problems import Problems
from appraisal.wording import Text, message

SEVERAL_RATES = "several rates give zero; this is the highest"


def columns_of(inputs: RunInputs, nodes: Sequence[Node]) -> dict[str, NDArray[np.float64]]:
    """Some figures for every village, worked out a block of villages at a time."""
    parts: dict[str, list[NDArray[np.float64]]] = {node.name: [] for node in nodes}
    for block in inputs.blocks():
        evaluation = inputs.evaluation.select(block)
        for name, columns in parts.items():
            columns.append(evaluation.column(name))
    return {name: np.concatenate(columns) for name, columns in parts.items()}


def headline_columns(inputs: RunInputs) -> dict[str, NDArray[np.float64]]:
    """The stage NPVs. A village for which any is not a number is refused."""
    model = inputs.model
    columns, problems = (
        columns_of(inputs, [*model.headlines, *(each.npv for each in model.choice.candidates.values())]),
        Problems(),
    )
    for row in map(int, np.flatnonzero(np.isnan(list(columns.values())).any(axis=0))[:20]):
        name = next(name for name, column in columns.items() if np.isnan(column[row]))
        reason = inputs.evaluation.select(row).shown(name)
        remedy = "input_plan.incalculable_remedy" if reason == INCALCULABLE else "input_plan.no_value_remedy"
        told = message(
            "input_plan.no_value", name=name, village=inputs.villages.names[row], reason=Text(str(reason))
        )
        problems.error(inputs.statements.villages.locate("village", row), told, message(remedy))
    problems.raise_errors()
    return columns


def ranks_by(values: NDArray[np.float64]) -> NDArray[np.int64]:
    """1 for the highest. Equal values share a rank, as with Excel's RANK."""
    return (len(values) - np.searchsorted(np.sort(values), values, side="right") + 1).astype(np.int64)


def has_note(node: Node) -> bool:
    return isinstance(node, Figure) and bool(node.guards or node.if_not_found)


def result_blocks(
    inputs: RunInputs, found: Mapping[str, NDArray[Any]], later: Mapping[str, NDArray[Any]]
) -> Iterator[pd.DataFrame]:
    """A figure that may be blank has a `<name>_note`.

    `found` holds the released columns that searches give, and `later` those that go after the released ones.
    One of those takes the place of a figure of the same name.
    """
    villages, setting, model = inputs.villages, inputs.setting, inputs.model
    for block in inputs.blocks():
        evaluation = inputs.evaluation.select(block)
        columns: dict[str, Any] = {
            "village": villages.names[block],
            "region": villages.regions[block],
            "crop_change": villages.crop_changes[block],
            **{name: column[block] for name, column in found.items()},
        }
        columns |= _figures(evaluation, model.results)
        columns |= {
            "not_appraised": "; ".join(inputs.model.not_appraised),
            "notes": villages.notes[block],
            "parameter_set": setting.set_name,
            "currency": setting.currency,
            "price_year": setting.price_year,
        }
        columns |= _figures(evaluation, model.further_results)
        for each in _returns(model):
            if (note := f"{each.rate.name}_note") in columns:
                columns[note][~np.isnan(evaluation.column(each.other))] = SEVERAL_RATES
        columns |= {name: column[block] for name, column in later.items()}
        columns |= {heading: texts[block] for heading, texts in villages.beside(columns).items()}
        yield pd.DataFrame(columns, index=pd.RangeIndex(block.start, block.stop))


def _figures(evaluation: Evaluation, nodes: Sequence[Node]) -> dict[str, NDArray[Any]]:
    columns = {}
    for node in nodes:
        columns[node.name] = _values(evaluation, node)
        if has_note(node):
            columns[f"{node.name}_note"] = evaluation.reasons(node)
    return columns


def _returns(model: Model) -> Iterator[Return]:
    yield from (model.grid.indicators.financial_return, model.recommended.economic_return)
    for each in model.appraisals.values():
        yield from (each.indicators.economic_return, *([each.finance.equity_return] if each.finance else []))


def _values(evaluation: Evaluation, node: Node) -> NDArray[Any]:
    column = evaluation.column(node)
    if not node.choices:
        return column
    return np.array([*node.choices, ""], dtype=object).take(np.nan_to_num(column, nan=-1).astype(np.intp))
