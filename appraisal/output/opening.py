"""Appraises whatever a user hands in: input sheets, a DataFrame, or a result workbook."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from appraisal.analysis.programme import ProgrammeAppraisal
from appraisal.inputs.loading import load_inputs


def open_programme(
    source: str | Path | pd.DataFrame,
    parameters: str | Path | None = None,
    overrides: Mapping[str, object] | None = None,
) -> ProgrammeAppraisal:
    return ProgrammeAppraisal.of(load_inputs(source, parameters, overrides))
