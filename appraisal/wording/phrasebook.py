"""Reads the wording files: the shipped ones, and over them the user's, which are checked against those."""

from __future__ import annotations

import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache, lru_cache
from pathlib import PurePosixPath
from typing import Any

from appraisal.formula import phrases
from appraisal.problems import Place, Problems, nearest
from appraisal.resources import TEMPLATES
from appraisal.wording.sentences import (
    PLURALS,
    NoSentenceError,
    Sentence,
    flattened,
    needs,
    parsed,
    placeholders,
)

FOLDER = "wording"
STYLES = ("lower", "capital", "size", "or")
_KINDS_OF_LABEL = ("figures", "options", "units", "texts")
# A label by the name of each of its forms. The plain one is "other" for a unit, and "label" for the rest.
Forms = Mapping[str, str]


@dataclass(frozen=True, eq=False)
class Phrasebook:
    language: str = "en_GB"
    currency_after_amount: bool = False
    sentences: Mapping[str, Sentence] = field(default_factory=dict)
    # By kind and name.
    labels: Mapping[tuple[str, str], Forms] = field(default_factory=dict)


@cache
def _shipped_files() -> dict[str, str]:
    paths = sorted((TEMPLATES / FOLDER).glob("*.toml"))
    return {f"{FOLDER}/{path.name}": path.read_text("utf-8") for path in paths}


def _themes() -> list[str]:
    return [PurePosixPath(path).stem for path in _shipped_files()]


def is_wording(path: str) -> bool:
    """A TOML file elsewhere in a templates folder, and under another name, may be a parameter set."""
    file = PurePosixPath(path)
    return file.suffix == ".toml" and (file.parent.name == FOLDER or file.stem in _themes())


@cache
def shipped() -> Phrasebook:
    return _Reader(None).read(_shipped_files().items())


def phrasebook(templates: Mapping[str, str]) -> Phrasebook:
    """With the user's wording files among `templates`. Raises InputError with every fault in them."""
    own = tuple(each for each in templates.items() if is_wording(each[0]))
    return _with_own(own) if own else shipped()


@lru_cache(maxsize=4)
def _with_own(files: tuple[tuple[str, str], ...]) -> Phrasebook:
    return _Reader(shipped()).read(files)


def _misfit(english: str, own: str) -> str:
    """The first placeholder of a reworded text that cannot be filled, if any."""
    offered = dict(phrases.placeholders(english))
    for name, case in phrases.placeholders(own):
        if name not in offered or case not in ("", *phrases.CASES):
            return f"{{{name}:{case}}}" if case else f"{{{name}}}"
    return ""


class _Reader:
    def __init__(self, standard: Phrasebook | None) -> None:
        self.standard = standard
        self.book = standard or Phrasebook()
        self.sentences, self.labels = dict(self.book.sentences), dict(self.book.labels)
        self.styles = dict.fromkeys([*STYLES, *(form for label in self.labels.values() for form in label)])
        self.problems = Problems()

    def read(self, files: Iterable[tuple[str, str]]) -> Phrasebook:
        # Labels first: a sentence may ask for any form that they have.
        for path, text in sorted(files, key=lambda file: PurePosixPath(file[0]).stem != "labels"):
            theme, place = PurePosixPath(path).stem, Place(path)
            try:
                table = tomllib.loads(text)
            except (tomllib.TOMLDecodeError, RecursionError) as error:
                self._refuse(place, "not_toml", reason=str(error))
                continue
            if theme not in _themes():
                self._unknown(place, "unknown_file", theme, _themes())
            elif theme == "language":
                self._language(place, table)
            elif theme == "labels":
                self._labels(place, table)
            else:
                for key, entry in flattened(theme, table):
                    self._sentence(place, key, entry)
        self.problems.raise_errors()
        return replace(self.book, sentences=self.sentences, labels=self.labels)

    def _refuse(self, place: Place, fault: str, /, **values: str | int | list[str]) -> None:
        """A fault of the user's files is told in the shipped words. One of the shipped files cannot be."""
        if self.standard is None:
            raise ValueError(f"The shipped {place} has the fault {fault}: {values}")
        # A message is itself made from a phrasebook, so its module imports this one.
        from appraisal.wording.messages import message

        told = message(f"input_wording.fault.{fault}", **values)
        self.problems.error(place, told, message(f"input_wording.fault.{fault}_remedy", **values))

    def _unknown(self, place: Place, fault: str, name: str, known: Iterable[str]) -> None:
        self._refuse(place, fault, name=name, nearest=nearest(name, known) or "")

    def _language(self, place: Place, table: dict[str, Any]) -> None:
        from babel import Locale, UnknownLocaleError

        for name, value in table.items():
            if name == "language":
                try:
                    self.book = replace(self.book, language=str(Locale.parse(str(value).replace("-", "_"))))
                except (ValueError, UnknownLocaleError):
                    self._refuse(place, "unknown_language", language=str(value))
            elif name != "currency_after_amount":
                self._unknown(place, "unknown_setting", name, ("language", "currency_after_amount"))
            elif isinstance(value, bool):
                self.book = replace(self.book, currency_after_amount=value)
            else:
                self._refuse(place, "not_true_or_false", name=name)

    def _labels(self, place: Place, table: dict[str, Any]) -> None:
        for kind, entries in table.items():
            if kind not in _KINDS_OF_LABEL or not isinstance(entries, dict):
                self._refuse(
                    place, "unknown_kind", name=kind, headings=[f"[{each}]" for each in _KINDS_OF_LABEL]
                )
                continue
            plain = "other" if kind == "units" else "label"
            for name, entry in entries.items():
                forms = entry if isinstance(entry, dict) else {plain: entry}
                if (kind == "units" and plain not in forms) or not all(
                    isinstance(text, str) for text in forms.values()
                ):
                    self._refuse(place, "empty_label", name=name, form=plain)
                elif kind == "texts" and (fault := _misfit(name, forms.get(plain, ""))):
                    self._refuse(place, "text_placeholder", name=name, placeholder=fault)
                else:
                    self.labels[kind, name] = forms
                    self.styles |= dict.fromkeys(forms)

    def _sentence(self, place: Place, key: str, entry: object) -> None:
        name = key.partition(".")[2]
        if self.standard and key not in self.standard.sentences:
            self._no_such_sentence(place, key, self.standard)
            return
        try:
            sentence = parsed(entry)
        except NoSentenceError as error:
            self._refuse(place, error.fault, name=name)
            return
        offered = needs(self.standard.sentences[key] if self.standard else sentence)
        for unknown in sorted(needs(sentence) - offered):
            braced = [f"{{{each}}}" for each in sorted(offered)]
            self._refuse(
                place,
                "unknown_placeholder",
                name=name,
                placeholder=f"{{{unknown}}}",
                offered=braced,
                count=len(braced),
            )
        for style in sorted({style for each in placeholders(sentence) for style in each.styles}):
            if style not in self.styles:
                self._refuse(place, "unknown_style", name=name, style=style, styles=list(STYLES))
        self.sentences[key] = sentence

    def _no_such_sentence(self, place: Place, key: str, standard: Phrasebook) -> None:
        theme, _, name = key.partition(".")
        if key.rpartition(".")[0] in standard.sentences:
            self._refuse(place, "plural_forms", name=name.rpartition(".")[0], forms=list(PLURALS[:-1]))
        else:
            known = (each.partition(".")[2] for each in standard.sentences if each.startswith(f"{theme}."))
            self._unknown(place, "unknown_sentence", name, known)
