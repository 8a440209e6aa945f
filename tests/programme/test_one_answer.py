"""With a network and a budget, every output gives the same recommendation and the same NPV."""

import re

import pandas as pd
import pytest

from appraisal.output.opening import open_programme
from appraisal.report import programme_html, village_html
from tests.helpers import command, folder
from tests.programme.cases import FORK
from tests.report.pages import words
from tests.workbook.recalculation import defined_names, ironcalc_values, stored_values

HOUSEHOLDS = {"A": 900, "B": 1200, "C": 300}
TARIFFS = "".join(f"tariff_{each},0.2\n" for each in ("domestic", "commercial", "industrial"))
PARAMETERS = f"name,value\nparameter_set,generic-2025\nrisk_draws,100\nbudget,750000\n{TARIFFS}"
# Each option in a table, and in a village's headline.
LABELS = {"grid": "Grid", "standalone": "Stand-alone kits", "none": "Not served"}
HEADLINES = {
    "grid": "Supply {} with power from the grid.",
    "standalone": "Supply {} with power from stand-alone kits.",
    "none": "Do not electrify {} from this budget.",
}


def in_workbook(path):
    """As stored, and as a spreadsheet works it out again."""
    names = defined_names(path)
    for values in (stored_values(path), ironcalc_values(path)):
        yield {name: [values.get(cell) for cell in cells] for name, cells in names.items()}


def test_every_output_gives_the_same_recommendation_and_npv(tmp_path):
    villages = [{"village": name, "households": count} for name, count in HOUSEHOLDS.items()]
    source, out = folder(tmp_path / "input", villages, network=FORK, parameters=PARAMETERS), tmp_path / "out"
    ran = command("run", source, "-o", out, "--only", "csv,xlsx", "--all", "--jobs", 1)
    assert ran.status == 0, ran.err
    results, brief = (
        pd.read_csv(out / f"{name}.csv", index_col="village") for name in ("results", "recommendations")
    )
    options, npvs = results.recommended_option, results.recommended_npv
    # No village's answer may be read off the grid's own columns, or be what it would get with no budget.
    assert set(options) == set(LABELS)
    assert (abs(npvs - results.economic_npv) > 1000).all()

    assert brief.recommended_option.to_dict() == options.to_dict()
    assert brief.recommended_npv.to_dict() == pytest.approx(npvs.to_dict(), abs=0.5)

    programme = open_programme(source)
    report, terminal = programme_html(programme), " ".join(ran.out.split())
    for text in (terminal, words(report)):
        assert f"The economy gains ${npvs.sum():,.0f} " in text
    for book in in_workbook(out / "programme.xlsx"):
        assert book["out_recommended_option"] == list(options)
        assert book["out_recommended_npv"] == pytest.approx(list(npvs), abs=0.01)
        assert book["total_recommended_npv"] == pytest.approx([npvs.sum()], abs=0.03)

    for row, (name, option) in enumerate(options.items()):
        npv, is_served = f"{npvs[name]:,.0f}", option != "none"
        # The NPV is the last number before the runner-up.
        figures = rf"(?:[\d,%]+ )*{npv} [A-Z]" if is_served else ""
        for text in (terminal, words(report, "ranking")):
            assert re.search(rf"\d {name} {LABELS[option]} {figures}", text), (name, text)
        page = words(village_html(programme.village(row)))
        assert HEADLINES[option].format(name) in page
        assert (f"Its own economic NPV is ${npv}," in page) == is_served
        for book in in_workbook(out / "villages" / f"{name}.xlsx"):
            assert book["out_recommended_option"] == [option]
            assert book["out_recommended_npv"] == pytest.approx([npvs[name]], abs=0.01)
