"""The annex of formulas, on request: each that is in use, in words, from the model's own declarations."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial

from appraisal.formula import NO_UNIT, Adoptable, Figure, Node
from appraisal.formula.rendering import readable
from appraisal.formula.rules import Discounted
from appraisal.model.sources import ARITHMETIC
from appraisal.model.timing import financial_discount_factor, undiscounted
from appraisal.report.blocks import Drawn, Part
from appraisal.report.subject import Subject


@dataclass(frozen=True)
class Formula:
    label: str
    text: str
    # Its number among the sources; 0 for plain arithmetic.
    source: int


@dataclass(frozen=True)
class Annex:
    groups: list[tuple[str, list[Formula]]]
    sources: dict[str, int]


def part(subject: Subject) -> Part | None:
    if "formulas" not in subject.setting.annexes:
        return None
    annex = Annex([], {})
    for section in subject.model.sections:
        figures = [node for node in section.nodes() if isinstance(node, Figure) and _is_shown(subject, node)]
        if figures:
            formulas = [_formula(subject, each, annex.sources) for each in figures]
            annex.groups.append((subject.words.text(section.title), formulas))
    return Part("method", subject.say("report_inputs.formulas.title"), [Drawn("report/formulas.html", annex)])


def _is_shown(subject: Subject, figure: Figure) -> bool:
    """Present values and variants follow by rule, and a figure that is stated is among the assumptions."""
    is_declared = figure.rule is None and not isinstance(figure, Adoptable)
    is_used = figure in subject.in_use and subject.in_use.stands_for(figure) is figure
    return is_declared and is_used and figure.name != undiscounted.factors.name


def _formula(subject: Subject, figure: Figure, sources: dict[str, int]) -> Formula:
    words, formula = subject.words, subject.in_use.formulas[figure.name]
    text = readable(formula, partial(_term, subject), words.text, partial(words.given, unit=NO_UNIT))
    is_cited = figure.source not in (ARITHMETIC, "")
    source = sources.setdefault(words.text(figure.source), len(sources) + 1) if is_cited else 0
    return Formula(words.label(figure), text, source)


def _term(subject: Subject, node: Node) -> str:
    node, say = subject.in_use.stands_for(node), subject.say
    if not (isinstance(node, Figure) and isinstance(node.rule, Discounted)):
        return say("report_inputs.formulas.term", label=node)
    row, discounting = node.rule.row, node.rule.discounting
    flow = _term(subject, row) if row in subject.model else say("report_inputs.formulas.term", label=row)
    if discounting.prefix == undiscounted.prefix:
        return say("report_inputs.formulas.sum", flow=flow)
    if discounting.remaining:
        return say("report_inputs.formulas.later", flow=flow)
    if discounting.factors.name == financial_discount_factor.name:
        return say("report_inputs.formulas.financial", flow=flow)
    return say("report_inputs.formulas.present", flow=flow)
