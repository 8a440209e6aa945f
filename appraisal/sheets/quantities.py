"""Reads one number in a field's unit, and checks it against the field's bounds."""

from __future__ import annotations

import datetime
import math
import numbers
import re
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Literal

from appraisal.sheets import units
from appraisal.sheets.angles import read_angle
from appraisal.sheets.cells import Convention, Misfit, Shown, excerpt
from appraisal.sheets.numerals import plain_characters, read_numeral, split_quantity
from appraisal.sheets.table import Field, Money

_DASH = re.compile(r"(?:rs\.?|₹|\$)? ?-{1,3}", re.IGNORECASE)
_ZERO = re.compile(rf"{_DASH.pattern}|(?:nil|zero|शून्य|निरंक)\.?", re.IGNORECASE)
_NOT_KNOWN = re.compile(r"n[./ ]?a\.?|nan|null|none|tbd|\?+|\.{2,}|unknown|not \w+", re.IGNORECASE)
_DATE = re.compile(
    r"\d{1,4}([-/.])\d{1,2}\1\d{2,4}\b.*|(?:\d{1,2}[- ])?"
    r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(?:[- ]\d{2,4})?",
    re.IGNORECASE,
)
DATES = (datetime.date, datetime.time, datetime.timedelta)


def is_dash(text: str) -> bool:
    return bool(_DASH.fullmatch(plain_characters(text)))


def means_zero(text: str) -> bool:
    return bool(_ZERO.fullmatch(text))


@dataclass
class QuantityReader:
    field: Field
    heading_unit: str
    convention: Convention
    money: Money | None

    def __post_init__(self) -> None:
        self._factors: dict[str, tuple[units.Unit, Fraction]] = {}

    def conversion(self, cell_unit: str = "") -> tuple[units.Unit, Fraction]:
        """The unit of a number typed with `cell_unit` under this heading, and its factor."""
        if cell_unit not in self._factors:
            unit = units.combine(self._parsed(cell_unit), self._parsed(self.heading_unit))
            if unit is None:
                raise Misfit(
                    "unit",
                    "input_cells.two_units",
                    "input_cells.two_units_remedy",
                    given=cell_unit,
                    headed=self.heading_unit,
                )
            factor = units.factor(unit, self.field.unit, self.money)
            if factor is None:
                raise self._wrong_unit("input_cells.inconvertible", cell_unit or self.heading_unit)
            self._factors[cell_unit] = unit, factor
        return self._factors[cell_unit]

    def read(self, raw: object) -> float:
        digits, cell_unit = self._digits(raw)
        unit, factor = self.conversion(cell_unit)
        value = float(digits)
        if not math.isfinite(value):
            raise Misfit("number", "input_cells.infinite", "input_cells.infinite_remedy", text=excerpt(raw))
        if unit.is_per_cent and not cell_unit and 0 < abs(value) <= 1:
            raise Misfit(
                "per cent",
                "input_cells.per_cent",
                "input_cells.per_cent_remedy",
                value=f"{value:g}",
                hundredfold=f"{value * 100:g}",
            )
        if factor != 1:
            # In decimal, so that 1.1 lakh is exactly 110000.
            value = float(Decimal(digits if value else 0) * factor.numerator / factor.denominator)
        self._check(value, bare=not unit.top)
        return value + 0.0

    def _digits(self, raw: object) -> tuple[str, str]:
        if isinstance(raw, Shown):
            if raw.unit == "%":
                return str(Decimal(repr(raw.value)) * 100), "%"
            # A format is often left over from another use, so it does not overrule the heading.
            if raw.unit and self.heading_unit and self.conversion(raw.unit)[1] != self.conversion()[1]:
                raise Misfit(
                    "unit",
                    "input_cells.format",
                    "input_cells.format_remedy",
                    given=raw.unit,
                    headed=self.heading_unit,
                )
            return repr(raw.value), raw.unit
        if isinstance(raw, numbers.Real | Decimal) and not isinstance(raw, bool):
            return str(raw if isinstance(raw, int) else float(raw)), ""
        text = plain_characters(raw) if isinstance(raw, str) else ""
        if means_zero(text):
            return "0", ""
        if self.field.unit == "degree" and (degrees := read_angle(text, self.field)) is not None:
            return repr(degrees), ""
        if isinstance(raw, DATES) or _DATE.fullmatch(text):
            raise Misfit(
                "date",
                "input_cells.date",
                "input_cells.date_remedy",
                label=self.field.named,
                text=excerpt(raw),
            )
        if _NOT_KNOWN.fullmatch(text):
            raise Misfit(
                "not known",
                "input_cells.not_known",
                "input_cells.not_known_remedy",
                label=self.field.named,
                text=excerpt(raw),
            )
        quantity = split_quantity(text)
        cell_unit = quantity and units.parse_unit(quantity[2], self.field.unit, self.money)
        if quantity is None or cell_unit is None:
            raise Misfit(
                "number",
                "input_cells.no_number",
                "input_cells.no_number_in_unit_remedy" if self._unit else "input_cells.no_number_remedy",
                label=self.field.named,
                text=excerpt(raw),
                unit=self._unit,
            )
        negative, numeral, unit_text = quantity
        unit, factor = self.conversion(unit_text)
        whole = self.field.whole and factor == 1
        digits = read_numeral(numeral, self.convention, whole=whole, indian=unit.is_indian)
        return "-" * negative + digits, unit_text

    def _parsed(self, text: str) -> units.Unit:
        unit = units.parse_unit(text, self.field.unit, self.money)
        if unit is None:
            raise self._wrong_unit("input_cells.unknown_unit", text)
        return unit

    def _wrong_unit(self, key: str, given: str) -> Misfit:
        remedy_key = "input_cells.own_unit_remedy" if self._unit else "input_cells.no_unit_remedy"
        return Misfit("unit", key, remedy_key, label=self.field.named, given=given, unit=self._unit)

    @property
    def _unit(self) -> str:
        """The field's own, as it may be typed; "" for a plain number."""
        own = self.field.unit
        return "" if own in ("", "count", "ratio") else units.unit_label(own, self.money)

    def _check(self, value: float, *, bare: bool) -> None:
        wanted = self.field
        is_share = wanted.unit.startswith("share")

        def shown(number: float) -> str:
            return f"{number * 100:.10g}%" if is_share else f"{number:.15g}"

        def beyond(bound: Literal["minimum", "maximum"], limit: float) -> Misfit:
            unit = "" if is_share else self._unit
            remedy = (
                f"input_cells.bound.{bound}_in_unit_remedy" if unit else f"input_cells.bound.{bound}_remedy"
            )
            figures = {"value": shown(value), "limit": shown(limit)}
            return Misfit(
                bound, f"input_cells.bound.{bound}", remedy, label=wanted.named, unit=unit, **figures
            )

        if not math.isfinite(value):
            raise Misfit(
                "number", "input_cells.too_large", "input_cells.too_large_remedy", label=wanted.named
            )
        if is_share and bare and wanted.maximum is not None and wanted.maximum <= 1 < value <= 100:
            raise Misfit(
                "per cent",
                "input_cells.share",
                "input_cells.share_remedy",
                label=wanted.named,
                value=f"{value:g}",
                hundredth=f"{value / 100:g}",
            )
        if wanted.minimum is not None and value < wanted.minimum:
            raise beyond("minimum", wanted.minimum)
        if wanted.maximum is not None and value > wanted.maximum:
            raise beyond("maximum", wanted.maximum)
        if wanted.whole and not value.is_integer():
            raise Misfit(
                "whole",
                "input_cells.whole",
                "input_cells.whole_remedy",
                label=wanted.named,
                value=repr(value),
            )
