"""Villages and years that the mini-grid tests share."""

from functools import cache

import numpy as np
import pandas as pd

from appraisal.output.opening import open_programme

GUJARAT = {
    "village": "Gujarat",
    "parameter_set": "india-2015",
    "ht_km": 10,
    "lt_km": 3,
    "transformers_kva": "100",
    "domestic": 270,
    "agricultural": 0,
    "industrial": 0,
    "commercial": 0,
    "acres": 0,
}
FARMS = {
    "agricultural": 10,
    "industrial": 2,
    "commercial": 8,
    "acres": 30,
    "border_gain_per_acre": 150,
    "market_gain_per_acre": 140,
    "extra_wages_per_acre": 0,
}
FLAT = " ".join(["1"] * 24)
# A year of sun from 6 to 18, in W/m², whose days differ.
SUN = (
    np.outer(0.7 + 0.3 * np.sin(np.arange(365.0)), 900 * np.sin(np.pi * (np.arange(24) - 5.5) / 12).clip(0))
    .ravel()
    .round(1)
)


def annuity(rate, years):
    return (1 - (1 + rate) ** -years) / rate


def programme(rows, **overrides):
    return open_programme(pd.DataFrame([GUJARAT | row for row in rows]), None, overrides)


@cache
def village(**overrides):
    return programme([{}], **overrides).village(0)


def figures(**overrides):
    return village(**overrides).evaluation.shown
