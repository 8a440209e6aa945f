"""All the villages of a run together: their ranks, totals and groups."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from appraisal.analysis.minigrid.sizing import with_minigrids
from appraisal.analysis.planning.outcome import Planning
from appraisal.analysis.planning.recommendation import Recommendation
from appraisal.analysis.planning.recommending import recommend
from appraisal.analysis.planning.village_place import Feeders
from appraisal.analysis.progress import tell_steps_in
from appraisal.analysis.results import columns_of, headline_columns, ranks_by, result_blocks
from appraisal.analysis.risk import ProgrammeRisk, programme_risk
from appraisal.analysis.scenarios import (
    Scenario,
    compare_scenarios,
    warn_of_held_choices,
    warn_of_options_ruled_out,
)
from appraisal.analysis.village import VillageAppraisal
from appraisal.formula import Evaluation, Input, Node
from appraisal.inputs.idle_shadow_prices import warn_of_idle_shadow_prices
from appraisal.inputs.model_checks import run_checks
from appraisal.inputs.run_inputs import RunInputs
from appraisal.inputs.stored_remarks import without_repeats
from appraisal.model.assembly import Model, build_model
from appraisal.model.budget import budget
from appraisal.model.choice import NONE
from appraisal.model.feeders import detour_factor, line_allocation, line_layout
from appraisal.parameters.values import Origin
from appraisal.problems import Problems
from appraisal.wording.messages import in_words, refusing_in

# Enough villages to meet every region and crop change, without visiting a whole national list.
_MOST_ORIGINS = 200


@dataclass(frozen=True)
class Tally:
    """A group of villages, with the sum of each figure and how many of them have it above zero."""

    label: str
    villages: int
    sums: dict[str, float]
    positive: dict[str, int]


@dataclass(frozen=True)
class ProgrammeAppraisal:
    inputs: RunInputs
    # The figures in `summed`, for every village.
    columns: dict[str, NDArray[np.float64]]
    # By the recommendation.
    ranks: NDArray[np.int64]
    scenarios: tuple[Scenario, ...]
    planning: Planning
    recommendation: Recommendation

    @classmethod
    def of(cls, inputs: RunInputs) -> ProgrammeAppraisal:
        words, problems = inputs.setting.words, Problems()
        tell_steps_in(words)
        with refusing_in(words):
            inputs = with_minigrids(inputs)
            run_checks(inputs, problems, after_sizing=True)
            problems.raise_errors()
            model, npvs = inputs.model, headline_columns(inputs)
            warn_of_idle_shadow_prices(inputs, problems)
            warn_of_held_choices(inputs, problems)
            planning = Planning.of(inputs)
        found = recommend(inputs, planning.selection)
        inputs = replace(inputs, evaluation=inputs.evaluation.changed(found.searched_inputs()))
        scenarios = compare_scenarios(inputs, found)
        warn_of_options_ruled_out(inputs, scenarios, problems)
        remarks = without_repeats(words, (*inputs.remarks, *problems.found, *planning.remarks()))
        inputs = replace(inputs, remarks=in_words(words, remarks))
        columns = {node.name: npvs[node.name] for node in model.headlines} | columns_of(inputs, _scale(model))
        amounts = (found.npv, found.capital, found.subsidy, found.connections)
        columns |= {node.name: column for node, column in zip(_as_recommended(model), amounts, strict=True)}
        return cls(inputs, columns, _ranks(inputs, found), scenarios, planning, found)

    @property
    def summed(self) -> tuple[Node, ...]:
        """The figures that add up across villages."""
        model = self.inputs.model
        return (*_as_recommended(model), *_scale(model), *model.headlines)

    def __len__(self) -> int:
        return len(self.ranks)

    @cached_property
    def order(self) -> NDArray[np.intp]:
        """The villages' positions, best first."""
        return np.argsort(self.ranks, kind="stable")

    @cached_property
    def grid_ranks(self) -> NDArray[np.int64]:
        """By the grid's economic NPV, as the first release ranked them."""
        return ranks_by(self.columns[self.inputs.model.grid.economic.npv.name])

    @cached_property
    def risk(self) -> ProgrammeRisk | None:
        """None where no input has a distribution."""
        return programme_risk(self.inputs, self.recommendation)

    def searched_columns(self) -> dict[str, NDArray[Any]]:
        """The results that no formula gives."""
        return self._released_searches() | self._later_searches()

    def _released_searches(self) -> dict[str, NDArray[Any]]:
        found: dict[str, NDArray[Any]] = {"economic_npv_rank": self.grid_ranks}
        if self.risk is not None:
            found["chance_of_negative_economic_npv"] = self.risk.chance_negative
        return found | self.planning.columns

    def _later_searches(self) -> dict[str, NDArray[Any]]:
        found: dict[str, NDArray[Any]] = {"recommended_rank": self.ranks}
        if self.risk is not None:
            found["chance_of_negative_recommended_npv"] = self.risk.chance_of_loss
            found["chance_recommended_is_best"] = self.risk.chance_best
        return found | (self.recommendation.columns if self.recommendation.is_searched else {})

    def result_blocks(self) -> Iterator[pd.DataFrame]:
        """The table of results, a block of villages at a time."""
        return result_blocks(self.inputs, self._released_searches(), self._later_searches())

    def figures(self, nodes: Sequence[Node]) -> dict[str, NDArray[np.float64]]:
        """Any single-valued figures, for every village."""
        return columns_of(self.inputs, nodes)

    def tally(self, label: str = "All villages", rows: NDArray[np.intp] | slice = slice(None)) -> Tally:
        picked = {node.name: self.columns[node.name][rows] for node in self.summed}
        return Tally(
            label,
            len(self.ranks[rows]),
            {name: float(column.sum()) for name, column in picked.items()},
            {name: int((column > 0).sum()) for name, column in picked.items()},
        )

    def grouped(self, by: Literal["region", "crop_change"]) -> list[Tally]:
        """In order of first appearance. Villages that name none are under ""."""
        names = self.inputs.villages.regions if by == "region" else self.inputs.villages.crop_changes
        groups = pd.Series(self.ranks).groupby(names, sort=False).indices
        in_order = sorted(groups.items(), key=lambda group: int(group[1][0]))
        return [self.tally(str(name), np.asarray(rows)) for name, rows in in_order]

    def origins(self, node: Input) -> list[Origin]:
        """The distinct origins of an input. A column is named by its heading's cell."""
        found = (self.inputs.origin(node, row, by_column=True) for row in self._one_of_each(node))
        return list(dict.fromkeys(origin for origin in found if origin is not None))

    def _one_of_each(self, node: Input) -> list[int]:
        settled = self.inputs.precedence.settled.get(node.name)
        if settled is None:
            return []
        kinds = self._kinds * (np.iinfo(np.int8).max + 2) + settled.layer + 1
        return sorted(map(int, np.unique(kinds, return_index=True)[1]))[:_MOST_ORIGINS]

    @cached_property
    def _kinds(self) -> NDArray[np.int64]:
        regions, crops = (
            pd.factorize(names)[0]
            for names in (self.inputs.villages.regions, self.inputs.villages.crop_changes)
        )
        kinds: NDArray[np.int64] = regions.astype(np.int64) * (crops.max() + 1) + crops
        return kinds

    def village(self, row: int) -> VillageAppraisal:
        inputs, villages = self.inputs, self.inputs.villages
        model, alone = self._village_model, inputs.evaluation.alone(row)
        origins = {name: inputs.origin(node, row) for name, node in model.inputs.items()}
        return VillageAppraisal(
            villages.names[row],
            villages.regions[row],
            villages.crop_changes[row],
            villages.notes[row],
            row,
            int(self.ranks[row]),
            len(self),
            inputs.setting,
            model,
            Evaluation(model, alone.inputs),
            {name: origin for name, origin in origins.items() if origin is not None},
            inputs.statements.parameter_set,
            inputs.uncertainties,
            tuple(scenario.of_village(row) for scenario in self.scenarios),
            tuple(
                replace(remark, villages=())
                for remark, concerned in zip(inputs.remarks, self._concerned, strict=True)
                if not concerned or row in concerned
            ),
            inputs.statements.site,
            self.recommendation.of_village(row),
            self.planning.standing(row),
            inputs.stale,
            self._built_feeders.of(row) if self._built_feeders and self._is_on_grid[row] else None,
        )

    @cached_property
    def _is_on_grid(self) -> NDArray[np.bool_]:
        return np.asarray(self.recommendation.option == self.inputs.model.grid.key)

    @cached_property
    def _built_feeders(self) -> Feeders | None:
        lines = self.recommendation.lines
        return None if lines is None else Feeders(lines.allocation, self._is_on_grid)

    @cached_property
    def _village_model(self) -> Model:
        """Without the settings that only a search over all the villages reads."""
        model = self.inputs.model
        unread = {
            node.name for node in (budget, line_layout, line_allocation, detour_factor) if node in model
        }
        return build_model(model.structure, model.given - unread) if unread and model.given else model

    @cached_property
    def _concerned(self) -> list[frozenset[int]]:
        return [frozenset(remark.villages) for remark in self.inputs.remarks]


def _scale(model: Model) -> tuple[Node, ...]:
    return model.grid_option.capital_cost, model.customers.connections, model.grid.service.annual_kwh


def _as_recommended(model: Model) -> tuple[Node, ...]:
    found = model.recommended
    return found.npv, found.capital_cost, found.subsidy, found.connections


def _ranks(inputs: RunInputs, found: Recommendation) -> NDArray[np.int64]:
    """The villages that are served, by their NPV; then the rest, by their best option as built."""
    is_served = (found.option != NONE) & (found.option != "")
    ranks = np.empty(len(is_served), dtype=np.int64)
    ranks[is_served] = ranks_by(np.nan_to_num(found.npv[is_served], nan=-np.inf))
    if not is_served.all():
        (best,) = columns_of(inputs, [inputs.model.recommended.best_npv]).values()
        ranks[~is_served] = is_served.sum() + ranks_by(np.nan_to_num(best[~is_served], nan=-np.inf))
    return ranks
