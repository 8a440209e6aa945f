from tests.report.pages import SUPPLY, example_html, variant_html, words


def supply(page):
    return words(page, "village_supply")


def test_unknown_feasibility_makes_the_advice_conditional():
    text = supply(example_html("Kambalapadu"))
    assert "choose biogas if a survey finds it feasible, and otherwise the grid" in text
    assert "Whether biogas is feasible here is not known (no count of cattle or people)" in text
    assert "no upkeep and no replacement, which flatters biogas" in text


def test_close_costs_are_not_called_a_win():
    text = supply(example_html("Garla Dine"))
    assert "too close for cost alone to decide" in text
    assert "is the cheapest source" not in text


def test_enough_dung_makes_the_advice_firm(tmp_path):
    assert "to be supplied, choose biogas." in supply(variant_html(tmp_path, {"cattle": 500}))


def test_a_cheaper_source_that_is_not_feasible_is_named_and_passed_over(tmp_path):
    text = supply(variant_html(tmp_path, {"cattle": 5}))
    assert "to be supplied, choose the grid." in text
    assert "would be cheaper, but is not feasible: too little dung" in text


def test_the_generator_is_not_said_to_lack_what_it_has(tmp_path):
    assert "flatters" not in supply(variant_html(tmp_path, generator_upkeep_share=0.05, generator_life=10))


def test_the_published_plant_costs_and_the_five_cases():
    text = supply(example_html("Chennapuram", SUPPLY))
    assert "Wind pump, pumping only 0.90 0.90" in text
    assert "65.48" in text
    assert "21.42" in text
    assert "Multiplier on kWh 1 1.5 2 1.5 2 Multiplier on line and load 1 1.5 2 1 1" in text
    assert "(no crop gain), so it is not worth installing" in text


def test_the_wind_pump_is_judged_against_the_wait_and_the_wind(tmp_path):
    def judged(**site):
        return supply(variant_html(tmp_path, site))

    assert "expected in 15 years, it is worth installing" in judged(wind_kmh=10, years_until_grid=15)
    assert "expected in 2 years, it is not worth installing" in judged(wind_kmh=10, years_until_grid=2)
    assert "not feasible here: too little wind" in judged(wind_kmh=2, years_until_grid=15)
    assert "not known: no wind speed is given" in judged(years_until_grid=15)


def test_equal_timing_is_mentioned_only_where_it_turns_the_comparison(tmp_path):
    turned = "Built on the timetable of a local source, the grid would be cheaper than biogas"
    # Biogas breaks even at 0.32 km, and at 0.86 km on equal timing.
    assert turned in supply(variant_html(tmp_path, {"ht_km": 0.6}))
    assert turned not in supply(example_html("Kambalapadu"))


def test_options_without_prices_are_not_appraised_rather_than_free(tmp_path):
    prices = {"ht_cost_per_km": 9000, "lt_cost_per_km": 7000, "transformer_cost_50kva": 4000}
    prices |= {f"tariff_{kind}": 0.2 for kind in ("domestic", "agricultural", "industrial", "commercial")}
    prices |= {"energy_cost_per_kwh": 0.1, "pumpset_cost": 500, "pumpset_running_cost": 50}
    columns = {"acres": 0, "crop_change": "", "ht_km": 200}
    page = variant_html(tmp_path, columns, currency="USD", price_year="2025", **prices)
    assert "Not appraised, for want of prices or other inputs: Biogas, Wind pump" in supply(page)
    assert "No other source for the whole village is priced" in supply(page)
    assert "High-tension line 1,800,000" in words(page, "village_financial")
    assert "USD at 2025 prices" in words(page, "summary")
    assert "Rs" not in words(page).split()
