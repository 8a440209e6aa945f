"""Which inputs move an NPV most, and the value of each at which it is zero."""

from __future__ import annotations

import math
from collections.abc import Callable, Container
from dataclasses import dataclass, replace

import numpy as np

from appraisal.analysis.switching import Floats, Measure, in_steps, step_ends, switching_values, tried
from appraisal.analysis.village import Curves, VillageAppraisal
from appraisal.analysis.what_if import as_built, of_options, settled
from appraisal.formula import Evaluation, Input, Node
from appraisal.model.assembly import Model, build_model
from appraisal.model.common import check_tolerance, trusted_decimals
from appraisal.model.demand_curve import CURVES
from appraisal.model.feeders import connection_year
from appraisal.model.options import local
from appraisal.model.stages.setbacks import sensitivity_step
from appraisal.model.timing import discount_rate, financial_discount_rate, grid_availability
from appraisal.model.transformers import count_of

MOST_INPUTS, MOST_OF_RIVAL = 12, 4


@dataclass(frozen=True)
class Effect:
    """One input moved down and up by the sensitivity step, within its bounds, with all else equal."""

    node: Input
    value: float
    low: float
    high: float
    npv_at_low: float
    npv_at_high: float
    # NaN where no value within the input's bounds, or within REACH, makes the NPV zero.
    switching_value: float
    # Whole years cannot hit zero: the switching value is then the first at which the sign changes.
    in_steps: bool
    # The nearest value at which another choice takes over, and that choice's key; NaN and "" where none does.
    takeover_value: float = math.nan
    takeover_option: str = ""
    # Whether the values are factors on each village's own value.
    is_factor: bool = False

    @property
    def switching_change(self) -> float:
        """As a share of the value."""
        return (self.switching_value - self.value) / abs(self.value)


@dataclass(frozen=True)
class Sensitivity:
    npv: Node
    base: float
    step: float
    # Largest swing first.
    effects: tuple[Effect, ...]
    # Inputs that leave this NPV alone, but at which the runner-up would take over.
    rival_effects: tuple[Effect, ...] = ()
    # Whether a sample of the villages stands for them all.
    is_sample: bool = False

    @property
    def changes_at_low(self) -> list[float]:
        return [each.npv_at_low - self.base for each in self.effects]

    @property
    def changes_at_high(self) -> list[float]:
        return [each.npv_at_high - self.base for each in self.effects]


def sensitivity(
    appraisal: VillageAppraisal, npv: Node | None = None, among: Container[Node] | None = None
) -> Sensitivity:
    """Of the option that is recommended, with its design and the reference prices held, unless `npv` is
    given.
    """
    model, is_of_choice = appraisal.model, npv is None
    npv = as_built(model, appraisal.focus.key) if npv is None else npv
    nodes = [node for node in _candidates(appraisal, npv) if among is None or node in among]
    evaluation = appraisal.evaluation
    if any(node.name == grid_availability.name for node in nodes):
        evaluation = _allowing_blackouts(appraisal)
    evaluation = settled(model, evaluation)
    step = evaluation.number(sensitivity_step)

    def measure(each: Evaluation) -> Floats:
        return each.column(npv)

    effects = _largest(evaluation, measure, nodes, step, MOST_INPUTS)
    zeros = _switching(appraisal, npv.name, evaluation, measure, effects)
    effects = [replace(each, switching_value=float(zero)) for each, zero in zip(effects, zeros, strict=True)]
    found = Sensitivity(model[npv], evaluation.number(npv), step, tuple(effects))
    return _with_takeovers(found, appraisal, evaluation) if is_of_choice else found


def _switching(
    appraisal: VillageAppraisal,
    measured: str,
    evaluation: Evaluation,
    measure: Measure,
    effects: list[Effect],
    *,
    may_jump: bool = False,
) -> Floats:
    nodes, known = [each.node for each in effects], appraisal.switching_values
    is_own_model = evaluation.graph is appraisal.model
    key = (measured, "as run" if is_own_model else "with blackouts", *(node.name for node in nodes))
    if key not in known:
        known[key] = switching_values(evaluation, measure, nodes, may_jump=may_jump)
    return known[key]


def largest_swings(npvs: Floats, base: float, most: int) -> list[int]:
    """The positions of the rows of NPVs that lie furthest from `base`, furthest first."""
    swings = np.abs(npvs - base).max(axis=1, initial=0)
    # Rounding leaves specks where an input cancels out.
    speck = 1e-9 * max(abs(base), np.nanmax(swings, initial=0))
    return [int(index) for index in np.argsort(-swings, kind="stable") if swings[index] > speck][:most]


def _largest(
    evaluation: Evaluation, measure: Measure, nodes: list[Input], step: float, most: int
) -> list[Effect]:
    ends = np.array([step_ends(node, evaluation.number(node), step) for node in nodes]).reshape(-1, 2)
    npvs = tried(evaluation, measure, nodes, ends)
    effects = []
    for index in largest_swings(npvs, float(measure(evaluation)[0]), most):
        node, (low, high), (at_low, at_high) = nodes[index], ends[index].tolist(), npvs[index].tolist()
        effects.append(
            Effect(node, evaluation.number(node), low, high, at_low, at_high, math.nan, in_steps(node))
        )
    return effects


def lead_of(appraisal: VillageAppraisal) -> tuple[Measure, Callable[[Evaluation], str]] | None:
    """What is positive while the recommendation stands, and what names the choice that beats it.

    None where there is no other choice, or a budget made it.
    """
    model, answer, choice = appraisal.model, appraisal.recommended, appraisal.model.choice
    if not answer.runner_up or answer.decided_by == "budget":
        return None
    if not choice.is_searched:
        position = choice.keys.index(answer.option)
        return (
            lambda each: np.where(each.column(choice.option) == position, 1.0, -1.0),
            lambda each: str(each.shown(choice.option)),
        )

    def difference(each: Evaluation) -> Floats:
        first, second = (
            of_options(model, each, np.array([key], dtype=object), taken=as_built)
            for key in (answer.option, answer.runner_up)
        )
        return first - second

    # The other villages' choices are held, so the margin moves as the two NPVs do.
    offset = answer.margin - float(difference(appraisal.evaluation)[0])
    return lambda each: difference(each) + offset, lambda each: answer.runner_up


def _with_takeovers(found: Sensitivity, appraisal: VillageAppraisal, evaluation: Evaluation) -> Sensitivity:
    if (lead := lead_of(appraisal)) is None:
        return found
    (stands, winner), rivals = lead, list[Effect]()
    if (
        rival := appraisal.recommended.runner_up
    ) in appraisal.model.appraisals and rival != appraisal.focus.key:
        npv, own = as_built(appraisal.model, rival), appraisal.model.upstream(found.npv)
        nodes = [node for node in _candidates(appraisal, npv) if node.name not in own]
        largest = _largest(evaluation, lambda each: each.column(npv), nodes, found.step, MOST_OF_RIVAL)
        rivals = [replace(each, npv_at_low=found.base, npv_at_high=found.base) for each in largest]
    effects = [*found.effects, *rivals]
    values = _switching(appraisal, "takeover", evaluation, stands, effects, may_jump=True)
    effects = [
        each
        if np.isnan(value)
        else replace(
            each,
            takeover_value=float(value),
            takeover_option=winner(evaluation.changed({each.node.name: value})),
        )
        for each, value in zip(effects, values, strict=True)
    ]
    count = len(found.effects)
    return replace(
        found,
        effects=tuple(effects[:count]),
        rival_effects=tuple(each for each in effects[count:] if each.takeover_option),
    )


def npv_against_rate(appraisal: VillageAppraisal) -> Curves:
    """Of the option in focus, from 0% to beyond the run's rate and its EIRR.

    Stage 1 follows the same rate.
    """
    evaluation, focus = settled(appraisal.model, appraisal.evaluation), appraisal.focus
    eirr = evaluation.number(focus.full_cost.economic_return.rate)
    marks = np.array([evaluation.number(discount_rate) * 2, eirr * 1.2, 0.1])
    rates = np.linspace(0, min(1, np.ceil(np.nanmax(marks) * 20) / 20), 51)
    varied = evaluation.changed({discount_rate.name: rates, financial_discount_rate.name: rates})
    npvs = (focus.financial.npv, focus.full_cost.economic_npv, focus.full_cost.social_npv)
    return Curves(rates, {npv.name: varied.column(appraisal.built(npv)) for npv in npvs})


def can_be_varied(model: Model, node: Input) -> bool:
    # A fifth of a transformer means nothing, and its price stands for it. Nor does a fifth of a date or a
    # tier.
    counts = map(count_of, model.structure.transformer_ratings)
    tiers = (each.tier for each in model.customers.classes)
    fixed = (
        *counts,
        *tiers,
        # Alone, these would put the spending off while supply still starts on time.
        local.first_build_year,
        local.build_years,
        connection_year,
        *(curve.year for curve in CURVES),
        check_tolerance,
        trusted_decimals,
    )
    return (
        node.shape == "single"
        and node.scope != "search"
        and node.key not in model.sized_on
        and not (node.choices or node.unit.symbol == "flag" or any(node.name == each.name for each in fixed))
    )


def is_neutral(node: Input, value: float, basis: str) -> bool:
    """A factor left at 1 moves the NPV too, but nobody has put it forward as an estimate."""
    return node.unit.symbol in ("ratio", "share") and value == 1 and basis == "assumption"


def _candidates(appraisal: VillageAppraisal, npv: Node) -> list[Input]:
    def is_estimate(node: Input) -> bool:
        value, origin = appraisal.evaluation.number(node), appraisal.origins.get(node.name)
        return abs(value) > 0 and not is_neutral(node, value, origin.basis if origin else "")

    model = appraisal.model
    return [node for node in model.inputs_behind(npv) if can_be_varied(model, node) and is_estimate(node)]


def _allowing_blackouts(appraisal: VillageAppraisal) -> Evaluation:
    """A run at full availability lacks the rows that keep blackouts from showing as a gain."""
    model = appraisal.model
    if model.structure.blackouts:
        return appraisal.evaluation
    return Evaluation(
        build_model(replace(model.structure, blackouts=True), model.given), appraisal.evaluation.inputs
    )
