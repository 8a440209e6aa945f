"""The programme's report gives the recommendation, and figures that add up to it."""

import re

import pytest

from appraisal.analysis.accounts import accounts_of
from appraisal.output.opening import open_programme
from appraisal.report import programme_html
from tests.helpers import BUILD, INDIA
from tests.prices import today
from tests.programme.cases import FORK, homes, run, three
from tests.report.pages import PRESENT_DAY, example_html, parts, programme_of, words

PLAIN = homes("A", 270, ht_km=10, lt_km=3, transformers_kva=100, industrial=5, commercial=30)
SET_OF_2015 = "name,value\nparameter_set,india-2015\n"


def first_page(page):
    return words(page[: page.index(f'id="{parts(page)[1]}"')])


def plain_pair(tmp_path, overrides=None, **columns):
    """Twice the village whose grid has a financial NPV of −146,586 and an economic NPV of 196,402."""
    villages = [PLAIN | columns, PLAIN | columns | {"village": "B"}]
    return run(tmp_path, villages, overrides, parameters=SET_OF_2015)


def test_the_study_villages_are_judged_at_full_cost_beside_the_printed_stages():
    page = example_html()
    first = first_page(page)
    assert "Electrify 5 of the 30 villages, with the grid." in first
    assert "In Garla Dine, the grid gains only because" in first and "5 Social" in first
    assert "india-1980" not in first and "not all three together" in first
    assert "6 Garla Dine Not served Grid 8,378" in words(page, "ranking")
    assert "Punjab 4 4" in words(page, "ranking") and "Maharashtra 8 0" in words(page, "ranking")
    assert words(page).count("not a cash price") == 1


def test_present_day_rules_bring_risk_and_scenarios_and_no_second_set_of_stages():
    page = example_html(source=PRESENT_DAY)
    assert "Six villages of the 1983 study under present-day rules" in first_page(page)
    assert "real chance of a loss" in first_page(page) and "The gain counts everyone alike" in first_page(
        page
    )
    assert "Dearer lines Cost of high-tension line: Rs 28,000/km" in words(page, "risk")
    assert "study's rules" not in words(page)


def test_two_like_villages_give_twice_the_figures_of_one_at_shadow_prices(tmp_path):
    shadow = {"shadow_exchange_ratio": 1.2, "shadow_wage_ratio": 0.6, "capital_traded_share": 0.5}
    shadow |= {"capital_unskilled_share": 0.2, "capital_tax_share": 0.1}
    page = programme_html(plain_pair(tmp_path, shadow))
    # Each has a capital of 73,500 at a conversion of 0.92, an NPV of 202,282, and 5,880 for its workers.
    assert re.search(r"Economic NPV \$404,56[345]", first_page(page))
    assert "Capital spending 135,240 147,000 0.92" in words(page, "costs_and_benefits")
    assert "0 135,240 0 0 −135,240" in words(page, "costs_and_benefits")
    assert "11,760" in words(page, "gains")


def test_finance_is_printed_only_where_it_is_stated(tmp_path):
    terms = {f"tariff_{name}": 0.13 for name in today.CLASSES} | {"tax_rate": 0, "inflation": 0.05}
    terms |= {"grant_per_connection": 20, "loan_share": 0.7, "loan_rate": 0.08, "loan_years": 10}
    finance = words(programme_html(plain_pair(tmp_path, terms | {"loan_grace_years": 2})), "finance")
    assert (
        "(equity IRR) 23.2%" in finance and "cover 0.94" in finance and "In 2 villages, cash falls" in finance
    )
    # 70% of 147,000; and 20 for each of 610 connections, at the next year's prices.
    assert "Loans drawn, $ 102,900" in finance and "Grants, $ 12,810" in finance
    assert "Viability gap" not in finance


def test_a_gain_that_rests_on_carbon_or_a_part_service_says_so_on_page_one(tmp_path):
    dear = {"economic_energy_cost_per_kwh": 0.15, "carbon_price": 80}
    page = programme_html(plain_pair(tmp_path, dear, ht_km=30, industrial=0, commercial=0))
    first = first_page(page)
    assert "Electrify each of the 2 villages with a mini-grid." in first
    assert "rests on the value put on carbon" in first and "meets only part of the demand" in first
    assert "Solar and battery 2" in words(page, "options")


def test_customers_who_are_priced_out_are_on_page_one(tmp_path):
    assert "would not connect" in first_page(programme_html(plain_pair(tmp_path, {"connection_fee": 5000})))


def test_several_options_are_set_side_by_side_with_what_to_check_first():
    page = programme_html(today.appraised())
    first = first_page(page)
    assert all(text in first for text in ("Stand-alone kits 1", "All served 3", "Check these first"))
    assert re.search(r"Grid .*Stand-alone kits All", words(page, "costs_and_benefits"))
    assert "not given" not in words(page)


def test_the_accounts_of_a_phased_network_add_up_to_its_npv(tmp_path):
    villages = three(domestic=(1500, 3000, 2000), lt_km=(1, 2, 1))
    programme = run(tmp_path, villages, {"budget": "100000; 200000", "substation_cost": 6000}, network=FORK)
    recommendation = programme.recommendation
    accounts, npv = accounts_of(recommendation), pytest.approx(recommendation.total.npv)
    assert set(recommendation.year) == {1, 2}
    assert (accounts.net.economic, sum(accounts.gains.values()), recommendation.yearly.npv) == (npv,) * 3
    # 6 km of high-tension line, 4 km of low-tension line, and the substation.
    capital = 6 * 21_900 + 4 * 22_700 + 6000
    assert accounts.capital_by_year.sum() == pytest.approx(capital)
    assert capital * BUILD / 1.12 < accounts.costs[0].paid < capital * BUILD
    assert re.search(r"1 1,00,000 .* 2 2,00,000", words(programme_html(programme), "budget"))


def test_a_quoted_minigrid_within_a_budget_is_not_given_a_worth(tmp_path):
    villages = three(ht_km=(50, 50, 50), minigrid_financial_npv=(-1000, -1000, -9000))
    terms = {"budget": 2500, "budget_kind": "subsidy", "budget_objective": "connections"}
    page = programme_html(run(tmp_path, villages, terms))
    assert "2 of the 3 villages, with a mini-grid" in first_page(page) and "only quoted" in first_page(page)
    assert "costs_and_benefits" not in parts(page)


def test_mixed_prices_leave_only_the_prices_to_replace():
    page = programme_html(open_programme(INDIA, None, {"price_year": "2026-27", "ht_cost_per_km": 600_000}))
    assert "No recommendation can be made" in first_page(page)
    assert "Cost of low-tension line Rs 22,700/km" in first_page(page)
    assert parts(page)[1:] == ["remarks", "assumptions"] and "a price of 1979/80" not in words(page)


def test_a_long_list_shows_its_two_ends_and_its_largest_regions(tmp_path):
    villages = [
        {"village": f"V{number}", "region": f"R{number % 40}", "acres": 100 + number / 10}
        for number in range(1000)
    ]
    ranking = words(programme_html(programme_of(tmp_path, villages)), "ranking")
    assert (
        all(text in ranking for text in ("1 V999", "1,000 V0", "965 other villages"))
        and "V500" not in ranking
    )
    # 40 regions of 25 villages: 24 are shown, and the other 16 hold 400.
    assert "16 other regions 400 400" in ranking


def test_a_code_name_that_follows_its_label_is_left_out_of_a_remark(tmp_path):
    programme = run(tmp_path, three(), {"max_feeder_km": 4}, network=FORK)
    assert any("(max_feeder_km)" in each.message for each in programme.inputs.remarks)
    assert "the longest new line allowed, which leaves out" in words(programme_html(programme), "remarks")
