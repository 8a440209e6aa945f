"""Tax on an owner's profit, and how capital is written off against it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from appraisal.formula import (
    Expr,
    Figure,
    Input,
    Node,
    annuity,
    check,
    figure,
    phrase,
    spread_by,
    spread_over,
    total,
)
from appraisal.model.common import differ
from appraisal.model.sources import ARITHMETIC, comello
from appraisal.model.timing import financial_pv, financial_rate, life
from appraisal.model.units import FACTOR, SHARE

SOURCE = comello("section 3")

tax_rate = Input("tax_rate", "Tax on an investor's profit", SHARE, maximum=1, below_maximum=True)
solar_write_off = Input(
    "solar_tax_depreciation",
    "Share of panels and battery written off for tax",
    SHARE,
    "One share a year, from the year of purchase as year 0, adding up to 100%.",
    maximum=1,
    shape="years",
    scope="run",
)
tax_life = life("tax_life", "Years over which other assets are written off for tax", "In equal parts.")


@dataclass(frozen=True, eq=False)
class WriteOff:
    """One rule of tax depreciation. A loss saves tax at once, even after the scheme has ended."""

    # From a row of spending, what is written off in each year.
    yearly: Callable[[Node], Expr]
    # The same as one factor on the spending's present value, at the discount rate of stage 1.
    tax_factor: Figure


def _write_off(key: str, label: str, yearly: Callable[[Node], Expr], present_value: Expr) -> WriteOff:
    factor = figure(
        f"{key}_tax_factor",
        phrase("Tax factor, {label}", label=label),
        FACTOR,
        (1 - tax_rate * present_value) / (1 - tax_rate),
        source=SOURCE,
        note="What must be earned before tax to recover one unit of capital.",
    )
    return WriteOff(yearly, factor)


SOLAR = _write_off(
    "solar", "panels and battery", lambda row: spread_by(row, solar_write_off), financial_pv(solar_write_off)
)
STRAIGHT_LINE = _write_off(
    "straight_line",
    "other assets",
    lambda row: spread_over(row, tax_life),
    annuity(financial_rate, tax_life) / tax_life,
)

_written_off = figure(
    "solar_written_off", "Sum of the shares written off", SHARE, total(solar_write_off), source=ARITHMETIC
)
CHECK = check(
    "solar_tax_depreciation",
    "The shares written off for tax add up to 100%",
    fails=differ(_written_off, 1),
    severity="error",
    message="The shares of panels and battery written off for tax add up to {solar_written_off}.",
    remedy="Make them add up to 100%.",
    blames=[solar_write_off],
)
