"""What the sheets show is what is used, or the user is told."""

import pytest

from tests.blank.filling import at, problems_of, results, said

SHILLINGS = {
    "ht_cost_per_km": 1_200_000,
    "lt_cost_per_km": 800_000,
    "transformer_cost_25kva": 300_000,
    "transformer_cost_50kva": 400_000,
    "transformer_cost_100kva": 600_000,
    "energy_cost_per_kwh": 14,
    "tariff_domestic": 20,
    "tariff_agricultural": 12,
    "tariff_industrial": 18,
    "tariff_commercial": 22,
    "pumpset_cost": 90_000,
    "pumpset_running_cost": 8_000,
}
BORDER, MARKET = "Crop gain at border prices", "Crop gain at market prices"


@pytest.fixture
def example(bare):
    return bare


def used(programme, village, name):
    """The value, and whether it counts as typed."""
    appraisal = programme.village(programme.inputs.villages.names.tolist().index(village))
    return appraisal.evaluation.number(name), appraisal.origins[name].by_user


def warning_at(programme, cell):
    return said(programme.inputs.remarks, "warning")[at(cell)]


def later_set(example, text):
    path = example.path.with_name("later.toml")
    path.write_text(f'extends = "india-1980"\n{text}\n')
    return path


def keep_only(example, village):
    for row in example.book["Villages"].iter_rows(min_row=4):
        if row[0].value and row[0].value != village:
            row[0].value = "#"


@pytest.fixture
def in_shillings(example):
    example.type(currency="KES", price_year="2025", **SHILLINGS)
    for row in example.book["Crops"]["A"][3:]:
        if row.value:
            example.fill_row("Crops", row.value, {BORDER: 30_000, MARKET: 25_000})
    return example


def test_only_a_changed_value_is_the_users(example):
    example.type(ht_cost_per_km=30_000, lt_cost_per_km="Rs 22,700", build_shares="0; 50%; 50%")
    programme = example.run()
    assert used(programme, "Kambalapadu", "ht_cost_per_km") == (30_000, True)
    assert used(programme, "Kambalapadu", "lt_cost_per_km") == (22_700, False)
    assert programme.inputs.statements.parameters["build_shares"].value == (0, 0.5, 0.5)
    assert results(programme).loc["Kambalapadu", "capital_cost"] == 2.8 * 30_000 + 2.75 * 22_700 + 15_000


def test_a_changed_unit_changes_the_value(example):
    example.cell("Parameters", "pumpset_running_cost", "Unit").value = "Rs per month"
    assert used(example.run(), "Kambalapadu", "pumpset_running_cost") == (12 * 1_100, True)


def test_auto_releases_the_adopted_values_that_were_only_shown(example):
    example.type(energy_cost_per_kwh="auto")
    assert "generation_capital_per_kwh_adopted" not in example.run().village(0).origins


def test_a_general_tariff_does_not_beat_the_regional_ones_shown(example):
    example.type(tariff_domestic=0.9)
    example.cell("Regions", "Punjab", "Domestic tariff").value = None
    programme = example.run()
    assert used(programme, "Kambalapadu", "tariff_domestic") == (0.9, True)
    assert used(programme, "Sherpur", "tariff_domestic") == (0.9, True)
    assert used(programme, "Dasak", "tariff_domestic") == (0.32, False)
    (warning,) = (each for each in programme.inputs.remarks if "does not reach Maharashtra," in each.message)
    assert (warning.place.sheet, warning.place.cell) == at(example.cell("Parameters", "tariff_domestic"))


def test_what_is_taken_out_of_a_sheet_is_not_used(example):
    example.cell("Regions", "Punjab", "Domestic tariff").value = None
    example.book["Plants"].delete_rows(example.cell("Plants", "Solar thermal", "Plant").row)
    programme = example.run()
    assert used(programme, "Sherpur", "tariff_domestic") == (0.48, False)
    assert "solar_thermal_capital" not in programme.inputs.model
    assert "solar_pv_capital" in programme.inputs.model
    assert '"solar_thermal"' in said(programme.inputs.remarks, "note")["Plants", ""]


def test_a_cleared_parameter_takes_the_sets_value_with_a_warning(example):
    example.type(discount_rate=None)
    programme = example.run()
    assert used(programme, "Kambalapadu", "discount_rate") == (0.12, False)
    assert "blank, so 12% is used" in warning_at(programme, example.cell("Parameters", "discount_rate"))


def test_a_set_that_has_since_changed_is_used_and_the_cell_is_named(example):
    later = later_set(
        example,
        "[parameters]\nom_share = 0.04\nasset_life = 40\n"
        "[regions.Punjab]\ntariff_domestic = 2\nkwh_domestic = 300",
    )
    programme = example.run(parameters=later)
    assert used(programme, "Sherpur", "om_share")[0] == 0.04
    assert used(programme, "Sherpur", "tariff_domestic")[0] == 2
    assert "now gives 4%, which is used" in warning_at(programme, example.cell("Parameters", "om_share"))
    assert "40\u00a0years is used" in warning_at(programme, example.cell("Parameters", "asset_life"))
    assert "Rs\u00a02/kWh" in warning_at(programme, example.cell("Regions", "Punjab", "Domestic tariff"))
    assert "kwh_domestic" in said(programme.inputs.remarks, "warning")["Regions", ""]
    example.cell("Parameters", "om_share", "Your source").value = "As approved"
    assert used(example.run(parameters=later), "Sherpur", "om_share") == (0.03, True)


def test_without_its_record_a_workbook_is_used_as_shown(example, before):
    del example.book["# Prefilled"]
    programme = example.run()
    assert used(programme, "Dasak", "tariff_domestic") == (0.32, True)
    assert results(programme)["social_npv"].equals(results(before)["social_npv"])


def test_another_currency_asks_for_each_price_that_is_needed_at_its_cell(example):
    keep_only(example, "Dhanora")
    example.type(currency="KES", pumpset_cost=None)
    problems = problems_of(example.saved())
    # Dhanora has one transformer, of 100 kVA, and no shops.
    unused = ("transformer_cost_25kva", "transformer_cost_50kva", "tariff_commercial")
    needed = [key for key in SHILLINGS if key not in unused]
    cells = [example.cell("Parameters", key) for key in needed]
    cells += [example.cell("Crops", "more cotton", gain) for gain in (BORDER, MARKET)]
    assert said(problems, "error").keys() == set(map(at, cells))
    assert said(problems, "warning").keys() == {at(example.cell("Parameters", "price_year"))}


def test_another_currency_uses_none_of_the_sets_prices(in_shillings):
    programme = in_shillings.run()
    table = results(programme)
    assert table.loc["Dhanora", "capital_cost"] == 4.5 * 1_200_000 + 4.5 * 800_000 + 600_000
    assert table.loc["Dhanora", ["currency", "price_year"]].tolist() == ["KES", "2025"]
    assert "Biogas" in table.loc["Dhanora", "not_appraised"]
    assert used(programme, "Sherpur", "tariff_domestic") == (20, True)
    regional = in_shillings.cell("Regions", "Punjab", "Domestic tariff")
    assert "still the price in INR, so Punjab takes the general" in warning_at(programme, regional)


def test_a_price_that_the_tariffs_sheet_replaces_is_not_asked_for(in_shillings):
    in_shillings.type(tariff_domestic=0.48)
    in_shillings.fill_row("Tariffs", "domestic", {"Price": 25})
    assert results(in_shillings.run()).loc["Dhanora", "currency"] == "KES"


def test_the_same_number_counts_once_its_currency_is_typed(in_shillings):
    in_shillings.type(tariff_agricultural="KES 0.16")
    in_shillings.cell("Regions", "Punjab", "Domestic tariff").value = "KES 1.07"
    programme = in_shillings.run()
    assert used(programme, "Dhanora", "tariff_agricultural") == (0.16, True)
    assert used(programme, "Sherpur", "tariff_domestic") == (1.07, True)


def test_a_renamed_row_does_not_pass_its_rupees_off_as_shillings(in_shillings):
    cell = in_shillings.cell("Regions", "Punjab", "Domestic tariff")
    in_shillings.cell("Regions", "Punjab", "Region").value = "Turkana"
    assert "came with in INR, but it is read as KES" in warning_at(in_shillings.run(), cell)
