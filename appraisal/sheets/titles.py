"""Checks that nothing which bears on the figures is passed over in a title or a footnote."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from appraisal.problems import Problems
from appraisal.sheets import units
from appraisal.sheets.cells import Misfit, excerpt, raw_text
from appraisal.sheets.grid import distinct, filled
from appraisal.sheets.header import Header, is_words
from appraisal.sheets.headings import Matcher, unit_in
from appraisal.sheets.places import Axes
from appraisal.sheets.records import Body
from appraisal.sheets.table import Field, Money
from appraisal.sheets.unit_words import SCALES
from appraisal.wording import message, quoted

_STATED_UNIT = re.compile(r"(?=(?:\(|\b(?:in|units?:)\s)\s*([^(),;]+))", re.IGNORECASE)
_MOST_REMARKS = 20_000
_SCALE = rf"(?:{'|'.join(word for word in SCALES if len(word) > 1)})s?|['’]000s?"
_CURRENCY = r"rs\.?|inr|usd|rupees?|₹|(?:us ?)?\$|रु\.?|रू\.?|रुपये|रुपए"
# "Rs. Lacs", "lakh rupees" or "Amount in lakhs", but not a sum such as "Rs 5 lakh".
_SCALED_MONEY = re.compile(
    rf"(?<!\w)(?:(?P<sign>{_CURRENCY})|amounts?|costs?|राशि)[ (:-]*(?:in )?(?P<scale>{_SCALE})(?!\w)"
    rf"|(?<![\w.,])(?<!\d )(?P<scale_first>{_SCALE}) (?:of )?(?P<sign_last>{_CURRENCY})(?!\w)",
    re.IGNORECASE,
)
# "Lengths: metres" or "Area Hectares".
_LOOSE_UNIT = re.compile(r"\b(?:lengths?|distances?|areas?|figures|values?)\b[ :=-]+(\w{2,})", re.IGNORECASE)
# Nobody gives the price of one of these in lakhs.
_SMALL_PRICE = re.compile(r"money/(?:kWh|kg|litre|ft3)")


def with_scale_of_title(header: Header, axes: Axes, money: Money | None, problems: Problems) -> Header:
    """A title such as "(Rs. in lakh)" governs the amounts whose headings name no money of their own."""
    stated = [
        (line, position, text, unit)
        for line, row in enumerate(header.grid.top[: header.first_row])
        for position, text in enumerate(map(raw_text, row))
        if not text.startswith("#")
        for unit in _scaled_money(text)
    ]
    if len({(units.parse_unit(unit) or units.Unit()).scale for *_, unit in stated}) != 1:
        return header
    line, position, text, unit = stated[0]
    headings, scaled = list(header.headings), []
    for at, heading in enumerate(headings):
        if heading.match is None or not _is_amount(heading.match[0]):
            continue
        field, own = heading.match
        given = units.parse_unit(own or unit_in(heading.text), field.unit, money)
        if given and not (given.top or given.scale):
            headings[at] = replace(heading, match=(field, f"{unit} {own}".strip()))
            scaled.append(excerpt(heading.text))
    if scaled:
        problems.warn(
            axes.at(line, position),
            message("input_tables.scale_in_title", text=excerpt(text), headings=quoted(scaled), unit=unit),
            message("input_tables.scale_in_title_remedy"),
        )
    return replace(header, headings=headings)


def _is_amount(field: Field) -> bool:
    return field.kind == "number" and field.unit.startswith("money") and not _SMALL_PRICE.match(field.unit)


def _scaled_money(text: str) -> Iterator[str]:
    for found in _SCALED_MONEY.finditer(text[:500]):
        yield f"{found['sign'] or found['sign_last'] or ''} {found['scale'] or found['scale_first']}".strip()


def check_titles(body: Body, matcher: Matcher, axes: Axes, money: Money | None, problems: Problems) -> None:
    header = body.header
    above = {
        line: texts
        for line, row in enumerate(header.grid.top[: header.first_row])
        if (texts := {position: text for position, cell in enumerate(row) if (text := raw_text(cell))})
        if not texts[min(texts)].startswith("#")
    }
    if above:
        line, texts = next(iter(above.items()))
        problems.note(
            axes.at(line, min(texts)),
            message(
                "input_tables.before_headings",
                where=axes.records(list(above)),
                text=excerpt(texts[min(texts)]),
            ),
        )
    _check_records_above(body, above, axes, problems)
    skipped = {
        line + header.end_row: body.texts(line) for lines in body.skipped.values() for line in lines[:100]
    }
    remarks = [(line, *cell) for line, texts in (above | skipped).items() for cell in texts.items()]
    if header.is_form:
        remarks += [
            (heading.row, position, heading.text)
            for position, heading in enumerate(header.headings)
            if not heading.match and not filled(body.cells[position]).any()
        ]
    # A heading with brackets has said its unit, even if that is the field's own.
    unstated = [
        heading.match[0]
        for heading in header.headings
        if heading.match and not heading.match[1] and not re.search(r"[(\[]", heading.text)
        if heading.match[0].kind in ("number", "list", "raw")
    ]
    for line, position, text in remarks:
        if text.startswith("#"):
            continue
        # A scale of money bears on money alone, and in a title it has been applied to the amounts.
        scales, rest = list(_scaled_money(text)), _SCALED_MONEY.sub(" ", text)
        priced = [
            field
            for field in unstated
            if field.kind == "raw"
            or (field.unit.startswith("money") and (line not in above or _is_amount(field)))
        ]
        plain = _stated_units(rest)
        doubts = [
            *((stated, priced, bool(_stated_units(text))) for stated in scales),
            *((stated, unstated, True) for stated in plain),
            *((stated, unstated, False) for stated in _LOOSE_UNIT.findall(rest[:500])),
        ]
        for stated, fields, is_sure in doubts:
            if field := next((field for field in fields if _changes(stated, field, money)), None):
                (problems.error if is_sure else problems.warn)(
                    axes.at(line, position),
                    message("input_tables.unit_outside", unit=stated, label=field.named),
                    message("input_tables.unit_outside_remedy"),
                )
                break
        name, colon, _ = text.partition(":")
        if colon and (match := matcher.match(name)) and match[0].name not in header.names | {"notes"}:
            problems.warn(
                axes.at(line, position),
                message("input_tables.value_outside", text=excerpt(text)),
                message(f"input_tables.value_outside_remedy.{axes.field_line}", name=match[0].name),
            )


def check_remarks(
    body: Body, position: int, records: NDArray[np.intp], axes: Axes, money: Money | None, problems: Problems
) -> None:
    """A unit among a record's remarks, at `position`, is not applied to its figures."""
    codes, remarks = distinct(body.columns[position].values[records])
    stating = {code: found for code, remark in enumerate(remarks) if (found := _stated_units(remark))}
    lines = np.flatnonzero(np.isin(codes, list(stating)))[:_MOST_REMARKS]
    for line, code in zip(records[lines].tolist(), codes[lines].tolist(), strict=True):
        for stated in stating[code]:
            for at, heading in enumerate(body.header.headings):
                if (
                    heading.match
                    and body.kind(at) in ("number", "raw")
                    and body.columns[at].present[line]
                    and not is_words(raw_text(body.cells[at][line]))
                    and units.parse_unit(heading.match[1]) != units.parse_unit(stated)
                    and _changes(stated, heading.match[0], money)
                ):
                    problems.warn(
                        axes.at(line + body.header.end_row, position),
                        message("input_tables.unit_in_remark", unit=stated),
                        message("input_tables.unit_in_remark_remedy"),
                    )
                    return


def _check_records_above(
    body: Body, above: dict[int, dict[int, str]], axes: Axes, problems: Problems
) -> None:
    numeric = [position for position in body.columns if body.kind(position) == "number"]
    for line, texts in above.items():
        key = texts.get(body.key_position, "")
        numbers = sum(position in texts and not is_words(texts[position]) for position in numeric)
        if is_words(key) and "total" not in key.lower() and numbers > len(numeric) / 2:
            problems.error(
                axes.at(line, body.key_position),
                message("input_tables.record_before", name=excerpt(key)),
                message("input_tables.record_before_remedy"),
            )
            return


def _stated_units(text: str) -> list[str]:
    """The units in phrases such as "lengths in metres" and "(Rs lakh)"."""
    stated = []
    for phrase in _STATED_UNIT.findall(text[:500]):
        words = phrase.split()
        openings = (" ".join(words[:count]).rstrip(".") for count in range(min(len(words), 5), 0, -1))
        # A lone letter is more likely to number an annex than to be a unit.
        known = [each for each in openings if (len(each) > 1 or each in "m$€£") and units.parse_unit(each)]
        stated += known[:1]
    return stated


def _changes(stated: str, field: Field, money: Money | None) -> bool:
    unit = units.parse_unit(stated)
    if unit is None or unit.is_per_cent:
        return False
    if field.kind == "raw":
        return bool(unit.scale)
    try:
        return units.factor(unit, field.unit, money) not in (None, 1)
    except Misfit:
        return True
