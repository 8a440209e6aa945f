import numpy as np
import pytest

from appraisal.model.sources import REFERENCES
from appraisal.report.subject import Programme, Village
from tests.report.pages import PRESENT_DAY, STUDY, SUPPLY, example, example_html, words


@pytest.mark.parametrize("source", [STUDY, SUPPLY, PRESENT_DAY])
def test_each_shortened_formula_gives_the_value_of_the_full_one(source):
    programme = example(source)
    villages = [Village(programme.village(row)) for row in range(0, len(programme), 2)]
    for subject in (Programme(programme), *villages):
        formulas, evaluation = subject.reliance.formulas, subject.evaluation
        assert len(formulas) > 50
        for name, formula in formulas.items():
            # A rate of return is found by search, not from its formula.
            if not name.endswith("_irr"):
                with np.errstate(all="ignore"):
                    short, full = np.broadcast_arrays(evaluation.compute(formula), evaluation.value(name))
                known = ~np.isnan(full)
                assert short[known] == pytest.approx(full[known]), name


@pytest.mark.parametrize(
    ("village", "source", "cited", "uncited"),
    [
        ("Kambalapadu", STUDY, ["Venkatesan 1983"], ["Comello 2017", "ADB 2013"]),
        (
            "Gujarat village",
            "gujarat-2015.csv",
            ["Comello 2017", "Numminen 2019", "ADB 2013"],
            ["Louie 2025"],
        ),
    ],
)
def test_the_references_are_those_that_are_cited(village, source, cited, uncited):
    text = words(example_html(village, source))
    assert [text.count(REFERENCES[name]) for name in cited] == [1] * len(cited)
    assert not [name for name in uncited if name in text or REFERENCES[name] in text]


def test_the_annex_holds_what_is_in_use_once():
    annex = words(example_html("Kambalapadu"), "method")
    assert "Upkeep = upkeep as a share of capital × capital cost × in operation" in annex
    assert "Economic NPV = financial NPV at the discount rate + PV(crop value added) [" in annex
    assert annex.count("yearly cost of one unit =") == 1
    for absent in ("Commercial", "(case", "overrun", "on local timing", "Pareto", "25 kVA"):
        assert absent not in annex
