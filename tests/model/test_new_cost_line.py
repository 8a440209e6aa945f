"""The walk-through of docs/architecture.md: one edit to the model, and one parameter."""

import json
import os
import shutil
import subprocess
import sys

import openpyxl
import pytest

from appraisal import appraise
from tests.helpers import ROOT, VILLAGES

BEFORE = "SERVICE_COSTS: tuple[ServiceCost, ...] = ()\n"
AFTER = """\
meter_reading_cost = Input("meter_reading_cost", "Cost of reading one meter", MONEY_A_YEAR)
SERVICE_COSTS: tuple[ServiceCost, ...] = (
    service_cost("meter_reading", "Meter reading", connections * meter_reading_cost),
)
"""
PARAMETER = 'meter_reading_cost = { value = 0, basis = "assumption", source = "Neutral: no cost" }\n'
GUJARAT = VILLAGES / "gujarat-2015.csv"
PLANT = "plant,capital,paid_in_year,life,running_cost,kwh,kw\nhydro,90000,0,30,900,200000,70\n"
YEARLY, YEARS = 270 * 6, (1 - 1.1**-30) / 0.1

SCRIPT = """
import json, sys
from pathlib import Path

from appraisal import appraise, cli
from appraisal.output.opening import open_programme
from appraisal.report import village_html
from docs.generate import reference

source, out = map(Path, sys.argv[1:])
cost = {"meter_reading_cost": 6}
run = appraise(source, None, cost)
run.results.iloc[0].to_json(out / "results.json", double_precision=15)
run.write(out / "books", only="xlsx", villages="Gujarat village")
programme = open_programme(source, None, cost)
village = programme.village(0)
(out / "village.html").write_text(village_html(village), encoding="utf-8")
(out / "reference.md").write_text(reference.inputs_page(), encoding="utf-8")
failed = [each.name for each in village.model.checks if village.evaluation.number(each) == 1]
(out / "failed.json").write_text(json.dumps(failed))
explain = ["explain", source, "financial_npv", "--village", village.name]
for arguments in (["new", out / "blank.xlsx"], explain):
    sys.argv[1:] = map(str, arguments)
    try:
        cli.main()
    except SystemExit as ended:
        assert not ended.code
"""


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    path = tmp_path_factory.mktemp("input")
    heading, row = GUJARAT.read_text().splitlines()
    (path / "villages.csv").write_text("\n".join([heading, row, row.replace("Gujarat village", "Twin")]))
    (path / "plants.csv").write_text(PLANT)
    return path


@pytest.fixture(scope="module")
def out(source, tmp_path_factory):
    """What an edited copy of the package writes."""
    path = tmp_path_factory.mktemp("edited")
    for name in ("appraisal", "docs/generate", "templates"):
        shutil.copytree(ROOT / name, path / name)
    for name, old, new in (
        ("model/financial.py", BEFORE, AFTER),
        ("parameters/sets/common.toml", "[parameters]\n", "[parameters]\n" + PARAMETER),
    ):
        file = path / "appraisal" / name
        text = file.read_text(encoding="utf-8")
        assert old in text
        file.write_text(text.replace(old, new), encoding="utf-8")
    with (path / "explained.txt").open("wb") as printed:
        command = [sys.executable, "-c", SCRIPT, source, path]
        subprocess.run(command, cwd=path, env=os.environ | {"PYTHONUTF8": "1"}, stdout=printed, check=True)
    return path


def test_it_enters_every_figure_that_it_should(source, out):
    before, after = appraise(source).results.iloc[0], json.loads((out / "results.json").read_text())
    stages = ("financial", "economic", "savings_adjusted", "distribution_adjusted", "social")
    kwh = 270 * 657
    per_minigrid_kwh = YEARLY / (kwh * before["minigrid_demand_met"])
    changes = {
        **{f"{means}{stage}_npv": -YEARLY * YEARS for means in ("", "minigrid_") for stage in stages},
        **dict.fromkeys(("break_even_tariff", "grid_cost_per_kwh", "hydro_cost_per_kwh"), YEARLY / kwh),
        **{
            f"minigrid_{name}": per_minigrid_kwh
            for name in ("cost_per_kwh", "investor_cost_per_kwh", "break_even_tariff")
        },
        "subsidy_per_connection": 6 * YEARS,
        # Both sides bear it; and an investor who leaves no longer pays it, or charges for it.
        "hydro_break_even_km": 0,
        "arrival_unprotected_npv": 0,
    }
    assert {name: after[name] - before[name] for name in changes} == pytest.approx(changes, abs=1e-6)
    # A level gain for 30 years on 73,500 in year 0.
    gain = (before["economic_npv"] + 73_500) / YEARS - YEARLY
    assert gain * (1 - (1 + after["economic_irr"]) ** -30) / after["economic_irr"] == pytest.approx(73_500)
    assert json.loads((out / "failed.json").read_text()) == []


def words_in(book):
    sheets = openpyxl.load_workbook(book, read_only=True)
    return " ".join(str(cell) for sheet in sheets for row in sheet.values for cell in row if cell)


def test_it_shows_in_every_document(out):
    books = list((out / "books").rglob("*.xlsx"))
    assert len(books) == 2
    for book in books:
        assert "Meter reading" in words_in(book), book.name
    assert "Cost of reading one meter" in words_in(out / "blank.xlsx")
    assert "Meter reading" in (out / "village.html").read_text(encoding="utf-8")
    for name in ("explained.txt", "reference.md"):
        assert "meter_reading_cost" in (out / name).read_text(encoding="utf-8"), name
