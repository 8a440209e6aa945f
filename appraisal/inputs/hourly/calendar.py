"""Makes one year of 8,760 hours from readings of any span, and says what that took."""

from __future__ import annotations

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from appraisal.inputs.hourly.clock import Clock
from appraisal.inputs.hourly.layout import Readings
from appraisal.problems import Problems, refusal

Floats = NDArray[np.float64]
DAY, YEAR = 24, 8760
_LEAP_DAY = slice(59 * DAY, 60 * DAY)
# Gaps are filled up to a week's hours in all, and three days at a stretch.
_MOST_MISSING, _LONGEST_GAP = 7 * DAY, 3 * DAY


def in_order(readings: Readings, values: Floats, problems: Problems) -> Floats:
    """For a file with no times."""
    if len(values) not in (YEAR, YEAR + DAY):
        message = f"There are {len(values):,} readings and no times, so they are not the hours of a year."
        raise refusal(readings.at(), message, "Give 8,760 or 8,784, or head a column of times Timestamp.")
    problems.note(
        readings.at(), "There are no times, so the first reading is taken as midnight on 1 January."
    )
    return np.delete(values, _LEAP_DAY) if len(values) > YEAR else values


def by_time(readings: Readings, clock: Clock, values: Floats, problems: Problems) -> Floats:
    """The mean of the readings in each hour; NaN where there is none."""
    times, values = clock.times, values[clock.records]
    repeated = np.flatnonzero(times.duplicated())
    # Clocks that go back in autumn repeat one hour a year.
    if len(times[repeated].floor("h").unique()) > len(times.year.unique()):
        place = readings.at(int(clock.records[repeated[0]]))
        message = f"{len(repeated):,} readings repeat an earlier time, and this is the first."
        raise refusal(place, message, "Keep one site or meter to a file.")
    hourly = pd.Series(values, times).groupby(times.floor("h")).mean()
    hours = pd.DatetimeIndex(hourly.index)
    if _slots(hours)[0].duplicated().sum() > DAY:
        hourly = _one_year(readings, hourly, problems)
        hours = pd.DatetimeIndex(hourly.index)
    slots, is_leap_day = _slots(hours)
    if is_leap_day.any() and not (slots >= YEAR - DAY).any():
        # The first 365 days of a leap year are a whole year as they stand.
        slots = (hours.day_of_year - 1) * DAY + hours.hour
    elif is_leap_day.any():
        problems.note(readings.at(), "29 February is left out, so that the year has 8,760 hours.")
        hourly, slots = hourly[~is_leap_day], slots[~is_leap_day]
    return hourly.groupby(slots).first().reindex(range(YEAR)).to_numpy(dtype=np.float64)


def _slots(hours: pd.DatetimeIndex) -> tuple[pd.Index[int], NDArray[np.bool_]]:
    """Each hour's place in a year of 365 days, and whether it falls on 29 February."""
    day = hours.day_of_year - 1 - (hours.is_leap_year & (hours.month > 2))
    return day * DAY + hours.hour, np.asarray((hours.month == 2) & (hours.day == 29))


def _one_year(readings: Readings, hourly: pd.Series[float], problems: Problems) -> pd.Series[float]:
    """A mean of several years would smooth away the dull spells that size a battery."""
    hours = pd.DatetimeIndex(hourly.index)
    by_year = hourly.groupby(hours.year)
    whole = by_year.mean()[by_year.count() >= YEAR - _MOST_MISSING].sort_values(kind="stable")
    if whole.empty:
        problems.note(readings.at(), "The file holds more than a year, and its first 12 months are used.")
        return hourly[hours < hours[0] + pd.DateOffset(years=1)]
    year = whole.index[(len(whole) - 1) // 2]
    why = f"the middle one of {len(whole)} by its total" if len(whole) > 1 else "the only whole one"
    problems.note(readings.at(), f"The file holds more than a year, and {year} is used, as {why}.")
    return hourly.loc[np.asarray(hours.year == year, dtype=bool)]


def without_gaps(readings: Readings, year: Floats, problems: Problems) -> Floats:
    missing = np.isnan(year)
    if not missing.any():
        return year
    first = f"{pd.Timestamp(2001, 1, 1) + pd.Timedelta(hours=int(missing.argmax())):%d %B at %H:%M}".lstrip(
        "0"
    )
    message = f"There is no reading for {missing.sum():,} of the year's 8,760 hours, the first on {first}."
    longest = np.diff(np.flatnonzero(np.concatenate([[True], ~missing, [True]]))).max() - 1
    if missing.sum() > _MOST_MISSING or longest > _LONGEST_GAP:
        remedy = "Give a whole year, hour by hour. Gaps of up to three days, and a week in all, are filled."
        raise refusal(readings.at(), message, remedy)
    problems.warn(readings.at(), f"{message} Each is filled from the same hour of the days on either side.")
    days = pd.DataFrame(year.reshape(-1, DAY)).interpolate(limit_direction="both")
    return days.to_numpy(dtype=np.float64).ravel()


def shifted(year: Floats, hours: float) -> Floats:
    """Later by so many hours. A part of an hour is shared between two, which keeps the total."""
    whole, part = divmod(hours, 1)
    return (1 - part) * np.roll(year, int(whole)) + part * np.roll(year, int(whole) + 1)
