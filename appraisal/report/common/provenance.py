"""The basis of a value, and where it came from."""

from __future__ import annotations

from collections.abc import Sequence

from appraisal.formula import Input
from appraisal.parameters.values import Origin
from appraisal.report.subject import Subject

_MOST_SOURCES = 2
# In place of a command-line flag, which means nothing to the reader.
_FOR_THE_RUN = "set for this run"


def provenance(subject: Subject, origins: Sequence[Origin]) -> str:
    """Such as "Inferred: fitted by least squares (region Punjab)". One sentence for each distinct source."""
    places: dict[tuple[str, str], list[str]] = {}
    for origin in origins:
        places.setdefault((origin.basis, origin.source), []).append(_place(subject, origin))
    texts = [_cited(basis, source, list(dict.fromkeys(found))) for (basis, source), found in places.items()]
    rest = list(places)[_MOST_SOURCES:]
    bases = " or ".join(dict.fromkeys(basis for basis, _ in rest))
    more = [f"{subject.words.count(len(rest), 'other source')}, {bases}"] if rest else []
    return ". ".join([*texts[:_MOST_SOURCES], *more])


def with_coverage(subject: Subject, node: Input) -> str:
    """A crop budget that one village of thirty has must not read as the programme's."""
    return ". ".join(filter(None, [subject.coverage(node), provenance(subject, subject.origins(node))]))


def _place(subject: Subject, origin: Origin) -> str:
    """Within the set, only a region needs naming: the set stands at the foot of every page."""
    if origin.by_user:
        return _FOR_THE_RUN if origin.where.startswith("--") else origin.where
    within = origin.where.removeprefix(f"{subject.setting.set_name}, ")
    return within if within.startswith("region") else ""


def _cited(basis: str, source: str, places: list[str]) -> str:
    if not source:
        return (
            f"{basis.capitalize()}: {places[0] or 'the parameter set'}{' and elsewhere' * (len(places) > 1)}"
        )
    where = f" ({places[0]})" if len(places) == 1 and places[0] else ""
    return f"{basis.capitalize()}: {source}{where}"
