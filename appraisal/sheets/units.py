"""Parses units as people write them, and converts them to a field's unit or refuses them."""

from __future__ import annotations

import math
import re
import unicodedata
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from appraisal.sheets.cells import Misfit
from appraisal.sheets.table import Money
from appraisal.sheets.unit_words import MEASURES, RUPEES, SCALES, Measure

_SPELLINGS = [
    (re.compile(pattern), plain)
    for pattern, plain in (
        (r"per\s*cent\b", "percent"),
        (r"\bus\s*\$|\bus dollars?", " usd "),
        (r"['’‘`]?(?<![\d,])(?:1,?)?000'?s?\b", " thousand "),
        (r"\bp\.\s?a\b|\bpa\b|\ba year\b|\b(?:yearly|annual(?:ly)?)\b", " / year "),
        (r"\ba month\b|\bmonthly\b", " / month "),
        (r"\ba day\b|\bdaily\b", " / day "),
        (r"\bper\b|\bpar\b|प्रति", " / "),
        (r"\bk\.m\b|\b(?:ckt|circuit)[. -]*kms?\b", "km"),
        (r"\bk\.v\.a\b", "kva"),
        (r"कि\.\s?मी", "किमी"),
        (r"\bkmph\b", "km / h"),
        (r"\bkilowatt[ -]hours?", "kwh"),
        (r"\b(?:sq|square)[. ]*(?:km|kilomet(?:re|er))s?\b", "km2"),
        (r"\b(?:sq|square)[. ]*(?:m|met(?:re|er)s?)\b", "m2"),
        (r"\b(?:cu|cubic)[. ]*(?:ft|feet|foot)\b", "ft3"),
        (r"\b(?:cu|cubic)[. ]*(?:m|met(?:re|er)s?)\b", "m3"),
        (r"([/%$₹€£¥¢°৳₦])", r" \1 "),
        (r"\b(?:in|en|of|metric|decimal)\b|में|[.,:()\[\]_-]", " "),
    )
]
# Things that are counted, for which a bare count is the same number.
_COUNTED = {"count", "head", "connection", "household", ""}


@dataclass(frozen=True)
class Unit:
    """Such as lakh (scale) rupees (top) per acre per year. Any part may be left unsaid."""

    scale: int | None = None
    top: str = ""
    per: tuple[tuple[int, str], ...] = ()

    @property
    def is_per_cent(self) -> bool:
        return Measure("share", Fraction(1, 100)) in MEASURES.get(self.top, ())

    @property
    def is_indian(self) -> bool:
        """Rupees and lakhs are written with a decimal point, which settles what a comma means."""
        currencies = {code for measure in MEASURES.get(self.top, ()) for code in measure.currencies}
        return self.scale in (10**5, 10**7) or (bool(currencies) and currencies <= set(RUPEES))


@lru_cache(maxsize=4096)
def _words(text: str) -> tuple[str, ...]:
    text = unicodedata.normalize("NFKC", text).casefold()
    for pattern, plain in _SPELLINGS:
        text = pattern.sub(plain, text)
    return tuple(word[:-1] if len(word) > 3 and word.endswith("s") else word for word in text.split())


@lru_cache(maxsize=4096)
def parse_unit(text: str, own: str = "", money: Money | None = None) -> Unit | None:
    """None where a word is neither a known unit nor part of `own`, the field's unit."""
    own_parts = {" ".join(w for w in part if w not in SCALES) for part in _parts(_words(own))}
    currency = {" ".join(_words(name)) for name in (money.code, money.symbol)} if money else set()
    parsed: list[tuple[int, str]] = []
    for part in _parts(_words(text)):
        # "per 100 km" has a scale, but a stray number after an amount does not.
        scales = SCALES | {"10": 10, "100": 100} if parsed else SCALES
        scale = math.prod(scales[word] for word in part if word in scales)
        name = " ".join(dict.fromkeys(word for word in part if word not in scales))
        if name in currency and not any(m.currencies == RUPEES for m in MEASURES.get(name, ())):
            name = "money"
        if (name and name not in MEASURES and name not in own_parts) or (parsed and not name):
            return None
        parsed.append((scale, name))
    scale, top = parsed[0]
    return Unit(scale if scale > 1 else None, top, tuple(parsed[1:]))


def _parts(words: tuple[str, ...]) -> list[list[str]]:
    return [part.split() for part in " ".join(words).split("/")]


def _meanings(word: str) -> tuple[Measure, ...]:
    return MEASURES.get(word) or (Measure(word),)


def _dimensions(word: str) -> set[str]:
    return {measure.dimension for measure in _meanings(word)}


def combine(cell: Unit, heading: Unit) -> Unit | None:
    """A cell's own unit, with the heading supplying the rest; None where it is unclear which holds."""
    if heading.scale and not cell.scale and cell.top and _meanings(cell.top) == _meanings(heading.top):
        return None
    if heading.scale and not cell.scale and not heading.top and "money" in _dimensions(cell.top):
        return None
    stated = {dimension for _, word in cell.per for dimension in _dimensions(word)}
    per = cell.per + tuple(part for part in heading.per if not _dimensions(part[1]) & stated)
    if cell.top:
        return Unit(cell.scale, cell.top, per)
    return Unit(cell.scale or heading.scale, heading.top, per)


def _ratio(given: str, wanted: str, money: Money | None) -> Fraction | None:
    target = _meanings(wanted)[0]
    for measure in _meanings(given):
        if measure.dimension == target.dimension:
            if money and measure.currencies and money.code.upper() not in measure.currencies:
                raise Misfit(
                    "currency",
                    "input_cells.currency",
                    "input_cells.currency_remedy",
                    given=given,
                    currency=money.code,
                )
            return measure.size / target.size
    return None


def factor(given: Unit, own: str, money: Money | None) -> Fraction | None:
    """What to multiply a number in `given` by to have it in `own`; None where they do not convert."""
    wanted = parse_unit(own, own) or Unit()
    result = Fraction(1)
    if given.top:
        ratio = _ratio(given.top, wanted.top or "ratio", money)
        if ratio is None and _dimensions(given.top) & _COUNTED and _is_counted(given.top, wanted.top):
            ratio = Fraction(1)
        if ratio is None:
            return None
        result *= ratio
    if given.top or given.scale:
        result *= Fraction(given.scale or 1, wanted.scale or 1)
    is_rate = "share" in _dimensions(wanted.top)
    unmatched = list(wanted.per)
    for scale, word in given.per:
        for own_scale, own_word in unmatched:
            # A monthly rate may compound, so it has no single yearly equal.
            if (ratio := _ratio(word, own_word, money)) and (ratio == 1 or not is_rate):
                result /= ratio * scale / own_scale
                unmatched.remove((own_scale, own_word))
                break
        else:
            if not (is_rate and not wanted.per and _meanings(word) == _meanings("year")):
                return None
    return result


def _is_counted(given: str, wanted: str) -> bool:
    if "count" in _dimensions(given):
        return bool(_dimensions(wanted) & _COUNTED) or wanted not in MEASURES
    return wanted in ("", "count")


def unit_label(own: str, money: Money | None) -> str:
    return own.replace("share", "%").replace("money", money.symbol if money else "money")
