"""Finds the times, the voltage and the meter's name in a log."""

from __future__ import annotations

import re
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from pathlib import Path
from string import digits

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from appraisal.inputs.meter_log import supply
from appraisal.inputs.meter_log.stamps import DateOrder, read_stamps
from appraisal.problems import Place, Problem, Problems, refusal
from appraisal.sheets import open_book, raw_text, read_table
from appraisal.sheets.table import Field, Table
from appraisal.wording import message

_MOMENT = Field(
    "timestamp",
    "Timestamp",
    "raw",
    aliases=(
        "time",
        "date time",
        "datetime",
        "date and time",
        "reading time",
        "recorded at",
        "logged at",
        "ts",
    ),
)
_DAY = Field("date", "Date", "raw", aliases=("day", "reading date"))
_VOLTS = Field(
    "battery_voltage",
    "Battery voltage",
    unit="V",
    aliases=("battery", "battery volts", "battery bank voltage", "vbat", "vbatt", "batt v"),
    minimum=0,
)
_METER = Field(
    "meter",
    "Meter",
    "text",
    aliases=("meter id", "meter number", "meter name", "meter no", "meter serial no", "meter serial number"),
)
_LOCATION = Field("location", "Location", "text", aliases=("location name",))
_HOUR = Field("hour", "Hour", "raw", aliases=("hr", "hour of day"))
_COLUMNS = (_MOMENT, _DAY, _HOUR, _VOLTS, _METER, _LOCATION)
_DAY_SECONDS, _LONG_GAP_DAYS = 86_400, 30


@dataclass(frozen=True)
class MeterLog:
    """In order of time, with no moment twice."""

    meter: str
    # Seconds since 1970: as they elapsed, and as the local clock showed them.
    elapsed: NDArray[np.float64]
    on_clock: NDArray[np.float64]
    # The battery's; NaN where none was logged.
    volts: NDArray[np.float64]
    # The readings that show no power, and whether the meter goes on recording without it.
    is_dead: NDArray[np.bool_]
    has_backup: bool


def read_logs(path: Path, order: DateOrder | None, problems: Problems) -> list[MeterLog]:
    """One for each meter in the file."""
    table = _find_table(path, problems)
    if not table.length:
        problems.error(table.place, message("input_log.empty"), message("input_log.short_remedy"))
        problems.raise_errors()
    key = _DAY.name if _DAY.name in table.columns else _MOMENT.name
    cells = list(table.columns[key])
    if key == _DAY.name and _MOMENT.name in table.columns:
        cells = list(map(_joined, cells, table.columns[_MOMENT.name]))
    elif key == _DAY.name and _HOUR.name in table.columns and not any(map(_has_clock, cells)):
        cells = list(map(_joined, cells, _hours(table.columns[_HOUR.name])))
    stamps = read_stamps(cells, lambda record: table.locate(key, record), order, problems)
    on_clock = np.array(
        [round((each.replace(tzinfo=None) - datetime(1970, 1, 1)).total_seconds()) for each in stamps], float
    )
    elapsed = on_clock - [(each.utcoffset() or timedelta()).total_seconds() for each in stamps]
    volts = table.columns.get(_VOLTS.name, np.full(table.length, np.nan))
    minutes, supplied = supply.minute_columns(table), supply.supply_volts(table, problems)
    meters = np.full(table.length, "", dtype=object)
    # In the log of one meter, a location may be any remark.
    if minutes or len(np.unique(elapsed)) < len(elapsed):
        meters = table.columns.get(_LOCATION.name, meters)
    meters, logs = table.columns.get(_METER.name, meters), []
    for meter, found in pd.Series(elapsed).groupby(meters, sort=False).indices.items():
        rows = np.asarray(found)
        steps = np.diff(elapsed[rows])
        if (steps < 0).any() and (steps > 0).any():
            place = table.locate(key, int(rows[np.argmax(steps < 0) + 1]))
            problems.warn(place, message("input_log.unsorted"), message("input_log.unsorted_remedy"))
        kept = rows[np.unique(elapsed[rows], return_index=True)[1]]
        if len(kept) < len(rows):
            told = message("input_log.repeated", count=len(rows) - len(kept))
            problems.warn(table.place, told, message("input_log.repeated_remedy"))
        _doubt_the_clock(elapsed[kept], [table.locate(key, int(row)) for row in kept[[0, -1]]], problems)
        is_dead = supply.is_dead(supplied[kept])
        # One such reading may be the last that a meter sent as its power failed.
        has_backup = bool((is_dead[1:] & is_dead[:-1]).any())
        log = MeterLog(str(meter), elapsed[kept], on_clock[kept], volts[kept], is_dead, has_backup)
        if minutes:
            log = _by_minute(log, np.column_stack([table.columns[name][kept] for name in minutes]))
        logs.append(log)
    if any(len(log.elapsed) < 3 for log in logs):
        problems.error(table.place, message("input_log.short"), message("input_log.short_remedy"))
    problems.raise_errors()
    return logs


def _by_minute(hours: MeterLog, supplied: NDArray[np.float64]) -> MeterLog:
    """From a row of sixty voltages for each hour. A blank is no reading."""
    hour, minute = np.nonzero(supplied >= 0)
    elapsed, on_clock = (each[hour] + 60.0 * minute for each in (hours.elapsed, hours.on_clock))
    return MeterLog(
        hours.meter, elapsed, on_clock, hours.volts[hour], supply.is_dead(supplied[hour, minute]), True
    )


def _doubt_the_clock(elapsed: NDArray[np.float64], ends: list[Place], problems: Problems) -> None:
    """A clock that was reset, or a mistyped year, would count as one vast outage."""
    days = np.diff(elapsed) / _DAY_SECONDS
    if len(days) > 1 and days.max() > max(_LONG_GAP_DAYS, days.sum() / 2):
        problems.warn(
            ends[bool(days.argmax() >= len(days) / 2)],
            message("input_log.long_gap", count=round(days.max())),
            message("input_log.long_gap_remedy"),
        )


def _find_table(path: Path, problems: Problems) -> Table:
    book, found = open_book(path, problems), []
    for name in book.sheet_names:
        sheet = book.sheet(name)
        for key in (_MOMENT, _DAY) if sheet is not None and not sheet.is_empty else ():
            assert sheet is not None
            # A steady voltage in sixty columns would look like sums of the rows above.
            own, has_totals = Problems(), sheet.grid.width <= supply.MINUTES
            table = read_table(
                sheet,
                _COLUMNS,
                own,
                key=key.name,
                unknown="skip",
                invent=supply.voltage_field,
                has_totals=has_totals,
            )
            if key.name in table.columns:
                found.append((table, own))
                break
    if not found:
        raise refusal(Place(book.name), message("input_log.no_times"), message("input_log.no_times_remedy"))
    if len(found) > 1:
        raise refusal(Place(book.name), message("input_log.several"), message("input_log.several_remedy"))
    table, own = found[0]
    problems.found += _without_voltage_errors(table, own.found)
    return table


def _without_voltage_errors(table: Table, found: list[Problem]) -> list[Problem]:
    """A logger may put any mark for a voltage that it missed. The rest of the reading still counts."""
    for names, key in (
        ([_VOLTS.name], "input_log.no_battery_voltage"),
        (supply.measured_columns(table), "input_log.no_voltage"),
    ):
        bad = {name: table.bad[name] for name in names if name in table.bad and not table.bad[name].all()}
        if not bad:
            continue
        firsts = [table.locate(name, int(wrong.argmax())) for name, wrong in bad.items()]
        columns, count = (
            {first.cell.rstrip(digits) for first in firsts},
            sum(map(np.count_nonzero, bad.values())),
        )
        found = [
            each
            for each in found
            if each.severity != "error" or each.place.cell.rstrip(digits) not in columns
        ]
        found.append(Problem("warning", firsts[0], message(key, count=int(count))))
    return found


def _hours(cells: NDArray[np.object_]) -> list[str]:
    """As times of day. Hours numbered 1 to 24 are named by their ends."""
    texts = [re.sub(r"^(\d\d?)[.,]0+$", r"\1", raw_text(cell)) for cell in cells]
    first = int("24" in texts and "0" not in texts)
    return [f"{int(text) - first}:00" if text.isdecimal() and len(text) < 3 else text for text in texts]


def _has_clock(day: object) -> bool:
    return day.time() != time() if isinstance(day, datetime) else ":" in raw_text(day)


def _joined(day: object, clock: object) -> object:
    if isinstance(clock, datetime) and clock.year > 1904:
        return clock
    if isinstance(clock, timedelta):
        clock = datetime.min + clock
    if isinstance(clock, datetime):
        clock = clock.time()
    if isinstance(day, date) and isinstance(clock, time):
        return datetime.combine(day, clock)
    return f"{f'{day:%Y-%m-%d}' if isinstance(day, date) else raw_text(day)} {raw_text(clock)}"
