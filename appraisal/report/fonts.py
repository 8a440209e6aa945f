"""Finds names that would print as empty boxes."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable

from appraisal.report.pdf import pdf_obstacle, undrawn
from appraisal.wording import Message, foremost_as, in_quotes, message

# Every text font has the Latin letters up to here, and these signs.
_LAST_LATIN, _COMMON_SIGNS = "\u017f", "‘’“”–—−…€"
_MOST_NAMED = 5
_EAST_ASIAN = ("CJK", "HIRAGANA", "KATAKANA", "HANGUL", "BOPOMOFO")


def font_warnings(texts: Iterable[str]) -> list[Message]:
    """One warning for each font package that is needed, naming the texts that need it."""
    unusual = {text: letters for text in texts if not text.isascii() and (letters := _unusual(text))}
    if not unusual or pdf_obstacle():
        return []
    missing = undrawn(set().union(*unusual.values()))
    by_package: dict[str, list[str]] = {}
    for text, letters in unusual.items():
        for package in sorted({_package(letter) for letter in letters & missing}):
            by_package.setdefault(package, []).append(text)
    return [
        message("output.pdf.no_font", names=foremost_as(in_quotes, names, _MOST_NAMED), package=package)
        for package, names in by_package.items()
    ]


def _unusual(text: str) -> set[str]:
    return {
        letter
        for letter in text
        if letter > _LAST_LATIN
        and letter not in _COMMON_SIGNS
        and unicodedata.category(letter) not in ("Cf", "Cs", "Zs", "Zl", "Zp")
    }


def _package(letter: str) -> str:
    if unicodedata.name(letter, "").startswith(_EAST_ASIAN):
        return "fonts-noto-cjk"
    is_emoji = unicodedata.category(letter) == "So" and letter >= "\U0001f000"
    return "fonts-noto-color-emoji" if is_emoji else "fonts-noto-core"
