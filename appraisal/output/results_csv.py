"""results.csv: unrounded, in UTF-8, and written a block at a time."""

from __future__ import annotations

import csv
import io
from collections.abc import Callable, Sequence
from typing import Any, BinaryIO

import numpy as np
import pandas as pd

from appraisal.analysis.programme import ProgrammeAppraisal

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def _cells(column: pd.Series[Any]) -> Sequence[object]:
    """Each distinct value is spelt once: most columns repeat a few, and spelling a float is slow."""
    codes, distinct = pd.factorize(column.to_numpy())
    if distinct.dtype.kind in "fi":
        spelt = list(map(repr, distinct.tolist()))
    else:
        # A spreadsheet would run text that starts like a formula; the apostrophe stops it.
        spelt = [f"'{text}" if text.startswith(_FORMULA_STARTS) else text for text in map(str, distinct)]
    # A blank has the code -1.
    cells: list[object] = np.array([*spelt, ""], dtype=object)[codes].tolist()
    return cells


def write_results(programme: ProgrammeAppraisal, file: BinaryIO, advance: Callable[[], None]) -> None:
    for position, block in enumerate(programme.result_blocks()):
        text = io.StringIO()
        writer = csv.writer(text)
        if position == 0:
            writer.writerow(block.columns)
        writer.writerows(zip(*(_cells(column) for _, column in block.items()), strict=True))
        file.write(text.getvalue().encode(errors="replace"))
        advance()
