"""The three designs as the search sized them, what each costs, and the one that is chosen."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from appraisal.formula import (
    NO_UNIT,
    Block,
    Comparison,
    Expr,
    Figure,
    Input,
    Node,
    Unit,
    all_of,
    check,
    first_of,
    is_,
    least_given,
    matches,
    phrase,
    sum_of,
    verdict,
)
from appraisal.model.common import NO_USE, Names, check_tolerance
from appraisal.model.options.minigrid import service
from appraisal.model.options.minigrid.equipment import (
    BATTERY,
    GENERATOR,
    INVERTER,
    PANELS,
    SOURCE,
    Equipment,
    UnitCosts,
)
from appraisal.model.units import (
    CAPACITY_KW,
    CAPACITY_KWH,
    KWH_A_YEAR,
    MONEY_PER_KWH_CLOSE,
    SHARE,
    YEARLY_HOURS,
)

# What the search and the simulation find: its label and unit, and the part that a design needs to have it.
FINDINGS: dict[str, tuple[str, Unit, str]] = {
    "pv_kw": ("solar panels", CAPACITY_KW, "solar"),
    "battery_kwh": ("battery", CAPACITY_KWH, "solar"),
    "inverter_kw": ("battery inverter", CAPACITY_KW, "solar"),
    "diesel_kw": ("diesel generator", CAPACITY_KW, "diesel"),
    "diesel_kwh": ("output of the generator", KWH_A_YEAR, "diesel"),
    "diesel_hours": ("hours that the generator runs", YEARLY_HOURS, "diesel"),
    "spilled_kwh": ("solar output with no use", KWH_A_YEAR, "solar"),
    "self_consumption": ("self-consumption of solar output", SHARE, "solar"),
    "served_share": ("share of the promised kWh served", SHARE, ""),
    "short_hours": ("hours with load unserved", YEARLY_HOURS, ""),
}
# By the key of each part, the finding that is its size.
SIZE_OF = {
    PANELS.key: "pv_kw",
    BATTERY.key: "battery_kwh",
    GENERATOR.key: "diesel_kw",
    INVERTER.key: "inverter_kw",
}
_NAMES = Names(source=SOURCE)


@dataclass(frozen=True, eq=False)
class Design:
    key: str
    label: str
    found: dict[str, Input]
    target: Input


def _design(key: str, label: str, target: Input, *parts: str) -> Design:
    found = {
        name: Input(
            f"{key}_design_{name}",
            phrase("{label} design: {part}", label=label, part=title),
            unit,
            scope="search",
        )
        for name, (title, unit, part) in FINDINGS.items()
        if part in ("", *parts)
    }
    return Design(key, label, found, target)


DIESEL = _design("diesel", "Diesel", service.diesel_target, "diesel")
SOLAR = _design("solar_battery", "Solar and battery", service.solar_target, "solar")
HYBRID = _design("hybrid", "Hybrid", service.diesel_target, "solar", "diesel")
DESIGNS = (DIESEL, SOLAR, HYBRID)

wanted = Input(
    "minigrid_choice",
    "Design of mini-grid to appraise",
    NO_UNIT,
    "“cheapest” is the one with the lowest cost per kWh at economic prices, carbon included.",
    choices=("cheapest", *(each.key for each in DESIGNS)),
)


def grows_with_load(unit: Unit) -> bool:
    return unit in (CAPACITY_KW, CAPACITY_KWH, KWH_A_YEAR)


@dataclass(frozen=True, eq=False)
class Costed:
    """One design's present cost of plant and fuel, and its whole cost per kWh."""

    plant: Figure
    per_kwh: Figure


class Designs:
    def __init__(
        self,
        equipment: Equipment,
        scale: Node,
        offered_kwh: Node,
        shared: Node,
        economic_shared: Node,
        item_costs: Callable[[Expr, Expr, bool], list[Expr]],
    ) -> None:
        """`shared` is the present cost of what every design needs, apart from the items."""
        self._scale, self._offered_kwh = scale, offered_kwh
        self._equipment, self._item_costs = equipment, item_costs
        self.market = {
            each.key: self._costed(each, "", "{label}", equipment.market, shared) for each in DESIGNS
        }
        self.economic = {
            each.key: self._costed(
                each, "economic_", "{label} at economic prices", equipment.economic, economic_shared
            )
            for each in DESIGNS
        }
        costs = {key: each.per_kwh for key, each in self.economic.items()}
        least = _NAMES.figure(
            "minigrid_least_cost_per_kwh",
            "Lowest economic cost per kWh of the designs",
            MONEY_PER_KWH_CLOSE,
            least_given(*costs.values()),
        )
        self.design = verdict(
            "minigrid_design",
            "Mini-grid: design",
            [(is_(wanted, each.key), each.key) for each in DESIGNS]
            + [(matches(costs[each.key], least), each.key) for each in DESIGNS[:-1]],
            HYBRID.key,
            source=SOURCE,
            unless=[(offered_kwh <= 0, NO_USE)],
        )
        in_use = [
            name for name in FINDINGS if name != SIZE_OF[INVERTER.key] or INVERTER.key in equipment.components
        ]
        self.chosen = {name: self._chosen(name) for name in in_use}
        # Panels, battery and generator, as first built.
        self.sizes = tuple(self.chosen[SIZE_OF[part.key]] for part in (PANELS, BATTERY, GENERATOR))
        self.plant_cost = _NAMES.money(
            "minigrid_plant_cost",
            "Mini-grid: present cost of plant and fuel",
            self._of_chosen({key: each.plant for key, each in self.market.items()}),
        )
        self.blocks = [
            *(
                Block(
                    phrase("{label} design", label=each.label),
                    [
                        *(node for name, node in each.found.items() if name in in_use),
                        self.market[each.key].per_kwh,
                        costs[each.key],
                    ],
                )
                for each in DESIGNS
            ),
            Block("The design that is appraised", [self.design, *self.chosen.values(), self.plant_cost]),
        ]
        self.comparison = Comparison(
            "The three designs",
            [each.label for each in DESIGNS],
            [
                ("Share of the promised kWh served", [each.found["served_share"] for each in DESIGNS]),
                ("Present cost of plant and fuel", [each.plant for each in self.market.values()]),
                ("Cost per kWh", [each.per_kwh for each in self.market.values()]),
                ("Cost per kWh at economic prices", list(costs.values())),
            ],
        )
        target = self._of_chosen({each.key: each.target for each in DESIGNS})
        self.check = check(
            "minigrid_target",
            "The mini-grid's plant meets its reliability target",
            fails=all_of(offered_kwh > 0, self.chosen["served_share"] < target - check_tolerance),
            severity="warning",
            message=(
                "The mini-grid's plant serves only {minigrid_served_share} of the promised kWh, "
                "which misses its target."
            ),
            remedy="Do not rely on its figures. Check the sun, the battery's limits and the target.",
            blames=[service.solar_target, service.diesel_target],
        )

    def _costed(self, design: Design, prefix: str, prices: str, costs: UnitCosts, shared: Node) -> Costed:
        found = design.found
        terms: list[Expr] = [
            found[SIZE_OF[key]] * cost for key, cost in costs.parts.items() if SIZE_OF[key] in found
        ]
        if "diesel_kw" in found:
            terms += [
                found["diesel_kw"] * found["diesel_hours"] * costs.running,
                found["diesel_kwh"] * costs.output,
            ]
        plant = _NAMES.money(
            f"{design.key}_design_{prefix}cost",
            phrase(
                prices, label=phrase("{label} design: present cost of plant and fuel", label=design.label)
            ),
            self._scale * sum_of(terms),
        )
        kwh = self._offered_kwh * found["served_share"]
        first_cost = self._scale * sum_of(
            found[SIZE_OF[key]] * each.part.price
            for key, each in self._equipment.components.items()
            if SIZE_OF[key] in found
        )
        whole = [plant, shared]
        if items := self._item_costs(first_cost, kwh, costs is self._equipment.economic):
            label = phrase("{label} design: present cost of the items", label=design.label)
            name = f"{design.key}_design_{prefix}item_cost"
            whole.append(_NAMES.money(name, phrase(prices, label=label), sum_of(items)))
        per_kwh = _NAMES.figure(
            f"minigrid_{design.key}_{prefix}cost_per_kwh",
            phrase(prices, label=phrase("{label} design: cost per kWh", label=design.label)),
            MONEY_PER_KWH_CLOSE,
            sum_of(whole) / kwh,
            unless=[(self._offered_kwh <= 0, NO_USE)],
        )
        return Costed(plant, per_kwh)

    def _of_chosen(self, by_design: dict[str, Node]) -> Expr:
        return first_of([(is_(self.design, key), node) for key, node in by_design.items()], 0)

    def _chosen(self, name: str) -> Figure:
        title, unit, _ = FINDINGS[name]
        found = self._of_chosen({each.key: each.found[name] for each in DESIGNS if name in each.found})
        return _NAMES.figure(
            f"minigrid_{name}",
            phrase("Mini-grid: {part}", part=title),
            unit,
            self._scale * found if grows_with_load(unit) else found,
        )
