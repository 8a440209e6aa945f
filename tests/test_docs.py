"""The manual's commands run, its links lead somewhere, and its generated pages are current."""

import re
import shlex
import shutil

import pytest

from appraisal import appraise
from appraisal.inputs.loading import load_inputs
from docs.generate.pages import PAGES
from tests.helpers import INDIA, ROOT, VILLAGES, command

MANUAL = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, *languages):
    found = re.findall(r"^```(\w*)\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S)
    return [text for language, text in found if language in languages]


def commands(page):
    lines = (line for block in blocks(page, "", "sh", "console") for line in block.splitlines())
    return [shlex.split(line, comments=True)[1:] for line in lines if line.startswith("appraisal ")]


@pytest.fixture
def clone(tmp_path, monkeypatch):
    shutil.copytree(VILLAGES, tmp_path / "villages")
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.mark.parametrize("page", [page for page in MANUAL if commands(page)], ids=lambda page: page.name)
def test_commands_run_in_the_order_shown(page, clone, monkeypatch):
    # Typesetting takes most of a run, and has tests of its own.
    monkeypatch.setattr("appraisal.report.to_pdf", str.encode)
    reads_outputs = any("outputs/" in word for arguments in commands(page) for word in arguments)
    for arguments in commands(page):
        if arguments[0] == "run":
            arguments += ["--jobs", 1]
            if arguments[1].startswith("villages/") and not reads_outputs and "--only" not in arguments:
                # .ci/run makes the documents of every example.
                arguments += ["--only", "csv"]
            elif not {"--only", "--village"} & set(arguments):
                # One village's documents stand for them all.
                arguments += ["--village", load_inputs(arguments[1]).villages.names[0]]
        ended = command(*arguments)
        assert ended.status == 0, (arguments, ended.out, ended.err)


def test_the_python_example(clone, capsys):
    (code,) = blocks(ROOT / "docs/commands.md", "python")
    exec(code)
    assert "Sherpur" in capsys.readouterr().out and (clone / "outputs/at-8-per-cent/results.csv").exists()


def test_the_example_of_a_set(tmp_path):
    (text,) = blocks(ROOT / "docs/inputs.md", "toml")
    (tmp_path / "district.toml").write_text(text)
    results = appraise(INDIA, tmp_path / "district.toml").results
    assert results.capital_cost[0] == pytest.approx(2.8 * 25_000 + 2.75 * 22_700 + 15_000)


def test_the_example_of_a_list_with_only_a_population(tmp_path):
    (text,) = (each for each in blocks(ROOT / "docs/programmes.md", "") if "network.csv" in each)
    for name, *lines in zip(*(re.split(" {2,}", line) for line in text.splitlines()), strict=True):
        (tmp_path / name).write_text("\n".join(lines))
    (tmp_path / "villages.csv").write_text(
        "HAB_NAME,TOT_POPULA,lon,lat\nNear,2500,92.72,23.74\nFar,2500,91,22\n"
    )
    # As today.md says, nothing off the grid is worth its cost at these prices.
    assert appraise(tmp_path).results.recommended_option.tolist() == ["grid", "none"]


def test_the_examples_of_sheets(tmp_path):
    """Each table that is headed as a sheet is, typed in as it stands."""
    text = "".join(
        (ROOT / "docs" / name).read_text(encoding="utf-8") for name in ("inputs.md", "minigrids.md")
    )
    headings = {
        "customers": "class | kwh",
        "items": "item | kind",
        "plants": "plant | capital",
        "scenarios": "scenario | discount_rate",
        "tariffs": "class | monthly_fee",
    }
    for sheet, start in headings.items():
        header, _, *rows = text[text.index(f"| {start} |") :].partition("\n\n")[0].splitlines()
        (tmp_path / f"{sheet}.tsv").write_text(
            "\n".join(row[1:-1].replace("|", "\t") for row in [header, *rows])
        )
    (tmp_path / "villages.csv").write_text("village,domestic,industrial,school,clinic,ht_km\nA,100,0,1,2,3\n")
    outcome = appraise(tmp_path, "generic-2025")
    assert outcome.results.connections[0] == 103
    assert outcome.results.micro_hydro_cost_per_kwh[0] > 0


@pytest.mark.parametrize("page", MANUAL, ids=lambda page: page.name)
def test_links(page):
    text = page.read_text(encoding="utf-8")
    for link in re.findall(r'(?:\]\(|src=")(?!https?:)([^)" ]+)', text):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.exists(), link
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings], (
                link
            )


@pytest.mark.parametrize("name", PAGES)
def test_a_generated_page_is_current(name):
    assert (ROOT / "docs" / name).read_text(encoding="utf-8") == PAGES[name](), "Run `make docs`."
