"""What the closing parts say of the inputs and formulas, where a short form could mislead."""

import re
from dataclasses import replace

import numpy as np

from appraisal.model.units import MONEY_PER_KWH, MONEY_PER_KWH_CLOSE
from appraisal.report.common.method import Formula, once_for_all_curves
from appraisal.report.subject import Village
from appraisal.report.wording import Words
from tests.report.pages import example_html, example_village, variant_html, words

GUJARAT = ("Gujarat village", "gujarat-2015.csv")


def test_an_assumed_price_of_one_is_not_taken_for_a_neutral_factor():
    appraisal = example_village(*GUJARAT)
    assert appraisal.origins["ht_cost_per_km"].basis == "assumption"
    changed = appraisal.evaluation.changed({"ht_cost_per_km": np.ones(1)})
    reliance = Village(replace(appraisal, evaluation=changed)).reliance
    assert appraisal.model["ht_cost_per_km"] in reliance
    assert appraisal.model["collection_rate"] not in reliance


def test_only_formulas_that_are_alike_share_a_line_for_all_demand_curves():
    alike = [Formula(f"Gap (curve {n})", f"1 − curve {n}: α", "eq. 7") for n in (1, 2)]
    unlike = [Formula(f"Follows curve {n}", f"year < curve {n + 1}: start", "") for n in (1, 2)]
    assert once_for_all_curves(alike + unlike) == [
        Formula("Gap (curve n)", "1 − curve n: α", "eq. 7"),
        *unlike,
    ]
    assert once_for_all_curves(alike[:1]) == alike[:1]


def test_an_input_that_few_villages_have_says_so():
    # Only the worked example has a crop budget.
    text = words(example_html(), "assumptions")
    assert "Yield, with irrigation 2,500 kg/acre/year For 1 of the 30 villages. Printed" in text
    assert "Upkeep as a share of capital 3% a year Printed" in text


def test_an_undiscounted_figure_is_not_written_with_present_values():
    annex = words(example_html(*GUJARAT), "method")
    formula = re.search(r"Break-even tariff, undiscounted = (.*?) \[\d+\]", annex)[1]
    assert "÷ sum over the years of (energy delivered)" in formula
    assert "PV" not in formula
    assert "discount factor of stage 1" not in annex


def test_costs_per_kwh_have_the_same_decimals_throughout():
    # 237,859 over 177,390 kWh a year for 30 years at 10% (a factor of 9.4269) is 0.1422.
    assert "at $0.142/kWh, against the mini-grid" in words(example_html(*GUJARAT), "summary")
    dollars = Words("$", "en_US", MONEY_PER_KWH_CLOSE)
    assert [dollars.number(0.6, unit) for unit in (MONEY_PER_KWH, MONEY_PER_KWH_CLOSE)] == ["0.600"] * 2
    assert dollars.about(26.54, MONEY_PER_KWH) == "$26.54/kWh"


def test_the_ledger_says_what_its_odd_entries_are():
    text = words(example_html("Kambalapadu"), "gains")
    assert "what farmers spend on pumpsets counts as a gain to consumers" in text
    assert "not a budget forecast" in text
    lighting_only = words(example_html("Sangdi"), "gains")
    assert "pumpsets" not in lighting_only and "government" not in lighting_only


def test_blackouts_are_named_on_page_one_and_their_flag_nowhere(tmp_path):
    page = variant_html(tmp_path, grid_availability="60%")
    assert "available 60% of the time" in words(page, "summary")
    assert "before blackouts" in words(page, "village_economic")
    assert "Availability of the grid 60% Given: set for this run" in words(page, "assumptions")
    assert "--set" not in words(page)
