"""Reads a whole column: clean numbers at once, and each distinct odd value one time."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from appraisal.inputs.reading.cells import Misfit, Shown, Typed
from appraisal.inputs.reading.grid import Cells, as_objects, distinct
from appraisal.inputs.reading.quantities import QuantityReader
from appraisal.inputs.reading.values import AUTO, read_cell

_BLANKS: dict[str, object] = {"number": np.nan, "choice": np.nan, "text": "", "ratings": (), "list": ()}
# Three decimals are left out, as 1.250 may be a thousand and more.
_PLAIN = re.compile(r"[0-9]{1,15}(?:\.(?:[0-9]{1,2}|[0-9]{4,20}))?")


@dataclass
class Column:
    values: NDArray[Any]
    auto: NDArray[np.bool_]
    # For each cell, its position in `misfits`, or -1.
    faults: NDArray[np.int32]
    misfits: list[Misfit] = field(default_factory=list)


def read_column(cells: Cells, reader: QuantityReader) -> Column:
    kind, size = reader.field.kind, len(cells)
    column = Column(cells, np.zeros(size, dtype=bool), np.full(size, -1, dtype=np.int32))
    if kind == "raw":
        column.values = _with_context(as_objects(cells), reader)
    elif kind == "number" and reader.conversion()[1] == 1:
        column.values = cells.copy() if cells.dtype != object else _plain_numbers(cells)
        odd = _out_of_bounds(column.values, reader)
        _read_each(
            column,
            np.flatnonzero(odd | np.isnan(column.values) if cells.dtype == object else odd),
            cells,
            reader,
        )
    elif kind == "text" and (texts := _clean_texts(cells)) is not None:
        column.values = texts
    else:
        column.values = np.empty(size, dtype=np.float64 if kind in ("number", "choice") else object)
        _read_each(column, slice(None), cells, reader)
    return column


def _plain_numbers(cells: Cells) -> NDArray[np.float64]:
    codes, values = distinct(cells)
    numbers = [
        float(value) if type(value) is float or (type(value) is str and _PLAIN.fullmatch(value)) else np.nan
        for value in values
    ]
    return np.array([*numbers, np.nan])[codes]


def _out_of_bounds(values: NDArray[np.float64], reader: QuantityReader) -> NDArray[np.bool_]:
    wanted = reader.field
    odd: NDArray[np.bool_] = np.isinf(values)
    if wanted.minimum is not None:
        odd |= values < wanted.minimum
    if wanted.maximum is not None:
        odd |= values > wanted.maximum
    if wanted.whole:
        odd |= np.floor(values) < values
    return odd


def _clean_texts(cells: Cells) -> Cells | None:
    """The column as it stands, if one look at all its text finds nothing to trim or to refuse."""
    if cells.dtype != object:
        return None
    texts = ["" if cell is None else cell for cell in cells.tolist()]
    try:
        joined = f"|{'|'.join(texts)}|"
    except TypeError:
        return None
    if (
        not joined.isascii()
        or any(mark in joined for mark in "#\t\n\r")
        or (":" in joined and "Err:" in joined)
    ):
        return None
    characters = np.frombuffer(joined.encode(), np.uint8)
    spaces = np.flatnonzero(characters == ord(" "))
    if np.isin(characters[spaces + 1], list(b" |")).any() or (characters[spaces - 1] == ord("|")).any():
        return None
    return np.fromiter(texts, dtype=object, count=len(texts))


def _read_each(column: Column, where: NDArray[np.intp] | slice, cells: Cells, reader: QuantityReader) -> None:
    codes, raws = distinct(cells[where])
    # The extra last entry serves the blanks, whose code is -1.
    values = np.empty(len(raws) + 1, dtype=column.values.dtype)
    values.fill(_BLANKS[reader.field.kind])
    auto, faults = np.zeros(len(values), dtype=bool), np.full(len(values), -1, dtype=np.int32)
    for index, raw in enumerate(raws):
        try:
            value = read_cell(raw, reader)
        except Misfit as misfit:
            faults[index] = len(column.misfits)
            column.misfits.append(misfit.with_traceback(None))
            continue
        if value == AUTO and reader.field.kind != "text":
            auto[index] = True
        elif value is not None:
            values[index] = value
    column.values[where], column.auto[where], column.faults[where] = values[codes], auto[codes], faults[codes]


def _with_context(cells: Cells, reader: QuantityReader) -> Cells:
    unit = reader.heading_unit

    def carry(cell: object) -> object:
        if isinstance(cell, str):
            if not cell.strip():
                return None
            if unit or "," in cell or ("." in cell and reader.convention in ("comma", "unknown")):
                cell = Typed(cell)
                cell.convention, cell.heading_unit = reader.convention, unit
        elif unit and isinstance(cell, Shown):
            return replace(cell, heading_unit=unit)
        elif unit and isinstance(cell, int | float):
            return Shown(float(cell), "", unit)
        return cell

    return np.fromiter(map(carry, cells.tolist()), dtype=object, count=len(cells))


def by_kind(misfits: Sequence[Misfit]) -> dict[str, list[int]]:
    kinds: dict[str, list[int]] = {}
    for index, misfit in enumerate(misfits):
        kinds.setdefault(misfit.kind, []).append(index)
    return kinds
