"""The hidden sheet that holds a workbook as it was written. docs/workbooks.md specifies it."""

from __future__ import annotations

import base64
import json
import zlib
from collections.abc import Sequence

from appraisal.inputs.statements import Statements
from appraisal.inputs.stored_remarks import as_stored
from appraisal.model.assembly import Structure, catalogue_of
from appraisal.problems import Place, Problem, refusal
from appraisal.sheets import limits
from appraisal.version import RECORD_FORMAT, VERSION
from appraisal.wording import message
from appraisal.workbook.plain_data import Serialiser
from appraisal.workbook.record_migrations import migrated
from appraisal.workbook.record_schema import SCHEMA, Record, RecordedSheet, Shape
from appraisal.workbook.result.book import Book
from appraisal.workbook.result.grid import Sheet, Spot
from appraisal.workbook.result.rerun_flags import feeder_shares
from appraisal.workbook.result.styles import Style

RECORD_NAME = "appraisal_record"
MARK = "appraisal record, format "
_PART, _PART_LENGTH = "data:", 30_000
# Nearly as small as the usual level, in a third of the time.
_COMPRESSION = 3
_EXPLANATION = "This workbook as it was written, for `appraisal audit` and `appraisal run`. Do not edit it."
_SERIALISER = Serialiser(SCHEMA)


def record_sheet(
    book: Book, sheets: Sequence[Sheet], statements: Statements | None, remarks: Sequence[Problem]
) -> Sheet:
    setting = book.setting
    record = Record(
        VERSION,
        RECORD_FORMAT,
        tuple(map(_recorded, sheets)),
        dict(book.names),
        setting.display,
        tuple(dict.fromkeys((*known_inputs(book.model.structure), *known_inputs(Structure())))),
        statements,
        as_stored(setting.words, remarks) if statements is not None else (),
        had_own_look=bool(setting.logo or setting.templates),
        shares_feeder=feeder_shares(book.model) in book.unfollowed,
        shape=Shape.of(book.model) if book.is_of_a_village else None,
    )
    sheet = Sheet("Record", kind="hidden")
    book.names[RECORD_NAME] = sheet.fill(Spot(sheet.tab, 0, 0, "down"), record_texts(record), Style("intro"))
    return sheet


def known_inputs(structure: Structure) -> tuple[str, ...]:
    return tuple(node.key for node in catalogue_of(structure.for_catalogue()).inputs.values())


def _recorded(sheet: Sheet) -> RecordedSheet:
    filled = tuple(
        strip
        for strip, _ in sheet.strips
        if strip.node or any(each not in (None, "") for each in strip.values)
    )
    is_hidden = sheet.is_hidden or sheet.kind == "hidden"
    return RecordedSheet(
        sheet.tab, filled, frozenset(sheet.hidden_rows), frozenset(sheet.hidden_columns), is_hidden
    )


def record_texts(record: Record) -> list[str]:
    text = _SERIALISER.to_json(record)
    packed = base64.b64encode(zlib.compress(text.encode("ascii"), _COMPRESSION)).decode("ascii")
    parts = [_PART + packed[start : start + _PART_LENGTH] for start in range(0, len(packed), _PART_LENGTH)]
    return [f"{MARK}{RECORD_FORMAT}", _EXPLANATION, *parts]


def read_record(texts: Sequence[str], place: Place) -> Record:
    """`texts` are the sheet's cells, in order."""
    stated = next(text for text in texts if text.startswith(MARK)).removeprefix(MARK)
    if stated not in map(str, range(1, RECORD_FORMAT + 1)):
        told = message("input_workbook.later_format", format=stated)
        raise refusal(place, told, message("input_workbook.later_format_remedy"))
    packed = "".join(text.removeprefix(_PART) for text in texts if text.startswith(_PART))
    try:
        unpacker = zlib.decompressobj()
        text = unpacker.decompress(base64.b64decode(packed, validate=True), limits.UNPACKED_BYTES)
        if not unpacker.eof:
            raise ValueError("The record is cut short.")
        plain = json.loads(text)
    except (ValueError, zlib.error, RecursionError):
        told = message("input_workbook.record_damaged")
        raise refusal(place, told, message("input_workbook.record_damaged_remedy")) from None
    try:
        return _SERIALISER.from_plain(migrated(plain, int(stated)), Record)
    except Exception:
        # Whatever does not fit the schema, in a migration, in cattrs or in a class's own checks.
        told = message("input_workbook.record_unknown")
        raise refusal(place, told, message("input_workbook.record_unknown_remedy")) from None
