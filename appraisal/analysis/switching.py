"""Follows each input away from its value until some measure changes its sign."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from appraisal.formula import Evaluation, Input

Floats = NDArray[np.float64]
# One number for each row of an evaluation, such as an NPV.
Measure = Callable[[Evaluation], Floats]

# An input with no bound is followed up to this many times its value.
REACH = 1000
# Shares of the way from an input's value to its bound, closest together near the value.
_LADDER = np.concatenate([[0], np.geomspace(1e-6, 0.05, 30, endpoint=False), np.linspace(0.05, 1, 39)])
_REFINEMENTS, _SUBDIVISIONS = 8, 17


def in_steps(node: Input) -> bool:
    return node.whole and node.unit.symbol in ("year", "years")


def bounds_of(node: Input, value: float) -> tuple[float, float]:
    reach, inside = abs(value) * REACH, abs(value) / REACH**2
    low = -reach if node.minimum is None else node.minimum + inside * node.above_minimum
    high = reach if node.maximum is None else node.maximum - inside * node.below_maximum
    return low, high


def step_ends(node: Input, value: float, step: float) -> Floats:
    change = max(1, round(abs(value) * step)) if in_steps(node) else abs(value) * step
    return np.clip([value - change, value + change], *bounds_of(node, value))


def tried(evaluation: Evaluation, npv: Measure, nodes: Sequence[Input], trials: Floats) -> Floats:
    """The NPV with each input in turn at each value in its row of `trials`."""
    npvs = np.empty(trials.shape)
    # Varying the timing makes every row yearly, so those inputs are tried apart from the cheap ones.
    for is_timing in (False, True):
        group = [index for index, node in enumerate(nodes) if (node.scope == "run") == is_timing]
        shape = len(group), trials.shape[1]
        changes = {nodes[index].name: np.full(shape, evaluation.number(nodes[index])) for index in group}
        for position, index in enumerate(group):
            changes[nodes[index].name][position] = trials[index]
        if group:
            varied = evaluation.changed({name: values.ravel() for name, values in changes.items()})
            npvs[group] = npv(varied).reshape(shape)
    return npvs


def _first_crossing(trials: Floats, npvs: Floats, base: float) -> tuple[Floats, Floats]:
    """For each row, the two trials between which the NPV first leaves its sign, and their NPVs."""
    crossed = npvs * np.sign(base) <= 0
    after = np.maximum(crossed.argmax(axis=1), 1)
    pair = np.stack([after - 1, after], axis=1)
    found = crossed.any(axis=1, keepdims=True)
    return np.where(found, np.take_along_axis(trials, pair, 1), np.nan), np.take_along_axis(npvs, pair, 1)


def switching_values(
    evaluation: Evaluation, npv: Measure, nodes: Sequence[Input], *, may_jump: bool = False
) -> Floats:
    """For each input, the value nearest its own at which the measure is zero; NaN where there is none.

    If it `may_jump` across zero, the first value beyond the jump is given.
    """
    base, values = float(npv(evaluation)[0]), np.array([evaluation.number(node) for node in nodes])
    if base == 0 or not nodes:
        return values
    # Each input is followed down and up.
    bounds = np.array([bounds_of(node, value) for node, value in zip(nodes, values, strict=True)])
    twice = [node for node in nodes for _ in range(2)]
    roots = _follow(evaluation, npv, twice, values.repeat(2), bounds.ravel(), may_jump).reshape(-1, 2)
    nearest = np.nan_to_num(np.abs(roots - values[:, None]), nan=np.inf).argmin(axis=1)
    found: Floats = roots[np.arange(len(nodes)), nearest]
    return found


def _follow(
    evaluation: Evaluation, npv: Measure, nodes: Sequence[Input], start: Floats, end: Floats, may_jump: bool
) -> Floats:
    base, pair, shares = float(npv(evaluation)[0]), np.stack([start, end], axis=1), _LADDER
    stepped, npvs = np.array([in_steps(node) for node in nodes]), np.full(pair.shape, np.nan)
    narrowing = np.arange(len(nodes))
    for _ in range(1 + _REFINEMENTS):
        near, far = pair[narrowing, :1], pair[narrowing, 1:]
        trials = near + (far - near) * shares
        trials[:, -1:] = far
        trials = np.where(stepped[narrowing, None], np.round(trials), trials)
        found = tried(evaluation, npv, [nodes[index] for index in narrowing.tolist()], trials)
        pair[narrowing], npvs[narrowing] = _first_crossing(trials, found, base)
        # No crossing leaves a width of NaN, and nothing lies between two years that follow each other.
        narrowing = np.flatnonzero(np.abs(pair[:, 1] - pair[:, 0]) > np.where(stepped, 1, 0))
        if not len(narrowing):
            break
        shares = np.linspace(0, 1, _SUBDIVISIONS)
    with np.errstate(all="ignore"):
        between = pair[:, 0] + (pair[:, 1] - pair[:, 0]) * npvs[:, 0] / (npvs[:, 0] - npvs[:, 1])
    # A jump across zero, or a gap with no value, is not a root.
    is_root = np.abs(npvs[:, 0] - npvs[:, 1]) <= 1e-3 * abs(base)
    return np.where(stepped | may_jump, pair[:, 1], np.where(is_root, between, np.nan))
