"""Finds names that would print as empty boxes."""

from __future__ import annotations

import logging
import re
import unicodedata
from collections.abc import Iterable
from html import escape

from appraisal.display import listed
from appraisal.report.pdf import pdf_obstacle, to_pdf

# Every text font has the Latin letters up to here, and these signs.
_LAST_LATIN, _COMMON_SIGNS = "\u017f", "‘’“”–—−…€"
_MOST_NAMED = 5
_EAST_ASIAN = ("CJK", "HIRAGANA", "KATAKANA", "HANGUL", "BOPOMOFO")


def font_warnings(texts: Iterable[str]) -> list[str]:
    """One warning for each font package that is needed, naming the texts that need it."""
    unusual = {text: letters for text in texts if not text.isascii() and (letters := _unusual(text))}
    if not unusual or pdf_obstacle():
        return []
    missing = _undrawn(set().union(*unusual.values()))
    by_package: dict[str, list[str]] = {}
    for text, letters in unusual.items():
        for package in sorted({_package(letter) for letter in letters & missing}):
            by_package.setdefault(package, []).append(f'"{text}"')
    return [
        f"No installed font has all the letters of {listed(names, _MOST_NAMED)}, so the PDF shows boxes. "
        f"Install the Noto font for that script (Debian or Ubuntu: {package})."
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


def _undrawn(letters: set[str]) -> set[str]:
    """Sets them in a trial page: only the typesetter knows which fonts it can fall back on."""
    missing: set[str] = set()

    def note(record: logging.LogRecord) -> bool:
        message = record.getMessage()
        if ".notdef" not in message:
            return True
        missing.update(chr(int(code, 16)) for code in re.findall(r"U\+([0-9A-F]{4,6})", message))
        return False

    logger = logging.getLogger("weasyprint")
    level = logger.level
    logger.setLevel(logging.WARNING)
    logger.addFilter(note)
    try:
        to_pdf("".join(f"<p>{escape(letter)}</p>" for letter in sorted(letters)))
    finally:
        logger.removeFilter(note)
        logger.setLevel(level)
    return missing
