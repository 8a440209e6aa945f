"""Typesets with PlutoPrint, and adds what it lacks: running heads, the contents' page numbers, bookmarks."""

from __future__ import annotations

import io
import re
from html import escape, unescape

import plutoprint
from pypdf import PdfReader, PdfWriter
from pypdf.generic import Fit, IndirectObject

from appraisal.report.pdf.paging import (
    INNER_LINK,
    Heading,
    first_stranded,
    with_anchors,
    with_break_before,
    with_long_words_marked,
    with_running_heads,
)

# Links within a page work only if it has an address. Nothing is ever fetched from this one.
_ADDRESS = "report:/"
_PAGE_OF_TARGET = re.compile(r"content:[^;{}]*target-counter\(attr\(href\), *page\)")
# Each heading that is moved to the next page costs another pass.
_MOST_MOVED = 20
# In points, above the baseline on which its anchor lies.
_HEADING_HEIGHT = 24
_WORD_BREAKS = "body { overflow-wrap: normal !important } long-word, th { overflow-wrap: break-word }"


class _NothingOutside(plutoprint.ResourceFetcher):
    def fetch_url(self, url: str) -> plutoprint.ResourceData:
        if url.startswith("data:"):
            return plutoprint.default_resource_fetcher.fetch_url(url)
        return plutoprint.ResourceData(b"")


def to_pdf(html: str) -> bytes:
    html, headings = with_anchors(with_long_words_marked(with_running_heads(html)))
    html, has_contents = _PAGE_OF_TARGET.subn("float: right; height: 1px; content: attr(data-page)", html)
    moved: list[int] = []
    while True:
        document = _typeset(html)
        pages = {anchor: page + 1 for anchor, (page, _) in _places(document).items()}
        stranded = first_stranded(headings, pages, moved)
        if stranded is None or len(moved) == _MOST_MOVED:
            break
        moved.append(stranded)
        html = with_break_before(html, stranded)
    if has_contents:
        html = INNER_LINK.sub(lambda link: f'{link[0]} data-page="{pages.get(link[1], "")}"', html)
        document = _typeset(html)
    return _finished(document, headings)


def undrawn(letters: set[str]) -> set[str]:
    """A letter that no font has is read back as the replacement character."""
    ordered = sorted(letters)
    trial = _typeset("".join(f'<p style="break-after: page">{escape(letter)}</p>' for letter in ordered))
    return {each for each, page in zip(ordered, trial.pages, strict=False) if "\ufffd" in page.extract_text()}


def _typeset(html: str) -> PdfReader:
    book, stream = plutoprint.Book(), io.BytesIO()
    book.custom_resource_fetcher = _NothingOutside()
    book.load_html(html.encode(errors="replace").decode(), user_style=_WORD_BREAKS, base_url=_ADDRESS)
    if author := re.search(r'<meta name="author" content="([^"]*)"', html):
        book.set_metadata(plutoprint.PDF_METADATA_AUTHOR, unescape(author[1]))
    book.write_to_pdf_stream(stream)
    return PdfReader(stream)


def _places(document: PdfReader) -> dict[str, tuple[int, float]]:
    """The page of each anchor, from 0, and its height on it."""
    return {
        name: (document.get_destination_page_number(place) or 0, float(place.top or 0))
        for name, place in document.named_destinations.items()
    }


def _finished(document: PdfReader, headings: list[Heading]) -> bytes:
    writer, places, stream = PdfWriter(clone_from=document), _places(document), io.BytesIO()
    title: IndirectObject | None = None
    for heading in headings:
        if heading.tag in ("h1", "h2") and heading.anchor in places:
            page, top = places[heading.anchor]
            parent = title if heading.tag == "h2" else None
            bookmark = writer.add_outline_item(
                title=heading.title.strip(),
                page_number=page,
                parent=parent,
                fit=Fit.xyz(0, top + _HEADING_HEIGHT),
            )
            title = bookmark if heading.tag == "h1" else title
    # With no date in it, the same input gives the same file.
    writer.metadata = {key: text for key, text in (document.metadata or {}).items() if "Date" not in key}
    writer.pdf_header = document.pdf_header
    writer.write(stream)
    return stream.getvalue()
