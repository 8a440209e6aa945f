"""Demand that rises along a curve, which depends on the year of connection.

Each curve has its own timing rows, which all villages share, and a village picks one with a flag.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

from appraisal.formula import (
    Block,
    Expr,
    Figure,
    Input,
    Section,
    Unit,
    absent,
    adoptable,
    any_of,
    check,
    exp,
    figure,
    flag,
    maximum,
    otherwise,
    phrase,
    sum_of,
)
from appraisal.model.common import MONTHS_A_YEAR, Names
from appraisal.model.customers.classes import DOMESTIC
from appraisal.model.feeders import connection_year
from appraisal.model.sources import subsidy_study
from appraisal.model.timing import Path
from appraisal.model.units import FACTOR, FLAG, KWH_A_YEAR, SHARE, YEAR_NUMBER

SOURCE = subsidy_study("eq. 7")


@dataclass(frozen=True)
class Curve:
    """Use in month k, from 0, is kwh × (1 − e^(−alpha × (beta0 + k × beta1)))."""

    number: int
    year: Input
    kwh: Input
    alpha: Input
    beta0: Input
    beta1: Input
    first_shortfall: Figure
    fading: Figure

    @property
    def inputs(self) -> tuple[Input, ...]:
        return self.year, self.kwh, self.alpha, self.beta0, self.beta1

    def share_at(self, age: Expr) -> Expr:
        return 1 - self.first_shortfall * self.fading ** maximum(0, age - 1)


def _curve(number: int) -> Curve:
    name, label = f"curve{number}", phrase("Demand curve {number}", number=str(number))
    year = Input(
        f"{name}_year",
        phrase("{label}: first year of connection", label=label),
        YEAR_NUMBER,
        "Earlier villages take this curve too." if number == 1 else "",
        whole=True,
        scope="run",
    )
    kwh = Input(
        f"{name}_kwh", phrase("{label}: steady use of a home", label=label), Unit("kWh/month", 2), scope="run"
    )
    alpha, beta0, beta1 = (
        Input(
            f"{name}_{key}",
            phrase("{label}: {part}", label=label, part=sign),
            FACTOR,
            minimum=-50,
            maximum=50,
            scope="run",
        )
        for key, sign in (("alpha", "α"), ("beta0", "β0"), ("beta1", "β1"))
    )
    fading = figure(
        f"{name}_fading",
        phrase("{label}: share of the shortfall left a year later", label=label),
        SHARE,
        exp(-(alpha * beta1 * MONTHS_A_YEAR)),
        source=SOURCE,
    )
    first_shortfall = figure(
        f"{name}_first_shortfall",
        phrase("{label}: shortfall from steady use in the first year", label=label),
        SHARE,
        exp(-(alpha * beta0)) * (1 - fading) / (1 - exp(-(alpha * beta1))) / MONTHS_A_YEAR,
        source=SOURCE,
        note="The mean of its twelve months, which form a geometric series.",
    )
    return Curve(number, year, kwh, alpha, beta0, beta1, first_shortfall, fading)


CURVES = tuple(map(_curve, range(1, 6)))
INPUTS = {node.name: node for curve in CURVES for node in curve.inputs}


def _follows(curve: Curve) -> Figure:
    # A check below keeps the zero from hiding a gap.
    year, later = otherwise(connection_year, 0), CURVES[curve.number : curve.number + 1]
    conditions = [*([year >= curve.year] if curve.number > 1 else []), *(year < each.year for each in later)]
    return figure(
        f"follows_curve{curve.number}",
        phrase("Follows demand curve {number}", number=str(curve.number)),
        FLAG,
        flag(*conditions),
        source=subsidy_study("sec. 3.2"),
    )


_FOLLOWS = {curve.number: _follows(curve) for curve in CURVES}


def _picked(of_curve: Callable[[Curve], Expr]) -> Expr:
    return sum_of(_FOLLOWS[curve.number] * of_curve(curve) for curve in CURVES)


yearly_use = adoptable(
    figure(
        DOMESTIC.kwh.name,
        DOMESTIC.kwh.label,
        KWH_A_YEAR,
        _picked(lambda curve: curve.kwh) * MONTHS_A_YEAR,
        source=SOURCE,
        note="Once demand has built up. Blank means the steady use of the village's demand curve.",
    )
)


PATHS = tuple(
    Path(
        _FOLLOWS[each.number],
        Names(f"curve{each.number}_", phrase("curve {number}", number=str(each.number)), SOURCE),
        each.share_at,
    )
    for each in CURVES
)

SECTION = Section(
    "demand_curves",
    "Curves",
    "Demand curves by year of connection",
    "Use in month k, from 0, is the steady use × (1 − e^(−α × (β0 + k × β1))).",
    [
        *(
            Block(
                phrase("Curve {number}", number=str(each.number)),
                [*each.inputs, each.fading, each.first_shortfall],
            )
            for each in CURVES
        ),
        Block("The village's curve", list(_FOLLOWS.values())),
    ],
)

CHECKS = (
    check(
        "connection_year",
        "There is a year of connection by which to pick a demand curve",
        fails=absent(connection_year),
        severity="error",
        message="There is no connection_year by which to pick a demand curve.",
        remedy="Give it as a column, or as a parameter.",
        blames=[connection_year],
    ),
    check(
        "curve_years",
        "The demand curves are in order of year",
        fails=any_of(*(one.year >= other.year for one, other in pairwise(CURVES))),
        severity="error",
        message="The years of the demand curves do not rise from each to the next.",
        remedy="Put them in order.",
        blames=[curve.year for curve in CURVES],
    ),
    *(
        check(
            f"curve{each.number}",
            phrase("Demand curve {number} starts at or above zero, and rises", number=str(each.number)),
            fails=any_of(each.alpha * each.beta0 < 0, each.alpha * each.beta1 <= 0),
            severity="error",
            message="Demand curve {number} starts below zero, or never rises.",
            values={"number": str(each.number)},
            remedy="Give α, β0 and β1 the same sign.",
            blames=[each.alpha, each.beta0, each.beta1],
        )
        for each in CURVES
    ),
)
