import io
import re
import unicodedata
from functools import cache

import pytest
from PIL import Image
from pypdf import PdfReader

from appraisal.report import programme_html, to_pdf, village_html
from appraisal.wording.unbroken import with_amounts_unbroken
from tests.report.pages import example_html, pdf_pages, programme_of
from tests.report.typesetters import required


@cache
def example_pdf(name):
    return to_pdf(example_html(name))


@cache
def example_pages(name):
    return pdf_pages(example_pdf(name))


def summary_only(page):
    return page[: page.index("</section>")]


def test_kambalapadu_page_one_is_within_a_fifth_of_a_per_cent_of_the_printed_npvs():
    page = example_pages("Kambalapadu")[0]
    printed = {
        "Financial": 122_409,
        "Economic": 113_620,
        "Savings-adjusted": 142_551,
        "Distribution-adjusted": 267_418,
    }
    for stage, loss in printed.items():
        shown = re.search(rf"[1-4] ?{stage} [AGT][^−]*−(\d,\d\d,\d\d\d)", page)[1]
        assert int(shown.replace(",", "")) == pytest.approx(loss, rel=0.002)
    assert "Do not electrify Kambalapadu" in page
    assert "social cost, not a cash price" in page


def test_kambalapadu_takes_at_most_eight_pages_of_a4():
    assert len(example_pages("Kambalapadu")) <= 8
    box = PdfReader(io.BytesIO(example_pdf("Kambalapadu"))).pages[0].mediabox
    assert (round(box.width), round(box.height)) == (595, 842)


@pytest.mark.parametrize(
    "village", [("Kambalapadu",), ("Gujarat village", "gujarat-2015.csv"), (None, "kenya-2015")]
)
def test_no_page_is_mostly_empty(village):
    for sheet in laid_out(example_html(*village)).pages:
        area = sheet._page_box
        lowest = max(box.position_y for box in area.children[0].descendants() if is_text(box))
        assert lowest - area.content_box_y() > 0.45 * area.height


def test_the_map_is_drawn_to_fit_page_one():
    page = example_html(None, "kenya-2015")
    (only,) = pdf_pages(to_pdf(summary_only(page)))
    assert "North is up" in only


def test_each_part_has_a_bookmark_on_its_page():
    reader = PdfReader(io.BytesIO(example_pdf("Kambalapadu")))
    marks = [mark for mark in reader.outline[1] if not isinstance(mark, list)]
    assert len(marks) >= 8
    for mark in marks:
        page = example_pages("Kambalapadu")[reader.get_destination_page_number(mark)]
        # One typesetter's "fi" is read back as a ligature.
        assert mark.title in unicodedata.normalize("NFKC", page)


def test_title_author_and_logo_reach_the_pdf(tmp_path):
    Image.new("RGB", (40, 20), "teal").save(tmp_path / "logo.png")
    (tmp_path / "own").mkdir()
    (tmp_path / "own" / "custom.css").write_text(".series { color: teal }")
    settings = {"title": "District plan", "author": "Planning cell", "logo": str(tmp_path / "logo.png")}
    programme = programme_of(tmp_path, [{}], templates=str(tmp_path / "own"), **settings)
    page = programme_html(programme)
    assert ".series { color: teal }" in page
    pdf = to_pdf(summary_only(page))
    reader = PdfReader(io.BytesIO(pdf))
    assert reader.metadata.author == "Planning cell"
    assert reader.metadata.title.startswith("District plan")
    assert "Prepared by Planning cell" in pdf_pages(pdf)[0]
    assert len(reader.pages[0].images) == 1


def laid_out(page):
    return required("weasyprint").HTML(string=page).render()


def is_text(box):
    return type(box).__name__ == "TextBox"


def overruns(page):
    """Text beyond the margins, and numbers broken across lines. A chart's labels end in an ellipsis."""
    document = laid_out(page)
    found = []
    for sheet in document.pages:
        area = sheet._page_box
        right, bottom = area.content_box_x() + area.width, area.content_box_y() + area.height
        for box in area.children[0].descendants():
            if not is_text(box):
                continue
            is_outside = box.position_x + box.width > right + 1 or box.position_y > bottom
            whole = (box.element.text or "").strip()
            is_broken = re.fullmatch(r"[−+]?[\d,.]+", whole) and box.text.strip() != whole
            if is_outside or is_broken:
                found.append(box.text)
    return found, len(document.pages)


def test_a_rate_is_not_broken_at_its_slash():
    page = example_html("Kambalapadu")
    narrow = page.replace("</style>", ".finding, th { width: 21mm }</style>").split('id="accounts"')[0] + ">"
    boxes = (box for sheet in laid_out(narrow).pages for box in sheet._page_box.descendants())
    texts = [box.text for box in boxes if is_text(box)]
    assert any("/kWh" in text for text in texts)
    assert not [text for text in texts if text.endswith("/")]


def test_a_measure_in_a_source_is_kept_with_its_unit():
    assert with_amounts_unbroken("tier 3 (365 kWh)") == 'tier 3 (<span class="unbroken">365 kWh</span>)'


def test_the_test_for_overruns_finds_one():
    assert overruns(f"<p>{'W' * 200}</p>")[0]


def test_nothing_is_cut_off_with_an_unbroken_name_and_huge_sums(tmp_path):
    columns = {"village": "W" * 150, "region": "R" * 90, "notes": "n" * 400, "ht_km": 9e5, "acres": 4e6}
    assert overruns(village_html(programme_of(tmp_path, [columns]).village(0)))[0] == []


def test_thousands_of_villages_fit_in_under_thirty_pages(tmp_path):
    villages = [
        {
            "village": f"Village {number} {'of the long valley ' * 6}",
            "region": f"District {number % 300}",
            "acres": number % 90,
            "ht_km": number % 700,
            "agricultural": number % 40,
        }
        for number in range(4000)
    ]
    found, pages = overruns(programme_html(programme_of(tmp_path, villages)))
    assert found == []
    assert pages < 30
