"""The rates at which rows of yearly amounts have a present value of zero.

A scan brackets the roots, since Newton's method alone misses some and finds only one. A few secant steps
then close in, and bisection takes over wherever they do not.
"""

from __future__ import annotations

from functools import cache

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]

# Values of 1 + rate, from -99% to 100,000%, closest together where real returns lie.
_SCAN = np.concatenate(
    [
        np.geomspace(0.01, 0.6, 40, endpoint=False),
        np.geomspace(0.6, 2.0, 120, endpoint=False),
        np.geomspace(2.0, 1001.0, 40),
    ]
)
_SECANT_STEPS, _HALVINGS = 6, 48
_PRECISION = 1e-13
# Few enough rows to stay in the processor's cache.
_ROWS_AT_ONCE = 4096


def highest_rate(flows: Floats) -> Floats:
    """For each row, the highest internal rate of return; NaN where there is none."""
    return _rates(flows, lowest_of_several=False)


def lowest_of_several_rates(flows: Floats) -> Floats:
    """For each row with more than one internal rate of return, the lowest; NaN for the others."""
    return _rates(flows, lowest_of_several=True)


def _rates(flows: Floats, lowest_of_several: bool) -> Floats:
    rates = np.full((len(flows), 1), np.nan)
    for start in range(0, len(flows), _ROWS_AT_ONCE):
        # From here on a year is a row, so that each step runs along all the flows at once.
        by_year = flows[start : start + _ROWS_AT_ONCE].T
        gains, losses = by_year > 0, by_year < 0
        # By Descartes' rule of signs, n roots need n changes of sign.
        wanted = _interleaved(gains, losses) if lowest_of_several else gains.any(axis=0) & losses.any(axis=0)
        if not len(rows := np.flatnonzero(wanted)):
            continue
        years = np.flatnonzero((gains | losses).any(axis=1))
        by_year = by_year[years[0] : years[-1] + 1].take(rows, axis=1)
        positive = _scan_factors(len(by_year)).T @ by_year > 0
        crossings = positive[1:] != positive[:-1]
        steps = np.arange(1, len(_SCAN), dtype=np.uint8)[:, None]
        last = (crossings * steps).max(axis=0).astype(np.intp) - 1
        step, found = last, last >= 0
        if lowest_of_several:
            step = len(steps) - (crossings * steps[::-1]).max(axis=0).astype(np.intp)
            found &= step != last
        if found.any():
            step = step[found]
            rates[start + rows[found], 0] = (
                _close_in(by_year.compress(found, axis=1), _SCAN[step], _SCAN[step + 1]) - 1
            )
    return rates


def _interleaved(gains: Mask, losses: Mask) -> Mask:
    """Whether a gain follows a loss, and a loss a gain."""
    years = np.arange(1, len(gains) + 1, dtype=np.int16)[:, None]

    def follows(later: Mask, earlier: Mask) -> Mask:
        after: Mask = (later * years).max(axis=0) > len(years) + 1 - (earlier * years[::-1]).max(axis=0)
        return after

    return follows(gains, losses) & follows(losses, gains)


@cache
def _scan_factors(years: int) -> Floats:
    # Only signs matter, so each rate's factors are scaled to at most 1, and none overflows.
    logs = -np.arange(years)[:, None] * np.log(_SCAN)
    factors: Floats = np.exp(np.maximum(logs - logs.max(axis=0), -700))
    return factors


def _worth(by_year: Floats, growth: Floats) -> Floats:
    factor, value = 1 / growth, np.zeros(len(growth))
    for amounts in by_year[::-1]:
        value *= factor
        value += amounts
    return value


def _close_in(by_year: Floats, low: Floats, high: Floats) -> Floats:
    """The value of 1 + rate, between `low` and `high`, at which the sign changes."""
    before, worth_before, root = low, _worth(by_year, low), high
    for _ in range(_SECANT_STEPS):
        worth = _worth(by_year, root)
        fall = worth - worth_before
        move = worth * (root - before) / np.where(fall == 0, np.inf, fall)
        before, worth_before, root = root, worth, np.clip(root - move, low, high)
    sides = [np.sign(_worth(by_year, root * (1 + side * _PRECISION))) for side in (-1, 1)]
    if (unsettled := ~(sides[0] * sides[1] <= 0)).any():
        root[unsettled] = _bisect(by_year.compress(unsettled, axis=1), low[unsettled], high[unsettled])
    return root


def _bisect(by_year: Floats, low: Floats, high: Floats) -> Floats:
    width, positive_below = high - low, _worth(by_year, low) > 0
    for _ in range(_HALVINGS):
        width = width / 2
        low = low + width * ((_worth(by_year, low + width) > 0) == positive_below)
    return low + width / 2
