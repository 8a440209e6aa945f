"""The tornado, the setbacks and the risk follow the recommendation, on the plain village."""

import pytest
from scipy import stats

from appraisal.analysis.programme_sensitivity import programme_sensitivity
from appraisal.analysis.risk import village_risk
from appraisal.analysis.sensitivity import sensitivity
from appraisal.analysis.setbacks import programme_setbacks, village_setbacks
from appraisal.model.options import local
from appraisal.model.options.minigrid.service import promised_hours
from appraisal.model.timing import discount_rate
from appraisal.output.opening import open_programme
from tests.helpers import KAMBALAPADU, folder
from tests.model.plain import CAPITAL, ECONOMIC, HOMES_ONLY, PLAIN, YEARS, plain, warnings, with_sheets

UPKEPT = 1 + 0.02 * YEARS
A_KM = 6_000 * UPKEPT
UNCERTAIN_LINE = "name,value,distribution,low,high\nht_cost_per_km,6000,uniform,0,30000\n"
# The second gains less by 5 km of line, and the third is too small to serve.
DISTRICT = (
    PLAIN,
    PLAIN | {"village": "Further", "ht_km": 15},
    PLAIN | HOMES_ONLY | {"village": "Hamlet", "domestic": 2, "ht_km": 50},
)


@pytest.fixture(scope="module")
def district(tmp_path_factory):
    found = with_sheets(tmp_path_factory.mktemp("district"), None, DISTRICT, parameters=UNCERTAIN_LINE)
    assert found.recommendation.option.tolist() == ["grid", "grid", "none"]
    return found


def by_key(found):
    return {each.node.key: each for each in found.effects}


def test_the_runner_up_takes_over_where_the_line_has_used_up_the_margin(district):
    village = district.village(0)
    line, answer = by_key(sensitivity(village))["ht_km"], village.recommended
    assert line.switching_value == pytest.approx(10 + ECONOMIC / A_KM, abs=1e-3)
    assert line.takeover_value == pytest.approx(10 + answer.margin / A_KM, abs=1e-3)
    assert line.takeover_option == answer.runner_up


def test_the_chance_that_the_choice_stands_is_that_of_a_line_below_that_price(district):
    village = district.village(0)
    price = 6_000 + village.recommended.margin / (10 * UPKEPT)
    assert village_risk(village).chance_best == pytest.approx(stats.uniform(0, 30_000).cdf(price), abs=0.015)


def test_a_programmes_tornado_counts_only_what_is_built(district):
    found, total = programme_sensitivity(district), 2 * ECONOMIC - 5 * A_KM
    price, length = by_key(found)["ht_cost_per_km"], by_key(found)["ht_km"]
    assert found.base == pytest.approx(total, abs=1)
    assert [price.npv_at_high, length.npv_at_high] == pytest.approx([total - 0.2 * 25 * A_KM] * 2, abs=1)
    assert length.is_factor and length.switching_value == pytest.approx(1 + total / (25 * A_KM), abs=1e-4)


def test_an_overrun_falls_on_the_capital_and_upkeep_of_the_villages_that_are_served(district):
    own, whole = village_setbacks(district.village(0)), programme_setbacks(district)
    assert own.npvs["overrun"] == pytest.approx(ECONOMIC - 0.2 * CAPITAL * UPKEPT, abs=1)
    assert whole.npvs["overrun"] - whole.base == pytest.approx(-0.2 * (2 * CAPITAL + 30_000) * UPKEPT, abs=1)
    assert own.failed == whole.failed == ()


def test_building_more_slowly_with_the_same_start_is_not_offered_as_a_gain():
    village = plain(**HOMES_ONLY, ht_km=60)
    found = sensitivity(village, among={local.build_years, discount_rate})
    assert village.focus.key == "minigrid" and list(by_key(found)) == ["discount_rate"]


def test_what_acts_through_a_mini_grids_sizes_is_not_varied_with_them_held(tmp_path):
    rows = "name,value,distribution,deviation\nminigrid_hours,12,normal,20%\npanel_derating,0.8,normal,10%\n"
    found = with_sheets(tmp_path, {"minigrid_breakdown_hours": 30}, parameters=rows)
    assert not found.inputs.uncertainties
    assert sum("acts through the mini-grid's sizes" in each for each in warnings(found)) == 2
    npv = found.inputs.model.appraisals["minigrid"].economic.npv
    assert not sensitivity(found.village(0), npv, among=[promised_hours]).effects


@pytest.mark.parametrize("overrides", [{}, {"budget": 10**8}])
def test_a_scenario_that_rules_out_the_recommended_option_reverses_the_verdict(tmp_path, overrides):
    farms = KAMBALAPADU | {"ht_km": 20, "acres": 50, "crop_change": "more cotton", "cattle": 500}
    source = folder(tmp_path, [farms], scenarios="scenario,cattle\nDrought,5\nGood year,600\n")
    found = open_programme(source, None, overrides)
    assert found.recommendation.option.tolist() == ["biogas"]
    assert [each.reversals for each in found.scenarios] == [0, 1, 0]
    (told,) = [each for each in warnings(found) if "rules out" in each]
    assert "Drought" in told and "Kambalapadu" in told
