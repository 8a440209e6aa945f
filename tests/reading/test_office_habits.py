"""Ditto marks, subtotals, dashes and the like, which must not change a figure unseen."""

import openpyxl
import pytest
import xlwt

from appraisal.inputs.loading import load_inputs
from tests.helpers import KAMBALAPADU, errors, folder
from tests.reading.sheets import read, write

HEADER = ["village", "region", "ht_km", "lt_km", "domestic"]
NORTH = [["Alur", "North", 2.5, 1.5, 19], ["Bela", "North", 4, 0.5, 9]]
SOUTH = [["Chak", "South", 1, 3, 30], ["Dara", "South", 2, 2, 11], ["Eru", "South", 7, 1, 5]]
NORTH_SUMS, SOUTH_SUMS, SUMS = [6.5, 2, 28], [10, 6, 46], [16.5, 8, 74]
NAMES = ["Alur", "Bela", "Chak", "Dara", "Eru"]


def warnings(inputs):
    return {each.place.cell: each.message for each in inputs.remarks if each.severity == "warning"}


@pytest.mark.parametrize("mark", ['"', ",,", "〃", "-do-", "Do", "- DO -", "Same as above"])
def test_a_ditto_mark_is_the_entry_above(tmp_path, mark):
    rows = [HEADER, NORTH[0], ["Bela", mark, mark, 1, 9], ["Total"], ["Chak", mark, 1, mark, 30]]
    reading = read(write(tmp_path, rows))
    assert [reading.values[name] for name in HEADER[1:4]] == [["North"] * 3, [2.5, 2.5, 1], [1.5, 1, 1]]
    assert "entry above it, in rows 3 and 5" in reading.said("note")["B3"]


@pytest.mark.parametrize(
    ("rows", "cell"),
    [
        ([HEADER, ["Alur", "-do-", 1, 1, 1]], "B2"),
        ([HEADER, ["Alur", None, 1, 1, 1], ["Bela", "-do-", 1, 1, 1]], "B3"),
        ([HEADER, *NORTH, ["Total", None, *NORTH_SUMS], ["Chak", None, "-do-", 1, 1]], "C5"),
        ([["village", "Alur", "Bela"], ["ht_km", 1, 2], ["lt_km", 3, "-do-"]], "C3"),
    ],
)
def test_a_ditto_mark_with_no_clear_entry_is_refused(tmp_path, rows, cell):
    found = read(write(tmp_path, rows)).said("error")
    assert list(found) == [cell] and "ditto" in found[cell]


@pytest.mark.parametrize("label", [[None, None], ["Kurnool", "Total"], ["Carried over", None], ["B/F", None]])
def test_subtotals_between_blocks_are_skipped(tmp_path, label):
    rows = [HEADER, *NORTH, label + NORTH_SUMS, *SOUTH, label + SOUTH_SUMS, label + SUMS]
    reading = read(write(tmp_path, rows))
    assert reading.values["village"] == NAMES
    assert "rows 4, 8 and 9 as totals" in " ".join(reading.said("note").values())


@pytest.mark.parametrize(
    ("rows", "cell"),
    [
        ([*NORTH, ["Block I", None, *NORTH_SUMS], *SOUTH], "A4"),
        ([*NORTH, ["Block II", None, *SOUTH_SUMS], *SOUTH], "A4"),
        ([["Kurnool", None, *SUMS], *NORTH, *SOUTH], "A2"),
        ([*NORTH, *SOUTH, ["Maximum", None, 7, 3, 30]], "A7"),
    ],
)
def test_a_total_under_any_other_name_is_doubted(tmp_path, rows, cell):
    found = read(write(tmp_path, [HEADER, *rows])).said("warning")
    assert list(found) == [cell] and "may be a total" in found[cell]


def test_villages_alike_are_not_taken_for_totals(tmp_path):
    rows = [[name, "North", 2, 2, 10] for name in NAMES] + [["Fali", "North", 4, 4, 21]]
    assert not read(write(tmp_path, [HEADER, *rows, *rows])).problems.found


def test_column_numbers_need_not_start_at_one(tmp_path):
    assert read(write(tmp_path, [HEADER, [2, 3, 4, 5, 6], *NORTH])).values["village"] == NAMES[:2]


def struck_xlsx(tmp_path):
    book = openpyxl.load_workbook(path := write(tmp_path, [HEADER, *NORTH], "xlsx"))
    book.active["A2"].font = openpyxl.styles.Font(strike=False, bold=True)
    book.active["A3"].font = openpyxl.styles.Font(strike=True)
    book.save(path)
    return path


def struck_xls(tmp_path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Villages")
    for row, cells in enumerate([HEADER, *NORTH]):
        for column, cell in enumerate(cells):
            sheet.write(row, column, cell, xlwt.easyxf(f"font: struck_out {int(row == 2)}"))
    book.save(path := tmp_path / "struck.xls")
    return path


def struck_ods(tmp_path):
    from odf.opendocument import load
    from odf.style import Style, TextProperties
    from odf.table import TableCell

    book, style = load(write(tmp_path, [HEADER, *NORTH], "ods")), Style(name="out", family="table-cell")
    style.addElement(TextProperties(textlinethroughstyle="solid"))
    book.automaticstyles.addElement(style)
    book.spreadsheet.getElementsByType(TableCell)[10].setAttribute("stylename", style)
    book.save(path := tmp_path / "struck.ods")
    return path


@pytest.mark.parametrize("struck", [struck_xlsx, struck_xls, struck_ods])
def test_a_row_that_is_struck_through_is_not_read_in_silence(tmp_path, struck):
    found = read(struck(tmp_path)).said("warning")
    assert list(found) == ["A3"] and "struck through in row 3" in found["A3"]


def test_a_unit_among_the_remarks_is_not_passed_over(tmp_path):
    rows = [["village", "HT line", "notes"], ["Alur", "800 m", "in metres"], ["Bela", 80, "HT in metres"]]
    found = read(write(tmp_path, rows)).said("warning")
    assert list(found) == ["C3"] and 'says "metres"' in found["C3"]


@pytest.mark.parametrize(
    ("columns", "sheets", "cell", "cause"),
    [
        ({"ht_cost_per_km": "-"}, {}, "L2", "A dash"),
        ({"years_until_grid": "–"}, {}, "L2", "A dash"),
        ({"Domestic tarif": 2}, {}, "L1", "not known"),
        ({}, {"regions": "region,tariff_domestic\nPunjab,-"}, "B2", "A dash"),
        ({}, {"scenarios": "scenario,acres\nDry,--"}, "B2", "A dash"),
        ({}, {"scenarios": "scenario,discount_rate\nHigh,+2%"}, "B2", "or a change to it"),
        ({}, {"parameters": "name,value\ndiscount_rate,-"}, "B2", "A dash"),
        ({}, {"parameters": "name,value,unit\nht_cost_per_km,,25000"}, "B2", "in the place of its unit"),
        ({}, {"parameters": "name,value\nom_share,4%\nInterest 10%,"}, "A3", "not a known parameter"),
    ],
)
def test_what_could_mean_two_things_is_refused(tmp_path, columns, sheets, cell, cause):
    (error,) = errors(folder(tmp_path, [KAMBALAPADU | columns], **sheets))
    assert f"cell {cell}" in error and cause in error


def test_a_dash_is_none_where_that_is_its_one_meaning(tmp_path):
    tariffs = "class,fee,up_to_kwh,price,from_hour,to_hour\ndomestic,10,30,0.5,-,-\ndomestic,-,-,1.5,-,-"
    source = folder(tmp_path, [KAMBALAPADU | {"ht_km": "-", "latitude": "-"}], tariffs=tariffs)
    statements = load_inputs(source).statements
    assert statements.villages.columns["ht_km"].tolist() == [0]
    assert "latitude" not in statements.villages.columns
    assert sorted(entry.value for entry in statements.charges.values()) == [0.5, 1.5, 10, 30]


def test_hours_of_a_tariff_may_be_written_with_a_point(tmp_path):
    tariffs = "class,price,from_hour,to_hour\ndomestic,0.2,,\ndomestic,0.3,18.0,22.00"
    assert load_inputs(folder(tmp_path, tariffs=tariffs)).statements.tariffs[0].periods == ((18, 22),)


def test_an_office_sheet_of_parameters(tmp_path):
    parameters = "S. No.,Particulars,Value\n,1. Costs,\n1,Cost of H.T. line,25000\n2,count_farm_costs,Yes\n"
    inputs = load_inputs(folder(tmp_path, parameters=parameters))
    values = {name: entry.value for name, entry in inputs.statements.parameters.items()}
    assert values == {"ht_cost_per_km": 25_000, "count_farm_costs": 1}
    assert 'Skipped "1. Costs"' in warnings(inputs)["B2"]


def test_a_scenario_may_be_named_like_a_total(tmp_path):
    scenarios = "scenario,ht_cost_per_km\nLow,20000\nAverage,25000\nTotal overrun,45000\nTotal,90000"
    assert list(load_inputs(folder(tmp_path, scenarios=scenarios)).scenarios) == [
        "Low",
        "Average",
        "Total overrun",
    ]


@pytest.mark.parametrize(
    ("second", "sheets", "cell", "doubt"),
    [
        ({"region": ""}, {}, "B3", 'not taken to be "Punjab"'),
        ({}, {}, "A3", "listed again with the same figures"),
        ({"domestic": 20}, {"regions": "region,tariff_domestic\nPunjab State,0.5"}, "B2", "No village has"),
        (
            {"domestic": 20},
            {"crops": "crop_change,extra_wages_per_acre\nmore rise,5"},
            "B2",
            "No village has",
        ),
    ],
)
def test_a_likely_slip_draws_a_warning(tmp_path, second, sheets, cell, doubt):
    first = KAMBALAPADU | {"region": "Punjab", "crop_change": "more rice"}
    found = warnings(load_inputs(folder(tmp_path, [first, first | second], **sheets)))
    assert list(found) == [cell] and doubt in found[cell]
