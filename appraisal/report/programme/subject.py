"""All the villages of a run, as their report asks about them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property

from appraisal.analysis.accounts import Accounts, accounts_of
from appraisal.analysis.extent import Extent, extent
from appraisal.analysis.option_records import OptionRecord, option_records
from appraisal.analysis.programme import ProgrammeAppraisal
from appraisal.analysis.programme_verdict import programme_verdict
from appraisal.analysis.ranking import option_name, share
from appraisal.analysis.setbacks import Setbacks, programme_setbacks
from appraisal.analysis.totals import representatives, villages_with
from appraisal.formula import Evaluation, Input, Node
from appraisal.model.stages.ledger import POOR_SHARES
from appraisal.parameters.values import Origin
from appraisal.report.common.stages import uses_study_ledger
from appraisal.report.subject import Subject
from appraisal.report.wording import shortened, sign

_LONGEST_NAME = 50


class Programme(Subject):
    def __init__(self, appraisal: ProgrammeAppraisal) -> None:
        inputs = appraisal.inputs
        super().__init__(inputs.setting, inputs.model, inputs.remarks)
        self.appraisal, self.recommendation = appraisal, appraisal.recommendation
        self.verdict = programme_verdict(appraisal)
        self.serves_any = self.recommendation.total.villages > 0
        # A mini-grid that is only quoted has no costs and benefits to add up.
        self.has_accounts = self.serves_any and not math.isnan(self.recommendation.total.npv)
        self._origins: dict[str, list[Origin]] = {}

    @cached_property
    def accounts(self) -> Accounts:
        return accounts_of(self.recommendation)

    @cached_property
    def records(self) -> list[OptionRecord]:
        return option_records(self.recommendation)

    @cached_property
    def setbacks(self) -> Setbacks:
        return programme_setbacks(self.appraisal)

    @cached_property
    def shows_poverty(self) -> bool:
        """The study knew no poverty impact, so under its ledger that is given only on the user's shares."""
        shares = (
            origin for node in POOR_SHARES.values() if node in self.model for origin in self.origins(node)
        )
        is_shared = self.has_accounts and sum(bool(sign(each)) for each in self.accounts.gains.values()) > 1
        return is_shared and (not uses_study_ledger(self) or any(each.by_user for each in shares))

    @cached_property
    def shown(self) -> Sequence[Node]:
        nodes: list[Node] = [*self.model.grid.stages]
        for key, each in self.model.appraisals.items():
            nodes += [self.model.choice.candidates[key].npv, each.financial.npv, each.full_cost.social_npv]
            nodes += [each.ledger.poverty_impact] if self.shows_poverty else []
            if each.finance is not None and (self.recommendation.option == key).any():
                nodes += each.finance.results
        return nodes

    @cached_property
    def evaluation(self) -> Evaluation:
        return representatives(self.appraisal, [node for node in self.shown if node in self.model])

    def number(self, node: Node) -> float:
        return float(self.appraisal.figures([node])[node.name].sum())

    def extent(self, node: Node) -> Extent:
        evaluation = self.appraisal.inputs.evaluation
        if isinstance(node, Input) or not evaluation.varies(node):
            return extent(evaluation.value(node))
        return extent(self.appraisal.figures([node])[node.name])

    def origins(self, node: Input) -> list[Origin]:
        if node.name not in self._origins:
            self._origins[node.name] = self.appraisal.origins(node)
        return self._origins[node.name]

    def coverage(self, node: Input) -> str:
        count, every = villages_with(self.appraisal, node), len(self.appraisal)
        return self.say("sources.coverage", some=count, count=every) if 0 < count < every else ""

    def option_name(self, key: str) -> str:
        return option_name(self.appraisal, key)

    @property
    def npv_name(self) -> str:
        """Of the NPV by which options are chosen."""
        return self.say(
            "verdict.tiles.social_npv" if self.recommendation.basis == "social" else "verdict.tiles.npv"
        )

    def share(self, value: float) -> str:
        return share(self.words, value)

    def names(self, names: Sequence[str], most: int) -> str:
        """Of villages or places, as a list in a sentence."""
        return self.words.listed([shortened(name, _LONGEST_NAME) for name in names], most)
