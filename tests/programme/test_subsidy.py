"""Subsidy, break-even use, the demand curves of kenya-2015, and estimates from population."""

import math

import pandas as pd
import pytest

from appraisal.output.opening import open_programme
from tests.helpers import DEMAND, OPERATING, errors, figures
from tests.programme.cases import BUILT, HOME, KM, homes, remarks, results

# Maqelepo 2022, table 2.
CURVES = {
    2009: (52.72, -0.98, -0.77, -0.18),
    2010: (50.23, 0.47, 1.11, 0.43),
    2011: (45.22, -1.18, -0.46, -0.14),
    2012: (45.21, -1.03, -0.83, -0.13),
    2013: (40.57, 0.15, 5.03, 1.16),
}
YEARS = [2005, *CURVES, 2020]


def yearly_kwh(connected):
    steady, alpha, beta0, beta1 = CURVES[min(max(connected, 2009), 2013)]
    months = [steady * (1 - math.exp(-alpha * (beta0 + k * beta1))) for k in range(360)]
    return [sum(months[start : start + 12]) for start in range(0, 360, 12)]


def kenya(villages, **overrides):
    return open_programme(pd.DataFrame(villages).drop(columns="transformers_kva"), "kenya-2015", overrides)


@pytest.fixture(scope="module")
def mean_costs():
    """The paper's two mean capital costs on the 2011 curve, and then a village of each year."""
    villages = [
        homes("Mean", 22, ht_km=0, connection_year=year, connection_cost=capital - 79)
        for capital, year in [(3857, 2011), (3988, 2011), *((3857, year) for year in YEARS)]
    ]
    return kenya(villages, demand_growth=0)


@pytest.mark.parametrize(
    ("row", "by_the_method", "printed"),
    [(0, (5153, 355, 0.547), (5118, 353, 0.54)), (1, (5365, 368, 0.563), (5330, 365, 0.55))],
)
def test_the_papers_mean_costs_give_its_subsidy_and_break_evens(mean_costs, row, by_the_method, printed):
    shown = mean_costs.village(row).evaluation.shown
    found = (shown("subsidy_per_connection"), shown("break_even_monthly_kwh"), shown("break_even_tariff"))
    assert (round(found[0]), round(found[1]), round(found[2], 3)) == by_the_method
    assert found[:2] == pytest.approx(printed[:2], rel=0.01)
    assert found[2] == pytest.approx(printed[2], rel=0.025)


def test_each_year_of_connection_follows_its_curve_month_by_month(mean_costs):
    assert [round(kwh) for kwh in yearly_kwh(2011)[:4]] == [394, 522, 540, 542]
    for row, year in enumerate(YEARS, 2):
        evaluation = mean_costs.village(row).evaluation
        for name in ("delivered_kwh", "minigrid_delivered_kwh"):
            assert evaluation.series(name)[:32] / 22 == pytest.approx([0, *yearly_kwh(year), 0]), year


def test_undiscounted_break_evens_are_simple_payback(mean_costs):
    shown, to_recover = mean_costs.village(0).evaluation.shown, 3857 * (1 + 0.025 * 30) - 350
    assert shown("undiscounted_break_even_monthly_kwh") == pytest.approx(to_recover / 0.056 / 360)
    assert shown("undiscounted_break_even_tariff") == pytest.approx(
        0.102 + to_recover / sum(yearly_kwh(2011))
    )


def test_a_minigrid_that_sells_below_its_cost_has_no_break_even_use(mean_costs):
    shown = mean_costs.village(0).evaluation.shown
    assert shown("minigrid_break_even_monthly_kwh") == "a kWh earns no more than it costs"


def test_a_minigrid_built_for_its_break_even_use_needs_no_subsidy():
    def minigrid(**overrides):
        village = pd.DataFrame([homes("A", 100, ht_km=5, lt_km=3)])
        settings = {"tariff_domestic": 0.8, "connection_cost": 500, "minigrid_choice": "hybrid"} | overrides
        return open_programme(village, "india-2015", settings).village(0).evaluation.number

    first = minigrid()
    delivered_share = first("undiscounted_minigrid_delivered_kwh") / (30 * 100 * 657)
    for name, rate in (("minigrid_", 0.1), ("minigrid_undiscounted_", 0)):
        again = minigrid(
            discount_rate=0.1,
            financial_discount_rate=rate,
            kwh_domestic=first(f"{name}break_even_monthly_kwh") * 12 / delivered_share,
        )
        assert again("minigrid_financial_npv") == pytest.approx(0, abs=0.01)


def test_subsidy_is_the_loss_and_never_negative():
    def shown(**columns):
        return open_programme(pd.DataFrame([homes("A", **columns)])).village(0).evaluation.shown

    losing = shown(domestic=50, ht_km=2, minigrid_financial_npv=-4000)
    assert losing("subsidy") == pytest.approx(2 * KM - 50 * HOME, rel=1e-6)
    assert losing("break_even_monthly_kwh") == pytest.approx(2 * KM / (0.1 * 50 * OPERATING * 12), rel=1e-6)
    assert (losing("minigrid_subsidy"), losing("minigrid_subsidy_per_connection")) == (4000, 80)
    assert shown(domestic=500, ht_km=1)("subsidy") == 0
    assert shown(domestic=0, ht_km=1)("subsidy_per_connection") == "nobody is connected"
    assert figures(agricultural=30)("break_even_monthly_kwh") == "a kWh earns no more than it costs"


def test_a_typed_use_scales_the_curve_and_a_blank_year_is_refused():
    villages = [homes("A", 1, ht_km=0, connection_year=2011, kwh_domestic=2 * 12 * 45.22)]
    kwh = kenya(villages).village(0).evaluation.series("delivered_kwh")
    assert kwh[1:31] == pytest.approx([2 * each for each in yearly_kwh(2011)])
    frame = pd.DataFrame([*villages, homes("B", 1, ht_km=0)])
    (error,) = errors(frame, "kenya-2015")
    assert "cell J3: connection_year is blank for B" in error


def test_what_kenya_2015_leaves_uncounted_is_said():
    said = remarks(kenya([homes("A", 9, ht_km=1, lt_km=2)]))
    assert "no village bears any of substation_cost" in said
    assert "lt_km adds no cost" in said
    assert "no column for connection_year, or it is blank, so it is taken as 2015" in said


def test_connections_and_line_may_be_estimated_from_population():
    frame = pd.DataFrame({"HAB_NAME": ["A", "A"], "TOT_POPULA": [626, 500], "ht_km": 0})
    estimates = {"household_size": 5, "connected_share": 0.8, "lt_km_per_connection": 0.02}
    programme = open_programme(frame, None, estimates)
    assert list(results(programme).connections) == [101, 80]
    npv = 80 * (240 * 0.1 * DEMAND - 0.02 * 22_700 * BUILT)
    assert results(programme).financial_npv[1] == pytest.approx(npv, rel=1e-5)
    assert "population ÷ household_size × connected_share" in remarks(programme)
    assert "with connected_share and household_size" in "".join(errors(frame))
    (error,) = errors(frame.assign(TOT_POPULA=[626, None]), None, estimates)
    assert "estimated from the population, but that is blank" in error
