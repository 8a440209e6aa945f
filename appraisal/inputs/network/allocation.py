"""The values that lines to the grid give each village, as layers above all that was typed."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from appraisal.inputs.layers import Stated
from appraisal.model import feeders
from appraisal.model.village import ht_km
from appraisal.network.forest import Floats, Mask
from appraisal.network.network import Network
from appraisal.network.routing import Router
from appraisal.network.sharing import Sharing
from appraisal.parameters.values import Origin, typed_at
from appraisal.problems import Place
from appraisal.wording import message

_REACH = "input_network.source.reach"


def _stated(columns: Mapping[str, Floats], key: str) -> Stated | None:
    return Stated(columns[key], np.array([False]), np.array([True])) if key in columns else None


@dataclass(frozen=True)
class SeparateLines:
    """Each village's own line to the nearest place on the grid. NaN leaves a typed value standing."""

    columns: dict[str, Floats]
    place: Place

    def keys(self) -> Sequence[str]:
        return list(self.columns)

    def stated(self, key: str) -> Stated | None:
        return _stated(self.columns, key)

    def origin(self, key: str, village: int) -> Origin:
        return typed_at(self.place, message("input_network.source.own_line" if key == ht_km.name else _REACH))


@dataclass(frozen=True)
class Allocation:
    """A network, and each village's share of it with all of them on the grid."""

    network: Network
    # By village. `connection_years` is None unless all have one, and `in_reach` where nothing limits it.
    connections: Floats
    connection_years: Floats | None
    in_reach: Mask | None
    # As typed, for the villages of a root that has no cost of its own.
    substation_cost: Floats
    is_marginal: bool
    place: Place
    # None for a tree that the user typed.
    router: Router | None

    @cached_property
    def customers(self) -> Floats:
        """By node."""
        return self.network.by_node(self.connections)

    @cached_property
    def years(self) -> Floats | None:
        """By node."""
        return None if self.connection_years is None else self.network.by_node(self.connection_years)

    @cached_property
    def columns(self) -> dict[str, Floats]:
        """By input, and then by village."""
        network, sharing = self.network, self.sharing()
        columns = {
            ht_km.name: sharing.of_segments(network.km)[network.nodes],
            feeders.substation_share.name: sharing.of_substation[network.nodes],
        }
        if not np.isnan(network.substation_cost).all():
            columns[feeders.substation_cost.name] = network.substation_cost[network.forest.root][
                network.nodes
            ]
        if self.in_reach is not None:
            columns[feeders.grid_in_reach.name] = self.in_reach.astype(np.float64)
        return columns

    def sharing(self, customers: Floats | None = None) -> Sharing:
        """Among all the customers, or among some."""
        among = self.customers if customers is None else customers
        return Sharing(self.network.forest, among, self.years if self.is_marginal else None)

    def routed_for(self, served: Mask) -> Allocation:
        """With the lines laid out for the `served` villages first. A typed tree stays as it is."""
        return self if self.router is None else replace(self, network=self.router.network(served))

    @property
    def method(self) -> str:
        return feeders.line_allocation.choices[self.is_marginal]

    def keys(self) -> Sequence[str]:
        return list(self.columns)

    def stated(self, key: str) -> Stated | None:
        return _stated(self.columns, key)

    def origin(self, key: str, village: int) -> Origin:
        source = {
            ht_km.name: f"input_network.source.{self.method}",
            feeders.substation_share.name: "input_network.source.substation",
            feeders.grid_in_reach.name: _REACH,
        }
        return typed_at(self.place, message(source[key]) if key in source else "")
