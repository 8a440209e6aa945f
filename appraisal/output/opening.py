"""Appraises whatever a user hands in: input sheets, a DataFrame, or a result workbook."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from appraisal.analysis.programme import ProgrammeAppraisal
from appraisal.inputs.loading import load_inputs
from appraisal.inputs.village_list.reading import ListOptions
from appraisal.problems import Place, refusal
from appraisal.wording import message
from appraisal.workbook.audit.opening import is_result_workbook, refuse_converted_result


def open_programme(
    source: str | Path | pd.DataFrame,
    parameters: str | Path | None = None,
    overrides: Mapping[str, object] | None = None,
    options: ListOptions | None = None,
) -> ProgrammeAppraisal:
    if not isinstance(source, pd.DataFrame) and is_result_workbook(source):
        from appraisal.workbook.read_back import inputs_from_workbook

        if parameters is not None:
            told = message("input_workbook.own_parameters")
            raise refusal(Place("--parameters"), told, message("input_workbook.own_parameters_remedy"))
        if options and options.columns:
            told = message("input_workbook.no_columns")
            raise refusal(Place("--column"), told, message("input_workbook.no_columns_remedy"))
        return ProgrammeAppraisal.of(inputs_from_workbook(source, overrides))
    return ProgrammeAppraisal.of(load_inputs(source, parameters, overrides, refuse_converted_result, options))
