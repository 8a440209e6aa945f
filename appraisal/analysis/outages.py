"""Outages from a meter's log (Numminen 2019, section 3.3.5): gaps in its times, and dead readings."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np
from numpy.typing import NDArray

from appraisal.inputs.meter_log.log import MeterLog

Floats = NDArray[np.float64]

MINUTE, HOUR, DAY = 60, 3600, 86_400
MONTH = DAY * 365.25 / 12
# Shorter gaps are more often the logger's own delays.
SHORTEST_OUTAGE = 15 * MINUTE
# Only a voltage can show these.
BRIEF = {"brief": SHORTEST_OUTAGE - 0.5}
BANDS = {"short": HOUR, "middling": 3 * HOUR, "long": np.inf}
# Where a lead-acid battery of 12 V is commonly disconnected. It is said wherever it is assumed.
_USUAL_CUT_OFF = 11.5
_BANK_VOLTS = (12, 24, 36, 48, 96)


@dataclass(frozen=True)
class Promise:
    """The hours of each day in which there should be power, in seconds from midnight. They may pass it."""

    start: float = 0
    length: float = DAY

    def up_to(self, on_clock: Floats) -> Floats:
        """The promised seconds since 1970."""
        days, rest = np.divmod(on_clock - self.start, DAY)
        promised: Floats = days * self.length + np.minimum(rest, self.length)
        return promised


@dataclass(frozen=True)
class LowBattery:
    volts: float
    is_assumed: bool
    # Of the outages whose last reading has a voltage, and of their length.
    outages: int
    share_of_outages: float
    share_of_time: float


@dataclass(frozen=True)
class Outages:
    meter: str
    first: datetime
    last: datetime
    interval_minutes: float
    # None where the log holds no promised time.
    availability: float | None
    count: int
    hours: float
    longest_hours: float
    # By band: how many, and how many a month.
    bands: dict[str, tuple[int, float]]
    days: int
    clear_days: int
    has_voltage: bool
    low_battery: LowBattery | None
    # Promised hours that count neither way, as a meter that needs no power did not record them.
    unknown_hours: float


@dataclass(frozen=True)
class _Spells:
    """By outage: its times on the clock, its promised seconds, and the battery's voltage before it."""

    starts: Floats
    ends: Floats
    lost: Floats
    volts_before: Floats
    # Promised seconds of which nothing is known.
    unknown: float


def _spells(log: MeterLog, gaps: Floats, interval: float, promise: Promise) -> _Spells:
    """A gap in the times is an outage, and so is each reading without voltage, until the next."""
    times, is_dead = log.on_clock[: len(gaps)], log.is_dead[: len(gaps)]
    # After a reading with power, it is taken to fail when the next one was due.
    starts = times + np.where(is_dead, 0, interval)
    ends = np.maximum(starts, times + gaps)
    seconds = promise.up_to(ends) - promise.up_to(starts)
    is_silent = ~is_dead & (seconds >= SHORTEST_OUTAGE)
    # A meter that records without power is silent for some other reason.
    unknown = float(seconds[is_silent].sum()) if log.has_backup else 0.0
    is_out = is_dead if log.has_backup else is_dead | is_silent
    goes_on = is_dead & np.append(False, is_out[:-1])
    first, last = (np.flatnonzero(is_out & ~each) for each in (goes_on, np.append(goes_on[1:], False)))
    lost = np.add.reduceat(seconds * is_out, first)
    first, last, lost = first[lost > 0], last[lost > 0], lost[lost > 0]
    with_power = first - is_dead[first]
    return _Spells(
        starts[first], ends[last], lost, np.where(with_power < 0, np.nan, log.volts[with_power]), unknown
    )


def find_outages(log: MeterLog, promise: Promise, low_volts: float | None = None) -> Outages:
    """The availability within the promised hours, and the outages by length and by cause."""
    gaps = np.diff(log.elapsed)
    interval = _normal_interval(gaps)
    if log.has_backup:
        # Each reading then stands for the interval after it, the last one too.
        gaps = np.append(gaps, interval)
    spells, span = _spells(log, gaps, interval, promise), gaps.sum()
    lost = spells.lost
    promised = float(np.diff(promise.up_to(log.on_clock[0] + np.array([0, span])))[0]) - spells.unknown
    bands = (BRIEF if (lost < SHORTEST_OUTAGE).any() else {}) | BANDS
    counts = np.bincount(np.searchsorted(list(bands.values()), lost), minlength=len(bands))
    midnights = np.arange(log.on_clock[0] // DAY, log.on_clock[-1] // DAY + 1) * DAY
    spoilt = np.zeros(len(midnights), dtype=bool)
    for start, end in zip(spells.starts, spells.ends, strict=True):
        spoilt |= promise.up_to(np.minimum(end, midnights + DAY)) > promise.up_to(
            np.maximum(start, midnights)
        )
    return Outages(
        log.meter,
        *(_moment(log.on_clock[0]), _moment(log.on_clock[-1])),
        interval / MINUTE,
        1 - float(lost.sum()) / promised if promised else None,
        len(lost),
        float(lost.sum()) / HOUR,
        float(lost.max(initial=0)) / HOUR,
        {band: (int(count), float(count * MONTH / span)) for band, count in zip(bands, counts, strict=True)},
        len(midnights),
        int((~spoilt).sum()),
        not np.isnan(log.volts).all(),
        _low_battery(log.volts, spells.volts_before, lost, low_volts),
        spells.unknown / HOUR,
    )


def _moment(seconds: float) -> datetime:
    return datetime(1970, 1, 1) + timedelta(seconds=float(seconds))


def _normal_interval(gaps: Floats) -> float:
    """The median, after leaving out gaps far above the shortest third, which may be many."""
    return float(np.median(gaps[gaps <= 1.5 * np.quantile(gaps, 1 / 3, method="lower")]))


def _low_battery(logged: Floats, before: Floats, lost: Floats, volts: float | None) -> LowBattery | None:
    known = ~np.isnan(before)
    if not known.any():
        return None
    is_assumed = volts is None
    if volts is None:
        typical = float(np.nanmedian(logged))
        bank = min(_BANK_VOLTS, key=lambda nominal: abs(typical / nominal - 1))
        if abs(typical / bank - 1) > 0.2:
            return None
        volts = _USUAL_CUT_OFF * bank / _BANK_VOLTS[0]
    low = before[known] <= volts
    return LowBattery(
        volts,
        is_assumed,
        int(known.sum()),
        float(low.mean()),
        float(lost[known][low].sum() / lost[known].sum()),
    )
