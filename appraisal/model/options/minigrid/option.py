"""The mini-grid as an option: what its chosen design costs, year by year, and the service that it gives."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from appraisal.formula import Block, Case, Expr, Figure, Input, Node, Unit, maximum, otherwise, phrase, sum_of
from appraisal.model import carbon, shadow_prices
from appraisal.model.common import KG_A_TONNE
from appraisal.model.customers.service import Demand, Service, own_tariffs
from appraisal.model.distribution import om_share
from appraisal.model.items import ItemCosts
from appraisal.model.lines import Line, Lines
from appraisal.model.options.local import energy_multiplier, load_multiplier
from appraisal.model.options.minigrid import equipment, incumbents, physics, service
from appraisal.model.options.minigrid.designs import SIZE_OF, Designs
from appraisal.model.options.minigrid.equipment import SOURCE, Component, Equipment
from appraisal.model.options.minigrid.reliability import Reliability
from appraisal.model.options.option import LostSupply, Option
from appraisal.model.run import Run
from appraisal.model.sources import NUMMINEN
from appraisal.model.timing import pv
from appraisal.model.units import KWH, LITRES, MONEY_A_YEAR, RATE, SHARE

KEY = "minigrid"
_YEARLY_LITRES = Unit("litre/year")

own_om_share = Input(
    "minigrid_om_share",
    "Upkeep of a mini-grid's lines",
    RATE,
    "Blank means om_share.",
    maximum=1,
    optional=True,
)
site_cost = Input(
    "minigrid_running_cost", "Staff and other fixed costs of a mini-grid", MONEY_A_YEAR, "Whatever its size."
)
faultless = Case("faultless", "{label}, with no faults", {service.uptime: 1})


def simulated(run: Run) -> tuple[Node, ...]:
    """What the hourly simulation reads, beside the unit costs."""
    shapes = dict.fromkeys(each.load_shape for each in run.customers.segments)
    return (
        *(() if run.structure.hourly_load else shapes),
        service.mix_step,
        service.exact_mix_villages,
        *physics.sun_nodes(run.structure.sun),
        *physics.STORAGE,
        service.promised_hours,
        service.solar_target,
        service.diesel_target,
    )


class Minigrid(Option):
    may_be_quoted = True
    prices = tuple(part.price for part in equipment.PARTS)
    lost_supply = LostSupply("minigrid_fault", "faults in the mini-grid", faultless)

    def __init__(self, run: Run) -> None:
        super().__init__(KEY, "Mini-grid")
        self._run, self._names = run, self.names.citing(SOURCE)
        local, names, customers = run.local, self._names, run.customers
        tariffs = own_tariffs(self.key, self.label, customers, run.stated)
        demand = Demand.metered(self.names, customers, run.stated, tariffs, in_short_day=True)
        self.load, self.equipment = service.Load(demand, local.expansion), Equipment(run)

        rate = names.figure(
            "network_upkeep_share", "Rate of upkeep of the lines", RATE, otherwise(own_om_share, om_share)
        )
        self.network_upkeep = local.network.upkeep(
            names, "network_upkeep", "Upkeep of lines and connections", rate
        )
        self.staff = Lines(names).cost(
            "staff",
            "Staff and other fixed costs",
            site_cost * local.timing.operating,
            "upkeep",
            price=shadow_prices.UPKEEP,
        )
        # As for the grid's cost per kWh, the lines get no credit for life left at the end.
        needed = (local.building, self.network_upkeep, self.staff)
        shared = names.money(
            "shared_cost",
            "Lines, connections and staff, present cost",
            sum_of(pv(each.flow) for each in needed),
        )
        economic_shared = names.money(
            "economic_shared_cost",
            "Lines, connections and staff, present cost at economic prices",
            sum_of(pv(each.economic) for each in needed if each.economic is not None),
        )
        offered_kwh = names.figure(
            "offered_kwh",
            "Discounted kWh demanded in promised hours free of faults",
            KWH,
            demand.annual_kwh * service.uptime * pv(local.timing.grown_demand),
        )
        self.designs = designs = Designs(
            self.equipment, self.load.scale, offered_kwh, shared, economic_shared, self._item_costs
        )
        self.availability = self.names.citing(NUMMINEN).figure(
            "availability",
            "Share of the promised kWh delivered",
            SHARE,
            designs.chosen["served_share"] * service.uptime,
            note="The simulation counts the load that the plant cannot meet, so only faults are added to it.",
        )
        self.service = Service(demand, local.carbon, run.stated, self.availability)
        self.reliability = Reliability(designs, self.load)

        self._plant_lines()
        self._fuel_line()
        self.lines = (
            self.building,
            local.building,
            self.renewal,
            self.upkeep,
            self.network_upkeep,
            self.staff,
            self.fuel,
            self.salvage,
            local.residual,
        )
        # At higher demand the day keeps its shape, so the plant and its fuel grow by the larger multiplier.
        added_line = local.added_line * (pv(local.timing.build) + rate * pv(local.timing.operating))
        self.compared = (
            designs.plant_cost * maximum(energy_multiplier, load_multiplier) + shared + added_line,
            pv(self.service.delivered_kwh) * energy_multiplier,
        )
        self.lt_km, self.settled, self.needs = customers.lt_km, (designs.design,), simulated(run)
        spent = sum_of(pv(each.flow) for each in (self.building, self.renewal, self.upkeep, self.fuel))
        label = "The plant's yearly costs discount to the cost by which it was sized"
        self.checks = (
            self.names.sums_agree("costs", label, spent - pv(self.salvage.flow), designs.plant_cost),
            designs.check,
            *self.reliability.checks,
        )
        self.results = (
            designs.design,
            *designs.sizes,
            *(each.per_kwh for each in designs.market.values()),
            self.capital_cost,
        )
        self.sheet = replace(
            self.sheet,
            introduction=(
                "The money follows any edit. The sizes scale with the load, but are not sought again."
            ),
            comparisons=[designs.comparison],
        )
        self.blocks = [
            self.load.block,
            Block("Read by the simulation, so a change needs a new run", [*self.needs, physics.panel_yield]),
            *self.equipment.blocks,
            Block("What every design needs", [shared, economic_shared, offered_kwh]),
            *designs.blocks,
            *self.reliability.blocks,
            incumbents.BLOCK,
            Block("Capital cost and fuel", [*self.first_costs.values(), self.capital_cost, self.litres]),
        ]

    def _item_costs(self, plant: Expr, kwh: Expr, economic: bool) -> list[Expr]:
        """Of a design whose plant first costs so much, and that delivers so many discounted kWh."""
        customers, local = self._run.customers, self._run.local
        quantities: dict[str, Expr | None] = {
            "village": None,
            "connection": customers.connections,
            **{each.key: each.count for each in customers.segments},
            "lt_km": customers.lt_km,
            "capital": plant + local.network.capital,
            "kwh": kwh,
        }
        return ItemCosts(self._run, KEY, local.timing).on(quantities, economic=economic)

    def _plant_lines(self) -> None:
        run, names, components = self._run, self._names, self.equipment.components
        timing, sizes = run.local.timing, {key: self.designs.chosen[SIZE_OF[key]] for key in components}
        self.first_costs: dict[str, Figure] = {
            key: names.money(
                f"{key}_capital",
                phrase("{label}, capital", label=each.part.label),
                sizes[key] * each.part.price,
            )
            for key, each in components.items()
        }
        plant = sum_of(self.first_costs.values())
        self.capital_cost = names.money(
            "capital_cost",
            "Capital cost",
            plant + run.local.network.capital,
            note="The plant, lines and connections as first built.",
        )
        lines, price = Lines(names), run.shadow_prices.plant
        self.building = lines.cost(
            "plant_building",
            "Generating plant",
            plant * timing.build,
            "building",
            price=price,
            follows_capital=True,
        )
        self.renewal = lines.cost(
            "plant_renewal",
            "Enlarging and replacing plant",
            self.by_part(lambda each: each.renewal),
            "renewal",
            price=price,
            follows_capital=True,
        )
        self.salvage = lines.residual(
            "plant_residual", "Unused life of the plant", self.by_part(lambda each: each.salvage), price
        )
        upkeep = sum_of(sizes[key] * each.part.upkeep for key, each in components.items())
        self.upkeep = lines.cost(
            "plant_upkeep",
            "Upkeep of the plant",
            upkeep * run.local.expansion.size,
            "upkeep",
            price=shadow_prices.UPKEEP,
        )
        solar = [key for key in components if key != equipment.GENERATOR.key]
        self.solar_spending = sum_of(
            self.first_costs[key] * (timing.build + components[key].renewal) for key in solar
        )

    def by_part(self, row: Callable[[Component], Expr]) -> Expr:
        """Each part's first cost times a row of its own, added up."""
        return sum_of(self.first_costs[key] * row(each) for key, each in self.equipment.components.items())

    def _fuel_line(self) -> None:
        names, chosen, local = self._names, self.designs.chosen, self._run.local
        idle = names.figure(
            "idle_litres",
            "Fuel for running the generator at all",
            _YEARLY_LITRES,
            equipment.idle_fuel * chosen["diesel_kw"] * chosen["diesel_hours"] * service.uptime,
        )
        output = names.figure(
            "output_litres",
            "Fuel for its output at full demand",
            _YEARLY_LITRES,
            equipment.fuel_per_kwh * chosen["diesel_kwh"] * service.uptime / local.expansion.first_demand,
        )
        burnt = {"idle": (idle, local.expansion.size), "output": (output, local.timing.grown_demand)}
        self.litres = names.figure(
            "litres", "Diesel burnt", LITRES, sum_of(litres * row for litres, row in burnt.values())
        )
        self.fuel: Line = Lines(names).cost(
            "fuel", "Fuel", equipment.diesel_price * self.litres, "energy", price=shadow_prices.FUEL
        )
        self.emitted = [
            carbon.Tonnes(
                self.names.figure(
                    f"{key}_carbon",
                    phrase("Carbon dioxide from the {name} fuel", name=key),
                    carbon.YEARLY_TONNES,
                    litres * carbon.diesel_emissions / KG_A_TONNE,
                ),
                row,
            )
            for key, (litres, row) in burnt.items()
        ]
