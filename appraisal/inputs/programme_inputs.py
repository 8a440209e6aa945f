"""The inputs of feeders, budgets and estimates: which of them a run uses, and what it must say of them."""

from __future__ import annotations

import numpy as np

from appraisal.inputs.layers import Floats
from appraisal.inputs.network.sheet import Rows
from appraisal.inputs.precedence import Precedence
from appraisal.inputs.run_inputs import RunInputs
from appraisal.inputs.statements import Statements
from appraisal.inputs.villages import MOST_CELLS
from appraisal.inputs.yearly_budget import with_one_budget
from appraisal.model import feeders
from appraisal.model.assembly import Model
from appraisal.model.customers.classes import DOMESTIC
from appraisal.model.customers.estimates import household_size, rate_for
from appraisal.model.distribution import lt_cost_per_km
from appraisal.model.energy import bulk_energy_price, energy_cost_per_kwh
from appraisal.model.options.grid import sanctioned_cost
from appraisal.model.options.minigrid.physics import yearly_sun
from appraisal.model.timing import demand_build_up_years
from appraisal.model.village import households, lt_km, population
from appraisal.problems import Place, Problems
from appraisal.wording import message


def values_in_use(precedence: Precedence, statements: Statements, catalogue: Model) -> dict[str, Floats]:
    """Without the set's values that give way to others, or that only a network would read."""
    values, network = with_one_budget(precedence), statements.network

    def is_typed_in(name: str) -> bool:
        return name in values and bool(precedence.settled[name].by_user.any())

    has_homes = households.name in values or {population.name, household_size.name} <= values.keys()
    for each in catalogue.customers.classes:
        if has_homes and rate_for(each).name in values and not is_typed_in(each.count.name):
            values.pop(each.count.name, None)
    if bulk_energy_price.name in values and (cost := energy_cost_per_kwh.adopted.name) in values:
        values[cost] = np.where(precedence.settled[cost].by_user, values[cost], np.nan)
        if np.isnan(values[cost]).all():
            del values[cost]
    is_typed = network is not None and len(Rows(network).segments) > 0
    is_laid_out = not is_typed and (network is not None or statements.existing_grid is not None)
    if not is_laid_out:
        values.pop(feeders.detour_factor.name, None)
        values.pop(feeders.line_layout.name, None)
    layout = values.get(feeders.line_layout.name, [0])[0]
    if not is_typed and (not is_laid_out or layout == feeders.line_layout.choices.index("separate")):
        values.pop(feeders.line_allocation.name, None)
    return values


def check_programme_inputs(inputs: RunInputs, problems: Problems) -> None:
    _refuse_blank_years(inputs, problems)
    _refuse_half_coordinates(inputs, problems)
    _refuse_sanctioned_costs(inputs, problems)
    if not inputs.model.missing:
        _tell_of_estimates(inputs, problems)
        _warn_of_free_line(inputs, problems)
    model, settled = inputs.model, inputs.precedence.settled
    cost = settled.get(feeders.substation_cost.name)
    if cost and cost.values.any() and feeders.substation_cost not in model:
        told = message("input_programme.substation_unshared")
        problems.warn(Place(), told, message("input_programme.substation_unshared_remedy"))
    origin = inputs.origin(demand_build_up_years, 0)
    if model.structure.demand_curve and origin and origin.by_user:
        problems.warn(origin.place, message("input_programme.build_up_with_curves"))


def _refuse_sanctioned_costs(inputs: RunInputs, problems: Problems) -> None:
    if inputs.model.structure.shares_lines and sanctioned_cost in inputs.model:
        first = int(np.argmax(~np.isnan(inputs.evaluation.column(sanctioned_cost))))
        origin = inputs.origin(sanctioned_cost, first)
        problems.error(
            origin.place if origin else Place(),
            message("input_programme.sanctioned_shared"),
            message("input_programme.sanctioned_shared_remedy"),
        )


def _refuse_blank_years(inputs: RunInputs, problems: Problems) -> None:
    """Where some villages have a year, a blank is an oversight, and the set's year may not fill it."""
    table, year = inputs.statements.villages, feeders.connection_year
    is_marginal = feeders.line_allocation in inputs.model and (
        inputs.evaluation.shown(feeders.line_allocation) == "marginal"
    )
    stated = inputs.precedence.settled.get(year.name)
    if stated is None or not (is_marginal or inputs.model.structure.demand_curve) or not stated.by_user.any():
        return
    blank = (np.isnan(stated.values) | ~stated.by_user) & ~table.bad.get(year.key, np.array([False]))
    for row in map(int, np.flatnonzero(blank)[:MOST_CELLS]):
        place = table.locate(year.key if year.key in table.columns else "village", row)
        told = message("input_villages.blank", name=year.key, village=inputs.villages.names[row])
        problems.error(place, told, message("input_programme.type_year"))


def _refuse_half_coordinates(inputs: RunInputs, problems: Problems) -> None:
    table, pair = inputs.statements.villages, (feeders.latitude, feeders.longitude)
    if pair[0] not in inputs.model or feeders.detour_factor in inputs.model:
        return
    for node, other in (pair, pair[::-1]):
        blank = np.isnan(inputs.evaluation.column(node)) & ~np.isnan(inputs.evaluation.column(other))
        blank &= ~table.bad.get(node.key, np.array([False]))
        has_column = node.key in table.columns
        # A latitude alone places nothing on a map, but it serves the yearly sun.
        serves_sun = yearly_sun.name in inputs.precedence.settled or other.key not in table.columns
        if node is feeders.longitude and serves_sun and not (has_column and other.key in table.columns):
            continue
        for row in map(int, np.flatnonzero(blank)[: MOST_CELLS if has_column else 1]):
            told = message(f"input_programme.no_{node.key}", village=inputs.villages.names[row])
            place = table.locate(node.key, row) if has_column else table.place
            problems.error(place, told, message("input_programme.both_or_neither"))


def _warn_of_free_line(inputs: RunInputs, problems: Problems) -> None:
    """A set may cost low-tension line by the connection."""
    price = inputs.origin(lt_cost_per_km, 0)
    if (
        price is None
        or price.by_user
        or inputs.evaluation.number(lt_cost_per_km)
        or lt_km not in inputs.model
    ):
        return
    if (inputs.evaluation.value(lt_km) > 0).any():
        told = message("input_programme.free_line", set=inputs.setting.set_name)
        problems.warn(inputs.statements.villages.place, told, message("input_programme.free_line_remedy"))


def _tell_of_estimates(inputs: RunInputs, problems: Problems) -> None:
    estimates = inputs.model.customers.estimates
    for name, rate in estimates.rates.items():
        if name in inputs.model.figures and inputs.evaluation.value(name).any():
            what = {lt_km.name: "line", DOMESTIC.count.name: "homes"}.get(name, "others")
            homes = message(f"input_programme.homes_from.{estimates.homes_from}")
            told = message(
                f"input_programme.estimated.{what}", label=inputs.model[name], homes=homes, rate=rate.name
            )
            problems.note(inputs.statements.villages.place, told)
