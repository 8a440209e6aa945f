"""The tree behind a figure: each formula in words and in numbers, down to where each input came from."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from appraisal.analysis.planning.outcome import ALLOCATED_KM
from appraisal.analysis.programme import ProgrammeAppraisal
from appraisal.analysis.village import VillageAppraisal
from appraisal.formula import YEAR, Adoptable, Figure, Input, Node, Unit
from appraisal.formula.rendering import readable, readable_figure
from appraisal.model.village import ht_km
from appraisal.problems import Place, nearest, refusal
from appraisal.wording import message

# Enough digits to redo a step on a calculator.
_DIGITS = 6


@dataclass(frozen=True)
class Step:
    depth: int
    heading: str
    details: tuple[str, ...]


def figure_named(programme: ProgrammeAppraisal, typed: str) -> Node:
    """By its name or its label."""
    model, name = programme.inputs.model, typed.strip().casefold()
    nodes = {node.label.casefold(): node for node in model.nodes.values()} | model.nodes
    if programme.inputs.allocation is not None:
        nodes[ALLOCATED_KM] = model[ht_km]
    if name in nodes:
        return nodes[name]
    if name in programme.searched_columns():
        raise refusal(Place(), message("output.searched", name=name), message("output.searched_remedy"))
    remedy = message("output.no_figure_remedy", nearest=nearest(typed, model.nodes) or "")
    raise refusal(Place(), message("output.no_figure", name=typed), remedy)


def explain(appraisal: VillageAppraisal, node: Node, most_depth: int | None = None) -> Iterator[Step]:
    """Depth first. A figure that several others need is opened once."""
    words, told = appraisal.setting.words, set[str]()

    def walk(node: Node, depth: int) -> Iterator[Step]:
        value = _value(appraisal, node, with_unit=True)
        heading = words.say("explain.heading", label=node, name=node.name, value=value)
        if node.name in told:
            yield Step(depth, words.say("explain.as_above", heading=heading), ())
            return
        parts = _parts(appraisal, node)
        is_opened = most_depth is None or depth < most_depth
        if is_opened or not parts:
            told.add(node.name)
        yield Step(depth, heading, tuple(_details(appraisal, node)))
        for part in parts if is_opened else ():
            yield from walk(part, depth + 1)

    return walk(appraisal.model[node], 0)


def _is_adopted(appraisal: VillageAppraisal, node: Adoptable) -> bool:
    return not np.isnan(appraisal.evaluation.number(node.adopted))


def _parts(appraisal: VillageAppraisal, node: Node) -> list[Node]:
    if isinstance(node, Adoptable):
        return [] if node.derived is None or _is_adopted(appraisal, node) else [appraisal.model[node.derived]]
    return [part for part in appraisal.model.reads(node) if part is not YEAR]


def _details(appraisal: VillageAppraisal, node: Node) -> Iterator[str]:
    words = appraisal.setting.words
    if isinstance(node, Adoptable):
        if not _is_adopted(appraisal, node):
            yield words.say("explain.derived")
            return
        yield words.say("explain.adopted", origin=_origin(appraisal, node.adopted))
        if node.derived is not None:
            derived = _value(appraisal, node.derived, with_unit=True)
            yield words.say("explain.stands_in", name=node.derived.name, value=derived)
    elif isinstance(node, Input):
        yield _origin(appraisal, node)
    elif isinstance(node, Figure):
        yield f"= {readable_figure(node, lambda part: f'[{words.label(part)}]')}"
        if not all(map(appraisal.model.is_yearly, appraisal.model.reads(node))):
            yield f"= {readable(node.formula, lambda part: _in_formula(appraisal, part))}"
        if node.source:
            yield words.say("explain.method", source=words.text(node.source))


def _origin(appraisal: VillageAppraisal, node: Input) -> str:
    words, origin = appraisal.setting.words, appraisal.origins.get(node.name)
    if origin is None:
        return words.say("explain.searched" if node.scope == "search" else "explain.left_blank")
    key = "explain.typed_at" if origin.by_user else "explain.from_set"
    where = words.place(origin.place) if origin.where == str(origin.place) else words.text(origin.where)
    told = [words.say(key, where=where, basis=words.say(f"sources.basis.{origin.basis}"))]
    if origin.source:
        told.append(words.say("explain.source", source=words.text(origin.source).rstrip(".")))
    return " ".join([*told, words.text(origin.caveat)]).strip()


def _in_formula(appraisal: VillageAppraisal, node: Node) -> str:
    if appraisal.model.is_yearly(node):
        return f"[{appraisal.setting.words.label(node)}]"
    return _value(appraisal, node, with_unit=False)


def _number(appraisal: VillageAppraisal, value: float, unit: Unit, with_unit: bool) -> str:
    if np.isnan(value):
        return appraisal.setting.words.say("explain.blank")
    scale = 100 if unit.is_share else 1
    whole_digits = len(f"{abs(value) * scale:.0f}")
    rounded = round(value * scale, max(2, _DIGITS - whole_digits + (abs(value) * scale < 1))) / scale
    display = appraisal.setting.display
    return (display.quantity if with_unit else display.number)(rounded, unit, exact=True)


def _value(appraisal: VillageAppraisal, node: Node, *, with_unit: bool) -> str:
    evaluation, words = appraisal.evaluation, appraisal.setting.words
    if appraisal.model.is_yearly(node):
        return _by_year(appraisal, node)
    if isinstance(node, Input) and node.shape == "list":
        return "; ".join(_number(appraisal, each, node.unit, with_unit) for each in evaluation.series(node))
    shown = evaluation.shown(node)
    if not isinstance(shown, str):
        return _number(appraisal, shown, node.unit, with_unit)
    if np.isnan(evaluation.number(node)):
        return words.say("explain.blank_because" if with_unit else "explain.blank", reason=words.text(shown))
    return words.say("explain.choice", choice=words.text(shown))


def _by_year(appraisal: VillageAppraisal, node: Node) -> str:
    """Runs of equal years are told together, and a long row by its ends."""
    runs: list[tuple[int, int, str]] = []
    for year, value in enumerate(appraisal.evaluation.series(node)):
        text = _number(appraisal, value, node.unit, True)
        if runs and runs[-1][1:] == (year - 1, text):
            runs[-1] = (runs[-1][0], year, text)
        elif value != 0:
            runs.append((year, year, text))
    say = appraisal.setting.words.say
    told = [
        say("explain.in_year" if first == last else "explain.in_years", value=text, first=first, last=last)
        for first, last, text in runs
    ]
    return "; ".join(told if len(told) <= 8 else [*told[:6], "…", told[-1]]) or say("explain.never")
