"""A whole translation needs no change to the code: none of the program's English is left in a report."""

import csv
import io
import re
from pathlib import Path

import pytest

from appraisal import report
from appraisal.analysis.programme import ProgrammeAppraisal
from appraisal.inputs.loading import load_inputs
from appraisal.model.sources import REFERENCES
from appraisal.report import programme_html, village_html
from appraisal.resources import EXAMPLES
from docs.generate.labels import CITATION
from tests.report.pages import parts
from tests.wording.pseudo import english_in, greek, translated_files

# The columns and settings whose cells hold the user's own words.
OWN_COLUMNS = {"village", "region", "from", "scenario", "source", "class", "item", "plant", "notes"}
OWN_SETTINGS = {"title", "author"}
# A cell's address, and two functions of mathematics.
SYMBOLS = r"\b[A-Z]{1,2}\d+\b|\b(?:ln|exp)\("


def example(name, rows):
    files = {path.name: path.read_text("utf-8") for path in (EXAMPLES / name).glob("*.csv")}
    return files | {"villages.csv": "\n".join(files["villages.csv"].splitlines()[: rows + 1])}


def today():
    files = example("today", 0)
    files["villages.csv"] = """\
village,latitude,longitude,households,school,agricultural,acres,ice_works
Crossroads,-13.487,28.018,520,2,0,0,1
Fish Landing,-13.330,28.260,640,2,0,0,1
Reed Point,-13.280,28.310,70,0,0,0,0
"""
    files["parameters.csv"] = files["parameters.csv"].replace("tariff_domestic,0.15", "author,Ann Other")
    files["parameters.csv"] += """\
grid_arrival_chance,10%,
feed_in_tariff,0.1,
tax_rate,30%,
frugal_affordable,yes,
grid_availability,90%,
tax_life,10,
"""
    return files | {
        "customers.csv": "class,kwh,kw\nIce works,1500,1",
        "tariffs.csv": """\
class,monthly_fee,up_to_kwh,price_per_kwh,from_hour,to_hour
domestic,1,30,0.05,,
domestic,,,0.15,,
domestic,,,0.30,18,22
""",
        "items.csv": """\
item,kind,amount,per,when,paid_by,received_by
Donor gift,transfer,100,connection,connection,government,project
Safer lanes,benefit,50,village,yearly,,
Tree cutting,cost,300,village,every 5 years,,
""",
    }


UNTIDY = {
    "villages.csv": """\
Schemes of the north,,,,,,,,,,
Name of village,State,HT line (m),LT line,Transformers,Domestic,Pump sets,Industrial,Acres,Crop change,Officer
Alpha,Punjab,2800,2.75,25,400,1,2,300,groundnut to rice,Rao
Beta,Atlantis,150000,1,50,12,-,0,0,,Rao
Alpha,Punjab,900,1,50,0,0,0,0,,Sen
Total,,153700,4.75,,412,1,2,300,,
""",
    "parameters.csv": "name,value\ntariff_domestic,9\ndisplaced_kwh,60\nasset_life,10\ndiscount_rate,45%",
    "plants.csv": "plant,capital,paid_in_year,life,running_cost,kwh,kw\nMill race,30000,0,30,600,20000,20",
}
# Its names and headings, the set's home region, units as a sheet types them, and the name of a missing
# column.
UNTIDY_WORDS = [*re.split("[,\n]", UNTIDY["villages.csv"]), "Andhra Pradesh", '"m"', "km", "commercial"]
STUDY = {"villages.csv": "\n".join((EXAMPLES / "india-1980.csv").read_text("utf-8").splitlines()[:5])}
# The files, the overrides, the villages that get a report, and the user's words outside OWN_COLUMNS.
CASES = {
    "the study": (STUDY, {"budget_by_year": "200000; 300000"}, [0], []),
    "supply options": ({"villages.csv": (EXAMPLES / "supply-options.csv").read_text("utf-8")}, {}, [0], []),
    "present-day": (example("present-day", 2), {}, [0], []),
    "kenya-2015": (example("kenya-2015", 14), {}, [0], []),
    "today": (today(), {}, [1], []),
    "untidy": (UNTIDY, {}, [0], UNTIDY_WORDS),
    "stale prices": (STUDY, {"price_year": "2020", "ht_cost_per_km": 900000}, [0], []),
}


@pytest.fixture(scope="module")
def translation(tmp_path_factory):
    folder = tmp_path_factory.mktemp("translation")
    for name, text in translated_files().items():
        (folder / name).write_text(text, encoding="utf-8")
    return folder


def own_words(files):
    yield from files
    for text in files.values():
        for row in csv.DictReader(io.StringIO(text)):
            yield from (cell for heading, cell in row.items() if heading in OWN_COLUMNS)
            if row.get("name") in OWN_SETTINGS:
                yield row["value"]


def reports(translation, folder, case):
    """Their pages, and the patterns of the Latin letters that may stand in them."""
    files, overrides, rows, further = CASES[case]
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")
    inputs = load_inputs(folder, None, overrides | {"templates": str(translation), "report_annexes": "both"})
    programme, setting = ProgrammeAppraisal.of(inputs), inputs.setting
    names = {*own_words(files), *further, folder.name, *REFERENCES.values(), *setting.references}
    names |= {setting.set_name, setting.currency, setting.words.symbol, setting.input_digest[:16]}
    # A user's name for a class or a plant may be lowered within a sentence.
    names |= {name[0].lower() + name[1:] for name in names if name and " " in name}
    exact = "|".join(map(re.escape, sorted(filter(None, names), key=len, reverse=True)))
    pages = [programme_html(programme), *(village_html(programme.village(row)) for row in rows)]
    return pages, [CITATION.pattern, rf"(?<![A-Za-z_])(?:{exact})(?![A-Za-z_])", SYMBOLS]


def test_no_english_is_left_in_any_part(translation, tmp_path_factory):
    left, reached = {}, set()
    for case in CASES:
        pages, allowed = reports(translation, tmp_path_factory.mktemp("input"), case)
        left |= {line: case for page in pages for line in english_in(page, allowed)}
        reached.update(*map(parts, pages))
    assert left == {}
    sources = (path.read_text("utf-8") for path in Path(report.__file__).parent.rglob("*.py"))
    assert reached >= {key for text in sources for key in re.findall(r'\bPart\(\s*"(\w+)"', text)}


def test_english_is_found_wherever_a_reader_meets_it():
    page = f"""<style>p::before {{ content: "Table " }}</style><img alt="Logo">
        <p>{greek("Upkeep")}, Alpha, om_share</p><p>{greek("Upkeep")} a year</p>"""
    assert english_in(page, ["Alpha"]) == ["Logo", "Table", f"{greek('Upkeep')} a year"]


def test_a_whole_copy_draws_no_remark_of_its_own(translation):
    source = EXAMPLES / "india-1980.csv"
    translated = load_inputs(source, None, {"templates": str(translation)}).remarks
    assert [each.message.key for each in translated] == [
        each.message.key for each in load_inputs(source).remarks
    ]
