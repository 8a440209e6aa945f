"""The model against what the 1983 study prints."""

import pytest

from appraisal import appraise
from tests.helpers import BUILD, DEMAND, INDIA, OPERATING, SUPPLY, figures, printed

STAGES = ("financial_npv", "economic_npv", "savings_adjusted_npv", "distribution_adjusted_npv")
# As shares of the village's capital cost.
TOLERANCES = (0.01, 0.01, 0.015, 0.02)
NPVS = printed("printed-npv.csv")


@pytest.fixture(scope="module")
def results():
    return appraise(INDIA).results.set_index("village")


@pytest.mark.parametrize(
    ("stage", "value"), list(zip(STAGES, (-122_409, -113_620, -142_551, -267_418), strict=True))
)
def test_kambalapadu(results, stage, value):
    assert results.loc["Kambalapadu", stage] == pytest.approx(value, rel=0.002)


@pytest.mark.parametrize(
    ("row", "stage"),
    [
        pytest.param(row, n, id=f"{row['village']}-{n + 1}")
        for row in NPVS
        for n in range(int(row["stages_reproduced"]))
    ],
)
def test_reproduced_stage(results, row, stage):
    ours = results.loc[row["village"]]
    assert ours[STAGES[stage]] == pytest.approx(
        float(row[STAGES[stage]]), abs=TOLERANCES[stage] * ours.capital_cost
    )


def test_villages_without_acres_keep_the_printed_ratios(results):
    unirrigated = [row for row in NPVS if row["financial_npv"] == row["economic_npv"]]
    assert len(unirrigated) == 11
    for row in unirrigated:
        ours = results.loc[row["village"]]
        for stage in STAGES[2:]:
            assert ours[stage] / ours.financial_npv == pytest.approx(
                float(row[stage]) / float(row[STAGES[0]]), abs=1e-4
            )


def test_printed_yearly_use_and_capital(results):
    assert results.annual_kwh[["Kambalapadu", "Dhanora", "Sherpur"]].tolist() == [10_610, 10_280, 286_420]
    assert results.capital_cost["Kambalapadu"] == pytest.approx(138_745)
    assert results.capital_cost["Garikapadu"] == pytest.approx(
        9.99 * 21_900 + 4.02 * 22_700 + 12_200 + 15_900
    )


def test_social_profit_per_kwh(results):
    ours = results.loc["Sherpur"]
    assert ours.social_profit_per_kwh == pytest.approx(1.18, abs=0.02)
    assert ours.social_profit_per_kwh == pytest.approx(ours.social_npv / (286_420 * 8.055), rel=1e-4)


def test_full_cost_reverses_garla_dine(results):
    assert results.loc["Garla Dine", ["economic_npv", "full_cost_economic_npv"]].tolist() == pytest.approx(
        [166_450, -8_378], abs=1
    )


def test_timing_rows():
    value = figures()
    rows = ("build_shares", "operating", "demand", "local_build", "local_operating", "local_grown_demand")
    expected = [BUILD, OPERATING, DEMAND, 0.800610, 6.421543, 5.142511]
    assert [value(f"pv_{row}") for row in rows] == pytest.approx(expected, abs=1e-6)


def test_crop_gain_from_the_budgets():
    assert figures()("border_gain_per_acre") == pytest.approx(714.8, abs=0.05)


@pytest.mark.parametrize(
    ("name", "derived", "within", "used"),
    [
        ("shadow_exchange_ratio", 1.27, 0.005, 1.25),
        ("marginal_product_of_capital", 0.12, 1e-9, 0.12),
        ("consumption_rate_of_interest", 0.105, 1e-9, 0.11),
        ("investment_value", 1.3226, 5e-5, 1.32),
        ("national_shadow_wage_ratio", 0.628, 5e-4, 0.60),
        ("private_savings_factor", 0.113, 5e-4, 0.11),
        ("global_distribution_weight", 1.686, 5e-4, 1.68),
        ("consumer_weight", 0.101, 5e-4, 0.10),
        ("worker_weight", 0.32, 5e-3, 0.32),
        ("accounting_rate_of_interest", 0.121, 5e-4, 0.12),
        ("generation_capital_per_kwh", 0.189, 5e-4, 0.19),
        ("coal_cost_per_kwh", 0.0418, 5e-5, 0.0417),
        ("station_upkeep_per_kwh", 0.024, 5e-4, 0.022),
        ("transmission_cost_per_kwh", 0.037, 5e-4, 0.04),
        ("substation_cost_per_kwh", 0.0138, 5e-5, 0.0139),
        ("energy_cost_per_kwh", 0.375, 5e-4, 0.38),
        ("investment_index", 1.565, 1e-3, 1.56),
        ("digester_scale_exponent", 0.715, 5e-4, 0.70),
        ("digester_cost_coefficient", 164.7, 0.05, 165),
        ("extra_line_factor", 0.9023, 5e-5, 0.902292),
    ],
)
def test_derived_and_used(name, derived, within, used):
    value = figures()
    assert value(f"{name}_derived") == pytest.approx(derived, abs=within)
    assert value(name) == pytest.approx(used, abs=1e-6)


def test_critical_consumption():
    assert figures()("critical_consumption") == pytest.approx(1248, abs=0.5)


@pytest.mark.parametrize(("rate", "value"), [(0.10, 1.58), (0.08, 2.56), (0.06, 6.83)])
def test_value_of_investment_at_other_rates(rate, value):
    derived = figures({"consumption_rate_of_interest": rate})("investment_value_derived")
    assert derived == pytest.approx(value, abs=0.005)


@pytest.mark.parametrize(
    "row",
    [row for row in printed("printed-supply.csv") if row["reproduced"] == "yes"],
    ids=lambda row: "-".join(list(row.values())[:4]),
)
def test_reproduced_supply_figure(row):
    overrides = {name: row[name] for name in ("energy_multiplier", "load_multiplier")}
    ours = (
        appraise(SUPPLY, overrides=overrides).results.set_index("village").loc[row["village"], row["figure"]]
    )
    assert ours == pytest.approx(float(row["printed"]), abs=0.1 if row["figure"].endswith("km") else 0.02)


@pytest.mark.parametrize(
    ("plant", "cost", "within"),
    [
        ("wind_pump", 0.90, 0.005),
        ("wind_electric", 3.27, 0.02),
        ("solar_thermal", 65, 0.5),
        ("solar_pv", 21, 0.5),
    ],
)
def test_plant_cost(plant, cost, within):
    assert figures()(f"{plant}_plant_cost_per_kwh") == pytest.approx(cost, abs=within)


def test_chennapuram():
    ours = appraise(SUPPLY).results.iloc[0]
    assert (ours.generator_kw, ours.wind_electric_units, ours.biogas_feasible) == (28, 12, "yes")
    assert ours.biogas_ft3_per_day == pytest.approx(899, abs=0.5)
    assert ours.biogas_capital_cost == pytest.approx(128_243, abs=10)
    assert (ours.dung_needed_kg, ours.dung_available_kg) == pytest.approx((135, 437), abs=1)
    assert ours.wind_electric_cost_per_kwh == pytest.approx(15.54, abs=0.005)
    scheduled = appraise(SUPPLY, overrides={"pump_simultaneity": 0.5}).results.iloc[0]
    assert scheduled.biogas_cost_per_kwh == pytest.approx(1.62, abs=0.02)
