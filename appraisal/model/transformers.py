"""Transformers: a count and a price for each rating that the parameters list."""

from __future__ import annotations

import re
from collections.abc import Sequence

from appraisal.formula import Figure, Input, all_of, check, conversion, figure, sum_of
from appraisal.model.sources import ARITHMETIC, study
from appraisal.model.units import COUNT, KVA, MONEY, RATIO
from appraisal.model.village import connected_load

_PRICE_NAME = re.compile(r"transformer_cost_([1-9]\d*(?:_\d*[1-9])?)kva")


def _slug(rating: float) -> str:
    return f"{rating:g}".replace(".", "_") + "kva"


def rating_priced_by(name: str) -> float | None:
    match = _PRICE_NAME.fullmatch(name)
    return float(match[1].replace("_", ".")) if match else None


def price_of(rating: float) -> Input:
    return Input(f"transformer_cost_{_slug(rating)}", f"Cost of a {rating:g} kVA transformer", MONEY)


def count_of(rating: float) -> Input:
    return Input(
        f"transformers_{_slug(rating)}", f"Transformers of {rating:g} kVA", COUNT, whole=True, scope="village"
    )


def transformer_figures(ratings: Sequence[float]) -> tuple[Figure, Figure]:
    """Their cost and their capacity."""
    counts = {rating: count_of(rating) for rating in ratings}
    cost = sum_of(count * price_of(rating) for rating, count in counts.items())
    capacity = sum_of(count * conversion(rating, "kVA in a transformer") for rating, count in counts.items())
    return (
        figure("transformer_cost", "Cost of transformers", MONEY, cost, source=study("ch. 4")),
        figure("transformer_capacity_kva", "Capacity of new transformers", KVA, capacity, source=ARITHMETIC),
    )


# Other themes refer to these; the model replaces them with the ones for the run's ratings.
transformer_cost, transformer_capacity = transformer_figures(())

overload_ratio = Input(
    "overload_ratio",
    "Connected kW per transformer kVA that draws a warning",
    RATIO,
    above_minimum=True,
    scope="run",
)
CHECKS = (
    check(
        "transformer_load",
        "The connected load is not far above the new transformers",
        fails=all_of(transformer_capacity > 0, connected_load > overload_ratio * transformer_capacity),
        severity="warning",
        message=(
            "The connected load of {connected_load_kw} is far above the {transformer_capacity_kva} "
            "of new transformers, so the capital cost may be too low."
        ),
        remedy="Check the transformers and the connections.",
        blames=[transformer_capacity],
    ),
)
