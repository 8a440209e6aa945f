"""Keeps an amount and its unit on one line of a page."""

from __future__ import annotations

import re

# A line may end at a slash, or between a minus and a currency sign. No-break spaces see to the rest.
_NUMBER = r"−?(?:[^\W\d]{1,4}\u00a0|[$£¥₠-⃀])?\d[\d.,\u00a0\u202f]{0,24}"
_RATE = rf"{_NUMBER}[^\s\d<>&/]{{0,8}}(?:/[^\W\d][^\W_]{{0,11}}){{1,2}}\b"
# A unit with no number, as in a heading. It is short, unlike an address or the path of a file.
_UNIT = r"(?<!&)(?:[^\W\d]{1,6}|[$£¥₠-⃀])(?:/[^\W\d][^\W_]{0,11}){1,2}\b(?![/.]\w)"
# In running text, such as a source, a plain space stands between them.
_MEASURE = rf"{_NUMBER} (?:km|kWh?|kVA?|W|kg|MJ)(?:/[^\W\d]{{1,12}}){{0,2}}\b"
_MARKUP = r"<(style|svg|title|script|textarea|select)\b.*?</\2>|<[^>]*>"
_MARKUP_OR_AMOUNT = re.compile(rf"({_MARKUP})|(?<![\w/.#-])(?:{_MEASURE}|{_RATE}|{_UNIT}|−[$£¥₠-⃀]\d)", re.S)


def with_amounts_unbroken(html: str) -> str:
    """Puts each in a span of the class "unbroken". A word joiner would spoil a search of the PDF."""
    return _MARKUP_OR_AMOUNT.sub(lambda found: found[1] or f'<span class="unbroken">{found[0]}</span>', html)
