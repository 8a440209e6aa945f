"""What a village's report says. Expected figures are the method's own checks, or are worked by hand."""

import re
from functools import cache

import pytest

from appraisal.output.opening import open_programme
from appraisal.report import village_html
from tests import helpers
from tests.minigrid import cases
from tests.prices import today
from tests.report.pages import NO_CUSTOMERS, SUPPLY, example_html, parts, variant_html, words

PLAIN = cases.GUJARAT | {"industrial": 5, "commercial": 30}
DEAR_ENERGY = {"economic_energy_cost_per_kwh": 0.15, "carbon_price": 80}
ITEMS = (
    "item,kind,amount,per,when,paid_by,received_by\n"
    "Contingency,cost,10%,capital,building,,\n"
    "House wiring,cost,40,domestic,connection,consumers,\n"
    "Grant,transfer,100,connection,connection,government,project\n"
)


@cache
def plain(**overrides):
    return village_html(cases.programme([PLAIN], **overrides).village(0))


@cache
def wrong_choice():
    return village_html(cases.village(ht_km=30, **DEAR_ENERGY))


def in_folder(path, villages, overrides=None, **sheets):
    return open_programme(helpers.folder(path, villages, **sheets), None, overrides)


def test_one_answer_leads_and_says_why_the_cheapest_kwh_is_not_it():
    first = words(wrong_choice(), "summary")
    assert "Supply Gujarat with power from a mini-grid." in first
    assert re.search(r"Mini-grid 30,711 53\.8% .* Recommended Grid −40,394 100\.0%", first)
    assert "A kWh costs less from the grid than from a mini-grid" in first
    assert "The gain does not survive a cost overrun of 20%" in first
    assert "The gain rests on the price put on carbon" in first and "meets only 53.8%" in first
    assert "from the grid." not in first


def test_the_later_parts_follow_the_recommended_option():
    page = wrong_choice()
    assert "Battery: installed cost" in words(page, "sensitivity")
    assert "NPV 30,711" in words(page, "sensitivity")
    assert "economic NPV of $30,711; without carbon it is −$94,961" in words(page, "accounts")
    assert "The worst week" in words(page, "minigrid") and "week" not in words(plain(), "minigrid")


def test_diesel_is_not_the_design_where_its_carbon_makes_it_dearer():
    text = words(
        village_html(
            cases.village(
                ht_km=100, diesel_price=0.8, diesel_upkeep_per_kw=30, fuel_conversion=1.5, carbon_price=80
            )
        ),
        "minigrid",
    )
    assert "solar and battery costs least at economic prices" in text


def test_a_line_that_would_not_be_built_is_not_shared(tmp_path):
    near, far = ({**cases.GUJARAT, "village": name, "ht_km": None} for name in ("Near", "Far"))
    page = village_html(
        in_folder(tmp_path, [near, far], network="from,to,km\nS,Near,60\nNear,Far,50\n").village(0)
    )
    assert "Do not electrify Near" in words(page, "summary") and "Grid −147,753" in words(page, "summary")
    assert "would need 60.00 km of its own" in words(page, "feeder")


def test_a_village_on_the_grid_bears_its_part_of_the_lines_that_are_built(tmp_path):
    villages = [{**cases.GUJARAT, "village": name, "ht_km": None} for name in "ABC"]
    page = village_html(
        in_folder(tmp_path, villages, network="from,to,km\nS,A,6\nA,B,2\nA,C,400\n").village(1)
    )
    assert "S to A 6.00 540 50.0% 3.00 A to B 2.00 270 100.0% 2.00 All 5.00" in words(page, "feeder")
    # 5 km at 6,000, and not the 4 km that it would bear if C were on the grid.
    assert "High-tension line 30,000" in words(page, "accounts")


def test_a_phased_budget_says_why_the_npv_is_discounted(tmp_path):
    villages = [{**cases.GUJARAT, "village": name, "ht_km": None} for name in "AB"]
    programme = in_folder(
        tmp_path, villages, {"budget": "80000 80000"}, network="from,to,km\nS,A,10\nS,B,10\n"
    )
    late = next(each for each in map(programme.village, (0, 1)) if each.recommended.year == 2)
    first = words(village_html(late), "summary")
    # 208,808 a year later, at 10%.
    assert "NPV is $189,826" in first and "in its year 2" in first and "the NPV is $208,808" in first


def test_the_studys_stages_stand_beside_a_verdict_at_full_cost():
    first = words(example_html("Garla Dine"), "summary")
    assert "Do not electrify Garla Dine" in first and "a loss of Rs 8,378" in first
    assert "1,66,450 −8,378" in first


def test_an_option_that_would_win_is_to_be_surveyed(tmp_path):
    first = words(variant_html(tmp_path, must_serve=1, minimum_demand_met=0), "summary")
    assert "from the grid, at a loss." in first and "Survey the site for a biogas plant first" in first


def test_the_grids_printed_stages_stay_where_another_option_is_chosen(tmp_path):
    first = words(variant_html(tmp_path, {"cattle": 500}, must_serve=1, minimum_demand_met=0), "summary")
    assert "from a biogas plant, at a loss." in first
    assert "The five stages for the grid" in first and "Biogas, at full cost" in first


def test_what_is_not_in_use_is_not_printed():
    text = words(plain())
    assert not {"finance", "feeder", "method", "exit_rules"} & set(parts(plain()))
    assert not [
        each for each in ("Savings-adjusted", "Social NPV", "Conversion factor", "Chance of") if each in text
    ]
    assert "india-2015" not in words(plain(), "summary")


@pytest.mark.parametrize("page", [plain, wrong_choice, lambda: example_html("Kambalapadu")])
def test_no_blank_or_code_name_reaches_the_reader(page):
    assert not re.findall(r"not given|\bnan\b|\bNone\b|\b[a-z]+_[a-z]+\b", words(page()))


def test_demand_by_year_and_the_surplus_of_a_home():
    # 19 homes of 240 kWh, building up by fifths.
    assert "Domestic 19 240 0.48 912 1,824 2,736 3,648 4,560" in words(example_html("Kambalapadu"), "demand")
    # 657 × 0.062 is 40.73, and θ is 0.338 / ln 3, so the surplus is 438 × 0.30766.
    assert "The bill is $40.73, which leaves a consumer surplus of $134.76" in words(plain(), "demand")
    assert "A home spends $88 a year" in words(plain(), "baseline")


def test_a_subsidy_on_kerosene_is_mentioned_only_until_it_is_counted():
    assert words(plain()).count("Kerosene is subsidised here") == 1
    counted = words(plain(displaced_subsidy_domestic=0.1))
    assert "Kerosene is subsidised" not in counted and "$252,144" in counted


def test_financial_against_economic_costs():
    shares = {"capital_traded_share": 0.5, "capital_unskilled_share": 0.2, "capital_tax_share": 0.1}
    page = plain(shadow_exchange_ratio=1.2, shadow_wage_ratio=0.6, **shares)
    assert "Capital spending 73,500 0.92 67,620" in words(page, "accounts")
    assert re.search(r"Present value 67,620 .* 202,282", words(page, "accounts"))
    assert "5,880" in words(page, "gains")


def test_items_are_costs_and_a_grant_is_not_a_benefit(tmp_path):
    page = village_html(in_folder(tmp_path, [PLAIN], items=ITEMS).village(0))
    accounts, supplier = words(page, "accounts"), words(page, "supplier")
    # 270 homes at 40, a year on.
    assert "Contingency 7,350" in accounts and "House wiring 9,818" in accounts and "179,234" in accounts
    assert "Grant " not in accounts and "Grant 27,727" in supplier and "−126,209" in supplier


def test_finance_gives_the_owners_return_and_the_debt_cover():
    loan = {"loan_share": 0.7, "loan_rate": 0.08, "loan_years": 10, "loan_grace_years": 2}
    terms = {"inflation": 0.05, "grant_per_connection": 20, "tax_rate": 0, "household_income": 1000}
    references = {f"reference_tariff_{each}": 0.13 for each in today.CLASSES}
    text = words(plain(**today.tariffs(0.13), **references, **loan, **terms), "finance")
    assert "return on equity is 23.2%" in text and "only 0.94 times" in text
    # 657 kWh at 0.13.
    assert "8.5% of an income of $1,000/year" in text


def test_charges_above_the_worth_change_the_headline_and_are_told_once():
    text = words(plain(connection_fee=3000))
    assert "from the grid, but lower the charges first." in text
    assert len(re.findall(r"domestic customers(?:,| \(grid\))", text)) == 1


def test_page_one_says_where_the_curves_differ_in_sign():
    assert "rests on the shape of the demand curve" in words(village_html(cases.village(ht_km=33)), "summary")
    assert "shape of the demand curve" not in words(plain(), "summary")


def test_mixed_prices_give_their_names_and_no_figures(tmp_path):
    page = variant_html(tmp_path, price_year="2026", ht_cost_per_km=650_000)
    first = words(page, "summary")
    assert (
        "No recommendation can be made" in first and "Cost of low-tension line Rs 22,700/km 1979/80" in first
    )
    assert not {"accounts", "sensitivity", "options"} & set(parts(page))


def test_a_set_with_ranges_gives_the_chance_of_loss_and_what_to_check():
    programme = today.appraised(today.villages({"Edge": (2500, 25)}), title="Lake plan")
    first = words(village_html(programme.village(0)), "summary")
    assert first.startswith("Lake plan")
    assert (
        first.lower().count("chance of a loss") == 1
        and "Check these first" in first
        and "is taken as" in first
    )


def test_an_unserved_villages_scenarios_follow_its_best_option(tmp_path):
    scenarios = "scenario,ht_cost_per_km\nFree line,0\n"
    text = words(
        village_html(in_folder(tmp_path, [cases.GUJARAT | {"ht_km": 40}], scenarios=scenarios).village(0))
    )
    # The 208,808 at 10 km, less or plus 7,131.23 a km with its upkeep.
    assert "Base case −5,129 Not served" in text and re.search("280,12[01] Grid", text)
    assert "turns into a gain under “Free line”" in text


def test_a_village_with_nothing_to_choose_gets_no_accounts(tmp_path):
    nobody = variant_html(tmp_path, NO_CUSTOMERS)
    barred = plain(max_feeder_km=5, minimum_demand_met=0.9)
    assert "nothing to supply" in words(nobody, "summary") and "Beyond the longest feeder" in words(
        barred, "summary"
    )
    assert "accounts" not in parts(nobody) + parts(barred)


def test_chennapuram_gives_the_published_biogas_plant():
    text = words(example_html("Chennapuram", SUPPLY), "options")
    # The dung available is 202 people × 0.9 cattle × 2.4 kg; the study rounds the herd first and prints 437.
    for figure in (
        "899 ft³/day",
        "28.00 kW",
        "Rs 1,28,243",
        "Biogas 1.96",
        "135 kg/day",
        "436 kg/day",
        "15.54",
    ):
        assert figure in text


@pytest.mark.parametrize(
    ("site", "said"),
    [
        ({"wind_kmh": 20, "years_until_grid": 15}, "would be worth installing"),
        ({"wind_kmh": 20, "years_until_grid": 3}, "would not be worth installing"),
        ({"wind_kmh": 2}, "would not be feasible"),
        ({"years_until_grid": 15}, "has not been surveyed"),
    ],
)
def test_wind_pumps_as_a_stopgap(tmp_path, site, said):
    assert said in words(variant_html(tmp_path, site), "options")


def test_a_mini_grid_that_is_only_quoted_is_named_but_given_no_npv(tmp_path):
    homes = helpers.KAMBALAPADU | NO_CUSTOMERS | {"domestic": 30, "minigrid_financial_npv": -10_000}
    aim = {"budget": 12_000, "budget_kind": "subsidy", "budget_objective": "connections"}
    page = village_html(in_folder(tmp_path, [homes], aim).village(0))
    assert "from a mini-grid, as quoted" in words(page) and "a subsidy of Rs 10,000" in words(page)
    assert "accounts" not in parts(page)
