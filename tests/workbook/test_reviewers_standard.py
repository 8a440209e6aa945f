"""A village's workbook is short enough to review, and what one sees in it is what is calculated."""

import re
from zipfile import ZipFile

import openpyxl
import pytest

from appraisal.formula.rules import Discounted
from tests.helpers import VILLAGES
from tests.workbook.examples import appraised, written
from tests.workbook.recalculation import (
    defined_names,
    error_values,
    formulas,
    ironcalc_values,
    stored_values,
)

YEAR, FIRST_YEAR_COLUMN = 10, 7


@pytest.fixture(scope="module")
def village():
    return appraised(VILLAGES / "kambalapadu.xlsx", with_plants=True).village(0)


@pytest.fixture(scope="module")
def path(village, tmp_path_factory):
    return written(village, tmp_path_factory.mktemp("standard") / "kambalapadu.xlsx")


def test_kambalapadu_with_all_its_options_is_short(village, path):
    assert len(village.model.appraisals) == 5
    visible = {sheet.title: sheet for sheet in openpyxl.load_workbook(path) if sheet.sheet_state == "visible"}
    rows = {(sheet, row): formula for (sheet, row, _), formula in formulas(path).items()}
    assert len(visible) <= 14
    assert sum(not visible[sheet].row_dimensions[row].hidden for sheet, row in rows) <= 500
    guarded = {(sheet, row) for (sheet, row, _), text in formulas(path).items() if "ISNUMBER" in text}
    assert sum(sheet != "Inputs" for sheet, _ in guarded) <= 40
    # Nor does another way of testing for a blank crowd the rows that are open.
    testing = [at for at, text in rows.items() if re.search(r'ISNUMBER|ISTEXT|IFERROR|"n/a"', text)]
    assert (
        sum(sheet != "Inputs" and not visible[sheet].row_dimensions[row].hidden for sheet, row in testing)
        <= 40
    )


def test_every_present_value_is_the_sumproduct_of_its_row(village, path):
    names, live, graph = defined_names(path), formulas(path), village.model.by_year
    valued = [node for node in graph.figures.values() if isinstance(node.rule, Discounted)]
    assert len(valued) > 100
    for node in valued:
        (cell,), (sheet, row, _) = (
            names[f"out_{node.name}"],
            names.get(f"out_{node.rule.row.name}", [("", 0, 0)])[0],
        )
        found = re.fullmatch(r"=SUMPRODUCT\((?:.*!)?\$G\$(\d+):[^,]*,[^,]*\)", live[cell])
        assert found, node
        assert (sheet, row) != cell[:2] or int(found[1]) == row


def rows_of(values, sheet, title):
    """The rows of a statement, by label."""
    labels = {row: text for (tab, row, column), text in values.items() if (tab, column) == (sheet, 1)}
    top = next(row for row, text in labels.items() if text.startswith(title))
    end = min(row for row, text in labels.items() if row > top and text.startswith("Net "))
    return {labels[row]: row for row in range(top + 1, end + 1)}


def test_typing_over_one_year_of_any_statement_moves_that_options_npv_alone(village, path):
    values, names = stored_values(path), defined_names(path)
    typed = {
        # The sheet, the statement, the row, and the sign of its effect.
        "financial_npv": ("1 Financial", "Grid", "Upkeep", -1),
        "biogas_full_cost_economic_npv": ("2 Economic", "Biogas", "Upkeep of lines and connections", -1),
        "wind_electric_financial_npv": ("1 Financial", "Wind generator", "Revenue from bills", 1),
        "solar_pv_financial_npv": ("1 Financial", "Solar photovoltaic", "Further units and parts", -1),
    }
    cells = [
        (sheet, rows_of(values, sheet, title)[label], FIRST_YEAR_COLUMN + YEAR)
        for sheet, title, label, _ in typed.values()
    ]
    found = ironcalc_values(path, cells={cell: values[cell] + 1000 for cell in cells})

    def moved(name):
        (cell,) = names[f"out_{name}"]
        return (found[cell] - values[cell]) * 1.12**YEAR

    expected = {name: sign * 1000 for name, (*_, sign) in typed.items()}
    expected |= dict.fromkeys(["economic_npv", "full_cost_economic_npv", "solar_pv_economic_npv"], -1000)
    expected |= dict.fromkeys(
        ["biogas_financial_npv", "solar_thermal_financial_npv", "solar_thermal_economic_npv"], 0
    )
    assert {name: moved(name) for name in expected} == pytest.approx(expected, abs=1e-3)
    assert found["Summary", 3, 1].startswith("All checks pass")
    assert found["Summary", 6, 1].startswith("The workbook has been changed")


def test_a_total_that_is_typed_over_moves_the_npv_and_is_named_by_a_check(path):
    names, values = defined_names(path), stored_values(path)
    found = ironcalc_values(path, cells={names["out_net_cash_flow"][0]: 1000})
    (npv,) = names["out_financial_npv"]
    assert found[npv] - values[npv] == pytest.approx(1000 - values[names["out_net_cash_flow"][0]])
    assert found["Checks", 11, 2] == "The yearly cash flow discounts to the financial NPV"


def test_what_is_folded_is_live_and_no_customers_at_all_give_no_error(path):
    nobody = dict.fromkeys(["in_domestic", "in_agricultural", "in_industrial", "in_acres"], 0)
    found = ironcalc_values(path, nobody | {"in_ht_cost_per_km": 0})
    assert not error_values(found)
    assert found["Checks", 12, 2] == "Somebody uses electricity"
    assert found[defined_names(path)["out_case3_biogas_break_even_km"][0]] == "the line costs nothing"


def test_a_needed_figure_that_turns_blank_trips_the_master_check(path):
    found = ironcalc_values(path, {"in_investment_value": None, "in_consumption_rate_of_interest": 0.001})
    assert found["Summary", 3, 1].startswith("CHECK FAILS")


def test_every_result_has_its_name_and_the_yearly_chart_stops_with_the_scheme(village, path):
    names = defined_names(path)
    assert all(
        f"out_{node.name}" in names for node in (*village.model.results, *village.model.further_results)
    )
    with ZipFile(path) as archive:
        charts = [archive.read(name).decode() for name in archive.namelist() if "charts/chart" in name]
    (yearly,) = (each for each in charts if "in each year" in each)
    # It is built from year 0, and runs in years 5 to 34.
    assert set(re.findall(r'ptCount val="(\d+)"', yearly)) == {"35"}
