"""Carries the set's prices into the run's currency and year. What the user typed is never converted."""

from __future__ import annotations

import math
import re
from dataclasses import replace

from appraisal.inputs.statements import Statements
from appraisal.model.conversion import FACTORS, exchange_rate, price_index
from appraisal.parameters.currency import carried, carried_entries
from appraisal.parameters.values import Entries
from appraisal.problems import Problems
from appraisal.wording import bare, message

# An index that would need more than this each year is more likely a percentage, or has a base of 100.
_MOST_YEARLY_RISE = 2


def first_year(price_year: str) -> int | None:
    """Such as 2025 for "2025-26"."""
    found = re.search(r"\d{4}", price_year)
    return int(found[0]) if found else None


def is_same_year(one: str, other: str) -> bool:
    return (first_year(one) or one) == (first_year(other) or other)


def converted(statements: Statements, scenario: Entries, problems: Problems) -> Statements:
    """It starts from the set's own numbers, so statements that were converted before may be given again."""
    stated = statements.parameters | statements.overrides | scenario
    factors = {
        node.key: entry.value
        for node in FACTORS
        if (entry := stated.get(node.key)) and isinstance(entry.value, float)
    }
    _check(statements, stated, factors, problems)
    if not factors and statements.parameter_set.carried_by is None:
        return statements
    factor = math.prod(factors.values()) if factors else None
    return replace(
        statements,
        parameter_set=carried(statements.parameter_set, factor),
        # These keep the set's values that an input workbook shows for a region or a crop.
        regions={name: carried_entries(entries, factor) for name, entries in statements.regions.items()},
        crops={name: carried_entries(entries, factor) for name, entries in statements.crops.items()},
    )


def _check(statements: Statements, stated: Entries, factors: dict[str, float], problems: Problems) -> None:
    parameters, setting = statements.parameter_set, statements.setting
    rate, index = factors.get(exchange_rate.key), factors.get(price_index.key)
    names = {"set": parameters.name, "currency": setting.currency}
    if rate is None and parameters.quoted_in and not problems.errors:
        told = message("prices.conversion.no_rate", quoted=parameters.quoted_in, **names)
        problems.error(statements.villages.place, told)
    elif rate not in (None, 1) and not parameters.quoted_in:
        place = stated[exchange_rate.key].origin.place
        problems.error(
            place,
            message("prices.conversion.same_currency", **names),
            message("prices.conversion.name_currency"),
        )
    if index is None:
        return
    place, shown = stated[price_index.key].origin.place, bare(index)
    year, set_year = first_year(setting.price_year), first_year(parameters.price_year)
    years = abs(year - set_year) if year and set_year else 1
    if abs(math.log(index)) > max(years, 1) * math.log(_MOST_YEARLY_RISE):
        told = message("prices.conversion.steep_index", index=shown, **names)
        problems.warn(place, told, message("prices.conversion.index_as_ratio"))
    elif index != 1 and is_same_year(setting.price_year, parameters.price_year):
        told = message("prices.conversion.same_year", index=shown, year=setting.price_year)
        problems.warn(place, told, message("prices.conversion.name_year"))
