"""What the closing parts say of the inputs, where a short form could mislead."""

from dataclasses import replace

import numpy as np

from appraisal.report.village.subject import Village
from tests.report.pages import example_html, example_village, variant_html, words

GUJARAT = ("Gujarat village", "gujarat-2015.csv")


def test_an_assumed_price_of_one_is_not_taken_for_a_neutral_factor():
    appraisal = example_village(*GUJARAT)
    assert appraisal.origins["ht_cost_per_km"].basis == "assumption"
    changed = appraisal.evaluation.changed({"ht_cost_per_km": np.ones(1)})
    in_use = Village(replace(appraisal, evaluation=changed)).in_use
    assert appraisal.model["ht_cost_per_km"] in in_use
    assert appraisal.model["collection_rate"] not in in_use


def test_an_input_that_few_villages_have_says_so():
    # Only the worked example has a crop budget.
    text = words(example_html(), "assumptions")
    assert "Yield, with irrigation 2,500 kg/acre/year For 1 of the 30 villages. Published" in text
    assert "Upkeep as a share of capital 3% a year Published" in text


def test_only_inputs_in_use_are_listed_and_a_stated_figure_has_its_formula_beside_it():
    text = words(example_html("Kambalapadu"), "assumptions")
    assert (
        "Shadow exchange ratio 1.25 Published: Venkatesan 1983, part 1, app. B. The formula gives 1.2" in text
    )
    assert not [absent for absent in ("Commercial", "25 kVA", "Conversion factor") if absent in text]
    assert "Chance that the grid arrives" not in words(example_html(*GUJARAT))


def test_a_value_set_for_the_run_is_not_traced_to_a_flag(tmp_path):
    page = variant_html(tmp_path, grid_availability="60%")
    assert "Availability of the grid 60% Given: set for this run" in words(page, "assumptions")
    assert "--set" not in words(page)
