"""Transformers: a count and a price for each rating that the parameters list."""

from __future__ import annotations

import re

from appraisal.formula import Check, Input, Node, all_of, check, conversion, figure, phrase, sum_of
from appraisal.model.sources import ARITHMETIC, PRACTICE, study
from appraisal.model.structure import Stated, Structure
from appraisal.model.units import COUNT, KVA, MONEY, MONEY_PER_KW, RATIO

_PRICE_NAME = re.compile(r"transformer_cost_([1-9]\d*(?:_\d*[1-9])?)kva")


def _slug(rating: float) -> str:
    return f"{rating:g}".replace(".", "_") + "kva"


def rating_priced_by(name: str) -> float | None:
    match = _PRICE_NAME.fullmatch(name)
    return float(match[1].replace("_", ".")) if match else None


def price_of(rating: float) -> Input:
    return Input(
        f"transformer_cost_{_slug(rating)}",
        phrase("Cost of a {rating} kVA transformer", rating=f"{rating:g}"),
        MONEY,
    )


def count_of(rating: float) -> Input:
    return Input(
        f"transformers_{_slug(rating)}",
        phrase("Transformers of {rating} kVA", rating=f"{rating:g}"),
        COUNT,
        whole=True,
        scope="village",
    )


fixed_cost = Input(
    "transformer_fixed_cost",
    "Cost of a village's transformers, whatever their size",
    MONEY,
    "Optional. With the cost per kW, it gives the transformers' cost where the villages list none.",
)
cost_per_kw = Input(
    "transformer_cost_per_kw", "Cost of transformers for each kW of connected load", MONEY_PER_KW, "Optional."
)
ESTIMATED_FROM = (fixed_cost, cost_per_kw)
overload_ratio = Input(
    "overload_ratio",
    "Connected kW per transformer kVA that draws a warning",
    RATIO,
    above_minimum=True,
    scope="run",
)


class Transformers:
    """Those that the villages list, or else an estimate from the connected load where that is priced."""

    def __init__(self, structure: Structure, stated: Stated, connected_load: Node) -> None:
        self.is_estimated = not structure.lists_transformers and stated(*ESTIMATED_FROM)
        name, label = "transformer_cost", "Cost of transformers"
        self.shown: list[Node]
        self.checks: list[Check] = []
        if self.is_estimated:
            estimate = fixed_cost + cost_per_kw * connected_load
            self.cost = figure(
                name, label, MONEY, estimate, source=PRACTICE, note="Estimated, as none is listed."
            )
            self.shown = [self.cost]
            return
        counts = {rating: count_of(rating) for rating in structure.transformer_ratings}
        cost = sum_of(count * price_of(rating) for rating, count in counts.items())
        kva = sum_of(count * conversion(rating, "kVA in a transformer") for rating, count in counts.items())
        self.cost = figure(name, label, MONEY, cost, source=study("ch. 4"))
        capacity = figure(
            "transformer_capacity_kva", "Capacity of new transformers", KVA, kva, source=ARITHMETIC
        )
        self.shown = [self.cost, capacity]
        self.checks.append(
            check(
                "transformer_load",
                "The connected load is not far above the new transformers",
                fails=all_of(capacity > 0, connected_load > overload_ratio * capacity),
                severity="warning",
                message=(
                    "The connected load of {connected_load_kw} is far above the {transformer_capacity_kva} "
                    "of new transformers, so the capital cost may be too low."
                ),
                remedy="Check the transformers and the connections.",
                blames=[capacity],
            )
        )
