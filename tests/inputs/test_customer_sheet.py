"""Further classes of customer, from the Customers sheet and from a set."""

import pandas as pd
import pytest

from appraisal import InputError
from appraisal.inputs.loading import load_inputs
from appraisal.model.structure import ClassKind
from appraisal.parameters.loader import load_set
from tests.inputs.plain import ANNUITY, ECONOMIC, FINANCIAL, PLAIN, loaded, npvs, refused, told

SCHOOL = "class,kwh,kw\nSchool,1000,1\n"
WITH_SCHOOLS = ({"School": 2},)
NIGHT = "; ".join(["1"] * 6 + ["0"] * 18)


def use(inputs, row=0):
    return inputs.evaluation.number("reference_kwh", row)


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    return loaded(tmp_path_factory.mktemp("plain"))


def test_shops_under_another_name_give_the_same_npvs(plain, tmp_path):
    kwh, kw = (plain.evaluation.number(name) for name in ("kwh_commercial", "kw_commercial"))
    inputs = loaded(
        tmp_path, [{"commercial": 10, "Tea stalls": 20}], customers=f"class,kwh,kw\nTea stalls,{kwh},{kw}\n"
    )
    assert npvs(inputs) == pytest.approx([FINANCIAL, ECONOMIC], abs=1)
    notes = " ".join(each.message for each in told(inputs, "note"))
    for what in ("tariff", "daily shape of load"):
        assert f'No {what} is given for "Tea stalls", so the commercial one is used.' in notes


def test_its_inputs_are_open_to_every_sheet_and_flag(plain, tmp_path):
    inputs = loaded(
        tmp_path,
        [{"school": 1, "kwh_school": 300}, {"school": 1, "region": "Hills"}, {"school": 1}],
        {"minigrid_tariff_school": 0.3, "displaced_kwh_domestic": 50},
        customers=SCHOOL,
        regions="region,kwh_school\nHills,200\n",
        scenarios="scenario,kwh_school,displaced_kwh_domestic\nMore,5000,60\n",
        parameters="name,value,distribution,deviation\nkwh_school,,normal,10%\n",
        tariffs="class,monthly_fee,price_per_kwh\nSchools,2,0.12\n",
    )
    assert [use(inputs, row) - use(plain) for row in range(3)] == pytest.approx([300, 200, 1000])
    assert use(inputs.scenarios["More"]) - use(plain) == pytest.approx(5000)
    assert [each.evaluation.number("displaced_kwh") for each in (inputs, inputs.scenarios["More"])] == [
        50,
        60,
    ]
    assert inputs.evaluation.number("pv_school_bills", 2) == pytest.approx((24 + 1000 * 0.12) * ANNUITY)
    assert inputs.evaluation.number("minigrid_tariff_school") == 0.3
    assert inputs.uncertainties["kwh_school"].deviation == 0.1


def test_a_row_for_a_known_class_changes_only_what_it_fills(plain, tmp_path):
    inputs = loaded(tmp_path, customers="class,kwh,kw,per_household\nShops,100,,\nHomes,,,0.6\n")
    before = plain.evaluation.number
    assert use(inputs) == pytest.approx(use(plain) + 30 * (100 - before("kwh_commercial")))
    assert inputs.evaluation.number("kw_commercial") == before("kw_commercial")
    assert not inputs.model.structure.classes
    assert inputs.statements.charges["connected_share"].value == 0.6


@pytest.mark.parametrize("cells", [",3", ",Tier 3", "tier 3,", "365,"])
def test_use_may_be_a_tier(cells, plain, tmp_path):
    inputs = loaded(tmp_path, WITH_SCHOOLS, customers=f"class,kwh,tier,kw\nSchool,{cells},1\n")
    assert use(inputs) - use(plain) == pytest.approx(2 * 365)


def test_the_more_specific_of_a_tier_and_a_use_holds(plain, tmp_path):
    columns = [{"School": 1, "kwh_school": 10}, {"School": 1, "tier_school": "Tier 2"}, {"School": 1}]
    inputs = loaded(tmp_path, columns, customers="class,tier,kw\nSchool,3,1\n")
    assert [use(inputs, row) - use(plain) for row in range(3)] == pytest.approx([10, 73, 365])


@pytest.mark.parametrize("rows", [f"School,1000,1,{NIGHT}\n", f"School,1000,1,Homes\ndomestic,,,{NIGHT}\n"])
def test_a_daily_shape_is_numbers_or_another_classs(rows, tmp_path):
    tariffs = "class,price_per_kwh,from_hour,to_hour\nSchool,0.1,,\nSchool,0.4,0,3\n"
    inputs = loaded(tmp_path, WITH_SCHOOLS, customers=f"class,kwh,kw,load_shape\n{rows}", tariffs=tariffs)
    # Half of its use falls in the dear hours.
    assert inputs.evaluation.number("pv_school_bills") == pytest.approx(2 * 1000 * 0.25 * ANNUITY)


def test_a_file_of_load_is_shared_with_the_further_classes(tmp_path):
    (tmp_path / "input").mkdir()
    (tmp_path / "input" / "#load.csv").write_text("Load (kW)\n" + "10\n" * 8760)
    inputs = loaded(
        tmp_path,
        WITH_SCHOOLS,
        customers="class,tier,kw\nSchool,5,1\n",
        parameters="name,value\nload_file,#load.csv\n",
    )
    assert use(inputs) == pytest.approx(87_600)


def test_a_name_stays_text(plain, tmp_path):
    names = ["विद्यालय", "{ht_km} {0", "=SUM(1)", "<b>Kiosk</b>", "École"]
    rows = "".join(f"{name},1000,1,5\n" for name in names)
    inputs = loaded(tmp_path, [dict.fromkeys(names, 2)], customers=f"class,kwh,kw,displaced_kwh\n{rows}")
    assert use(inputs) - use(plain) == pytest.approx(10_000)
    assert [each.label for each in inputs.model.structure.classes] == names
    warnings = [each.message for each in told(inputs, "warning") if "without its price" in each.message]
    assert all(name.casefold() in each.casefold() for name, each in zip(names, warnings, strict=True))


def test_a_list_of_villages_may_still_be_named_customers(tmp_path):
    with pd.ExcelWriter(path := tmp_path / "plan.xlsx") as book:
        pd.DataFrame([PLAIN]).to_excel(book, sheet_name="Customers", index=False)
        pd.DataFrame([{"name": "parameter_set", "value": "india-2015"}]).to_excel(
            book, sheet_name="Parameters", index=False
        )
    assert npvs(load_inputs(path)) == pytest.approx([FINANCIAL, ECONOMIC], abs=1)


@pytest.mark.parametrize(
    ("rows", "cell", "words"),
    [
        ("Population,1,,1,", "A2", "already stands for"),
        ("discount_rate,1,,1,", "A2", "already stands for"),
        ("Subsidy,1,,1,", "A2", "already has"),
        ("Capital,1,,1,", "A2", "cannot name a class"),
        ("Clinic,1,,1,", "A2", 'no column that counts the class "Clinic"'),
        ("School,1,2,1,", "C2", "Both a tier and a yearly use"),
        ("School,,6,1,", "C2", "5"),
        ("School,1,,,", "D2", "has no value"),
        ("School,1,,1,office", "E2", "domestic, agricultural, industrial, commercial or school"),
        ("School,1,,1,1; 2; 3", "E2", "24 numbers"),
        ("School,1,,1,school", "E2", "is not given"),
        ("School,1,,1,\nSchools,2,,1,", "A3", "names the same class"),
        ("\n".join(f"Kind {letter},1,,1," for letter in "abcdefghijklmnopqrstu"), "A22", "more than 24"),
    ],
)
def test_bad_input_is_refused_at_its_cell(rows, cell, words, tmp_path):
    found = refused(tmp_path, WITH_SCHOOLS, customers=f"class,kwh,tier,kw,load_shape\n{rows}\n")
    assert list(found) == [f"customers {cell}"] and words in found[f"customers {cell}"]


def test_a_count_with_no_class_is_not_passed_over(tmp_path):
    (warning,) = (
        each for each in told(loaded(tmp_path, WITH_SCHOOLS), "warning") if "School" in each.message
    )
    assert warning.place.cell == "J1" and "Customers sheet" in warning.remedy


OWN_SET = """
extends = "india-2015"
[customers.school]
tier = 3
kw = { value = 0.5, basis = "assumption", source = "A guess" }
per_household = 0.01
load_shape = "domestic"
tariff = 0.2
[customers.clinic]
label = "Health post"
kwh = 2000
kw = 1
"""


@pytest.fixture
def own_set(tmp_path):
    (path := tmp_path / "own.toml").write_text(OWN_SET)
    return path


def test_a_sets_class_is_estimated_or_else_left_out_with_a_note(own_set, plain, tmp_path):
    inputs = loaded(tmp_path, [{"households": 299}], using=own_set)
    assert inputs.model.structure.classes == (ClassKind("school", "School"),)
    assert use(inputs) - use(plain) == pytest.approx(2 * 365)
    assert any('No column counts "Health post"' in each.message for each in told(inputs, "note"))


def test_a_typed_use_beats_the_sets_tier(own_set, plain, tmp_path):
    inputs = loaded(
        tmp_path, [{"Schools": 1, "Health posts": 1}], using=own_set, customers="class,kwh\nschool,50\n"
    )
    assert use(inputs) - use(plain) == pytest.approx(2050)
    assert inputs.origin(inputs.model.inputs["kw_school"], 0).source == "A guess"


def test_a_set_in_another_currency_drops_the_prices_of_classes(own_set, tmp_path):
    (path := tmp_path / "other.toml").write_text(
        'extends = "own.toml"\ncurrency = "KES"\nprice_year = "2020"\n'
    )
    entries = load_set(path).entries
    assert "tariff_school" not in entries and entries["kw_school"].value == 0.5


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("[customers.school]\nkwhh = 1", "nearest name allowed there is kwh"),
        ("[customers.school]\nkwh = 1\ntier = 1", "both a yearly use and a tier"),
        ("[customers.subsidy]\nkwh = 1", "is taken"),
        ('[items.fee]\nkind = "fee"\nper = "village"\nwhen = "yearly"', "cost, benefit or transfer"),
        ("customers = 3", "one table for each class"),
    ],
)
def test_a_faulty_table_of_a_set_is_refused(table, words, tmp_path):
    (path := tmp_path / "own.toml").write_text(f'extends = "india-2015"\n{table}\n')
    with pytest.raises(InputError, match=words):
        loaded(tmp_path, using=path)
