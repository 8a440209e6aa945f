"""What an option declares. Its five stages, its finance and its place in the choice all follow from this."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from appraisal.formula import Block, Case, Check, Expr, Figure, Input, Node, Section, phrase, verdict
from appraisal.model.carbon import Tonnes
from appraisal.model.common import Names
from appraisal.model.customers.classes import in_sentence
from appraisal.model.customers.service import Service
from appraisal.model.lines import Line


@dataclass(frozen=True)
class Feasibility:
    # "yes", "no" or "unknown".
    answer: Figure
    reason: Figure


def feasibility(
    key: str, label: str, cases: Sequence[tuple[Expr, str, str]], reason_if_feasible: str, *, source: str
) -> Feasibility:
    """Each case is a condition, its answer and its reason. Where none holds, the answer is yes."""
    answers = [(condition, answer) for condition, answer, _ in cases]
    reasons = [(condition, reason) for condition, _, reason in cases]
    return Feasibility(
        verdict(f"{key}_feasible", phrase("{label}: feasible", label=label), answers, "yes", source=source),
        verdict(
            f"{key}_feasible_reason",
            phrase("{label}: why", label=label),
            reasons,
            reason_if_feasible,
            source=source,
        ),
    )


@dataclass(frozen=True, eq=False)
class LostSupply:
    """Blackouts or faults, which must never show as a gain."""

    key: str
    cause: str
    without: Case


class Offer:
    """Anything that a run may price: an option, or a stopgap that only lifts water."""

    # A run that gives none of these does not speak of it. With none listed, it is always spoken of.
    prices: Sequence[Input] = ()
    # It is appraised only if these can be worked out, besides its lines.
    needs: Sequence[Node] = ()
    # None where nothing about the site can rule it out.
    feasibility: Feasibility | None = None
    # Its own workings, and further figures for the table of results.
    blocks: Sequence[Block] = ()
    checks: Sequence[Check] = ()
    results: Sequence[Node] = ()

    def __init__(self, key: str, label: str) -> None:
        self.key, self.label = key, label
        self.names = Names(f"{key}_", in_sentence(label))
        # Offers whose sheets have one key share it.
        self.sheet = Section(key, label, label, "Its costs, and the five stages.", ())


class Option(Offer):
    """A way to serve a village. A subclass sets the first three, and any of the rest."""

    service: Service
    # What is first built, at market prices.
    capital_cost: Node
    # Its own costs. Those that rest on the customers come with the service.
    lines: Sequence[Line]

    emitted: Sequence[Tonnes] = ()
    # The lengths of line on which an item per km falls.
    ht_km: Node | None = None
    lt_km: Node | None = None
    lost_supply: LostSupply | None = None
    # Whether a supplier's quotation may stand in for its financial NPV.
    may_be_quoted = False
    # What is settled before it is built, so that a setback does not change it.
    settled: Sequence[Node] = ()
    # The row of its capital spending that tax law treats as solar equipment.
    solar_spending: Expr | None = None
    # For the least-cost comparison: the present value of its costs and of its kWh, at the multiplied demand.
    # None where it gives a lesser service, so that its cost per kWh cannot be compared.
    compared: tuple[Expr, Expr] | None = None

    def rules_out(self) -> list[tuple[Expr, str]]:
        """The conditions under which it cannot be built, besides its feasibility, each with its reason."""
        return []
