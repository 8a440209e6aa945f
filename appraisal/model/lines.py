"""Every amount of money is a line with a kind, a payer and a receiver. The stages are derived from lines."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from appraisal.formula import Expr, Figure, Node, phrase
from appraisal.model.common import Names
from appraisal.model.structure import LineKind


@dataclass(frozen=True)
class Group:
    """Those who gain or lose."""

    key: str
    label: str


PROJECT = Group("project", "Project")
GOVERNMENT = Group("government", "Government")
CONSUMERS = Group("consumers", "Consumers")
LANDOWNERS = Group("landowners", "Landowners")
WORKERS = Group("workers", "Unskilled workers")
WORLD = Group("world", "Rest of the world")
GROUPS = (PROJECT, GOVERNMENT, CONSUMERS, LANDOWNERS, WORKERS, WORLD)

# What a line is for. Finance, the cost of a kWh and the tables of a report sort lines by it.
Purpose = Literal[
    "building",
    "renewal",
    "residual",
    "upkeep",
    "energy",
    "bills",
    "use",
    "farm",
    "carbon",
    "other",
    "correction",
]


@dataclass(frozen=True, eq=False)
class Conversion:
    """What a cost takes from the economy, over what is paid. The rest is the government's or the workers'."""

    factor: Node
    # The share of what is paid that unskilled workers gain.
    to_workers: Node | None = None


@dataclass(frozen=True, eq=False)
class Line:
    kind: LineKind
    purpose: Purpose
    # Without its option's name.
    label: str
    # In each year, as it is paid.
    flow: Figure
    # None for a transfer, which is worth nothing to the economy.
    economic: Figure | None
    payer: Group | None
    receiver: Group | None
    to_workers: Node | None = None
    # Whether a cost overrun raises it.
    follows_capital: bool = False

    def sign_for(self, group: Group) -> int:
        """1 where the group receives it, −1 where it pays, and otherwise 0."""
        return (self.receiver == group) - (self.payer == group)


@dataclass(frozen=True)
class Lines:
    """Declares the lines of one option. `price` converts a line, or gives its economic flow outright."""

    names: Names

    def cost(
        self,
        name: str,
        label: str,
        amounts: Expr,
        purpose: Purpose,
        *,
        price: Conversion | Expr | None = None,
        paid_by: Group = PROJECT,
        follows_capital: bool = False,
        note: str = "",
    ) -> Line:
        flow = self.names.money(name, label, amounts, note=note)
        economic = self._economic(name, label, flow, price)
        to_workers = price.to_workers if isinstance(price, Conversion) else None
        return Line("cost", purpose, label, flow, economic, paid_by, None, to_workers, follows_capital)

    def benefit(
        self,
        name: str,
        label: str,
        amounts: Expr,
        purpose: Purpose,
        *,
        to: Group,
        price: Conversion | None = None,
        follows_capital: bool = False,
        note: str = "",
    ) -> Line:
        flow = self.names.money(name, label, amounts, note=note)
        economic = self._economic(name, label, flow, price)
        return Line("benefit", purpose, label, flow, economic, None, to, None, follows_capital)

    def transfer(
        self,
        name: str,
        label: str,
        amounts: Expr,
        purpose: Purpose,
        *,
        paid_by: Group,
        to: Group,
        note: str = "",
    ) -> Line:
        flow = self.names.money(name, label, amounts, note=note)
        return Line("transfer", purpose, label, flow, None, paid_by, to)

    def residual(self, name: str, label: str, amounts: Expr, price: Conversion) -> Line:
        """What is left at the end, valued at the same prices as what was built."""
        return self.benefit(name, label, amounts, "residual", to=PROJECT, price=price, follows_capital=True)

    def _economic(self, name: str, label: str, flow: Figure, price: Conversion | Expr | None) -> Figure:
        if price is None:
            return flow
        amounts = price.factor * flow if isinstance(price, Conversion) else price
        return self.names.money(
            f"economic_{name}", phrase("{label} at economic prices", label=label), amounts
        )
