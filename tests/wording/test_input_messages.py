"""What is said of the input's sheets, in the shipped words and in the user's own."""

import json
import pickle
import re
import tomllib

import pytest

from appraisal import InputError
from appraisal.model.units import MONEY
from appraisal.problems import everything_found
from appraisal.resources import TEMPLATES
from appraisal.wording import Quantity, Wording, joined, message, quoted, quoting
from appraisal.wording.messages import in_words
from appraisal.wording.phrasebook import _Reader
from appraisal.wording.sentences import flattened
from tests.inputs.plain import loaded


@pytest.fixture(scope="module")
def marked(tmp_path_factory):
    """The setting for a wording in which every sentence about the input stands «so»."""
    folder = tmp_path_factory.mktemp("marked")
    for path in (*(TEMPLATES / "wording").glob("input_*.toml"), TEMPLATES / "wording" / "prices.toml"):
        lines = []
        for key, entry in flattened("", tomllib.loads(path.read_text("utf-8"))):
            forms = entry if isinstance(entry, dict) else {"other": entry}
            lines += [f"{key[1:]}.{form} = {json.dumps(f'«{text}»')}" for form, text in forms.items()]
        (folder / path.name).write_text("\n".join(lines), "utf-8")
    return {"templates": str(folder)}


def unmarked(problems):
    """The words that stand outside all marks."""
    texts = [text for each in problems for text in (each.message, each.remedy)]
    return [text for text in texts if re.sub("«.*»", "", text).strip()]


def test_the_faults_of_every_sheet_are_told_in_the_users_words(tmp_path, marked):
    with pytest.raises(InputError) as refusal:
        loaded(
            tmp_path,
            [{"region": "Nowhere", "lt_km": ""}, {"region": "", "transformers_kva": 77}],
            marked,
            parameters="name,value,distribution\nht_cost_per_kn,5,\ndiscount_rate,10%,bell\nlogo,no.png,\n",
            tariffs="class,price_per_kwh,up_to_kwh\ndomestic,3,50\nshops and stalls,4,\n",
            customers="class,kwh\nSchool,100\nschool,200\n",
            plants="plant,capital\nWater wheel,1000\n",
            regions="region,ht_cost_per_km\nHills,5\nHills,6\n",
            rainfall="a,b\n1,2\n",
        )
    found = everything_found(refusal.value)
    assert len(refusal.value.problems) >= 10 and unmarked(found) == []


def test_a_refusal_that_stops_the_reading_is_told_in_the_users_words(tmp_path, marked):
    with pytest.raises(InputError) as refusal:
        loaded(tmp_path, overrides=marked | {"currency": "rupees"})
    assert refusal.value.problems[0].message == '«"RUPEES" is not a currency code.»'


def test_remarks_keep_their_parts_within_a_scenario_and_on_the_way_to_a_worker(tmp_path, marked):
    inputs = loaded(
        tmp_path,
        [{"domestic": None, "households": 40}],
        marked | {"connected_share": 0.5, "price_year": "2030"},
        scenarios="scenario,discount_rate\nDear,90%\n",
        tariff="class,price_per_kwh\nnobody,3\n",
    )
    remarks = in_words(inputs.setting.words, pickle.loads(pickle.dumps(inputs.remarks)))
    said = "\n".join(each.message for each in remarks)
    assert unmarked(remarks) == []
    assert '«Scenario "Dear": «discount_rate is 90%' in said
    assert 'as it has a fault: «"nobody" is not a class of customer.»»' in said
    assert "estimated as «households» × connected_share, rounded up.»" in said


def test_a_fault_of_the_shipped_wording_is_not_the_users():
    with pytest.raises(ValueError, match="lone_brace") as raised:
        _Reader(None).read([("wording/common.toml", 'more = "{count more"')])
    assert not isinstance(raised.value, InputError)


def test_a_message_that_holds_money_can_stand_within_another():
    priced = Wording("Rs", "en_IN").message("common.under", limit=Quantity(150000, MONEY))
    both = joined(quoting("It is"), priced)
    assert both == "It is under Rs\u00a01,50,000"
    assert Wording("K", "en").reworded(both) == "It is under K\u00a0150,000"


def test_names_in_a_list_are_quoted_one_by_one():
    assert message("common.text", text=quoted(["A", "B", "C"])) == '"A", "B" and "C"'
