"""One village's place in the programme, for its own documents."""

from __future__ import annotations

from dataclasses import dataclass

from appraisal.inputs.network.allocating import Allocation
from appraisal.network.forest import Mask
from appraisal.network.sharing import Sharing

# A longer way to the substation is shown as its last segments, and one sum for the rest.
MOST_STEPS = 25


@dataclass(frozen=True)
class Step:
    start: str
    end: str
    km: float
    customers_below: float
    # The customers who bear the segment.
    bearers: float
    # The village's, of the segment.
    share: float

    @property
    def allocated_km(self) -> float:
        return self.km * self.share


@dataclass(frozen=True)
class Feeder:
    method: str
    substation: str
    substation_customers: float
    # From the substation down.
    steps: tuple[Step, ...]
    # The village's part of the segments above those; None where there are none.
    km_above: float | None
    # The whole length from the substation, whoever bears it.
    path_km: float

    @property
    def km(self) -> float:
        return (self.km_above or 0) + sum(step.allocated_km for step in self.steps)


@dataclass(frozen=True)
class VillagePlace:
    feeder: Feeder | None
    # Its cells in the columns of the plan and the budget, by name.
    outcome: dict[str, float | str]


class Feeders:
    def __init__(self, allocation: Allocation, on_grid: Mask | None = None) -> None:
        """The lines are shared among the villages `on_grid`, or else among all."""
        self._allocation, customers = allocation, allocation.customers.copy()
        if on_grid is not None:
            customers[allocation.network.nodes[~on_grid]] = 0
        self._sharing: Sharing = allocation.sharing(customers)
        self._per_bearer = self._sharing.per_bearer(allocation.network.km)
        self._root, self._path_km = allocation.network.forest.root, allocation.network.path_km

    def of(self, village: int) -> Feeder:
        allocation, sharing, network = self._allocation, self._sharing, self._allocation.network
        node = own = int(network.nodes[village])
        year = allocation.years[own] if allocation.is_marginal and allocation.years is not None else 0

        def borne(at: int) -> float:
            return float(sharing.customers[own]) if sharing.earliest[at] == year else 0.0

        steps: list[Step] = []
        while (above := int(network.forest.parent[node])) >= 0 and len(steps) < MOST_STEPS:
            km, below, bearers = (float(each[node]) for each in (network.km, sharing.below, sharing.bearers))
            share = borne(node) / bearers if bearers else 0.0
            steps.append(Step(network.names[above], network.names[node], km, below, bearers, share))
            node = above
        root = self._root[own]
        rest = None if node == root else borne(node) * float(self._per_bearer[node])
        return Feeder(
            allocation.method,
            network.names[root],
            float(sharing.below[root]),
            tuple(steps[::-1]),
            rest,
            float(self._path_km[village]),
        )
