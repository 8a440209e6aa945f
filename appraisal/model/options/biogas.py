"""A community digester with a generator."""

from __future__ import annotations

from collections.abc import Sequence

from appraisal.formula import (
    Block,
    Expr,
    Input,
    Node,
    Unit,
    absent,
    adoptable,
    any_of,
    check,
    figure,
    flag,
    least_given,
    log,
    modulo,
    otherwise,
    sum_of,
)
from appraisal.model import shadow_prices
from appraisal.model.common import DAYS_A_YEAR, Names
from appraisal.model.lines import Lines
from appraisal.model.options.local import unmultiplied
from appraisal.model.options.option import Option, feasibility
from appraisal.model.run import Run
from appraisal.model.sources import supply_study
from appraisal.model.timing import life, operating_years, pv
from appraisal.model.units import (
    COUNT,
    FACTOR,
    FLAG,
    MONEY,
    MONEY_A_YEAR,
    MONEY_PER_KW,
    RATE,
    RATIO,
    SHARE,
)
from appraisal.model.village import cattle, households, population

SOURCE = supply_study("app. B")
_GAS = Unit("ft3/day")
_DUNG = Unit("kg/day")
_INDEX = Unit("ratio", 1)


def _positive(name: str, label: str, unit: Unit) -> Input:
    return Input(name, label, unit, above_minimum=True)


civil_share = Input("civil_works_share", "Share of civil works in a biogas plant", SHARE, maximum=1)
civil_then = _positive("civil_index_quoted", "Price index of civil works when quoted", _INDEX)
civil_now = _positive("civil_index_now", "Price index of civil works in the price year", _INDEX)
machinery_then = _positive("machinery_index_quoted", "Price index of machinery when quoted", _INDEX)
machinery_now = _positive("machinery_index_now", "Price index of machinery in the price year", _INDEX)
investment_index = adoptable(
    figure(
        "investment_index",
        "Rise in prices since the quotations",
        FACTOR,
        (civil_share * civil_now + (1 - civil_share) * machinery_now)
        / (civil_share * civil_then + (1 - civil_share) * machinery_then),
        source=SOURCE,
    ),
    above_minimum=True,
)
small_size = _positive("small_digester_size", "Size of the smaller digester quoted", _GAS)
small_cost = _positive("small_digester_cost", "Quotation for the smaller digester", MONEY)
large_size = _positive("large_digester_size", "Size of the larger digester quoted", _GAS)
large_cost = _positive("large_digester_cost", "Quotation for the larger digester", MONEY)
scale_exponent = adoptable(
    figure(
        "digester_scale_exponent",
        "Scale exponent of a digester's cost (a)",
        FACTOR,
        log(large_cost / small_cost) / log(large_size / small_size),
        source=SOURCE,
        unless=[(large_size <= small_size, "the sizes do not differ")],
    ),
    above_minimum=True,
    maximum=2,
)
cost_coefficient = adoptable(
    figure(
        "digester_cost_coefficient",
        "Coefficient of a digester's cost (k)",
        Unit("money", 1),
        large_cost * investment_index / large_size**scale_exponent,
        source=SOURCE,
    )
)

gas_energy = _positive("biogas_energy", "Energy in biogas", Unit("kWh/ft3", 2))
efficiency = Input(
    "biogas_efficiency", "Efficiency of a biogas generator", SHARE, above_minimum=True, maximum=1
)
generator_cost_per_kw = Input("generator_cost_per_kw", "Cost of a biogas generator", MONEY_PER_KW)
generator_upkeep = Input(
    "generator_upkeep_share", "Upkeep of a biogas generator", RATE, "The 1983 study allows none.", maximum=1
)
generator_life = life(
    "generator_life",
    "Life of a biogas generator",
    "Blank means never replaced, as in the 1983 study.",
    optional=True,
)
running_cost = Input(
    "biogas_running_cost",
    "Running cost of a digester",
    Unit("money/ft3/year", 2),
    "Per ft³ of daily capacity.",
)

_DUNG_SOURCE = supply_study("app. E")
dung_per_gas = Input("dung_per_ft3", "Dry dung needed for gas", Unit("kg/ft3", 2))
dung_per_head = Input("dung_per_head", "Dry dung from one head of cattle", Unit("kg/day", 1))
cattle_per_person = Input("cattle_per_person", "Cattle per person", RATIO)
cattle_per_household = Input("cattle_per_household", "Cattle per household", RATIO)
_by_people = figure(
    "cattle_by_population",
    "Cattle, from the population",
    COUNT,
    cattle_per_person * population,
    source=_DUNG_SOURCE,
)
_by_homes = figure(
    "cattle_by_households",
    "Cattle, from the households",
    COUNT,
    cattle_per_household * households,
    source=_DUNG_SOURCE,
)
herd = figure(
    "herd",
    "Cattle, counted or estimated",
    COUNT,
    otherwise(cattle, least_given(_by_people, _by_homes)),
    source=_DUNG_SOURCE,
)
dung_available = figure(
    "dung_available_kg", "Dung available", _DUNG, dung_per_head * herd, source=_DUNG_SOURCE
)

CHECKS = (
    check(
        "digester_quotations",
        "The larger digester quoted is larger, and dearer",
        fails=any_of(large_size <= small_size, large_cost <= small_cost),
        severity="error",
        message="The larger digester quoted is not both larger and dearer, so no cost curve fits.",
        remedy="Check the two sizes and the two quotations.",
        blames=[large_size, small_size, large_cost, small_cost],
    ),
)


class Biogas(Option):
    """A digester sized for the village's kWh and a generator sized for its load, if there is dung enough."""

    def __init__(self, run: Run) -> None:
        super().__init__("biogas", "Biogas")
        local, names, plain = run.local, self.names.citing(SOURCE), Names(source=SOURCE)
        timing, expansion, demand = local.timing, local.expansion, local.demand_on(self)
        self.service, self.lt_km = demand.service, run.customers.lt_km

        self.gas = gas = plain.figure(
            "biogas_ft3_per_day",
            "Gas needed",
            _GAS,
            demand.design_kwh / (gas_energy * efficiency * DAYS_A_YEAR),
        )
        digester = plain.money(
            "digester_capital", "Digester, capital", cost_coefficient * gas**scale_exponent
        )
        generator = plain.money(
            "generator_capital", "Generator, capital", generator_cost_per_kw * local.generator_kw
        )
        capital = names.money(
            "capital_cost",
            "Capital cost with the network",
            digester + generator + local.network.capital + local.added_line,
        )
        self.capital_cost = unmultiplied(capital)
        lasts = otherwise(generator_life, operating_years)
        is_worn_out = modulo(timing.age - 1, lasts).equals(0)
        renewal = Names().figure(
            "generator_renewal",
            "Year in which the generator is replaced",
            FLAG,
            timing.operating * flag(timing.age > 1, is_worn_out),
        )
        added = Names().figure(
            "digester_addition",
            "Further digester, as a share of the first one's cost",
            FACTOR,
            expansion.addition**scale_exponent,
        )

        # Each is a list of amounts with their rows, so that the comparison can multiply the amounts.
        building = [(digester, timing.build), (generator, timing.build)]
        renewing = [(digester, added), (generator, renewal)]
        running = [
            (
                plain.figure(
                    "digester_yearly_cost", "Running the digester", MONEY_A_YEAR, running_cost * gas
                ),
                expansion.size,
            ),
            (
                plain.figure(
                    "generator_yearly_cost",
                    "Upkeep of the generator",
                    MONEY_A_YEAR,
                    generator_upkeep * generator,
                ),
                timing.operating,
            ),
        ]

        def flow(parts: Sequence[tuple[Node, Node]]) -> Expr:
            return sum_of(unmultiplied(amount) * row for amount, row in parts)

        unused = Names().figure(
            "generator_unused",
            "Share of the generator's life left at the end",
            SHARE,
            1 - (modulo(operating_years - 1, lasts) + 1) / lasts,
        )
        lines, plant = Lines(names), run.shadow_prices.plant
        self.lines = (
            lines.cost(
                "plant_building",
                "Digester and generator",
                flow(building),
                "building",
                price=plant,
                follows_capital=True,
            ),
            lines.cost(
                "plant_renewal",
                "Enlarging and replacing plant",
                flow(renewing),
                "renewal",
                price=plant,
                follows_capital=True,
            ),
            lines.cost(
                "plant_upkeep", "Running the plant", flow(running), "upkeep", price=shadow_prices.UPKEEP
            ),
            # As with the lines, the stages take this credit and the cost per kWh does not.
            lines.residual(
                "plant_residual",
                "Unused life of the plant",
                unmultiplied(generator) * unused * timing.closing,
                plant,
            ),
            *local.lines,
        )
        costs = sum_of(amount * pv(row) for amount, row in (*building, *renewing, *running))
        self.compared = (costs + local.network_cost, demand.discounted_kwh)

        self.dung_needed = figure(
            "dung_needed_kg",
            "Dung needed",
            _DUNG,
            dung_per_gas * gas * expansion.last_size,
            source=_DUNG_SOURCE,
            note="In the year of highest demand.",
        )
        self.feasibility = found = feasibility(
            self.key,
            self.label,
            [
                (absent(dung_available), "unknown", "no count of cattle or people"),
                (otherwise(dung_available, 0) < self.dung_needed, "no", "too little dung"),
            ],
            "enough dung",
            source=_DUNG_SOURCE,
        )
        self.needs, self.checks = [found.answer], CHECKS
        self.results = (gas, local.generator_kw, capital, self.dung_needed, dung_available)
        self.blocks = [
            Block("Cost of a digester by size", [investment_index, scale_exponent, cost_coefficient]),
            Block("The plant", [gas, digester, generator, capital]),
            Block("Dung", [self.dung_needed, dung_available, found.answer, found.reason]),
        ]


def offer(run: Run) -> list[Option]:
    return [Biogas(run)]
