"""The stages with the farmers' costs counted and the ledger that adds up. Decisions rest on these."""

from __future__ import annotations

from appraisal.formula import Block, Case, Figure, Node, phrase
from appraisal.model.common import Names
from appraisal.model.pumps import count_farm_costs
from appraisal.model.stages.economic import EconomicStage
from appraisal.model.stages.indicators import benefit_cost_ratio, rate_of_return
from appraisal.model.stages.ledger import Ledger
from appraisal.model.stages.social import SocialStages

# Call it on any figure of stage 2 or of the ledger.
full_cost = Case("full_cost", "{label}, at full cost", {count_farm_costs: 1})


class FullCost:
    """The 1983 study leaves out pumpsets and counts farm bills twice. These figures correct both."""

    def __init__(self, names: Names, economic: EconomicStage, ledger: Ledger, merit: Node) -> None:
        self.names = own = Names(
            f"{names.prefix}full_cost_",
            phrase("{label}, at full cost", label=names.owner) if names.owner else "at full cost",
        )
        self.benefits, self.costs = full_cost(economic.benefits), full_cost(economic.costs)
        self.benefit_flow, self.cost_flow = full_cost(economic.benefit_flow), full_cost(economic.cost_flow)
        self.flow = full_cost(economic.flow)
        # With no prefix, the case itself gives the public name.
        self.economic_npv: Figure = full_cost(economic.npv)
        if names.prefix:
            self.economic_npv = own.money("economic_npv", "Economic NPV", self.benefits - self.costs)
        self.gains = {group: full_cost(gain) for group, gain in ledger.reconciled.items()}
        self.social = SocialStages(own, self.economic_npv, self.gains, merit)
        self.social_npv = self.social.npv
        self.economic_return = rate_of_return(own, "economic_irr", "Economic IRR", self.flow)
        self.bcr = benefit_cost_ratio(own, self.benefits, self.costs)

    def blocks(self) -> list[Block]:
        title = self.names.title
        return [
            Block(
                title("Stage 2"),
                [self.economic_npv, self.economic_return.rate, self.economic_return.other, self.bcr],
            ),
            Block(title("Net gains"), list(self.gains.values())),
            Block(title("Stages 3 to 5"), self.social.npvs),
        ]
