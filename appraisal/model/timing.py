"""When things happen, and what a flow in each year is worth today. All villages share these rows."""

from __future__ import annotations

from dataclasses import dataclass

from appraisal.formula import (
    YEAR,
    Block,
    Discounting,
    Figure,
    Input,
    Node,
    Section,
    check,
    figure,
    flag,
    maximum,
    minimum,
    otherwise,
    total,
)
from appraisal.model.common import differ
from appraisal.model.sources import ARITHMETIC, PRACTICE, study
from appraisal.model.units import FACTOR, FLAG, RATE, SHARE, YEAR_NUMBER, YEARS

LONGEST_LIFE = 100
LATEST_START = 20


def life(name: str, label: str, note: str = "", *, optional: bool = False) -> Input:
    """A span of whole years. It shapes a timing row, so all villages share it."""
    return Input(
        name, label, YEARS, note, minimum=1, maximum=LONGEST_LIFE, whole=True, optional=optional, scope="run"
    )


def start_year(name: str, label: str) -> Input:
    return Input(name, label, YEAR_NUMBER, maximum=LATEST_START, whole=True, scope="run")


discount_rate = Input(
    "discount_rate",
    "Discount rate",
    RATE,
    "The real rate at which society discounts. A flow in year t is divided by (1 + rate)^t.",
    maximum=1,
    scope="run",
)
financial_discount_rate = Input(
    "financial_discount_rate",
    "Financial discount rate",
    RATE,
    "The supplier's own cost of capital, for stage 1 only. Blank means the same as the discount rate.",
    maximum=1,
    optional=True,
    scope="run",
)
build = Input(
    "build_shares",
    "Share of the capital spent",
    SHARE,
    "One share a year from year 0, adding up to 100%.",
    maximum=1,
    shape="years",
    scope="run",
)
first_operating_year = start_year("first_operating_year", "First year of operation")
operating_years = life("operating_years", "Years of operation")
demand_build_up_years = life(
    "demand_build_up_years", "Years for demand to build up", "Demand rises to its full level in equal steps."
)
demand_growth = Input(
    "demand_growth",
    "Growth in use per connection",
    RATE,
    "Each year after demand has built up. It raises kWh and bills, but not the crop gain.",
    minimum=-0.2,
    maximum=0.2,
    scope="run",
)

discount_factor = figure(
    "discount_factor", "Discount factor", FACTOR, 1 / (1 + discount_rate) ** YEAR, source=ARITHMETIC
)
financial_rate = figure(
    "financial_rate",
    "Discount rate of stage 1",
    RATE,
    otherwise(financial_discount_rate, discount_rate),
    source=PRACTICE,
)
financial_discount_factor = figure(
    "financial_discount_factor",
    "Discount factor of stage 1",
    FACTOR,
    1 / (1 + financial_rate) ** YEAR,
    source=ARITHMETIC,
)
pv = Discounting("pv", "{}, present value", discount_factor)
financial_pv = Discounting("financial_pv", "{}, financial present value", financial_discount_factor)


@dataclass(frozen=True)
class Operation:
    """The rows that follow from a first year of operation."""

    last_year: Figure
    age: Figure
    operating: Figure
    opening: Figure
    closing: Figure
    demand: Figure
    grown_demand: Figure

    def rows(self) -> list[Figure]:
        return [self.last_year, self.age, self.operating, self.demand, self.grown_demand]


def operation(first_year: Node, prefix: str = "", suffix: str = "") -> Operation:
    source = study("app. C")
    last_year = figure(
        f"{prefix}last_operating_year",
        f"Last year of operation{suffix}",
        YEAR_NUMBER,
        first_year + operating_years - 1,
        source=ARITHMETIC,
    )
    age = figure(
        f"{prefix}age",
        f"Year of operation{suffix}",
        YEARS,
        maximum(0, YEAR - first_year + 1),
        source=ARITHMETIC,
    )
    operating = figure(
        f"{prefix}operating",
        f"In operation{suffix}",
        FLAG,
        flag(age >= 1, age <= operating_years),
        source=source,
    )
    demand = figure(
        f"{prefix}demand",
        f"Demand as a share of its full level{suffix}",
        SHARE,
        operating * minimum(1, age / demand_build_up_years),
        source=source,
    )
    return Operation(
        last_year,
        age,
        operating,
        figure(f"{prefix}opening", f"Opening year{suffix}", FLAG, flag(age.equals(1)), source=ARITHMETIC),
        figure(
            f"{prefix}closing", f"Closing year{suffix}", FLAG, flag(YEAR.equals(last_year)), source=ARITHMETIC
        ),
        demand,
        figure(
            f"{prefix}grown_demand",
            f"Demand with growth{suffix}",
            SHARE,
            demand * (1 + demand_growth) ** maximum(0, age - demand_build_up_years),
            source=PRACTICE,
        ),
    )


GRID = operation(first_operating_year)

grid_availability = Input(
    "grid_availability",
    "Availability of the grid",
    SHARE,
    "The share of the promised hours in which there is power. It scales the kWh and all that rests on them.",
    maximum=1,
)
service = figure(
    "service",
    "Share of full service delivered",
    SHARE,
    grid_availability * GRID.demand,
    source=PRACTICE,
)
consumption = figure(
    "consumption",
    "Share of full demand delivered",
    SHARE,
    grid_availability * GRID.grown_demand,
    source=PRACTICE,
)

_PROFILES = (build, GRID.operating, GRID.opening, GRID.closing, GRID.demand, GRID.grown_demand)
SECTION = Section(
    "timing",
    "Timing",
    "Timing and discounting",
    "Each flow is an amount times one of these rows, so its present value is that amount times the row's.",
    [
        Block("Discounting", [discount_factor, financial_rate, financial_discount_factor]),
        Block(
            "Building and operation",
            [build, first_operating_year, operating_years, *GRID.rows(), GRID.opening, GRID.closing],
        ),
        Block("Availability", [service, consumption]),
        Block("Present value of 1 on each row", [pv(row) for row in (*_PROFILES, service, consumption)]),
        Block(
            "The same at the discount rate of stage 1",
            [financial_pv(row) for row in (*_PROFILES[:4], GRID.grown_demand, consumption)],
        ),
    ],
)

build_total = figure(
    "build_total", "Sum of the shares of capital spent", SHARE, total(build), source=ARITHMETIC
)
CHECKS = (
    check(
        "build_shares",
        "The shares of capital spent add up to 100%",
        fails=differ(build_total, 1),
        severity="error",
        message="The shares of the capital spent in each year add up to {build_total}.",
        remedy="Make them add up to 100%.",
        blames=[build],
    ),
    check(
        "built_before_use",
        "Something is built by the first year of operation",
        fails=total(build, flag(first_operating_year >= YEAR)) <= 0,
        severity="error",
        message="Operation starts in year {first_operating_year}, before any capital is spent.",
        remedy="Start operation later, or spend the capital sooner.",
        blames=[first_operating_year, build],
    ),
)
