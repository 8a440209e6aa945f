"""The figures that compare costs count the items, as the five stages do."""

import pytest

from appraisal import appraise
from tests.helpers import folder
from tests.model.plain import CAPITAL, KWH, PLAIN, YEARS, shown, with_sheets
from tests.workbook.recalculation import differences, ironcalc_values, stored_results

HEAD = "item,kind,amount,per,when,options,paid_by,tax_share\n"
OF_EVERY_KIND = HEAD + (
    "contingency,cost,0.1,capital,building,,,0.2\n"
    "overhaul,cost,0.05,capital,every 10 years,,,\n"
    "wayleave,cost,30,ht_km,yearly,,,\n"
    "poles,cost,400,lt_km,year 12,,,\n"
    "site,cost,20000,village,building,minigrid,,\n"
    "meters,cost,18,connection,connection,,,\n"
    "wiring,cost,50,domestic,connection,,consumers,\n"
    "levy,cost,0.01,kwh,yearly,,,\n"
)


@pytest.fixture(scope="module")
def evaluation(tmp_path_factory):
    run = with_sheets(
        tmp_path_factory.mktemp("items"), {"connection_shares": "60%; 30%"}, items=OF_EVERY_KIND
    )
    return run.inputs.evaluation


def test_at_the_break_even_distance_the_costs_are_equal(evaluation):
    there = evaluation.changed({"ht_km": evaluation.number("minigrid_break_even_km")})
    assert there.number("grid_cost_per_kwh") == pytest.approx(there.number("minigrid_cost_per_kwh"))


def test_a_sanctioned_cost_scales_the_cost_of_one_more_km():
    name = "grid_cost_per_kwh_per_km"
    assert shown(sanctioned_capital_cost=2 * CAPITAL)(name) == pytest.approx(2 * shown()(name))


@pytest.mark.parametrize("design", ["diesel", "solar_battery", "hybrid"])
@pytest.mark.parametrize("prices", ["", "economic_"])
def test_a_design_costs_what_it_would_if_it_were_appraised(evaluation, design, prices):
    choices = evaluation.graph.inputs["minigrid_choice"].choices
    appraised = evaluation.changed({"minigrid_choice": choices.index(design)})
    assert evaluation.number(f"minigrid_{design}_{prices}cost_per_kwh") == pytest.approx(
        appraised.number(f"minigrid_{prices}cost_per_kwh")
    )


def test_an_item_per_kwh_counts_as_the_same_rise_in_the_cost_of_energy(tmp_path):
    paying = {"tariff_domestic": 0.3}
    levied = with_sheets(tmp_path, paying, items=HEAD + "levy,cost,0.01,kwh,yearly,,,\n").inputs.evaluation
    dearer = shown(paying | {"energy_cost_per_kwh": levied.number("energy_cost_per_kwh") + 0.01})
    for name in ("break_even_monthly_kwh", "undiscounted_break_even_monthly_kwh", "case5_grid_cost_per_kwh"):
        assert levied.number(name) == pytest.approx(dearer(name))


def test_an_item_per_km_grows_with_the_line_in_a_demand_case(tmp_path):
    name = "case3_grid_cost_per_kwh"
    poles = with_sheets(tmp_path, items=HEAD + "poles,cost,400,lt_km,building,,,\n").inputs.evaluation
    assert poles.number(name) - shown()(name) == pytest.approx(400 * 2 * 3 / (2 * KWH * YEARS))


def test_a_workbook_works_them_out_alike(tmp_path):
    source = folder(tmp_path, [PLAIN], items=OF_EVERY_KIND)
    appraise(source, "india-2015").write(tmp_path / "out", only="xlsx")
    (book,) = (tmp_path / "out").rglob("Plain.xlsx")
    assert not differences(stored_results(book), ironcalc_values(book))
