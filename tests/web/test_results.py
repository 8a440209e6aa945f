"""What the page says of a run, and in what order."""

import io
import re
import threading
from collections import Counter

import pandas as pd

from appraisal.analysis.progress import report_progress
from appraisal.problems import Place, Problem
from appraisal.web.remarks import Remarker
from appraisal.web.saying import STANDARD_WORDS
from tests.prices.today import SUN, tariffs

LINE = "from,to,km,latitude,longitude,substation_cost\nTown,,,0,30,0\n"
FARMS = """village,latitude,longitude,lt_km,transformers_kva,domestic,agricultural,acres,\
market_gain_per_acre,border_gain_per_acre
Dry,0.5,30.5,1,100,10,0,0,0,0
Wet,0.01,30.01,1,100,10,10,200,2000,2000
"""


def before_and_after_the_headline(text):
    return text.split('<h1 id="answer">')


def fields(text):
    return re.findall(r'<(?:input|select) id="set-(\w+)" name', text)


def test_the_headline_the_table_and_the_map_give_one_answer(site):
    # 200 acres that gain Rs 2,000 a year repay 2 km of line many times; ten homes cannot repay 100 km.
    run = site.upload({"villages.csv": FARMS.encode(), "network.csv": LINE.encode()})
    text = site.text(run)
    assert before_and_after_the_headline(text)[1].startswith("Electrify 1 of the 2 villages, with the grid.")
    assert text.index("Workbook for Wet") < text.index("Workbook for Dry")
    table = pd.read_csv(io.StringIO(site.client.get(f"/runs/{run.token}/recommendations.csv").text))
    assert dict(zip(table["village"], table["recommended_option"], strict=True)) == {
        "Dry": "none",
        "Wet": "grid",
    }

    layers = site.client.get(f"/runs/{run.token}/map.json").json["layers"]
    assert {each["shape"]: (each["places"], each["rows"]) for each in layers} == {
        "line": ([30, 0, 30.01, 0.01], []),
        "speck": ([30.5, 0.5], [0]),
        "dot": ([30.01, 0.01], [1]),
        "square": ([30, 0], []),
    }
    assert text.count("<canvas data-colour") == len(layers)
    assert "<dd>Grid</dd>" in site.text(run, "/villages/1")
    assert site.client.get(f"/runs/{run.token}/villages/2").status_code == 404


def test_a_lone_village_gets_its_own_verdict_and_no_map_without_a_place(site, villages):
    run = site.upload({"one.csv": villages("Amla")})
    above, below = before_and_after_the_headline(site.text(run))
    assert "Amla" in below.partition("</h1>")[0]
    assert "india-1980, a historical set" in above and "generic-2025 or india-2025" in above
    assert "map-view" not in below and site.client.get(f"/runs/{run.token}/map.json").status_code == 404


def test_warnings_stand_above_the_answer_by_kind_and_notes_below(site, villages):
    run = site.upload({"far.csv": villages("A", "B", "C", ht_km=500)})
    above, below = before_and_after_the_headline(site.text(run))
    assert above.count("outside the usual") == 3 and "outside the usual" not in below
    assert above.index("outside the usual") < above.index("<details><summary>2 more like it")
    assert "No parameter set is named" in below and "No parameter set is named" not in above


def test_a_code_name_gets_its_label_once():
    message = 'Give price_index, not the line (ht_km), "lt_km" or my_own_name in ht_km.csv.'
    remark = Remarker(STANDARD_WORDS).by_severity([Problem("error", Place(), message)])["error"].first[0]
    assert remark.message == message.replace("price_index", "“price index” (price_index)")


def test_stale_prices_are_named_by_their_effect_and_can_be_mended_on_the_page(site, villages):
    settings = b"name,value\nprice_year,2025\nlt_cost_per_km,400000\n"
    run = site.upload({"villages.csv": villages("A", "B", ht_km=20), "parameters.csv": settings})
    text = site.text(run)
    assert before_and_after_the_headline(text)[1].startswith("No recommendation can be made")
    assert 'id="ranking"' not in text
    # 40 km at Rs 21,900 outweigh every other price.
    assert "the foremost are cost of high-tension line" in text
    assert fields(text)[:2] == ["price_index", "ht_cost_per_km"]
    assert 'id="ranking"' in site.text(site.vary(run, price_index="18"))


def test_a_bare_list_takes_a_set_of_today_and_is_asked_its_few_numbers(site):
    files = {"villages.csv": b"village,population,ht_km\nNear,2500,2\nFar,2500,60\n"}
    run = site.upload(files | {"parameters.csv": b"name,value\nrisk_draws,100\n"}, set="generic-2025")
    asked = fields(site.text(run))
    assert "Domestic tariff (tariff_domestic) has no value." in site.text(run) and "--set" not in site.text(
        run
    )
    assert run.results is None and asked[:4] == ["currency", "exchange_rate", "price_year", "price_index"]

    typed = {key: str(value) for key, value in (SUN | tariffs(0.15)).items()}
    text = site.text(site.vary(run, **typed, currency="ZMW", exchange_rate="25"))
    assert "ZMW at 2025 prices" in text and "Check these first" in text and "a historical set" not in text
    assert fields(text)[: len(asked)] == asked and max(Counter(fields(text)).values()) == 1


def test_a_mini_grid_that_is_only_quoted_leaves_its_figures_blank(site):
    rows = b"village,ht_km,lt_km,domestic,minigrid_financial_npv\nA,0,0,5000,\nB,3,0,30,-10000\n"
    budget = b"name,value\nbudget,12000\nbudget_kind,subsidy\nbudget_objective,connections\n"
    text = site.text(site.upload({"villages.csv": rows, "parameters.csv": budget}))
    assert "its mini-grids are only quoted" in text and not re.search(r"\bnan\b", text)


def test_an_upload_takes_only_a_shipped_set(site, villages, tmp_path):
    (tmp_path / "set.toml").write_text('extends = "india-1980"')
    assert site.post({"a.csv": villages("A")}, set=str(tmp_path / "set.toml")).status_code == 404


def test_the_start_offers_a_set_of_today_first(site):
    text = site.client.get("/").text
    assert re.search(r'<option value="([\w-]+)" data-example', text)[1] == "generic-2025"
    assert text.index("Historical") < text.index('value="india-1980"')


def test_a_long_step_is_named_while_it_lasts(site, villages, monkeypatch):
    begun, seen = threading.Event(), threading.Event()

    def slow(*_):
        report_progress("Sizing", 3, 10)
        begun.set()
        seen.wait()

    monkeypatch.setattr("appraisal.web.pages.SECONDS_TO_WAIT", 0)
    monkeypatch.setattr("appraisal.web.runs.open_programme", slow)
    address = site.post({"a.csv": villages("A")}).location
    begun.wait()
    told, text = site.client.get(f"{address}/reading").json, site.client.get(address).text
    seen.set()
    assert told == {"over": False, "step": "Sizing", "done": 3, "total": 10} and "Sizing" in text
