"""A translation into Greek letters, made from nothing but the files that a translator is given."""

import json
import re
import tomllib
from html import unescape

from appraisal.resources import TEMPLATES
from tests.helpers import ROOT

_LATIN, _GREEK = "abcdefghijklmnopqrstuvwxyz", "αβψδεφγηιξκλμνοπϟρστθωϝχυζ"
_LETTERS = str.maketrans(_LATIN + _LATIN.upper(), _GREEK + _GREEK.upper())
# Placeholders, and what a user must type as it is.
_KEPT = re.compile(r"(\{[^{}]*\}|\b[a-z0-9]+(?:_[a-z0-9]+)+\b)")


def greek(text):
    parts = _KEPT.split(text)
    parts[::2] = (part.translate(_LETTERS) for part in parts[::2])
    return "".join(parts)


def _entries(table, path=()):
    for name, entry in table.items():
        key = (*path, json.dumps(name, ensure_ascii=False))
        if isinstance(entry, dict):
            yield from _entries(entry, key)
        else:
            yield f"{'.'.join(key)} = {json.dumps(greek(entry), ensure_ascii=False)}"


def translated_files():
    """The text of each, by its name."""
    paths = {path.name: path for path in (*(TEMPLATES / "wording").glob("*.toml"), ROOT / "docs/labels.toml")}
    del paths["language.toml"]
    files = {
        name: "\n".join(_entries(tomllib.loads(path.read_text("utf-8")))) for name, path in paths.items()
    }
    return files | {"language.toml": 'language = "el"'}


def lines_read(page):
    """All that a reader can meet: text, the words of attributes, and those that the style sheet adds."""
    added = re.findall(
        r'content: *(?:[^;"}]*"([^"]*)")', "".join(re.findall(r"<style>.*?</style>", page, re.S))
    )
    page = re.sub(r"<style>.*?</style>", "", page, flags=re.S)
    page = re.sub(r'<span class="unbroken">(.*?)</span>', r"\1", page)
    spoken = "alt|title|label|aria-label|data-(?:title|kind|basis|heading|table|figure)"
    found = (*added, *re.findall(rf' (?:{spoken})="([^"]*)"', page), *re.split(r"<[^>]+>", page))
    return [" ".join(unescape(each).split()) for each in found]


def english_in(page, allowed):
    """The lines that have Latin letters other than code names and what matches one of the patterns."""
    known = re.compile("|".join([*allowed, r"\b[a-z0-9]+(?:_[a-z0-9]+)+\b"]))
    return sorted({line for line in lines_read(page) if re.search("[A-Za-z]", known.sub("", line))})
