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
        message = f"{name} is found by a search, so no formula stands behind it."
        raise refusal(Place(), message, "The programme's workbook and report give its workings.")
    remedy = f"The nearest known name is {nearest(typed, model.nodes)}."
    raise refusal(Place(), f'"{typed}" is not a figure of this run.', remedy)


def explain(appraisal: VillageAppraisal, node: Node, most_depth: int | None = None) -> Iterator[Step]:
    """Depth first. A figure that several others need is opened once."""
    told: set[str] = set()

    def walk(node: Node, depth: int) -> Iterator[Step]:
        heading = f"{node.label} ({node.name}) = {_value(appraisal, node, with_unit=True)}"
        if node.name in told:
            yield Step(depth, f"{heading}, as above", ())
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
    if isinstance(node, Adoptable):
        if not _is_adopted(appraisal, node):
            yield "Derived, as no value is adopted."
            return
        yield f"Adopted. {_origin(appraisal, node.adopted)}"
        if node.derived is not None:
            derived = _value(appraisal, node.derived, with_unit=True)
            yield f"It stands in for {node.derived.name}, which is {derived}."
    elif isinstance(node, Input):
        yield _origin(appraisal, node)
    elif isinstance(node, Figure):
        yield f"= {readable_figure(node, lambda part: f'[{part.label}]')}"
        if not all(map(appraisal.model.is_yearly, appraisal.model.reads(node))):
            yield f"= {readable(node.formula, lambda part: _in_formula(appraisal, part))}"
        if node.source:
            yield f"Method: {node.source}."


def _origin(appraisal: VillageAppraisal, node: Input) -> str:
    origin = appraisal.origins.get(node.name)
    if origin is None:
        return "Found by a search." if node.scope == "search" else "Left blank."
    basis = "" if origin.by_user else f" ({origin.basis})"
    source = f" Source: {origin.source.rstrip('.')}." if origin.source else ""
    return f"From {origin.where}{basis}.{source} {origin.caveat}".strip()


def _in_formula(appraisal: VillageAppraisal, node: Node) -> str:
    return f"[{node.label}]" if appraisal.model.is_yearly(node) else _value(appraisal, node, with_unit=False)


def _number(appraisal: VillageAppraisal, value: float, unit: Unit, with_unit: bool) -> str:
    if np.isnan(value):
        return "blank"
    scale = 100 if unit.is_share else 1
    whole_digits = len(f"{abs(value) * scale:.0f}")
    rounded = round(value * scale, max(2, _DIGITS - whole_digits + (abs(value) * scale < 1))) / scale
    display = appraisal.setting.display
    return (display.quantity if with_unit else display.number)(rounded, unit, exact=True)


def _value(appraisal: VillageAppraisal, node: Node, *, with_unit: bool) -> str:
    evaluation = appraisal.evaluation
    if appraisal.model.is_yearly(node):
        return _by_year(appraisal, node)
    if isinstance(node, Input) and node.shape == "list":
        return "; ".join(_number(appraisal, each, node.unit, with_unit) for each in evaluation.series(node))
    shown = evaluation.shown(node)
    if not isinstance(shown, str):
        return _number(appraisal, shown, node.unit, with_unit)
    if np.isnan(evaluation.number(node)):
        return f"blank ({shown})" if with_unit else "blank"
    return f"“{shown}”"


def _by_year(appraisal: VillageAppraisal, node: Node) -> str:
    """Runs of equal years are told together, and a long row by its ends."""
    runs: list[tuple[int, int, str]] = []
    for year, value in enumerate(appraisal.evaluation.series(node)):
        text = _number(appraisal, value, node.unit, True)
        if runs and runs[-1][1:] == (year - 1, text):
            runs[-1] = (runs[-1][0], year, text)
        elif value != 0:
            runs.append((year, year, text))
    told = [
        f"{text} in year {first}" if first == last else f"{text} in years {first}–{last}"
        for first, last, text in runs
    ]
    return "; ".join(told if len(told) <= 8 else [*told[:6], "…", told[-1]]) or "0 in every year"
