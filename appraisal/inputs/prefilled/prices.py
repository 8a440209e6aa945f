"""In another currency the prefilled prices are dropped. Each that the run needs is asked for at its cell."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from appraisal.formula import Input
from appraisal.inputs import fields
from appraisal.inputs.statements import Statements
from appraisal.model import crops, transformers, village
from appraisal.model.assembly import Structure, build_model, catalogue_of
from appraisal.model.customers.classes import CLASSES, CustomerClass
from appraisal.model.customers.estimates import rate_for
from appraisal.problems import Place, Problems
from appraisal.wording import Value, message


@dataclass(frozen=True)
class OldPrice:
    sheet: str
    row: str
    node: Input
    place: Place
    is_blank: bool = False


def report_old_prices(own: Statements, prices: Sequence[OldPrice], currency: str, problems: Problems) -> None:
    if not prices:
        return
    now, given = own.setting.currency, _given(own)
    general, regions, crop_changes = _needed(own, given), _in_use(own), _irrigated(own, given)
    unused: dict[str, None] = {}
    is_lacking = False
    for price in prices:
        key, row = price.node.key, fields.folded(price.row)
        case = "blank" if price.is_blank else "kept"
        values: dict[str, Value] = {"label": price.node, "old": currency, "new": now, "region": price.row}
        if (price.sheet == "Parameters" and key in general) or (
            price.sheet == "Crops" and row in crop_changes
        ):
            told = message(f"input_prefilled.old_price.{case}", **values)
            problems.error(price.place, told, message(f"input_prefilled.old_price.{case}_remedy", **values))
            is_lacking = True
        elif price.sheet == "Regions" and row in regions and key in given:
            told = message(f"input_prefilled.regional_price.{case}", **values)
            problems.warn(price.place, told, message("input_prefilled.regional_price_remedy", new=now))
        elif not price.is_blank:
            unused[price.sheet] = None
    if unused:
        problems.note(Place(), message("input_prefilled.prices_left", old=currency, sheets=tuple(unused)))
    if is_lacking:
        # Going on would ask for each of them a second time, without its cell.
        problems.raise_errors()


def _given(own: Statements) -> set[str]:
    layers = (own.parameter_set.entries, own.parameters, own.overrides, own.charges, *own.regions.values())
    stated = {key for entries in layers for key, entry in entries.items() if entry.value != "auto"}
    return stated | set(own.villages.columns)


def _needed(own: Statements, given: set[str]) -> set[str]:
    empty = tuple(each.key for each in CLASSES if _has_none(own, each, given))
    structure = Structure(tariffs=own.tariffs, empty_classes=empty)
    inputs = catalogue_of(structure).inputs
    names = frozenset(name for name, node in inputs.items() if node.key in given)
    ratings = {each for cell in set(own.villages.columns.get(fields.TRANSFORMERS.name, ())) for each in cell}
    prices = {transformers.price_of(rating).key for rating in ratings if rating}
    return {inputs[name].key for name in build_model(structure, names).missing} | (prices - given)


def _has_none(own: Statements, customers: CustomerClass, given: set[str]) -> bool:
    """Then its tariff is not asked for here. If a parameter gives it a count, the run asks later."""
    if (count := own.villages.columns.get(customers.count.key)) is not None:
        return not count.any()
    return rate_for(customers).key not in given


def _in_use(own: Statements) -> set[str]:
    return set(map(fields.folded, set(own.villages.columns.get(fields.REGION.name, ()))))


def _irrigated(own: Statements, given: set[str]) -> set[str]:
    """The crop changes that some village needs, and whose gains are not all stated outright."""
    columns = own.villages.columns
    if not {fields.CROP_CHANGE.name, village.acres.key} <= columns.keys():
        return set()
    gains = {crops.border_gain_per_acre.name, crops.market_gain_per_acre.name} - given
    names = set(columns[fields.CROP_CHANGE.name][columns[village.acres.key] > 0])
    stated = {fields.folded(name) for name, entries in own.crops.items() if gains <= entries.keys()}
    return set(map(fields.folded, names)) - stated
