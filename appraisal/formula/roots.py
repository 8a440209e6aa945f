"""The rates at which rows of yearly amounts have a present value of zero.

A scan brackets the roots and bisection closes in: Newton's method misses some, and finds only one.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

# Values of 1 + rate, from -99% to 100,000%, closest together where real returns lie.
_SCAN = np.concatenate(
    [
        np.geomspace(0.01, 0.6, 40, endpoint=False),
        np.geomspace(0.6, 2.0, 120, endpoint=False),
        np.geomspace(2.0, 1001.0, 40),
    ]
)
_HALVINGS = 48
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
        block = flows[start : start + _ROWS_AT_ONCE]
        rows = np.flatnonzero((block > 0).any(axis=1) & (block < 0).any(axis=1))
        if not len(rows):
            continue
        block = block[rows]
        years = np.flatnonzero(block.any(axis=0))
        block = block[:, years[0] : years[-1] + 1]
        positive = block @ _scan_factors(block.shape[1]) > 0
        crossings = positive[:, 1:] != positive[:, :-1]
        first = crossings.argmax(axis=1)
        last = crossings.shape[1] - 1 - crossings[:, ::-1].argmax(axis=1)
        found = crossings.any(axis=1) & (first != last if lowest_of_several else True)
        if found.any():
            step = (first if lowest_of_several else last)[found]
            rates[start + rows[found], 0] = _bisect(block[found], step, positive[found, step])
    return rates


def _scan_factors(years: int) -> Floats:
    # Only signs matter, so each rate's factors are scaled to at most 1, and none overflows.
    logs = -np.arange(years)[:, None] * np.log(_SCAN)
    factors: Floats = np.exp(np.maximum(logs - logs.max(axis=0), -700))
    return factors


def _bisect(flows: Floats, step: NDArray[np.intp], positive_below: NDArray[np.bool_]) -> Floats:
    latest_first = np.ascontiguousarray(flows.T[::-1])
    low, width = _SCAN[step], _SCAN[step + 1] - _SCAN[step]
    for _ in range(_HALVINGS):
        width = width / 2
        factor = 1 / (low + width)
        value = np.zeros(len(flows))
        for amounts in latest_first:
            value *= factor
            value += amounts
        low = low + width * ((value > 0) == positive_below)
    rates: Floats = low + width / 2 - 1
    return rates
