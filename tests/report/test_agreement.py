"""Where two figures of a report differ, it says why; and its advice is that of the figures beside it."""

from functools import cache

from appraisal.report import programme_html, village_html
from tests.minigrid import cases
from tests.prices import today
from tests.report.pages import example_html, words
from tests.report.test_village import in_folder, plain

LONG_NETWORK = "from,to,km\nS,A,70\nA,B,50\nS,C,900\n"


def on_network(folder, network, homes):
    villages = [{**cases.GUJARAT, "village": name, "ht_km": None, "domestic": homes[name]} for name in homes]
    return in_folder(folder, villages, network=network)


@cache
def cheap_power():
    """The set's reference price is 0.20."""
    terms = {**today.tariffs(0.05), "connection_shares": "60% 40%"}
    return today.appraised(today.villages({"Near": (2500, 3)}), **terms)


def test_a_cost_that_holds_only_if_all_share_the_lines_says_so(tmp_path):
    homes = dict.fromkeys("ABCDE", 60)
    network = "from,to,km\nS,J,60\n" + "".join(f"J,{name},1\n" for name in homes)
    first = words(village_html(on_network(tmp_path, network, homes).village(0)), "summary")
    assert "Do not electrify A" in first and "if every village shared the lines" in first
    assert "A kWh costs least from the grid" not in first


def test_only_the_long_feeders_that_are_built_are_warned_of(tmp_path):
    programme = on_network(tmp_path, LONG_NETWORK, {"A": 3000, "B": 3000, "C": 10})
    page = programme_html(programme)
    assert "The new line to B is 120 km long" in words(page, "summary")
    assert words(page).count("hold its voltage") == 1 and "1,020.0 km of line" not in words(page)
    said = [words(village_html(programme.village(row))) for row in range(2)]
    assert "voltage" not in said[0] and "to the village is 120 km long" in said[1]


def test_supply_above_the_base_demand_is_not_called_demand_met():
    for page in (village_html(cheap_power().village(0)), programme_html(cheap_power())):
        text = words(page)
        assert "Supply, % of base demand" in text and "Demand met" not in text and "meets 10" not in text
        assert text.count("supply can pass 100%") == 1
    assert "base demand" not in words(plain())


def test_a_village_on_a_set_of_2025_is_told_each_thing_once():
    page = village_html(cheap_power().village(0))
    text = words(page)
    assert text.count("no rainy season") == 1 and "not listed, so estimated" not in text
    assert "Daily shape" not in text and "between enlargements" not in text
    assert "60% and 40% in operating years 1 to 2" in text and "100% by year 2" in text
    # The set's site, contingency and customer service are in no design's own cost.
    assert "With every other cost counted" in words(page, "minigrid")
    assert "With every other cost counted" not in words(plain())
    # Customers pay for their own wiring.
    assert "does not add up to the capital cost" in text and "not add up" not in words(plain())


def test_page_one_says_where_the_subsidy_is_more_than_the_capital():
    # 146,586 against 73,500; and for Kambalapadu 1,22,409 against 1,38,745.
    assert "paying for the works alone would not" in words(plain(), "summary")
    first = words(example_html("Kambalapadu"), "summary")
    assert "capital cost already counted" in first and "works alone" not in first


def test_a_subsidy_above_the_programmes_loss_is_explained():
    assert "The subsidy is larger than that loss" in words(example_html(), "gains")


def test_a_survey_that_could_reverse_a_refusal_is_in_the_headline():
    assert "Do not electrify Krishnagiri yet: survey" in words(example_html("Krishnagiri"), "summary")
    assert "Do not electrify Kambalapadu on these figures" in words(example_html("Kambalapadu"), "summary")


def test_the_studys_switch_for_pumpsets_does_not_belie_the_accounts():
    page = example_html("Kambalapadu")
    assert "Pumpsets" in words(page, "accounts") and "every other figure counts them" in words(page)
    assert "printed" not in words(page).lower()
