import numpy_financial as npf
import pytest

from appraisal import appraise
from tests.helpers import KAMBALAPADU, SUPPLY, errors, figures, folder, printed

HYDRO = "plant,capital,paid_in_year,life,running_cost,kwh,kw\nMicro-hydro,30000,0,30,600,20000,20\n"
LOCAL_BUILD, LOCAL_OPERATING, LOCAL_DEMAND = 0.800610, 6.421543, 5.142511


@pytest.mark.parametrize(
    ("columns", "answer", "cheapest"),
    [
        ({}, "unknown", "biogas"),
        ({"cattle": 48}, "no", "grid"),
        ({"cattle": 49}, "yes", "biogas"),
        ({"cattle": 49, "population": 1}, "yes", "biogas"),
        ({"population": 1000, "households": 9}, "no", "grid"),
        ({"population": 53, "households": 100}, "no", "grid"),
        ({"households": 10}, "yes", "biogas"),
    ],
)
def test_biogas_needs_dung(columns, answer, cheapest):
    # 775 ft³ a day needs 116.3 kg, or 48.4 head.
    value = figures(**columns)
    assert (value("biogas_feasible"), value("least_cost_option")) == (answer, cheapest)


@pytest.mark.parametrize(
    ("wind", "pump", "generator"), [(5, "no", "no"), (6, "yes", "no"), (12, "yes", "yes"), (36, "no", "yes")]
)
def test_windmills_need_wind(wind, pump, generator):
    value = figures(wind_kmh=wind)
    assert (value("wind_pump_feasible"), value("wind_electric_feasible")) == (pump, generator)


def test_the_wind_pump_is_never_the_least_cost_option():
    value = figures(wind_kmh=20, cattle=0)
    assert value("wind_pump_cost_per_kwh") < value("grid_cost_per_kwh")
    assert value("least_cost_option") == "grid"


@pytest.mark.parametrize(
    ("columns", "verdict"),
    [
        ({"years_until_grid": 10, "wind_kmh": 10}, "yes"),
        ({"years_until_grid": 9, "wind_kmh": 10}, "no"),
        ({"years_until_grid": 10, "wind_kmh": 2}, "no"),
        ({"years_until_grid": 10}, "unknown"),
        ({"wind_kmh": 10}, "unknown"),
    ],
)
def test_wind_pump_as_a_stopgap(columns, verdict):
    value = figures(**columns)
    assert value("wind_pump_payback_years") == pytest.approx(float(npf.nper(0.12, 3 * 714.8125, -12_000)))
    assert value("wind_pump_worth_installing") == verdict


def test_a_wind_pump_may_never_pay_back():
    assert figures(acres=2)("wind_pump_payback_years") == "never pays back"


def test_generator_upkeep_and_replacement():
    extra = 15 * 2400 * (0.05 * LOCAL_OPERATING + 1.12**-13 + 1.12**-23) / (10_610 * LOCAL_DEMAND)
    dearer = figures({"generator_upkeep_share": 0.05, "generator_life": 10})("biogas_cost_per_kwh")
    assert dearer - figures()("biogas_cost_per_kwh") == pytest.approx(extra, rel=1e-5)


def test_the_stages_credit_the_generators_unused_life():
    # Bought again in years 15 and 27, so half of the last one is left in year 32.
    extra = 15 * 2400 * (1.12**-15 + 1.12**-27 - 0.5 * 1.12**-32)
    for name in ("biogas_financial_npv", "biogas_economic_npv"):
        assert figures()(name) - figures({"generator_life": 12})(name) == pytest.approx(extra)


def test_break_even_distance_on_equal_timing():
    line = LOCAL_BUILD + 0.03 * LOCAL_OPERATING
    value = figures()
    budget = (value("biogas_cost_per_kwh") - 0.38) * 10_610 * LOCAL_DEMAND / line
    assert value("same_timing_biogas_break_even_km") == pytest.approx(
        (budget - 62_425 - 15_000) / 21_900, rel=1e-4
    )


def test_added_line_carries_its_upkeep():
    added = 62_425 * 0.902292 / (10_610 * 4.099579)
    assert figures({"load_multiplier": 2})("grid_cost_per_kwh") - figures()(
        "grid_cost_per_kwh"
    ) == pytest.approx(added, rel=1e-5)


def test_multipliers_leave_the_five_stages_alone():
    assert figures({"energy_multiplier": 2, "load_multiplier": 2})("social_npv") == figures()("social_npv")


def test_the_five_demand_cases_give_the_printed_grid_costs():
    rows = printed("printed-supply.csv")
    costs = [
        float(row["printed"])
        for row in rows
        if (row["village"], row["figure"]) == ("Chingapalli", "grid_cost_per_kwh")
    ]
    ours = appraise(SUPPLY).results.iloc[2]
    assert [ours[f"case{n}_grid_cost_per_kwh"] for n in range(1, 6)] == pytest.approx(costs, abs=0.02)


def test_a_plant_of_ones_own(tmp_path):
    ours = appraise(folder(tmp_path, plants=HYDRO)).results.iloc[0]
    yearly = -npf.pmt(0.12, 30, 30_000) + 600
    cost = (yearly * LOCAL_OPERATING + 62_425 * (LOCAL_BUILD + 0.03 * LOCAL_OPERATING)) / (
        10_610 * LOCAL_DEMAND
    )
    assert (ours.micro_hydro_plant_cost_per_kwh, ours.micro_hydro_cost_per_kwh) == pytest.approx(
        (yearly / 20_000, cost), rel=1e-5
    )
    assert (ours.least_cost_option, ours.micro_hydro_break_even_km) == ("micro_hydro", 0)


def test_a_row_changes_only_the_cells_that_it_fills(tmp_path):
    ours = appraise(folder(tmp_path, plants="plant,capital\nSolar photovoltaic,80000\n")).results.iloc[0]
    assert ours.solar_pv_plant_cost_per_kwh == pytest.approx(2.142, abs=1e-3)


@pytest.mark.parametrize(
    ("plants", "message"),
    [
        (HYDRO.replace(",600,", ",,"), 'cell A2: The plant "Micro-hydro" has no running_cost'),
        (HYDRO.replace("Micro-hydro", "Grid"), 'gives "grid", which the appraisal already has'),
        (HYDRO.replace(",20\n", ",0\n"), "cell G2: kw must be above 0"),
        ("plant,replacement_cost\nsolar_pv,100\n", "a cost or an interval, but not both"),
    ],
)
def test_a_bad_plant_is_refused(tmp_path, plants, message):
    assert message in errors(folder(tmp_path, [KAMBALAPADU], plants=plants))[0]


def test_a_local_source_pays_for_the_connections_too():
    extra = 2200 * (LOCAL_BUILD + 0.03 * LOCAL_OPERATING) / (10_610 * LOCAL_DEMAND)
    dearer = figures({"connection_cost": 100})("biogas_cost_per_kwh")
    assert dearer - figures()("biogas_cost_per_kwh") == pytest.approx(extra, rel=1e-5)


@pytest.mark.parametrize(("step", "years_of_growth"), [(5, 0), (10, 5), (30, 25)])
def test_a_digester_is_built_for_the_highest_demand_of_its_first_step(step, years_of_growth):
    gas = 10_610 * 1.02**years_of_growth / (0.15 * 0.25 * 365)
    shown = figures({"demand_growth": 0.02, "expansion_years": step})
    assert shown("biogas_ft3_per_day") == pytest.approx(gas)


def test_on_equal_timing_the_grids_demand_grows_from_the_same_year():
    grown = sum(min(1, age / 5) * 1.02 ** max(0, age - 5) / 1.12 ** (age + 2) for age in range(1, 31))
    assert figures({"demand_growth": 0.02})("same_timing_grid_discounted_kwh") == pytest.approx(
        10_610 * grown
    )
