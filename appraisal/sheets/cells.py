"""What a cell can hold besides None, text, a number or a date, and why one may be refused."""

from __future__ import annotations

import math
import unicodedata
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from appraisal.wording import Message, Value, message

# The decimal mark. "unknown" has no clue either way; "point assumed" reads 1.250 but still not 1,250.
Convention = Literal["point", "comma", "unknown", "point assumed"]

# Joiners are left alone, as they are part of the spelling in Indian scripts.
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u202a\u202c\u2060\ufeff\u00ad"))


class Misfit(Exception):
    """A cell that cannot be read. Repeats of one `kind` in a column are capped together.

    A long column may hold many, of which few are told, so it is worded only when asked.
    """

    def __init__(self, kind: str, key: str, remedy_key: str, /, **values: Value) -> None:
        super().__init__(kind, key, remedy_key)
        self.kind, self._key, self._remedy_key, self._values = kind, key, remedy_key, values

    @cached_property
    def message(self) -> Message:
        return message(self._key, **self._values)

    @cached_property
    def remedy(self) -> Message:
        return message(self._remedy_key, **self._values)


@dataclass(frozen=True)
class Shown:
    """A number with the unit that its cell's format shows. Shown as 12%, the value is 0.12."""

    value: float
    unit: str
    heading_unit: str = ""


@dataclass(frozen=True)
class Unreadable:
    """A cell that is not blank, yet has no value to use."""

    text: str
    cause: Literal["no_stored_value", "merged", "error"]

    def misfit(self) -> Misfit:
        key, remedy_key = (
            f"input_cells.unreadable.{self.cause}",
            f"input_cells.unreadable.{self.cause}_remedy",
        )
        return Misfit(self.text, key, remedy_key, code=self.text)


class Typed(str):
    """Text of a raw column, which remembers what its sheet says about numbers."""

    convention: Convention = "point assumed"
    heading_unit: str = ""


NO_STORED_VALUE = Unreadable("=", "no_stored_value")
MERGED_NUMBER = Unreadable("merged", "merged")


def error_cell(code: str) -> Unreadable:
    return Unreadable(code, "error")


def tidy(text: str) -> str:
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_INVISIBLE))
    return " ".join(text.split())


def raw_text(raw: object) -> str:
    """A raw cell as text: "" where blank, and 12 rather than 12.0."""
    if raw is None:
        return ""
    if isinstance(raw, str):
        return tidy(raw)
    if isinstance(raw, Unreadable):
        return raw.text
    if isinstance(raw, Shown):
        if raw.unit == "%":
            return f"{raw.value * 100:.15g}%"
        return f"{raw_text(raw.value)} {raw.unit}".strip()
    if isinstance(raw, float):
        return "" if math.isnan(raw) else repr(float(raw)).removesuffix(".0")
    return str(raw)


def excerpt(raw: object) -> str:
    """As much of a cell as a message quotes."""
    text = raw_text(raw)
    return text if len(text) <= 60 else f"{text[:57]}..."
