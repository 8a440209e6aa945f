"""One sentence: its text cut at the placeholders, in each of its plural forms."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from string import Formatter
from typing import Any, Literal, NamedTuple, TypeGuard

PLURALS = ("zero", "one", "two", "few", "many", "other")


class Placeholder(NamedTuple):
    """`{options:the:or}` has the name "options", and the styles "the" and "or"."""

    name: str
    styles: tuple[str, ...]


Pieces = tuple[str | Placeholder, ...]
# By plural category. There is always an "other".
Sentence = Mapping[str, Pieces]


class NoSentenceError(ValueError):
    def __init__(self, fault: Literal["not_text", "lone_brace"]) -> None:
        super().__init__(fault)
        self.fault = fault


def is_plural(entry: object) -> TypeGuard[dict[str, Any]]:
    return isinstance(entry, dict) and "other" in entry and set(entry) <= set(PLURALS)


def flattened(key: str, entry: object) -> Iterator[tuple[str, object]]:
    """Each sentence in a table of tables, under its dotted key."""
    if isinstance(entry, dict) and not is_plural(entry):
        for name, inner in entry.items():
            yield from flattened(f"{key}.{name}", inner)
    else:
        yield key, entry


def parsed(entry: object) -> Sentence:
    """Raises NoSentenceError."""
    forms = entry if is_plural(entry) else {"other": entry}
    return {category: tuple(_pieces(text)) for category, text in forms.items()}


def _pieces(text: object) -> Iterator[str | Placeholder]:
    if not isinstance(text, str):
        raise NoSentenceError("not_text")
    try:
        found = list(Formatter().parse(re.sub(r"[ \t\r\n]+", " ", text).strip(" ")))
    except ValueError:
        raise NoSentenceError("lone_brace") from None
    for literal, name, styles, conversion in found:
        if literal:
            yield literal
        if name is not None:
            written = f"{name}!{conversion}" if conversion else name.strip()
            yield Placeholder(written, tuple((styles or "").replace(":", " ").split()))


def placeholders(sentence: Sentence) -> list[Placeholder]:
    return [piece for pieces in sentence.values() for piece in pieces if isinstance(piece, Placeholder)]


def needs(sentence: Sentence) -> set[str]:
    """The names of the values that it must be given."""
    return {each.name for each in placeholders(sentence)} | ({"count"} if len(sentence) > 1 else set())
