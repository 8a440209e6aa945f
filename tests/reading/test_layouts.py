import pickle

import pytest

from appraisal.problems import Place
from appraisal.sheets.table import Field
from tests.reading.sheets import WORKBOOKS, read, write

HEADER = ["village", "ht_km", "lt_km", "domestic"]
ROWS = [["Alur", 2.5, 1.5, 19], ["Bela", 4, 0.5, 9]]
CLEAN = {"village": ["Alur", "Bela"], "ht_km": [2.5, 4], "lt_km": [1.5, 0.5], "domestic": [19, 9]}
every_format = pytest.mark.parametrize("suffix", ["csv", *WORKBOOKS])


@every_format
def test_an_office_statement(tmp_path, suffix):
    rows = [
        ["Statement of villages to be electrified"],
        [],
        ["Sl. No.", "Name of Village", None, "Length of line (m)", None, "No. of connections", "District"],
        [None, None, None, "HT", "LT", "Domestic", None],
        ["(1)", "(2)", None, "(3)", "(4)", "(5)", "(6)"],
        [1, "Alur", None, 2500, 1500, 19, "Kurnool"],
        [],
        [2, "Bela", None, 4000, 500, 9, "Kurnool"],
        ["Total", None, None, 6500, 2000, 28],
        [],
        ["* Lengths are from the survey"],
        [None, "Source: field office"],
    ]
    merged = [(0, 0, 0, 6), (2, 0, 3, 0), (2, 1, 3, 1), (2, 3, 2, 4), (8, 0, 8, 1)]
    reading = read(write(tmp_path, rows, suffix, merged=merged))
    assert reading.values == CLEAN
    assert not reading.said("warning")
    notes = reading.said("note")
    assert "row 1, before the headings" in notes["A1"]
    assert "row 9 as a total" in notes["A9"]
    assert "rows 11 and 12 as footnotes" in notes["A11"]
    assert "column A" in notes["A3"] and "column G" in notes["G3"]
    locate = pickle.loads(pickle.dumps(reading.table.locate))
    assert locate("lt_km", 1) == Place(f"villages.{suffix}", "" if suffix == "csv" else "Villages", "E8")
    assert locate("lt_km", -1).cell == "E4"


@pytest.mark.parametrize(
    "rows",
    [
        [["Village", "HT line", "LT line", "Domestic"], [None, "(km)", "km", "Nos."], *ROWS],
        [["Name of", "HT", "LT", "Domestic"], ["village", "line", "line", "connections"], *ROWS],
        [[None, "Line", None, "Connections"], ["Village", "HT (km)", "LT (km)", "Domestic"], *ROWS],
        [["Village", "Lines", None, "Domestic"], [None, "HT", "LT"], [None, "km", "km"], *ROWS],
        [HEADER, ["# Its name", "How far to the grid"], *ROWS],
        [HEADER, *ROWS, [None, 0, 0, "-"]],
        [HEADER, ROWS[0], HEADER, ROWS[1]],
        [HEADER, ["District: Kurnool"], ROWS[0], ["Sub-total", 2.5, 1.5, 19], ROWS[1], ["Grand Total", 6.5]],
        [HEADER, *ROWS, ["Kurnool total", 6.5, 2, 28]],
        [HEADER, *ROWS, [None, 6.5, 2, 28]],
        [HEADER, *ROWS, ["कुल योग", 6.5, 2, 28], ["Average", 3.25, 1, 14]],
        [HEADER, *ROWS, [], ["All of these were surveyed in March"], [None, None, "Executive Engineer"]],
        [HEADER, *ROWS, ["Note:", "surveyed in March"], ["-----"]],
        [["No.", *HEADER], [1, *ROWS[0]], [2, *ROWS[1]], [3], [4]],
        [[None, *HEADER], [0, *ROWS[0]], [1, *ROWS[1]]],
        [
            ["Name of Village", "Alur", "Bela"],
            ["HT line (km)", 2.5, 4],
            ["lt_km", 1.5, 0.5],
            ["domestic", 19, 9],
        ],
        [
            ["Village survey"],
            ["S. No.", "Particulars", "Unit", "First", "Second", None],
            [1, "Village", None, "Alur", "Bela", "Total"],
            [None, "Lines"],
            [2, "HT line", "m", 2500, 4000, 6500],
            [3, "LT line", "km", 1.5, 0.5, 2],
            [4, "Domestic", "Nos.", 19, 9, 28],
        ],
        [
            ["Village", "Unit", "Alur", "Bela"],
            ["HT", "km", 2.5, 4],
            ["LT", "m", 1500, 500],
            ["Domestic", "-", 19, 9],
        ],
    ],
)
def test_a_layout_gives_the_same_as_a_clean_sheet(tmp_path, rows):
    reading = read(write(tmp_path, rows))
    assert reading.values == CLEAN
    assert not reading.said("warning")


def test_a_form_names_its_own_cells(tmp_path):
    reading = read(write(tmp_path, [["Village", "Alur"], ["HT line", 2], ["Domestic", "many"]]))
    assert list(reading.said("error")) == ["B3"]
    assert reading.table.locate("ht_km", 0).cell == "B2"


def test_names_stay_as_they_are(tmp_path):
    names = ["Totaladoh", "कंबालपाडु", "కంబాలపాడు", "Sesih", "Sesih", "NA", "nil", "007", "Notepally", "Sum"]
    rows = [[name, 1 + index, 1, 1] for index, name in enumerate(names)]
    assert read(write(tmp_path, [HEADER, *rows])).values["village"] == names


@pytest.mark.parametrize(
    ("last", "doubt"),
    [
        (["Chinna Kotha Palli"], "nothing else"),
        (["(New) Alur"], "nothing else"),
        (["Note Palli"], "nothing else"),
        (["???? ??", 1, 1, 1], "lost its letters"),
        (["Total Nagar", 1, 1, 1], "may be a total"),
    ],
)
def test_a_doubtful_last_row_is_kept_with_a_warning(tmp_path, last, doubt):
    reading = read(write(tmp_path, [HEADER, *ROWS, last]))
    assert reading.values["village"] == ["Alur", "Bela", last[0]]
    assert doubt in reading.said("warning")["A4"]


@pytest.mark.parametrize(
    ("rows", "cell", "cause"),
    [
        ([["place", "ht_km"], ["Alur", 1]], "A1", 'No column is headed "village"'),
        ([HEADER, *ROWS, [None, 1, 1, 1]], "A4", "Village is blank"),
        ([["village", "acres", "notes"], [None, 5, "total not known"]], "A2", "Village is blank"),
        ([[*HEADER, "HT line (m)"], [*ROWS[0], 2500]], "E1", "columns B and E, give High-tension line"),
        ([["village", "No. of transformers"], ["Alur", 2]], "B1", 'given in "Nos."'),
        ([["village", "Domestic (units)"], ["Alur", 200]], "B1", "cannot be converted"),
        ([["village", "acers"], ["Alur", 3]], "B1", 'nearest known name is "acres"'),
        ([["village", "regoin"], ["Alur", "Bihar"]], "B1", 'nearest known name is "region"'),
        ([["village", "Schools"], ["Alur", 3]], "B1", "start its heading with #"),
        ([["village", "acres", None], ["Alur", 3, 7]], "C2", "has no heading"),
        ([["village", "Area irrigated (bigha)"], ["Alur", 3]], "B1", "cannot be converted"),
        ([["village", "Domestic tariff (USD/kWh)"], ["Alur", 3]], "B1", "is in INR"),
        ([["All lengths in metres"], ["village", "HT line"], ["Alur", 3]], "A1", 'says "metres"'),
        ([["village", "gain", "acres"], ["Alur", 3, 1], [None, None, "(Rs. in lakh)"]], "C3", "lakh"),
        ([["village", "acres"], ["Alur", 3], ["Note: areas are in hectares."]], "A3", 'says "hectares"'),
        ([HEADER[:3], ROWS[0][:3], [], HEADER, ROWS[1]], "A2", "before the headings"),
    ],
)
def test_a_fault_of_layout_is_named(tmp_path, rows, cell, cause):
    errors = read(write(tmp_path, rows)).said("error")
    assert list(errors) == [cell]
    assert cause in errors[cell]


def test_other_columns_are_skipped_aloud(tmp_path):
    path = write(
        tmp_path, [["village", "HAB_ID", "Taluk", "# Schools", "Sarpanch"], ["Alur", 7, "X", 3, "Y"]]
    )
    reading = read(path)
    assert reading.values == {"village": ["Alur"]}
    assert list(reading.said("note")) == ["B1", "C1", "D1"]
    assert list(reading.said("warning")) == ["E1"]
    assert not read(path, unknown="skip").problems.found


def test_what_may_change_the_meaning_is_not_passed_over(tmp_path):
    rows = [["State: Bihar"], ["Village", "Existing", None], [None, "Domestic", "Pumpsets"], ["Alur", 3, 4]]
    warnings = read(write(tmp_path, rows)).said("warning")
    assert 'a column "region"' in warnings["A1"]
    assert 'under "Existing"' in warnings["B3"] and 'under "Existing"' in warnings["C3"]


def test_an_open_ended_heading_is_invented(tmp_path):
    def invent(name):
        return Field(name, name, unit="money") if name == "transformer_cost_200kva" else None

    path = write(tmp_path, [["village", "Transformer cost 200kVA (Rs lakh)"], ["Alur", 0.3]])
    assert read(path, invent=invent).values["transformer_cost_200kva"] == [30_000]


def test_every_fault_is_reported_but_repeats_are_capped(tmp_path):
    rows = [
        ["village", "acres", "gain"],
        *[["Alur", f"x{index}", "auto"] for index in range(50)],
        ["B", -1, 2],
    ]
    reading = read(write(tmp_path, rows))
    errors = reading.said("error")
    assert list(errors) == [*(f"B{row}" for row in range(2, 23)), "B52"]
    assert "30 more cells" in errors["B22"]
    assert reading.table.bad["acres"].all()
    assert reading.table.auto["gain"].tolist() == [True] * 50 + [False]
    assert reading.column("gain") == [None] * 50 + [2]
