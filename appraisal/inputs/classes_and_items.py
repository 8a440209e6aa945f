"""Which further classes of customer a run has, and what it must say of its classes and items."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from contextlib import contextmanager

import numpy as np

from appraisal.formula import NameTakenError
from appraisal.inputs.run_inputs import RunInputs
from appraisal.inputs.stale_findings import NamedOption
from appraisal.inputs.statements import Statements
from appraisal.inputs.villages import MOST_CELLS
from appraisal.model.customers.classes import CLASSES, COMMERCIAL, all_classes, further_class
from appraisal.model.customers.estimates import household_size
from appraisal.model.structure import ClassKind, ItemForm
from appraisal.model.village import households, population
from appraisal.parameters.item_forms import numbers_of
from appraisal.parameters.naming import key_behind
from appraisal.problems import Place, Problems, refusal
from appraisal.wording import Message, Text, message, quoted


@contextmanager
def refusing_taken_names(rows: dict[str, Place], otherwise: Place) -> Iterator[None]:
    """`rows` has the cell that names each of the user's classes and items, by key."""
    try:
        yield
    except NameTakenError as error:
        if (key := key_behind(error, rows)) is None:
            told = message("input_customers.plant_name_taken", name=error.name)
            raise refusal(otherwise, told, message("input_customers.plant_name_taken_remedy")) from None
        told = message("input_customers.name_taken", name=error.name)
        raise refusal(rows[key], told, message("input_customers.name_taken_remedy")) from None


def counted_classes(
    statements: Statements, stated: Collection[str], problems: Problems
) -> tuple[ClassKind, ...]:
    """The further classes whose connections are given or can be estimated. The run has none of the others."""
    has_homes = households.key in stated or {population.key, household_size.key} <= set(stated)
    of_set, counted = statements.parameter_set.classes, []
    for kind in statements.classes:
        customers = further_class(kind)
        if customers.count.key in stated or (has_homes and customers.per_household.key in stated):
            counted.append(kind)
        elif kind not in of_set:
            problems.error(
                statements.named_at.get(kind.key, statements.villages.place),
                message("input_customers.uncounted", name=Text(kind.label)),
                message("input_customers.uncounted_remedy", name=Text(kind.label)),
            )
    if uncounted := quoted(Text(kind.label) for kind in of_set if kind not in counted):
        problems.note(statements.villages.place, message("input_customers.none_counted", names=uncounted))
    return tuple(counted)


def refuse_two_uses(statements: Statements, problems: Problems) -> None:
    """Of a tier and a yearly use, the more specific holds. Two that are typed side by side are a slip."""
    table = statements.villages
    typed = (statements.charges, statements.parameters, statements.overrides)
    for customers in all_classes(statements.classes):
        pair = tier, kwh = customers.tier.key, customers.kwh.key
        groups = (*typed, *statements.regions.values(), *statements.scenarios.values())
        places = [entries[tier].origin.place for entries in groups if set(pair) <= entries.keys()]
        if set(pair) <= table.columns.keys():
            rows = np.flatnonzero(~np.isnan(table.columns[tier] + table.columns[kwh]))
            places += [table.locate(tier, int(row)) for row in rows[: problems.most(MOST_CELLS)]]
        for place in places:
            told = message("input_customers.tier_and_use", customers=Text(customers.label))
            problems.error(place, told, message("input_parameters.keep_one"))


def warn_of_values_given_twice(statements: Statements, problems: Problems) -> None:
    for key, entry in statements.charges.items():
        if (other := statements.parameters.get(key)) is not None and other.value != entry.value:
            told = message("input_parameters.given_elsewhere", place=other.origin.place)
            problems.warn(entry.origin.place, told, message("input_parameters.keep_one"))


def refuse_bare_rows(inputs: RunInputs, problems: Problems) -> frozenset[str]:
    """Asks, at its row, for what a class or an item lacks everywhere. Gives the names of those inputs."""
    statements, asked = inputs.statements, set[str]()
    rows = [
        *((each.key, each.columns()) for each in all_classes(inputs.model.structure.classes)),
        *((form.key, numbers_of(form)) for form in statements.items),
    ]
    # These have rows of their own among the parameters.
    missing = inputs.model.missing - {node.name for each in CLASSES for node in (each.kwh, each.tariff)}
    # Without its load, the options that are sized by it would drop out of the comparison.
    loads = {each.of.load.name for each in inputs.model.customers.segments if each.of not in CLASSES}
    missing |= loads - inputs.precedence.settled.keys()
    refused = {(problem.place.sheet or problem.place.file) for problem in problems.errors}
    for key, columns in rows:
        lacking = {name: node for name, node in columns.items() if node.name in missing}
        if lacking and (place := statements.named_at.get(key)) is not None:
            asked |= {node.name for node in lacking.values()}
            # A cell of that sheet that is refused already may be the very one.
            if (place.sheet or place.file) not in refused:
                for column, node in lacking.items():
                    cell = statements.blank_cells.get(node.key)
                    remedy = "input_parameters.fill_in" if cell else "input_customers.add_column"
                    told = message("input_parameters.no_value", label=node)
                    problems.error(cell or place, told, message(remedy, column=column))
    return frozenset(asked)


def remark_on_classes(inputs: RunInputs, problems: Problems) -> None:
    model, statements = inputs.model, inputs.statements
    has_periods = any(tariff.periods for tariff in model.tariffs)
    reads_shapes = (model.has_minigrid or has_periods) and not model.structure.hourly_load
    further = [each for each in model.customers.segments if each.of not in CLASSES]
    borrowers = {
        "input_customers.borrows_tariff": [each for each in further if each.pays_as is not each.of],
        "input_customers.borrows_shape": [
            each for each in further if reads_shapes and each.load_shape is not each.of.load_shape
        ],
    }
    for key, segments in borrowers.items():
        if segments:
            place = next(
                (statements.named_at[each.key] for each in segments if each.key in statements.named_at),
                Place(),
            )
            names = quoted(Text(each.of.label) for each in segments)
            problems.note(place, message(key, names=names, lender=Text(COMMERCIAL.label)))


def warn_of_idle_items(inputs: RunInputs, problems: Problems) -> None:
    """A set's item waits for the options that it names, but one that the user typed is meant to count."""
    of_set = inputs.statements.parameter_set.items
    for form in inputs.model.structure.items:
        place = inputs.statements.named_at.get(form.key)
        if place is not None and form not in of_set and (why := _why_idle(form, inputs)):
            problems.warn(place, *why)


def _why_idle(form: ItemForm, inputs: RunInputs) -> tuple[Message, Message] | None:
    appraisals = inputs.model.appraisals
    options = {key: NamedOption(key, label) for key, label in inputs.statements.catalogue.options.items()}
    if unpriced := [options[key] for key in form.options if key not in appraisals]:
        return (
            message(
                "input_customers.item_unpriced", name=Text(form.label), options=unpriced, count=len(unpriced)
            ),
            message("input_customers.item_unpriced_remedy", count=len(unpriced)),
        )
    name = f"item_{form.key}"
    bearing = {key for key, each in appraisals.items() if any(x.flow.name.endswith(name) for x in each.lines)}
    spared = [options[key] for key in (form.options or ([] if bearing else appraisals)) if key not in bearing]
    if spared:
        return (
            message("input_customers.item_idle", name=Text(form.label), per=form.per, options=spared),
            message("input_customers.item_idle_remedy"),
        )
    return None
