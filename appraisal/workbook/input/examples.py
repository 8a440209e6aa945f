"""The rows with which an example workbook is filled."""

from __future__ import annotations

import csv
import re
from pathlib import Path

from appraisal.inputs import fields
from appraisal.inputs.set_column import SET_COLUMN
from appraisal.problems import Place, refusal
from appraisal.resources import EXAMPLES
from appraisal.wording import message
from appraisal.workbook.input.contents import Example, Rows

_FEW = 7
# In the example that bears a set's name, these sheets show the set as it is.
_FROM_THE_SET = ("parameters", "regions", "crops", "plants")


def _source_of(set_name: str) -> Path | None:
    """A folder or list with the set's name, or else one that names the set in a column or a parameter."""
    own = (path for path in (EXAMPLES / set_name, EXAMPLES / f"{set_name}.csv") if path.exists())
    lists, sheets = (sorted(EXAMPLES.glob(pattern)) for pattern in ("*.csv", "*/parameters.csv"))
    naming = (path for path in lists if any(row.get(SET_COLUMN.name) == set_name for row in _rows(path)))
    folders = (path.parent for path in sheets if any(row.get("value") == set_name for row in _rows(path)))
    return next(own, None) or next(naming, None) or next(folders, None)


def has_example(set_name: str) -> bool:
    return _source_of(set_name) is not None


def example_of(set_name: str, only: str = "") -> Example:
    """Of a list, a few villages with as many crop changes as may be; or `only` the one of that name."""
    if (source := _source_of(set_name)) is None:
        raise refusal(
            Place("--example"),
            message("output.no_example", name=set_name),
            message("output.no_example_remedy"),
        )
    if source.is_dir():
        left_out = _FROM_THE_SET if source.name == set_name else ()
        return {path.stem: _rows(path) for path in source.glob("*.csv") if path.stem not in left_out}
    rows = [{key: cell for key, cell in row.items() if key != SET_COLUMN.name} for row in _rows(source)]
    if only:
        return {"villages": [row for row in rows if row[fields.VILLAGE.name] == only]}
    first_of_kind = {row.get(fields.CROP_CHANGE.name): row for row in reversed(rows)}.values()
    return {"villages": sorted(rows, key=lambda row: row not in first_of_kind)[:_FEW]}


def _rows(path: Path) -> Rows:
    with path.open(encoding="utf-8-sig", newline="") as file:
        return [{key: _typed(text) for key, text in row.items() if text} for row in csv.DictReader(file)]


def _typed(text: str) -> str | float:
    if re.fullmatch(r"\d+%", text):
        return float(text[:-1]) / 100
    return float(text) if re.fullmatch(r"-?\d+(\.\d+)?", text) else text
