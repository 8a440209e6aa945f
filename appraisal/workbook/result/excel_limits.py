"""What Excel refuses. XlsxWriter writes most of it all the same, and the file then opens as damaged."""

from __future__ import annotations

import re
from itertools import accumulate

from appraisal.problems import Place, refusal
from appraisal.wording import message

LONGEST_FORMULA, DEEPEST_NESTING, MOST_LINE_FEEDS = 8192, 64, 253
# Of a text within a formula, a validation's message, and its list of choices.
LONGEST_LITERAL = 255
_TEXTS = re.compile(r"""'(?:[^']|'')*'|"(?:[^"]|"")*\"""")


def refuse_beyond_limits(formula: str, tab: str) -> None:
    """A formula grows with the number of plants, transformer ratings and tariff blocks."""
    if len(formula) > LONGEST_FORMULA or (
        formula.count("(") > DEEPEST_NESTING and _depth(formula) > DEEPEST_NESTING
    ):
        raise refusal(
            Place(), message("output.beyond_excel", sheet=tab), message("output.beyond_excel_remedy")
        )


def _depth(formula: str) -> int:
    """Plain brackets count too, which errs on the safe side."""
    return max(accumulate((each == "(") - (each == ")") for each in _TEXTS.sub("", formula)))
