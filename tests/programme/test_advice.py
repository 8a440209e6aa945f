"""Advice that must stay true where a budget, a network, must-serve and scenarios meet."""

import pytest

from appraisal.analysis.programme_verdict import programme_verdict
from appraisal.analysis.verdict import verdict
from appraisal.output.opening import open_programme
from appraisal.workbook.result.village import village_workbook
from tests.helpers import KAMBALAPADU, folder
from tests.model.plain import KIT, warnings
from tests.programme.cases import FORK, HOME, KM, homes, results, run, three
from tests.programme.test_recommendation import ANY_SERVICE, INDIA_2015, KITS, MIXED, plain
from tests.workbook.recalculation import defined_names, ironcalc_values

# A kit is priced for homes only.
MILL = plain("Mill", 0, industrial=1, ht_km=5)
STREET_LIGHT = "item,kind,amount,per,when\nsafety,benefit,100,village,yearly\n"
AMPLE = pytest.mark.parametrize("budget", [{}, {"budget": 1e9}], ids=["alone", "in an ample budget"])


def reason(programme, row):
    return programme.inputs.setting.words.tell(verdict(programme.village(row)).choice, "reason")


def grounds(programme):
    return programme_verdict(programme).paragraph(programme.inputs.setting.words)


@AMPLE
def test_a_village_that_must_be_served_gets_an_option_that_serves_somebody(tmp_path, budget):
    villages = [MILL, plain("Empty", 0, ht_km=5)]
    found = results(run(tmp_path, villages, KIT | ANY_SERVICE | budget, parameters=INDIA_2015))
    assert found.economic_npv[0] < found.standalone_economic_npv[0] == 0
    assert found.recommended_option[0] in ("grid", "minigrid")
    assert (list(found.recommended_connections), found.recommended_option[1]) == ([1, 0], "none")


@AMPLE
def test_kits_for_nobody_neither_break_even_nor_earn_the_villages_benefit(tmp_path, budget):
    programme = run(tmp_path, [MILL], KIT | budget, parameters=INDIA_2015, items=STREET_LIGHT)
    assert programme.village(0).evaluation.shown("standalone_eligible_npv") == "it would serve nobody"
    assert (programme.recommendation.option[0], programme.recommendation.npv[0]) == ("none", 0)
    assert verdict(programme.village(0)).choice.case == "all_lose"


def test_a_workbook_follows_the_kits_life_and_drops_kits_for_nobody(tmp_path):
    village = [homes("A", 50, ht_km=5, industrial=1)]
    terms = KIT | ANY_SERVICE | {"cattle": 0, "connection_shares": "50%; 30%"}
    path = tmp_path / "village.xlsx"
    path.write_bytes(village_workbook(run(tmp_path, village, terms).village(0)))
    (option,), (npv,) = map(defined_names(path).get, ("out_recommended_option", "out_recommended_npv"))
    edits = ({"in_standalone_life_domestic": 7}, {"in_domestic": 0}, {"in_domestic": 0, "in_industrial": 0})
    found = [ironcalc_values(path, each) for each in edits]
    assert [each[option] for each in found] == ["standalone", "grid", "none"]
    again = run(tmp_path, village, terms | {"standalone_life_domestic": 7})
    assert found[0][npv] == pytest.approx(again.recommendation.total.npv)


def test_a_budget_too_large_to_bind_keeps_the_social_choice(tmp_path):
    social = {"decision_basis": "social", "consumer_weight": 3}
    alone, budgeted, economic = (
        list(run(tmp_path, MIXED, social | more, parameters=INDIA_2015).recommendation.option)
        for more in ({}, {"budget": 1e9}, {"budget": 1e9, "budget_objective": "economic_npv"})
    )
    assert budgeted == alone != economic


def test_a_village_is_not_called_worthless_for_want_of_money_for_a_shared_line(tmp_path):
    # B and C pay for the line together, but neither does alone.
    assert 800 * HOME < 5 * KM and 600 * HOME < 3 * KM and 1400 * HOME > 6 * KM
    programme = run(tmp_path, three(domestic=(0, 800, 600)), {"budget": 1000}, network=FORK)
    assert all("worth serving together" in reason(programme, row) for row in (1, 2))
    hopeless = run(tmp_path, three(), {"budget": 1000}, network=FORK)
    assert verdict(hopeless.village(1)).choice.case in ("all_lose", "only_option_loses")


def test_a_loss_that_the_budget_forces_is_not_called_the_least(tmp_path):
    # The budget pays for 270 kits at 250, and not for the grid at 73,500.
    terms = KIT | ANY_SERVICE | {"budget": 67_500, "minigrid_running_cost": 9000, "panel_cost_per_kw": 9000}
    programme = run(tmp_path, [plain("A", ht_km=10)], terms, parameters=INDIA_2015)
    found = results(programme)
    assert found.recommended_npv[0] == pytest.approx(-57_019, abs=1) and found.economic_npv[0] > 0
    assert "loses least" not in reason(programme, 0)


def test_a_choice_that_ignores_the_wait_for_money_is_not_called_the_best(tmp_path):
    # Kits could be bought at once, and would gain 18,955. The grid waits 29 years.
    village = [plain("A", ht_km=10)]
    late, soon = (
        run(tmp_path, village, KITS | {"budget": years}, parameters=INDIA_2015)
        for years in ([32_400, *[0] * 28, 50_000], [80_000, 50_000])
    )
    assert 0 < late.recommendation.total.npv < 18_955
    assert "best choice" in grounds(soon) and "best choice" not in grounds(late)


@pytest.mark.parametrize(
    ("name", "sheets", "is_warned"),
    [("budget", {}, True), ("max_feeder_km", {"network": FORK}, True), ("max_feeder_km", {}, False)],
)
def test_a_scenario_that_only_a_new_search_could_show_draws_a_warning(tmp_path, name, sheets, is_warned):
    villages = three() if sheets else three(ht_km=(1, 2, 3))
    programme = run(tmp_path, villages, scenarios=f"scenario,{name}\nLess,3\n", **sheets)
    assert any('"Less" keeps the villages' in each for each in warnings(programme)) == is_warned


def test_customers_who_connect_slowly_do_not_make_kits_worth_buying(tmp_path):
    tariffs = {f"tariff_{each}": 6 for each in ("domestic", "commercial", "industrial")}
    source = folder(tmp_path, [{"village": "Far", "households": 900, "ht_km": 45}])
    for shares in ({}, {"connection_shares": "100%"}, {"connection_shares": "50%; 30%; 20%"}):
        assert list(open_programme(source, "india-2025", tariffs | shares).recommendation.option) == ["none"]


def test_a_survey_does_not_promise_what_the_budget_cannot_buy(tmp_path):
    farms = KAMBALAPADU | {"ht_km": 60, "acres": 200, "wind_kmh": 3}
    unknown, surveyed = (run(tmp_path, [farms | more], {"budget": 1000}) for more in ({}, {"cattle": 500}))
    assert list(surveyed.recommendation.option) == ["none"]
    findings = (*programme_verdict(unknown).notes, verdict(unknown.village(0)).survey)
    said = " ".join(map(unknown.inputs.setting.words.tell, findings))
    assert (said.count("may be the choice"), said.count("would be the choice")) == (2, 0)
