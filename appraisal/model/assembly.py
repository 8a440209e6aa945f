"""Puts the themes together into the model of one run."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from appraisal.formula import (
    YEAR,
    Block,
    Check,
    Graph,
    Node,
    Section,
    check,
    figure,
    highest,
    maximum,
    sum_of,
)
from appraisal.model import (
    blackouts,
    budget,
    crops,
    decision,
    demand_curve,
    economic,
    energy,
    estimates,
    feeders,
    financial,
    full_cost,
    households,
    ledger,
    minigrid_subsidy,
    national,
    social,
    stress,
    subsidy,
    tariffs,
    timing,
    transformers,
    village,
)
from appraisal.model.minigrid import option as minigrid
from appraisal.model.minigrid.physics import SunSource
from appraisal.model.results import LEADING_RESULTS, TRAILING_RESULTS
from appraisal.model.sources import ARITHMETIC
from appraisal.model.supply import biogas, local
from appraisal.model.supply.comparison import compare
from appraisal.model.supply.plants import PlantKind, plant
from appraisal.model.units import YEAR_NUMBER

last_year = figure(
    "last_year_needed",
    "Last year that any row needs",
    YEAR_NUMBER,
    maximum(stress.delayed_last_year, local.LOCAL.last_year, local.first_build_year + local.build_years),
    source=ARITHMETIC,
)
_enough_years = check(
    "enough_years", "The sheets hold enough years", fails=last_year > highest(YEAR), severity="integrity"
)


@dataclass(frozen=True)
class Structure:
    """What the parameters and sheets add to the model's shape, rather than to its values."""

    transformer_ratings: tuple[float, ...] = ()
    plants: tuple[PlantKind, ...] = ()
    tariffs: tuple[tariffs.TariffForm, ...] = ()
    sun: SunSource = "monthly"
    hourly_load: bool = False
    # Whether the grid may be less than fully available.
    blackouts: bool = False
    demand_curve: bool = False


class Model(Graph):
    """With `given` as None, it holds every figure that the structure allows: the catalogue of inputs."""

    def __init__(self, structure: Structure, given: frozenset[str] | None) -> None:
        self.structure = structure
        self.given = given
        self.tariffs = tuple(map(tariffs.Tariff, structure.tariffs))
        self.capital_items = (*financial.CAPITAL_ITEMS, *feeders.shared_capital(given))
        replacements = [
            replace(financial.capital_cost, formula=sum_of(self.capital_items)),
            *estimates.replacements(given),
            *([demand_curve.yearly_use] if structure.demand_curve else []),
            *transformers.transformer_figures(structure.transformer_ratings),
            *(node for each in self.tariffs for node in each.replacements),
            *(blackouts.REPLACEMENTS if structure.blackouts else ()),
        ]
        probe = Graph((), last_year, replacements)

        def lacks(*nodes: Node) -> frozenset[str]:
            return frozenset[str]().union(*(probe.lacking(node, given) for node in nodes))

        plants = [plant(kind) for kind in structure.plants]
        offered = [biogas.OPTION, *(each.option for each in plants)]
        lacking = {
            option.key: lacks(
                option.cost_per_kwh, *([option.feasibility.answer] if option.feasibility else [])
            )
            for option in offered
        }
        site = (structure.sun, structure.hourly_load)
        # A run with no price for any part of a mini-grid does not speak of one.
        if given is None or any(price.name in given for price in minigrid.PRICES):
            offered.append(minigrid.OPTION)
            lacking[minigrid.OPTION.key] = lacks(minigrid.OPTION.cost_per_kwh, *minigrid.simulated(*site))
        self.has_minigrid = lacking.get(minigrid.OPTION.key) == frozenset()
        if not self.has_minigrid and given is not None and minigrid_subsidy.QUOTED_ONLY.adopted.name in given:
            replacements.append(minigrid_subsidy.QUOTED_ONLY)
        # By label, the options that are not priced, with the inputs that each lacks.
        self.not_appraised = {option.label: lacking[option.key] for option in offered if lacking[option.key]}
        self.plants = tuple(each for each in plants if not lacking[each.option.key])
        self.supply = compare([option for option in offered if not lacking[option.key]])

        plant_section = Section(
            "plants",
            "Plants",
            "Packaged plants",
            "The cost of one unit at full output, and of enough units for this village.",
            [each.block for each in self.plants],
        )
        checks = [
            *(
                check
                for theme in (village, timing, transformers, national, financial)
                for check in theme.CHECKS
            ),
            *(
                check
                for theme in (crops, households, economic, ledger, local, biogas)
                for check in theme.CHECKS
            ),
            *(check for each in self.plants for check in each.checks),
            *(check for each in self.tariffs for check in each.checks()),
            *(minigrid.CHECKS if self.has_minigrid else ()),
            *estimates.checks(given),
            *(demand_curve.CHECKS if structure.demand_curve else ()),
            _enough_years,
        ]
        sections = [
            village.SECTION,
            feeders.section(given),
            *([demand_curve.SECTION] if structure.demand_curve else []),
            timing.SECTION,
            national.SECTION,
            energy.SECTION,
            crops.SECTION,
            financial.SECTION,
            *(
                [tariffs.section(self.tariffs, structure.hourly_load)]
                if self.tariffs or self.has_minigrid
                else []
            ),
            economic.SECTION,
            ledger.SECTION,
            *social.SECTIONS,
            full_cost.SECTION,
            decision.SECTION,
            subsidy.SECTION,
            *([blackouts.SECTION] if structure.blackouts else []),
            stress.SECTION,
            local.SECTION,
            biogas.SECTION,
            plant_section,
            *(minigrid.sections(*site) if self.has_minigrid else [minigrid.QUOTATION]),
            minigrid_subsidy.section(is_priced=self.has_minigrid),
            *self.supply.sections,
            budget.SECTION,
            _checks_section(checks),
            *([estimates.CATALOGUE_SECTION, displaced_inputs(structure)] if given is None else []),
        ]
        if structure.demand_curve:
            plain = Graph(sections, last_year, replacements, given)
            replacements += demand_curve.replacements(plain, (timing.GRID, local.LOCAL))
        super().__init__(sections, last_year, replacements, given)
        # The inputs without which the five stages cannot be worked out.
        self.missing = lacks(*LEADING_RESULTS, last_year) | (
            lacks(*demand_curve.INPUTS.values()) if structure.demand_curve else frozenset()
        )
        optional = (
            *tariffs.PER_CUSTOMER,
            *blackouts.RESULTS,
            *minigrid.QUOTATION.nodes(),
            *minigrid_subsidy.RESULTS,
        )
        wanted = (*LEADING_RESULTS, *subsidy.RESULTS, *self.supply.results, *optional, *TRAILING_RESULTS)
        self.results = tuple(dict.fromkeys(self[node] for node in wanted if node in self))

    def __reduce__(self) -> tuple[Callable[..., Model], tuple[Any, ...]]:
        # A worker builds its own: operators hold functions, which do not pickle.
        return build_model, (self.structure, self.given)


@lru_cache(maxsize=32)
def build_model(structure: Structure, given: frozenset[str] | None = None) -> Model:
    return Model(structure, given)


def displaced_inputs(structure: Structure) -> Section:
    """What a tariff or an hourly file takes the place of is still known, so typing it draws a warning."""
    nodes = [
        each.tariff for each in village.CLASSES if any(form.key == each.key for form in structure.tariffs)
    ]
    in_use = {node.name for node in minigrid.simulated(structure.sun, structure.hourly_load)}
    spare = [node for node in minigrid.simulated("monthly", hourly_load=False) if node.name not in in_use]
    return Section(
        "displaced", "Not used", "Inputs that are not used", "", [Block("Not used", [*nodes, *spare])]
    )


def _checks_section(checks: Sequence[Check]) -> Section:
    titles = {"integrity": "The arithmetic", "error": "The inputs", "warning": "Warnings"}
    return Section(
        "checks",
        "Checks",
        "Checks",
        "Each is 0 where all is well, and 1 where it is not.",
        [
            Block(title, [each for each in checks if each.severity == severity])
            for severity, title in titles.items()
        ],
    )
