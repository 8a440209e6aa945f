"""The input workbook of a present-day set: its key numbers, its classes of customer and its items."""

import pandas as pd
import pytest

from appraisal.inputs.loading import load_inputs
from appraisal.parameters.loader import load_set, locate_set
from appraisal.resources import EXAMPLES
from appraisal.workbook.input import blank_workbook
from tests.blank.filling import Filling, at, problems_of, said, values_only

SET = "generic-2025"
KEY_NUMBERS = {"sun_yearly": 2000, "latitude": -14} | {
    f"tariff_{key}": 0.15 for key in ("domestic", "commercial", "industrial", "agricultural")
}


@pytest.fixture(scope="module")
def handed_out():
    return blank_workbook(SET)


@pytest.fixture(scope="module")
def content(handed_out):
    return values_only(handed_out)


@pytest.fixture
def filled(content, tmp_path):
    filling = Filling(content, tmp_path / "plan.xlsx")
    filling.fill_row("Villages", "A", {"Population": 2500, "High-tension line": 2})
    for name, value in KEY_NUMBERS.items():
        filling.cell("Key numbers", name).value = value
    return filling


@pytest.fixture(scope="module")
def from_a_list():
    return load_inputs(pd.DataFrame([{"village": "A", "population": 2500, "ht_km": 2}]), SET, KEY_NUMBERS)


def npv(inputs):
    return inputs.evaluation.number("economic_npv")


def warnings(inputs):
    return [each.message for each in inputs.remarks if each.severity == "warning"]


def test_it_opens_on_the_key_numbers_and_guides_the_items(handed_out, tmp_path):
    filling = Filling(handed_out, tmp_path / "plan.xlsx")
    book, asked = filling.book, load_set(locate_set(SET)).asked_first
    assert (
        [sheet.title for sheet in book if sheet.sheet_view.tabSelected]
        == [book.active.title]
        == ["Key numbers"]
    )
    assert [cell.value for cell in book.active["F"][2:] if cell.value] == list(asked)
    assert not {cell.value for cell in book["Parameters"]["F"]} & set(asked)
    per = filling.cell("Items", "New", "Per")
    (rule,) = (each for each in book["Items"].data_validations.dataValidation if per.coordinate in each)
    assert "capital,domestic" in rule.formula1 and "school" in rule.formula1


def test_a_population_and_the_key_numbers_give_what_a_list_gives(filled, from_a_list):
    inputs = load_inputs(filled.saved())
    assert npv(inputs) == npv(from_a_list)
    assert warnings(inputs) == warnings(from_a_list)
    typed = {name for name, each in inputs.precedence.settled.items() if each.by_user.any()}
    assert typed == {name for name, each in from_a_list.precedence.settled.items() if each.by_user.any()}


def test_a_tariff_that_is_left_blank_is_asked_for_at_its_cell(filled):
    (cell := filled.cell("Key numbers", "tariff_domestic")).value = None
    assert list(said(problems_of(filled.saved()), "error")) == [at(cell)]


def test_an_exchange_rate_converts_the_untouched_prices_of_every_sheet(filled, from_a_list):
    typed = {"currency": "ZMW", "exchange_rate": 20} | {name: 3 for name in KEY_NUMBERS if "tariff" in name}
    for name, value in typed.items():
        filled.cell("Key numbers", name).value = value
    assert npv(load_inputs(filled.saved())) == pytest.approx(20 * npv(from_a_list))


def test_in_another_currency_a_tariff_is_asked_for_only_where_there_are_such_customers(filled):
    for name, value in {"currency": "ZMW", "exchange_rate": 1, "tariff_agricultural": None}.items():
        (cell := filled.cell("Key numbers", name)).value = value
    assert load_inputs(filled.saved()).setting.currency == "ZMW"
    filled.fill_row("Villages", "A", {"Agricultural connections": 2})
    assert list(said(problems_of(filled.saved()), "error")) == [at(cell)]


def test_rows_are_changed_added_and_taken_out(filled):
    filled.fill_row("Customers", "School", {"Tier of use": 3})
    filled.fill_row(
        "Customers", "Tower", {"Yearly use of one": 9000, "Load of one": 2, "Daily shape of load": "Clinic"}
    )
    filled.book["Villages"].cell(3, filled.book["Villages"].max_column + 1, "Tower")
    filled.fill_row("Villages", "A", {"Tower": 1})
    filled.fill_row("Items", "House wiring", {"Amount": 70})
    filled.fill_row("Items", "Grant", {"Kind": "transfer", "Amount": 5, "Per": "Tower", "When": "yearly"})
    filled.fill_row("Items", "Grant", {"Paid by": "government", "Received by": "project"})
    filled.book["Items"].delete_rows(filled.cell("Items", "Contingency", "Amount").row)
    (cleared := filled.cell("Customers", "Clinic", "Load of one")).value = None
    inputs = load_inputs(filled.saved())
    names = ("tiered_kwh_school", "tower", "house_wiring_amount", "grant_amount")
    assert [inputs.evaluation.number(name) for name in names] == [365, 1, 70, 5]
    assert "contingency_amount" not in inputs.model
    assert "is blank, so" in said(inputs.remarks, "warning")[at(cleared)]


def test_its_example_is_the_made_up_district(tmp_path):
    (path := tmp_path / "example.xlsx").write_bytes(blank_workbook(SET, example=True))
    inputs, expected = load_inputs(path), load_inputs(EXAMPLES / "today")
    for name in ("economic_npv", "viability_gap", "standalone_financial_npv"):
        assert inputs.evaluation.column(name).tolist() == pytest.approx(
            expected.evaluation.column(name).tolist()
        )
    assert warnings(inputs) == warnings(expected)
