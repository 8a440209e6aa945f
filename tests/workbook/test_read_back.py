from dataclasses import replace

import numpy as np
import openpyxl
import pandas as pd
import pytest

from appraisal import InputError
from appraisal.analysis.programme import ProgrammeAppraisal
from appraisal.inputs.loading import load_inputs
from appraisal.workbook.audit.auditing import audit
from appraisal.workbook.read_back import inputs_from_workbook, is_result_workbook
from tests.helpers import INDIA, KAMBALAPADU, VILLAGES, errors
from tests.workbook.examples import (
    GARLA_DINE,
    address,
    appraised,
    india,
    kenya,
    present_day,
    rewritten,
    with_record,
    written,
)
from tests.workbook.recalculation import (
    defined_names,
    differences,
    ironcalc_model,
    python_results,
    stored_values,
)


def read_back(path, overrides=None):
    return ProgrammeAppraisal.of(inputs_from_workbook(path, overrides))


def edited(path, edits, folder):
    ironcalc_model(path, edits).save_to_xlsx(str(folder / "edited.xlsx"))
    return folder / "edited.xlsx"


def results(programme):
    return pd.concat(programme.result_blocks())


def assert_as_in_the_sheet(path, edits, folder):
    copy = edited(path, edits, folder)
    again = read_back(copy)
    assert differences(python_results(path, again.inputs.evaluation), stored_values(copy)) == []
    return again


def test_only_result_workbooks_are_taken_for_them(village_file, tmp_path):
    assert is_result_workbook(village_file)
    assert not any(
        map(is_result_workbook, [INDIA, VILLAGES, VILLAGES / "kambalapadu.xlsx", tmp_path / "none"])
    )


def test_an_unedited_programme_gives_its_results_origins_scenarios_and_risk(present_programme_file):
    again, first = read_back(present_programme_file), present_day()
    pd.testing.assert_frame_equal(results(again), results(first), check_exact=True)
    assert all(again.village(row).origins == first.village(row).origins for row in range(len(first)))
    assert [each.total("social_npv") for each in again.scenarios] == [
        each.total("social_npv") for each in first.scenarios
    ]
    assert (again.inputs.setting.input_name, again.inputs.statements.files) == (
        "present.xlsx",
        (present_programme_file,),
    )


def test_an_unedited_village_gives_its_results_and_origins(present_village_file):
    again, first = read_back(present_village_file).village(0), present_day().village(GARLA_DINE)
    assert [again.evaluation.shown(node) for node in first.model.results] == [
        first.evaluation.shown(node) for node in first.model.results
    ]
    assert (again.name, again.origins, again.uncertainties) == (
        first.name,
        first.origins,
        first.uncertainties,
    )
    assert again.origins["market_gain_per_acre_adopted"].basis == "inferred"
    assert [each.total("social_npv") for each in again.scenarios] == [
        each.total("social_npv") for each in first.scenarios
    ]


def test_a_villages_edits_are_carried_over_and_traced_to_their_cells(village_file, tmp_path):
    edits = {
        "in_discount_rate": 0.08,
        "in_income_flows": "Reconciled",
        "in_transformers_63kva": 2,
        "in_cattle": 500,
        "in_build_shares": {1: 0.15, 6: 0.1},
        "in_energy_cost_per_kwh": None,
    }
    village = assert_as_in_the_sheet(village_file, edits, tmp_path).village(0)
    (cell,) = defined_names(village_file)["in_discount_rate"]
    assert village.origins["discount_rate"].where == f"edited.xlsx, sheet Inputs, cell {address(cell)}"
    # Unlike auto, a cleared cell leaves the adopted parts as they are: 30.76 paise, with 18% lost.
    assert village.evaluation.number("energy_cost_per_kwh") == pytest.approx(0.3076 / 0.82)


def test_a_programmes_edits_touch_only_their_own_villages(programme_file, tmp_path):
    edits = {
        "in_market_gain_per_acre": {3: 100},
        "in_border_gain_per_acre": {0: 900},
        "in_consumer_weight": None,
        "in_extra_wages_per_acre": {0: None},
        "in_tariff_domestic": {2: 0.9},
        "in_transformers_25kva": {4: 3},
        "in_wind_kmh": {5: 14},
    }
    again = assert_as_in_the_sheet(programme_file, edits, tmp_path)
    assert again.village(3).origins["market_gain_per_acre_adopted"].basis == "given"
    untouched = india().village(20).origins
    assert again.village(20).origins == {
        name: each for name, each in untouched.items() if name != "consumer_weight_adopted"
    }


def test_a_number_typed_in_place_of_auto_brings_back_no_other_adopted_value(tmp_path):
    villages = [KAMBALAPADU | {"consumer_weight": ratio} for ratio in ("auto", 0.8)]
    path = written(appraised(villages, {"energy_cost_per_kwh": "auto", "acres": 9}), tmp_path / "auto.xlsx")
    edits = {"in_energy_cost_per_kwh": 0.5, "in_consumer_weight": {0: 0.7, 1: None}, "in_acres": {1: 20}}
    again = assert_as_in_the_sheet(path, edits, tmp_path)
    assert np.isnan(again.inputs.evaluation.number("coal_cost_per_kwh_adopted"))


def test_flags_beat_the_workbook(village_file, tmp_path):
    again = read_back(
        edited(village_file, {"in_discount_rate": 0.08}, tmp_path), {"discount_rate": "5%", "title": "T"}
    )
    assert (again.inputs.evaluation.number("discount_rate"), again.inputs.setting.title) == (0.05, "T")


def test_every_bad_cell_is_named(village_file, tmp_path):
    edits = {"in_ht_km": -1, "in_domestic": 2.5, "in_acres": None, "in_cattle": "12", "in_income_flows": "x"}
    with pytest.raises(InputError) as caught:
        read_back(edited(village_file, edits, tmp_path), {"currency": "KES"})
    cells = {
        f"edited.xlsx, sheet Inputs, cell {address(defined_names(village_file)[name][0])}" for name in edits
    }
    assert {str(problem.place) for problem in caught.value.problems} == {*cells, "--set currency"}


def test_an_altered_formula_draws_a_warning_and_is_not_carried_over(village_file, tmp_path):
    (cell,) = defined_names(village_file)["out_capital_cost"]
    again = read_back(rewritten(village_file, tmp_path / "altered.xlsx", cell, formula="=1", value=1))
    (warning,) = [remark for remark in again.inputs.remarks if remark.severity == "warning"]
    assert f"not carried over: {cell[0]}!{address(cell)}" in warning.message
    assert again.columns["economic_npv"][0] == india().columns["economic_npv"][0]


def test_an_input_that_a_later_release_added_comes_from_its_set_with_a_note(village_file, tmp_path):
    def older(record):
        del record.statements.parameter_set.entries["grid_availability"]
        return replace(record, version="0.0.1", known=tuple(set(record.known) - {"grid_availability"}))

    again = read_back(with_record(village_file, tmp_path / "old.xlsx", older))
    assert again.columns["economic_npv"][0] == india().columns["economic_npv"][0]
    assert any("older than grid_availability" in remark.message for remark in again.inputs.remarks)


def test_a_village_with_a_mini_grid_and_tariffs_is_clean_and_runs_again(kenya_village_file):
    first, path = kenya().village(0), kenya_village_file
    assert audit(path).is_clean
    again = read_back(path).village(0)
    assert again.model.structure.tariffs == first.model.structure.tariffs
    assert list(map(again.evaluation.shown, first.model.results)) == list(
        map(first.evaluation.shown, first.model.results)
    )


@pytest.mark.parametrize("name", ["village_file", "programme_file"])
def test_a_copy_without_its_record_is_not_taken_for_input_sheets(name, request, tmp_path):
    copy = openpyxl.Workbook()
    for (sheet, row, column), value in stored_values(request.getfixturevalue(name)).items():
        if sheet in ("Summary", "Villages", "About"):
            (copy[sheet] if sheet in copy else copy.create_sheet(sheet)).cell(row, column, value)
    copy.save(tmp_path / "copy.xlsx")
    (error,) = errors(tmp_path / "copy.xlsx")
    assert "result workbook" in error and "save it again as xlsx" in error


def test_a_villages_workbook_run_again_raises_no_new_warning(tmp_path):
    short_list = pd.DataFrame([{"village": "A", "population": 900, "ht_km": 4}])
    prices = {"tariff_domestic": 0.15, "tariff_commercial": 0.2, "tariff_industrial": 0.2}
    first = ProgrammeAppraisal.of(load_inputs(short_list, "generic-2025", prices))
    again = read_back(written(first.village(0), tmp_path / "village.xlsx"))

    def warnings(programme):
        told = (each.message for each in programme.inputs.remarks if each.severity == "warning")
        return {each.removeprefix("In the original run: ") for each in told}

    assert any("no column for acres" in each.message for each in first.inputs.remarks)
    assert warnings(again) == warnings(first)
