"""The costs per kWh side by side: break-even distances, the cheapest, and the five demand cases."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from appraisal.formula import (
    Block,
    Case,
    Comparison,
    Expr,
    Figure,
    Input,
    Node,
    Operand,
    Section,
    adoptable,
    figure,
    is_,
    least_given,
    matches,
    maximum,
    phrase,
    sum_of,
    verdict,
)
from appraisal.model.choice import STALE
from appraisal.model.common import NO_USE
from appraisal.model.distribution import ht_cost_per_km, om_share
from appraisal.model.options.grid import Grid
from appraisal.model.options.local import energy_multiplier, load_multiplier
from appraisal.model.options.option import Feasibility
from appraisal.model.run import Run
from appraisal.model.sources import PRACTICE, supply_study
from appraisal.model.timing import pv
from appraisal.model.units import FACTOR, KM, MONEY_PER_KWH, RATIO
from appraisal.model.village import ht_km

SOURCE = supply_study("ch. 4")


@dataclass(frozen=True)
class DemandCase:
    label: str
    energy_multiplier: Input
    load_multiplier: Input
    of: Case


def _demand_case(number: int) -> DemandCase:
    energy, load = (
        Input(
            f"case{number}_{name}",
            phrase("Case {number}: {label}", number=str(number), label=label),
            RATIO,
            above_minimum=True,
            maximum=100,
            scope="run",
        )
        for name, label in (
            ("kwh_factor", "multiplier on kWh"),
            ("load_factor", "multiplier on line and load"),
        )
    )
    swaps: dict[Node, Node] = {energy_multiplier: energy, load_multiplier: load}
    case = Case(f"case{number}", "{label} (case {number})", swaps, parts={"number": str(number)})
    return DemandCase(phrase("Case {number}", number=str(number)), energy, load, case)


DEMAND_CASES = tuple(map(_demand_case, range(1, 6)))


@dataclass(frozen=True, eq=False)
class Alternative:
    """An option, or a stopgap for pumping, as this comparison sees it."""

    key: str
    label: str
    cost_per_kwh: Node
    feasibility: Feasibility | None = None
    pumping_only: bool = False
    # Further figures for the table of results.
    results: Sequence[Node] = ()


def _candidate(option: Alternative) -> Node:
    if option.feasibility is None:
        return option.cost_per_kwh
    return figure(
        f"{option.key}_candidate_cost",
        phrase("{label}, cost per kWh unless infeasible", label=option.label),
        MONEY_PER_KWH,
        option.cost_per_kwh,
        source=SOURCE,
        unless=[(is_(option.feasibility.answer, "no"), "not feasible")],
    )


class LeastCost:
    """It informs the reader and never advises: the options differ in the service that they give."""

    def __init__(self, run: Run, options: Sequence[Alternative], grid: Grid) -> None:
        """The grid comes first."""
        self.options = tuple(options)
        self.grid, *alternatives = options
        self._slope(run, grid)
        self._stale = run.structure.stale_options
        stale = set(self._stale) - {self.grid.key}
        # By key, for all but the grid.
        self.break_even = {each.key: self._break_even_km(each) for each in alternatives}
        same_timing = self._on_local_timing(run)
        self.break_even_same_timing = {key: same_timing(km) for key, km in self.break_even.items()}
        candidates = {
            each.key: _candidate(each) for each in options if not each.pumping_only and each.key not in stale
        }
        self.least_cost = least = figure(
            "least_cost_per_kwh",
            "Least cost per kWh",
            MONEY_PER_KWH,
            least_given(*candidates.values()),
            source=SOURCE,
            unless=self._mixed(self.grid),
        )
        self.least_cost_option = cheapest = verdict(
            "least_cost_option",
            "Least-cost option",
            [(matches(cost, least), key) for key, cost in candidates.items()],
            self.grid.key,
            source=SOURCE,
            note=(
                "The cheapest per kWh that is priced, is not infeasible and serves the whole village. "
                "It is no advice: see recommended_option."
            ),
            unless=self._mixed(self.grid),
        )
        costs, distances = [each.cost_per_kwh for each in options], list(self.break_even.values())
        self.sections = (self._section(alternatives), _demand_cases([*costs, *distances, cheapest]))
        self.results: list[Node] = [
            *costs,
            *distances,
            *self.break_even_same_timing.values(),
            least,
            cheapest,
        ]
        for each in alternatives:
            self.results += [each.feasibility.answer, each.feasibility.reason] if each.feasibility else []
            self.results += each.results
        self.results += [
            case.of(node) for case in DEMAND_CASES for node in (self.grid.cost_per_kwh, least, cheapest)
        ]

    def _mixed(self, option: Alternative) -> list[tuple[Expr, str]]:
        """The guard of a comparison with the grid, where either is at the prices of another year."""
        return [(ht_km >= 0, STALE)] if {self.grid.key, option.key} & set(self._stale) else []

    def _slope(self, run: Run, grid: Grid) -> None:
        source, timing, kwh = supply_study("app. A"), run.grid_timing, grid.discounted_kwh
        self.extra_line_factor = adoptable(
            figure(
                "extra_line_factor",
                "Present cost of one unit spent on line",
                FACTOR,
                pv(timing.build) + om_share * pv(timing.operating),
                source=PRACTICE,
                note="Building it and keeping it up. The 1983 study rounded this to 1.",
            ),
            above_minimum=True,
        )
        self.cost_per_km = figure(
            "grid_cost_per_kwh_per_km",
            "Grid, cost per kWh of one more km",
            MONEY_PER_KWH,
            sum_of([self.extra_line_factor * grid.km_cost, *grid.km_items]) / kwh,
            source=source,
            unless=[(kwh <= 0, NO_USE)],
        )
        self.cost_at_no_distance = figure(
            "grid_cost_per_kwh_at_no_distance",
            "Grid, cost per kWh with no high-tension line",
            MONEY_PER_KWH,
            self.grid.cost_per_kwh - ht_km * self.cost_per_km,
            source=source,
        )

    def _on_local_timing(self, run: Run) -> Case:
        """The grid takes longer to build than a local source, and that alone moves the comparison."""
        local = run.local.timing
        swaps: dict[Node, Operand] = dict(zip(run.grid_timing.rows(), local.rows(), strict=True))
        swaps[self.extra_line_factor] = pv(local.build) + om_share * pv(local.operating)
        return Case("same_timing", "{label}, on local timing", swaps)

    def _break_even_km(self, option: Alternative) -> Figure:
        return figure(
            f"{option.key}_break_even_km",
            phrase(
                "{label}, break-even distance (for pumping only)"
                if option.pumping_only
                else "{label}, break-even distance",
                label=option.label,
            ),
            KM,
            maximum(0, ht_km + (option.cost_per_kwh - self.grid.cost_per_kwh) / self.cost_per_km),
            source=SOURCE,
            note=(
                "Beyond this length of high-tension line it is cheaper than the grid; at 0, at any distance."
            ),
            unless=[*self._mixed(option), (ht_cost_per_km <= 0, "the line costs nothing")],
        )

    def _section(self, alternatives: Sequence[Alternative]) -> Section:
        distances, same_timing, grid = self.break_even, self.break_even_same_timing, self.grid.cost_per_kwh
        rows = [
            (each.label, [each.cost_per_kwh, grid, distances[each.key], same_timing[each.key]])
            for each in alternatives
        ]
        return Section(
            "supply",
            "Least cost",
            "Costs per kWh compared",
            "A cost per kWh is the present value of all costs over the present value of the kWh.",
            [
                Block("Grid", [grid, self.extra_line_factor, self.cost_per_km, self.cost_at_no_distance]),
                Block("Least cost", [self.least_cost, self.least_cost_option]),
                Block("Break-even distances", list(distances.values())),
                Block("The same with the grid built as fast as a local source", list(same_timing.values())),
            ],
            [
                Comparison(
                    "Each option against the grid",
                    ["Cost per kWh", "Grid", "Break-even km", "On equal timing"],
                    rows,
                )
            ],
        )


def _demand_cases(shown: Sequence[Node]) -> Section:
    side_by_side = Comparison(
        "The five demand cases",
        [case.label for case in DEMAND_CASES],
        [
            (energy_multiplier.label, [case.energy_multiplier for case in DEMAND_CASES]),
            (load_multiplier.label, [case.load_multiplier for case in DEMAND_CASES]),
            *((node.label, [case.of(node) for case in DEMAND_CASES]) for node in shown),
        ],
    )
    return Section(
        "demand_cases",
        "Demand cases",
        "The comparison at higher demand",
        "The supply comparison again, with more kWh, and with or without more line and load.",
        [Block(case.label, [case.of(node) for node in shown]) for case in DEMAND_CASES],
        [side_by_side],
        one_village_only=True,
    )
