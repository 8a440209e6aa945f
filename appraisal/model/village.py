"""What a planner says about a village."""

from __future__ import annotations

from dataclasses import dataclass

from appraisal.formula import Block, Input, Section, all_of, check, figure, sum_of
from appraisal.model.sources import ARITHMETIC, study
from appraisal.model.units import ACRES, COUNT, FRACTIONAL_YEARS, KM, KW, KWH_A_YEAR, MONEY_PER_KWH, SPEED

ht_km = Input(
    "ht_km",
    "High-tension line",
    KM,
    "New line from the existing grid to the village. Type 0 if the grid is already there.",
    scope="village",
    aliases=("HT line", "HT", "HT length", "HT line length", "length of HT line", "11 kV line", "MV line"),
)
lt_km = Input(
    "lt_km",
    "Low-tension line",
    KM,
    "New line within the village, out to the homes and pumps.",
    scope="village",
    aliases=("LT line", "LT", "LT length", "LT line length", "length of LT line", "LV line"),
)
acres = Input(
    "acres",
    "Land newly irrigated",
    ACRES,
    "Land that electric pumps will water for the first time. Name the crop change too.",
    scope="village",
    aliases=("area irrigated", "irrigated area", "acres irrigated", "irrigated acres", "area", "acreage"),
)


@dataclass(frozen=True)
class CustomerClass:
    key: str
    count: Input
    kwh: Input
    tariff: Input
    load: Input


def _customer_class(key: str, note: str, aliases: tuple[str, ...]) -> CustomerClass:
    title = key.capitalize()
    return CustomerClass(
        key,
        Input(key, f"{title} connections", COUNT, note, whole=True, scope="village", aliases=aliases),
        Input(f"kwh_{key}", f"Yearly use of one {key} connection", KWH_A_YEAR, "Once demand has built up."),
        Input(f"tariff_{key}", f"{title} tariff", MONEY_PER_KWH),
        Input(f"kw_{key}", f"Load of one {key} connection", KW),
    )


DOMESTIC = _customer_class(
    "domestic",
    "Homes that will be connected.",
    ("domestic consumers", "domestic services", "household connections", "residential", "dom"),
)
AGRICULTURAL = _customer_class(
    "agricultural",
    "Irrigation pumpsets that will be connected.",
    (
        "pumpsets",
        "pump sets",
        "pumps",
        "agricultural pumpsets",
        "agricultural consumers",
        "agriculture",
        "agri",
    ),
)
INDUSTRIAL = _customer_class(
    "industrial",
    "Mills and workshops that will be connected.",
    ("industries", "industry", "industrial consumers", "industrial units"),
)
COMMERCIAL = _customer_class(
    "commercial",
    "Shops and offices that will be connected.",
    ("shops", "commercial consumers", "commercial establishments"),
)
CLASSES = (DOMESTIC, AGRICULTURAL, INDUSTRIAL, COMMERCIAL)

population = Input(
    "population",
    "Population",
    COUNT,
    "Used to estimate the cattle, where they are not counted.",
    whole=True,
    optional=True,
    scope="village",
    aliases=("total population", "tot popula", "pop", "persons"),
)
households = Input(
    "households",
    "Households in the village",
    COUNT,
    "All of them, connected or not. Used to estimate the cattle, where they are not counted.",
    whole=True,
    optional=True,
    scope="village",
    aliases=("total households", "families"),
)
cattle = Input(
    "cattle",
    "Cattle",
    COUNT,
    "Decides whether there is enough dung for biogas.",
    whole=True,
    optional=True,
    scope="village",
    aliases=("cattle population", "head of cattle"),
)
wind_kmh = Input(
    "wind_kmh",
    "Mean wind speed",
    SPEED,
    "Decides whether a windmill is feasible.",
    optional=True,
    scope="village",
    aliases=("wind", "wind speed", "wind velocity"),
)
years_until_grid = Input(
    "years_until_grid",
    "Years until the grid is expected",
    FRACTIONAL_YEARS,
    "Decides whether wind pumps are worth installing in the meantime.",
    optional=True,
    scope="village",
)


connections = figure(
    "connections", "Connections", COUNT, sum_of(each.count for each in CLASSES), source=ARITHMETIC
)
CLASS_KWH = {
    each.key: figure(
        f"{each.key}_kwh",
        f"{each.key.capitalize()} use",
        KWH_A_YEAR,
        each.count * each.kwh,
        source=study("ch. 4"),
    )
    for each in CLASSES
}
annual_kwh = figure(
    "annual_kwh", "Yearly use at full demand", KWH_A_YEAR, sum_of(CLASS_KWH.values()), source=study("ch. 4")
)
connected_load = figure(
    "connected_load_kw",
    "Connected load",
    KW,
    sum_of(each.count * each.load for each in CLASSES),
    source=ARITHMETIC,
)

SECTION = Section(
    "village",
    "Demand",
    "The village and its demand",
    "Who is connected, and how much they use once demand has built up.",
    [
        Block("The scheme", [ht_km, lt_km, *(each.count for each in CLASSES), acres]),
        Block("The site", [population, households, cattle, wind_kmh, years_until_grid]),
        Block("Connections and use", [connections, *CLASS_KWH.values(), annual_kwh, connected_load]),
    ],
)

CHECKS = (
    check(
        "has_demand",
        "Somebody uses electricity",
        fails=annual_kwh <= 0,
        severity="warning",
        message="Nobody uses any electricity, so the scheme has costs and no customers.",
        remedy="Check the numbers of connections.",
        blames=[DOMESTIC.count],
    ),
    check(
        "acres_have_pumps",
        "Irrigated land has pumpsets",
        fails=all_of(acres > 0, AGRICULTURAL.count.equals(0)),
        severity="warning",
        message="{acres} are newly irrigated, but no pumpset is connected.",
        remedy="Check the acres and the number of pumpsets.",
        blames=[acres],
    ),
    check(
        "pumps_have_acres",
        "Pumpsets have land to irrigate",
        fails=all_of(AGRICULTURAL.count > 0, acres.equals(0)),
        severity="warning",
        message=(
            "Pumpsets are connected but no land is newly irrigated, so the figures that count the farmers' "
            "costs carry the pumps' cost and no gain from them."
        ),
        remedy="Check the acres and the number of pumpsets.",
        blames=[AGRICULTURAL.count],
    ),
)
