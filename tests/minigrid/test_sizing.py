from unittest import mock

import numpy as np
import pytest

from appraisal.analysis.minigrid import search
from appraisal.analysis.minigrid.conditions import Conditions
from appraisal.analysis.minigrid.dispatch import Year, with_least_generator
from appraisal.analysis.minigrid.operation import operation_of
from appraisal.model.options.minigrid import designs, physics
from appraisal.output.opening import open_programme
from tests.helpers import INDIA, VILLAGES, errors, folder
from tests.minigrid.cases import FARMS, FLAT, GUJARAT, figures, programme, village


@pytest.mark.parametrize(
    "changes",
    [{}, {"diesel_idle_litres": 0.08, "diesel_upkeep_per_kw": 40, "diesel_reliability_target": 0.97}],
)
def test_the_search_is_within_half_a_per_cent_of_an_exhaustive_grid_costed_by_the_model(changes):
    appraisal = village(**changes)
    evaluation = appraisal.evaluation
    unit, load = (
        Conditions.of(appraisal.model, evaluation, appraisal.site).years()[0],
        evaluation.number("minigrid_load_kwh"),
    )
    year = Year(unit.load * load, unit.sun, unit.storage)
    pv, battery = (each.ravel() for each in np.meshgrid(np.arange(0, 161, 2.5), np.arange(0, 521, 10.0)))
    for design, target in ((designs.HYBRID, "diesel"), (designs.SOLAR, "solar")):
        allowed = load * (1 - evaluation.number(f"{target}_reliability_target"))
        run = with_least_generator(year, pv, battery, allowed)
        tried = vars(run) | {"pv_kw": pv, "battery_kwh": battery}
        grid = evaluation.changed(
            {node.name: tried[key] for key, node in design.found.items() if key in tried}
        )
        costs = grid.column(f"{design.key}_design_cost")[(run.diesel_kw == 0) | (design is designs.HYBRID)]
        # Nor may it be cheaper than the grid's own step can explain.
        assert 0.98 < evaluation.number(f"{design.key}_design_cost") / costs.min() < 1.005
        assert evaluation.number(design.found["served_share"]) >= 1 - allowed / load


@pytest.mark.parametrize("sun", [5.6136986301369864, 6.226901452054795, 6.218309726027398])
def test_the_search_returns_only_a_split_that_it_saw_meet_the_target(sun):
    # Under two of these suns no split beats the first that is enough, and 76% was served.
    shown = figures(**{month.name: sun for month in physics.MONTHLY_SUN})
    assert 0.9 <= shown("solar_battery_design_served_share") < 0.901


def test_the_example_runs_alone_and_shows_the_papers_range_and_order():
    shown = open_programme(VILLAGES / "gujarat-2015.csv").village(0).evaluation.shown
    costs = [shown(f"minigrid_{key}_cost_per_kwh") for key in ("solar_battery", "hybrid", "diesel")]
    assert costs == sorted(costs)
    assert costs == pytest.approx([0.38, 0.546, 0.569], rel=0.15)
    assert (shown("minigrid_design"), shown("least_cost_option")) == ("solar_battery", "grid")


def test_a_diesel_design_on_a_flat_load_by_hand():
    shown = figures(
        load_shape_domestic=FLAT, minigrid_hours=12, minigrid_choice="diesel", diesel_idle_litres=0.1
    )
    kw = 270 * 657 / 8760 / 0.92
    uptime = 1 - 10 * 12 / (12 * 365)
    assert shown("minigrid_diesel_kw") == pytest.approx(kw)
    assert shown("minigrid_idle_litres") + shown("minigrid_output_litres") == pytest.approx(
        kw * 12 * 365 * (0.1 + 0.318) * uptime
    )
    assert shown("minigrid_demand_met") == pytest.approx(0.5 * uptime)
    assert (shown("minigrid_pv_kw"), shown("minigrid_loss_of_load")) == (0, 0)


def test_villages_with_one_mix_and_climate_share_a_search_and_each_is_as_it_would_be_alone():
    rows = [{"domestic": count} for count in (270, 27, 540)] + [
        {"domestic": 270, "sun_jul": 2},
        {"domestic": 0},
    ]
    with mock.patch.object(search, "designs", wraps=search.designs) as searched:
        sizes = programme(rows).inputs.evaluation.column("minigrid_pv_kw")
    assert searched.call_count == 2
    assert sizes[[0, 1, 2, 4]] == pytest.approx(figures()("minigrid_pv_kw") * np.array([1, 0.1, 2, 0]))
    assert sizes[3] > sizes[0]


def test_the_busiest_hours_follow_the_mix_of_load():
    # One mill is 2% of the kWh, but all of that falls in one hour.
    noon = " ".join("1" if hour == 12 else "0" for hour in range(24))
    appraisal = village(industrial=1, load_shape_industrial=noon)
    assert (12, 13) in operation_of(appraisal).schedule
    assert appraisal.evaluation.number("industrial_promised_share") == 1


def test_both_searches_size_a_village_on_its_exact_mix():
    noon = " ".join("1" if hour == 12 else "0" for hour in range(24))
    flat = {"load_shape_domestic": FLAT, "load_shape_industrial": noon, "minigrid_hours": 24}
    peaks = []
    for most in (1, 0):
        run = programme([{"industrial": 1}] * 2, **flat, minigrid_choice="diesel", exact_mix_villages=most)
        peaks.append(run.village(0).evaluation.number("minigrid_diesel_kw") * 0.92)
        assert operation_of(run.village(0)).hours.load.max() * 0.92 == pytest.approx(peaks[-1])
    assert peaks == pytest.approx([270 * 657 / 8760 + 4000 / 365] * 2)


def test_the_exported_year_is_the_one_that_was_costed():
    appraisal = programme([FARMS], minigrid_choice="hybrid", demand_growth="1%").village(0)
    hours, shown = operation_of(appraisal).hours, appraisal.evaluation.shown
    # It is first built for its fifth year.
    assert hours.load.sum() == pytest.approx(shown("minigrid_annual_kwh") * 1.01**4 / 0.92)
    assert hours.diesel.sum() == pytest.approx(shown("minigrid_diesel_kwh"))
    by_day = hours.solar > 0
    direct = np.minimum(hours.load, hours.solar + hours.battery)[by_day].sum()
    assert shown("minigrid_self_consumption") == pytest.approx(direct / hours.solar.sum())


def test_the_promised_hours_are_the_busiest():
    shape = " ".join("5" if hour in (22, 23, 0, 7) else "1" for hour in range(24))
    appraisal = village(load_shape_domestic=shape, minigrid_hours=4)
    assert operation_of(appraisal).schedule == [(7, 8), (22, 1)]
    assert appraisal.evaluation.number("domestic_promised_share") == pytest.approx(20 / 40)


def test_a_scenario_is_sized_afresh(tmp_path):
    source = folder(
        tmp_path, [GUJARAT], scenarios="scenario,diesel_price,diesel_upkeep_per_kw\nCheap,0.4,20\n"
    )
    inputs = open_programme(source).inputs
    assert inputs.evaluation.shown("minigrid_diesel_kw") == 0
    assert inputs.scenarios["Cheap"].evaluation.shown("minigrid_diesel_kw") > 0


def test_the_demand_cases_cost_a_plant_that_is_larger():
    doubled = figures(kwh_domestic=2 * 657, lt_km=6)("minigrid_cost_per_kwh")
    assert figures()("case3_minigrid_cost_per_kwh") == pytest.approx(doubled)
    assert figures()("case5_minigrid_cost_per_kwh") == pytest.approx(
        figures(kwh_domestic=2 * 657)("minigrid_cost_per_kwh")
    )
    assert figures(energy_multiplier=2)("minigrid_financial_npv") == figures()("minigrid_financial_npv")


def test_at_its_break_even_distance_the_mini_grid_costs_what_the_grid_does():
    km = figures()("minigrid_break_even_km")
    at, beyond = figures(ht_km=km), figures(ht_km=km + 1)
    assert at("grid_cost_per_kwh") == pytest.approx(at("minigrid_cost_per_kwh"))
    assert beyond("least_cost_option") == "minigrid"


def test_a_set_that_prices_no_mini_grid_has_no_trace_of_one():
    model = open_programme(INDIA).inputs.model
    assert not [name for name in model.nodes if "minigrid" in name or "load_shape" in name]
    assert not model.not_appraised
    assert "Mini-grid" in open_programme(INDIA, None, {"panel_cost_per_kw": 9000}).inputs.model.not_appraised


@pytest.mark.parametrize(
    ("name", "value", "words"),
    [
        ("load_shape_domestic", "1 2 3", "takes 24 numbers"),
        ("minigrid_breakdown_hours", 300, "nothing is supplied"),
        ("solar_tax_depreciation", "0; 50%", "add up to 50"),
    ],
)
def test_impossible_inputs_are_refused(name, value, words):
    (message,) = errors(VILLAGES / "gujarat-2015.csv", None, {name: value})
    assert message.startswith(f"--set {name}") and words in message


def test_a_run_has_one_parameter_set(tmp_path):
    (message,) = errors(folder(tmp_path, [GUJARAT, GUJARAT | {"parameter_set": "india-1980"}]))
    assert "cell B3" in message and "cell B2" in message
