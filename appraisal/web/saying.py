"""The page's words: those of the run that it shows, or else the shipped ones."""

from __future__ import annotations

from dataclasses import replace

from flask import Flask, g
from markupsafe import Markup, escape

from appraisal.wording import Wording


def without_currency(words: Wording) -> Wording:
    """For a unit such as "money/kWh", where the currency is not known or may be changed."""
    return replace(words, symbol=words.say("page.money"))


STANDARD_WORDS = without_currency(Wording("", "en"))


def speak(words: Wording) -> None:
    """For the rest of this request."""
    g.words = words


def offer_words(app: Flask) -> None:
    """As globals, which macros see too."""
    app.jinja_env.globals.update(
        say=_say, reworded=lambda text: _words().reworded(text), language=lambda: _words().language
    )


def _words() -> Wording:
    words: Wording = g.get("words", STANDARD_WORDS)
    return words


def _say(key: str, /, **values: object) -> str:
    """A value may be markup, such as a name in bold. The sentence around it is still plain text."""
    if not any(isinstance(each, Markup) for each in values.values()):
        return _words().say(key, **values)
    pieces = _words().pieces(key)
    return Markup().join(each if isinstance(each, str) else escape(values[each.name]) for each in pieces)
