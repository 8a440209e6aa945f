"""Reads a shapefile from the contents of its files."""

from __future__ import annotations

import codecs
import io
import re
import struct
import warnings
from collections.abc import Mapping
from typing import Any

from appraisal.problems import InputError, Place, Problems, refusal
from appraisal.sheets.gis.features import Feature, Features, features_of
from appraisal.sheets.gis.projection import in_degrees
from appraisal.wording import message

PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg")
# Where a table of attributes names its code page, and the marks of the Western one.
_LANGUAGE_BYTE, _WESTERN = 29, (0x03, 0x57)


def read_shapefile(name: str, parts: Mapping[str, bytes], place: Place, problems: Problems) -> Features:
    """`parts` are by suffix, in lower case."""
    from shapefile import ShapefileException

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            layer = features_of(name, place, _features(parts, place, problems))
    except InputError:
        raise
    except (ShapefileException, struct.error, ValueError, LookupError, AssertionError, OverflowError):
        raise refusal(
            place, message("input_maps.bad_shapefile"), message("input_maps.export_shapefile")
        ) from None
    system = parts.get(".prj", b"").decode("utf-8-sig", errors="replace").strip() or None
    layer = in_degrees(layer, system, problems)
    if system is None:
        problems.note(place, message("input_maps.no_prj"))
    return layer


def _features(parts: Mapping[str, bytes], place: Place, problems: Problems) -> list[Feature]:
    import shapefile

    files: dict[str, Any] = {
        suffix[1:]: io.BytesIO(parts[suffix]) for suffix in (".shp", ".shx", ".dbf") if suffix in parts
    }
    # Every byte is kept, so that the text can be decoded once all of it has been seen.
    with shapefile.Reader(**files, encoding="ascii", encodingErrors="surrogateescape") as reader:
        shapes = [
            dict(each.__geo_interface__) if each and each.points else None for each in reader.iterShapes()
        ]
        if ".dbf" not in parts:
            return [(shape, {}) for shape in shapes]
        if reader.numRecords != len(shapes):
            told = message("input_maps.unequal", shapes=len(shapes), rows=reader.numRecords)
            raise refusal(place, told, message("input_maps.export_shapefile"))
        headings = [field[0] for field in reader.fields[1:]]
        # A deleted record is skipped, and its shape with it.
        records = {record.oid: list(record) for record in reader.iterRecords() if record is not None}
    texts = {cell for row in (headings, *records.values()) for cell in row if isinstance(cell, str)}
    decoded = _decoded([text for text in texts if not text.isascii()], parts, place, problems)
    headings = [decoded.get(heading, heading) for heading in headings]
    if len(set(headings)) < len(headings):
        twin = next(heading for heading in headings if headings.count(heading) > 1)
        raise refusal(place, message("input_maps.twins", name=twin), message("input_maps.twins_remedy"))
    return [
        (
            shapes[number],
            {heading: decoded.get(cell, cell) for heading, cell in zip(headings, row, strict=True)},
        )
        for number, row in records.items()
    ]


def _decoded(
    texts: list[str], parts: Mapping[str, bytes], place: Place, problems: Problems
) -> dict[str, str]:
    stored = {text: text.encode("ascii", "surrogateescape") for text in texts}
    if (encoding := _declared(parts.get(".cpg", b""))) is None:
        try:
            # A field may end in the middle of a letter.
            return {
                text: codecs.getincrementaldecoder("utf-8")().decode(each) for text, each in stored.items()
            }
        except UnicodeDecodeError:
            encoding = "cp1252"
        if parts[".dbf"][_LANGUAGE_BYTE] not in _WESTERN:
            problems.warn(place, message("input_maps.encoding"), message("input_maps.encoding_remedy"))
    return {text: each.decode(encoding, errors="replace") for text, each in stored.items()}


def _declared(code_page: bytes) -> str | None:
    """A .cpg file holds such words as UTF-8, 1252, ANSI 1251 or 88591."""
    text = code_page.decode("utf-8-sig", errors="ignore").strip().casefold().removeprefix("ansi").strip()
    text = re.sub(r"^(\d{3,5})$", r"cp\1", re.sub(r"^8859-?(\d+)$", r"iso8859-\1", text))
    try:
        b"a".decode(text, errors="replace")
    except (LookupError, ValueError):
        return None
    return text
