"""The recommended NPV rests on rows that a reviewer sees, and Summary owns up to whatever has moved."""

import openpyxl
import pytest

from appraisal.workbook.audit.account import audit_lines
from appraisal.workbook.audit.auditing import audit
from tests.helpers import KAMBALAPADU, VILLAGES
from tests.programme.cases import FORK, run, three
from tests.workbook.examples import appraised, typed_into, written
from tests.workbook.recalculation import defined_names, formulas, ironcalc_values, stored_values
from tests.workbook.test_reviewers_standard import FIRST_YEAR_COLUMN, YEAR, rows_of

STATUS, HEADLINE, GROUNDS = (("Summary", row, 1) for row in (3, 4, 6))
WITHDRAWN, CHANGED = "These changes need a new run for a verdict.", "The workbook has been changed"


@pytest.fixture(scope="module")
def network(tmp_path_factory):
    return run(
        tmp_path_factory.mktemp("network"), three(), {"must_serve": 1, "minimum_demand_met": 0}, network=FORK
    )


@pytest.fixture(scope="module")
def on_the_grid(network, tmp_path_factory):
    village = network.village(network.recommendation.option.tolist().index("grid"))
    return written(village, tmp_path_factory.mktemp("network") / "village.xlsx")


@pytest.fixture(scope="module")
def network_file(network, tmp_path_factory):
    return written(network, tmp_path_factory.mktemp("network") / "programme.xlsx")


def year_of(values, sheet, title, label):
    return sheet, rows_of(values, sheet, title)[label], FIRST_YEAR_COLUMN + YEAR


def test_on_a_network_the_grids_statement_is_the_one_that_the_recommendation_reads(on_the_grid):
    values, names = stored_values(on_the_grid), defined_names(on_the_grid)
    (npv,), (rate,) = names["out_recommended_npv"], names["in_discount_rate"]
    net = rows_of(values, "2 Economic", "Grid, on the lines built")["Net benefit, and economic NPV"]
    assert values["2 Economic", net, 2] == pytest.approx(values[npv])
    # The first depends on the line, and the second does not.
    typed = (("1 Financial", "Upkeep"), ("2 Economic", "Energy bought"))
    cells = [year_of(values, sheet, "Grid", label) for sheet, label in typed]
    found = ironcalc_values(on_the_grid, cells={cell: values[cell] + 1000 for cell in cells})
    assert found[npv] - values[npv] == pytest.approx(-2000 / (1 + values[rate]) ** YEAR)
    assert found[STATUS].startswith("All checks pass")
    assert found[HEADLINE].startswith(WITHDRAWN)


def test_every_yearly_total_of_a_statement_adds_the_rows_above_it(
    kenya_village_file, lender_village_file, tmp_path
):
    village = appraised(VILLAGES / "today", {"risk_draws": 100}).village(0)
    for path in (kenya_village_file, lender_village_file, written(village, tmp_path / "items.xlsx")):
        values, live = stored_values(path), formulas(path)
        totals = [
            live[sheet, row, FIRST_YEAR_COLUMN]
            for (sheet, row, column), label in values.items()
            if sheet in ("1 Financial", "2 Economic")
            and column == 1
            and label in ("Benefits", "Costs", "Net cash flow, and financial NPV")
        ]
        assert totals
        assert [each for each in totals if "!" in each] == []


@pytest.mark.parametrize(
    ("sheet", "label"), [("1 Financial", "Net cash flow, and financial NPV"), ("2 Economic", "Costs")]
)
def test_a_total_of_the_lines_built_that_is_typed_over_fails_a_check(on_the_grid, sheet, label):
    cell = year_of(stored_values(on_the_grid), sheet, "Grid", label)
    found = ironcalc_values(on_the_grid, cells={cell: 1e6})
    assert found[STATUS].startswith("CHECK FAILS")
    assert found[GROUNDS].startswith("A check fails")


def test_the_way_from_the_recommended_npv_to_the_line_built_is_not_folded(on_the_grid):
    book, names = openpyxl.load_workbook(on_the_grid), defined_names(on_the_grid)
    for name in ("as_built_grid_decision_npv", "as_built_capital_cost", "as_built_ht_line_cost"):
        ((sheet, row, _),) = names[f"out_{name}"]
        assert not book[sheet].row_dimensions[row].hidden, name
    assert "Lead over the runner-up, as run" in stored_values(on_the_grid).values()


def test_a_searched_verdict_is_withdrawn_by_an_edit_behind_it(on_the_grid, network_file):
    for path in (on_the_grid, network_file):
        as_run = stored_values(path)[HEADLINE]
        assert ironcalc_values(path)[HEADLINE] == as_run
        found = ironcalc_values(path, {"in_discount_rate": 0.9})
        assert found[HEADLINE] == f"{WITHDRAWN} Before them it was: {as_run}"


def test_the_grounds_give_way_when_an_option_that_is_not_chosen_moves(village_file):
    cell = year_of(stored_values(village_file), "1 Financial", "Biogas", "Running the plant")
    assert ironcalc_values(village_file, cells={cell: 50_000})[GROUNDS].startswith(CHANGED)
    assert ironcalc_values(village_file, cells={cell: "much"})[GROUNDS].startswith("A check fails")


def test_a_programmes_grounds_give_way_when_only_its_subsidy_moves(network_file):
    cells = dict.fromkeys(defined_names(network_file)["out_recommended_subsidy"], 12_345)
    assert ironcalc_values(network_file, cells=cells)[GROUNDS].startswith(CHANGED)


def test_the_present_values_of_a_programmes_parts_add_up_to_those_of_its_totals(network_file):
    values = stored_values(network_file)
    labels = {row: text for (tab, row, column), text in values.items() if (tab, column) == ("By year", 1)}
    parts = [values["By year", row, 2] for row, text in labels.items() if text.startswith("In step with")]
    totals = [values["By year", row, 2] for row, text in labels.items() if text in ("Benefits", "Costs")]
    assert len(parts) > len(totals) == 2
    assert sum(parts) == pytest.approx(sum(totals))


def test_a_programmes_idle_sheets_are_hidden_and_live_and_the_audit_knows(network_file):
    book = openpyxl.load_workbook(network_file, read_only=True)
    hidden = {sheet.title for sheet in book if sheet.sheet_state != "visible"}
    assert hidden == {"Crops", "Feeder", "As run", "Record"}
    assert "Feeder" in {sheet for sheet, _, _ in formulas(network_file)}
    assert audit(network_file).is_clean


def test_the_audit_says_which_npvs_are_the_grids(village_file, tmp_path):
    lines = audit_lines(audit(typed_into(village_file, {"in_acres": 9}, tmp_path / "edited.xlsx")))
    labels = {line.strip().split("  ")[0] for line in lines}
    assert {"Grid: Economic NPV", "NPV, as recommended"} <= labels


def test_on_paper_a_statement_keeps_to_one_page_and_a_source_stays_beside_its_figure(tmp_path):
    village = appraised([KAMBALAPADU], with_plants=True).village(0)
    book = openpyxl.load_workbook(written(village, tmp_path / "five options.xlsx"))
    sheet = book["2 Economic"]
    (second_page,) = (each.id + 1 for each in sheet.row_breaks.brk)
    assert sheet.cell(second_page, 1).value == "Solar thermal: benefits and costs, at full cost"
    for tab in ("Basis", "Options", "Decision"):
        sheet = book[tab]
        spans = [each for each in sheet.column_dimensions.values() if each.max <= 6]
        # Arial's digit is 5.56 points wide at size 10, and A4 on its side has 784 within the margins.
        width = sum(each.width * (each.max - each.min + 1) for each in spans) * 5.56
        assert width * sheet.page_setup.scale / 100 < 784
