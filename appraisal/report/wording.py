"""Numbers and labels as they stand in sentences and tables."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass, replace

from appraisal.display import MINUS, Display
from appraisal.formula import Unit
from appraisal.model.units import MONEY, MONEY_PER_KWH, MONEY_PER_KWH_CLOSE, SHARE

_SIGNIFICANT, _MOST_DECIMALS = 3, 6
# By the sign of an economic NPV.
WORTH = {1: "is worth its cost", 0: "just breaks even", -1: "costs more than it is worth"}


def sign(money: float) -> int:
    """Of the amount as it is shown, so that no sentence speaks of a gain of 0."""
    return 0 if abs(money) < 0.5 else 1 if money > 0 else -1


def lower(label: str) -> str:
    """For the middle of a sentence. An abbreviation keeps its capitals."""
    return label if label[1:2].isupper() else label[:1].lower() + label[1:]


def upper(text: str) -> str:
    return text[:1].upper() + text[1:]


def shortened(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1].rstrip() + "…"


def paragraph(*sentences: str) -> str:
    return " ".join(filter(None, sentences))


def large_unit(display: Display) -> tuple[int, str]:
    return (10**7, "crore") if display.groups_in_lakhs else (10**6, "million")


@dataclass(frozen=True)
class Words(Display):
    # Costs per kWh are compared with one another, so one report gives them all the same decimals.
    per_kwh: Unit = MONEY_PER_KWH

    def number(self, value: float, unit: Unit, *, exact: bool = False) -> str:
        """A fine figure loses the zeros after its second decimal: 0.32, not 0.3200."""
        if not exact and unit in (MONEY_PER_KWH, MONEY_PER_KWH_CLOSE):
            return super().number(value, self.per_kwh)
        # An input that the run worked out, such as a share of a feeder, has no last decimal.
        if exact and not math.isclose(value, round(value, _MOST_DECIMALS), rel_tol=1e-12):
            value = float(f"{value:.{_SIGNIFICANT}g}") if abs(value) < 1 else round(value, 2)
        return re.sub(r"(\.\d\d\d*?)0+$", r"\1", super().number(value, unit, exact=exact))

    def unit(self, unit: Unit) -> str:
        return super().unit(unit).replace("/m2/", "/m²/")

    def money(self, value: float) -> str:
        return self.quantity(value, MONEY)

    def size(self, value: float) -> str:
        """Without its sign, for a sentence whose verb gives the direction."""
        return self.money(abs(value))

    def change(self, value: float) -> str:
        return "+" * (sign(value) > 0) + self.digits(value)

    def gain_or_loss(self, value: float) -> str:
        if not sign(value):
            return "neither gain nor loss"
        return f"a {'gain' if value > 0 else 'loss'} of {self.size(value)}"

    def gains_or_loses(self, value: float) -> str:
        return f"{'gains' if value > 0 else 'loses'} {self.size(value)}" if sign(value) else "breaks even"

    def count(self, number: float, one: str, several: str = "") -> str:
        return f"{self.digits(number)} {one if number == 1 else several or one + 's'}"

    def some(self, count: int) -> str:
        return self.digits(count) if count else "none"

    def given(self, value: float, unit: Unit) -> str:
        """An input, with the decimals that it was typed with."""
        return self.quantity(value, unit, exact=True)

    def about(self, value: float, unit: Unit) -> str:
        """With three significant digits at least."""
        size = abs(value) * (100 if unit.is_share else 1)
        needed = _SIGNIFICANT - 1 - math.floor(math.log10(size)) if size else 0
        decimals = min(max(needed, 0), _MOST_DECIMALS)
        shown = replace(unit, decimals=2 if decimals == 1 and "money" in unit.symbol else decimals)
        # These decimals hold for a cost per kWh too.
        return replace(self, per_kwh=shown).quantity(value, shown)

    def share_change(self, share: float) -> str:
        text = self.number(share, replace(SHARE, decimals=0 if abs(share) >= 0.1 else 1))
        return text if text.startswith(MINUS) else f"+{text}"

    def chance(self, share: float) -> str:
        """Never rounded to a certainty that the draws do not show."""
        if 0 < share < 0.001:
            return "under 0.1%"
        return "over 99.9%" if 0.999 < share < 1 else self.number(share, SHARE).replace(".0%", "%")
