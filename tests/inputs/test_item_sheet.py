"""Users' own costs, benefits and transfers, from the Items sheet and from a set."""

import pytest

from tests.inputs.plain import ANNUITY, ECONOMIC, FINANCIAL, by_cell, loaded, npvs, refused, told

HEADINGS = "item,kind,amount,per,when,options,paid_by,received_by,traded_share,tax_share\n"


def changes(inputs, row=0):
    financial, economic = npvs(inputs, row)
    return [financial - FINANCIAL, economic - ECONOMIC]


def test_a_contingency_house_wiring_and_a_grant(tmp_path):
    rows = (
        "Contingency,cost,10%,capital,building,,,,,\n"
        "House wiring,Cost,40,domestic connection,On connection,,Consumers,,,\n"
        "Grant,transfer,100,connection,connection,all,Government,Project,,\n"
    )
    assert npvs(loaded(tmp_path, items=HEADINGS + rows)) == pytest.approx([-126_209, 179_234], abs=1)


@pytest.mark.parametrize(
    ("row", "financial", "economic"),
    [
        ("Guard,cost,100,village,yearly,,,,,", -100 * ANNUITY, -100 * ANNUITY),
        ("Guard,cost,100,village,yearly,,,,,25%", -100 * ANNUITY, -75 * ANNUITY),
        ("Survey,cost,1 lakh,ht_km,Year 2,grid,,,,", -1e6 / 1.21, -1e6 / 1.21),
        ("Health,benefit,1000,village,every 12 years,,,,,", 0, 1000 * (1.1**-12 + 1.1**-24)),
        ("Guard,cost,100,village,yearly,Mini-grid,,,,", 0, 0),
    ],
)
def test_an_item_moves_the_grids_npvs_by_its_present_value(row, financial, economic, tmp_path):
    assert changes(loaded(tmp_path, items=f"{HEADINGS}{row}\n")) == pytest.approx(
        [financial, economic], abs=1
    )


def test_its_amount_is_an_input_like_any_other(tmp_path):
    inputs = loaded(
        tmp_path,
        [{"land_amount": 500}, {}],
        items=f"{HEADINGS}Land,cost,100,village,year 0,,,,,\n",
        scenarios="scenario,land_amount\nDear,900\n",
        parameters="name,value,distribution,deviation\nland_amount,,normal,10%\n",
    )
    found = [changes(inputs, 0), changes(inputs, 1), changes(inputs.scenarios["Dear"])]
    assert [each[1] for each in found] == pytest.approx([-500, -100, -900], abs=1)
    assert "land_amount" in inputs.uncertainties


OWN_SET = """
extends = "india-2015"
[items.land]
label = "Purchase of land"
kind = "cost"
per = "village"
when = "year 1"
options = ["grid", "standalone"]
amount = { value = 1100, source = "A guess" }
"""


def test_a_row_changes_only_the_cells_that_it_fills_of_a_sets_item(tmp_path):
    (path := tmp_path / "own.toml").write_text(OWN_SET)
    as_set = loaded(tmp_path, using=path)
    assert changes(as_set) == pytest.approx([-1000, -1000], abs=1)
    assert not [each for each in as_set.remarks if "land" in each.message]
    inputs = loaded(tmp_path, using=path, items="item,paid_by\nPurchase of land,government\n")
    assert changes(inputs) == pytest.approx([0, -1000], abs=1)
    assert (
        "Type the amount too"
        in refused(tmp_path, using=path, items="item,per\nland,connection\n")["items A2"]
    )


# Each is a row after its name, the column at fault, and words of the message.
FAULTS = [
    ("expenses paid,1,village,yearly,,,,,", "B", "cost, benefit or transfer"),
    ("cost,many,village,yearly,,,,,", "C", "many"),
    ("cost,-1,village,yearly,,,,,", "C", "-1"),
    ("cost,10,capital,building,,,,,", "C", "%"),
    ("cost,1,pole,yearly,,,,,", "D", "village, connection, kwh, ht_km, lt_km, capital, domestic"),
    ("cost,1,,yearly,,,,,", "D", "nothing under"),
    ("cost,1,village,monthly,,,,,", "E", "building, connection, yearly, year N or every N years"),
    ("cost,1,village,year 2030,,,,,", "E", "at most"),
    ("cost,1,village,every 0 years,,,,,", "E", "not 0"),
    ("cost,1,kWh,building,,,,,", "E", "per kWh"),
    ("cost,1,village,yearly,grid; hydro,,,,", "F", "minigrid, standalone"),
    ("cost,1,village,yearly,,bank,,,", "G", "project, government, consumers"),
    ("cost,1,village,yearly,,,government,,", "H", "is a transfer"),
    ("transfer,1,village,yearly,,government,,,", "H", "needs the group that receives"),
    ("transfer,1,village,yearly,,project,Project,,", "H", "same group"),
    ("benefit,1,village,yearly,,,,10%,", "I", "only a cost"),
]


def test_every_fault_is_told_at_once_at_its_cell(tmp_path):
    rows = "".join(f"X{number},{row}\n" for number, (row, _, _) in enumerate(FAULTS))
    found = refused(tmp_path, items=HEADINGS + rows)
    expected = {f"items {column}{number}": words for number, (_, column, words) in enumerate(FAULTS, 2)}
    assert found.keys() == expected.keys()
    assert not [cell for cell, words in expected.items() if words not in found[cell]]


@pytest.mark.parametrize(
    ("row", "cell", "words"),
    [
        ("X,cost,,village,yearly,,,,,", "C2", "has no value"),
        ("X,cost,1,village,yearly,,,,70%,40%", "I2", "more than 100%"),
        ("Capital,cost,1,village,yearly,,,,,", "A2", "already has"),
        ("\n".join(f"X{n},cost,1,village,yearly,,,,," for n in range(51)), "A52", "more than 50"),
    ],
    ids=["no amount", "shares", "name", "too many"],
)
def test_bad_input_is_refused_at_its_cell(row, cell, words, tmp_path):
    found = refused(tmp_path, items=f"{HEADINGS}{row}\n")
    assert list(found) == [f"items {cell}"] and words in found[f"items {cell}"]


def test_sheets_that_only_share_these_names_are_passed_over_with_a_warning(tmp_path):
    items, customers = "Item,Qty,Rate,Per,Amount\nPoles,10,900,each,9000\n", "Name,Load (kW)\nA. Rao,2\n"
    inputs = loaded(tmp_path, items=items, customers=customers)
    assert changes(inputs) == pytest.approx([0, 0], abs=1)
    assert ["is not read" in each.message for each in told(inputs, "warning")] == [True, True]


def test_an_item_that_reaches_nothing_draws_a_warning(tmp_path):
    rows = "A,cost,1,village,yearly,grid and kits,,,,\nB,cost,1,ht_km,yearly,minigrid,,,,\n"
    found = by_cell(told(loaded(tmp_path, items=HEADINGS + rows), "warning"))
    assert "not priced" in found["items A2"] and "adds nothing" in found["items A3"]


def test_a_sanctioned_cost_is_refused_with_a_network(tmp_path):
    columns = [{"ht_km": ""}, {"ht_km": "", "sanctioned_capital_cost": 90_000}]
    found = refused(tmp_path, columns, network="from,to,km\nS,V0,2\nV0,V1,3\n")
    assert list(found) == ["villages J3"] and "share their lines" in found["villages J3"]


def test_too_many_scenarios_are_refused_before_any_is_run(tmp_path):
    rows = "".join(f"Case {n},{n}\n" for n in range(5000))
    found = refused(tmp_path, scenarios=f"scenario,ht_cost_per_km\n{rows}")
    assert "5,000 scenarios" in found["scenarios A502"]
