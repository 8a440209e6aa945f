"""What was once read wrongly without a word."""

import numpy as np
import pytest

from appraisal import InputError
from appraisal.inputs.loading import load_inputs
from appraisal.problems import everything_found
from appraisal.sheets.sums import lines_of_sums
from tests.lists.lists import (
    FROM_POPULATION,
    HEADINGS,
    RAMPUR,
    RAMPUR_CAPITAL,
    SONPUR,
    column,
    files,
    load,
    names,
    refusals,
    said,
    workbook,
)
from tests.reading.sheets import read, write

CENSUS = [
    "Level,Name,Total/Rural/Urban,population,ht_km",
    "CD BLOCK,Northfield,Total,3500,2",
    "CD BLOCK,Northfield,Rural,1500,2",
    "CD BLOCK,Northfield,Urban,2000,2",
    "VILLAGE,Amla,Rural,400,2",
    "VILLAGE,Bela,Rural,500,2",
    "VILLAGE,Chandi,Rural,600,2",
    "TOWN,Devganj,Urban,2000,2",
]


@pytest.mark.parametrize("kept", [(0, 1, 2, 3, 4), (0, 1, 3, 4), (1, 2, 3, 4)])
def test_totals_above_their_rows_are_known_by_level_or_by_residence(tmp_path, kept):
    lines = [",".join(line.split(",")[at] for at in kept) for line in CENSUS]
    inputs = load(files(tmp_path, *lines, parameters=FROM_POPULATION))
    assert names(inputs) == ["Amla", "Bela", "Chandi", "Devganj"]
    assert column(inputs, "domestic") == [64, 80, 96, 320]
    assert [each for each in inputs.remarks if "Skipped rows 2, 3 and 4 as totals" in each.message]


def test_a_total_above_its_rows_is_found_from_one_count(tmp_path):
    rows = ["Amla,412,2", "Bela,530,1", "Chandi,611,4"]
    doubted = load(
        files(tmp_path, "village,population,ht_km", "Northfield,1553,2", *rows, parameters=FROM_POPULATION)
    )
    assert "cell A2" in said(doubted, "warning", '"Northfield" may be a total')[0]
    skipped = load(files(tmp_path, "village,population,ht_km", "Northfield total,1553,", *rows))
    assert names(skipped) == ["Amla", "Bela", "Chandi"]


def test_a_long_list_is_searched_for_totals_and_gives_none_by_chance():
    people = np.random.default_rng(1).integers(20, 2000, (300, 100)).astype(float)
    blocks = np.column_stack([people.sum(axis=1), people]).ravel()
    assert lines_of_sums([blocks], [blocks], blocks > 0) == set(range(0, len(blocks), 101))
    assert not lines_of_sums([people.ravel()], [people.ravel()], people.ravel() > 0)


def test_a_long_list_is_searched_for_repeats(tmp_path):
    rows = [f"V{number},{number},2,1,10" for number in range(21_000)]
    inputs = load(files(tmp_path, "village,code,ht_km,lt_km,domestic", *rows, rows[5], "V6,another,2,1,10"))
    (warning,) = [each for each in inputs.remarks if "listed again" in each.message]
    assert (warning.place.cell, warning.villages) == ("A21002", (21_000,))


@pytest.mark.parametrize(
    "numbers",
    [
        "2,3,4,6,7",
        "(2),(3),(4),(6),(9)",
        "-1,-2,-3,-4,-5",
        "[1],[2],[3a],[3b],[4]",
        "Col. 1,Col. 2,Col. 3,Col. 4,5=(3+4)",
        "(i),(ii),(iii),(iv),(v)",
        "A,B,C,D,E",
        "१,२,४,५,६",
    ],
)
def test_the_numbers_of_the_columns_are_skipped_on_every_page(tmp_path, numbers):
    head = [["village", "ht_km", "lt_km", "domestic", "acres"], numbers.split(",")]
    rows = [*head, ["Alur", 2, 1, 19, 0], *head, ["Bela", 4, 1, 9, 0]]
    assert read(write(tmp_path, rows)).values["village"] == ["Alur", "Bela"]


def test_villages_named_by_numbers_are_not_taken_for_column_numbers(tmp_path):
    rows = [["village", "ht_km", "lt_km", "domestic"], [1, 2, 3, 9], [2, 4, 5, 8]]
    assert read(write(tmp_path, rows)).values["village"] == ["1", "2"]


@pytest.mark.parametrize(
    ("heading", "is_doubted"),
    [
        ("Cost of HT line (Rs)", True),
        ("Cost of LT line", True),
        ("Cost of HT line (Rs/km)", False),
        ("ht_cost_per_km", False),
    ],
)
def test_a_heading_that_could_be_a_total_is_not_read_as_a_rate_in_silence(tmp_path, heading, is_doubted):
    inputs = load(files(tmp_path, f"{HEADINGS},{heading}", f"{RAMPUR},21900"))
    assert bool(said(inputs, "warning", f'"{heading}" does not say per km')) == is_doubted


def test_a_bare_area_is_doubted_and_yields_to_the_irrigated_area(tmp_path):
    head = "village,ht_km,lt_km,domestic,agricultural,crop,Area (in hectares)"
    inputs = load(files(tmp_path, head, "Sonpur,4,1,45,4,more rice,230"))
    assert said(
        inputs, "warning", '"Area (in hectares)" was read as Land newly irrigated, but it may be the whole'
    )
    assert said(inputs, "warning", "by 4 pumpsets, which is far more")
    inputs = load(files(tmp_path, f"{head},Area irrigated", "Sonpur,4,1,45,4,more rice,230,12"))
    assert column(inputs, "acres") == [12]


@pytest.mark.parametrize(
    "title",
    ["Amount Rs. Lacs", "(Rs. in lakh)", "Estimates: ₹ lakh", "All costs in lakhs", "Figures - lakh rupees"],
)
def test_a_title_gives_its_scale_to_the_amounts_alone(tmp_path, title):
    inputs = load(
        files(tmp_path, title, f"{HEADINGS},Cost of HT line per km,Domestic tariff", f"{RAMPUR},0.219,0.5")
    )
    assert column(inputs, "capital_cost") == [RAMPUR_CAPITAL]
    assert column(inputs, "tariff_domestic") == [0.5]
    assert said(inputs, "warning", 'the amounts under "Cost of HT line per km" were read in')


@pytest.mark.parametrize(
    ("title", "heading", "cost"),
    [
        ("Cost estimates (Rs. in lakh)", "Cost of HT line (Rs lakh per km)", 0.219),
        ("Cost estimates (Rs. in lakh)", "Cost of HT line (Rs per km)", 21900),
        ("Schemes under Rs 5 lakh", "ht_cost_per_km", 21900),
    ],
)
def test_a_title_does_not_touch_what_has_its_own_unit(tmp_path, title, heading, cost):
    inputs = load(files(tmp_path, title, f"{HEADINGS},{heading}", f"{RAMPUR},{cost}"))
    assert column(inputs, "capital_cost") == [RAMPUR_CAPITAL]
    assert not said(inputs, "warning")


def test_a_loosely_stated_unit_draws_a_warning(tmp_path):
    reading = read(write(tmp_path, [["Lengths: metres"], ["village", "HT line"], ["Alur", 300]]))
    assert 'says "metres"' in reading.said("warning")["A1"]


def test_a_region_that_no_village_has_points_to_the_column_that_names_it(tmp_path):
    source = files(
        tmp_path, f"District,{HEADINGS}", f"Nashik,{RAMPUR}", regions="Region,Domestic tariff\nNashik,1.5"
    )
    assert '--column "District=region"' in said(load(source), "warning", "regions.csv")[0]
    assert column(load(source, {"District": "region"}), "tariff_domestic") == [1.5]


@pytest.mark.parametrize(
    ("sheet", "text"), [("parameters", ""), ("parameters", "name,value"), ("tariffs", " \n")]
)
def test_an_empty_sheet_draws_a_warning(tmp_path, sheet, text):
    assert said(load(files(tmp_path, HEADINGS, RAMPUR, **{sheet: text})), "warning", f"no {sheet} from it")


def test_a_refused_row_gives_rise_to_no_further_messages(tmp_path):
    lines = ["HAB_NAME,TOT_POPULA,lon,lat", "Amla,400,85.1,25.1", ",*****,85.2,25.2", "Bela,500,85.15,25.1"]
    files(tmp_path, *lines, parameters=FROM_POPULATION, network="from,latitude,longitude\nGrid,25,85")
    with pytest.raises(InputError) as caught:
        load(tmp_path)
    assert [problem.place.cell for problem in caught.value.problems] == ["A3", "B3"]
    everything = "\n".join(map(str, everything_found(caught.value)))
    assert '""' not in everything and ": :" not in everything and "--skip-bad-rows" in everything


def test_a_currency_in_lower_case_keeps_the_prices_of_its_set(tmp_path):
    (own := tmp_path / "own.toml").write_text(
        'extends = "india-1980"\ncurrency = "inr"\nprice_year = "1979/80"'
    )
    inputs = load_inputs(files(tmp_path, HEADINGS, RAMPUR), own)
    assert (inputs.setting.currency, column(inputs, "capital_cost")) == ("INR", [RAMPUR_CAPITAL])


def test_what_was_once_passed_over_does_not_now_stop_a_run(tmp_path):
    """Each of these columns and sheets has a name that is now known, and contents that do not fit it."""
    extra = ",ग्राम का नाम,Distance from grid,X,Y"
    path = workbook(
        tmp_path,
        Villages=[HEADINGS + extra, f"{RAMPUR},रामपुर,far,a,b", f"{SONPUR},सोनपुर,near,c,d"],
        Tariff=["Order of the commission", "See the gazette"],
        Columns=["Column,Meaning", "Domestic,Homes that have applied"],
    )
    inputs = load(path)
    assert (names(inputs), column(inputs, "ht_km")) == (["Rampur", "Sonpur"], [2.8, 4.5])
    assert said(inputs, "warning", '"Tariff" is not read') and said(inputs, "warning", "sheet Columns")
    assert "could be the sheet" not in " ".join(refusals(path, discount_rate="x"))
