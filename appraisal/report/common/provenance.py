"""The basis of a value, and where it came from."""

from __future__ import annotations

from collections.abc import Sequence

from appraisal.parameters.values import Origin
from appraisal.report.subject import Subject
from appraisal.report.tables import Cell, quiet

_MOST_SOURCES = 2


def basis(origins: Sequence[Origin]) -> Cell:
    bases = dict.fromkeys(origin.basis for origin in origins)
    others = ", ".join(each for each in bases if each != "inferred")
    return Cell(others, "inferred" if "inferred" in bases else "")


def source(subject: Subject, origins: Sequence[Origin]) -> Cell:
    """The set's own name is left out: it stands at the foot of every page."""
    places: dict[str, list[str]] = {}
    for origin in origins:
        where = origin.where.removeprefix(subject.setting.set_name).removeprefix(", ")
        places.setdefault(origin.source, []).append(origin.where if origin.by_user else where)
    texts = [_cited(text, list(dict.fromkeys(found))) for text, found in places.items()]
    rest = len(texts) - _MOST_SOURCES
    more = [f"and {subject.words.count(rest, 'other source')}"] if rest > 0 else []
    return quiet("; ".join([*texts[:_MOST_SOURCES], *more]))


def _cited(text: str, places: list[str]) -> str:
    where = places[0] if len(places) == 1 or not text else ""
    where += " and elsewhere" * (len(places) > 1 and not text)
    return f"{text} ({where})" if text and where else text or where
