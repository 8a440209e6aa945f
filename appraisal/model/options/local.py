"""What all local sources share: their timing, how their plant grows, and the village's own network."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from appraisal.formula import (
    YEAR,
    Block,
    Case,
    Expr,
    Figure,
    Input,
    Section,
    check,
    figure,
    flag,
    maximum,
    minimum,
    modulo,
    sum_of,
)
from appraisal.model.carbon import CarbonRows
from appraisal.model.common import Names, whole_units
from appraisal.model.customers.classes import AGRICULTURAL
from appraisal.model.customers.service import Demand, Service, own_tariffs
from appraisal.model.customers.village_customers import Customers
from appraisal.model.distribution import Distribution, Network, om_share
from appraisal.model.options.option import Offer
from appraisal.model.sources import supply_study
from appraisal.model.structure import Stated
from appraisal.model.timing import (
    LATEST_START,
    Path,
    Timing,
    demand_build_up_years,
    demand_growth,
    life,
    operating_years,
    pv,
    start_year,
)
from appraisal.model.units import FACTOR, KW, KWH, KWH_A_YEAR, RATIO, SHARE, YEARS

SOURCE = supply_study("ch. 3")
NAMES = Names("local_", "local supply")
_ONLY = "It acts on the comparison of costs per kWh only."

energy_multiplier = Input(
    "energy_multiplier", "Multiplier on kWh", RATIO, _ONLY, above_minimum=True, maximum=100
)
load_multiplier = Input(
    "load_multiplier",
    "Multiplier on low-tension line and peak load",
    RATIO,
    _ONLY,
    above_minimum=True,
    maximum=100,
)
# The five stages are of the village as it is given.
unmultiplied = Case("unmultiplied", "{label}, with no multiplier", {energy_multiplier: 1, load_multiplier: 1})
pump_simultaneity = Input(
    "pump_simultaneity", "Share of pumps that run at once", SHARE, above_minimum=True, maximum=1
)
first_build_year = start_year("local_first_build_year", "First year of building, local supply")
build_years = Input(
    "local_build_years",
    "Years of building, local supply",
    YEARS,
    minimum=1,
    maximum=LATEST_START,
    whole=True,
    scope="run",
)
first_operating_year = start_year("local_first_operating_year", "First year of operation, local supply")
expansion_years = life(
    "expansion_years",
    "Years between enlargements of a local plant",
    "Where demand grows, the plant is enlarged in the year before each step, "
    "for the highest demand of that step.",
)

local_build = figure(
    "local_build",
    "Share of the capital spent, local supply",
    SHARE,
    flag(first_build_year <= YEAR, first_build_year + build_years > YEAR) / build_years,
    source=SOURCE,
)
CHECKS = (
    check(
        "local_built_before_use",
        "A local source is begun by its first year of operation",
        fails=first_operating_year < first_build_year,
        severity="error",
        message="Local supply starts in year {local_first_operating_year}, before any of it is built.",
        remedy="Raise local_first_operating_year, or lower local_first_build_year.",
        blames=[first_operating_year, first_build_year],
    ),
)


def _grown_by(age: Expr) -> Expr:
    """The highest use per connection up to that year of operation, over its full level."""
    return maximum(
        1, (1 + demand_growth) ** maximum(0, minimum(age, operating_years) - demand_build_up_years)
    )


class Expansion:
    """A local plant is enlarged in steps as demand grows. Sizes are shares of the plant as first built."""

    def __init__(self, timing: Timing, customers: Customers) -> None:
        names, age = Names(), timing.age
        first = names.figure(
            "first_step_growth",
            "Growth of use by the end of the first step",
            FACTOR,
            _grown_by(expansion_years),
        )
        self.first_demand = names.figure(
            "first_plant_demand",
            "Demand that a plant is first built for, over full demand",
            FACTOR,
            customers.in_the_end(first),
        )
        self.last_size = names.figure(
            "last_plant_size", "Size of a plant in its last step", FACTOR, _grown_by(operating_years) / first
        )
        step_end = age - 1 - modulo(age - 1, expansion_years) + expansion_years
        self.size = names.figure(
            "plant_size", "Size of a plant in service", FACTOR, timing.operating * _grown_by(step_end) / first
        )
        is_due = (timing.operating - timing.closing) * flag(modulo(age, expansion_years).equals(0))
        self.addition = names.figure(
            "plant_addition",
            "Addition to a plant that is bought",
            FACTOR,
            is_due * (_grown_by(age + expansion_years) / first - self.size),
        )


@dataclass(frozen=True, eq=False)
class LocalDemand:
    """The service of a plant that runs all day, and the kWh that it must supply at the multiplied demand."""

    service: Service
    # Yearly, as first built.
    design_kwh: Figure
    discounted_kwh: Figure


class LocalSupply:
    def __init__(
        self, customers: Customers, distribution: Distribution, paths: Sequence[Path], stated: Stated
    ) -> None:
        self._customers, self._stated = customers, stated
        self.timing = timing = Timing(
            NAMES, local_build, first_operating_year, paths, has_take_up=customers.has_take_up
        )
        self.carbon = CarbonRows(timing)
        self.expansion = Expansion(timing, customers)
        studied = NAMES.citing(SOURCE)

        loads = (
            each.count * each.of.load * pump_simultaneity
            if each.of is AGRICULTURAL
            else each.count * each.of.load
            for each in customers.segments
        )
        load = Names(source=SOURCE).figure(
            "simultaneous_load_kw", "Load that may be on at once", KW, customers.in_the_end(sum_of(loads))
        )
        self.generator_kw = Names(source=SOURCE).figure(
            "generator_kw", "Generating capacity needed", KW, whole_units(load) * load_multiplier
        )

        capital = studied.money(
            "network_capital",
            "Low-tension line and connections, capital",
            distribution.line_cost + distribution.connections_cost,
        )
        self.network = Network(timing, capital, distribution.connections_cost, distribution.all_connections)
        self.building = self.network.building(studied, "network_building", "Lines and connections")
        self.upkeep = self.network.upkeep(
            studied, "network_upkeep", "Upkeep of lines and connections", om_share
        )
        self.residual = self.network.residual(studied, "network_residual", "Residual value of lines")
        self.lines = (self.building, self.upkeep, self.residual)
        self.added_line = distribution.line_cost * (load_multiplier - 1)
        self.network_cost = studied.money(
            "network_cost",
            "Lines and connections with upkeep, at the multiplied load, present value",
            pv(self.building.flow)
            + pv(self.upkeep.flow)
            + self.added_line * (pv(local_build) + om_share * pv(timing.operating)),
        )
        self.shared = self._demand(NAMES, {})

    def demand_on(self, offer: Offer) -> LocalDemand:
        """Options with no tariff of their own share one."""
        tariffs = own_tariffs(offer.key, offer.label, self._customers, self._stated)
        return self._demand(offer.names, tariffs) if tariffs else self.shared

    def _demand(self, names: Names, tariffs: dict[str, Input]) -> LocalDemand:
        service = Service(
            Demand.metered(names, self._customers, self._stated, tariffs), self.carbon, self._stated
        )
        names, kwh = names.citing(SOURCE), service.annual_kwh * energy_multiplier
        return LocalDemand(
            service,
            names.figure(
                "design_kwh",
                "Yearly kWh that a plant is first built for",
                KWH_A_YEAR,
                kwh * self.expansion.first_demand,
            ),
            names.figure("discounted_kwh", "Discounted kWh", KWH, kwh * pv(self.timing.grown_demand)),
        )

    def section(self, offers: Sequence[Service]) -> Section:
        """`offers` are the services of the local options that the run prices."""
        shared, expansion = self.shared.service, self.expansion
        is_used = any(each is shared for each in offers)
        blocks = [
            self.timing.block("Timing"),
            Block(
                "Size and enlargement",
                [pump_simultaneity, expansion.first_demand, expansion.size, expansion.addition],
            ),
            *(shared.blocks() if is_used else []),
            Block("What its customers pay and gain", [line.flow for line in shared.lines] if is_used else []),
        ]
        return Section(
            "local",
            "Local supply",
            "What a local source must supply",
            "A local source needs the village's low-tension network, "
            "but no high-tension line or transformer.",
            blocks,
        )
