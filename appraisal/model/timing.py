"""When things happen, and what a flow in each year is worth today. All villages share these rows."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from appraisal.formula import (
    YEAR,
    Block,
    Discounting,
    Expr,
    Figure,
    Input,
    Node,
    Unit,
    any_of,
    check,
    figure,
    flag,
    later_by,
    maximum,
    minimum,
    otherwise,
    sum_of,
    total,
    total_so_far,
)
from appraisal.model.common import Names, check_tolerance, differ, product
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

connection_shares = Input(
    "connection_shares",
    "Share of customers who connect in each year of operation",
    SHARE,
    "Optional. One share a year from the first; they may add up to less than 100%. Blank means all at once.",
    maximum=1,
    shape="years",
    scope="run",
    aliases=("take-up", "take up", "uptake"),
)
final_take_up = figure(
    "final_take_up",
    "Share of customers who connect in the end",
    SHARE,
    total(connection_shares),
    source=ARITHMETIC,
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
pv = Discounting("pv", "{label}, present value", discount_factor)
financial_pv = Discounting("financial_pv", "{label}, financial present value", financial_discount_factor)
undiscounted = Discounting(
    "undiscounted",
    "{label}, sum over the years",
    figure("no_discount_factor", "Discount factor at a rate of 0", FLAG, flag(YEAR >= 0), source=ARITHMETIC),
)


@dataclass(frozen=True)
class Path:
    """One way in which a connection's use rises to its full level. A village follows one of a run's paths."""

    # None where it is the only one.
    follows: Node | None
    names: Names
    # The share of full use, from the year of operation.
    share_at: Callable[[Expr], Expr]


EQUAL_STEPS = Path(None, Names(), lambda age: minimum(1, age / demand_build_up_years))


class Timing:
    """The rows that follow from when an option is built and starts. All villages share them."""

    def __init__(
        self, names: Names, building: Node, first_year: Input, paths: Sequence[Path], *, has_take_up: bool
    ) -> None:
        self.names, self.build, self.first_year, self._paths = names, building, first_year, paths
        self._by_path: dict[str, list[Figure]] = {}
        self._own_rows: dict[str, Figure] = {}
        plain, studied = names.citing(ARITHMETIC), names.citing(study("app. C"))
        self.last_year = plain.figure(
            "last_operating_year", "Last year of operation", YEAR_NUMBER, first_year + operating_years - 1
        )
        self.age = age = plain.figure("age", "Year of operation", YEARS, maximum(0, YEAR - first_year + 1))
        self.operating = studied.figure(
            "operating", "In operation", FLAG, flag(age >= 1, age <= operating_years)
        )
        self.opening = plain.figure("opening", "Opening year", FLAG, flag(age.equals(1)))
        self.closing = plain.figure("closing", "Closing year", FLAG, flag(YEAR.equals(self.last_year)))

        self.has_take_up = has_take_up
        self.connecting, self.connected = self.opening, self.operating
        if has_take_up:
            self.connecting = names.figure(
                "connecting", "Share of customers who connect", SHARE, later_by(connection_shares, first_year)
            )
            self.connected = names.figure(
                "connected",
                "Share of customers connected",
                SHARE,
                self.operating * total_so_far(self.connecting),
            )

        growth = (1 + demand_growth) ** maximum(0, age - demand_build_up_years)
        own = "connection_" if has_take_up else ""
        built_up = self._row(
            f"{own}demand",
            "Use per connection as a share of its full level"
            if own
            else "Demand as a share of its full level",
            SHARE,
            [self.operating * path.share_at(age) for path in paths],
        )
        label = "Use per connection with growth" if own else "Demand with growth"
        # Of one connection, once it is connected.
        self.grown_use = self.times(f"{own}grown_demand", label, built_up, growth)
        self.demand, self.grown_demand = built_up, self.grown_use
        if has_take_up:
            self.demand = self.times(
                "demand", "Demand as a share of its full level", built_up, self.connected
            )
            self.grown_demand = self.times(
                "grown_demand", "Demand with growth", self.grown_use, self.connected
            )

    def times(self, name: str, label: str, row: Figure, factor: Expr, unit: Unit = SHARE) -> Figure:
        """One of these rows times another. Each path keeps a row of its own, so villages still share them."""
        return self._row(name, label, unit, [each * factor for each in self._by_path.get(row.name, [row])])

    def own_row(self, name: str, label: str, formula: Expr) -> Figure:
        """A further row of shares, declared once for all the options on this timing."""
        return self._own_rows.setdefault(name, self.names.figure(name, label, SHARE, formula))

    def _row(self, name: str, label: str, unit: Unit, formulas: Sequence[Expr]) -> Figure:
        if len(formulas) == 1:
            return self.names.figure(name, label, unit, formulas[0])
        pairs = list(zip(self._paths, formulas, strict=True))
        name, label = self.names.prefix + name, self.names.title(label)
        rows = self._by_path[name] = [path.names.figure(name, label, unit, each) for path, each in pairs]
        picked = sum_of(product(path.follows, row) for path, row in zip(self._paths, rows, strict=True))
        return figure(name, label, unit, picked, source=rows[0].source)

    def rows(self) -> list[Node]:
        rows = (
            self.build,
            self.age,
            self.operating,
            self.opening,
            self.closing,
            self.connecting,
            self.connected,
        )
        return list(dict.fromkeys((*rows, self.grown_use, self.demand, self.grown_demand)))

    def block(self, title: str) -> Block:
        return Block(title, [self.first_year, self.last_year, *self.rows()])


grid_availability = Input(
    "grid_availability",
    "Availability of the grid",
    SHARE,
    "The share of the promised hours in which there is power. It scales the kWh and all that rests on them.",
    maximum=1,
)
DISCOUNTING = Block(
    "Discounting", [discount_factor, financial_rate, financial_discount_factor, operating_years]
)

TAKE_UP_CHECKS = (
    check(
        "connection_shares",
        "The shares of customers who connect add up to more than 0 and at most 100%",
        fails=any_of(final_take_up > 1 + check_tolerance, final_take_up <= 0),
        severity="error",
        message="The shares of customers who connect in each year add up to {final_take_up}.",
        remedy="Give each year's new connections, not the total so far, and keep their sum within 100%.",
        blames=[connection_shares],
    ),
    check(
        "connects_in_time",
        "Everybody connects within the years of operation",
        fails=total(connection_shares, flag(operating_years <= YEAR)) > 0,
        severity="error",
        message="Customers connect after the scheme's {operating_years} of operation have ended.",
        remedy="Give one share for each year of operation, at most.",
        blames=[connection_shares],
    ),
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
