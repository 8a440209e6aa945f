"""Reads sheets as people really fill them in, and refuses whatever could mean two things."""

from appraisal.inputs.reading.book import Book, Sheet, open_book
from appraisal.inputs.reading.cells import raw_text
from appraisal.inputs.reading.headings import match_field
from appraisal.inputs.reading.tables import read_table
from appraisal.inputs.reading.values import read_value

__all__ = ["Book", "Sheet", "match_field", "open_book", "raw_text", "read_table", "read_value"]
