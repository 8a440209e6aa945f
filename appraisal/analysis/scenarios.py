"""Named scenarios, side by side with the run as appraised."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from appraisal.analysis.results import headline_columns
from appraisal.formula import Input
from appraisal.inputs.run_inputs import RunInputs
from appraisal.model.assembly import build_model
from appraisal.model.results import RANKED_BY
from appraisal.parameters.values import Value

AS_APPRAISED = "As appraised"


@dataclass(frozen=True)
class Scenario:
    name: str
    changes: tuple[tuple[Input, Value], ...]
    # The headline NPVs by name, for each village.
    columns: dict[str, NDArray[np.float64]]
    # For each village, whether the economic verdict differs from that as appraised.
    reversed: NDArray[np.bool_]

    def total(self, name: str) -> float:
        return float(self.columns[name].sum())

    def positive(self, name: str) -> int:
        return int((self.columns[name] > 0).sum())

    @property
    def reversals(self) -> int:
        return int(self.reversed.sum())

    def of_village(self, row: int) -> Scenario:
        columns = {name: column[[row]] for name, column in self.columns.items()}
        return replace(self, columns=columns, reversed=self.reversed[[row]])


def compare_scenarios(inputs: RunInputs) -> tuple[Scenario, ...]:
    """The run as appraised comes first. Empty where the input names no scenario."""
    if not inputs.scenarios:
        return ()
    base = headline_columns(inputs)
    gains = base[RANKED_BY.name] > 0
    compared = [Scenario(AS_APPRAISED, (), base, np.zeros_like(gains))]
    for name, varied in inputs.scenarios.items():
        by_key = {node.key: node for node in build_model(varied.model.structure).inputs.values()}
        changes = tuple(
            (by_key[key], entry.value) for key, entry in inputs.statements.scenarios[name].items()
        )
        columns = headline_columns(varied)
        compared.append(Scenario(name, changes, columns, (columns[RANKED_BY.name] > 0) != gains))
    return tuple(compared)
