"""What the reader says can be said again in the user's own words."""

import pickle

import pytest

from appraisal.inputs.fields import field_of
from appraisal.model.village import ht_km
from appraisal.parameters.loader import load_set
from appraisal.problems import InputError, Place, Problems
from appraisal.sheets import cells, read_value
from appraisal.sheets.places import Axes
from appraisal.wording import Message, Wording
from appraisal.wording.phrasebook import phrasebook
from tests.reading.sheets import read, write


def french(**files):
    own = {f"wording/{theme}.toml": text for theme, text in {"language": 'language = "fr"', **files}.items()}
    return Wording("Rs", "en", phrasebook=phrasebook(own))


def test_everything_said_of_a_messy_sheet_is_a_message(tmp_path):
    rows = [
        ["Plan (Rs in lakh)"],
        ["village", "HT line (m)", "domestic", "metered", "ht_cost_per_km", "domestik", None],
        ["Alur", "N/A", "2.5", "maybe", "$ 4", 1, 7],
        ["Bela", "-do-", -1, "yes", "3 kg", 2, 9],
        [None, 100, 3, "no", 1, 3, 4],
        ["Total", 100, 4],
    ]
    found = read(write(tmp_path, rows, "xlsx", hidden=[3])).problems.found
    assert len({each.message.key for each in found}) >= 12
    assert all(isinstance(each.remedy, Message) for each in found if each.severity != "note")


def test_rows_are_listed_in_the_wordings_language(tmp_path):
    rows = [["village", "ht_km"], *([name, 1] for name in ("Alur", "Bela", "Cheru"))]
    (warning,) = read(write(tmp_path, rows, "xlsx", hidden=[1, 2, 3])).problems.found
    words = french(input_tables='hidden.row.one = "Ligne {names}."\nhidden.row.other = "Lignes {names}."')
    assert warning.message == "Hidden rows 2, 3 and 4 were read like the rest."
    assert words.reworded(warning.message) == "Lignes 2, 3 et 4."


def test_a_form_names_columns_where_a_list_names_rows():
    as_list, as_form = Axes(Place(), is_form=False), Axes(Place(), is_form=True)
    assert (as_list.records([2]), as_form.records([2, 26])) == ("row 3", "columns C and AA")
    assert as_list.records(range(999, 1024)).endswith(" 1018, 1019 and 5 more")


def test_a_cells_fault_takes_the_users_label_even_after_a_journey_to_a_worker():
    problems = Problems()
    read_value("n/a", field_of(ht_km), Place(), problems)
    (error,) = pickle.loads(pickle.dumps(problems.found))
    words = french(labels='[figures]\nht_km = "Ligne MT"', input_cells='not_known = "{label} : « {text} » ?"')
    assert words.reworded(error.message) == "Ligne MT : « n/a » ?"


def test_only_the_faults_that_are_told_are_worded(tmp_path, monkeypatch):
    worded, message = [], cells.message
    monkeypatch.setattr(cells, "message", lambda key, **values: worded.append(key) or message(key, **values))
    rows = [["village", "ht_km"], *([f"V{number}", -number] for number in range(1, 301))]
    assert "280 more cells of column B" in read(write(tmp_path, rows)).said("error")["B22"]
    assert worded.count("input_cells.bound.minimum") == 20


def test_a_fault_in_a_sets_region_is_reworded_whole(tmp_path):
    (path := tmp_path / "own.toml").write_text('extends = "india-1980"\n[regions.North]\ndiesel_price = -1\n')
    with pytest.raises(InputError) as refused:
        load_set(path)
    words = french(
        input_sets='entry_of.regions = "{name}, région {group},"',
        input_bounds='at_least = "{name} vaut {value}."\nabove = "{name} vaut {value}."',
    )
    assert words.reworded(refused.value.problems[0].message) == "diesel_price, région North, vaut -1."
