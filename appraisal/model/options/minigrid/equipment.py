"""Panels, battery and generator: what one unit of each costs over the years, with renewal and salvage."""

from __future__ import annotations

from dataclasses import dataclass

from appraisal.formula import (
    NO_UNIT,
    YEAR,
    Block,
    Expr,
    Figure,
    Input,
    Node,
    Unit,
    again_every,
    exp,
    figure,
    flag,
    is_,
    maximum,
    modulo,
    not_worn_out,
    phrase,
    where,
)
from appraisal.model import carbon, shadow_prices
from appraisal.model.common import KG_A_TONNE, product
from appraisal.model.options.minigrid.service import uptime
from appraisal.model.run import Run
from appraisal.model.sources import PRACTICE, comello
from appraisal.model.timing import life, operating_years, pv
from appraisal.model.units import FACTOR, MONEY_PER_LITRE, RATE

SOURCE = comello("app. B")


@dataclass(frozen=True, eq=False)
class Part:
    """A kind of equipment, and its inputs."""

    key: str
    label: str
    unit: str
    price: Input
    upkeep: Input
    lasts: Input
    decline: Input | None = None
    # Where this holds, an equal part is bought each year in place of the whole after each life.
    in_parts: Expr | None = None


def _part(
    key: str, label: str, unit: str, lasts: Input, decline: Input | None = None, in_parts: Expr | None = None
) -> Part:
    per_unit = f"per_{unit.lower()}"
    price = Input(
        f"{key}_cost_{per_unit}",
        phrase("{label}: installed cost", label=label),
        Unit(f"money/{unit}"),
        above_minimum=True,
    )
    upkeep = Input(
        f"{key}_upkeep_{per_unit}",
        phrase("{label}: fixed upkeep", label=label),
        Unit(f"money/{unit}/year", 2),
    )
    return Part(key, label, unit, price, upkeep, lasts, decline, in_parts)


panel_life = life("panel_life", "Solar panels: life")
battery_life = life("battery_life", "Battery: life")
battery_renewal = Input(
    "battery_replacement",
    "Battery: how it is replaced",
    NO_UNIT,
    "“whole” at the end of each life, or “yearly” in equal parts, which leaves nothing to credit at the end.",
    choices=("whole", "yearly"),
    scope="run",
)
battery_price_decline = Input(
    "battery_price_decline",
    "Battery: fall in its price",
    RATE,
    "Compounded continuously.",
    maximum=0.5,
    scope="run",
)

PANELS = _part("panel", "Solar panels", "kW", panel_life)
BATTERY = _part(
    "battery", "Battery", "kWh", battery_life, battery_price_decline, is_(battery_renewal, "yearly")
)
GENERATOR = _part("diesel", "Diesel generator", "kW", life("diesel_life", "Diesel generator: life"))
# Costed only where it has a price; otherwise the battery's price is taken to cover it.
INVERTER = _part("inverter", "Battery inverter", "kW", life("inverter_life", "Battery inverter: life"))
PARTS = (PANELS, BATTERY, GENERATOR)

diesel_price = Input("diesel_price", "Price of diesel at the village", MONEY_PER_LITRE)
fuel_per_kwh = Input("diesel_litres_per_kwh", "Diesel generator: fuel for each kWh", Unit("litre/kWh", 3))
idle_fuel = Input(
    "diesel_idle_litres",
    "Diesel generator: fuel for running at all",
    Unit("litre/kW/hour", 3),
    "For each kW of its rating and each hour that it runs, on top of the fuel for its output.",
)


class Component:
    """One unit of a part as first built, with its additions, renewals and salvage over the years."""

    def __init__(self, part: Part, run: Run) -> None:
        self.part = part
        timing, expansion, lasts = run.local.timing, run.local.expansion, part.lasts
        added = expansion.addition
        due = flag(modulo(timing.age, lasts).equals(0)) + again_every(added, lasts, operating_years)
        credited: Expr = timing.closing
        if part.in_parts is not None:
            due, credited = (
                where(part.in_parts, expansion.size / lasts, due),
                where(part.in_parts, 0, credited),
            )
        price_index = None if part.decline is None else exp(-(part.decline * YEAR))
        # These rows are shares of the first price.
        self.renewal = self._figure(
            "renewal",
            "share added or bought again",
            product((timing.operating - timing.closing) * (due + added), price_index),
        )
        left = maximum(0, 1 - timing.age / lasts) + not_worn_out(self.renewal, lasts)
        self.book_value = self._figure("book_share", "share not yet worn out", timing.operating * left)
        self.salvage = self._figure("salvage", "share credited at the end", self.book_value * credited)

        capital = part.price * (pv(timing.build) + pv(self.renewal) - pv(self.salvage))
        upkeep, money = part.upkeep * pv(expansion.size), Unit(f"money/{part.unit}", 1)
        self.unit_cost = self._figure(
            "unit_cost", phrase("present cost of 1 {unit}", unit=part.unit), capital + upkeep, money
        )
        self.economic_unit_cost = self._figure(
            "economic_unit_cost",
            phrase("present cost of 1 {unit} at economic prices", unit=part.unit),
            run.shadow_prices.plant.factor * capital + shadow_prices.UPKEEP.factor * upkeep,
            money,
        )

    def _figure(self, name: str, title: str, formula: Expr, unit: Unit = FACTOR) -> Figure:
        return figure(
            f"{self.part.key}_{name}",
            phrase("{label}: {part}", label=self.part.label, part=title),
            unit,
            formula,
            source=SOURCE,
        )


@dataclass(frozen=True, eq=False)
class UnitCosts:
    """What one unit of each thing adds to a design's present cost."""

    # By the key of each part.
    parts: dict[str, Node]
    # Of 1 kW of generator running for one hour a year, and of the fuel for 1 kWh of the simulated year.
    running: Node
    output: Node


class Equipment:
    def __init__(self, run: Run) -> None:
        parts = (*PARTS, *([INVERTER] if run.stated(INVERTER.price) else []))
        self.components = {part.key: Component(part, run) for part in parts}
        expansion, priced, grown = run.local.expansion, run.local.carbon.priced, run.local.timing.grown_demand

        def fuel_costs(name: str, label: str, unit: str, litres: Expr, row: Figure) -> tuple[Figure, Figure]:
            shown = Unit(unit, 3)
            paid = figure(
                f"diesel_{name}_unit_cost", label, shown, diesel_price * litres * pv(row), source=SOURCE
            )
            emitted = carbon.carbon_price * carbon.diesel_emissions / KG_A_TONNE * litres * pv(priced(row))
            economic = shadow_prices.fuel_conversion * paid + emitted
            title = phrase("{label}, at economic prices with carbon", label=label)
            return paid, figure(f"diesel_{name}_economic_unit_cost", title, shown, economic, source=PRACTICE)

        running = fuel_costs(
            "running",
            "Present cost of running 1 kW for one hour a year",
            "money/kW",
            idle_fuel * uptime,
            expansion.size,
        )
        per_kwh = fuel_per_kwh * uptime / expansion.first_demand
        output = fuel_costs("output", "Present cost of fuel for 1 kWh simulated", "money/kWh", per_kwh, grown)
        components = self.components.items()
        self.market = UnitCosts({key: each.unit_cost for key, each in components}, running[0], output[0])
        self.economic = UnitCosts(
            {key: each.economic_unit_cost for key, each in components}, running[1], output[1]
        )
        # The search for sizes minimises the sum of these, each times its amount.
        self.search_costs = (*(self.economic.parts[part.key] for part in PARTS), running[1], output[1])
        self.blocks = [
            *(
                Block(
                    each.part.label,
                    [each.renewal, each.book_value, each.salvage, each.unit_cost, each.economic_unit_cost],
                )
                for each in self.components.values()
            ),
            Block("Fuel", [*running, *output]),
        ]
