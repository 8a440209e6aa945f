"""A plant that only lifts water, judged as a stopgap until the grid comes."""

from __future__ import annotations

from appraisal.formula import (
    Block,
    Figure,
    absent,
    figure,
    is_,
    log,
    otherwise,
    phrase,
    sum_of,
    verdict,
    where,
)
from appraisal.model.common import whole_units
from appraisal.model.crops import border_gain
from appraisal.model.options.local import energy_multiplier
from appraisal.model.options.option import Offer
from appraisal.model.options.plant_unit import SHEET, PlantUnit
from appraisal.model.run import Run
from appraisal.model.sources import supply_study
from appraisal.model.structure import PlantKind
from appraisal.model.timing import discount_rate
from appraisal.model.units import COUNT, FRACTIONAL_YEARS, MONEY, MONEY_A_YEAR, MONEY_PER_KWH
from appraisal.model.village import acres, years_until_grid

SOURCE = supply_study("ch. 1")


class WindPump(Offer):
    """It serves no homes, so it has no five stages and is never recommended."""

    def __init__(self, run: Run, kind: PlantKind) -> None:
        super().__init__(kind.key, kind.label)
        self.unit = unit = PlantUnit(kind)
        pumps = run.customers.pumps
        kwh = sum_of([pumps.count * pumps.kwh] if pumps else [])
        self.units = unit.figure(
            "units",
            "units for the farms' kWh",
            COUNT,
            whole_units(kwh * energy_multiplier / unit.inputs["kwh"]),
        )
        self.cost_per_kwh = figure(
            f"{kind.key}_cost_per_kwh",
            phrase("{label}, cost per kWh of pumping", label=kind.label),
            MONEY_PER_KWH,
            unit.cost_per_kwh,
            source=SOURCE,
        )
        self.payback, self.worthwhile = _judged(unit, self.units)
        self.sheet, self.feasibility, self.checks = SHEET, unit.feasibility, unit.checks
        self.needs = [self.cost_per_kwh, *unit.verdicts]
        self.results = (unit.cost_per_kwh, self.units, self.payback, self.worthwhile)
        shown = [*unit.inputs.values(), unit.cost_per_kwh, self.units, self.cost_per_kwh, *unit.verdicts]
        self.blocks = [Block(self.label, [*shown, self.payback, self.worthwhile])]


def _judged(unit: PlantUnit, units: Figure) -> tuple[Figure, Figure]:
    """The payback, and whether that comes before the grid does."""
    key, label, row, outlay, feasible = (
        unit.kind.key,
        unit.kind.label,
        unit.inputs,
        unit.outlay,
        unit.feasibility,
    )
    cost = figure(
        f"{key}_investment",
        phrase("{label}: cost of those units", label=label),
        MONEY,
        units * outlay,
        source=SOURCE,
    )
    gain = figure(
        f"{key}_yearly_gain",
        phrase("{label}: crop gain less running cost", label=label),
        MONEY_A_YEAR,
        acres * border_gain - units * row["running_cost"],
        source=SOURCE,
    )
    years = figure(
        f"{key}_years_to_recover",
        phrase("{label}: years for the gain to cover the cost", label=label),
        FRACTIONAL_YEARS,
        where(
            discount_rate > 0, -(log(1 - discount_rate * cost / gain) / log(1 + discount_rate)), cost / gain
        ),
        source=SOURCE,
        unless=[
            (units <= 0, "no pumpsets"),
            (gain <= 0, "no crop gain"),
            (discount_rate * cost >= gain, "never pays back"),
        ],
    )
    payback = figure(
        f"{key}_payback_years",
        phrase("{label}: discounted payback", label=label),
        FRACTIONAL_YEARS,
        years,
        source=SOURCE,
        note="Out of the full crop gain at border prices, from the first year.",
        unless=[(years > row["life"], "not within its life")],
    )
    wait = otherwise(years_until_grid, 0)
    cases = [
        (absent(payback), "no"),
        *([(is_(feasible.answer, "no"), "no")] if feasible else []),
        (absent(years_until_grid), "unknown"),
        (otherwise(payback, 0) >= wait, "no"),
        *([(is_(feasible.answer, "unknown"), "unknown")] if feasible else []),
    ]
    worthwhile = verdict(
        f"{key}_worth_installing",
        phrase("{label}: worth installing until the grid comes", label=label),
        cases,
        "yes",
        source=SOURCE,
    )
    return payback, worthwhile
