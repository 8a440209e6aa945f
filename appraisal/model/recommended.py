"""The figures of the option that is recommended, whichever it is. All are at full cost, and 0 for none."""

from __future__ import annotations

from collections.abc import Callable

from appraisal.formula import (
    Block,
    Case,
    Expr,
    Figure,
    Input,
    Node,
    Operand,
    Unit,
    any_of,
    first_of,
    flag,
    is_,
    maximum,
    not_,
    otherwise,
    phrase,
    sum_of,
)
from appraisal.model import feeders
from appraisal.model.choice import Candidate, Choice
from appraisal.model.common import Names
from appraisal.model.options.grid import KEY as GRID
from appraisal.model.sources import DECISION
from appraisal.model.stages import setbacks
from appraisal.model.stages.indicators import TONNES, benefit_cost_ratio, rate_of_return
from appraisal.model.structure import Structure
from appraisal.model.timing import discount_rate
from appraisal.model.units import COUNT, FACTOR, FLAG, KM, MONEY, SHARE, YEAR_NUMBER
from appraisal.model.village import ht_km

_NAMES = Names("recommended_", "as recommended", DECISION)
_SEARCHED = "Its part of what is built for the villages that get the grid."

built_km = Input("built_ht_km", "High-tension line that it bears", KM, _SEARCHED, scope="search")
built_share = Input(
    "built_substation_share",
    "Share of a substation that it bears",
    Unit("share", 2),
    _SEARCHED,
    scope="search",
)
built_substation_cost = Input(
    "built_substation_cost",
    "Cost of the substation that feeds it, where new routes lead to another",
    MONEY,
    _SEARCHED,
    optional=True,
    scope="search",
)
_SUBSTATION_COST: dict[Node, Operand] = {
    feeders.substation_cost: otherwise(built_substation_cost, feeders.substation_cost)
}
# The grid's own figures are those of a network with every village on it.
as_built = Case(
    "as_built",
    "{label}, on the lines that are built",
    {ht_km: built_km, feeders.substation_share: built_share, **_SUBSTATION_COST},
)

budget_year = Input(
    "recommended_year",
    "Year of the budget in which it is finished",
    YEAR_NUMBER,
    "Counted from 1.",
    optional=True,
    scope="search",
)
_EARLIER = "What an earlier year of the budget builds for it counts with interest at the discount rate."
phased_km = Input("phased_ht_km", "Line that it bears, with interest", KM, _EARLIER, scope="search")
phased_share = Input(
    "phased_substation_share",
    "Share of a substation that it bears, with interest",
    Unit("share", 2),
    _EARLIER,
    scope="search",
)
as_phased = Case(
    "as_phased",
    "{label}, with interest on lines built earlier",
    {ht_km: phased_km, feeders.substation_share: phased_share, **_SUBSTATION_COST},
)
_to_first_year = _NAMES.figure(
    "phase_discount",
    "Discount from its year of the budget to the first",
    FACTOR,
    1 / (1 + discount_rate) ** (otherwise(budget_year, 1) - 1),
)
cross_subsidy = Input(
    "cross_subsidy",
    "Part of its loss that other villages' surplus pays",
    MONEY,
    "A subsidy budget pays only the net loss of all the villages under one substation.",
    scope="search",
)


class Recommended:
    def __init__(self, choice: Choice, structure: Structure, *, is_phased: bool = False) -> None:
        self._choice, self._shares_lines, self._is_phased = choice, structure.shares_lines, is_phased
        # The names of the options' figures that are present values for society.
        self._present_values: set[str] = set()
        # A village's own documents and what-ifs read the grid's present values before any phasing.
        self._unphased: list[Node] = []
        self.option, self.runner_up, self.margin = choice.option, choice.runner_up, choice.margin
        self._unknown = list(choice.is_withheld())
        if structure.is_budgeted:
            is_appraised = any_of(*(is_(self.option, key) for key in choice.keys))
            self._unknown.append((not_(is_appraised), "its mini-grid is only quoted"))
        pick, value = self._pick, self._present_value
        self.npv = value("npv", "NPV", lambda each: each.npv)
        self.economic_npv = value(
            "economic_npv", "Economic NPV", lambda each: each.appraisal.full_cost.economic_npv
        )
        self.social_npv = value("social_npv", "Social NPV", lambda each: each.appraisal.full_cost.social_npv)
        self.financial_npv = pick("financial_npv", "Financial NPV", lambda each: each.appraisal.financial.npv)
        self.benefits = value("benefits", "Economic benefits", lambda each: each.appraisal.full_cost.benefits)
        self.costs = value("costs", "Economic costs", lambda each: each.appraisal.full_cost.costs)
        self.capital_cost = pick(
            "capital_cost", "Capital cost", lambda each: each.appraisal.indicators.investment
        )
        subsidies: dict[str, Expr] = {
            key: self.of(key, each.appraisal.indicators.subsidy) for key, each in choice.candidates.items()
        }
        if structure.shares_lines and structure.is_budgeted:
            subsidies[GRID] = maximum(0, subsidies[GRID] - cross_subsidy)
        self.subsidy = self._figure("subsidy", "Subsidy", MONEY, subsidies)
        self.connections = pick(
            "connections", "Customers served", lambda each: each.appraisal.service.connected, COUNT
        )
        self.carbon_avoided = pick(
            "co2_avoided",
            "Carbon dioxide avoided",
            lambda each: each.appraisal.indicators.carbon_avoided,
            TONNES,
        )
        self.npv_without_carbon = value(
            "npv_without_carbon",
            "Economic NPV without carbon",
            lambda each: each.appraisal.npv_without_carbon,
        )
        self.demand_met = self._figure(
            "demand_met",
            "Share of demand that is met",
            SHARE,
            {
                key: otherwise(each.appraisal.indicators.demand_met, 0)
                for key, each in choice.candidates.items()
            },
        )
        self.ht_km = self._figure(
            "ht_km", "High-tension line", KM, {GRID: built_km if self._shares_lines else ht_km}
        )
        self.setbacks = {key: self._setback(key, label) for key, label in setbacks.LABELS.items()}

        self._is_chosen = {
            key: each.names.figure("is_recommended", "Recommended", FLAG, flag(is_(self.option, key)))
            for key, each in choice.candidates.items()
        }
        self.benefit_flow = self._row(
            "benefit_flow", "Economic benefits by year", lambda each: each.appraisal.full_cost.benefit_flow
        )
        self.cost_flow = self._row(
            "cost_flow", "Economic costs by year", lambda each: each.appraisal.full_cost.cost_flow
        )
        self.flow = _NAMES.money("flow", "Net economic flow", self.benefit_flow - self.cost_flow)
        self.economic_return = rate_of_return(_NAMES, "irr", "Economic IRR", self.flow)
        self.bcr = benefit_cost_ratio(_NAMES, self.benefits, self.costs)
        # It ranks the villages that are not served. On a network, the grid bears all the line that it lacks.
        self.best_npv = self.of(GRID, choice.highest_npv)
        self.to_survey = choice.to_survey(self.npv)

        self.results: tuple[Node, ...] = (
            self.option,
            self.npv,
            self.runner_up,
            self.margin,
            choice.best,
            self.to_survey,
            self.economic_return.rate,
            self.bcr,
            self.capital_cost,
            self.subsidy,
            self.connections,
            self.demand_met,
            self.ht_km,
            self.economic_npv,
            self.social_npv,
            self.financial_npv,
            self.carbon_avoided,
            self.npv_without_carbon,
            *self.setbacks.values(),
        )

    def of(self, key: str, node: Node) -> Node:
        """One of an option's figures as it would be built: on a network, the grid bears only the lines in
        use.
        """
        return as_built(node) if key == GRID and self._shares_lines else node

    def in_programme(self, key: str, node: Node) -> Node:
        """The same, but a present value bears interest on what earlier phases build. It is not discounted."""
        is_phased = (
            self._is_phased and key == GRID and self._shares_lines and node.name in self._present_values
        )
        return as_phased(node) if is_phased else self.of(key, node)

    def _present_value(self, name: str, label: str, part: Callable[[Candidate], Node]) -> Figure:
        nodes = {key: part(each) for key, each in self._choice.candidates.items()}
        self._present_values |= {node.name for node in nodes.values()}
        self._unphased += [self.of(GRID, nodes[GRID])] if self._is_phased and self._shares_lines else []
        values = {key: self.in_programme(key, node) for key, node in nodes.items()}
        return self._figure(
            name,
            label,
            MONEY,
            {key: each * _to_first_year if self._is_phased else each for key, each in values.items()},
        )

    def _figure(self, name: str, label: str, unit: Unit, by_option: dict[str, Expr]) -> Figure:
        formula = first_of([(is_(self.option, key), amount) for key, amount in by_option.items()], 0)
        return _NAMES.figure(name, label, unit, formula, unless=self._unknown)

    def _pick(self, name: str, label: str, part: Callable[[Candidate], Node], unit: Unit = MONEY) -> Figure:
        return self._figure(
            name,
            label,
            unit,
            {key: self.of(key, part(each)) for key, each in self._choice.candidates.items()},
        )

    def _setback(self, key: str, label: str) -> Figure:
        return self._present_value(
            f"{key}_npv",
            phrase("Economic NPV ({setback:lower})", setback=label),
            lambda each: each.appraisal.full_cost_setbacks[key],
        )

    def _row(self, name: str, label: str, part: Callable[[Candidate], Node]) -> Figure:
        candidates = self._choice.candidates.items()
        return _NAMES.money(
            name, label, sum_of(self._is_chosen[key] * self.of(key, part(each)) for key, each in candidates)
        )

    def blocks(self) -> list[Block]:
        amounts = [node for node in self.results if node not in self.setbacks.values()]
        # On a network, a workbook's statements of the grid end in these.
        grid = self._choice.candidates[GRID].appraisal
        net = map(as_built, (grid.financial.net_cash_flow, grid.full_cost.flow) if self._shares_lines else ())
        return [
            Block("As recommended", [*amounts, self.economic_return.other]),
            Block("As recommended, year by year", [*net, self.benefit_flow, self.cost_flow, self.flow]),
            Block("The grid on the lines that are built, before phasing", self._unphased),
            Block(
                "The best option, on the lines that it needs", [self.best_npv] if self._shares_lines else []
            ),
        ]
