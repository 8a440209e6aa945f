"""Reads CSV and its kin: by pandas where the lines are regular, else line by line."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from appraisal.problems import Place, refusal
from appraisal.sheets import limits
from appraisal.sheets.cells import Convention
from appraisal.sheets.grid import Grid
from appraisal.sheets.long_csv import long_grid
from appraisal.wording import message

TOP_ROWS = 200
_DELIMITERS = "\t;|,"
_SEPARATOR_LINE = re.compile(rb'"?sep=([\t;|,])"?[\t;|,]*(?:\r\n|\r|\n)', re.IGNORECASE)


def read_delimited(content: bytes, place: Place) -> Grid:
    """`content` is UTF-8."""
    if declared := _SEPARATOR_LINE.match(content):
        # Excel hides this line, so it takes no row number.
        content, delimiter = content[declared.end() :], declared[1].decode()
    else:
        delimiter = _find_delimiter(content[:65536].decode(errors="ignore"))
    line_count = int(np.count_nonzero(np.frombuffer(content, np.uint8) == ord("\n"))) or content.count(b"\r")
    limits.check_extent(place, line_count, 1, limits.CSV_CELLS)
    convention: Convention = "point assumed" if delimiter == "," else "unknown"
    rows = _rows(content, delimiter, place)
    top = list(islice(rows, TOP_ROWS))
    limits.check_extent(place, line_count, max(map(len, top), default=0), limits.CSV_CELLS)
    cells, widths = _block(top)
    if line_count > TOP_ROWS and (grid := long_grid(content, delimiter, cells, widths)):
        grid.convention = convention
        return grid
    blocks = [(cells, widths)]
    while chunk := list(islice(rows, 20_000)):
        limits.check_extent(place, line_count, max(map(len, chunk)), limits.CSV_CELLS)
        blocks.append(_block(chunk))
    widths = np.concatenate([block_widths for _, block_widths in blocks])
    cells = np.full((len(widths), widths.max(initial=0)), None, dtype=object)
    start = 0
    for block, _ in blocks:
        cells[start : start + len(block), : block.shape[1]] = block
        start += len(block)
    return Grid(cells, len(cells), convention, line_widths=widths)


def _find_delimiter(sample: str) -> str:
    """The delimiter that splits most lines alike, and the wordy lines, such as headings, too."""

    def merit(delimiter: str) -> tuple[bool, int, int]:
        rows: list[list[str]] = []
        with suppress(csv.Error):
            rows.extend(islice(csv.reader(io.StringIO(sample, newline=""), delimiter=delimiter), 100))
        counts = Counter(len(row) for row in rows if len(row) > 1)
        width, lines = max(counts.items(), key=lambda item: item[::-1], default=(0, 0))
        words = max((sum(cell.strip()[:1].isalpha() for cell in row) for row in rows), default=0)
        return words > 1, lines, width

    best = max(_DELIMITERS, key=merit)
    return best if merit(best)[1] else ","


def _rows(content: bytes, delimiter: str, place: Place) -> Iterator[list[str]]:
    ended = False

    def lines() -> Iterator[str]:
        nonlocal ended
        yield from io.TextIOWrapper(io.BytesIO(content), encoding="utf-8", newline="")
        ended = True

    count = 0
    # The reader hands over a row after the last line only when a quotation is still open.
    with suppress(csv.Error):
        for row in csv.reader(lines(), delimiter=delimiter, skipinitialspace=True):
            if ended or _swallows_lines(row, delimiter):
                break
            count += 1
            yield row
        else:
            return
    raise refusal(
        Place(place.file, place.sheet, f"A{count + 1}"),
        message("input_files.open_quotation", row=str(count + 1)),
        message("input_files.open_quotation_remedy"),
    )


def _swallows_lines(row: list[str], delimiter: str) -> bool:
    """Whether two stray quotation marks have turned whole records into one cell."""
    return "\n" in "".join(row) and any(
        "\n" in cell
        and cell.count(delimiter) >= max(len(row) - 1, 2)
        and re.search(rf"{re.escape(delimiter)}\d", cell.partition("\n")[2])
        for cell in row
    )


def _block(rows: list[list[str]]) -> tuple[NDArray[np.object_], NDArray[np.int64]]:
    widths = np.array([len(row) for row in rows], dtype=np.int64)
    cells = np.full((len(rows), widths.max(initial=0)), None, dtype=object)
    # Equal cells share one string, which keeps a long file small in memory.
    shared = {cell: cell if cell.strip() else None for row in rows for cell in row}
    for index, row in enumerate(rows):
        cells[index, : len(row)] = [shared[cell] for cell in row]
    return cells, widths
