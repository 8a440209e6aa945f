"""Declarations that stand for more than a plain figure: adopted values, words, checks and rates."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from appraisal.formula import operators as op
from appraisal.formula.expression import Expr, Label, as_expr, call
from appraisal.formula.functions import conversion, first_of, flag, highest, lowest, otherwise, total, where
from appraisal.formula.nodes import NO_UNIT, YEAR, Adoptable, Check, Figure, Input, Node, Unit, figure
from appraisal.formula.phrases import phrase


def adoptable(
    derived: Figure,
    *,
    minimum: float | None = 0,
    maximum: float | None = None,
    above_minimum: bool = False,
    scope: Literal["parameter", "run"] = "parameter",
) -> Adoptable:
    """Lets an official or rounded value, within these bounds, stand in for a derived figure."""
    name, label, unit, note = derived.name, derived.label, derived.unit, derived.note
    worked_out = replace(
        derived, name=f"{name}_derived", label=phrase("{label}, derived", label=label), note=""
    )
    adopted = Input(
        f"{name}_adopted",
        phrase("{label}, adopted", label=label),
        unit,
        note,
        minimum=minimum,
        maximum=maximum,
        above_minimum=above_minimum,
        optional=True,
        scope=scope,
        adopts=name,
    )
    return Adoptable(
        name,
        label,
        unit,
        note,
        formula=otherwise(adopted, worked_out),
        source=derived.source,
        derived=worked_out,
        adopted=adopted,
    )


def verdict(
    name: str,
    label: str,
    cases: Sequence[tuple[Expr, str]],
    fallback: str,
    *,
    source: str,
    note: str = "",
    unless: Sequence[tuple[Expr, str]] = (),
    choices: Sequence[str] = (),
) -> Figure:
    """A figure in words: the text of the first case whose condition holds. `choices` fixes their order."""
    choices = tuple(dict.fromkeys([*choices, *(text for _, text in cases), fallback]))
    labels = {text: Label(text, position) for position, text in enumerate(choices)}
    formula = first_of([(condition, labels[text]) for condition, text in cases], labels[fallback])
    declared = figure(name, label, NO_UNIT, formula, source=source, note=note, unless=unless)
    return replace(declared, choices=choices)


def check(
    name: str,
    label: str,
    *,
    fails: Expr,
    severity: Literal["error", "warning", "integrity"],
    message: str = "",
    values: Mapping[str, Node | str] | None = None,
    remedy: str = "",
    blames: Sequence[Node] = (),
) -> Check:
    return Check(
        f"check_{name}",
        label,
        Unit("flag"),
        formula=flag(fails),
        source="",
        severity=severity,
        message=message or "This should hold, and does not: {label}.",
        values=(values or {}) if message else {"label": label},
        remedy=remedy,
        blames=tuple(blames),
    )


@dataclass(frozen=True)
class Return:
    """An internal rate of return, and the lowest other one where there are several."""

    rate: Figure
    other: Figure


_TRIALS = 20
_TRIAL_RATE = figure(
    "trial_rate",
    "Trial rate of return",
    Unit("share"),
    (YEAR + 1) / conversion(_TRIALS, "trials in 100%") - 1,
    source="By definition",
    note="One to a column; it has nothing to do with the column's year.",
)


def internal_rate(name: str, label: str, flow: Node, *, source: str) -> Return:
    unit = Unit("share", 1)

    def search(suffix: str, title: str, operator: op.Operator, reason: str) -> Figure:
        declared = figure(
            f"{name}_{suffix}",
            phrase("{label}: {part}", label=label, part=title),
            unit,
            call(operator, flow),
            source=source,
        )
        return replace(declared, searched=True, if_not_found=reason)

    found = search("found", "the rate found by search", op.HIGHEST_ROOT, op.NO_RATE)
    far = total(flow / conversion(_TRIALS, "1 + a rate beyond any trial") ** YEAR)
    trials = figure(
        f"{name}_trials",
        phrase("{label}: trial rates below a root", label=label),
        unit,
        where(call(op.WORTH_AT, _TRIAL_RATE, flow, YEAR) * far < 0, _TRIAL_RATE, -as_expr(1)),
        source=source,
        note="It tells the spreadsheet where to look after an edit. Other trials show -100%.",
    )
    rate = figure(
        name,
        label,
        unit,
        call(op.IRR, flow, found, otherwise(found, 0), highest(trials)),
        source=source,
        note="The discount rate at which the NPV is zero; the highest, where there are several.",
        unless=[(highest(flow) <= 0, "no year has a gain"), (lowest(flow) >= 0, "no year has a loss")],
    )
    other = search("other", "another rate that also gives zero", op.OTHER_ROOT, "none")
    return Return(replace(rate, if_not_found=op.NO_RATE), other)
