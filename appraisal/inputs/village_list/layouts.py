"""The public lists and the tools whose files need no edit. A further layout is one more entry here."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from appraisal.formula import phrase
from appraisal.sheets import Sheet
from appraisal.sheets.headings import heading_key

_SEARCHED_ROWS = 30


@dataclass(frozen=True)
class Layout:
    # As the end of "The list is laid out as". None is given for a mere habit.
    name: str
    # It is known by a row that has one heading from each of these. A bar separates the choices.
    signs: tuple[str, ...]
    # An input's public name, or "code", by heading. A column under the input's own name beats it.
    meanings: Mapping[str, str]
    # Its other headings, in lower-case words, which draw no warning.
    others: str = ""
    # By input: the number that stands for none, and the heading of the column to take then.
    stand_ins: Mapping[str, tuple[float, str]] = field(default_factory=dict)
    # By heading: the key of a warning, if that column has any number above zero.
    cautions: Mapping[str, str] = field(default_factory=dict)


LAYOUTS = (
    Layout(
        phrase("the primary abstract of the Census of India"),
        ("Level", "TRU|Total/Rural/Urban", "Name"),
        {
            # It holds codes in some releases, and is then passed through.
            "State": "region",
            "No_HH": "households",
            "TOT_P": "population",
            **dict.fromkeys(("Town/Village", "TOWN_VILL", "EB"), "code"),
        },
        r"state|(?:tot|[pmf]|main|marg|mainwork|margwork|non) .+|.+(?:persons?|male)",
    ),
    Layout(phrase("PMGSY's habitations"), ("HAB_NAME", "TOT_POPULA"), {}),
    Layout(
        phrase("OnSSET's settlements"),
        ("X_deg", "Y_deg", "Pop"),
        {
            "X_deg": "longitude",
            "Y_deg": "latitude",
            "GHI": "sun_yearly",
            "CurrentMVLineDist": "ht_km",
            # Where these stand beside the degrees, they are projected.
            "X": "keep",
            "Y": "keep",
        },
        r".*(?:dist|demand|tier ?\d?|tier custom)|grid cell area|elec pop|wind vel|travel hours|elevation"
        r"|slope|night lights|land cover|hydropower|is urban|electrification order|conflict|ghi",
        {"ht_km": (9999, "SubstationDist")},
        {"ElecPop": "input_list.already_served"},
    ),
    # A GIS adds these to whatever it exports.
    Layout("", ("X", "Y"), {"X": "longitude", "Y": "latitude"}),
    Layout("", ("POINT_X", "POINT_Y"), {"POINT_X": "longitude", "POINT_Y": "latitude"}),
    Layout("", ("xcoord", "ycoord"), {"xcoord": "longitude", "ycoord": "latitude"}),
)
# Beside other classes of customer, and with no domestic column, households are the homes to be connected.
HOMES_AMONG_CUSTOMERS = Layout(
    "", ("Ménages", "Agricole|Industriel|Commercial|Commerces"), {"Ménages": "domestic"}
)
_DOMESTIC = "Domestique|Domestiques|Abonnés domestiques|Ménages raccordés|Ménages à raccorder|Domestic"


def layouts_of(sheet: Sheet) -> list[Layout]:
    """Those whose signs stand in one row near the top. An earlier one beats a later."""
    for row in sheet.grid.top[:_SEARCHED_ROWS]:
        keys = {heading_key(cell) for cell in row if isinstance(cell, str)}

        def has(sign: str, keys: set[str] = keys) -> bool:
            return not keys.isdisjoint(map(heading_key, sign.split("|")))

        known = LAYOUTS if has(_DOMESTIC) else (*LAYOUTS, HOMES_AMONG_CUSTOMERS)
        if found := [layout for layout in known if all(map(has, layout.signs))]:
            return found
    return []
