"""Errors, warnings and notes: made in the shipped words, and told in the run's own."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cache, reduce
from typing import TypeVar

from appraisal.formula import Unit
from appraisal.message import Message
from appraisal.problems import InputError, Problem, everything_found
from appraisal.wording.findings import Quantity, Text
from appraisal.wording.words import Value, Wording

T = TypeVar("T")


class _ShippedWords(Wording):
    def reworded(self, text: str) -> str:
        """A message within another may hold money, and these words have no currency."""
        return text


@cache
def _shipped_words() -> Wording:
    return _ShippedWords("", "en")


def message(key: str, /, **values: Value) -> Message:
    """One that holds an amount of money needs the run's currency, and so `Wording.message`."""
    return _shipped_words().message(key, **values)


def joined(first: Message, *others: Message | None) -> Message:
    """Whole sentences, one after another."""
    return reduce(
        lambda so_far, then: message("common.joined", first=so_far, then=then), filter(None, others), first
    )


def quoting(text: str) -> Message:
    """Words that the model or a parameter set holds, which `labels.toml` rewords under [texts]."""
    return message("common.text", text=Text(text))


def in_quotes(name: str | Text) -> Message:
    return message("common.quoted", text=name)


def quoted(names: Iterable[str | Text]) -> tuple[Message, ...]:
    """The user's own names, each in quotation marks, for a list in a sentence."""
    return tuple(map(in_quotes, names))


def foremost(items: Sequence[T], most: int) -> tuple[T | Message, ...]:
    """For a list in a sentence: "a, b and 7 more"."""
    rest = len(items) - most
    return (*items[:most], message("common.more", count=rest)) if rest > 0 else tuple(items)


def foremost_as(shown: Callable[[T], Message], items: Sequence[T], most: int) -> tuple[Message, ...]:
    """As `foremost`, where each item needs words of its own. Only the first few are given them."""
    rest, first = len(items) - most, tuple(map(shown, items[:most]))
    return (*first, message("common.more", count=rest)) if rest > 0 else first


def bare(value: float, decimals: int | None = None) -> Quantity:
    """A number without a unit, with the decimals that it has unless they are given."""
    return Quantity(float(value), Unit("", decimals or 0), exact=decimals is None)


def topics(said: object) -> frozenset[str]:
    """What a message is about, in any language: its key, any value named `topic`, and those within it."""
    if not isinstance(said, Message):
        return frozenset()
    own = {said.key, str(said.values.get("topic", said.key))}
    return frozenset(own).union(*map(topics, said.values.values()))


def in_words(words: Wording, problems: Iterable[Problem]) -> tuple[Problem, ...]:
    return tuple(
        replace(each, message=words.reworded(each.message), remedy=words.reworded(each.remedy))
        for each in problems
    )


@contextmanager
def refusing_in(words: Wording) -> Iterator[None]:
    """Rewords an InputError on its way out."""
    try:
        yield
    except InputError as error:
        found, errors = in_words(words, everything_found(error)), len(error.problems)
        raise InputError(found[:errors], found[errors:]) from None
