"""Named scenarios, side by side with the run as appraised."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from appraisal.analysis.planning.recommendation import Recommendation
from appraisal.analysis.results import headline_columns
from appraisal.analysis.what_if import of_options
from appraisal.formula import Input
from appraisal.inputs.run_inputs import RunInputs
from appraisal.model import budget
from appraisal.model.assembly import catalogue_of
from appraisal.model.choice import NONE, minimum_demand_met, must_serve
from appraisal.model.feeders import grid_in_reach, max_feeder_km
from appraisal.model.timing import discount_rate
from appraisal.parameters.values import Value
from appraisal.problems import Problems
from appraisal.wording import foremost, message

AS_APPRAISED = "As appraised"
_MOST_NAMES = 3
# They move no NPV, and only say which choices are open.
_RULES = (must_serve, minimum_demand_met, max_feeder_km, grid_in_reach)


@dataclass(frozen=True)
class Scenario:
    name: str
    changes: tuple[tuple[Input, Value], ...]
    # For each village, by name: the grid's NPVs, and that of the option recommended as appraised.
    columns: dict[str, NDArray[np.float64]]
    # For each village, whether that option's gain turns to a loss or it is ruled out, or an unserved village
    # would gain.
    reversed: NDArray[np.bool_]
    # Each lone village's option if it were chosen afresh. Where villages are chosen together, that as
    # appraised.
    best: NDArray[np.object_]
    # The NPV as recommended; for a village that is not served, that of its best option as appraised.
    if_served: NDArray[np.float64]
    # For each village, whether the option recommended as appraised is no longer eligible.
    ruled_out: NDArray[np.bool_]

    def total(self, name: str) -> float:
        return float(self.columns[name].sum())

    def positive(self, name: str) -> int:
        return int((self.columns[name] > 0).sum())

    @property
    def reversals(self) -> int:
        return int(self.reversed.sum())

    def of_village(self, row: int) -> Scenario:
        columns = {name: column[[row]] for name, column in self.columns.items()}
        return replace(
            self,
            columns=columns,
            reversed=self.reversed[[row]],
            best=self.best[[row]],
            if_served=self.if_served[[row]],
            ruled_out=self.ruled_out[[row]],
        )


def warn_of_held_choices(inputs: RunInputs, problems: Problems) -> None:
    """No scenario is searched afresh, so one that halves the budget would seem to lose nothing."""
    unread = [*budget.SETTINGS, *(_RULES if inputs.model.structure.is_chosen_together else ())]
    for name, entries in inputs.statements.scenarios.items():
        if found := [node for node in unread if node.key in entries]:
            told = message("input_plan.held_in_scenario", name=name, inputs=tuple(found))
            remedy = message("input_plan.held_in_scenario_remedy")
            problems.warn(entries[found[0].key].origin.place, told, remedy)


def warn_of_options_ruled_out(inputs: RunInputs, scenarios: Sequence[Scenario], problems: Problems) -> None:
    """With too little dung, say, a biogas plant's NPV is as high as ever."""
    for each in scenarios:
        if len(rows := np.flatnonzero(each.ruled_out)):
            names = foremost(list(inputs.villages.names[rows]), _MOST_NAMES)
            place = next(iter(inputs.statements.scenarios[each.name].values())).origin.place
            told = message("input_plan.ruled_out_in_scenario", name=each.name, villages=names)
            problems.warn(place, told, message("input_plan.held_in_scenario_remedy"), rows)


def compare_scenarios(inputs: RunInputs, found: Recommendation) -> tuple[Scenario, ...]:
    """The run as appraised comes first. Empty where the input names no scenario."""
    if not inputs.scenarios:
        return ()
    name_of_npv, gains = inputs.model.recommended.npv.name, found.npv > 0
    base = _grid_columns(inputs) | {name_of_npv: found.npv}
    is_unserved = found.option == NONE
    held, unserved_npv = _best_options(_as_searched(inputs, found))
    held, if_served = (
        np.where(is_unserved, held, found.option),
        np.where(is_unserved, unserved_npv, found.npv),
    )
    nowhere = np.zeros_like(gains)
    compared = [Scenario(AS_APPRAISED, (), base, nowhere, found.option, if_served, nowhere)]
    for name, varied in inputs.scenarios.items():
        by_key = {node.key: node for node in catalogue_of(varied.model.structure).inputs.values()}
        changes = tuple(
            (by_key[key], entry.value) for key, entry in inputs.statements.scenarios[name].items()
        )
        varied = _as_searched(varied, found)
        if_served, best, ruled_out = _with_choices_held(varied, found, held)
        npv = np.where(is_unserved, 0, if_served)
        is_reversed = np.where(is_unserved, best != NONE, (npv > 0) != gains) | ruled_out
        columns = _grid_columns(varied) | {name_of_npv: npv}
        compared.append(Scenario(name, changes, columns, is_reversed, best, if_served, ruled_out))
    return tuple(compared)


def _as_searched(inputs: RunInputs, found: Recommendation) -> RunInputs:
    searched = {key: column for key, column in found.searched_inputs().items() if key in inputs.model.inputs}
    return replace(inputs, evaluation=inputs.evaluation.changed(searched))


def _best_options(inputs: RunInputs) -> tuple[NDArray[np.object_], NDArray[np.float64]]:
    """Each village's best option, or the grid where none is eligible, and its NPV."""
    model, options, npvs = inputs.model, [], []
    keys = np.array([*model.appraisals, model.grid.key], dtype=object)
    for block in inputs.blocks():
        evaluation = inputs.evaluation.select(block)
        options.append(keys[np.nan_to_num(evaluation.column(model.choice.best), nan=-1).astype(np.intp)])
        npvs.append(of_options(model, evaluation, options[-1]))
    return np.concatenate(options), np.concatenate(npvs)


def _grid_columns(inputs: RunInputs) -> dict[str, NDArray[np.float64]]:
    columns = headline_columns(inputs)
    return {node.name: columns[node.name] for node in inputs.model.headlines}


def _with_choices_held(
    inputs: RunInputs, found: Recommendation, options: NDArray[np.object_]
) -> tuple[NDArray[np.float64], NDArray[np.object_], NDArray[np.bool_]]:
    model, npvs, best = inputs.model, [], []
    ruled_out = np.zeros(len(options), dtype=np.bool_)
    keys = np.array([*model.choice.keys, ""], dtype=object)
    for block in inputs.blocks():
        evaluation = inputs.evaluation.select(block)
        later = (1 + evaluation.column(discount_rate)) ** np.nan_to_num(found.year[block] - 1)
        npvs.append(of_options(model, evaluation, options[block]) / later)
        best.append(keys[np.nan_to_num(evaluation.column(model.choice.option), nan=-1).astype(np.intp)])
        for key, each in model.choice.candidates.items():
            if (is_chosen := found.option[block] == key).any():
                ruled_out[block] |= is_chosen & (evaluation.column(each.eligible) == 0)
    return np.concatenate(npvs), np.concatenate(best), ruled_out
