"""What must hold of a PDF whichever typesetter makes it, and how one is chosen."""

import base64
import io
import re
import subprocess
import sys
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from jinja2 import Environment, FileSystemLoader
from PIL import Image
from pypdf import PdfReader

from appraisal.report import font_warnings
from appraisal.report.tables import Column, Table, row
from appraisal.resources import TEMPLATES
from tests.report.pages import example_html, pdf_pages
from tests.report.typesetters import required

PAGED = """<title>Plan</title><meta name="author" content="R &amp; D"><style>
@page { size: 100mm 100mm; margin: 10mm; @top-left { content: string(head) } }
body { margin: 0; font: 9pt/5mm sans-serif; string-set: head attr(data-head) }
h1, h2, p { margin: 0; font: inherit } h2, .caption { break-after: avoid } .whole { break-inside: avoid }
nav a { display: block } nav a::after { content: leader(".") target-counter(attr(href), page) }
</style><body data-head="A &#34;name&#34; &lt;/style&gt;"><h1>Title</h1>
<nav><a href="#one">First</a><a href="#two">Second</a></nav>
<section id="one"><h2>First</h2><p style="height: 45mm">Opening</p></section>
<section id="two"><h2>Second</h2><p class="caption">Caption</p>
<p class="whole">a<br>b<br>c<br>d</p></section>"""
SIXTEEN_LINES = """<style>@page { size: 100mm 101mm; margin: 10mm }
* { margin: 0; padding: 0; border-spacing: 0 } body { font: 9pt/5mm sans-serif }
.leads, .caption { break-after: avoid } tr { break-inside: avoid }</style>"""
WITHOUT_PANGO = """
import cffi, sys
def refuse(self, name, *flags):
    raise OSError("wrong ELF class")
cffi.FFI.dlopen = refuse
"""


@pytest.fixture(params=["weasyprint", "plutoprint"])
def engine(request):
    return required(f"appraisal.report.pdf.by_{request.param}")


def python(script):
    return subprocess.run([sys.executable, "-c", script], capture_output=True, check=True)


def test_running_heads_contents_and_bookmarks_follow_a_heading_to_its_text(engine):
    pdf = engine.to_pdf(PAGED)
    reader, (first, second) = PdfReader(io.BytesIO(pdf)), pdf_pages(pdf)
    assert 'A "name" </style>' in first and 'A "name" </style>' in second
    # 65 mm of the 80 are taken. The heading and the caption would fit, but not their four lines.
    assert "Second Caption a b c d" in second
    assert sorted(re.findall(r"\d", first)) == ["1", "2"]
    marks = [(mark.title, reader.get_destination_page_number(mark)) for mark in reader.outline[1]]
    assert marks == [("First", 0), ("Second", 1)]
    assert (reader.metadata.title, reader.metadata.author) == ("Plan", "R & D")


@pytest.mark.parametrize(
    ("above", "others", "on_first_page"),
    [
        # 14 of the 15 rows would fit.
        (0, {}, 12),
        # One row would fit, so the caption moves too.
        (13, {}, 0),
        (0, {"rows_in_ending": 7}, 8),
    ],
)
def test_no_page_gets_fewer_than_three_rows_of_a_table(engine, above, others, on_first_page):
    table = Table("Caption", [Column("Head")], [row(f"r{each}") for each in range(15)], **others)
    drawn = (
        Environment(loader=FileSystemLoader(TEMPLATES)).get_template("report/table.html").module.table(table)
    )
    first, second, *_ = pdf_pages(engine.to_pdf(f"{SIXTEEN_LINES}<p>{'a<br>' * above}</p>{drawn}<p>End</p>"))
    assert len(re.findall(r"r\d+", first)) == on_first_page
    assert ("Caption" in first) == bool(on_first_page) and second.count("Head") == 1


def test_a_number_after_a_unit_is_not_broken(engine):
    page = '<body style="overflow-wrap: break-word; width: 12ch; font-family: monospace">'
    (text,) = pdf_pages(engine.to_pdf(f"{page}<p><span>1 km/home</span> (+126%)</p><p>{'W' * 20}</p>"))
    assert "(+126%)" in text and "W" * 13 not in text


def test_every_page_of_a_report_has_its_basis_and_number(engine):
    pages = pdf_pages(engine.to_pdf(example_html("Kambalapadu")))
    for number, page in enumerate(pages, 1):
        assert all(text in page for text in ("Kambalapadu", "1979/80", f"{number}/{len(pages)}"))


def test_equal_pages_give_equal_bytes_in_another_process(engine):
    page = "<title>a</title><h1>Kambalapadu</h1><p>कृष्णागिरी</p>"
    other = python(f"import sys, {engine.__name__} as e; sys.stdout.buffer.write(e.to_pdf({page!a}))").stdout
    assert other == engine.to_pdf(page)
    assert PdfReader(io.BytesIO(other)).metadata.creation_date is None


def test_only_what_is_inside_the_page_is_opened(engine, tmp_path):
    asked = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

    Image.new("RGB", (4, 4)).save(tmp_path / "dot.png")
    Image.new("RGB", (6, 6), "teal").save(tmp_path / "logo.png")
    logo = base64.b64encode((tmp_path / "logo.png").read_bytes()).decode()
    (tmp_path / "private.txt").write_text("private")
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        address = f"http://127.0.0.1:{server.server_port}"
        picture = f'<image href="{address}/b.png" width="9" height="9"/>'
        drawing = f'<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9">{picture}</svg>'
        page = (
            f'<link rel="stylesheet" href="{address}/a.css"><img src="{address}/a.png">'
            f'<link rel="attachment" href="{(tmp_path / "private.txt").as_uri()}">'
            f'<img src="{(tmp_path / "dot.png").as_uri()}">{drawing}<img src="data:image/png;base64,{logo}">'
            f'<img src="data:image/svg+xml;base64,{base64.b64encode(drawing.encode()).decode()}">'
        )
        reader = PdfReader(io.BytesIO(engine.to_pdf(page)))
        server.shutdown()
    assert not asked
    assert [each.image.size for each in reader.pages[0].images] == [(6, 6)]
    assert not reader.attachments


def test_a_letter_that_no_font_has_is_found(engine):
    # Unicode will never assign this code point.
    assert engine.undrawn({"\ufdd0", "Я", "ς"}) == {"\ufdd0"}


def test_without_pango_the_other_typesetter_is_used_and_the_reason_is_given():
    required("plutoprint")
    ended = python(
        f"{WITHOUT_PANGO}from appraisal.report import pdf_route, to_pdf\n"
        "print(pdf_route().obstacle, to_pdf('a')[:4], pdf_route().detour)"
    )
    assert ended.stdout.startswith(b"None b'%PDF' The PDFs are made by PlutoPrint")
    assert b"OSError: wrong ELF class" in ended.stdout and ended.stderr == b""


def test_with_neither_both_reasons_and_the_steps_are_given():
    ended = python(
        f"{WITHOUT_PANGO}sys.modules['plutoprint'] = None\n"
        "from appraisal.report import font_warnings, pdf_obstacle\n"
        "print(font_warnings(['\\u0915']), pdf_obstacle())"
    )
    assert ended.stdout.startswith(b"[] WeasyPrint did not load (OSError: wrong ELF class)")
    assert all(each in ended.stdout for each in (b"PlutoPrint did not", b"Debian", b"DYLD", b"UCRT64"))
    assert ended.stderr == b""


def test_a_name_with_no_font_is_named_with_the_package():
    (warning,) = font_warnings(["Sangdi", "Κόρινθος", "Peta \ufdd0"])
    assert '"Peta \ufdd0"' in warning and "fonts-noto-core" in warning
    assert "Sangdi" not in warning and "Κόρινθος" not in warning


def test_latin_names_are_passed_without_typesetting(monkeypatch):
    monkeypatch.setattr("appraisal.report.fonts.undrawn", None)
    assert font_warnings(["Sangdi", "São Tomé", "N’Djaména"]) == []
