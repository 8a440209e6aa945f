"""A run's warnings and notes in its record, and again when the workbook is run.

They are stored in the shipped words. A workbook does not carry the run's own, so only these let a later run
see which of them it has said itself.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

from appraisal.problems import Problem
from appraisal.wording import Wording, message
from appraisal.wording.messages import in_words
from appraisal.wording.phrasebook import shipped

# Releases differ in how they write a list, and a number with its unit.
_BETWEEN_WORDS = re.compile(r"(?:[\s,]|\band\b)+")


def as_stored(words: Wording, remarks: Sequence[Problem]) -> tuple[Problem, ...]:
    return in_words(replace(words, phrasebook=shipped()), remarks)


def not_said_again(words: Wording, stored: Sequence[Problem], raised: Sequence[Problem]) -> list[Problem]:
    """What the original run said and this one has not, such as what it noticed while reading its sheets."""
    said = {_gist(remark.message) for remark in as_stored(words, raised)}
    # The workbook may itself come from a run of a workbook.
    opening, _, close = message("input_workbook.earlier", remark="\n").partition("\n")
    earlier = []
    for remark in stored:
        text = remark.message
        if text.startswith(opening) and text.endswith(close):
            text = text.removeprefix(opening).removesuffix(close)
        if said.isdisjoint(map(_gist, (text, text.partition(": ")[2]))):
            earlier.append(replace(remark, message=message("input_workbook.earlier", remark=text)))
    return earlier


def _gist(text: str) -> str:
    return _BETWEEN_WORDS.sub(" ", text)
