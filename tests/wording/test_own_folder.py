import pickle
from pathlib import Path
from zipfile import ZipFile

import pytest

from appraisal.inputs.loading import load_inputs
from appraisal.problems import InputError
from appraisal.report import programme_html, village_html
from appraisal.resources import EXAMPLES
from tests.report.pages import programme_of

RELEASED = Path(__file__).parents[1] / "fixtures" / "templates-version-1.zip"


def inputs_with(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_bytes(text if isinstance(text, bytes) else text.encode("utf-8-sig"))
    return load_inputs(EXAMPLES / "india-1980.csv", None, {"templates": str(folder)})


@pytest.mark.parametrize("name", ["wording/common.toml", "common.toml"])
def test_one_sentence_is_reworded_and_the_rest_stay(tmp_path, name):
    words = inputs_with(tmp_path, {name: 'more = "{count} besides"\r\n'}).setting.words
    assert (words.listed(list("abc"), 1), words.chance(1e-5)) == ("a and 2 besides", "under 0.1%")


def test_a_reworded_sentence_reaches_the_report_as_text(tmp_path):
    (tmp_path / "own").mkdir()
    (tmp_path / "own" / "sources.toml").write_text('basis.printed = "<b>published</b>"')
    page = village_html(programme_of(tmp_path, [{}], templates=str(tmp_path / "own")).village(0))
    assert "&lt;b&gt;published&lt;/b&gt;" in page


def test_mistakes_stop_the_run_before_any_work(tmp_path):
    with pytest.raises(InputError) as refusal:
        inputs_with(tmp_path, {"wording/common.toml": 'mor = "x"', "custom.css": "é".encode("cp1252")})
    assert 'There is no sentence "mor"' in str(refusal.value)
    assert '"custom.css" cannot be read' in str(refusal.value)


def test_a_file_that_replaces_nothing_draws_a_note(tmp_path):
    files = {"masthead.html": '{% include "crest.svg" %}', "crest.svg": "<svg/>", "gone.html": "{% if %}"}
    inputs = inputs_with(tmp_path, files)
    assert set(inputs.setting.templates) == {"masthead.html", "crest.svg"}
    (note,) = (each for each in inputs.remarks if "not used: gone.html." in each.message)
    assert note.severity == "note"


def test_a_copy_of_the_first_releases_templates_still_gives_its_look(tmp_path):
    own = tmp_path / "own"
    with ZipFile(RELEASED) as archive:
        archive.extractall(own)
    for name, old, new in [
        ("palette.html", "#17496e", "#123456"),
        ("masthead.html", "<header>", "<header>Ministry of Power"),
        ("custom.css", "/*", ".ours {} /*"),
    ]:
        (own / name).write_text((own / name).read_text("utf-8").replace(old, new), "utf-8")
    programme = programme_of(tmp_path, [{}, {"village": "Other"}], templates=str(own))
    for page in (programme_html(programme), village_html(programme.village(0))):
        assert all(mark in page for mark in ("#123456", "Ministry of Power", ".ours {}"))


def test_a_label_for_nothing_is_named_with_the_nearest(tmp_path):
    labels = '[figures]\neconomic_nvp = "x"\nht_km = "x"\n[options]\nbiogas = "x"\n[units]\nkWh = "x"'
    (note,) = (
        each for each in inputs_with(tmp_path, {"labels.toml": labels}).remarks if "labels" in str(each)
    )
    assert note.message.endswith(': "economic_nvp" (the nearest is "economic_npv").')


def test_warnings_and_errors_are_told_in_the_users_words(tmp_path):
    (tmp_path / "own").mkdir()
    wording = 'unusual = "{name} vaut {value}, hors de {low} à {high}."\nunusual_remedy = "Vérifiez."'
    (tmp_path / "own" / "input_values.toml").write_text(wording, encoding="utf-8")
    (tmp_path / "own" / "language.toml").write_text('language = "fr"')
    programme = programme_of(tmp_path, [{"ht_km": 150.5}], templates=str(tmp_path / "own"))
    (warning,) = (each for each in pickle.loads(pickle.dumps(programme.inputs.remarks)) if each.place.cell)
    assert warning.message.startswith("ht_km vaut 150,5\u00a0km, hors de ")
    assert (warning.message.key, warning.remedy) == ("input_values.unusual", "Vérifiez.")
    assert "vaut 150,5" in village_html(programme.village(0))
