"""Demand curves, take-up and kits. The figures are the method's checks, or are worked by hand."""

import math

import numpy as np
import pytest
from scipy.integrate import quad

from appraisal import InputError
from appraisal.analysis.benefit_curves import under_other_curve
from appraisal.analysis.what_if import settled
from tests.model.plain import (
    ECONOMIC,
    FINANCIAL,
    HOMES_ONLY,
    KIT,
    PLAIN,
    YEARS,
    each_class,
    plain,
    shown,
    warnings,
    with_sheets,
)

DEARER = each_class("tariff", 0.2) | each_class("reference_tariff", 0.062)
MILLS = {"displaced_kwh_industrial": 4000, "displaced_price_industrial": 0.35}
PUMPS = {
    "agricultural": 10,
    "acres": 40,
    "border_gain_per_acre": 300,
    "market_gain_per_acre": 250,
    "extra_wages_per_acre": 0,
}
THETA = (0.4 - 0.062) / math.log(3)


@pytest.mark.parametrize(
    ("overrides", "kwh", "financial", "economic"),
    [
        ({}, 657, FINANCIAL, ECONOMIC),
        (DEARER, 419.5, 78_840, 174_729),
        (DEARER | {"benefit_curve": "constant_elasticity"}, 329.5, 53_628, 126_981),
        (MILLS, 657, FINANCIAL, 250_702),
        ({"displaced_subsidy_domestic": 0.1}, 657, FINANCIAL, 252_144),
        ({"connection_shares": "40%; 30%; 20%", "connection_cost": 100}, 657, -164_802, 121_336),
    ],
)
def test_the_methods_checks(overrides, kwh, financial, economic):
    figure = shown(overrides)
    assert figure("domestic_use") == pytest.approx(kwh, abs=0.05)
    assert (figure("financial_npv"), figure("economic_npv")) == pytest.approx((financial, economic), abs=0.5)


@pytest.mark.parametrize(("cost", "npv"), [(250, -57_019), (120, 18_955)])
def test_the_methods_check_of_a_kit(cost, npv):
    figure = shown(KIT | {"standalone_cost_domestic": cost})
    assert figure("standalone_economic_npv") == pytest.approx(npv, abs=0.5)
    assert figure("standalone_demand_met") == pytest.approx(27_000 / 224_390)


def test_home_systems_are_one_to_a_home_with_no_lines():
    kit = KIT | {"standalone_life_domestic": 7, "kwh_domestic": 100, "displaced_kwh": 30}
    figure = shown(kit, ht_km=40, domestic=100, **HOMES_ONLY)
    bought = sum(1.1**-year for year in (0, 7, 14, 21, 28)) - 5 / 7 * 1.1**-30
    assert figure("standalone_capital_cost") == 100 * 250
    assert figure("standalone_cost_per_kwh") == pytest.approx((250 * bought / YEARS + 5) / 100)
    assert figure("standalone_cost_per_kwh") == pytest.approx(0.56, abs=0.01)


@pytest.mark.parametrize(
    ("curve", "price_at"),
    [
        ("semi_log", lambda q: 0.062 - THETA * math.log(q / 657)),
        ("constant_elasticity", lambda q: 0.062 * (q / 657) ** (math.log(0.062 / 0.4) / math.log(3))),
    ],
)
def test_a_kits_worth_is_the_area_under_the_curve(curve, price_at):
    figure = shown(KIT | {"standalone_kwh_domestic": 400, "benefit_curve": curve})
    assert figure("standalone_domestic_benefit") == pytest.approx(0.4 * 219 + quad(price_at, 219, 400)[0])


def test_an_elasticity_of_minus_one():
    overrides = {"benefit_curve": "constant_elasticity", "displaced_price_per_kwh": 0.186}
    assert shown(overrides)("domestic_benefit") == pytest.approx(0.186 * 219 * (1 + math.log(3)))


def test_above_todays_price_use_stays_and_the_run_warns():
    village = plain({"tariff_domestic": 0.5, "reference_tariff_domestic": 0.062})
    assert village.evaluation.number("domestic_use") == 219
    assert village.evaluation.number("domestic_benefit") == pytest.approx(0.4 * 219)
    assert any("(grid) exceed what the electricity is worth" in each for each in warnings(village))


def test_a_price_of_zero_has_no_constant_elasticity():
    with pytest.raises(InputError, match="Set benefit_curve to semi_log"):
        plain({"benefit_curve": "constant_elasticity", "tariff_domestic": 0})


def test_a_tariff_in_a_scenario_moves_along_the_curve(tmp_path):
    scenarios = (
        "scenario,tariff_domestic,tariff_commercial,tariff_industrial\nCost-reflective,0.35,0.35,0.35\n"
    )
    base, dearer = with_sheets(tmp_path, scenarios=scenarios).scenarios
    kwh = 657 * math.exp(-(0.35 - 0.062) / THETA)
    lost = (657 * 0.062 + THETA * 657) - (kwh * 0.35 + THETA * kwh) - 0.09 * (657 - kwh)
    assert base.total("economic_npv") - dearer.total("economic_npv") == pytest.approx(270 * lost * YEARS)
    assert dearer.total("economic_npv") < ECONOMIC


def test_a_typed_tariff_with_the_sets_use_draws_a_warning():
    def is_warned(overrides):
        return any("buying as much" in each for each in warnings(plain(overrides)))

    assert is_warned({"tariff_domestic": 0.2})
    assert not is_warned({"tariff_domestic": 0.062})
    assert not is_warned({"tariff_domestic": 0.2, "kwh_domestic": 400})
    assert not is_warned({"tariff_domestic": 0.2, "reference_tariff_domestic": 0.062})


@pytest.mark.parametrize("curve", ["semi_log", "constant_elasticity"])
@pytest.mark.parametrize("seed", range(3))
def test_no_tariff_beats_the_economic_cost_of_one_more_kwh(curve, seed):
    random = np.random.default_rng(seed)
    cost, price = random.uniform(0.05, 0.3), random.uniform(0.03, 0.3)
    run = {
        "benefit_curve": curve,
        "reference_tariff_domestic": price,
        "demand_growth": 0.02,
        "demand_build_up_years": 3,
    }
    evaluation = plain(run | {"economic_energy_cost_per_kwh": cost}).evaluation
    npvs = evaluation.changed({"tariff_domestic": [cost, *random.uniform(0.01, 0.6, 200)]}).column(
        "economic_npv"
    )
    assert npvs.argmax() == 0 and np.ptp(npvs) > 1000


@pytest.mark.parametrize(
    "sheets",
    [{}, {"tariffs": "class,monthly_fee,up_to_kwh,price_per_kwh\ncommercial,1,40,0.05\ncommercial,,,0.2\n"}],
)
def test_with_use_held_no_tariff_or_fee_moves_the_economic_npv(tmp_path, sheets):
    # A home that buys today what it would use tomorrow does not respond to the price.
    run = KIT | {
        "displaced_kwh": 657,
        "connection_fee": 30,
        "demand_build_up_years": 4,
        "standalone_fee_domestic": 10,
    }
    village = with_sheets(tmp_path, run | {"minigrid_tariff_industrial": 0.3}, **sheets).village(0)
    model, random = village.model, np.random.default_rng(1)
    prices = [
        name
        for name in model.inputs
        if "tariff_" in name and "of_set" not in name and name.startswith(("tariff", "minigrid_tariff"))
    ]
    changes = {name: village.evaluation.number(name) * random.uniform(0.2, 3, 50) for name in prices}
    changes |= {name: random.uniform(0, 90, 50) for name in ("connection_fee", "standalone_fee_domestic")}
    varied = settled(model, village.evaluation).changed(
        changes | {"collection_rate": random.uniform(0.3, 1, 50)}
    )
    for appraisal in model.appraisals.values():
        assert varied.column(appraisal.economic.npv) == pytest.approx(
            village.evaluation.number(appraisal.economic.npv)
        )
        assert np.ptp(varied.column(appraisal.financial.npv)) > 1000


def test_an_options_own_tariff_sizes_its_plant_and_leaves_the_grid_alone():
    base, own = (shown(each, **HOMES_ONLY) for each in ({}, {"minigrid_tariff_domestic": 0.3}))
    share = math.exp(-(0.3 - 0.062) / (0.338 / math.log(base("minigrid_domestic_promised_kwh") / 219)))
    assert own("minigrid_pv_kw") == pytest.approx(base("minigrid_pv_kw") * share)
    assert own("economic_npv") == base("economic_npv")


def test_pumps_are_worth_their_crops_and_the_diesel_that_they_stop_buying():
    base = shown(**PUMPS)("economic_npv")
    diesel = {"displaced_kwh_agricultural": 1500, "displaced_price_agricultural": 0.3}
    assert shown(diesel, **PUMPS)("economic_npv") - base == pytest.approx(10 * 1500 * 0.3 * YEARS)


def test_a_solar_pump_takes_the_pumpsets_place():
    kit = {
        "standalone_cost_agricultural": 2000,
        "standalone_life_agricultural": 15,
        "standalone_upkeep_agricultural": 20,
        "standalone_kwh_agricultural": 3000,
    }
    npv = 40 * 300 * 3000 / 4000 * YEARS - 10 * (2000 * (1 + 1.1**-15) + 20 * YEARS)
    assert shown(kit, **PUMPS)("standalone_economic_npv") == pytest.approx(npv)


def test_kits_and_pumpsets_are_bought_as_customers_connect():
    shares = {1: 0.5, 2: 0.3}
    figure = shown(KIT | {"connection_shares": "50%; 30%"}, **PUMPS)

    def bought(life):
        return sum(share * 1.1**-year for first, share in shares.items() for year in range(first, 31, life))

    # A kit is replaced in the sixth year that it serves. The last, of year 25, has one year left.
    kits = sum(
        share * 1.1**-year for first, share in shares.items() for year in (first, *range(first + 5, 30, 6))
    )
    left = 0.3 / 6 * 1.1**-30
    connected = 0.8 * YEARS - 0.3 / 1.1
    assert figure("standalone_economic_npv") == pytest.approx(270 * (35 * connected - 250 * (kits - left)))
    assert figure("pv_pumpsets") == pytest.approx(10 * (500 * bought(15) + 50 * connected))


@pytest.mark.parametrize("life", [1, 4, 6, 30, 40])
def test_take_up_all_at_once_puts_off_only_the_first_kit(life):
    run = KIT | {"standalone_life_domestic": life}
    blank, at_once = (
        shown(run | more)("standalone_economic_npv") for more in ({}, {"connection_shares": "100%"})
    )
    assert at_once - blank == pytest.approx(270 * 250 * (1 - 1 / 1.1))


@pytest.mark.parametrize("shares", ["60%; 50%", "0%"])
def test_impossible_shares_of_take_up_are_refused(shares):
    with pytest.raises(InputError, match="customers who connect in each year add up to"):
        plain({"connection_shares": shares})


def test_a_tier_stands_for_its_kwh():
    assert shown({"tier_domestic": 3}, **HOMES_ONLY)("annual_kwh") == 270 * 365


def test_no_price_of_a_pumpset_is_asked_where_there_are_no_pumps(tmp_path):
    prices = {
        "currency": "EUR",
        "price_year": "2026",
        "ht_cost_per_km": 6000,
        "lt_cost_per_km": 3500,
        "transformer_cost_100kva": 3000,
    }
    prices |= {"energy_cost_per_kwh": 0.09, "tariff_domestic": 0.062}
    homes = [PLAIN | HOMES_ONLY]
    programme = with_sheets(tmp_path, prices | {"displaced_price_per_kwh": 0.4}, homes)
    assert programme.village(0).evaluation.number("financial_npv") == pytest.approx(
        -73_500 - (1470 + 0.028 * 270 * 657) * YEARS
    )
    with pytest.raises(InputError, match="pumpset_cost"):
        with_sheets(tmp_path, prices, [PLAIN | HOMES_ONLY | PUMPS])


def test_diesel_that_counts_for_carbon_only_is_pointed_out():
    assert any("carbon only" in each for each in warnings(plain({"diesel_displaced": 5000})))
    assert not any("carbon only" in each for each in warnings(plain(MILLS | {"diesel_displaced": 5000})))


def test_fuel_that_counts_as_money_only_is_pointed_out_where_carbon_has_a_price():
    priced = {"carbon_price": 40}
    runs = (MILLS | priced, MILLS, priced, MILLS | priced | {"diesel_displaced": 5000})
    told = [any("its carbon is not counted" in each for each in warnings(plain(run))) for run in runs]
    assert told == [True, False, False, False]


def test_the_other_curve_is_shown_only_where_it_changes_the_sign():
    assert under_other_curve(plain()) is None
    other = under_other_curve(plain({"minigrid_running_cost": 50_000}, ht_km=35))
    assert other.name == "constant_elasticity" and other.npv < 0 < other.npv_as_run


def test_lifetime_carbon_and_the_npv_without_it():
    figure = shown({"carbon_price": 50})
    tonnes = (270 * 219 * 3.25 - 224_390 * 1.13) / 1000
    assert figure("grid_co2_avoided") == pytest.approx(30 * tonnes)
    assert figure("economic_npv") == pytest.approx(ECONOMIC + 50 * tonnes * YEARS, abs=0.5)
    assert figure("full_cost_npv_without_carbon") == pytest.approx(ECONOMIC, abs=0.5)
