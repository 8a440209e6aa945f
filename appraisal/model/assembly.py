"""Builds the model of one run from its structure: every option that is priced, and the choice among them."""

from __future__ import annotations

import gc
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from appraisal.formula import YEAR, Figure, Graph, Input, NameTakenError, Node, figure, maximum
from appraisal.model import demand_curve, energy, feeders, items, options, results, sections
from appraisal.model.adjustments import adjustments
from appraisal.model.break_even import GridBreakEven
from appraisal.model.budget import budget_by_year
from appraisal.model.choice import NONE, Choice
from appraisal.model.comparison import Alternative, LeastCost
from appraisal.model.customers.village_customers import Customers
from appraisal.model.finance import tax
from appraisal.model.finance.statement import is_financed
from appraisal.model.options import local
from appraisal.model.options.grid import Grid
from appraisal.model.options.minigrid.arrival import Arrival
from appraisal.model.options.minigrid.investor import Investor
from appraisal.model.options.minigrid.option import KEY as MINIGRID
from appraisal.model.options.minigrid.option import Minigrid
from appraisal.model.options.minigrid.quotation import Quotation, quoted_npv
from appraisal.model.options.option import Offer, Option
from appraisal.model.options.wind_pump import WindPump
from appraisal.model.recommended import Recommended
from appraisal.model.run import Run
from appraisal.model.sources import ARITHMETIC
from appraisal.model.stages import setbacks
from appraisal.model.stages.appraisal import Appraisal
from appraisal.model.structure import Stated, Structure
from appraisal.model.units import YEAR_NUMBER

__all__ = ["Model", "Structure", "build_model", "catalogue_of", "uncollected"]


@dataclass(frozen=True)
class Unpriced:
    """An offer that the run speaks of, and the inputs that it lacks."""

    key: str
    label: str
    lacking: frozenset[str]
    # All the inputs that it alone needs.
    inputs: frozenset[str]


class Model(Graph):
    """With `given` as None, it holds every part that the structure allows."""

    def __init__(
        self, structure: Structure, given: frozenset[str] | None, *, in_outline: bool = False
    ) -> None:
        self.structure, self.given, self.in_outline = structure, given, in_outline
        self.run = run = Run(structure, Stated(given))
        self.customers, self.tariffs = run.customers, run.customers.tariffs
        self.offers, self.unpriced = _priced(run)
        # By label, the inputs that each lacks.
        self.not_appraised = {each.label: each.lacking for each in self.unpriced}
        # By key, with the grid first.
        self.appraisals = {each.key: Appraisal(each, run) for each in self.offers if isinstance(each, Option)}

        grid = self.offers[0]
        assert isinstance(grid, Grid)
        self.grid_option, self.grid = grid, self.appraisals[grid.key]
        self.break_even = GridBreakEven(self.grid, grid)
        self.adjustments = adjustments(self.grid, grid)

        self.minigrid = next((each for each in self.offers if isinstance(each, Minigrid)), None)
        self.investor: Investor | None = None
        self.arrival: Arrival | None = None
        self.quotation: Quotation | None = None
        if self.minigrid is not None:
            self.investor = Investor(self.appraisals[MINIGRID], self.minigrid)
            self.arrival = Arrival(self.appraisals[MINIGRID], self.minigrid, self.investor, run.local)
        elif run.stated(quoted_npv.adopted):
            self.quotation = Quotation(run.customers.connected)

        self.supply = LeastCost(run, list(self._alternatives()), grid)
        self.choice = Choice(list(self.appraisals.values()), structure, self.customers.connections)
        self.recommended = Recommended(self.choice, structure, is_phased=run.stated(budget_by_year))
        self.headlines: tuple[Figure, ...] = (
            *self.grid.stages,
            self.grid.full_cost.economic_npv,
            self.grid.full_cost.social_npv,
        )

        last_year = self._last_year()
        super().__init__(sections.of(self, last_year), last_year, given, in_outline=in_outline)
        # The inputs without which the run cannot be worked out.
        self.missing = frozenset[str]().union(
            *(self.lacking(node, given) for node in (*self._needs(), last_year))
        )
        # The released columns, and those that follow them.
        self.results, self.further_results = results.of(self)

    @property
    def settled(self) -> list[Node]:
        """What a what-if holds: the prices as appraised, and the mini-grid's design."""
        designs = [self.minigrid.designs.design] if self.minigrid else []
        return [node for node in (*self.customers.anchors, *designs) if node in self]

    @property
    def sized_on(self) -> frozenset[str]:
        """The keys of the inputs that act through a mini-grid's sizes, which a what-if cannot follow."""
        needs = self.minigrid.needs if self.minigrid else ()
        return frozenset(node.key for node in needs if isinstance(node, Input))

    @property
    def has_minigrid(self) -> bool:
        return self.minigrid is not None

    def _alternatives(self) -> Iterable[Alternative]:
        for offer in self.offers:
            if isinstance(offer, WindPump):
                yield Alternative(
                    offer.key, offer.label, offer.cost_per_kwh, offer.feasibility, True, offer.results
                )
            elif isinstance(offer, Option) and offer.compared is not None:
                cost, further = self.appraisals[offer.key].cost_per_kwh, results.beside_cost(self, offer)
                yield Alternative(offer.key, offer.label, cost, offer.feasibility, False, further)

    def _last_year(self) -> Figure:
        run = self.run
        timings = [run.grid_timing, *([run.local.timing] if len(self.offers) > 1 else [])]
        # Capital goes on being written off after the scheme has ended.
        is_taxed = is_financed(run.stated) and run.stated(tax.tax_rate)
        beyond = maximum(setbacks.delay, tax.tax_life) if is_taxed else setbacks.delay
        years = (items.item(form).years for form in self.structure.items if form.when == "year")
        return figure(
            "last_year_needed",
            "Last year that any row needs",
            YEAR_NUMBER,
            maximum(
                *(each.last_year + beyond for each in timings),
                *([local.first_build_year + local.build_years] if len(self.offers) > 1 else []),
                *(year for year in years if year is not None),
            ),
            source=ARITHMETIC,
        )

    def _needs(self) -> Iterable[Node]:
        yield from (*self.headlines, *self.break_even.results, self.recommended.npv)
        for each in self.appraisals.values():
            yield from each.finance.results if each.finance else ()
        if self.structure.demand_curve:
            yield from demand_curve.INPUTS.values()
        if self.run.stated(energy.bulk_energy_price):
            yield energy.distribution_loss

    def __reduce__(self) -> tuple[Callable[..., Model], tuple[Any, ...]]:
        # A worker builds its own: operators hold functions, which do not pickle.
        return (
            (catalogue_of, (self.structure,))
            if self.in_outline
            else (build_model, (self.structure, self.given))
        )


def _priced(run: Run) -> tuple[list[Offer], list[Unpriced]]:
    """The grid, and each other offer that has all its prices."""
    grid, *others = [offer for kind in options.kinds() for offer in kind.offer(run)]
    keys = [NONE, grid.key, *(each.key for each in others)]
    if taken := [key for key in keys if keys.count(key) > 1]:
        raise NameTakenError(taken[0])
    outline, given = Graph((), YEAR, run.stated.names, in_outline=True), run.stated.names

    def lacking(offer: Offer, among: frozenset[str] | None) -> frozenset[str]:
        nodes: list[Node] = list(offer.needs)
        if isinstance(offer, Option):
            nodes += [*(line.flow for line in offer.lines), offer.service.annual_kwh, offer.capital_cost]
        return frozenset[str]().union(*(outline.lacking(node, among) for node in nodes))

    priced, unpriced = [grid], []
    for offer in (each for each in others if not each.prices or run.stated(*each.prices)):
        if missing := lacking(offer, given):
            unpriced.append(
                Unpriced(
                    offer.key, offer.label, missing, lacking(offer, frozenset()) - lacking(grid, frozenset())
                )
            )
        else:
            priced.append(offer)
    return priced, unpriced


@contextmanager
def uncollected() -> Iterator[None]:
    """A graph is many small objects that all stay, so looking for garbage among them is wasted."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@lru_cache(maxsize=32)
@uncollected()
def build_model(structure: Structure, given: frozenset[str] | None = None) -> Model:
    return Model(structure, given)


def catalogue_of(structure: Structure) -> Model:
    """Every input that the structure allows, and what rests on each. It cannot be evaluated."""
    return _outline(structure.for_catalogue())


@lru_cache(maxsize=32)
@uncollected()
def _outline(structure: Structure) -> Model:
    return Model(structure, None, in_outline=True)


def site_graph(structure: Structure, given: frozenset[str]) -> Graph:
    """The villages' places and customers alone, from which their lines are laid out."""
    stated = Stated(given)
    return Graph([Customers(structure, stated).section(), feeders.section(stated, [])], YEAR, given)
