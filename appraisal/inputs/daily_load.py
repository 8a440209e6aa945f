"""The load through the day: each class's shape, and a metered year's hold on the village's kWh."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from appraisal.formula import Evaluation
from appraisal.inputs.layers import WholeRun
from appraisal.inputs.site import Site
from appraisal.inputs.statements import Statements
from appraisal.model.assembly import site_graph
from appraisal.model.customers.classes import HOURS_A_DAY
from appraisal.model.customers.village_customers import Customers
from appraisal.model.structure import Stated, Structure
from appraisal.parameters.values import Entry, typed_at
from appraisal.problems import Problems
from appraisal.wording import bare, message

Floats = NDArray[np.float64]


def daily_shapes(customers: Customers, values: Mapping[str, Floats], site: Site) -> dict[str, Floats]:
    """By class, each hour's share of the day's kWh. An hourly file gives one shape to all."""
    if site.load is not None:
        days = dict.fromkeys(customers.by_key, np.reshape(site.load.values, (-1, HOURS_A_DAY)).sum(axis=0))
    else:
        days = {each.key: values[each.load_shape.name].ravel() for each in customers.segments}
    return {key: day / day.sum() for key, day in days.items()}


def hours_in(period: tuple[int, int]) -> NDArray[np.bool_]:
    start, end = period
    return (np.arange(HOURS_A_DAY) - start) % HOURS_A_DAY <= (end - start - 1) % HOURS_A_DAY


def metered_use(
    statements: Statements, structure: Structure, values: Mapping[str, Floats], problems: Problems
) -> WholeRun:
    """Each class's use, scaled so that grid and mini-grid are both appraised on the kWh of the load file."""
    load = statements.site.load
    assert load is not None
    if statements.villages.length > 1:
        told = message("input_customers.load.several_villages")
        problems.error(load.place, told, message("input_customers.load.several_villages_remedy"))
        return WholeRun({})
    given = frozenset(values)
    segments, graph = Customers(structure, Stated(given)).segments, site_graph(structure, given)
    counted = [each for each in segments if each.count in graph]
    number = Evaluation(graph, values, 1).number
    served = [each for each in counted if number(each.count) > 0]
    if any(each.kwh not in graph and each.kwh.name not in values for each in served):
        return WholeRun({})
    use = {
        each: number(each.kwh) if each.kwh in graph else float(values[each.kwh.name][0]) for each in served
    }
    stated, metered = sum(kwh * number(each.count) for each, kwh in use.items()), sum(load.values)
    if not stated > 0:
        told = message("input_customers.load.no_users")
        problems.error(load.place, told, message("input_customers.load.no_users_remedy"))
        return WholeRun({})
    told = message("input_customers.load.scaled", metered=bare(metered, 0), stated=bare(stated, 0))
    problems.note(load.place, told)
    origin = typed_at(load.place, message("input_customers.load.source"))
    return WholeRun(
        {each.of.kwh.name: Entry(float(kwh * metered / stated), origin) for each, kwh in use.items()}
    )
