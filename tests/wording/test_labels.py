"""The model's own words: its labels, those that it builds, and its checks."""

import pickle
import re
import tomllib

import pytest

from appraisal.formula import phrase
from appraisal.inputs.loading import load_inputs
from appraisal.model.units import MONEY
from appraisal.problems import InputError
from appraisal.wording import Wording
from appraisal.wording.phrasebook import phrasebook
from docs.generate.labels import fullest_model, printed_texts
from tests.helpers import ROOT
from tests.report.pages import programme_of

LABEL = phrase("{label}, delayed", label=phrase("Worth of {customers:lower} use", customers="Domestic"))


def words_with(texts):
    return Wording("", "en", phrasebook=phrasebook({"labels.toml": f"[texts]\n{texts}"}))


def test_each_part_of_a_label_is_reworded_by_itself():
    words = words_with('"Domestic" = "Ménages"\n"Worth of {customers:lower} use" = "{customers} : valeur"')
    assert LABEL == "Worth of domestic use, delayed"
    assert words.text(pickle.loads(pickle.dumps(LABEL))) == "Ménages : valeur, delayed"


def test_a_whole_label_may_be_reworded_where_its_parts_do_not_agree():
    words = words_with('"Domestic" = "Ménages"\n"Worth of domestic use" = "Valeur pour les ménages"')
    assert words.text(LABEL) == "Valeur pour les ménages, delayed"


def test_an_entry_left_in_english_does_not_hide_its_parts():
    words = words_with('"Domestic" = "Ménages"\n"domestic" = "domestic"')
    assert words.text(LABEL.parts["label"]) == "Worth of ménages use"
    assert words.text(phrase("{label:lower}", label="Domestic")) == "ménages"


def test_no_label_is_glued_together():
    """One that an f-string builds is in no file, so nobody could reword it."""
    listed = tomllib.loads((ROOT / "docs/labels.toml").read_text("utf-8"))["texts"]
    # Numbers, code names, and the names that stand for a user's own.
    left_as_it_is = r"|\{label\}|\d+|\w+_\w+|aplant|Plant|Item|Further class"
    texts = printed_texts(fullest_model())
    assert [each for each in texts if each not in listed and not re.fullmatch(left_as_it_is, each)] == []


@pytest.mark.parametrize("wrong", ["{name}", "{label:the}"])
def test_a_placeholder_that_cannot_be_filled_is_refused(wrong):
    with pytest.raises(InputError, match=f"has no placeholder {wrong}"):
        words_with(f'"{{label}}, delayed" = "{wrong}, en retard"')


def test_every_word_of_a_unit_is_offered():
    used = {word for node in fullest_model().nodes.values() for word in node.unit.symbol.split("/")}
    offered = {name for kind, name in phrasebook({}).labels if kind == "units"}
    # These are shown as a sign, or not at all.
    assert used - offered == {"", "count", "flag", "ratio", "share", MONEY.symbol}


def test_a_check_is_told_in_the_users_words(tmp_path):
    (tmp_path / "own").mkdir()
    (tmp_path / "own" / "language.toml").write_text('language = "fr"')
    (tmp_path / "own" / "labels.toml").write_text(
        '[units]\nacre = "arpents"\n[texts]\n'
        '"{acres} are newly irrigated, but no pumpset is connected." = "Aucune pompe pour {acres}."\n'
        '"Check the acres and the number of pumpsets." = "Comptez les pompes."'
    )
    villages = [{"village": name, "agricultural": 0, "acres": 2.5} for name in ("Alpha", "Beta")]
    remarks = programme_of(tmp_path, [*villages, {}], templates=str(tmp_path / "own")).inputs.remarks
    told = [(each.message, each.remedy) for each in remarks if "pompe" in each.message]
    assert told == [
        (f"{name}: Aucune pompe pour 2,5\u00a0arpents.", "Comptez les pompes.") for name in ("Alpha", "Beta")
    ]


def test_braces_in_a_users_name_are_no_placeholder(tmp_path):
    (tmp_path / "villages.csv").write_text("village,ht_km,lt_km,transformers_kva,domestic\nAlpha,1,1,25,20")
    (tmp_path / "items.csv").write_text(
        "item,kind,amount,per,when,traded_share,tax_share\nSurvey {ht_km},cost,9,village,building,80%,40%"
    )
    with pytest.raises(InputError, match=r"Survey {ht_km}: the traded, unskilled and tax shares"):
        load_inputs(tmp_path)
