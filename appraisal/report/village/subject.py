"""One village, as its report sees it."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from functools import cached_property

from appraisal.analysis.cautions import village_cautions
from appraisal.analysis.extent import Extent, extent
from appraisal.analysis.risk import Risk, village_risk
from appraisal.analysis.verdict import verdict
from appraisal.analysis.village import VillageAppraisal
from appraisal.analysis.village_findings.accounts import Accounts
from appraisal.formula import Evaluation, Input, Node
from appraisal.formula.evaluation import NOT_GIVEN
from appraisal.model.options.minigrid import incumbents
from appraisal.model.stages.appraisal import Appraisal
from appraisal.model.stages.ledger import POOR_SHARES
from appraisal.parameters.values import Origin
from appraisal.report.common import stages
from appraisal.report.subject import Subject
from appraisal.report.tables import Cell, quiet
from appraisal.report.wording import paragraph, sign
from appraisal.wording import Finding


class Village(Subject):
    """On a network, every figure of the grid is that on the lines which would be built."""

    NOT_FOR_THE_READER = (
        *Subject.NOT_FOR_THE_READER,
        "input_headings.taken",
        # The table of demand says that customers are estimated, and the assumptions give the rates.
        "input_programme.estimated.homes",
        "input_programme.estimated.others",
        "input_programme.estimated.line",
    )

    def __init__(self, appraisal: VillageAppraisal) -> None:
        super().__init__(appraisal.setting, appraisal.model, appraisal.remarks)
        self.appraisal, self.focus = appraisal, appraisal.focus
        self.verdict, self.accounts = verdict(appraisal), Accounts(appraisal)
        stale = self.model.structure.stale_options
        # Those that are compared.
        self.options = [
            each for each in self.model.appraisals.values() if each.key not in stale or each is self.focus
        ]

    @property
    def evaluation(self) -> Evaluation:
        return self.appraisal.as_built

    @cached_property
    def risk(self) -> Risk | None:
        return village_risk(self.appraisal)

    @cached_property
    def cautions(self) -> list[Finding]:
        return village_cautions(self.appraisal, self.risk) if self.verdict.choice.has_option else []

    @cached_property
    def shown(self) -> Sequence[Node]:
        focus, finance = self.focus, self.focus.finance
        nodes: list[Node] = [*self.model.grid.stages, *focus.stages, focus.indicators.carbon_avoided]
        for each in self.options:
            nodes += [each.full_cost.economic_npv, each.full_cost.social_npv, each.financial.npv]
            nodes += [each.indicators.demand_met, self.model.choice.candidates[each.key].eligible_npv]
        for source in self.model.supply.options:
            if source.key not in self.model.structure.stale_options and self.has_use_for(source.pumping_only):
                nodes += [source.cost_per_kwh, *(source.results if source.pumping_only else ())]
        if self.model.minigrid and any(each.option is self.model.minigrid for each in self.options):
            nodes += [
                *incumbents.COSTS,
                *(each.per_kwh for each in self.model.minigrid.designs.economic.values()),
            ]
        nodes += [node for each in self.in_question for node in each.option.results]
        nodes += finance.results if finance else ()
        nodes += [focus.ledger.poverty_impact] if self.shows_poverty else []
        if self.model.investor and focus.option is self.model.minigrid:
            nodes += self.model.investor.results
        if self.model.arrival and "exit_rules" in self.setting.annexes:
            nodes += self.model.arrival.npvs
        return nodes

    @cached_property
    def in_question(self) -> list[Appraisal]:
        """The options that the reader may have to weigh, or whose site is surveyed, but for the mini-grid."""
        asked = (self.model.supply.least_cost_option, self.model.recommended.to_survey)
        keys = {self.focus.key, self.appraisal.recommended.runner_up, *map(self.evaluation.shown, asked)}
        for each in self.options:
            if each.option.feasibility and self.evaluation.shown(each.option.feasibility.answer) != "unknown":
                keys.add(each.key)
        return [each for each in self.options if each.key in keys and each.option is not self.model.minigrid]

    def has_use_for(self, pumping_only: bool) -> bool:
        """A plant that only lifts water has no place where there is nothing to pump."""
        pumps = self.model.customers.pumps
        return not pumping_only or (pumps is not None and self.number(pumps.count) > 0)

    @cached_property
    def shows_poverty(self) -> bool:
        """The 1983 study had no such figure, so under its rules it comes only with the user's own shares."""
        is_typed = any(origin.by_user for node in POOR_SHARES.values() for origin in self.origins(node))
        is_shared = sum(bool(sign(gain)) for gain in self.accounts.gains.values()) > 1
        is_wanted = is_typed or not stages.uses_study_ledger(self)
        return self.focus.ledger.poverty_impact in self.model and is_shared and is_wanted

    def full_cost_stages(self, option: Appraisal) -> list[float]:
        full = option.full_cost
        return [self.number(node) for node in (option.financial.npv, full.economic_npv, *full.social.npvs)]

    def number(self, node: Node) -> float:
        return self.evaluation.number(node)

    def extent(self, node: Node) -> Extent:
        return extent(self.evaluation.value(node))

    def origins(self, node: Input) -> list[Origin]:
        origin = self.appraisal.origins.get(node.name)
        return [origin] if origin else []

    def has(self, node: Node) -> bool:
        return node in self.model and not math.isnan(self.number(node))

    def text(self, node: Node) -> str:
        """With its unit; or the words of a text figure, or the reason for a blank."""
        shown = self.evaluation.shown(node)
        if isinstance(shown, str):
            return "" if shown == NOT_GIVEN else self.words.text(shown)
        return self.words.quantity(shown, node.unit, exact=isinstance(node, Input) and node.scope != "search")

    def cell(self, node: Node, *, with_unit: bool = False) -> Cell:
        if not self.has(node):
            return quiet(self.text(node))
        if with_unit or node.choices:
            return Cell(self.text(node), self.tag(node))
        is_typed = isinstance(node, Input) and node.scope != "search"
        return Cell(self.words.number(self.number(node), node.unit, exact=is_typed), self.tag(node))

    def tell(self, findings: Iterable[Finding | None]) -> str:
        return paragraph(*(self.words.tell(each) for each in findings if each is not None))
