"""results.csv: unrounded, in UTF-8, and written a block at a time."""

from __future__ import annotations

from collections.abc import Callable
from typing import BinaryIO

from appraisal.analysis.programme import ProgrammeAppraisal

_USERS_TEXT = ("village", "region", "crop_change", "notes", "not_appraised", "parameter_set", "price_year")
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def _as_text(text: str) -> str:
    """A spreadsheet would run text that starts like a formula; the apostrophe stops it."""
    return f"'{text}" if text.startswith(_FORMULA_STARTS) else text


def write_results(programme: ProgrammeAppraisal, file: BinaryIO, advance: Callable[[], None]) -> None:
    for position, block in enumerate(programme.result_blocks()):
        for name in _USERS_TEXT:
            block[name] = block[name].map(_as_text)
        file.write(
            block.to_csv(index=False, header=position == 0, lineterminator="\r\n").encode(errors="replace")
        )
        advance()
