"""Problems as the page lists them: in plain words, with those of one kind together."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import PurePath

from appraisal.parameters.catalogue import Catalogue
from appraisal.problems import Problem, Severity
from appraisal.web.assumptions import Assumption
from appraisal.wording import Wording
from appraisal.wording.messages import topics

MOST_LISTED = 100
_OVERRIDE = "--set "
_GIVE_WITH_A_FLAG = "input_parameters.give_as_parameter"
# One in brackets follows its label already, and one in quotation marks is the user's own text. Brackets
# after it may hold its label.
_BARE_CODE_NAME = re.compile(
    r"""(?<![\w("'=/\\.-])([a-z][a-z0-9]*(?:_[a-z0-9]+)+)(?![\w"'=]|\.\w)( \([^()]*\))?"""
)


@dataclass(frozen=True)
class Remark:
    where: str
    cell: str
    message: str
    remedy: str
    # The assumption on the page that it is about.
    key: str


@dataclass(frozen=True)
class Remarks:
    count: int
    first: list[Remark]


class Remarker:
    def __init__(
        self, words: Wording, assumptions: Sequence[Assumption] = (), catalogue: Catalogue | None = None
    ) -> None:
        self._words, self._catalogue = words, catalogue
        self._labels = {each.key: each.label for each in assumptions}

    def by_severity(self, problems: Sequence[Problem]) -> dict[Severity, Remarks]:
        grouped: dict[Severity, list[Problem]] = {"error": [], "warning": [], "note": []}
        for problem in problems:
            grouped[problem.severity].append(problem)
        return {severity: self._remarks(found) for severity, found in grouped.items()}

    def by_kind(self, problems: Sequence[Problem]) -> list[Remarks]:
        """So that one fault in many villages cannot push the others out of sight."""
        kinds: dict[object, list[Problem]] = {}
        for problem in problems:
            place = problem.place
            kind = topics(problem.message) or problem.remedy
            column = place.file, place.sheet, place.cell.rstrip("0123456789"), kind
            kinds.setdefault(column if len(problem.villages) == 1 else problem, []).append(problem)
        return [self._remarks(found) for found in list(kinds.values())[:MOST_LISTED]]

    def _remarks(self, problems: Sequence[Problem]) -> Remarks:
        return Remarks(len(problems), [self._remark(problem) for problem in problems[:MOST_LISTED]])

    def _remark(self, problem: Problem) -> Remark:
        place = problem.place
        key = place.file.removeprefix(_OVERRIDE) if place.file.startswith(_OVERRIDE) else ""
        file = PurePath(place.file.removeprefix("--column ")).name
        if file == "--parameters":
            file = self._words.say("page.sets.choose")
        is_offered = not self._labels.keys().isdisjoint(re.findall(r"\w+", problem.message))
        is_given_here = is_offered and topics(problem.remedy) == {_GIVE_WITH_A_FLAG}
        advice = self._words.say("page.give_here") if is_given_here else problem.remedy
        message, remedy = (_BARE_CODE_NAME.sub(self._labelled, each) for each in (problem.message, advice))
        return Remark(self._labels.get(key, key) or place.sheet or file, place.cell, message, remedy, key)

    def _labelled(self, found: re.Match[str]) -> str:
        name, after = found[1], found[2] or ""
        if (node := (self._catalogue or _standard_catalogue()).find(name)) is None:
            return found[0]
        if after.casefold() == f" ({self._words.label(node)})".casefold():
            after = ""
        key = "page.named.within" if found.start() else "page.named.first"
        return self._words.say(key, label=node, name=name) + after


@cache
def _standard_catalogue() -> Catalogue:
    return Catalogue()
