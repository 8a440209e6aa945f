"""The quick path for a long CSV file whose lines all have the same number of cells."""

from __future__ import annotations

import csv
import io
import re
import warnings
from dataclasses import dataclass
from functools import cache
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from appraisal.inputs.reading.grid import Cells, Grid

_PLAIN = re.compile(r"-?[0-9]+(?:\.[0-9]+)?(?:[eE][-+]?[0-9]{1,2})?")
_KEPT_ROWS = 10_000
_PIECE_BYTES = 2**18


@cache
def _exact_floats() -> dict[str, Any]:
    """Older pandas drops the last digits unless asked not to, and newer pandas warns if it is asked."""
    import pandas as pd

    hard = "0.000123456789012345678"
    is_exact = pd.read_csv(io.StringIO(hard), header=None).iloc[0, 0] == float(hard)
    return {} if is_exact else {"float_precision": "round_trip"}


@dataclass
class _Body:
    """The lines below the top rows."""

    content: bytes
    offset: int
    delimiter: str
    width: int

    def parse(self, as_text: list[int], only: list[int] | None = None) -> dict[int, Cells]:
        import pandas as pd

        stream = io.BytesIO(self.content)
        stream.seek(self.offset)
        blanks: Any = {index: [""] for index in range(self.width) if index not in as_text}
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", pd.errors.DtypeWarning)
            frame: pd.DataFrame = pd.read_csv(
                stream,
                sep=self.delimiter,
                header=None,
                usecols=only,
                dtype=dict.fromkeys(as_text, object),
                keep_default_na=False,
                na_values=blanks,
                skip_blank_lines=False,
                skipinitialspace=True,
                **_exact_floats(),
            )
        columns: dict[int, Cells] = {}
        for order, index in enumerate(only or range(frame.shape[1])):
            cells = frame.iloc[:, order].to_numpy()
            if index in as_text:
                columns[index] = np.where(cells.astype(bool), cells, np.array(None))
            elif cells.dtype.kind in "if" and not np.isinf(cells).any():
                columns[index] = cells.astype(np.float64, copy=False)
        return columns


@dataclass(kw_only=True)
class _LongGrid(Grid):
    body: _Body
    # A column that pandas made anything but finite numbers of is absent, until read again as text.
    parsed: dict[int, Cells]

    def column(self, index: int, start: int, *, verbatim: bool = False) -> Cells:
        above = self.top[start:, index]
        if index >= self.body.width:
            return np.concatenate([above, np.full(self.height - len(self.top), None)])
        # Handing the column over keeps one copy in memory; a second request parses it again.
        below = self.parsed.pop(index, None) if self.height > _KEPT_ROWS else self.parsed.get(index)
        if below is not None and below.dtype != object:
            if not verbatim and _all_plain(above):
                return np.concatenate([[float(cell or "nan") for cell in above], below])
            below = np.full(len(below), None) if np.isnan(below).all() else None
        if below is None:
            below = self.body.parse([index], [index])[index]
        return np.concatenate([above, below])


def _all_plain(cells: Cells) -> bool:
    return all(cell is None or _PLAIN.fullmatch(cell) for cell in cells)


def long_grid(
    content: bytes, delimiter: str, top: list[list[str]], cells: NDArray[np.object_]
) -> Grid | None:
    """None where any line is irregular, since pandas would pad or shift it without a word."""
    import pandas as pd

    width = len(top[-1])
    body = _Body(content, _offset_after(content, delimiter, len(top)), delimiter, width)
    counted = _count_cells(body)
    if width < 2 or counted is None:
        return None
    lines, delimiters = counted
    if lines == 0 or delimiters != lines * (width - 1):
        return None
    sample = cells[len(cells) // 2 :]
    as_text = [i for i in range(width) if not (any(sample[:, i]) and _all_plain(sample[:, i]))]
    try:
        parsed = body.parse(as_text)
    except (pd.errors.ParserError, pd.errors.EmptyDataError, OverflowError):
        return None
    if not parsed or max(parsed) >= width or any(len(column) != lines for column in parsed.values()):
        return None
    return _LongGrid(cells, len(cells) + lines, body=body, parsed=parsed)


def _offset_after(content: bytes, delimiter: str, rows: int) -> int:
    text = io.TextIOWrapper(io.BytesIO(content), encoding="utf-8", newline="")
    sizes: list[int] = []

    def measured(line: str) -> str:
        sizes.append(len(line.encode()))
        return line

    list(islice(csv.reader(map(measured, text), delimiter=delimiter, skipinitialspace=True), rows))
    return sum(sizes)


def _count_cells(body: _Body) -> tuple[int, int] | None:
    """The lines and the delimiters outside quotes; None if the first line is odd or a quote spans lines."""
    content, offset, delimiter = body.content, body.offset, body.delimiter.encode()
    characters = np.frombuffer(content, np.uint8, offset=offset)
    lines, delimiters, start = 0, 0, 0
    # A piece at a time, which stays in the processor's cache.
    while start < len(characters):
        end = (content.find(b"\n", offset + start + _PIECE_BYTES) + 1 or len(content)) - offset
        piece = characters[start:end]
        is_break, is_delimiter = piece == ord("\n"), piece == delimiter[0]
        if content.find(b'"', offset + start, offset + end) >= 0:
            is_quoted = np.logical_xor.accumulate(piece == ord('"'))
            if is_quoted[-1] or (is_break & is_quoted).any():
                return None
            is_delimiter &= ~is_quoted
        if start == 0 and np.count_nonzero(is_delimiter[: is_break.argmax()]) != body.width - 1:
            return None
        lines += int(np.count_nonzero(is_break))
        delimiters += int(np.count_nonzero(is_delimiter))
        start = end
    return lines + (not content.endswith(b"\n")), delimiters
