"""Stage 2: the scheme as the whole economy sees it. Transfers count for nothing here."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from appraisal.formula import Block, Expr, Figure, Node, maximum, phrase, sum_of, total
from appraisal.model.common import Names
from appraisal.model.lines import GOVERNMENT, Line, Lines
from appraisal.model.options.option import LostSupply
from appraisal.model.sources import ARITHMETIC, study
from appraisal.model.timing import discount_factor, pv

SOURCE = study("app. C")


def economic_flows(lines: Iterable[Line]) -> list[Figure]:
    return [line.economic for line in lines if line.economic is not None]


def economic_value(lines: Iterable[Line]) -> Expr:
    """Their present values at economic prices, added up."""
    return sum_of(map(pv, economic_flows(lines)))


def _of_kind(lines: Iterable[Line], kind: str) -> list[Line]:
    return [line for line in lines if line.kind == kind]


class FalseGain:
    """Keeps lost supply from looking like a gain.

    Where a kWh is counted as worth less than it costs, each one lost raises the NPV. The supplier does save
    that money, so stage 1 keeps it. Stage 2 takes it out again: a power cut is worth no less to its victims.
    """

    def __init__(self, lost: LostSupply, lines: Sequence[Line], demand: Node) -> None:
        names = Names(f"{lost.key}_")
        self.uncorrected_npv = names.money(
            "uncorrected_npv",
            phrase("Economic NPV with any saving from {cause}", cause=lost.cause),
            economic_value(_of_kind(lines, "benefit")) - economic_value(_of_kind(lines, "cost")),
        )
        self.full_supply_npv = lost.without(self.uncorrected_npv)
        self.amount = names.money(
            "false_gain",
            phrase("Saving from {cause} that is not counted", cause=lost.cause),
            maximum(0, self.uncorrected_npv - self.full_supply_npv),
            note="Lost power is taken as worth at least what it would have cost.",
        )
        self.line = Lines(names).cost(
            "correction",
            phrase("Saving from {cause}, taken out", cause=lost.cause),
            self.amount / pv(demand) * demand,
            "correction",
            paid_by=GOVERNMENT,
        )


class EconomicStage:
    """Every benefit in full, less every cost at its economic price, whoever pays."""

    def __init__(self, names: Names, lines: Sequence[Line]) -> None:
        self._names, plain = names.citing(SOURCE), names.citing(ARITHMETIC)
        self.benefit_lines, self.cost_lines = _of_kind(lines, "benefit"), _of_kind(lines, "cost")
        self.benefit_flow = plain.money(
            "economic_benefit_flow", "Economic benefits by year", sum_of(economic_flows(self.benefit_lines))
        )
        self.cost_flow = plain.money(
            "economic_cost_flow", "Economic costs by year", sum_of(economic_flows(self.cost_lines))
        )
        self.flow = self._names.money(
            "economic_flow", "Net economic flow", self.benefit_flow - self.cost_flow
        )
        self.benefits = plain.money(
            "economic_benefits", "Economic benefits", economic_value(self.benefit_lines)
        )
        self.costs = plain.money("economic_costs", "Economic costs", economic_value(self.cost_lines))
        self.npv = self._names.money(
            "economic_npv",
            "Economic NPV",
            self.benefits - self.costs,
            note="What the economy gains or loses, with every person's gain counted alike.",
        )
        self.check = names.sums_agree(
            "economic_npv",
            "The yearly economic flow discounts to the economic NPV",
            total(self.flow, discount_factor),
            self.npv,
        )

    def blocks(self) -> list[Block]:
        title = self._names.title
        benefits, costs = economic_flows(self.benefit_lines), economic_flows(self.cost_lines)
        return [
            Block(
                title("Benefits and costs by year"),
                [*benefits, self.benefit_flow, *costs, self.cost_flow, self.flow],
            ),
            Block(title("Present value of benefits"), [*map(pv, benefits), self.benefits]),
            Block(title("Present value of economic costs"), [*map(pv, costs), self.costs]),
            Block(title("Stage 2"), [self.npv]),
        ]
