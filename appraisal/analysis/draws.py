"""Turns uniform random numbers into draws of an input, kept within its bounds."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from appraisal.formula import Input
from appraisal.inputs.statements import Uncertainty

Floats = NDArray[np.float64]


def drawn(node: Input, spread: Uncertainty, centre: Floats, quantiles: Floats) -> Floats:
    """The distribution is cut off at the bounds, not piled up on them."""
    lowest = -np.inf if node.minimum is None else node.minimum
    highest = np.inf if node.maximum is None else node.maximum
    with np.errstate(all="ignore"):
        if spread.deviation is None:
            values = _between(spread, centre, quantiles)
        elif spread.distribution == "normal":
            scale = np.abs(centre) * spread.deviation
            values = centre + scale * _normal(
                (lowest - centre) / scale, (highest - centre) / scale, quantiles
            )
        else:
            values = _lognormal(centre, spread.deviation, np.where(centre < 0, -lowest, highest), quantiles)
    if spread.deviation is not None:
        values = np.where(centre * spread.deviation == 0, centre, values)
    values = np.where(np.isnan(centre), np.nan, np.clip(values, lowest, highest))
    return np.round(values) if node.whole else values


def _normal(low: Floats, high: Floats, quantiles: Floats) -> Floats:
    from scipy.special import ndtr, ndtri

    below = ndtr(low)
    standard: Floats = ndtri(below + quantiles * (ndtr(high) - below))
    return standard


def _lognormal(mean: Floats, deviation: float, largest: Floats, quantiles: Floats) -> Floats:
    sigma = np.sqrt(np.log1p(deviation**2))
    median = np.abs(mean) * np.exp(-(sigma**2) / 2)
    standard = _normal(np.array(-np.inf), np.log(largest / median) / sigma, quantiles)
    values: Floats = np.sign(mean) * median * np.exp(sigma * standard)
    return values


def _between(spread: Uncertainty, centre: Floats, quantiles: Floats) -> Floats:
    assert spread.low is not None and spread.high is not None and spread.around is not None
    low, high, width = spread.low, spread.high, spread.high - spread.low
    if spread.distribution == "uniform":
        values = low + width * quantiles
    else:
        rising = quantiles < (spread.around - low) / width
        values = np.where(
            rising,
            low + np.sqrt(quantiles * width * (spread.around - low)),
            high - np.sqrt((1 - quantiles) * width * (high - spread.around)),
        )
    # A village with a value of its own takes the range in proportion.
    return values * centre / spread.around if spread.around else values + centre
