"""The recorded run, and the changed input cells as checked edits to it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from appraisal.formula import Evaluation, Input
from appraisal.inputs.recorded import Edit, with_later_inputs
from appraisal.inputs.resolving import resolve
from appraisal.inputs.run_inputs import RunInputs
from appraisal.parameters.catalogue import objection
from appraisal.problems import Place, Problems, refusal
from appraisal.wording import Message, message
from appraisal.workbook.audit.layout import Layout, Pair
from appraisal.workbook.audit.opening import Returned
from appraisal.workbook.record_schema import Record
from appraisal.workbook.result.grid import Value, address


def original_run(returned: Returned, problems: Problems) -> RunInputs:
    """The recorded statements, settled by this release. `problems` is told of inputs new to it."""
    record, book = returned.record, returned.book
    if record.statements is None:
        told = message("input_workbook.values_only")
        raise refusal(Place(book.name), told, message("input_workbook.run_original_remedy"))
    statements = replace(record.statements, files=book.files)
    return resolve(with_later_inputs(statements, record.known, problems), Problems())


def as_written(record: Record, original: RunInputs) -> RunInputs:
    """The run with the model that the cells hold, and with what the searches found at the time."""
    model, values = original.model, dict(original.evaluation.inputs)
    strips = {strip.node: strip for sheet in record.sheets for strip in sheet.strips if strip.node}
    model = model if record.shape is None else record.shape.given_to(model)
    graph = model if record.shape is None else model.by_year
    for name, node in graph.inputs.items():
        if name in strips and (node.scope == "search" or name not in values):
            values[name] = np.array([_position(node, value) for value in strips[name].values])
        elif node.scope == "search":
            values.setdefault(name, np.array(math.nan))
    return replace(original, model=model, evaluation=Evaluation(graph, values, original.evaluation.rows))


def _position(node: Input, value: Value) -> float:
    if isinstance(value, str):
        return node.choices.index(value) if value in node.choices else math.nan
    return math.nan if value is None else value


def public_name(recorded: str) -> str:
    """An input keeps this name in every release, even when it becomes the adopted value of a figure."""
    return recorded.removesuffix("_adopted")


def place_of(layout: Layout, pair: Pair) -> Place:
    assert pair.at is not None
    return Place(layout.returned.book.name, layout.placings[pair.tab].tab, address(*pair.at))


def edits_in(layout: Layout, changed: Sequence[Pair], original: RunInputs, problems: Problems) -> list[Edit]:
    """A cell that its input cannot take is an error, and gives no edit."""
    edits: list[Edit] = []
    rows: dict[str, list[float | None]] = {}
    places: dict[str, Place] = {}
    inputs = {node.key: node for node in original.model.inputs.values()}
    for pair in changed:
        place, node = place_of(layout, pair), inputs.get(public_name(pair.strip.node))
        if node is None:
            told = message("input_workbook.cell.unknown", name=pair.strip.node)
            problems.error(place, told, message("input_workbook.cell.unknown_remedy"))
        elif fault := _fault(node, pair):
            problems.error(place, *fault)
        elif node.shape != "single" and pair.strip.runs != "across":
            # It was one number when the workbook was written.
            number = _number(node, pair)
            edits.append(Edit(node, None, None if number is None else (number,), place))
        elif node.shape == "single":
            edits.append(Edit(node, pair.index if pair.strip.runs else None, _number(node, pair), place))
        else:
            recorded = [None if each is None else float(each) for each in pair.strip.values]
            rows.setdefault(node.name, recorded)[pair.index] = _number(node, pair)
            places.setdefault(node.name, place)
    for name, cells in rows.items():
        node, numbers = original.model.inputs[name], [each for each in cells if each is not None]
        # The spare years are not part of the input.
        while node.shape == "years" and len(numbers) > 1 and numbers[-1] == 0:
            numbers.pop()
        if numbers or node.optional:
            edits.append(Edit(node, None, tuple(numbers) or None, places[name]))
        else:
            told = message("input_workbook.cell.blank", name=node.key)
            problems.error(places[name], told, message("input_workbook.cell.blank_row_remedy"))
    return edits


def _number(node: Input, pair: Pair) -> float | None:
    value = pair.now.value
    if isinstance(value, str):
        return float([choice.casefold() for choice in node.choices].index(value.casefold()))
    return value


def _fault(node: Input, pair: Pair) -> tuple[Message, Message] | None:
    """Words that a spreadsheet would pass over or choke on are never read as a number."""
    value = pair.now.value
    if value is None and pair.now.formula:
        told = message("input_workbook.cell.no_stored_value", name=node.key)
        return told, message("input_workbook.cell.no_stored_value_remedy")
    if value is None:
        if node.optional or node.shape == "list":
            return None
        return message("input_workbook.cell.blank", name=node.key), message(
            "input_workbook.cell.blank_remedy"
        )
    if node.choices:
        if isinstance(value, str) and value.casefold() in map(str.casefold, node.choices):
            return None
        told = message("input_workbook.cell.no_choice", name=node.key, typed=str(value))
        return told, message("input_workbook.cell.no_choice_remedy", choices=node.choices)
    if isinstance(value, str):
        remedy = (
            "input_workbook.cell.optional_text_remedy" if node.optional else "input_workbook.cell.text_remedy"
        )
        return message("input_workbook.cell.text", name=node.key, typed=value[:40]), message(remedy)
    fault = objection(node, value if node.shape == "single" else (value,))
    return (fault, message("input_workbook.cell.remedy")) if fault else None
