import pandas as pd
import pytest

from appraisal import appraise
from appraisal.inputs.loading import load_inputs
from appraisal.output.opening import open_programme
from tests.helpers import DEMAND, INDIA, KAMBALAPADU, figures, folder, village

PUNJAB = KAMBALAPADU | {"region": "punjab"}


def warnings(appraisal):
    return [str(each) for each in appraisal.remarks if each.severity == "warning"]


@pytest.mark.parametrize(
    ("layers", "value", "where"),
    [
        (0, 1.07, "india-1980, region Punjab"),
        (1, 0.1, "parameters.csv, cell B2"),
        (2, 0.2, "regions.csv, cell B2"),
        (3, 0.3, "villages.csv, cell L2"),
        (4, 0.4, "--set tariff_domestic"),
    ],
)
def test_what_is_typed_beats_the_set_and_the_more_specific_wins(tmp_path, layers, value, where):
    sheets = [
        ("parameters", "name,value\ntariff_domestic,0.1\n"),
        ("regions", "region,tariff_domestic\nPUNJAB,0.2\n"),
    ]
    source = folder(
        tmp_path, [PUNJAB | ({"tariff_domestic": 0.3} if layers > 2 else {})], **dict(sheets[:layers])
    )
    appraisal = open_programme(source, None, {"tariff_domestic": "0.4"} if layers > 3 else {}).village(0)
    assert appraisal.evaluation.number("tariff_domestic") == value
    assert appraisal.origins["tariff_domestic"].where.endswith(where)


def test_a_blank_in_a_parameters_column_leaves_the_value_below_it():
    programme = open_programme(pd.DataFrame([PUNJAB | {"tariff_domestic": 0.3}, PUNJAB, KAMBALAPADU]))
    assert programme.inputs.evaluation.column("tariff_domestic").tolist() == [0.3, 1.07, 0.48]
    assert programme.village(1).origins["tariff_domestic"].basis == "inferred"


def test_a_crop_change_of_ones_own(tmp_path):
    crops = (
        "crop_change,border_gain_per_acre,market_gain_per_acre,extra_wages_per_acre\nChillies,1000,800,0\n"
    )
    results = appraise(folder(tmp_path, [KAMBALAPADU | {"crop_change": "chillies"}], crops=crops)).results
    assert (results.crop_change[0], results.pv_crop_value[0]) == (
        "Chillies",
        pytest.approx(3000 * DEMAND, rel=1e-6),
    )


def test_gains_can_be_adopted_with_no_crop_change():
    appraisal = village(crop_change="", border_gain_per_acre=500, market_gain_per_acre=400)
    assert appraisal.evaluation.number("pv_crop_value") == pytest.approx(1500 * DEMAND, rel=1e-6)
    assert "No extra wages" in warnings(appraisal)[0]


def test_a_rating_of_ones_own():
    assert (
        figures({"transformer_cost_200kva": 30_000}, transformers_kva="2 x 200 + 25")("transformer_cost")
        == 72_200
    )


def test_auto_carries_a_dearer_coal_to_every_village():
    cheap, dear = (
        appraise(INDIA, overrides={"energy_cost_per_kwh": "auto", "coal_price": price}).results
        for price in (77, 177)
    )
    per_kwh = 0.1 * 2030 / (4300 * 0.87) / 0.82
    assert (cheap.economic_npv - dear.economic_npv).tolist() == pytest.approx(
        (cheap.annual_kwh * per_kwh * DEMAND).tolist(), rel=1e-6
    )


def test_auto_keeps_what_the_user_adopts_and_leaves_other_figures_adopted():
    value = figures({"energy_cost_per_kwh": "auto", "coal_cost_per_kwh": "5 paise"})
    assert (value("coal_cost_per_kwh"), value("investment_value")) == (0.05, 1.32)
    assert value("station_upkeep_per_kwh") == pytest.approx(0.0238, abs=1e-4)


def test_auto_in_one_villages_cell_releases_for_that_village_alone():
    programme = open_programme(pd.DataFrame([KAMBALAPADU | {"investment_value": "auto"}, KAMBALAPADU]))
    assert programme.inputs.evaluation.column("investment_value") == pytest.approx([0.082 / 0.057, 1.32])


def test_a_masked_change_draws_a_warning_that_names_both():
    (warning,) = warnings(village({"coal_price": 100}))
    assert "coal_price does not reach energy_cost_per_kwh" in warning
    assert (
        warnings(village({"coal_price": 77}))
        == warnings(village({"coal_price": 100, "energy_cost_per_kwh": "auto"}))
        == []
    )


def test_a_typed_cost_of_energy_is_not_expected_to_follow_the_discount_rate():
    assert "does not reach energy_cost_per_kwh" in warnings(village({"discount_rate": 0.1}))[0]
    assert warnings(village({"discount_rate": 0.1, "energy_cost_per_kwh": 0.4})) == []


def test_an_unlisted_region_is_told_once():
    rows = [KAMBALAPADU | {"region": region} for region in ("Punjaab", "", "Punjaab", "Punjab")]
    (remark,) = [
        each for each in open_programme(pd.DataFrame(rows)).inputs.remarks if "region" in each.message
    ]
    assert remark.villages == (0, 1, 2)
    assert "Andhra Pradesh" in remark.message and "Is Punjab meant" in remark.remedy


@pytest.mark.parametrize(
    ("overrides", "columns", "warning"),
    [
        ({}, {"ht_km": 2800}, "cell C2: ht_km is 2,800\u00a0km, outside the usual"),
        ({}, {"agricultural": 0}, "no pumpset is connected"),
        ({}, {"agricultural": 60}, "far above the 50\u00a0kVA"),
        ({"asset_life": 20}, {}, "no renewal is costed"),
        ({"economic_energy_cost_per_kwh": 0.5}, {}, "not a cash price"),
        ({"displaced_kwh": 500, "displaced_price_per_kwh": 2}, {}, "no falling demand curve"),
    ],
)
def test_warnings(overrides, columns, warning):
    (found,) = warnings(village(overrides, **columns))
    assert warning in found


def test_mixed_prices_are_the_first_warning():
    assert "prices of 1979/80 are mixed" in warnings(village({"price_year": "2024"}))[0]


def test_a_missing_column_of_counts_is_told():
    appraisal = open_programme(pd.DataFrame([KAMBALAPADU]).drop(columns="commercial")).village(0)
    assert "no column for commercial, or it is blank, so it is taken as 0" in warnings(appraisal)[0]


def test_adopting_all_three_crop_gains_draws_no_warning():
    gains = {"border_gain_per_acre": 500, "market_gain_per_acre": 400, "extra_wages_per_acre": 10}
    assert warnings(village(crop_change="", **gains)) == []


def test_a_substation_without_a_network_draws_one_warning_with_its_remedy():
    remarks = load_inputs(pd.DataFrame([KAMBALAPADU]), None, {"substation_cost": 5000}).remarks
    (told,) = (each for each in remarks if "substation_cost" in each.message)
    assert "add a Network sheet" in told.remedy
