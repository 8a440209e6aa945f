"""The sets of 2025: what they hold, and the sense of their answers."""

import numpy as np
import pytest

from appraisal import InputError
from appraisal.output.opening import open_programme
from appraisal.parameters.loader import CURRENT_SETS, load_set, locate_set
from tests.helpers import VILLAGES, errors
from tests.prices.today import SUN, appraised, results, tariffs, villages


@pytest.fixture(scope="module")
def generic():
    return appraised()


def test_a_population_a_distance_a_sun_and_tariffs_give_sensible_answers(generic):
    chosen = results(generic).recommended_option
    assert chosen["Near"] == "grid"
    assert chosen["Far"] != "grid"
    assert chosen["Hamlet"] == "standalone"
    assert not [str(each) for each in generic.inputs.remarks if each.severity == "warning"]


def test_the_grid_for_2500_people_costs_what_a_hand_calculation_gives(generic):
    # 500 households: 400 homes, 30 shops, 5 mills, 2 schools and a clinic, with 99 kW connected.
    lines = 2 * 20_000 + 438 * 0.025 * 15_000
    assert results(generic).capital_cost["Near"] == pytest.approx(lines + 4000 + 60 * 99 + 438 * 140)


def test_every_option_is_said_to_rest_on_benchmarks_though_one_price_is_typed():
    village = appraised(villages({"Near": (2500, 2)}), ht_cost_per_km=18_000).village(0)
    for name in ("financial_npv", "minigrid_financial_npv", "standalone_financial_npv"):
        assert sum("international benchmarks" in each for each in village.caveats(village.model[name])) == 1


def test_a_tariff_for_pumps_moves_nothing_on_a_network_that_has_none(tmp_path):
    (tmp_path / "villages.csv").write_text("village,population\nA,2500\nB,2500\n")
    (tmp_path / "network.csv").write_text("from,to,km\nS,A,2\nA,B,1\n")
    all_four = tariffs(0.15)
    three = {name: price for name, price in all_four.items() if name != "tariff_agricultural"}
    given, left_out = (
        open_programme(tmp_path, "generic-2025", each).recommendation for each in (all_four, three)
    )
    assert left_out.yearly.npv == pytest.approx(left_out.total.npv)
    assert left_out.yearly.irr == pytest.approx(given.yearly.irr)


def test_india_connects_a_large_village_nearby_and_not_one_far_away():
    chosen = results(appraised(parameters="india-2025", tariff=6, latitude=24)).recommended_option
    assert chosen["Near"] == "grid"
    assert "grid" not in (chosen["Far"], chosen["Hamlet"])


def test_a_higher_tariff_creates_no_welfare():
    """Bills are a transfer. Above the cost of a kWh, a dearer one only drives out worthwhile use."""
    prices = [0.12, 0.2, 0.5, 1.2]
    same = villages({str(price): (2500, 2) for price in prices})
    names = ("tariff_domestic", "tariff_commercial", "tariff_industrial", "tariff_agricultural")
    found = results(open_programme(same.assign(**dict.fromkeys(names, prices)), "generic-2025", SUN))
    assert (np.diff(found.economic_npv) < 0).all()
    assert (np.diff(found.financial_npv[:3]) > 0).all()
    assert np.ptp(found.standalone_economic_npv) == pytest.approx(0, abs=1e-6)


@pytest.mark.parametrize("name", CURRENT_SETS)
def test_a_set_holds_no_tariff_sun_or_tax(name):
    held = load_set(locate_set(name)).entries
    local = (
        "tariff_domestic",
        "tariff_commercial",
        "tariff_industrial",
        "tariff_agricultural",
        "tax_",
        "sun_j",
    )
    assert not [key for key in held if key.startswith(local) or key == "sun_yearly"]
    assert any("tariff_domestic" in each for each in errors(villages(), name, SUN))


@pytest.mark.parametrize("name", CURRENT_SETS)
def test_every_value_has_a_source_and_every_cost_a_range(name):
    own = {
        key: each for key, each in load_set(locate_set(name)).entries.items() if "2025" in each.origin.where
    }
    assert all(each.origin.source for each in own.values())
    prices = {key for key, each in own.items() if each.origin.price_year and "reference_tariff" not in key}
    assert len(prices) > 30
    assert not [key for key in prices if own[key].origin.likely is None]


def test_no_dollar_price_passes_into_the_indian_set():
    entries = load_set(locate_set("india-2025")).entries
    generic = load_set(locate_set("generic-2025")).entries
    assert not [
        key for key, each in entries.items() if each.origin.price_year and "generic" in each.origin.where
    ]
    lacking = generic.keys() - entries.keys()
    assert lacking == {"transformer_cost_50kva"}


def test_the_ranges_give_a_risk_analysis_and_a_typed_value_is_not_drawn():
    programme = appraised(lt_cost_per_km=12_000)
    drawn = programme.inputs.uncertainties
    assert (drawn["ht_cost_per_km"].low, drawn["ht_cost_per_km"].high) == (15_000, 26_000)
    assert "lt_cost_per_km" not in drawn
    assert 0 < programme.risk.chance_best[0] < 1


@pytest.mark.parametrize("name", ["india-1980", "india-2015", "kenya-2015"])
def test_the_released_sets_have_no_ranges_to_draw(name):
    assert not any(each.origin.likely for each in load_set(locate_set(name)).entries.values())


@pytest.mark.parametrize(
    ("line", "fault"),
    [
        ("[parameters]\nom_share = { value = 0.02, range = [0.03, 0.04] }", "around the value"),
        ("[parameters]\nom_share = { value = 0.02, range = [0.01, 4] }", "at most 100%"),
        ("[parameters]\nom_share = { value = 0.02, range = 0.01 }", "[lowest, highest]"),
        ("[parameters]\nbuild_shares = { value = [1], range = [0, 1] }", "single quantity"),
        ('asked_first = ["tarif_domestic"]', "tariff_domestic"),
    ],
)
def test_a_faulty_range_or_name_in_a_set_is_refused(tmp_path, line, fault):
    own = tmp_path / "own.toml"
    own.write_text(f'extends = "kenya-2015"\n{line}\n')
    with pytest.raises(InputError, match=fault.replace("[", r"\[")):
        load_set(own)


def test_each_choice_wins_somewhere_in_the_example_district():
    programme = open_programme(VILLAGES / "today")
    assert set(programme.recommendation.option) == {"grid", "minigrid", "standalone", "none"}
    assert not [str(each) for each in programme.inputs.remarks if each.severity == "warning"]
