"""Makes one year of 8,760 hours from readings of any span, and says what that took."""

from __future__ import annotations

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from appraisal.inputs.hourly.clock import Clock
from appraisal.inputs.hourly.layout import Readings
from appraisal.problems import Problems, refusal
from appraisal.wording import joined, message

Floats = NDArray[np.float64]
DAY, YEAR = 24, 8760
_LEAP_DAY = slice(59 * DAY, 60 * DAY)
# Gaps are filled up to a week's hours in all, and three days at a stretch.
_MOST_MISSING, _LONGEST_GAP = 7 * DAY, 3 * DAY


def in_order(readings: Readings, values: Floats, problems: Problems) -> Floats:
    """For a file with no times."""
    if len(values) not in (YEAR, YEAR + DAY):
        told = message("input_hourly.not_a_year", count=len(values))
        raise refusal(readings.at(), told, message("input_hourly.not_a_year_remedy"))
    problems.note(readings.at(), message("input_hourly.no_times"))
    return np.delete(values, _LEAP_DAY) if len(values) > YEAR else values


def by_time(readings: Readings, clock: Clock, values: Floats, problems: Problems) -> Floats:
    """The mean of the readings in each hour; NaN where there is none."""
    times, values = clock.times, values[clock.records]
    repeated = np.flatnonzero(times.duplicated())
    # Clocks that go back in autumn repeat one hour a year.
    if len(times[repeated].floor("h").unique()) > len(times.year.unique()):
        place = readings.at(int(clock.records[repeated[0]]))
        told = message("input_hourly.repeated", count=len(repeated))
        raise refusal(place, told, message("input_hourly.repeated_remedy"))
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
        problems.note(readings.at(), message("input_hourly.leap_day"))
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
        problems.note(readings.at(), message("input_hourly.first_months"))
        return hourly[hours < hours[0] + pd.DateOffset(years=1)]
    year = whole.index[(len(whole) - 1) // 2]
    key = "input_hourly.middle_year" if len(whole) > 1 else "input_hourly.only_year"
    problems.note(readings.at(), message(key, year=str(year), count=len(whole)))
    return hourly.loc[np.asarray(hours.year == year, dtype=bool)]


def without_gaps(readings: Readings, year: Floats, problems: Problems) -> Floats:
    missing = np.isnan(year)
    if not missing.any():
        return year
    first = pd.Timestamp(2001, 1, 1) + pd.Timedelta(hours=int(missing.argmax()))
    month = message(f"input_hourly.month.{first.month}")
    told = message(
        "input_hourly.gaps", count=int(missing.sum()), day=first.day, month=month, time=f"{first:%H:%M}"
    )
    longest = np.diff(np.flatnonzero(np.concatenate([[True], ~missing, [True]]))).max() - 1
    if missing.sum() > _MOST_MISSING or longest > _LONGEST_GAP:
        raise refusal(readings.at(), told, message("input_hourly.gaps_remedy"))
    problems.warn(readings.at(), joined(told, message("input_hourly.gaps_filled")))
    days = pd.DataFrame(year.reshape(-1, DAY)).interpolate(limit_direction="both")
    return days.to_numpy(dtype=np.float64).ravel()


def shifted(year: Floats, hours: float) -> Floats:
    """Later by so many hours. A part of an hour is shared between two, which keeps the total."""
    whole, part = divmod(hours, 1)
    return (1 - part) * np.roll(year, int(whole)) + part * np.roll(year, int(whole) + 1)
