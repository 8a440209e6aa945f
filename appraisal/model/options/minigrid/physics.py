"""The sun and the behaviour of panels and battery. The hourly simulation reads these."""

from __future__ import annotations

from appraisal.formula import Input, Node, Unit, figure, phrase, where
from appraisal.model.options.minigrid.equipment import SOURCE, panel_life
from appraisal.model.structure import SunSource
from appraisal.model.units import COUNT, RATE, RATIO, SHARE

DAILY_SUN = Unit("kWh/m2/day", 2)
MONTHS = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
]

MONTHLY_SUN = tuple(
    Input(
        f"sun_{month[:3].lower()}",
        phrase("Sun in {month}", month=month),
        DAILY_SUN,
        "On the panels.",
        above_minimum=True,
        maximum=12,
    )
    for month in MONTHS
)
yearly_sun = Input(
    "sun_yearly",
    "Sun in a year, on level ground",
    Unit("kWh/m2/year"),
    "The GHI of a solar atlas. With latitude, it takes the place of the twelve months. "
    "It knows no rainy season.",
    minimum=300,
    maximum=3000,
    optional=True,
)
clear_day = Input(
    "sun_clear_day",
    "Sun on a cloudless day",
    DAILY_SUN,
    "The further a month's mean is below it, the more that month's days differ.",
    above_minimum=True,
    maximum=12,
)
persistence = Input(
    "cloud_persistence", "Correlation of one day's sun with the next", RATIO, maximum=1, below_maximum=True
)
seed = Input("sun_seed", "Seed of the cloudy days", COUNT, whole=True, maximum=1e9, scope="run")
MADE_UP_YEAR = (*MONTHLY_SUN, clear_day, persistence, seed)

derating = Input(
    "panel_derating",
    "Solar panels: output after heat, dust and conversion",
    SHARE,
    "Not applied to an hourly file of output, which has those losses in it.",
    above_minimum=True,
    maximum=1,
)
degradation = Input("panel_degradation", "Solar panels: loss of output with age", RATE, maximum=0.1)
ageing = figure(
    "panel_mean_output",
    "Solar panels: mean output over their life, against new",
    SHARE,
    where(degradation > 0, (1 - (1 - degradation) ** panel_life) / (degradation * panel_life), 1),
    source=SOURCE,
)

efficiency, depth = (
    Input(f"battery_{name}", phrase("Battery: {label}", label=label), SHARE, above_minimum=True, maximum=1)
    for name, label in (("efficiency", "round-trip efficiency"), ("depth_of_discharge", "depth of discharge"))
)
power_limit = Input(
    "battery_power_limit", "Battery: most power in or out", Unit("kW/kWh", 2), above_minimum=True
)
STORAGE = (efficiency, depth, power_limit)
panel_yield = Input("panel_yield", "Yearly output of 1 kW of panels", Unit("kWh/kW/year"), scope="search")


def sun_nodes(source: SunSource) -> tuple[Node, ...]:
    return (
        *((yearly_sun, *MADE_UP_YEAR) if source == "monthly" else ()),
        *([derating] if source != "output" else []),
        ageing,
    )
