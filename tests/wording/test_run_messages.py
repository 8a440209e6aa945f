"""What a run says of its network, its plan and its files, in the user's own words."""

import pytest

from appraisal.inputs.stored_remarks import recalled, without_repeats
from appraisal.model.village import ht_km
from appraisal.output.opening import open_programme
from appraisal.problems import Place, Problem
from appraisal.wording import Wording, bare, message
from appraisal.workbook.result.programme import programme_workbook
from tests.helpers import command, folder
from tests.programme.cases import FORK, homes, remarks, run, three

OWN = {
    "input_network": 'listed.average = "Ligne de {km} km."\nsource.average = "Part du village"',
    "input_plan": 'no_minigrid = "Aucun mini-réseau."',
    "input_workbook": 'earlier = "{remark} (calcul initial)"',
    "input_list": 'left_out_why = "Motif"\nfault_at = "{cell} - {fault}"',
    "output": 'left_over = "Anciens fichiers : {files}."\nno_village = "Village inconnu : {name}."',
    "terminal": 'severity.warning = "Attention :"\nwrote = "Fichiers : {count}."',
}


@pytest.fixture
def own(tmp_path):
    (tmp_path / "own").mkdir()
    for theme, text in OWN.items():
        (tmp_path / "own" / f"{theme}.toml").write_text(text, "utf-8")
    return {"templates": str(tmp_path / "own")}


def run_again(programme, path, overrides):
    path.write_bytes(programme_workbook(programme))
    return open_programme(path, None, overrides)


def test_the_network_and_the_plan_are_told_in_the_runs_words(tmp_path, own):
    programme = run(tmp_path, three(), own, network=FORK)
    assert 'Ligne de 6.0 km. Taken as substations: "S".' in remarks(programme)
    assert "Aucun mini-réseau." in remarks(programme)
    assert programme.inputs.setting.words.text(programme.inputs.origin(ht_km, 0).source) == "Part du village"


def test_a_stored_remark_is_neither_repeated_nor_marked_twice_in_any_words(tmp_path, own):
    second = run_again(run(tmp_path, three(), own, network=FORK), tmp_path / "first.xlsx", own)
    said = remarks(second)
    assert (said.count("Taken as substations"), said.count("mini-réseau"), said.count("mini-grid is")) == (
        1,
        1,
        0,
    )
    (line,) = (each for each in said.splitlines() if "No parameter set is named" in each)
    assert line.startswith("No parameter") and line.count("(calcul initial)") == 1

    said = remarks(run_again(second, tmp_path / "second.xlsx", None))
    assert (said.count("Taken as substations"), said.count("No mini-grid is priced")) == (1, 1)
    assert said.count("In the original run: No parameter") == 1
    assert not any(each in said for each in ("run: In the original", "calcul", "Ligne", "réseau"))


def test_a_remark_in_an_earlier_releases_words_is_not_repeated():
    place = Place("network.csv")
    now = Problem("note", place, message("input_network.listed.average", km=bare(6, 1)))
    stored = ("6.0 km of line, as listed, is shared by average allocation.", "Its km were read as miles.")
    earlier = recalled([Problem("note", place, text) for text in stored])
    kept = without_repeats(Wording("Rs", "en_IN"), [now, *earlier])
    assert [each.message for each in kept] == [now.message, "In the original run: Its km were read as miles."]


def test_the_outputs_are_told_of_in_the_runs_words(tmp_path, own):
    source = folder(tmp_path / "in", [homes(name, count, ht_km=1) for name, count in (("A", 9), ("B", "x"))])
    flags = ("-o", tmp_path / "out", "--only", "csv", "--set", f"templates={own['templates']}")
    assert "Fichiers : 3." in command("run", source, *flags, "--skip-bad-rows").out
    left_out = (tmp_path / "out/left-out.csv").read_text("utf-8-sig")
    assert "# Motif" in left_out and "B3 - " in left_out

    folder(source, [homes("A", 9, ht_km=1)])
    assert (
        f"Attention : {tmp_path / 'out'}: Anciens fichiers : left-out.csv."
        in command("run", source, *flags).err
    )
    assert "Village inconnu : Z." in command("run", source, *flags, "--village", "Z").err
