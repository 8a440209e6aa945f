"""Each option's two statements by year, which are the calculation itself and not a copy of it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from appraisal.formula import Discounting, Figure, Graph, Node, any_of, flag, sum_of
from appraisal.model.common import differ
from appraisal.model.lines import Line
from appraisal.model.pumps import count_farm_costs
from appraisal.model.recommended import as_built
from appraisal.model.stages.appraisal import Appraisal
from appraisal.model.stages.economic import economic_value
from appraisal.model.stages.full_cost import full_cost
from appraisal.model.timing import financial_pv, pv


@dataclass(frozen=True)
class Entry:
    label: str
    node: Node
    # Of a yearly row. It stands beside the years.
    present_value: Node | None = None
    is_total: bool = False


@dataclass(frozen=True)
class Statement:
    title: str
    entries: Sequence[Entry]


class Statements:
    """Of the option as it would be built, which is what the recommendation reads."""

    def __init__(self, appraisal: Appraisal, graph: Graph, *, shares_lines: bool) -> None:
        self._appraisal, self._graph, self._shares_lines = appraisal, graph, shares_lines
        self._title = appraisal.label + ", on the lines built" * shares_lines

    def built(self, node: Node) -> Node:
        swapped = (each.name for each in as_built.swaps)
        differs = self._shares_lines and not self._graph.upstream(node).isdisjoint(swapped)
        return as_built(node) if differs else node

    def _in_full(self, node: Node) -> Node:
        return full_cost(node) if count_farm_costs.name in self._graph.upstream(node) else node

    def _line(self, label: str, row: Node, discounting: Discounting) -> Entry:
        row = self.built(row)
        return Entry(label, row, discounting(row) if discounting(row) in self._graph else None)

    def _economic_lines(self, lines: Sequence[Line]) -> list[Entry]:
        return [
            self._line(each.label, self._in_full(each.economic), pv)
            for each in lines
            if each.economic is not None
        ]

    def _economic_total(self, label: str, row: Node) -> Entry:
        row = self._in_full(row)
        value = next(value for each, value in self._economic_totals() if each.name == row.name)
        return Entry(label, self.built(row), self.built(value), is_total=True)

    def cash_flow(self) -> Statement:
        stage, entries = self._appraisal.financial, list[Entry]()
        for lines, total, label in (
            (stage.received, stage.receipts, "Receipts, in present value"),
            (stage.paid, stage.costs, "Payments, in present value"),
        ):
            entries += (self._line(each.label, each.flow, financial_pv) for each in lines)
            entries.append(Entry(label, self.built(total), is_total=True))
        entries += (self._line(each.label, each.flow, financial_pv) for each in stage.further)
        net, npv = self.built(stage.net_cash_flow), self.built(stage.npv)
        entries.append(Entry("Net cash flow, and financial NPV", net, npv, is_total=True))
        return Statement(f"{self._title}: the supplier's cash flow", entries)

    def costs_and_benefits(self) -> Statement:
        """At full cost, as the decision is."""
        stage = self._appraisal.economic
        entries = [
            *self._economic_lines(stage.benefit_lines),
            self._economic_total("Benefits", stage.benefit_flow),
            *self._economic_lines(stage.cost_lines),
            self._economic_total("Costs", stage.cost_flow),
            self._economic_total("Net benefit, and economic NPV", stage.flow),
        ]
        return Statement(f"{self._title}: benefits and costs, at full cost", entries)

    def _economic_totals(self) -> list[tuple[Node, Node]]:
        """Each row of totals, with its present value."""
        stated, full = self._appraisal.economic, self._appraisal.full_cost
        pairs: list[tuple[Node, Node]] = [(stated.flow, stated.npv), (full.flow, full.economic_npv)]
        for each in (stated, full):
            pairs += [(each.benefit_flow, each.benefits), (each.cost_flow, each.costs)]
        return pairs

    def valued_totals(self) -> Iterator[tuple[Node, Node, Discounting]]:
        """The rows of totals whose present values the model adds up from those of the lines."""
        financial = self._appraisal.financial
        totals = [(row, value, pv) for row, value in self._economic_totals()]
        # A quotation sets the NPV, and the cash flow follows from that.
        if financial.quotation is None:
            totals.append((financial.net_cash_flow, financial.npv, financial_pv))
        yield from totals
        for row, value, discounting in totals if self._shares_lines else ():
            if self.built(row) in self._graph and self.built(value) in self._graph:
                yield self.built(row), self.built(value), discounting

    def restated(self) -> Iterator[Figure]:
        """Each total is valued from its own row, and the checks then hold it to the sum of its lines."""
        for row, value, discounting in self.valued_totals():
            yield replace(self._graph.figures[value.name], formula=discounting.summed(row))
        financial, economic = self._appraisal.financial, self._appraisal.economic
        by_lines = economic_value(economic.benefit_lines) - economic_value(economic.cost_lines)
        astray = [differ(by_lines, economic.npv)]
        if self._shares_lines:
            benefits, costs = (
                sum_of(pv(each.node) for each in self._economic_lines(lines))
                for lines in (economic.benefit_lines, economic.cost_lines)
            )
            astray.append(differ(benefits - costs, self.built(self._appraisal.full_cost.economic_npv)))
        yield replace(economic.check, formula=flag(any_of(*astray)))
        if financial.quotation is None:
            totals: list[Sequence[Node]] = [(financial.receipts, financial.costs, financial.npv)]
            totals += [list(map(self.built, totals[0]))] * self._shares_lines
            astray = [differ(receipts - paid, npv) for receipts, paid, npv in totals]
            yield replace(financial.check, formula=flag(any_of(*astray)))
