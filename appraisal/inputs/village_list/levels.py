"""Finds the rows that a column of levels shows to be totals or parts of other rows."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from appraisal.sheets.cells import raw_text
from appraisal.sheets.grid import Cells, distinct
from appraisal.sheets.headings import heading_key
from appraisal.sheets.listing import Exclusion

Mask = NDArray[np.bool_]
_LEVEL_HEADINGS = ("level", "admin level", "niveau", "स्तर")
_RESIDENCE_HEADINGS = ("tru", "total rural urban")
_VILLAGE = "village|town|census town|settlement|localité|ग्राम|गाँव|गांव|नगर"
_HABITATION = "habitation|hamlet|hameau|मजरा|टोला"
_WARD = "ward|EB|वार्ड"
# From the widest down.
_LEVELS = (
    "India|country|nation|pays|total",
    "state|province|region|राज्य",
    "division",
    "district|county|département|जिला|जनपद",
    "sub-district|subdistt|sub-division|tehsil|tahsil|taluk|taluka|mandal|arrondissement|तहसील",
    "CD block|block|commune|ब्लॉक|प्रखंड",
    "gram panchayat|panchayat|GP|ग्राम पंचायत",
    _VILLAGE,
    _HABITATION,
    _WARD,
)


def totals_and_parts(columns: Mapping[str, Cells], names: Cells) -> dict[Exclusion, Mask]:
    """By the reason for skipping them. `columns` are the list's unread ones, by their plain words."""
    found: dict[Exclusion, Mask] = {}
    levels, residences = (
        next((columns[each] for each in headings if each in columns), None)
        for headings in (_LEVEL_HEADINGS, _RESIDENCE_HEADINGS)
    )
    has_villages = False
    if levels is not None:
        depth = _positions(levels, _LEVELS)
        village, habitation, ward = map(_LEVELS.index, (_VILLAGE, _HABITATION, _WARD))
        has_villages = bool(np.isin(depth, (village, habitation)).any())
        finest = village if has_villages else depth.max(initial=0)
        is_divided = (depth == village) & (np.append(depth[1:], -1) == habitation)
        found["higher_level"] = (depth >= 0) & (depth < finest) | is_divided
        found["wards"] = (depth == ward) & has_villages
    if residences is not None:
        kind = _positions(residences, ("total", "rural", "urban"))
        is_split = np.zeros(len(kind), dtype=bool)
        is_split[:-1] = (kind[:-1] == 0) & (kind[1:] > 0) & (names[:-1] == names[1:])
        parts = np.zeros(len(kind), dtype=bool)
        for step in (1, 2):
            parts[step:] |= is_split[:-step] & (kind[step:] > 0) & (names[step:] == names[:-step])
        # With no levels to go by, an area's rural and urban rows are totals too if other rows follow.
        are_totals = levels is None and bool(((kind >= 0) & ~is_split & ~parts).any())
        found["rural_and_urban"] = is_split | (parts & are_totals)
    return found


def _positions(cells: Cells, choices: tuple[str, ...]) -> NDArray[np.intp]:
    """Each cell's position among the choices, or -1."""
    known = {heading_key(word): at for at, words in enumerate(choices) for word in words.split("|")}
    codes, values = distinct(cells)
    return np.array([*(known.get(heading_key(raw_text(value)), -1) for value in values), -1])[codes]
