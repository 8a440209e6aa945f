"""Connections and low-tension line from population, for lists that have no such columns."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

from appraisal.formula import (
    Block,
    Check,
    Figure,
    Input,
    Node,
    Section,
    Unit,
    absent,
    check,
    figure,
    otherwise,
)
from appraisal.model.common import whole_units
from appraisal.model.decision import break_even_households
from appraisal.model.sources import PRACTICE
from appraisal.model.units import COUNT, FRACTIONAL_COUNT, KM, SHARE
from appraisal.model.village import DOMESTIC, connections, lt_km, population

household_size = Input(
    "household_size",
    "Persons in a home",
    FRACTIONAL_COUNT,
    "Optional. With connected_share, it gives domestic connections where the "
    "villages have only a population.",
    minimum=1,
    maximum=100,
)
connected_share = Input(
    "connected_share", "Share of homes that will connect", SHARE, "Optional; see household_size.", maximum=1
)
lt_km_per_connection = Input(
    "lt_km_per_connection",
    "Low-tension line for each connection",
    Unit("km/connection", 3),
    "Optional. It gives the low-tension line where the villages have none stated.",
    maximum=10,
)

# The check below keeps the zero from hiding a gap.
_domestic = figure(
    DOMESTIC.count.name,
    DOMESTIC.count.label,
    COUNT,
    whole_units(otherwise(population, 0) / household_size * connected_share),
    source=PRACTICE,
    note="Estimated from the population, and rounded up.",
)
_lt_km = figure(
    lt_km.name,
    lt_km.label,
    KM,
    connections * lt_km_per_connection,
    source=PRACTICE,
    note="Estimated from the connections.",
)
_further_homes = replace(
    break_even_households,
    note=(
        "The further domestic connections, each with its low-tension line, at "
        "which the financial NPV is zero."
    ),
)
_has_population = check(
    "population",
    "There is a population from which to estimate the connections",
    fails=absent(population),
    severity="error",
    message="The domestic connections are to be estimated from the population, but that is blank.",
    remedy="Type the population.",
    blames=[population],
)

IN_WORDS = {
    _domestic.name: "population ÷ household_size × connected_share, rounded up",
    _lt_km.name: "connections × lt_km_per_connection",
}
_ESTIMATED_FROM: dict[str, tuple[Node, ...]] = {
    _domestic.name: (population, household_size, connected_share),
    _lt_km.name: (lt_km_per_connection,),
}


def _is_estimated(node: Node, given: Collection[str] | None) -> bool:
    needed = _ESTIMATED_FROM[node.name]
    return given is not None and node.name not in given and all(each.name in given for each in needed)


def replacements(given: Collection[str] | None) -> list[Figure]:
    return [
        *([_domestic] if _is_estimated(_domestic, given) else []),
        *([_lt_km, _further_homes] if _is_estimated(_lt_km, given) else []),
    ]


def checks(given: Collection[str] | None) -> list[Check]:
    return [_has_population] if _is_estimated(_domestic, given) else []


# Only the catalogue of inputs has it: in a run, each estimate stands where its column would.
CATALOGUE_SECTION = Section(
    "estimates",
    "Estimates",
    "Estimates from population",
    "For lists of villages that give no connections or no low-tension line.",
    [Block("Estimates", [household_size, connected_share, lt_km_per_connection])],
)
