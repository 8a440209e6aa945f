"""Numbers and units as people read them, in the run's currency and locale."""

from __future__ import annotations

import math
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import cache

from appraisal.formula import Unit

MINUS, NO_BREAK = "−", "\u00a0"
_UNSPOKEN = ("ratio", "flag", "count", "")
_WIDE = Context(prec=400)


@cache
def _grouping(locale: str) -> tuple[int, int]:
    from babel import Locale

    grouping: tuple[int, int] = Locale.parse(locale).decimal_formats[None].grouping
    return grouping


@dataclass(frozen=True)
class Display:
    """The locale sets only the grouping of digits: 1,23,456 or 123,456. A translation uses `Wording`."""

    symbol: str
    locale: str

    @property
    def groups_in_lakhs(self) -> bool:
        return _grouping(self.locale) == (3, 2)

    @property
    def separators(self) -> tuple[str, str]:
        """Between groups of digits, and before decimals."""
        return ",", "."

    def digits(self, value: float, decimals: int = 0) -> str:
        from babel.numbers import format_decimal

        if not math.isfinite(value):
            raise ValueError("A blank has a reason, not digits.")
        # Fifteen digits, and halves away from zero, as a spreadsheet shows them.
        rounded = Decimal(f"{value:.15g}").quantize(Decimal(1).scaleb(-decimals), ROUND_HALF_UP, _WIDE)
        pattern = ("#,##,##0" if self.groups_in_lakhs else "#,##0") + (
            "." + "0" * decimals if decimals else ""
        )
        text = (
            format_decimal(abs(rounded), pattern, locale="en") if abs(value) < 1e20 else f"{abs(value):.3g}"
        )
        text = text.translate(dict(zip(map(ord, ",."), self.separators, strict=True)))
        return f"{MINUS}{text}" if rounded < 0 else text

    def number(self, value: float, unit: Unit, *, exact: bool = False) -> str:
        """Without its unit, but with the per cent sign. `exact` shows as many decimals as an input has."""
        scaled = value * 100 if unit.is_share else value
        decimals = _decimals_in(scaled) if exact else unit.decimals
        if exact and unit.symbol.startswith("money") and decimals == 1:
            decimals = 2
        if unit.symbol == "year":
            return f"{value:.0f}"
        return self.digits(scaled, decimals) + ("%" if unit.is_share else "")

    def unit(self, unit: Unit) -> str:
        """Such as "Rs/kWh", "%" or "km"; "" for a bare number."""
        if unit.symbol in _UNSPOKEN:
            return ""
        return self._unit_word(unit.symbol.split("/")[0], "") + self._per(unit)

    def quantity(self, value: float, unit: Unit, *, exact: bool = False) -> str:
        """With its unit, for a sentence: "−Rs 1,22,479", "Rs 0.48/kWh", "12%" or "2.80 km"."""
        number = self.number(value, unit, exact=exact)
        if unit.is_share or unit.symbol in (*_UNSPOKEN, "year"):
            return number
        word = unit.symbol.split("/")[0]
        text = self._amount(number) if word == "money" else f"{number} {self._unit_word(word, number)}"
        return (text + self._per(unit)).replace(" ", NO_BREAK)

    def _amount(self, number: str) -> str:
        sign = MINUS if number.startswith(MINUS) else ""
        gap = NO_BREAK if self.symbol[-1].isalpha() else ""
        return f"{sign}{self.symbol}{gap}{number.removeprefix(MINUS)}"

    def _per(self, unit: Unit) -> str:
        return "".join(f"/{self._unit_word(word, '1')}" for word in unit.symbol.split("/")[1:])

    def _unit_word(self, word: str, number: str) -> str:
        """As it stands after that number, or alone where the number is empty."""
        if word in ("years", "acre", "hours"):
            return word.removesuffix("s") + ("" if number == "1" else "s")
        words = {"money": self.symbol, "million money": f"{self.symbol} million", "share": "%", "ft3": "ft³"}
        return words.get(word, word)


def _decimals_in(value: float) -> int:
    exponent = Decimal(f"{value:.10g}").normalize().as_tuple().exponent
    return min(max(0, -int(exponent)), 6)
