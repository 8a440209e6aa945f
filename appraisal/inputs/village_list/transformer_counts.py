"""Transformers that a list counts by rating, with a column for each: "No. of DTs" over "25 kVA"."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from appraisal.inputs import fields
from appraisal.problems import Problems
from appraisal.sheets.headings import words_of
from appraisal.sheets.lists import MOST_OF_ONE_RATING
from appraisal.sheets.table import Field, Table, Trust
from appraisal.wording import message

_RATING = re.compile(r"(?<![\d.])(\d{1,4}(?:[._]\d)?) ?(?:k\.?v\.?a\.?|के\.?वी\.?ए\.?)", re.IGNORECASE)
# The only other words that such a heading may have.
_WORDS = re.compile(
    r"nos?|number|of|new|proposed|distribution|dt[rc]?s?|dss|transformers?|nombre|de|transformateurs?"
    r"|ट्रांसफार्मर|की|संख्या"
)
_NAME = "transformers of {:g} kVA"
_NAMED = re.compile(_NAME.replace("{:g}", r"([\d.]+)"))


def invented_field(heading: str) -> Field | None:
    """The count or the price of transformers of any one rating."""
    found = _RATING.search(heading)
    if found is None or not all(map(_WORDS.fullmatch, words_of(_RATING.sub(" ", heading, count=1)))):
        return fields.transformer_price_field(heading)
    rating = float(found[1].replace("_", "."))
    label = f"Transformers of {rating:g} kVA"
    return Field(
        _NAME.format(rating),
        label,
        unit="count",
        whole=True,
        minimum=0,
        maximum=MOST_OF_ONE_RATING,
        trust=Trust.OTHER_NAME,
    )


def with_ratings(table: Table, problems: Problems) -> Table:
    """The counts as one column of ratings. A blank is none, as it is in such a column."""
    ratings = {name: float(found[1]) for name in table.columns if (found := _NAMED.fullmatch(name))}
    if not ratings:
        return table
    heading = fields.TRANSFORMERS.name
    if heading in table.columns and any(table.columns[heading]):
        told = message("input_list.transformers_twice")
        problems.error(table.locate(heading, -1), told, message("input_list.transformers_twice_remedy"))
    counts = np.nan_to_num(np.column_stack([table.columns[name] for name in ratings])).astype(int)
    mixes, member = np.unique(counts, axis=0, return_inverse=True)
    listed = (tuple(np.repeat(list(ratings.values()), mix).tolist()) for mix in mixes)
    columns = {name: column for name, column in table.columns.items() if name not in ratings}
    columns[heading] = np.fromiter(listed, dtype=object, count=len(mixes))[member.ravel()]
    return replace(table, columns=columns)
