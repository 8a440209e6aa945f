"""Weighs an input's statements against the set, and gives the model its values."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import cast

import numpy as np

from appraisal.formula import Evaluation
from appraisal.inputs import (
    classes_and_items,
    daily_load,
    fields,
    gaps,
    model_checks,
    uncertainty,
    value_warnings,
    villages,
)
from appraisal.inputs.conversion import converted
from appraisal.inputs.layers import Columns, Floats, Layer, WholeRun
from appraisal.inputs.network.allocating import Allocation, lines_to_the_grid
from appraisal.inputs.precedence import Precedence
from appraisal.inputs.programme_inputs import check_programme_inputs, values_in_use
from appraisal.inputs.run_inputs import RunInputs
from appraisal.inputs.stale_prices import without_stale_options
from appraisal.inputs.statements import Statements, plant_kinds
from appraisal.inputs.villages import Villages
from appraisal.inputs.yearly_sun import spread_sun, warn_of_no_sun
from appraisal.model import demand_curve, transformers
from appraisal.model.assembly import Model, Structure, build_model, catalogue_of, site_graph
from appraisal.model.budget import budget
from appraisal.model.customers.classes import CustomerClass
from appraisal.model.customers.estimates import rate_for
from appraisal.model.options.minigrid.physics import yearly_sun
from appraisal.model.structure import SunSource
from appraisal.model.timing import grid_availability
from appraisal.parameters.values import Entries, plant_entries
from appraisal.problems import Problems
from appraisal.wording import message


def resolve(
    statements: Statements,
    problems: Problems,
    scenario: Entries | None = None,
    appraised: RunInputs | None = None,
) -> RunInputs:
    """Raises InputError with every error, these and the ones already in `problems`.

    A scenario keeps the reference prices of the run as `appraised`, so a tariff moves along its demand curve.
    """
    table = statements.villages
    if not table.length:
        if not problems.errors:
            problems.error(table.place, message("input_villages.none"), message("input_villages.none_remedy"))
        problems.raise_errors()
    statements = converted(statements, scenario or {}, problems)
    with classes_and_items.refusing_taken_names(statements.named_at, table.place):
        inputs = _settle(statements, WholeRun(scenario or {}), problems)
    if appraised is not None:
        inputs = replace(inputs, evaluation=inputs.evaluation.holding(_anchors(appraised, inputs.model)))
    asked = classes_and_items.refuse_bare_rows(inputs, problems)
    gaps.refuse_gaps(inputs, catalogue_of(inputs.model.structure), problems, asked)
    gaps.refuse_open_bounds(inputs, problems)
    check_programme_inputs(inputs, problems)
    warn_of_no_sun(inputs.model, problems)
    villages.remark_on_regions(statements, inputs.villages, problems)
    if not inputs.model.missing:
        classes_and_items.remark_on_classes(inputs, problems)
        classes_and_items.warn_of_idle_items(inputs, problems)
        model_checks.run_checks(inputs, problems)
        inputs = without_stale_options(inputs, problems)
        value_warnings.warn_of_values(inputs, problems)
        if scenario is None:
            inputs = replace(inputs, uncertainties=uncertainty.centred(inputs, problems))
    problems.raise_errors()
    return replace(inputs, remarks=tuple(dict.fromkeys(problems.found)))


def _settle(statements: Statements, scenario: WholeRun, problems: Problems) -> RunInputs:
    table, described = statements.villages, villages.describe(statements)
    stated = _layers(statements, described)
    keys = {key for layer in (*stated, scenario) for key in layer.keys()}  # noqa: SIM118
    structure = _structure(statements, keys, problems)
    catalogue = catalogue_of(structure)
    has_estimate = any(node.key in layer.keys() for node in transformers.ESTIMATED_FROM for layer in stated)  # noqa: SIM118
    is_estimated = has_estimate and fields.TRANSFORMERS.name not in table.columns
    transformer_counts = villages.transformer_counts(
        table, () if is_estimated else structure.transformer_ratings, problems
    )
    if statements.site.load and statements.site.load.kind == "load":
        # Beneath the scenario, which may then change the demand.
        values = values_in_use(Precedence(stated, catalogue), statements, catalogue)
        stated.append(daily_load.metered_use(statements, structure, values, problems))
    layers = [*stated, scenario, transformer_counts]
    if any(yearly_sun.key in layer.keys() for layer in layers):  # noqa: SIM118
        layers.append(spread_sun(statements, list(described.names), Precedence(layers, catalogue), problems))
    precedence = Precedence(layers, catalogue)
    allocation: Allocation | None = None
    if statements.network is not None or statements.existing_grid is not None:
        values = values_in_use(precedence, statements, catalogue)
        unshared = Evaluation(site_graph(structure, frozenset(values)), values, table.length)
        lines = lines_to_the_grid(statements, described.names, unshared, precedence, problems)
        allocation = lines if isinstance(lines, Allocation) else None
        precedence = Precedence([*layers, lines], catalogue)
    values = values_in_use(precedence, statements, catalogue)
    structure = replace(
        structure,
        blackouts=_may_black_out(statements, precedence),
        empty_classes=tuple(each.key for each in catalogue.customers.classes if _is_empty(each, values)),
        lists_transformers=fields.TRANSFORMERS.name in table.columns,
        shares_lines=allocation is not None,
        is_budgeted=budget.name in values,
    )
    model = build_model(structure, frozenset(values))
    for name, node in model.inputs.items():
        # What describes a village keeps a cell for each, even where all are alike.
        if node.scope == "village":
            values[name] = np.broadcast_to(values.get(name, np.nan), table.length)
    evaluation = Evaluation(model, values | _unsearched(model, values, statements, precedence), table.length)
    return RunInputs(statements, described, model, evaluation, precedence, allocation=allocation)


def _structure(statements: Statements, keys: set[str], problems: Problems) -> Structure:
    """The shape of the model, from the names of all the inputs that are stated anywhere."""
    site = statements.site
    plants = tuple(
        replace(kind, needs_wind=bool(keys & {f"{kind.key}_min_wind_kmh", f"{kind.key}_max_wind_kmh"}))
        for kind in plant_kinds(statements.parameter_set.plants, statements.plants)
    )
    return Structure(
        tuple(sorted(filter(None, map(transformers.rating_priced_by, keys)))),
        plants,
        statements.tariffs,
        cast(SunSource, site.sun.kind) if site.sun else "monthly",
        site.load is not None,
        demand_curve=not keys.isdisjoint(demand_curve.INPUTS),
        classes=classes_and_items.counted_classes(statements, keys, problems),
        items=statements.items,
    )


def _may_black_out(statements: Statements, precedence: Precedence) -> bool:
    stated = precedence.settled.get(grid_availability.name)
    return grid_availability.key in statements.uncertainties or bool(stated and (stated.values < 1).any())


def _is_empty(customers: CustomerClass, values: Mapping[str, Floats]) -> bool:
    count = values.get(customers.count.name)
    return rate_for(customers).name not in values if count is None else not count.any()


def _anchors(appraised: RunInputs, model: Model) -> dict[str, Floats]:
    shared = (node for node in model.customers.anchors if node in model and node in appraised.model)
    return {node.name: appraised.evaluation.value(node) for node in shared}


def _tariff_of_set(customers: CustomerClass, precedence: Precedence) -> Floats:
    """By village, the set's tariff where the class's yearly use is the set's too."""
    tariff = precedence.settled.get(customers.tariff.name)
    found = np.array([np.nan]) if tariff is None else tariff.from_set
    for name in (customers.kwh.name, f"{customers.kwh.name}_adopted", customers.tier.name):
        if (use := precedence.settled.get(name)) is not None:
            found = np.where(use.by_user, np.nan, found)
    return found


def _unsearched(
    model: Model, values: Mapping[str, Floats], statements: Statements, precedence: Precedence
) -> dict[str, Floats]:
    """What a search finds is blank until then. The share of use in a tariff's period needs no search."""
    found = {name: np.array([np.nan]) for name, node in model.inputs.items() if node.scope == "search"}
    for segment in model.customers.segments:
        found[segment.of.tariff_of_set.name] = _tariff_of_set(segment.of, precedence)
    # A tariff's periods are those of its own class, if the villages have it.
    for segment in sorted(model.customers.segments, key=lambda each: each.pays_as is each.of):
        for period in segment.tariff.periods:
            shape = daily_load.daily_shapes(model.customers, values, statements.site)[segment.key]
            found[period.share.name] = shape[daily_load.hours_in(period.hours)].sum(keepdims=True)
    return found


def _layers(statements: Statements, described: Villages) -> list[Layer]:
    """What the user typed beats the set, and then the more specific value wins."""
    parameters, table = statements.parameter_set, statements.villages
    numbers = {key: column for key, column in table.columns.items() if column.dtype.kind == "f"}
    return [
        WholeRun(plant_entries(parameters.plants) | parameters.entries),
        villages.by_group(described.regions, parameters.regions),
        villages.by_group(described.crop_changes, parameters.crops),
        WholeRun(plant_entries(statements.plants) | statements.charges | statements.site.monthly_sun),
        WholeRun(statements.parameters),
        villages.by_group(described.regions, statements.regions),
        villages.by_group(described.crop_changes, statements.crops),
        Columns(numbers, table.auto, table.locate),
        WholeRun(statements.overrides),
    ]
