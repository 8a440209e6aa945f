import pickle

import pandas as pd
import pytest

from appraisal import InputError, appraise
from tests.helpers import INDIA, KAMBALAPADU, errors, folder


def test_every_problem_at_once_each_with_its_cell(tmp_path):
    changes = [
        {"ht_km": -1},
        {"domestic": "many"},
        {"lt_km": ""},
        {"transformers_kva": "75"},
        {"crop_change": "more rise"},
    ]
    changes += [{"crop_change": ""}, {"commercial": ""}, {"agricultural": 1.5}]
    path = tmp_path / "plan.xlsx"
    with pd.ExcelWriter(path) as book:
        pd.DataFrame([KAMBALAPADU | change for change in changes]).to_excel(
            book, sheet_name="Villages", index=False
        )
        pd.DataFrame({"name": ["discount_rat"], "value": [0.1]}).to_excel(
            book, sheet_name="Parameters", index=False
        )
    with pytest.raises(InputError) as caught:
        appraise(path)
    problems = pickle.loads(pickle.dumps(caught.value)).problems
    cells = [("Villages", cell) for cell in ("C2", "F3", "D4", "E5", "K6", "J7", "I8", "G9")] + [
        ("Parameters", "A2")
    ]
    assert sorted((each.place.sheet, each.place.cell) for each in problems) == sorted(cells)
    assert all(each.place.file == "plan.xlsx" and each.remedy for each in problems)


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"tarif_domestic": 1}, "tariff_domestic"),
        ({"discount_rate": 0.1}, "one for the whole run"),
        ({"boiler_efficiency": 0}, "must be above 0"),
        ({"market_gain_per_acre": "auto"}, "crop gain is not known"),
    ],
)
def test_a_bad_column(columns, message):
    assert message in errors(pd.DataFrame([KAMBALAPADU | columns]))[0]


def test_a_missing_column_is_never_zero():
    (error,) = errors(pd.DataFrame([KAMBALAPADU]).drop(columns="ht_km"))
    assert "no column for ht_km" in error


def test_no_villages():
    assert "no villages" in errors(pd.DataFrame(columns=list(KAMBALAPADU)))[0]


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ({"discount_rat": 0.1}, "nearest known name is discount_rate"),
        ({"discount_rate": 12}, "12%"),
        ({"discount_rate": ""}, "No value"),
        ({"discount_rate": "auto"}, "auto"),
        ({"operating_years": 0}, "--set operating_years"),
        ({"operating_years": 500}, "100"),
        ({"income_flows": "ours"}, "reconciled"),
        ({"build_shares": "0.5; 0.4"}, "add up to 90"),
        ({"first_operating_year": 0}, "before any capital is spent"),
        (
            {"consumption_rate_of_interest": 0.048},
            "--set consumption_rate_of_interest: The consumption rate of interest i (4.8%)",
        ),
        ({"saving_rate": 0.95}, "--set saving_rate"),
        ({"displaced_price_per_kwh": 3}, "displaced_kwh"),
        ({"logo": "nowhere.png"}, "cannot be read"),
    ],
)
def test_a_bad_override(overrides, message):
    (error,) = errors(INDIA, None, overrides)
    assert message in error


def test_a_parameter_given_twice(tmp_path):
    (error,) = errors(folder(tmp_path, parameters="name,value\ndiscount_rate,0.1\nDiscount rate,0.08\n"))
    assert "cell A3: discount_rate is given twice" in error


def test_another_currency_never_borrows_the_sets_prices():
    found = " ".join(errors(INDIA, None, {"currency": "KES", "price_year": "2025"}))
    assert all(
        name in found for name in ("ht_cost_per_km", "tariff_domestic", "energy_cost_per_kwh", "pumpset_cost")
    )
