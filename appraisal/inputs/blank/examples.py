"""The villages with which an example workbook is filled."""

from __future__ import annotations

import csv
import re
from pathlib import Path

from appraisal.inputs import fields
from appraisal.problems import Place, refusal
from appraisal.resources import EXAMPLES

_FEW = 7


def _file_of(set_name: str) -> Path | None:
    paths = (EXAMPLES / f"{set_name}.csv", EXAMPLES / set_name / "villages.csv")
    return next((path for path in paths if path.is_file()), None)


def has_example(set_name: str) -> bool:
    return _file_of(set_name) is not None


def example_villages(set_name: str, only: str = "") -> list[dict[str, object]]:
    """A few of the set's own, with as many crop changes as may be; or `only` the one of that name."""
    if (path := _file_of(set_name)) is None:
        raise refusal(
            Place("--example"), f"There are no example villages for {set_name}.", "Ask for a blank workbook."
        )
    with path.open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    named = [row for row in rows if row[fields.VILLAGE.name] == only]
    first_of_kind = {row.get(fields.CROP_CHANGE.name): row for row in reversed(rows)}.values()
    chosen = named if only else sorted(rows, key=lambda row: row not in first_of_kind)[:_FEW]
    return [{key: _typed(text) for key, text in row.items() if text} for row in chosen]


def _typed(text: str) -> str | float:
    return float(text) if re.fullmatch(r"-?\d+(\.\d+)?", text) else text
