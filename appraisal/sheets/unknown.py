"""Says what became of a column that no field matches."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence

import numpy as np
from numpy.typing import NDArray
from rapidfuzz import process
from rapidfuzz.distance import OSA

from appraisal.problems import Problems
from appraisal.sheets.cells import excerpt, raw_text
from appraisal.sheets.grid import Cells, filled
from appraisal.sheets.headings import plain_words
from appraisal.sheets.listing import Use
from appraisal.sheets.numerals import plain_characters, split_quantity
from appraisal.sheets.places import Axes
from appraisal.sheets.stacked import Heading
from appraisal.sheets.table import Field, Trust
from appraisal.sheets.units import parse_unit
from appraisal.wording import message

_PLACES = (
    r"(?:sub ?)?(?:district|division|distt?)|(?:cd )?block|taluka?|tehsil|tahsil|mandal"
    r"|(?:gram )?panchayat|gp"
    r"|circle|ward|hamlet|country|county|parish|woreda|lga|admin ?\d|commune|cercle|arrondissement|canton"
    r"|d[eé]partement|pays|(?:ज़|ज)िला|जनपद|तहसील|प्रखंड|ब्लॉक|विकास ?(?:खंड|खण्ड)|(?:ग्राम )?पंचायत"
)
# The headings that lists often have and no field needs, as `plain_words` gives them.
_USUAL: dict[Use, re.Pattern[str]] = {
    "code": re.compile(
        rf"(?:.* )?(?:id|code|lgd|pincode|uid|fid|कोड)|code .*|village ?(?:no|num|number)"
        rf"|(?:name of (?:the )?)?(?:{_PLACES})(?: (?:name|no|i|का नाम|{_PLACES}))?"
    ),
    "keep": re.compile(
        r"(?:s|sl|sr|ser|si|serial|row|item) ?(?:no|n|num|number)|village n|sl|sr|serial|no?|index"
        r"|क्र(?: ?सं|मांक| ?म.*)?(?: s ?l? no)?|(?:phone|mobile|contact)(?: no| number)?"
        r"|particulars?|items?|description|details|level|tru|total rural urban"
    ),
}
_SAMPLE = 200
# A heading this long may have one slip of the keyboard, and one twice as long may have two.
_LETTERS_A_SLIP = 5
_LEAST_LIKENESS = 0.78


def usual_use(heading: str) -> Use | None:
    if heading.startswith("#"):
        return "skip"
    return next((use for use, pattern in _USUAL.items() if pattern.fullmatch(plain_words(heading))), None)


class Spellings:
    """The fields' own spellings, among which to look for what an unknown heading was meant to be."""

    def __init__(self, fields: Sequence[Field]) -> None:
        self._fields = {
            plain_words(spelling): field
            for field in fields
            if field.trust == Trust.OWN_NAME
            for spelling in (*field.aliases, field.label, field.name)
        }
        self._spellings = list(self._fields)

    def slip_for(self, heading: str, given: Collection[str]) -> Field | None:
        """The field of which the heading is a misspelling, unless another column gives that."""
        bare, spelling, slips = self._nearest(heading)
        # HT and LT, or 25 and 35, differ by one letter and are no slips.
        is_alike = bare[:1] == spelling[:1] and _short_words(bare) == _short_words(spelling)
        is_slip = is_alike and 0 < slips <= min(2, max(len(bare), len(spelling)) // _LETTERS_A_SLIP)
        return self._unless_given(spelling, given) if is_slip else None

    def hint_for(self, heading: str, given: Collection[str]) -> Field | None:
        bare, spelling, slips = self._nearest(heading)
        is_like = 1 - slips / max(len(bare), len(spelling)) >= _LEAST_LIKENESS and bare[:2] == spelling[:2]
        return self._unless_given(spelling, given) if is_like else None

    def _nearest(self, heading: str) -> tuple[str, str, int]:
        bare = plain_words(re.sub(r"\(.*\)", "", heading))[:100]
        spelling, slips, _ = process.extractOne(bare, self._spellings, scorer=OSA.distance)
        return bare, spelling, slips

    def _unless_given(self, spelling: str, given: Collection[str]) -> Field | None:
        field = self._fields[spelling]
        return None if field.name in given else field


def _short_words(text: str) -> list[str]:
    return [word for word in re.findall(r"\d+|[^\d ]+", text) if len(word) < 3 and word not in ("km", "of")][
        :1
    ]


def report_unheaded(
    position: int, cells: Cells, lines: NDArray[np.intp], axes: Axes, problems: Problems
) -> None:
    """`cells` are the column's cells in the records, which stand at `lines`."""
    present, where = np.flatnonzero(filled(cells)), axes.fields([position])
    if not len(present):
        return
    place = axes.at(int(lines[present[0]]), position)
    if position < 2 and _counts_up(cells):
        problems.note(place, message("input_headings.serial_numbers", where=where))
    elif _has_numbers(cells):
        problems.error(
            place,
            message("input_headings.unheaded_numbers", where=where),
            message("input_headings.unheaded_numbers_remedy"),
        )
    else:
        problems.warn(
            place, message("input_headings.unheaded", where=where), message("input_headings.unheaded_remedy")
        )


def report_unknown(
    heading: Heading, position: int, cells: Cells, spellings: Spellings, axes: Axes, problems: Problems
) -> None:
    """For a sheet whose columns go no further, so that one of numbers must not be passed over."""
    place, title, where = axes.at(heading.row, position), excerpt(heading.text), axes.fields([position])
    if usual_use(heading.text):
        problems.note(place, message("input_headings.needless", where=where, heading=title))
    elif spellings.slip_for(heading.text, ()) or _has_numbers(cells):
        if hint := spellings.hint_for(heading.text, ()) or spellings.slip_for(heading.text, ()):
            told = message("input_headings.unknown_but_near", heading=title, name=hint.name, label=hint.named)
        else:
            told = message("input_headings.unknown", heading=title)
        problems.error(place, told, message("input_headings.unknown_remedy"))
    elif filled(cells).any():
        problems.warn(
            place,
            message("input_headings.unknown_text", where=where, heading=title),
            message("input_headings.unknown_text_remedy"),
        )
    else:
        problems.note(place, message("input_headings.unknown_empty", where=where, heading=title))


def _has_numbers(cells: Cells) -> bool:
    present = np.flatnonzero(filled(cells))
    return any(map(_is_number, cells[present[:: max(1, len(present) // _SAMPLE)]].tolist()))


def _is_number(cell: object) -> bool:
    quantity = split_quantity(plain_characters(raw_text(cell)))
    return quantity is not None and parse_unit(quantity[2]) is not None


def _counts_up(cells: Cells) -> bool:
    texts = [raw_text(cell).strip(".()") for cell in cells[:_SAMPLE].tolist()]
    return any(texts == [str(start + index) for index in range(len(texts))] for start in (0, 1))
