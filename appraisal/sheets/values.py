"""Reads one cell as whatever its field holds."""

from __future__ import annotations

import re
from dataclasses import replace

from appraisal.problems import Place, Problems
from appraisal.sheets import limits
from appraisal.sheets.cells import Convention, Misfit, Shown, Typed, Unreadable, excerpt, raw_text
from appraisal.sheets.headings import words_of
from appraisal.sheets.lists import read_list, read_ratings
from appraisal.sheets.quantities import QuantityReader, is_dash, means_zero
from appraisal.sheets.table import Field, Money

AUTO = "auto"
Value = float | str | tuple[float, ...]
ERROR_TEXT = re.compile(r"#(?:N/A|(?:REF|VALUE|DIV/0|NUM|NULL|SPILL|CALC)!|NAME\?)|Err:\d{3}")
_NO_AND_YES = (("0", "false", "n", "off", "नहीं"), ("1", "true", "y", "on", "हाँ", "हां"))


def read_value(
    raw: object, field: Field, place: Place, problems: Problems, *, money: Money | None = None, unit: str = ""
) -> float | str | tuple[float, ...] | None:
    """The value, or None where it is blank or bad. `unit` is the text of a Unit cell beside it."""
    convention: Convention = raw.convention if isinstance(raw, Typed) else "point assumed"
    heading_unit = raw.heading_unit if isinstance(raw, Typed | Shown) else ""
    unit = raw_text(unit).strip("-–— ")
    if heading_unit and unit != heading_unit:
        unit = f"{heading_unit} {unit}".strip()
    try:
        return read_cell(raw, QuantityReader(field, unit, convention, money))
    except Misfit as misfit:
        problems.error(place, misfit.message, misfit.remedy)
        return None


def read_cell(raw: object, reader: QuantityReader) -> Value | None:
    field = reader.field
    if isinstance(raw, Unreadable):
        raise raw.misfit()
    text = raw_text(raw)
    if not text:
        return None
    if ERROR_TEXT.fullmatch(text):
        raise Misfit(
            "error", "input_cells.unreadable.error", "input_cells.unreadable.error_remedy", code=text
        )
    if field.kind in ("text", "raw"):
        return text
    if field.dash != "zero" and is_dash(text):
        if field.dash == "blank":
            return None
        raise Misfit("dash", "input_cells.dash", "input_cells.dash_remedy", label=field.named)
    if field.may_be_change and text.startswith("+"):
        raise Misfit(
            "change", "input_cells.change", "input_cells.change_remedy", label=field.named, text=excerpt(text)
        )
    if isinstance(raw, str) and len(text) > limits.FIGURE_CHARACTERS:
        raise Misfit(
            "number",
            "input_cells.too_long",
            "input_cells.too_long_remedy",
            label=field.named,
            text=excerpt(text),
        )
    if field.allows_auto and text.casefold() == AUTO:
        return AUTO
    if field.preface and (named := re.fullmatch(rf"{field.preface}[ -]*(\d+)", text, re.IGNORECASE)):
        return reader.read(named[1])
    if field.kind == "choice":
        return _read_choice(text, field)
    if field.whole and (field.minimum, field.maximum) == (0, 1) and text.isalpha() and not means_zero(text):
        return _read_choice(text, replace(field, choices=("no", "yes")))
    if field.kind == "ratings":
        return read_ratings(raw, reader if field.unit else replace(reader, field=replace(field, unit="kVA")))
    return read_list(raw, reader) if field.kind == "list" else reader.read(raw)


def _read_choice(text: str, field: Field) -> float:
    if text in field.choices:
        return float(field.choices.index(text))
    spellings = [{"".join(words_of(choice))} for choice in field.choices]
    if field.choices == ("no", "yes"):
        spellings = [own | set(others) for own, others in zip(spellings, _NO_AND_YES, strict=True)]
    # Signs and decimal marks are not punctuation to be passed over: -1 is not 1.
    typed = text if re.search(r"[-.,]\d", text) else "".join(words_of(text))
    found = [position for position, known in enumerate(spellings) if typed in known]
    if len(found) == 1:
        return float(found[0])
    raise Misfit(
        "choice",
        "input_cells.choice",
        "input_cells.choice_remedy",
        label=field.named,
        text=excerpt(text),
        choices=field.choices,
    )
