"""The columns of the input sheets, taken from the model's declarations."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import Literal

from appraisal.formula import Input
from appraisal.model import transformers
from appraisal.model.crops import CROP_INPUTS
from appraisal.model.feeders import latitude, longitude
from appraisal.parameters.catalogue import LARGEST
from appraisal.sheets.table import Field

VILLAGE = Field(
    "village",
    "Village",
    "text",
    aliases=(
        "name of village",
        "name of the village",
        "village name",
        "name",
        "habitation",
        "hab name",
        "community",
    ),
)
REGION = Field("region", "Region", "text", aliases=("state", "province", "name of state", "state name"))
CROP_CHANGE = Field(
    "crop_change", "Crop change", "text", aliases=("crop", "change of crop", "change in cropping pattern")
)
TRANSFORMERS = Field(
    "transformers_kva",
    "New transformers",
    "ratings",
    "kVA",
    aliases=(
        "transformers",
        "transformer",
        "transformer capacity",
        "distribution transformers",
        "DTR",
        "DTR capacity",
    ),
)
NOTES = Field("notes", "Notes", "text", aliases=("note", "remarks", "remark", "comments", "comment"))
SOURCE = replace(NOTES, aliases=(*NOTES.aliases, "source"))
DESCRIPTIONS = (VILLAGE, REGION, CROP_CHANGE, TRANSFORMERS, NOTES)
_BUDGET_ITEMS = {node.name for node in CROP_INPUTS if not node.adopts}


def field_of(node: Input) -> Field:
    unit = "count" if node.unit.symbol == "flag" else node.unit.symbol
    return Field(
        node.key,
        node.title,
        "choice" if node.choices else "number" if node.shape == "single" else "list",
        unit,
        node.aliases,
        node.choices,
        node.whole,
        -LARGEST if node.minimum is None else node.minimum,
        LARGEST if node.maximum is None else node.maximum,
        allows_auto=bool(node.adopts),
        dash=_dash_for(node),
        preface="(?:mtf )?tier" if node.name.startswith("tier_") else "",
        node=node,
    )


def _dash_for(node: Input) -> Literal["zero", "blank", "unclear"]:
    if node.name in (latitude.name, longitude.name):
        return "blank"
    is_own = node.scope == "village" and not node.optional
    return "zero" if is_own or node.name in _BUDGET_ITEMS else "unclear"


def fields_of(nodes: Iterable[Input]) -> list[Field]:
    return [field_of(node) for node in nodes]


def transformer_price_field(heading: str) -> Field | None:
    """The price of a rating that the model does not list yet, by its name or its label."""
    match = re.fullmatch(
        r"(?:transformer[ _]cost[ _]|cost of an? )(\d+(?:[._]\d+)?) ?kva(?: transformer)?",
        heading.strip().casefold(),
    )
    rating = float(match[1].replace("_", ".")) if match else 0
    return field_of(transformers.price_of(rating)) if rating else None


def folded(name: str) -> str:
    """A region or crop change as it is compared: case and spacing do not count."""
    return " ".join(name.casefold().replace("_", " ").split())
