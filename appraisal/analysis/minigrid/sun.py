"""A year of hourly sun from twelve monthly means, with runs of cloudy days."""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from appraisal.analysis.minigrid.dispatch import Floats
from appraisal.inputs.site import DAYS_IN_MONTHS
from appraisal.model.load_shapes import HOURS_A_DAY

# The darkest day, and the brightest month, as shares of a cloudless day.
_DARKEST, _BRIGHTEST = 0.07, 0.95
_SKEWS = np.linspace(-60, 60, 1200)
# Each hour's share of a day whose sun rises at 6 and sets at 18.
_DAY = np.diff(-np.cos(np.pi * np.clip((np.arange(HOURS_A_DAY + 1) - 6) / 12, 0, 1))) / 2


def _days(mean: float, clear_day: float, count: int) -> Floats:
    """A month's days from the darkest up. As in Bendt's distribution, their density is exponential."""
    ceiling = max(clear_day, mean / _BRIGHTEST)
    quantiles = (np.arange(count) + 0.5) / count
    spread = np.log1p(quantiles * np.expm1(_SKEWS[:, None])) / _SKEWS[:, None]
    months = ceiling * (_DARKEST + (1 - _DARKEST) * spread)
    days: Floats = months[np.abs(months.mean(axis=1) - mean).argmin()]
    return days * (mean / float(days.mean()))


@lru_cache(maxsize=64)
def year_from_means(means: tuple[float, ...], clear_day: float, persistence: float, seed: int) -> Floats:
    """kW/m² in each hour, from kWh/m² a day. Every month keeps its mean exactly."""
    # Unlike numpy's newer generators, this one gives the same numbers in every version.
    weather = np.random.RandomState(seed).standard_normal(sum(DAYS_IN_MONTHS))
    for day in range(1, len(weather)):
        weather[day] = persistence * weather[day - 1] + (1 - persistence**2) ** 0.5 * weather[day]
    by_month = np.split(weather, np.cumsum(DAYS_IN_MONTHS)[:-1])
    days = [
        _days(mean, clear_day, len(month))[month.argsort().argsort()]
        for mean, month in zip(means, by_month, strict=True)
    ]
    return np.outer(np.concatenate(days), _DAY).ravel()
