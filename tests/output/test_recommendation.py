"""The programme's verdict, as the terminal and recommendations.csv give it."""

import csv
from codecs import BOM_UTF8
from dataclasses import replace

import pandas as pd
import pytest

from appraisal import appraise
from appraisal.analysis.programme_verdict import programme_verdict
from appraisal.inputs import run_inputs
from appraisal.output.opening import open_programme
from tests.helpers import INDIA, KAMBALAPADU, VILLAGES, command, folder
from tests.minigrid.cases import GUJARAT
from tests.programme.cases import homes, run

HOMES = {"lt_km": 3, "transformers_kva": 100, "domestic": 270, "agricultural": 0, "industrial": 0}
HOMES |= {"commercial": 0, "acres": 0}
SET_OF_2015 = "name,value\nparameter_set,india-2015\n"


def said(source, tmp_path, *options):
    ended = command("run", source, "-o", tmp_path / "out", "--only", "csv", *options)
    assert ended.status == 0, ended.err
    return " ".join(ended.out.split())


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_a_minigrid_that_gains_is_advised_over_a_grid_that_loses(tmp_path):
    villages = [{"village": name, "ht_km": km, **HOMES} for name, km in (("A", 30), ("B", 40))]
    dear = SET_OF_2015 + "economic_energy_cost_per_kwh,0.15\ncarbon_price,80\n"
    out = said(folder(tmp_path / "in", villages, parameters=dear), tmp_path)
    assert out.startswith("Electrify each of the 2 villages with") and "grid." in out.split(" The ")[0]
    assert "A Mini-grid 54% 30,711" in out and "It makes 540 connections" in out


def test_no_village_is_counted_as_gaining_on_a_line_that_would_not_be_built(tmp_path):
    villages = [{"village": name, **HOMES} for name in ("Near", "Far")]
    network = "from,to,km\nS,Near,60\nNear,Far,40\n"
    out = said(folder(tmp_path / "in", villages, parameters=SET_OF_2015, network=network), tmp_path)
    assert out.startswith("Electrify none of the 2 villages") and "gains" not in out


def test_a_programme_that_loses_says_so_in_its_headline(tmp_path):
    headline, rest = said(VILLAGES / "kenya-2015", tmp_path).split(". ", 1)
    assert headline.endswith("at a loss") and "Lead, in connections" in rest


@pytest.mark.parametrize(
    ("bound", "phrase"), [(1.0001, "up to 0.1% short"), (float("inf"), "did not finish")]
)
def test_an_unproved_choice_is_never_called_the_best(bound, phrase):
    programme = open_programme(INDIA, None, {"budget": 300_000})
    words, budgeted = programme.inputs.setting.words, programme.recommendation.budgeted
    assert "is the best choice" in programme_verdict(programme).paragraph(words)
    found = replace(budgeted.found, bound=budgeted.found.benefit * bound)
    unproved = replace(programme.recommendation, budgeted=replace(budgeted, found=found))
    text = programme_verdict(replace(programme, recommendation=unproved)).paragraph(words)
    assert phrase in text and "best" not in text


def test_mixed_prices_give_no_verdict_and_no_ranking(tmp_path):
    out = said(INDIA, tmp_path, "--set", "price_year=2026-27", "--set", "ht_cost_per_km=600000")
    assert out.startswith("No recommendation can be made") and "low-tension line" in out
    assert "Sherpur" not in out and "Electrify" not in out
    first = rows_of(tmp_path / "out/recommendations.csv")[0]
    assert (first["rank"], first["recommended_option"], first["recommended_npv"]) == ("", "", "")
    assert "different years" in first["recommendation"]


def test_recommendations_agree_with_the_results_and_keep_codes_and_scripts(tmp_path, monkeypatch):
    monkeypatch.setattr(run_inputs, "VILLAGES_AT_ONCE", 2)
    names, acres = ["रामपुर", "=A1", "C"], [3, 200, 100]
    villages = [
        KAMBALAPADU | {"village": name, "acres": each, "village_code": f"00{each}", "Headman": "X"}
        for name, each in zip(names, acres, strict=True)
    ]
    (results,) = appraise(folder(tmp_path / "in", villages)).write(tmp_path / "out", only="csv")
    short = results.with_name("recommendations.csv")
    assert short.read_bytes().startswith(BOM_UTF8) and short.read_bytes().count(BOM_UTF8) == 1
    assert not results.read_bytes().startswith(BOM_UTF8)
    rows, full = rows_of(short), pd.read_csv(results)
    assert [(row["village"], row["rank"], row["recommendation"], row["village_code"]) for row in rows] == [
        ("रामपुर", "3", "Not served", "003"),
        ("'=A1", "1", "Grid", "00200"),
        ("C", "2", "Grid", "00100"),
    ]
    assert "Headman" not in rows[0] and len(rows[0]) < 20
    assert [int(row["recommended_npv"]) for row in rows] == full.recommended_npv.round().tolist()
    # Kambalapadu's published capital cost.
    assert rows[1]["recommended_capital_cost"] == "138745"


def test_the_unserved_are_ranked_on_the_line_that_they_lack(tmp_path):
    """On shares of a line for all three, the two beyond the junction would rank above the nearer one."""
    network = "from,to,km\nS,J,6\nJ,A,0.1\nJ,B,0.1\nS,Near,4\n"
    programme = run(tmp_path, [homes(name, 10) for name in ("A", "B", "Near")], network=network)
    assert programme.ranks.tolist() == [2, 2, 1]


def test_a_lone_village_gets_the_words_of_its_own_report(tmp_path):
    assert said(folder(tmp_path / "in"), tmp_path).startswith("Do not electrify Kambalapadu")


def test_a_lone_village_is_not_counted_as_one_of_a_programme(tmp_path):
    dear_grid = ("--set", "economic_energy_cost_per_kwh=0.15", "--set", "carbon_price=80")
    told = said(folder(tmp_path / "in", [GUJARAT | {"ht_km": 30}]), tmp_path, *dear_grid)
    assert "This is a part service: supply from a mini-grid meets only" in told and "In 1 village" not in told
    assert "Why it is ruled out" not in told
