"""The columns of a log that measure the supply, and whether each reading shows power."""

from __future__ import annotations

import re

import numpy as np
from numpy.typing import NDArray

from appraisal.problems import Problems
from appraisal.sheets import raw_text
from appraisal.sheets.grid import distinct
from appraisal.sheets.headings import words_of
from appraisal.sheets.table import Field, Table
from appraisal.wording import message

Floats = NDArray[np.float64]

MINUTES = 60
# A heading is the supply's voltage if it has one of the first words, and otherwise only the second.
_VOLTAGE = re.compile(r"volt(?:age)?s?|tension|v(?:ac|rms|l?[123]n?|[ryabc]n?)?")
_OF_THE_SUPPLY = re.compile(r"supply|mains|grid|ac|line|phase|ph|rms|avg|average|mean|in|l?[123]n?|[ryabc]n?")
_MINUTE = re.compile(r"(?:min|minute) ?(\d\d?)")
_READING = re.compile(r"(\d+(?:[.,]\d*)?) ?k?v?", re.IGNORECASE)
_SUPPLY, _OTHER, _BY_MINUTE = "supply: ", "other: ", "minute: "
# There is no power below this share of the usual voltage, which is that of the highest twentieth.
_DEAD_SHARE, _USUAL = 0.5, 0.95


def voltage_field(heading: str) -> Field | None:
    """For a heading that names no fixed column."""
    words = words_of(heading)
    if minute := _MINUTE.fullmatch(" ".join(words)):
        return Field(f"{_BY_MINUTE}{int(minute[1])}", heading, unit="V", minimum=0, dash="blank")
    rest = [word for word in words if not _VOLTAGE.fullmatch(word)]
    if len(rest) < len(words) and all(map(_OF_THE_SUPPLY.fullmatch, rest)):
        return Field(_SUPPLY + heading, heading, "raw")
    return Field(_OTHER + heading, heading, "raw") if "volt" in heading.casefold() else None


def minute_columns(table: Table) -> list[str]:
    """In order, where each row is an hour with a voltage for each of its minutes."""
    numbers = sorted(
        int(name.removeprefix(_BY_MINUTE)) for name in table.columns if name.startswith(_BY_MINUTE)
    )
    is_hour = len(numbers) == MINUTES and numbers[-1] - numbers[0] == MINUTES - 1
    return [f"{_BY_MINUTE}{number}" for number in numbers] if is_hour else []


def measured_columns(table: Table) -> list[str]:
    """Those that are read as numbers, in which a logger may leave a mark for no reading."""
    return [name for name in table.columns if name.startswith(_BY_MINUTE)]


def supply_volts(table: Table, problems: Problems) -> Floats:
    """By row, that of the highest phase; NaN where none is logged."""
    volts, used = np.full(table.length, np.nan), False
    for name in table.columns:
        if name.startswith(_SUPPLY):
            read, unread = _numbers(table, name)
            volts, used = np.fmax(volts, read), True
            if unread.any():
                problems.warn(
                    table.locate(name, int(unread.argmax())),
                    message("input_log.taken_as_power", count=int(unread.sum())),
                    message("input_log.taken_as_power_remedy"),
                )
    for name in table.columns:
        if not used and name.startswith(_OTHER) and (zeros := _numbers(table, name)[0] == 0).any():
            problems.warn(
                table.locate(name, int(zeros.argmax())),
                message("input_log.zeros", heading=name.removeprefix(_OTHER), count=int(zeros.sum())),
                message("input_log.zeros_remedy"),
            )
    return volts


def _numbers(table: Table, name: str) -> tuple[Floats, NDArray[np.bool_]]:
    """The column's voltages, and the cells that hold something else."""
    codes, cells = distinct(table.columns[name])
    found = [_READING.fullmatch(raw_text(cell)) for cell in cells]
    volts = np.array([*(float(each[1].replace(",", ".")) if each else np.nan for each in found), np.nan])[
        codes
    ]
    return volts, np.isnan(volts) & (codes >= 0)


def is_dead(volts: Floats) -> NDArray[np.bool_]:
    """A dead line may still show a few volts, so the test is against the log's own usual voltage."""
    live = volts[volts > 0]
    return volts < _DEAD_SHARE * np.quantile(live, _USUAL) if len(live) else volts == 0
