"""The workbooks, reports and GeoJSON of a run with a network."""

import json
import pickle

import openpyxl
import pandas as pd
import pytest

from appraisal import InputError, appraise
from appraisal.analysis.programme import ProgrammeAppraisal
from appraisal.output.opening import open_programme
from appraisal.report import programme_html, village_html
from appraisal.workbook.input import blank_workbook
from appraisal.workbook.read_back import inputs_from_workbook
from appraisal.workbook.result.programme import programme_workbook
from appraisal.workbook.result.village import village_workbook
from tests.helpers import folder
from tests.programme.cases import EXAMPLE, FORK, homes, results, run, three
from tests.report.pages import parts, words
from tests.workbook import recalculation as sheets

PLACED = three(lat=(1, 1.02, 1), lon=(30.02, 30.04, 30.03))
PLACED_FORK = "from,to,km,lat,lon\nS,,,1,30\nS,A,2,,\nA,B,3,,\nA,C,1,,\n"


def saved(path, content):
    path.write_bytes(content)
    return path


def run_again(path):
    return ProgrammeAppraisal.of(inputs_from_workbook(path))


@pytest.fixture(scope="module")
def example():
    return open_programme(
        EXAMPLE, None, {"line_allocation": "marginal", "demand_growth": 0.01, "carbon_price": 20}
    )


@pytest.fixture(scope="module")
def example_books(example, tmp_path_factory):
    path = tmp_path_factory.mktemp("books")
    contents = {"programme": programme_workbook(example), "village": village_workbook(example.village(3))}
    return [saved(path / f"{name}.xlsx", content) for name, content in contents.items()]


def test_a_spreadsheet_recalculates_the_example_to_the_stored_values(example_books):
    programme = example_books[0]
    names, live = sheets.defined_names(programme), sheets.stored_results(programme)
    assert sheets.differences(live, sheets.ironcalc_values(programme)) == []
    for name in (
        "financial_npv",
        "economic_npv",
        "subsidy",
        "minigrid_subsidy",
        "undiscounted_break_even_tariff",
    ):
        assert all(cell in live for cell in names[f"out_{name}"]), name


@pytest.mark.parametrize(("method", "km"), [("average", [1.0, 3.6, 1.4]), ("marginal", [2, 3, 1])])
def test_the_segments_follow_a_change_in_connections_and_flag_it(tmp_path, method, km):
    programme = run(tmp_path, three(), {"line_allocation": method}, network=FORK + "C,Spur,4\n")
    path = saved(tmp_path / "programme.xlsx", programme_workbook(programme))
    assert sheets.differences(sheets.stored_results(path), sheets.ironcalc_values(path)) == []
    cells = sheets.ironcalc_values(path, {"in_domestic": {0: 50}})
    last = max(column for sheet, _, column in cells if sheet == "Segments")
    assert [cells["Segments", row, last - 2] for row in (6, 7, 8)] == pytest.approx(km)
    assert [cells["Segments", row, last] for row in (6, 7, 8)] == [1, 1, 1]


def test_result_workbooks_run_again(example, example_books):
    expected = results(example)
    pd.testing.assert_frame_equal(results(run_again(example_books[0])), expected)
    alone = results(run_again(example_books[1]))
    for name in ("capital_cost", "economic_npv", "minigrid_subsidy"):
        assert alone[name][0] == pytest.approx(expected[name][3])


def test_a_returned_workbook_shares_the_lines_afresh_but_takes_no_typed_length(tmp_path):
    path = saved(tmp_path / "programme.xlsx", programme_workbook(run(tmp_path, three(), network=FORK)))
    more = sheets.edited_copy(path, {"in_domestic": {0: 50}}, tmp_path / "more.xlsx")
    assert list(results(run_again(more)).allocated_ht_km) == pytest.approx([1.0, 3.6, 1.4])
    with pytest.raises(InputError, match="ht_km cannot be kept"):
        run_again(sheets.edited_copy(path, {"in_ht_km": {0: 9}}, tmp_path / "longer.xlsx"))


def test_a_pickled_run_gives_the_same_bytes(example, example_books):
    assert programme_workbook(pickle.loads(pickle.dumps(example))) == example_books[0].read_bytes()
    assert village_html(pickle.loads(pickle.dumps(example.village(3)))) == village_html(example.village(3))


def test_the_report_has_each_part_only_where_the_run_has_it(example, tmp_path):
    planned = {"feeders", "plan", "budget"}
    html = programme_html(example)
    assert planned <= set(parts(html)) and "North is up" in words(html, "summary")
    assert "what they spend on light today is not stated" in words(html)
    assert "This plan is not the recommendation" in words(html, "plan")
    assert "for the number of connections, and not by cost per kWh" in words(html, "options")
    plain = programme_html(run(tmp_path, three(ht_km=(1, 2, 3))))
    assert not (planned | {"finance", "costs_and_benefits"}) & set(parts(plain))


def test_the_report_counts_only_the_lines_that_are_built(tmp_path):
    """C alone gains, and then bears all the 3 km that lead to it."""
    villages = three(domestic=(0, 0, 2000), lat=(1, 1.02, 1), lon=(30.02, 30.04, 30.03))
    villages.append(homes("D", 5, lat=1.1, lon=30.2))
    html = programme_html(run(tmp_path, villages, network=PLACED_FORK + "Idle,,,1.1,30.1\nIdle,D,9,,\n"))
    assert "Electrify 1 of the 4 villages" in words(html) and "works include 3.0 km" in words(html)
    assert "1 C Grid 100% 65,700" in words(html, "ranking")
    assert "S 1 2,000 3.0 3.0" in words(html, "feeders")
    assert "The grid point Idle feeds no village" in words(html, "feeders")
    assert all(
        text in words(html, "summary")
        for text in ("Grid (1)", "Not served (3)", "Grid point not used", "Idle")
    )


def test_geojson_has_longitude_first_and_no_nan(tmp_path):
    villages = [*PLACED, homes("शून्य", 0, lat=2, lon=31)]
    source = folder(tmp_path / "input", villages, network=PLACED_FORK + "C,शून्य,5,,\n")
    path, *_ = appraise(source).write(tmp_path / "out", only="csv")
    collection = json.loads(path.read_text(encoding="utf-8"), parse_constant=pytest.fail)
    features = [(each["geometry"]["coordinates"], each["properties"]) for each in collection["features"]]
    assert [own["kind"] for _, own in features] == ["village"] * 4 + ["substation"] + ["segment"] * 3
    assert (features[1][0], features[1][1]["allocated_ht_km"]) == ([30.04, 1.02], pytest.approx(4))
    assert (features[3][1]["name"], features[3][1]["subsidy_per_connection"]) == ("शून्य", None)
    assert (features[0][1]["recommended_option"], features[5][1]["recommended"]) == ("none", False)
    assert (features[5][0], features[5][1]["customers_below"]) == ([[30, 1], [30.02, 1]], 60)


def test_the_blank_workbook_takes_a_network(tmp_path):
    book = openpyxl.load_workbook(saved(tmp_path / "blank.xlsx", blank_workbook("kenya-2015")))
    columns = {str(cell.value).split("\n")[0]: cell.column for cell in book["Villages"][3]}
    for row, (name, count, *segment) in enumerate(
        [("A", 10, "S", 2), ("B", 30, "A", 3), ("C", 20, "A", 1)], 4
    ):
        book["Villages"].cell(row, 1, name)
        book["Villages"].cell(row, columns["Domestic connections"], count)
        for heading in (
            "Agricultural connections",
            "Industrial connections",
            "Commercial connections",
            "Land newly irrigated",
        ):
            book["Villages"].cell(row, columns[heading], 0)
        for column, value in enumerate([segment[0], name, segment[1]], 1):
            book["Network"].cell(row, column, value)
    book.save(tmp_path / "filled.xlsx")
    assert list(appraise(tmp_path / "filled.xlsx").results.allocated_ht_km) == pytest.approx(
        [1 / 3, 4, 5 / 3]
    )
