"""Reads cells that hold several numbers: transformer ratings, and lists such as a yearly profile."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from appraisal.sheets.cells import Misfit, excerpt
from appraisal.sheets.numerals import plain_characters, split_quantity
from appraisal.sheets.quantities import QuantityReader, means_zero

MOST_OF_ONE_RATING = 50
_TIMES = re.compile(r"\s*(?:[x×*]|nos?\.?\s*(?:of|[x×*])?(?=\s*\d))\s*", re.IGNORECASE)
_COUNT_AFTER = re.compile(r"(.*?\d.*?)\s*[-(]\s*(\d+)\s*nos?\.?\)?", re.IGNORECASE)


def read_ratings(raw: object, reader: QuantityReader) -> tuple[float, ...]:
    if isinstance(raw, list | tuple | np.ndarray):
        return tuple(rating for item in raw for rating in read_ratings(item, reader))
    if not isinstance(raw, str):
        return () if raw == 0 else (reader.read(raw),)
    text = plain_characters(raw)
    if means_zero(text) or re.fullmatch(r"0(?:[.,]0+)?(?: ?kva)?|none", text, re.IGNORECASE):
        return ()
    terms = re.split(r"\s*(?:[+;&]|\band\b|, |(?<=[^\d]),)\s*", text.removeprefix("="), flags=re.IGNORECASE)
    ratings: list[float] = []
    for term in terms:
        if not term or (re.search(r"\d,\d*[1-9]", term) and reader.convention != "comma") or _is_run(term):
            raise _unclear(raw)
        count, rating = _count_and_rating(term, raw)
        ratings += [reader.read(rating)] * count
    return tuple(ratings)


def _is_run(term: str) -> bool:
    """Whether it is like "25 100" or "25,63", which may be two ratings or one number."""
    return bool(re.search(r"\d \d|\d\d,[1-9]\d", term))


def _count_and_rating(term: str, raw: object) -> tuple[int, str]:
    after = _COUNT_AFTER.fullmatch(term)
    parts = [after[2], after[1]] if after else _TIMES.split(term)
    if len(parts) == 1:
        return 1, term
    if len(parts) == 2:
        counts = [part for part in parts if part.isdecimal() and len(part) < 9]
        # With no unit to mark the rating, only a small number can be the count.
        if len(counts) == 2 and not after:
            counts = [part for part in counts if int(part) < 10] or counts
            if len(counts) == 2 and int(parts[0]) > int(parts[1]):
                raise _unclear(raw)
        if counts and 0 < int(counts[0]) <= MOST_OF_ONE_RATING:
            parts.remove(counts[0])
            return int(counts[0]), parts[0]
    raise _unclear(raw)


def _unclear(raw: object) -> Misfit:
    return Misfit("ratings", "input_cells.ratings", "input_cells.ratings_remedy", text=excerpt(raw))


def read_list(raw: object, reader: QuantityReader) -> tuple[float, ...]:
    if isinstance(raw, list | tuple | range | np.ndarray):
        return tuple(reader.read(item) for item in raw)
    if not isinstance(raw, str):
        return (reader.read(raw),)
    items = _items(plain_characters(raw).strip("[]; "), reader, raw)
    written = [(split_quantity(item) or (False, "", ""))[2] for item in items]
    # In "25, 25, 50%" the one unit serves them all.
    if written[-1] and not any(written[:-1]):
        items = [item if means_zero(item) else f"{item} {written[-1]}" for item in items[:-1]] + items[-1:]
    if any(re.search(r"\d,\d", item) for item in items) and reader.convention == "point assumed":
        reader = replace(reader, convention="unknown")
    return tuple(reader.read(item) for item in items)


def _items(text: str, reader: QuantityReader, raw: object) -> list[str]:
    if ";" in text:
        return [item.strip() for item in text.split(";")]
    if ", " in text:
        return text.split(", ")
    spaced = re.split(r"(?<=[\d%]) (?=[-+]?\.?\d)", text)
    if len(spaced) > 1 and not any(re.match(r"0\d", item) for item in spaced):
        return spaced
    items = text.split(",")
    if len(items) == 1:
        return items
    grouped = re.fullmatch(r"\D*[1-9]\d{0,2}(?:,\d{2,3})*,\d{3}(?:\.\d+)?\D*", text)
    decimal = len(items) == 2 and items[0].lstrip("-").isdecimal() and "." not in text
    if decimal and reader.convention == "comma":
        return [text]
    if grouped or (decimal and reader.convention != "point"):
        raise Misfit("list", "input_cells.list", "input_cells.list_remedy", text=excerpt(raw))
    return items
