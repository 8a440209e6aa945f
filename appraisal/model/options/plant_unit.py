"""One unit of a packaged plant, such as a windmill, from one row of figures."""

from __future__ import annotations

from appraisal.formula import (
    Check,
    Expr,
    Figure,
    Input,
    Section,
    Unit,
    absent,
    all_of,
    annuity,
    any_of,
    check,
    figure,
    given,
    otherwise,
    phrase,
    where,
)
from appraisal.model.common import whole_units
from appraisal.model.options.option import Feasibility, feasibility
from appraisal.model.sources import supply_study
from appraisal.model.structure import PlantKind
from appraisal.model.timing import LATEST_START, LONGEST_LIFE, discount_rate
from appraisal.model.units import (
    COUNT,
    KW,
    KWH_A_YEAR,
    MONEY,
    MONEY_A_YEAR,
    MONEY_PER_KWH,
    SPEED,
    YEAR_NUMBER,
    YEARS,
)
from appraisal.model.village import wind_kmh

SOURCE = supply_study("app. C and D")
SHEET = Section(
    "plants", "Plants", "Packaged plants", "The cost of one unit, and the five stages with enough units.", ()
)


def plant_inputs(key: str, label: str) -> dict[str, Input]:
    """A plant's inputs, by the heading of their column in a `Plants` sheet."""

    def name(column: str, title: str) -> tuple[str, str]:
        return (
            (f"{key}_{column}", phrase("{label}: {part}", label=label, part=title))
            if key
            else (column, phrase("{label:capital}", label=title))
        )

    inputs = [
        Input(*name("capital", "capital of one unit"), MONEY),
        Input(
            *name("paid_in_year", "year in which it is paid, from the year before it first runs"),
            YEAR_NUMBER,
            "0 is the year before the unit first runs, and 1 its first year of running.",
            maximum=LATEST_START,
            whole=True,
            aliases=(name("paid_in_year", "year in which it is paid")[1],),
        ),
        Input(*name("life", "life"), YEARS, minimum=1, maximum=LONGEST_LIFE, whole=True),
        Input(
            *name("replacement_cost", "cost of parts that wear out"),
            MONEY,
            "Blank if there are none.",
            optional=True,
        ),
        Input(
            *name("replacement_years", "years between replacements"),
            YEARS,
            minimum=1,
            whole=True,
            optional=True,
        ),
        Input(*name("running_cost", "running cost of one unit"), MONEY_A_YEAR),
        Input(*name("kwh", "yearly output of one unit"), KWH_A_YEAR, above_minimum=True),
        Input(*name("kw", "capacity of one unit"), KW, above_minimum=True),
        Input(*name("min_wind_kmh", "least wind"), SPEED, "Blank if it needs no wind.", optional=True),
        Input(*name("max_wind_kmh", "most wind"), SPEED, "Blank if there is no limit.", optional=True),
    ]
    return {each.name.removeprefix(f"{key}_") if key else each.name: each for each in inputs}


class PlantUnit:
    """One unit of a packaged plant, and what it costs in a year at full output."""

    def __init__(self, kind: PlantKind) -> None:
        self.kind = kind
        self.inputs = row = plant_inputs(kind.key, kind.label)
        self.interval = interval = otherwise(row["replacement_years"], row["life"])
        replacements = self.figure(
            "replacements", "replacements in its life", COUNT, whole_units(row["life"] / interval) - 1
        )
        interval_rate = self.figure(
            "interval_rate",
            "discount rate over one interval",
            Unit("share", 1),
            (1 + discount_rate) ** interval - 1,
        )
        self.parts_cost = otherwise(row["replacement_cost"], 0)
        self.outlay = self.figure(
            "outlay",
            "capital and replacements, present value",
            MONEY,
            row["capital"] / (1 + discount_rate) ** row["paid_in_year"]
            + where(replacements > 0, self.parts_cost * annuity(interval_rate, replacements), 0),
        )
        self.charge = self.figure(
            "yearly_charge",
            "yearly charge that repays one unit",
            MONEY_A_YEAR,
            self.outlay / annuity(discount_rate, row["life"]),
        )
        self.yearly_cost = self.figure(
            "yearly_cost", "yearly cost of one unit", MONEY_A_YEAR, self.charge + row["running_cost"]
        )
        # The study's figure.
        self.cost_per_kwh = self.figure(
            "plant_cost_per_kwh",
            "cost per kWh at full output, with no network",
            MONEY_PER_KWH,
            self.yearly_cost / row["kwh"],
        )
        self.feasibility = _wind(kind, row) if kind.needs_wind else None
        self.verdicts = [self.feasibility.answer, self.feasibility.reason] if self.feasibility else []
        self.checks = _checks(kind, row)

    def figure(self, name: str, title: str, unit: Unit, formula: Expr, note: str = "") -> Figure:
        return figure(
            f"{self.kind.key}_{name}",
            phrase("{label}: {part}", label=self.kind.label, part=title),
            unit,
            formula,
            source=SOURCE,
            note=note,
        )


def _wind(kind: PlantKind, row: dict[str, Input]) -> Feasibility:
    speed = otherwise(wind_kmh, 0)
    return feasibility(
        kind.key,
        kind.label,
        [
            (absent(wind_kmh), "unknown", "no wind speed is given"),
            (speed < otherwise(row["min_wind_kmh"], 0), "no", "too little wind"),
            (speed > otherwise(row["max_wind_kmh"], speed), "no", "too much wind"),
        ],
        "the wind suits it",
        source=SOURCE,
    )


def _checks(kind: PlantKind, row: dict[str, Input]) -> tuple[Check, ...]:
    cost, years = row["replacement_cost"], row["replacement_years"]
    return (
        check(
            f"{kind.key}_replacement",
            phrase("{label}: a replacement has both a cost and an interval", label=kind.label),
            fails=any_of(all_of(otherwise(cost, 0) > 0, absent(years)), all_of(absent(cost), given(years))),
            severity="error",
            message="The replacement of {name} has a cost or an interval, but not both.",
            values={"name": kind.key},
            remedy="Give both replacement_cost and replacement_years, or neither.",
            blames=[cost, years],
        ),
    )
