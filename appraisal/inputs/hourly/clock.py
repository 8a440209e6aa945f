"""The time of each reading, and whether that time is UTC."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np
import pandas as pd

from appraisal.inputs.hourly.layout import Readings, key_of
from appraisal.inputs.hourly.published import LOCAL_ZONES, LONGITUDES, ZONES
from appraisal.inputs.meter_log.stamps import asks_for_order, read_stamps
from appraisal.problems import InputError, Problems, refusal
from appraisal.sheets import raw_text
from appraisal.sheets.grid import Cells
from appraisal.wording import message

_TIMES = ("localtime", "timestamp", "datetime", "dateandtime", "time", "timeutc", "utctime", "utc", "date")
_PARTS = (("year",), ("mo", "month"), ("dy", "day"), ("hr", "hour"))
_HOURS = ("hour", "hours", "hr", "hrs")
_MINUTES = ("minute", "minutes", "mn")
_FULL_DATE = re.compile(r"\d{1,4}([-/.])\w{1,3}\1\d{2,4}\b")
_SPAN = re.compile(r"^(\d\d?:\d\d) ?(?:-|–|to) ?\d\d?:\d\d$")
_ONE_DAY = ("1899-12-31 00:00", "1900-01-01 00:00")
_PVGIS = re.compile(r"(\d{4})(\d\d)(\d\d):(\d\d)(\d\d)")
_END_OF_DAY, _START_OF_DAY = (re.compile(rf"[ T]{hour}[:.]00(?![:.]?\d*[1-9])") for hour in ("24", "0?0"))


@dataclass(frozen=True)
class Clock:
    # The records that have a time, and those times.
    records: np.ndarray
    times: pd.DatetimeIndex
    # None where the file does not say.
    is_utc: bool | None
    longitude: float | None
    # The hours by which the site's time is ahead of UTC.
    local_zone: float | None


def read_clock(readings: Readings, problems: Problems) -> Clock | None:
    """None where the file has no times."""
    is_utc = next((utc for pattern, utc in ZONES if re.search(pattern, readings.preamble)), None)
    parts = [at for keys in _PARTS if (at := readings.find(*keys)) is not None]
    column = parts[0] if len(parts) == len(_PARTS) else readings.find(*_TIMES)
    if column is None:
        _refuse_unheaded_dates(readings)
        return None
    if len(parts) == len(_PARTS):
        cells = _stamps_of_parts(readings, parts, problems)
    else:
        cells = _stamps_in(readings, column)
        heading = key_of(readings.headings[column])
        if heading == "localtime":
            is_utc = False
        elif "utc" in heading or _PVGIS.fullmatch(raw_text(readings.cells(column)[0])):
            is_utc = True
    blank = np.array([not raw_text(cell) for cell in cells])
    if (untimed := blank & ~pd.isna(readings.cells(readings.column))).any():
        place = readings.at(int(untimed.argmax()), column)
        raise refusal(place, message("input_hourly.untimed"), message("input_hourly.untimed_remedy"))
    records = np.flatnonzero(~blank)
    try:
        stamps = read_stamps(
            [cells[at] for at in records], lambda at: readings.at(int(records[at]), column), None, problems
        )
    except InputError as error:
        remedy = message("input_hourly.order_remedy")
        raise InputError(
            replace(each, remedy=remedy) if asks_for_order(each) else each for each in error.problems
        ) from None
    if stamps[0].tzinfo is not None:
        is_utc = all(each.utcoffset() == timedelta() for each in stamps)
    # A spreadsheet's times may fall a moment short of the hour.
    times = pd.DatetimeIndex([each.replace(tzinfo=None) for each in stamps]).round("min")
    texts = "\n".join(cell for cell in cells if isinstance(cell, str))
    if _END_OF_DAY.search(texts) and not _START_OF_DAY.search(texts):
        # Days that run to 24:00 name each interval by its end.
        times -= pd.Timedelta(minutes=1)
    longitude, zone = (readings.stated(*patterns) for patterns in (LONGITUDES, LOCAL_ZONES))
    return Clock(
        records, times, is_utc, float(longitude) if longitude else None, float(zone) if zone else None
    )


def _stamps_of_parts(readings: Readings, parts: list[int], problems: Problems) -> list[object]:
    """From columns of the year, month, day and hour, and perhaps the minute."""
    numbers = np.column_stack([readings.numbers(at, problems) for at in parts])
    column = readings.find(*_MINUTES)
    minutes = np.zeros(len(numbers)) if column is None else np.nan_to_num(readings.numbers(column, problems))
    if (numbers[:, -1] == 24).any() and not (numbers[:, -1] == 0).any():
        # Hours numbered 1 to 24 are named by their ends, and so are their minutes.
        numbers[:, -1] -= 1
        minutes = (minutes - 1) % 60
    return [
        "" if np.isnan(row).all() else "{:.0f}-{:.0f}-{:.0f} {:.0f}:{:02.0f}".format(*row, minute)
        for row, minute in zip(numbers, minutes, strict=True)
    ]


def _refuse_unheaded_dates(readings: Readings) -> None:
    """Such a file need not begin at midnight on 1 January, as one with no times is taken to."""
    for column, heading in enumerate(readings.headings):
        first = readings.cells(column)[0]
        if isinstance(first, date) or _FULL_DATE.match(raw_text(first)):
            raise refusal(
                readings.at(column=column),
                message("input_hourly.unknown_dates", heading=heading),
                message("input_hourly.unknown_dates_remedy"),
            )


def _stamps_in(readings: Readings, column: int) -> list[object]:
    cells, days = readings.cells(column), readings.find("date")
    if days == column and (hours := readings.find(*_HOURS)) is not None:
        # The dates may bring their own times.
        if len(set(cells[:2])) == 1:
            return _on_days(cells, readings.cells(hours))
    elif days is not None and column == readings.find("time"):
        return _on_days(readings.cells(days), cells)
    return [_PVGIS.sub(r"\1-\2-\3 \4:\5", cell) if isinstance(cell, str) else cell for cell in cells]


def _clock_text(cell: object) -> str:
    """A spreadsheet keeps 24:00 as a length of time, or as the first day of its calendar."""
    if isinstance(cell, timedelta):
        return "{}:{:02d}".format(*divmod(round(cell.total_seconds() / 60), 60))
    if isinstance(cell, date):
        return "24:00" if f"{cell:%Y-%m-%d %H:%M}" in _ONE_DAY else f"{cell:%H:%M}"
    return raw_text(cell)


def _on_days(days: Cells, clocks: Cells) -> list[object]:
    texts = list(map(_clock_text, clocks))
    # Hours numbered 1 to 24 are named by their ends.
    first = int("24" in texts and "0" not in texts)

    def start(text: str) -> str:
        return f"{int(text) - first}:00" if text.isdecimal() and len(text) < 3 else _SPAN.sub(r"\1", text)

    return [
        f"{f'{day:%Y-%m-%d}' if isinstance(day, date) else raw_text(day)} {start(text)}"
        for day, text in zip(days, texts, strict=True)
    ]
