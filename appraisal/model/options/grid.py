"""The grid: a line from the existing network, transformers, and energy that is bought."""

from __future__ import annotations

from appraisal.formula import (
    Block,
    Case,
    Expr,
    Input,
    Node,
    all_of,
    check,
    given,
    otherwise,
    sum_of,
    where,
)
from appraisal.model import carbon, energy, feeders
from appraisal.model.common import KG_A_TONNE, Names, product
from appraisal.model.customers.service import Demand, Service
from appraisal.model.distribution import SOURCE, Network, ht_cost_per_km, om_share
from appraisal.model.items import ItemCosts
from appraisal.model.lines import Lines
from appraisal.model.options.local import energy_multiplier
from appraisal.model.options.option import LostSupply, Option
from appraisal.model.run import Run
from appraisal.model.sources import supply_study
from appraisal.model.timing import grid_availability, pv
from appraisal.model.transformers import Transformers
from appraisal.model.units import FACTOR, KWH, MONEY, RATIO
from appraisal.model.village import ht_km

KEY = "grid"

sanctioned_cost = Input(
    "sanctioned_capital_cost",
    "Sanctioned capital cost of the grid scheme",
    MONEY,
    "Optional. The village's own estimate. It scales the parts of the grid's capital in proportion.",
    above_minimum=True,
    optional=True,
    scope="village",
    aliases=("sanctioned cost", "sanctioned estimate", "sanctioned amount", "estimated cost", "scheme cost"),
)
added_line_upkeep = Input(
    "added_line_upkeep",
    "Upkeep of added grid line, over the usual",
    RATIO,
    "For the line that load_multiplier adds. The 1983 study used 0.",
)
full_supply = Case("full_supply", "{label}, with no blackouts", {grid_availability: 1})


class Grid(Option):
    def __init__(self, run: Run) -> None:
        super().__init__(KEY, "Grid")
        # The grid's figures go by bare names.
        self.names = Names()
        names, timing, customers = Names(source=SOURCE), run.grid_timing, run.customers
        self._run, self.ht_km, self.lt_km = run, ht_km, customers.lt_km
        demand = Demand.metered(self.names, customers, run.stated, {})
        self.service = Service(demand, run.grid_carbon, run.stated, grid_availability)

        self.transformers = Transformers(run.structure, run.stated, customers.connected_load)
        self.shared_capital = feeders.shared_capital(run.stated, customers.connections)
        self.capital_items: list[Node] = [
            names.money("ht_line_cost", "High-tension line, capital", ht_km * ht_cost_per_km),
            run.distribution.line_cost,
            self.transformers.cost,
            run.distribution.connections_cost,
            *self.shared_capital,
        ]
        self.checks = list(self.transformers.checks)
        estimate = sum_of(self.capital_items)
        self.scale = self._sanctioned_scale(estimate) if run.stated(sanctioned_cost) else None
        self.capital_cost = names.money("capital_cost", "Capital cost", product(self.scale, estimate))
        network = Network(
            timing,
            self.capital_cost,
            product(self.scale, run.distribution.connections_cost),
            product(self.scale, run.distribution.all_connections),
        )

        self.energy_cost = price = energy.energy_cost(run.stated)
        kwh = self.service.delivered_kwh
        self.building = network.building(names, "capital", "Capital spending")
        self.upkeep = network.upkeep(names, "upkeep", "Upkeep", om_share)
        self.energy = Lines(names).cost(
            "energy",
            "Energy bought",
            price * kwh,
            "energy",
            price=otherwise(energy.economic_energy_cost, price) * kwh,
        )
        self.residual = network.residual(names, "residual_value", "Residual value")
        self.lines = (self.building, self.upkeep, self.energy, self.residual)

        tonnes = self.names.figure(
            "carbon_emitted",
            "Carbon dioxide from the supply",
            carbon.YEARLY_TONNES,
            grid_availability * self.service.annual_kwh * carbon.grid_emissions / KG_A_TONNE,
        )
        self.emitted = [carbon.Tonnes(tonnes, timing.grown_demand)]
        if run.structure.blackouts:
            self.lost_supply = LostSupply("blackout", "blackouts", full_supply)
        self.blocks = [
            Block("Capital cost", [*self.capital_items, *self.transformers.shown, self.capital_cost])
        ]
        self._compare()

    def _sanctioned_scale(self, estimate: Expr) -> Node:
        worked_out = self.names.money("estimated_capital_cost", "Capital cost from the quantities", estimate)
        self.checks = [
            *self.checks,
            check(
                "sanctioned_cost",
                "A sanctioned cost has lines, transformers or connections to fall on",
                fails=all_of(given(sanctioned_cost), worked_out <= 0),
                severity="error",
                message=(
                    "A capital cost is sanctioned, but the village has no line, "
                    "transformer or connection to build."
                ),
                remedy="Give the lengths of line, or clear the sanctioned cost.",
                blames=[sanctioned_cost],
            ),
        ]
        scale = where(worked_out > 0, otherwise(sanctioned_cost, worked_out) / worked_out, 1)
        return self.names.figure(
            "sanctioned_scale", "Sanctioned cost, over that from the quantities", FACTOR, scale
        )

    def _compare(self) -> None:
        names, timing = Names("grid_", source=supply_study("app. A")), self.service.timing
        added_line = names.money(
            "added_line_cost",
            "Low-tension line added by the multiplier, present value",
            self._run.local.added_line
            * (pv(timing.build) + added_line_upkeep * om_share * pv(timing.operating)),
        )
        self.discounted_kwh = names.figure(
            "discounted_kwh", "Discounted kWh, grid", KWH, pv(self.service.delivered_kwh) * energy_multiplier
        )
        costs = pv(self.building.flow) + pv(self.upkeep.flow) + pv(self.energy.flow) * energy_multiplier
        self.compared = (costs + added_line, self.discounted_kwh)
        self.km_cost = product(self.scale, ht_cost_per_km)
        # What one more km adds to its items, such as a contingency or a wayleave.
        self.km_items = ItemCosts(self._run, KEY, timing).on({"ht_km": None, "capital": self.km_cost})

    def rules_out(self) -> list[tuple[Expr, str]]:
        stated, found = self._run.stated, []
        if stated(feeders.grid_in_reach):
            found.append(otherwise(feeders.grid_in_reach, 1).equals(0))
        # On a network, ht_km is only the village's share of the line.
        if stated(feeders.max_feeder_km) and not self._run.structure.shares_lines:
            found.append(ht_km > otherwise(feeders.max_feeder_km, ht_km))
        return [(condition, "beyond the longest feeder") for condition in found]


def offer(run: Run) -> list[Option]:
    return [Grid(run)]
