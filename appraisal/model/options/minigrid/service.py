"""What a mini-grid promises, and the load that follows from it."""

from __future__ import annotations

from appraisal.formula import Block, Input, Unit, adoptable, figure, phrase, where
from appraisal.model.common import DAYS_A_YEAR, MONTHS_A_YEAR
from appraisal.model.customers.service import Demand
from appraisal.model.options.local import Expansion
from appraisal.model.sources import ARITHMETIC, NUMMINEN, comello
from appraisal.model.units import COUNT, FACTOR, KWH_A_YEAR, SHARE

SOURCE = comello("section 3")

promised_hours = Input(
    "minigrid_hours",
    "Hours of supply that a mini-grid promises",
    Unit("hours/day"),
    "The busiest hours of the day. Demand outside them is not served. A change needs a new run.",
    minimum=1,
    maximum=24,
    whole=True,
)
solar_target, diesel_target = (
    Input(
        f"{key}_reliability_target",
        phrase("Reliability target {label}", label=label),
        SHARE,
        "The share of the kWh demanded in the promised hours that the plant must be able to serve.",
        above_minimum=True,
        maximum=1,
    )
    for key, label in (("solar", "with no generator"), ("diesel", "with a generator"))
)
distribution_loss = Input(
    "minigrid_distribution_loss",
    "Energy lost in a mini-grid's lines",
    SHARE,
    "As a share of what the plant sends out.",
    maximum=1,
    below_maximum=True,
)
breakdown_hours = Input(
    "minigrid_breakdown_hours", "Promised hours lost to faults and maintenance", Unit("hours/month", 1)
)
mix_step = Input(
    "load_mix_step",
    "Quick search for the sizes in a long list",
    SHARE,
    "0 gives every village the full search, however long that takes. Any other value allows the quick one.",
    maximum=0.2,
    scope="run",
)
exact_mix_villages = Input(
    "exact_mix_villages",
    "Most unlike villages that get the full search for sizes",
    COUNT,
    "With more, a quick search sizes each on its own load, sun and prices, to within 2% of the least cost.",
    whole=True,
    scope="run",
)

technical_downtime = adoptable(
    figure(
        "minigrid_technical_downtime",
        "Technical downtime",
        SHARE,
        breakdown_hours * MONTHS_A_YEAR / (promised_hours * DAYS_A_YEAR),
        source=NUMMINEN,
        note="Faults and maintenance, as a share of the promised hours.",
    ),
    maximum=1,
)
uptime = figure(
    "minigrid_uptime", "Promised hours free of faults", SHARE, 1 - technical_downtime, source=NUMMINEN
)

simulated_load = Input("minigrid_simulated_kwh", "Load that was simulated", KWH_A_YEAR, scope="search")


class Load:
    """What the customers ask of the plant in the promised hours."""

    def __init__(self, demand: Demand, expansion: Expansion) -> None:
        self.promised_kwh = demand.annual_kwh
        self.on_plant = figure(
            "minigrid_load_kwh",
            "Load that the plant is first built for, with losses",
            KWH_A_YEAR,
            self.promised_kwh * expansion.first_demand / (1 - distribution_loss),
            source=ARITHMETIC,
        )
        self.scale = figure(
            "minigrid_scale",
            "Load on the plant, over the load simulated",
            FACTOR,
            where(simulated_load > 0, self.on_plant / simulated_load, 0),
            source=ARITHMETIC,
            note=(
                "1 as appraised. If demand is changed afterwards, "
                "the sizes that were found move in proportion."
            ),
        )
        terms = [promised_hours, solar_target, diesel_target, technical_downtime, uptime]
        self.block = Block("Service and load", [*terms, self.promised_kwh, self.on_plant, self.scale])
