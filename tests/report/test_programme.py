from appraisal.report import programme_html
from tests.report.pages import NO_FARMS, PRESENT_DAY, example_html, parts, programme_of, words


def test_the_study_villages():
    page = example_html()
    assert "6 of the 30 villages are worth connecting to the grid as appraised; at full cost, 5 are" in words(
        page
    )
    assert "Garla Dine 1,66,450 −8,378 No longer gains" in words(page, "programme_reversals")
    assert "Kambalapadu Andhra Pradesh 1,38,745 −1,22,479 −1,13,687" in words(page, "programme_ranking")
    for group in ("Andhra Pradesh 18", "Maharashtra 8", "Punjab 4", "More cotton 2"):
        assert group in words(page, "programme_groups")
    assert "do not show whether it is feasible" in words(page, "programme_least_cost")
    assert "Sherpur: The connected load" in words(page, "remarks")
    assert "partly inferred" in words(page, "assumptions")
    assert not {"risk", "scenarios"} & set(parts(page))


def test_present_day_rules_bring_scenarios_and_risk_and_no_second_verdict():
    page = example_html(source=PRESENT_DAY)
    assert "Dearer lines Cost of high-tension line Rs 28,000/km" in words(page, "scenarios")
    assert "one draw for all villages" in words(page, "risk")
    assert "programme_reversals" not in parts(page)


def test_totals_of_two_like_villages_are_twice_those_of_one(tmp_path):
    page = programme_html(programme_of(tmp_path, [{"village": "East"}, {"village": "West"}]))
    summary = words(page, "summary")
    assert "None of the 2 villages is worth connecting" in summary
    assert "Capital cost Rs 2,77,490 44 connections" in summary
    assert "ranks first" not in summary
    assert "programme_groups" not in parts(page)


def test_a_list_in_which_all_gain(tmp_path):
    villages = [{"village": name, "acres": 100} for name in "ABC"]
    assert "All 3 villages are worth connecting to the grid." in words(
        programme_html(programme_of(tmp_path, villages))
    )


def test_a_long_list_is_summarised_and_keeps_a_term_that_one_village_uses(tmp_path):
    villages = [
        {"village": f"V{number}", "region": f"R{number % 40}", "acres": number / 10, "connection_fee": 0}
        for number in range(1000)
    ]
    villages[501]["connection_fee"] = 10
    page = programme_html(programme_of(tmp_path, villages))
    ranking = words(page, "programme_ranking")
    assert "1 V999" in ranking
    assert "1,000 V0" in ranking
    assert "950 other villages" in ranking
    assert "V500" not in ranking
    # 40 regions of 25 villages: 24 are shown, and the other 16 hold 400.
    assert "16 others 400" in words(page, "programme_groups")
    assert "PV(connection fees)" in words(page, "method")


def test_a_figure_that_full_cost_leaves_alone_is_not_said_to_become_itself(tmp_path):
    villages = [{"village": "Farms"}, {"village": "Homes", **NO_FARMS, "tariff_domestic": 20}]
    summary = words(programme_html(programme_of(tmp_path, villages)), "summary")
    assert "Connecting only the village that gains" in summary
    assert "at full cost that becomes" not in summary
