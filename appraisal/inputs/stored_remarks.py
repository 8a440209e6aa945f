"""A run's warnings and notes in its workbook's record, and again when that workbook is run.

They are stored in the shipped words. A workbook does not carry the run's own, so only these let a later run
see which of them it has said itself.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from difflib import SequenceMatcher

from appraisal.problems import Problem
from appraisal.wording import Message, Wording, message
from appraisal.wording.messages import in_words
from appraisal.wording.phrasebook import shipped

_EARLIER = "input_workbook.earlier"
# A later release may word a remark anew. It is the same one if it keeps this share of the words.
_KEPT_WORDS = 0.8


def as_stored(words: Wording, remarks: Sequence[Problem]) -> tuple[Problem, ...]:
    return in_words(replace(words, phrasebook=shipped()), remarks)


def recalled(stored: Sequence[Problem]) -> list[Problem]:
    """Each is marked as the original run's, and only once, however often the workbook has been run."""
    opening, _, close = message(_EARLIER, remark="\n").partition("\n")

    def unmarked(text: str) -> str:
        is_marked = text.startswith(opening) and text.endswith(close)
        return text.removeprefix(opening).removesuffix(close) if is_marked else text

    return [replace(each, message=message(_EARLIER, remark=unmarked(each.message))) for each in stored]


def without_repeats(words: Wording, remarks: Sequence[Problem]) -> tuple[Problem, ...]:
    """Keeps a recalled one only if this run has not said it, as with what was noticed in the sheets."""
    if not any(map(_recalled_text, remarks)):
        return tuple(remarks)
    own = as_stored(words, [each for each in remarks if not _recalled_text(each)])
    said = {_words_of(each.message) for each in own}

    def is_said(remark: Problem, text: str) -> bool:
        # In a programme, a remark may open with the name of its village.
        if not said.isdisjoint(map(_words_of, (text, text.partition(": ")[2]))):
            return True
        alike = (each for each in own if (each.severity, each.place) == (remark.severity, remark.place))
        return any(_is_reworded(text, each.message) for each in alike)

    return tuple(each for each in remarks if not ((text := _recalled_text(each)) and is_said(each, text)))


def _recalled_text(remark: Problem) -> str:
    told = remark.message
    return str(told.values["remark"]) if isinstance(told, Message) and told.key == _EARLIER else ""


def _words_of(text: str) -> tuple[str, ...]:
    return tuple(re.findall(r"""[^\s,"“”]+""", text.casefold()))


def _is_reworded(earlier: str, later: str) -> bool:
    words = _words_of(earlier)
    kept = SequenceMatcher(None, words, _words_of(later), autojunk=False).get_matching_blocks()
    return sum(block.size for block in kept) >= _KEPT_WORDS * len(words)
