"""What a report is about, with the ways in which its parts ask for figures."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import ClassVar

from appraisal.analysis.extent import Extent
from appraisal.analysis.figures_in_use import FiguresInUse
from appraisal.formula import Adoptable, Evaluation, Input, Node
from appraisal.inputs.statements import Setting
from appraisal.model.assembly import Model
from appraisal.model.timing import discount_rate
from appraisal.model.units import MONEY_PER_KWH, MONEY_PER_KWH_CLOSE
from appraisal.parameters.values import Origin
from appraisal.problems import Problem
from appraisal.report.wording import sign
from appraisal.wording.messages import topics

_PURE_NUMBERS = ("ratio", "share", "flag", "count", "")
# On a network, page one warns of the long feeders that would be built instead.
_LONG_FEEDER = "input_network.long_feeder"


class Subject(ABC):
    """One village, or all the villages of a run."""

    # The keys of remarks on the input that a report leaves out.
    NOT_FOR_THE_READER: ClassVar[tuple[str, ...]] = (
        # These are of the lines to all the villages, and the report gives those that would be built.
        "input_network.listed.average",
        "input_network.listed.marginal",
        "input_network.laid_out.average",
        "input_network.laid_out.marginal",
        # The assumptions say this.
        "input_sun.spread",
        "input_headings.passed",
    )

    def __init__(self, setting: Setting, model: Model, remarks: Sequence[Problem]) -> None:
        self.setting = setting
        self.model = model
        left_out = {*self.NOT_FOR_THE_READER, *([_LONG_FEEDER] if model.structure.shares_lines else [])}
        self.remarks: Sequence[Problem] = [
            each for each in remarks if topics(each.message).isdisjoint(left_out)
        ]
        per_kwh = MONEY_PER_KWH_CLOSE if model.has_minigrid else MONEY_PER_KWH
        self.words = replace(setting.words, per_kwh=per_kwh)
        self.say = self.words.say

    @abstractmethod
    def number(self, node: Node) -> float:
        """The village's figure, or its sum over the programme."""

    @abstractmethod
    def extent(self, node: Node) -> Extent: ...

    @abstractmethod
    def origins(self, node: Input) -> list[Origin]: ...

    @property
    @abstractmethod
    def evaluation(self) -> Evaluation:
        """The village, or enough villages to show which terms the programme uses."""

    @property
    @abstractmethod
    def shown(self) -> Sequence[Node]:
        """The figures that the report gives. It lists the assumptions and formulas behind these."""

    @cached_property
    def in_use(self) -> FiguresInUse:
        numbers = [node for node in self.shown if node in self.model and not node.choices]
        return FiguresInUse(self.evaluation, numbers, self._is_stated)

    def _is_stated(self, node: Input) -> bool:
        if any(origin.basis != "assumption" for origin in self.origins(node)):
            return True
        # A factor of 1 is neutral. A price of 1 a litre is an estimate like any other.
        return node.unit.symbol.split("/")[0] not in _PURE_NUMBERS and self.extent(node).high != 0

    def tag(self, node: Node) -> str:
        """The word that stands beside a value that its source does not print; otherwise empty."""
        node = self.model[node]
        stated = node.adopted if isinstance(node, Adoptable) else node
        if not isinstance(stated, Input):
            return ""
        bases = {origin.basis for origin in self.origins(stated)}
        if "inferred" not in bases or self.extent(stated).is_blank:
            return ""
        return self.say("sources.basis.inferred" if len(bases) == 1 else "report.partly_inferred")

    def coverage(self, node: Input) -> str:
        """Empty unless only some of the villages have a value."""
        return ""

    def caveats(self, node: Node) -> list[str]:
        """What the parameter set asks to be said beside this figure."""
        behind = (origin for each in self.model.inputs_behind(node) for origin in self.origins(each))
        return list(dict.fromkeys(self.words.text(origin.caveat) for origin in behind if origin.caveat))

    def money(self, node: Node) -> str:
        return self.words.money(self.number(node))

    def digits(self, node: Node) -> str:
        return self.words.digits(self.number(node))

    def sign(self, node: Node) -> int:
        return sign(self.number(node))

    def in_money(self, label: str) -> str:
        """A heading with the currency."""
        return self.say("report.with_unit", label=label, unit=self.words.symbol)

    def span(self, node: Node, *, with_unit: bool = True) -> str:
        """Its value, or its range over the villages. Empty where it is blank in all."""
        values, words = self.extent(node), self.words
        if values.is_blank:
            return ""
        if node.choices:
            ends = dict.fromkeys(words.text(node.choices[int(end)]) for end in (values.low, values.high))
            return words.listed(list(ends), either=True)
        show = words.quantity if with_unit else words.number
        low, high = (show(end, node.unit, exact=isinstance(node, Input)) for end in (values.low, values.high))
        return low if low == high else self.say("report.range", low=low, high=high)

    @property
    def rate(self) -> str:
        return self.span(discount_rate)
