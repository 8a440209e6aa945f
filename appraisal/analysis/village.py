"""One village's appraisal: all that its workbook and report need, and nothing of the other villages."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from appraisal.analysis.planning.answers import VillageAnswer
from appraisal.analysis.planning.village_place import Feeder, VillagePlace
from appraisal.analysis.scenarios import Scenario
from appraisal.formula import Evaluation, Node
from appraisal.inputs.site import Site
from appraisal.inputs.stale_findings import StalePrices
from appraisal.inputs.statements import Setting, Uncertainty
from appraisal.model import feeders, recommended, village
from appraisal.model.assembly import Model
from appraisal.model.stages.appraisal import Appraisal
from appraisal.parameters.values import Origin, ParameterSet
from appraisal.problems import Problem


@dataclass(frozen=True)
class VillageAppraisal:
    name: str
    region: str
    crop_change: str
    notes: str
    # In the input, from 0.
    position: int
    # By the NPV as recommended, among so many villages.
    rank: int
    among: int
    setting: Setting
    model: Model
    # A single row.
    evaluation: Evaluation
    # By input name. An input that was left blank has none.
    origins: dict[str, Origin]
    parameter_set: ParameterSet
    # By the name under which a user gives each.
    uncertainties: dict[str, Uncertainty]
    scenarios: tuple[Scenario, ...]
    # The warnings and notes that concern this village or the whole run.
    remarks: tuple[Problem, ...]
    site: Site
    recommended: VillageAnswer
    # None in a run with no network, plan or budget.
    standing: VillagePlace | None = None
    # None unless prices of another year withhold the verdict, or keep an option out of it.
    stale: StalePrices | None = None
    # Its way along the lines that are recommended. None unless it gets the grid on a network.
    built_feeder: Feeder | None = None

    @property
    def focus(self) -> Appraisal:
        """The option that is recommended; where none is, the best one, or failing that the grid."""
        options = self.model.appraisals
        best = str(self.evaluation.shown(self.model.choice.best))
        return options.get(self.recommended.option) or options.get(best, self.model.grid)

    def built(self, node: Node) -> Node:
        """A figure of that option as it would be built: on a network, the grid bears the lines in use."""
        return self.model.recommended.of(self.focus.key, node)

    @cached_property
    def as_built(self) -> Evaluation:
        """Here every figure of the grid bears the lines in use, and not only those that `built` knows."""
        if not self.model.structure.shares_lines:
            return self.evaluation
        swaps = {
            village.ht_km: recommended.built_km,
            feeders.substation_share: recommended.built_share,
            feeders.substation_cost: recommended.built_substation_cost,
        }
        found = {
            own.name: self.evaluation.number(built) for own, built in swaps.items() if built in self.model
        }
        return self.evaluation.changed({name: value for name, value in found.items() if not np.isnan(value)})

    @cached_property
    def switching_values(self) -> dict[tuple[str, ...], NDArray[np.float64]]:
        """Those found so far, by measure and inputs. Its report and its workbook ask for the same ones."""
        return {}

    def caveats(self, node: Node) -> list[str]:
        """What the parameter set asks to be said beside this figure."""
        behind = (self.origins.get(each.name) for each in self.model.inputs_behind(node))
        return list(dict.fromkeys(origin.caveat for origin in behind if origin and origin.caveat))


@dataclass(frozen=True)
class Curves:
    """Some figures against one quantity."""

    x: NDArray[np.float64]
    by_figure: dict[str, NDArray[np.float64]]
