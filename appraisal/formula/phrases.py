"""Labels that are built from parts, and keep them, so that each part can be reworded by itself."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from functools import lru_cache

_PLACEHOLDER = re.compile(r"\{(\w+)(?::(\w+))?\}")


def lower(label: str) -> str:
    """For the middle of a sentence. An abbreviation keeps its capitals."""
    return label if label[1:2].isupper() else label[:1].lower() + label[1:]


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


CASES: Mapping[str, Callable[[str], str]] = {"lower": lower, "capital": capital}


class Phrase(str):
    """The English of a label, with the pattern and the parts that it was made from."""

    pattern: str
    parts: Mapping[str, str]


def phrase(pattern: str, /, **parts: str) -> Phrase:
    """Use it in place of an f-string, for any words that a report may print.

    `{name}` stands for a part, and `{name:lower}` or `{name:capital}` changes its first letter.
    """
    made = Phrase(filled(pattern, parts))
    made.pattern, made.parts = pattern, parts
    return made


def filled(pattern: str, parts: Mapping[str, str]) -> str:
    text, rest = _cut(pattern)
    for name, case, after in rest:
        text += (CASES[case](parts[name]) if case else parts[name]) + after
    return text


def placeholders(pattern: str) -> list[tuple[str, str]]:
    """The name and the case of each."""
    return [(name, case) for name, case, _ in _cut(pattern)[1]]


@lru_cache(maxsize=4096)
def _cut(pattern: str) -> tuple[str, tuple[tuple[str, str, str], ...]]:
    opening, *rest = (each or "" for each in _PLACEHOLDER.split(pattern))
    return opening, tuple(zip(rest[::3], rest[1::3], rest[2::3], strict=True))
