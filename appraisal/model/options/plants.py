"""Packaged plants that serve a whole village: any number of kinds, each with enough whole units."""

from __future__ import annotations

from appraisal.formula import (
    YEAR,
    Block,
    Expr,
    Figure,
    Node,
    absolute,
    again_every,
    figure,
    flag,
    later_by,
    maximum,
    phrase,
    where,
)
from appraisal.model import shadow_prices
from appraisal.model.common import check_tolerance, whole_units
from appraisal.model.lines import Lines
from appraisal.model.options.local import first_operating_year, unmultiplied
from appraisal.model.options.option import Offer, Option
from appraisal.model.options.plant_unit import SHEET, PlantUnit
from appraisal.model.options.wind_pump import WindPump
from appraisal.model.run import Run
from appraisal.model.sources import PRACTICE
from appraisal.model.structure import PlantKind
from appraisal.model.timing import operating_years, pv
from appraisal.model.units import COUNT, FACTOR, FLAG, MONEY

_first_life = figure(
    "plants_year_zero",
    "Year before the first units run",
    FLAG,
    flag(YEAR.equals(maximum(0, first_operating_year - 1))),
    source=PRACTICE,
)


class Plant(Option):
    def __init__(self, run: Run, kind: PlantKind) -> None:
        super().__init__(kind.key, kind.label)
        self.unit = unit = PlantUnit(kind)
        local, row = run.local, unit.inputs
        self._timing = timing = local.timing
        expansion, demand = local.expansion, local.demand_on(self)
        self.service, self.lt_km, self.sheet = demand.service, run.customers.lt_km, SHEET

        def needed(kwh: Expr) -> Expr:
            return whole_units(maximum(kwh / row["kwh"], local.generator_kw / row["kw"]))

        self.units = units = unit.figure(
            "units",
            "units needed",
            COUNT,
            needed(demand.design_kwh),
            "Enough for the village's kWh and its load.",
        )
        growth = expansion.last_size - 1
        added = unit.figure(
            "added_units",
            "units added as the plant doubles",
            FACTOR,
            where(growth > 0, (needed(demand.design_kwh * expansion.last_size) - units) / growth, 0),
            "The units that the last step needs beyond the first, spread over the steps by their growth.",
        )
        first, later = unmultiplied(units), unmultiplied(added)

        def in_service(built: Node, further: Node) -> Expr:
            return built * pv(timing.operating) + further * (pv(expansion.size) - pv(timing.operating))

        paid = unit.figure(
            "first_payment",
            "year in which the first units are paid",
            FLAG,
            later_by(_first_life, row["paid_in_year"]),
        )
        renewals = first * self._spending("first", _first_life, is_first=True) + later * self._spending(
            "added", expansion.addition, is_first=False
        )
        lines, price = Lines(self.names), run.shadow_prices.plant
        building = lines.cost(
            "plant_building",
            "Units",
            first * row["capital"] * paid,
            "building",
            price=price,
            follows_capital=True,
        )
        renewal = lines.cost(
            "plant_renewal", "Further units and parts", renewals, "renewal", price=price, follows_capital=True
        )
        # Apart from the lines, or the residual value would undo a year that a reviewer types over.
        spending = unit.figure(
            "spending", "spending on units and parts", MONEY, first * row["capital"] * paid + renewals
        )
        unpaid = unit.figure(
            "unpaid",
            "spending not repaid by the yearly charge, present value",
            MONEY,
            pv(spending) - unit.charge * in_service(first, later),
        )
        book_value = unit.figure(
            "book_value",
            "value of the units at the end",
            MONEY,
            where(absolute(unpaid) > check_tolerance, unpaid / pv(timing.closing), 0),
            "What their yearly charge has yet to repay, so that the stages and the cost per kWh agree.",
        )
        running = row["running_cost"] * (
            first * timing.operating + later * (expansion.size - timing.operating)
        )
        self.lines = (
            building,
            renewal,
            lines.cost("plant_upkeep", "Running the units", running, "upkeep", price=shadow_prices.UPKEEP),
            lines.residual(
                "plant_residual", "Residual value of the units", book_value * timing.closing, price
            ),
            *local.lines,
        )
        self.capital_cost = self.names.money(
            "capital_cost", "Capital cost", first * row["capital"] + local.network.capital
        )
        self.compared = (
            unit.yearly_cost * in_service(units, added) + local.network_cost,
            demand.discounted_kwh,
        )
        self.settled = (paid, book_value)
        self.feasibility, self.needs, self.checks = unit.feasibility, unit.verdicts, unit.checks
        self.results = (unit.cost_per_kwh, units)
        self.blocks = [
            Block(self.label, [*row.values(), unit.cost_per_kwh, units, *unit.verdicts, self.capital_cost])
        ]

    def _spending(self, key: str, starts: Node, *, is_first: bool) -> Expr:
        """On one unit, each year: its capital again after each life, and its parts within each."""
        unit, row, in_time = self.unit, self.unit.inputs, flag(self._timing.last_year > YEAR)

        def own(name: str, title: str, formula: Expr) -> Figure:
            return unit.figure(
                f"{key}_{name}", phrase("{name} units, {part}", name=key, part=title), FACTOR, formula
            )

        again = again_every(starts, row["life"], operating_years)
        lives = own("lives", "year before each life", (starts + again) * in_time)
        # The first payment for the first units is a line of its own.
        unpaid = own("later_lives", "year before each later life", lives - starts) if is_first else lives
        bought = own(
            "bought",
            "share that is paid for",
            later_by(unpaid, row["paid_in_year"]) * flag(self._timing.last_year >= YEAR),
        )
        parts = own(
            "parts", "share that gets new parts", again_every(lives, unit.interval, row["life"]) * in_time
        )
        return row["capital"] * bought + unit.parts_cost * parts


def offer(run: Run) -> list[Offer]:
    return [WindPump(run, kind) if kind.pumping_only else Plant(run, kind) for kind in run.structure.plants]
