"""The rows of a village's workbook that are left open."""

from __future__ import annotations

from appraisal.analysis.village import VillageAppraisal
from appraisal.formula import Node
from appraisal.model.pumps import count_farm_costs
from appraisal.workbook.result.book import Book
from appraisal.workbook.result.folding import in_use, is_nil


def rows_in_use(book: Book, village: VillageAppraisal) -> frozenset[str]:
    """Every option shows its costs and benefits. The recommended one, or the best, shows all its workings."""
    model, evaluation, focus = book.model, book.evaluation, village.focus
    as_studied = evaluation.number(count_farm_costs) == 0
    traced: list[Node] = [focus.full_cost.social_npv, *focus.stages, model.recommended.option]
    traced += [model.recommended.npv, model.recommended.capital_cost, model.recommended.subsidy]
    traced += model.grid.stages if as_studied else ()
    shown: list[Node] = [
        *model.recommended.results,
        *model.break_even.results,
        *model.supply.break_even.values(),
    ]
    for each in model.appraisals.values():
        traced += [each.financial.npv, each.full_cost.economic_npv, each.full_cost.flow]
        traced += [each.financial.net_cash_flow, *(each.finance.results if each.finance else ())]
        traced += [
            model.recommended.of(each.key, npv) for npv in (each.financial.npv, each.full_cost.economic_npv)
        ]
        shown += [each.cost_per_kwh, each.full_cost.economic_return.rate]
        shown += [each.indicators.demand_met, model.choice.candidates[each.key].eligible_npv]
    shown += focus.option.results
    shown += [node for block in focus.indicators.blocks() for node in block.nodes]
    shown += [*model.investor.results, *model.arrival.npvs] if model.investor and model.arrival else []
    shown += [model.quotation.npv, model.quotation.subsidy] if model.quotation else []
    results = {node.name for node in shown if node in book.graph and not is_nil(evaluation, node)}
    figures = in_use(evaluation, traced) | results
    return frozenset(figures | _inputs_in_use(book, village))


def _inputs_in_use(book: Book, village: VillageAppraisal) -> set[str]:
    """Those that describe the village, that the user gave, or that the decision or a simulation rests on."""
    model, evaluation = book.model, book.evaluation
    rule = {node.name for node in (*model.choice.blocks()[0].nodes, count_farm_costs)}
    behind = in_use(evaluation, [*(node for each in model.offers for node in each.needs), *model.grid.stages])
    return {
        name
        for name, node in book.graph.inputs.items()
        if node.scope == "village"
        or name in rule
        or (name in village.origins and village.origins[name].by_user)
        or (name in behind and not is_nil(evaluation, node))
    }
