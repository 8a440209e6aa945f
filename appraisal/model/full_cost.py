"""The same stages with pumpsets and farm bills counted, and with the reconciled ledger."""

from __future__ import annotations

from appraisal.formula import Block, Case, Comparison, Node, Operand, Section
from appraisal.model.economic import count_farm_costs, economic_npv
from appraisal.model.ledger import GROUPS
from appraisal.model.social import STAGES, social_npv

_swaps: dict[Node, Operand] = {count_farm_costs: 1}
full_cost = Case("full_cost", "{}, at full cost", _swaps)
_swaps.update({group.gain: full_cost(group.reconciled) for group in GROUPS})

full_cost_economic_npv = full_cost(economic_npv)
full_cost_social_npv = full_cost(social_npv)

SECTION = Section(
    "full_cost",
    "Full cost",
    "With the farmers' costs counted",
    "The 1983 study leaves out pumpsets and counts farm bills twice. These rows correct both.",
    [
        Block("Economic", [full_cost_economic_npv]),
        Block("Reconciled ledger", [full_cost(group.reconciled) for group in GROUPS]),
        Block("Social", [full_cost_social_npv]),
    ],
    [
        Comparison(
            "The stages both ways",
            ["As appraised", "At full cost"],
            [(stage.label, [stage, full_cost(stage)]) for stage in STAGES[1:]],
        )
    ],
)
