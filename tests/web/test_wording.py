"""The page speaks in the words that came with the upload."""

import re

from appraisal.problems import Place, Problem
from appraisal.web.remarks import Remarker
from appraisal.web.saying import STANDARD_WORDS
from appraisal.wording import message
from tests.wording.pseudo import english_in, translated_files

WORDED = {"parameters.csv": b"name,value\ntemplates,wording"}


def test_translated_results_have_no_english(site, villages):
    wording = {name: text.encode() for name, text in translated_files().items()}
    run = site.upload({"villages.csv": villages("Alpha", "Beta")} | WORDED | wording)
    page = site.text(site.vary(run, discount_rate="8%"))
    headings = villages().decode().strip().split(",")
    own = ["Alpha", "Beta", "Punjab", "villages", r"[a-z]+-\d{4}", *headings, r"\b[A-Z]{3}\b", "Rs"]
    assert '<html lang="el">' in page
    assert english_in(page, own) == []


def test_a_reworded_sentence_is_text_around_the_pages_own_markup(site, villages):
    wording = b'results.replaced = "<i>{label}</i> = {value}"'
    run = site.upload({"villages.csv": villages("Alpha"), "page.toml": wording} | WORDED)
    page = site.client.get(f"/runs/{site.vary(run, discount_rate='8%').token}").text
    assert re.search("&lt;i&gt;Discount rate&lt;/i&gt; = <b>8%</b>", page)


def test_remarks_are_grouped_by_what_they_say_whatever_their_words():
    said = [message("page.refused.fault", cause=cause) for cause in "ab"] + [message("page.refused.failed")]
    problems = [Problem("warning", Place(cell=f"C{at}"), text, "", (at,)) for at, text in enumerate(said)]
    assert [kind.count for kind in Remarker(STANDARD_WORDS).by_kind(problems)] == [2, 1]
