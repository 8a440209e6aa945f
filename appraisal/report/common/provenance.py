"""The basis of a value, and where it came from."""

from __future__ import annotations

from collections.abc import Sequence

from appraisal.formula import Input
from appraisal.parameters.values import Origin
from appraisal.report.subject import Subject
from appraisal.wording import Wording

_MOST_SOURCES = 2


def provenance(subject: Subject, origins: Sequence[Origin]) -> str:
    """Such as "Inferred: fitted by least squares (region Punjab)". One sentence for each distinct source."""
    words = subject.words
    places: dict[tuple[str, str], list[str]] = {}
    for origin in origins:
        places.setdefault((origin.basis, origin.source), []).append(_place(subject, origin))
    texts = [
        _cited(words, basis, source, list(dict.fromkeys(found))) for (basis, source), found in places.items()
    ]
    rest = list(places)[_MOST_SOURCES:]
    bases = [words.say(f"sources.basis.{basis}") for basis in dict.fromkeys(basis for basis, _ in rest)]
    more = [words.say("sources.others", count=len(rest), bases=bases)] if rest else []
    return ". ".join([*texts[:_MOST_SOURCES], *more])


def with_coverage(subject: Subject, node: Input) -> str:
    """A crop budget that one village of thirty has must not read as the programme's."""
    return ". ".join(filter(None, [subject.coverage(node), provenance(subject, subject.origins(node))]))


def _place(subject: Subject, origin: Origin) -> str:
    """Within the set, only a region needs naming: the assumptions open with its name."""
    words = subject.words
    if origin.region:
        return words.say("sources.region", region=origin.region)
    if not origin.by_user:
        return ""
    # A command-line flag means nothing to the reader.
    if origin.where.startswith("--"):
        return words.say("sources.for_this_run")
    return words.place(origin.place) if origin.where == str(origin.place) else words.text(origin.where)


def _cited(words: Wording, basis: str, source: str, places: list[str]) -> str:
    basis, place, is_one = words.say(f"sources.basis.{basis}"), places[0], len(places) == 1
    if source and is_one and place:
        return words.say("sources.cited_at", basis=basis, source=words.text(source), place=place)
    if source:
        return words.say("sources.cited", basis=basis, source=words.text(source))
    place = place or words.say("sources.the_set")
    return words.say("sources.at" if is_one else "sources.at_several", basis=basis, place=place)
