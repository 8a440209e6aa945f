"""Gives each village its length of line and its share of a substation, from the run's network or grid."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from appraisal.formula import Evaluation, Input
from appraisal.inputs import fields
from appraisal.inputs.layers import Layer, WholeRun
from appraisal.inputs.network import remarks
from appraisal.inputs.network.allocation import Allocation, SeparateLines
from appraisal.inputs.network.from_points import are_placed, existing_grid
from appraisal.inputs.network.from_table import network_from_table
from appraisal.inputs.network.sheet import Rows
from appraisal.inputs.precedence import Precedence
from appraisal.inputs.statements import Statements
from appraisal.inputs.villages import MOST_CELLS, Texts
from appraisal.model import feeders
from appraisal.model.customers.village_customers import CONNECTIONS
from appraisal.model.village import ht_km
from appraisal.network.forest import Floats, Mask
from appraisal.network.network import Network
from appraisal.network.routing import Router
from appraisal.parameters.values import Entry, Origin
from appraisal.problems import Place, Problems
from appraisal.wording import bare, message

__all__ = ["Allocation", "lines_to_the_grid"]

# Lengths that add up to the limit are within it.
_DECIMALS_OF_KM = 9


def lines_to_the_grid(
    statements: Statements, names: Texts, unshared: Evaluation, precedence: Precedence, problems: Problems
) -> Layer:
    """An Allocation where lines are shared. `unshared` has every value but those that the lines give."""
    lines = _Lines(statements, names, unshared, precedence, problems).layer()
    # A network that is refused still gives values, so that the other inputs can be checked.
    nothing = Entry(0.0, Origin("given", "the network"))
    return lines or WholeRun(dict.fromkeys((ht_km.name, feeders.substation_share.name), nothing))


@dataclass(frozen=True)
class _Lines:
    statements: Statements
    names: Texts
    unshared: Evaluation
    precedence: Precedence
    problems: Problems

    def layer(self) -> Allocation | SeparateLines | None:
        """None where an error is reported."""
        villages, table, problems = self.statements.villages, self.statements.network, self.problems
        if table is not None:
            errors, rows = len(problems.errors), Rows(table)
            if table.bad or not table.length:
                return None
            rows.check(problems)
            if len(problems.errors) > errors:
                return None
            if len(rows.segments):
                return self.shared(network_from_table(rows, villages, self.names, self.coordinates, problems))
        if self.unshared.shown(feeders.line_layout) == "separate":
            return self.separate()
        everyone = np.ones(len(self.names), dtype=bool)
        if (router := self.router(everyone)) is None:
            return self.shared(None)
        return self.shared(router.network(everyone), router)

    def stated(self, node: Input) -> Floats:
        """By village; NaN where it is blank."""
        settled = self.precedence.settled.get(node.name)
        return np.broadcast_to(settled.values if settled else np.nan, len(self.names))

    @property
    def coordinates(self) -> tuple[Floats, Floats]:
        return self.stated(feeders.latitude), self.stated(feeders.longitude)

    @property
    def most_km(self) -> Floats:
        stated = self.stated(feeders.max_feeder_km)
        return np.where(np.isnan(stated), np.inf, stated)

    @property
    def place(self) -> Place:
        source = self.statements.network or self.statements.existing_grid
        assert source is not None
        return source.place

    def router(self, needed: Mask) -> Router | None:
        """For the villages that need a line laid to them."""
        if not are_placed(self.statements.villages, self.names, self.coordinates, needed, self.problems):
            return None
        latitude, longitude, most_km = (each[needed] for each in (*self.coordinates, self.most_km))
        detour = self.unshared.number(feeders.detour_factor)
        return Router(
            existing_grid(self.statements), self.names[needed], latitude, longitude, most_km, detour
        )

    def in_reach(self, km: Floats) -> Mask | None:
        """From the new line that each village needs. A village that the user rules out stays out."""
        km, most = km.round(_DECIMALS_OF_KM), self.most_km
        remarks.remark_on_reach(km, most, self.names, self.place, self.problems)
        return None if np.isinf(most).all() else (km <= most) & (self.stated(feeders.grid_in_reach) != 0)

    def separate(self) -> SeparateLines | None:
        """A length that was typed, as from a survey, is kept."""
        typed = self.stated(ht_km)
        needed, km = np.isnan(typed), np.full(len(typed), np.nan)
        if not needed.any():
            told = message("input_network.none_measured")
            self.problems.warn(self.place, told, message("input_network.none_measured_remedy"))
        elif (router := self.router(needed)) is None:
            return None
        else:
            km[needed] = router.own_km
            counts = {"count": int(needed.sum()), "all": len(needed)}
            told = message("input_network.measured", detour=bare(router.detour_factor), **counts)
            self.problems.note(self.place, told)
            is_used = np.isin(np.arange(len(router.grid.names)), router.sources.point)
            remarks.remark_on_idle_points(router.grid.names, is_used, self.statements, self.problems)
        columns = {ht_km.name: km}
        if (in_reach := self.in_reach(np.where(needed, km, typed))) is not None:
            columns[feeders.grid_in_reach.name] = in_reach.astype(np.float64)
        return SeparateLines(columns, self.place)

    def shared(self, network: Network | None, router: Router | None = None) -> Allocation | None:
        years = self.stated(feeders.connection_year)
        is_marginal = self.unshared.shown(feeders.line_allocation) == "marginal"
        if is_marginal and np.isnan(years).all():
            origin = self.precedence.origin(feeders.line_allocation, 0)
            self.problems.error(
                origin.place if origin else Place(),
                message("input_network.no_years"),
                message("input_network.no_years_remedy"),
            )
        if network is None or (is_marginal and np.isnan(years).any()):
            return None
        # A village whose connections are blank is refused elsewhere.
        counts = np.zeros(len(self.names))
        if CONNECTIONS in self.unshared.graph:
            counts = np.nan_to_num(self.unshared.column(CONNECTIONS))
        km = network.path_km
        if router is not None:
            # A layout keeps any limit that a line of the village's own would keep.
            km = np.where(np.isinf(router.most_km), km, router.own_km)
        allocation = Allocation(
            network,
            counts,
            None if np.isnan(years).any() else years,
            self.in_reach(km),
            self.stated(feeders.substation_cost),
            is_marginal,
            self.place,
            router,
        )
        self.refuse_two_costs(allocation)
        remarks.remark_on_network(allocation, self.statements, self.problems)
        self.warn_of_beaten(allocation)
        return allocation

    def refuse_two_costs(self, allocation: Allocation) -> None:
        network, stated = allocation.network, np.nan_to_num(allocation.substation_cost)
        roots = network.forest.root[network.nodes]
        _, first, member = np.unique(roots, return_index=True, return_inverse=True)
        differs = (stated != stated[first][member]) & np.isnan(network.substation_cost[roots])
        for row in np.flatnonzero(differs)[np.unique(roots[differs], return_index=True)[1]][:MOST_CELLS]:
            self.problems.error(
                self.statements.villages.locate(fields.VILLAGE.name, int(row)),
                message("input_network.two_costs", name=network.names[roots[row]]),
                message("input_network.two_costs_remedy"),
            )

    def warn_of_beaten(self, allocation: Allocation) -> None:
        is_laid_out = allocation.router is not None
        for node in (ht_km, feeders.substation_share):
            stated = self.stated(node)
            differs = ~np.isnan(stated) & ~np.isclose(stated, allocation.columns[node.name])
            if differs.any() and (origin := self.precedence.origin(node, int(differs.argmax()))) is not None:
                remedy = (
                    "input_network.beaten_laid_out_remedy" if is_laid_out else "input_network.beaten_remedy"
                )
                told = message("input_network.beaten", label=node, name=node.name)
                self.problems.warn(origin.place, told, message(remedy))
        origin = self.precedence.origin(feeders.substation_cost, 0)
        if self.statements.network is None and origin and origin.by_user and allocation.substation_cost.any():
            told = message("input_network.cost_unused")
            self.problems.warn(origin.place, told, message("input_network.cost_unused_remedy"))
