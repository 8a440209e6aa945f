"""Reads the digits of a number in either decimal convention, and finds which one a sheet uses."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable

from appraisal.sheets.cells import Convention, Misfit, tidy

NUMERAL = (
    r"(?:\d{1,3}(?:[ '’]\d{2})*(?:[ '’]\d{3})+(?!\d)(?:[.,]\d+)?|\d+(?:[.,]\d+)*|[.,]\d+)(?:[eE][-+]?\d+)?"
)
# A full stop after a letter belongs to a word such as "Rs.", not to the number.
_QUANTITY = re.compile(
    rf"(?P<before>(?:[^\d.,+-]|(?<=[^\W\d])\.|(?<=[ुू])\.|(?P<inner>[+-]))*?)"
    rf"(?!(?<=[^\W\d])\.|(?<=[ुू])\.)(?P<numeral>{NUMERAL})(?P<after>(?![\d,]).*)"
)
_POINT = re.compile(r"(?:\d*|[1-9]\d{0,2}(?:,\d{3})+|[1-9]\d?(?:,\d{2})+,\d{3})(?:\.\d+)?")
_COMMA = re.compile(r"(?:\d*|[1-9]\d{0,2}(?:\.\d{3})+)(?:,\d+)?")
_DASHES = str.maketrans("−–—‐‑‒٫", "------.")


def plain_characters(text: str) -> str:
    """Digits of any script as 0 to 9, and dashes as hyphens."""
    text = tidy(text)
    if text.isascii():
        return text
    # Not NFKC throughout, which would make 102 of 10² and 11/2 of 1½.
    return "".join(
        str(unicodedata.decimal(letter))
        if letter.isdecimal()
        else unicodedata.normalize("NFKC", letter)
        if "\uff01" <= letter <= "\uff5e"
        else letter
        for letter in text.translate(_DASHES)
    )


def split_quantity(text: str) -> tuple[bool, str, str] | None:
    """Whether it is negative, the numeral, and the unit around it, of text such as "Rs. 21,900/-"."""
    text = re.sub(r"\s*/[-=]|\s+only\.?$", "", text.removeprefix("'"))
    bracketed = text.startswith("(") and text.endswith(")")
    found = _QUANTITY.fullmatch(text[1:-1] if bracketed else text)
    if not found:
        return None
    before, after = found["before"], found["after"].strip()
    signs = re.findall(r"[+-]", before)
    if len(signs) + bracketed > 1 or re.search(r"^[-:_]|-$|^[(.]?\d", after) or "(" in before:
        return None
    unit = f"{re.sub(r'[+-]', ' ', before)} {after}".strip()
    return bracketed or signs == ["-"], found["numeral"], unit


def readings(numeral: str) -> tuple[str | None, str | None]:
    """The numeral as Python writes it, if the decimal mark is a point and if it is a comma."""
    digits, mark, exponent = re.sub(r"[ '’]", "", numeral).lower().partition("e")
    point = digits.replace(",", "") + mark + exponent if _POINT.fullmatch(digits) else None
    comma = digits.replace(".", "").replace(",", ".") + mark + exponent if _COMMA.fullmatch(digits) else None
    if point and comma and (mark or re.search(r"[ '’]", numeral)):
        return (None, comma) if "," in digits else (point, None)
    return point, comma


def read_numeral(numeral: str, convention: Convention, *, whole: bool, indian: bool) -> str:
    point, comma = readings(numeral)
    if point and comma and point != comma:
        if convention == "comma" and not indian:
            return comma
        if convention == "point" or (convention != "comma" and indian):
            return point
        if "." in numeral and convention == "point assumed":
            return point
        grouped, decimal = (point, comma) if "," in numeral else (comma, point)
        if whole and ("," in numeral or not float(decimal).is_integer()):
            return grouped
        raise Misfit(
            "convention",
            "input_cells.two_readings",
            "input_cells.two_readings_remedy",
            text=numeral,
            grouped=grouped,
            decimal=f"{float(decimal):g}",
            padded=f"{decimal}0",
        )
    if comma and not point and convention == "point":
        raise Misfit(
            "convention", "input_cells.decimal_comma", "input_cells.decimal_comma_remedy", text=numeral
        )
    if reading := point or comma:
        return reading
    raise Misfit("number", "input_cells.separators", "input_cells.separators_remedy", text=numeral)


def find_convention(cells: Iterable[object], otherwise: Convention) -> Convention:
    """The convention shown by the cells that can be read in only one way."""
    points = commas = 0
    for cell in cells:
        if isinstance(cell, str) and ("," in cell or "." in cell):
            quantity = split_quantity(plain_characters(cell))
            point, comma = readings(quantity[1]) if quantity else (None, None)
            points += bool(point and not comma)
            commas += bool(comma and not point)
    if points > commas:
        return "point"
    # In a file that has points by default, one comma may be a slip, and settles nothing.
    if commas and (points or (commas == 1 and otherwise == "point assumed")):
        return "unknown"
    return "comma" if commas else otherwise
