"""The method annex: each formula in use, in words, from the model's own declarations."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial

from appraisal.display import listed
from appraisal.formula import Adoptable, Figure, Node
from appraisal.formula.rendering import readable_figure
from appraisal.formula.rules import Discounted
from appraisal.model.sources import ARITHMETIC
from appraisal.model.subsidy import undiscounted
from appraisal.model.timing import discount_factor, financial_discount_factor
from appraisal.report.common.stages import own_financial_rate
from appraisal.report.subject import Context, Subject
from appraisal.report.wording import lower

_CURVE = re.compile(r"(?<=curve )\d+")
# The comma that starts a qualifier, unlike the first in "lines, connections and staff, present cost".
_QUALIFIER = re.compile(r", (?![^,]* and [^,]*,)")


@dataclass(frozen=True)
class Formula:
    label: str
    text: str
    source: str


def build(subject: Subject) -> Context:
    sources: dict[str, int] = {}
    groups = []
    for section in subject.model.sections:
        figures = [node for node in section.nodes() if isinstance(node, Figure) and _is_shown(subject, node)]
        lines = [
            (
                each.label,
                each.text,
                sources.setdefault(each.source, len(sources) + 1) if each.source != ARITHMETIC else 0,
            )
            for each in once_for_all_curves(_formulas(subject, figures))
        ]
        groups += [(section.title, lines)] if lines else []
    return {
        "groups": groups,
        "has_own_rate": bool(own_financial_rate(subject)),
        "full_cost": subject.shows_full_cost,
        "omits_farm_costs": subject.omits_farm_costs,
        "has_minigrid": subject.model.has_minigrid,
        "sources": sources,
    }


def _is_shown(subject: Subject, figure: Figure) -> bool:
    """Present values and variants follow by rule, and adopted values have a table of their own."""
    if figure.name == undiscounted.factors.name:
        return False
    if figure.name == financial_discount_factor.name and not own_financial_rate(subject):
        return False
    is_declared = figure.rule is None and not isinstance(figure, Adoptable)
    return is_declared and figure in subject.reliance and subject.reliance.stands_for(figure) is figure


def _formulas(subject: Subject, figures: Iterable[Figure]) -> list[Formula]:
    """Supply options that share a formula share its line."""
    owners: dict[Formula, list[str]] = {}
    for figure in figures:
        owner = _owner(subject, figure)
        in_use = replace(figure, formula=subject.reliance.formulas[figure.name], guards=())
        text = readable_figure(in_use, partial(_word, subject, owner))
        owners.setdefault(Formula(figure.label.removeprefix(owner), text, figure.source), []).append(owner)
    return [
        replace(line, label=listed([names[0], *map(lower, names[1:])]) + line.label)
        for line, names in owners.items()
    ]


def once_for_all_curves(formulas: list[Formula]) -> list[Formula]:
    """Formulas that differ only in the number of their demand curve share a line, as curve n."""
    alike: dict[Formula, list[Formula]] = {}
    for each in formulas:
        is_of_one = _CURVE.search(each.label) and len(set(_CURVE.findall(f"{each.label} {each.text}"))) == 1
        general = replace(each, label=_CURVE.sub("n", each.label), text=_CURVE.sub("n", each.text))
        alike.setdefault(general if is_of_one else each, []).append(each)
    return [general if len(found) > 1 else found[0] for general, found in alike.items()]


def _owner(subject: Subject, node: Node) -> str:
    labels = (each.label for each in subject.model.supply.options[1:])
    return next((label for label in labels if node.label.startswith((f"{label}: ", f"{label}, "))), "")


def _word(subject: Subject, owner: str, node: Node) -> str:
    node = subject.reliance.stands_for(node)
    if isinstance(node, Figure) and isinstance(node.rule, Discounted):
        is_own = node.rule.discounting.factors.name == financial_discount_factor.name and own_financial_rate(
            subject
        )
        row = node.rule.row
        name = _word(subject, owner, row) if row in subject.model else lower(row.label)
        if node.rule.discounting.prefix == undiscounted.prefix:
            return f"sum over the years of ({name})"
        later = " in the later years" * node.rule.discounting.remaining
        return f"{'FPV' if is_own else 'PV'}({name}{later})"
    if node.name == financial_discount_factor.name and not own_financial_rate(subject):
        node = discount_factor
    label = (
        f"its {node.label[len(owner) + 2 :]}"
        if owner and _owner(subject, node) == owner
        else lower(node.label)
    )
    # A comma within a name would read as the end of a term.
    name, *qualifier = _QUALIFIER.split(label, maxsplit=1)
    return f"{name} [{qualifier[0]}]" if qualifier else name
