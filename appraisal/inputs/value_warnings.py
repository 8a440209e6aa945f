"""Warnings on values that are allowed, but may not do what the user expects."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from appraisal.formula import Adoptable, Input
from appraisal.inputs.conversion import is_same_year
from appraisal.inputs.model_checks import MOST_WARNINGS
from appraisal.inputs.precedence import Settled
from appraisal.inputs.run_inputs import RunInputs
from appraisal.inputs.stale_prices import warn_of_multiples
from appraisal.model.assembly import catalogue_of
from appraisal.model.conversion import price_index
from appraisal.model.energy import economic_energy_cost, energy_cost_per_kwh
from appraisal.model.feeders import substation_cost
from appraisal.model.sections import displaced_inputs
from appraisal.model.timing import discount_rate
from appraisal.parameters.currency import is_money
from appraisal.parameters.loader import COMMON_VALUES
from appraisal.problems import Place, Problems
from appraisal.wording import Quantity, foremost, joined, message, quoting


def warn_of_values(inputs: RunInputs, problems: Problems) -> None:
    model, catalogue = inputs.model, catalogue_of(inputs.model.structure)
    feeding = {read.name for name in model.figures for read in model.reads(name)}
    masks = [
        node for node in catalogue.figures.values() if isinstance(node, Adoptable) and node.name in feeding
    ]
    multiples = {node.name for node in warn_of_multiples(inputs, problems)}
    for name, settled in inputs.precedence.settled.items():
        node = catalogue.inputs[name]
        has_no_column = node.scope == "village" and name not in inputs.statements.villages.columns
        if has_no_column and name in model.inputs and not settled.by_user.any():
            value = Quantity(settled.values[0], node.unit, exact=True)
            told = inputs.setting.words.message("input_values.no_column", name=name, value=value)
            place, origin = inputs.statements.villages.place, inputs.origin(node, 0)
            # A set for short lists expects such a column to be missing.
            if inputs.statements.parameter_set.asked_first and origin and origin.where != COMMON_VALUES:
                problems.note(place, told)
            else:
                problems.warn(place, told, message("input_values.no_column_remedy"))
        if settled.released.any():
            told = message("input_values.released", name=node.key)
            problems.note(Place(), told, _concerned(settled.released))
        if settled.by_user.any():
            if name not in multiples:
                _bounds(inputs, node, settled, problems)
            _masked(
                inputs, node, settled, [mask for mask in masks if name in catalogue.upstream(mask)], problems
            )
    _unused(inputs, problems)
    _converted_twice(inputs, problems)


def _concerned(mask: NDArray[np.bool_]) -> NDArray[np.intp]:
    return np.flatnonzero(mask) if not mask.all() else np.array([], dtype=np.intp)


def _place(inputs: RunInputs, node: Input, row: int = 0) -> Place:
    origin = inputs.origin(node, row)
    return origin.place if origin else Place()


def _bounds(inputs: RunInputs, node: Input, settled: Settled, problems: Problems) -> None:
    is_of_the_sets_year = is_same_year(inputs.setting.price_year, inputs.statements.parameter_set.price_year)
    # The usual prices of one year say nothing of another's.
    if node.shape != "single" or (
        is_money(node) and not is_of_the_sets_year and price_index not in inputs.model
    ):
        return
    every = len(inputs.villages)
    values, typed = np.broadcast_to(settled.values, every), np.broadcast_to(settled.by_user, every)
    if node.key not in inputs.statements.parameter_set.plausible:
        return
    low, high = inputs.statements.parameter_set.plausible[node.key]
    rows = np.flatnonzero(typed & ((values < low) | (values > high)))
    words = inputs.setting.words
    usual = {"low": Quantity(low, node.unit, exact=True), "high": Quantity(high, node.unit, exact=True)}
    by_cell: dict[Place, list[int]] = {}
    is_shared = (
        len(rows) == every
        and _place(inputs, node) == _place(inputs, node, every - 1)
        and len(settled.values) == 1
    )
    for row in map(int, rows[: 1 if is_shared else MOST_WARNINGS]):
        by_cell.setdefault(_place(inputs, node, row), []).append(row)
    for place, found in by_cell.items():
        value = Quantity(values[found[0]], node.unit, exact=True)
        told = words.message("input_values.unusual", name=node.key, value=value, **usual)
        problems.warn(place, told, message("input_values.unusual_remedy"), () if is_shared else found)
    if len(rows) > MOST_WARNINGS and not is_shared:
        told = words.message(
            "input_values.unusual_further", name=node.key, count=len(rows) - MOST_WARNINGS, **usual
        )
        problems.warn(inputs.statements.villages.place, told, "", rows[MOST_WARNINGS:])


def _masked(
    inputs: RunInputs, node: Input, settled: Settled, downstream: list[Adoptable], problems: Problems
) -> None:
    changed = settled.by_user & (
        settled.auto | (settled.values != settled.from_set) if node.shape == "single" else True
    )
    hidden: dict[str, NDArray[np.bool_]] = {}
    catalogue, behind_meant = catalogue_of(inputs.model.structure), set[str]()
    for mask in downstream:
        adopted = inputs.precedence.settled.get(mask.adopted.name)
        if adopted is None or mask.name == node.adopts:
            continue
        # One who adopts a figure does not expect it to follow another adopted one, or the discount rate.
        is_meant = adopted.by_user & (bool(node.adopts) or node.name == discount_rate.name)
        if is_meant.all():
            behind_meant |= catalogue.upstream(mask)
        if (rows := changed & ~np.isnan(adopted.values) & ~is_meant).any():
            hidden[mask.name] = rows
    hidden = {name: rows for name, rows in hidden.items() if name not in behind_meant}
    if not hidden:
        return
    rows = np.any(np.broadcast_arrays(*hidden.values()), axis=0)
    # Setting the last adopted figure of a chain to auto releases those before it.
    last = [name for name in hidden if not any(name in catalogue.upstream(other) for other in hidden)]
    problems.warn(
        _place(inputs, node, int(np.argmax(rows))),
        message("input_values.masked", name=node.key, adopted=last, count=len(last)),
        message("input_values.masked_remedy", count=len(last)),
        _concerned(rows),
    )


def _unused(inputs: RunInputs, problems: Problems) -> None:
    model, catalogue = inputs.model, catalogue_of(inputs.model.structure)
    displaced = {node.name for node in displaced_inputs(model)}
    unused = [
        (node, settled)
        for name, settled in inputs.precedence.settled.items()
        if name not in model and (node := catalogue.inputs[name]).scope != "village" and settled.by_user.any()
    ]
    if model.not_appraised:
        problems.note(Place(), message("input_values.not_appraised", options=tuple(model.unpriced)))
    # What is missing helps only somebody who has begun to price an option.
    begun = {node.name for node, _ in unused}
    for offer in model.unpriced:
        if begun & offer.inputs:
            keys = sorted(catalogue.inputs[name].key for name in offer.lacking)
            problems.warn(
                Place(),
                message("input_values.priced_in_part", option=offer),
                message("input_values.priced_in_part_remedy", names=foremost(keys, 20)),
            )
    for node, settled in unused:
        # The checks of a programme's inputs say why, and what to do.
        if node.name == substation_cost.name:
            continue
        key = "input_values.displaced" if node.name in displaced else "input_values.unused"
        place = _place(inputs, node, int(np.argmax(settled.by_user)))
        problems.warn(place, message(key, name=node.key))
    if (sun := inputs.statements.site.sun) and not model.has_minigrid:
        problems.warn(sun.place, message("input_values.sun_unused"))


def _converted_twice(inputs: RunInputs, problems: Problems) -> None:
    origin = inputs.origin(energy_cost_per_kwh.adopted, 0)
    if origin and origin.caveat and inputs.origin(economic_energy_cost, 0):
        told = joined(message("input_values.converted_twice"), quoting(origin.caveat))
        problems.warn(
            _place(inputs, economic_energy_cost), told, message("input_values.converted_twice_remedy")
        )
