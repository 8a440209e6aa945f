"""What it would take for the grid to break even, and what blackouts do to it."""

from __future__ import annotations

from collections.abc import Sequence

from appraisal.formula import (
    Block,
    Case,
    Check,
    Figure,
    Margin,
    Node,
    absent,
    all_of,
    annuity,
    check,
    maximum,
    phrase,
)
from appraisal.model.common import NO_USE, Names, check_tolerance
from appraisal.model.crops import border_gain_per_acre, market_gain_per_acre
from appraisal.model.customers.service import collection_rate
from appraisal.model.options.grid import Grid, full_supply
from appraisal.model.sources import ARITHMETIC, study
from appraisal.model.stages.appraisal import Appraisal
from appraisal.model.stages.economic import FalseGain
from appraisal.model.subsidy import BreakEvenUse
from appraisal.model.timing import discount_rate, financial_pv, grid_availability, operating_years
from appraisal.model.units import ACRES, FRACTIONAL_COUNT, MONEY_PER_KWH
from appraisal.model.village import acres

_NAMES = Names(source=study("ch. 5"))
per_acre = Margin("per_extra_acre", "{label}, for one more acre", acres)
# For a model without the correction, whose availability may be edited in its workbook.
UNCORRECTED = check(
    "no_blackouts",
    "The grid is fully available; if it is not, run again, or blackouts may show as a gain",
    fails=grid_availability < 1,
    severity="warning",
    blames=[grid_availability],
)


def _acres_to_break_even(name: str, label: str, npv: Figure, lines: Sequence[Figure]) -> Figure:
    """An NPV that is not linear in the acres is given as the least of some `lines` that are."""
    slopes = [(line, per_acre(line)) for line in lines]
    return _NAMES.figure(
        name,
        label,
        ACRES,
        maximum(0, *(acres - line / slope for line, slope in slopes)),
        note=f"The acres at which the {npv.label[0].lower()}{npv.label[1:]} is zero, all else equal.",
        unless=[
            (all_of(*(line > acres * slope for line, slope in slopes)), "gains with no acres at all"),
            (absent(border_gain_per_acre), "no crop change is given"),
            (absent(market_gain_per_acre), "no crop change is given"),
            *((slope <= 0, "more acres never get there") for _, slope in slopes),
        ],
    )


class Blackouts:
    """A supplier that sells below cost saves money in a blackout. Stage 2 never counts that as a gain."""

    def __init__(self, grid: Appraisal, saving: FalseGain) -> None:
        uncorrected = Case("uncorrected", "{label}, with any saving from blackouts", {saving.amount: 0})
        either_way = saving.uncorrected_npv - saving.full_supply_npv
        corrected = Case(
            "corrected", "{label}, with neither gain nor loss from blackouts", {saving.amount: either_way}
        )
        # Weights can bring the social NPV to zero while the correction still applies.
        self.social_lines = [uncorrected(grid.social.npv), corrected(grid.social.npv)]
        self.uncounted_saving = saving.amount
        self.financial_effect, self.economic_effect, self.social_effect = (
            Names().money(
                f"blackout_{kind}_effect",
                phrase("Effect of blackouts on the {kind} NPV", kind=kind),
                npv - full,
            )
            for kind, npv, full in (
                ("financial", grid.financial.npv, full_supply(grid.financial.npv)),
                ("economic", grid.economic.npv, saving.full_supply_npv),
                ("social", grid.social.npv, full_supply(self.social_lines[0])),
            )
        )
        self.results = (self.financial_effect, self.economic_effect, saving.amount)
        self.block = Block("With and without blackouts", [*self.results, self.social_effect])
        self.check = check(
            "blackout_social_gain",
            "Blackouts do not raise the social NPV",
            fails=self.social_effect > check_tolerance,
            severity="warning",
            message=(
                "Blackouts raise the social NPV by {blackout_social_effect}, "
                "because stages 3 and 4 weigh some groups' savings from them above other groups' losses."
            ),
            remedy="Do not count that as a gain: read the social NPV at a grid_availability of 100%.",
            blames=[grid_availability],
        )


class GridBreakEven:
    def __init__(self, grid: Appraisal, option: Grid) -> None:
        service, financial, economic, social = (
            grid.service,
            grid.financial.npv,
            grid.economic.npv,
            grid.social.npv,
        )
        self.blackouts = Blackouts(grid, grid.false_gain) if grid.false_gain else None
        # A scheme that covers its fixed costs loses by a blackout, so nothing is corrected there.
        line = grid.false_gain.uncorrected_npv if grid.false_gain else economic
        self.acres = _acres_to_break_even("break_even_acres", "Break-even acres, economic", economic, [line])
        lines = self.blackouts.social_lines if self.blackouts else [social]
        self.social_acres = _acres_to_break_even(
            "social_break_even_acres", "Break-even acres, social", social, lines
        )

        held = () if option.scale is None else (option.scale,)
        per_home = Margin(
            "per_extra_home", "{label}, for one more home", service.customers.homes.count, held
        )(financial)
        self.households = _NAMES.figure(
            "break_even_households",
            "Further homes to break even",
            FRACTIONAL_COUNT,
            -(financial / per_home),
            note=(
                "The further domestic connections at which the financial NPV is zero, "
                "with no more line unless that is estimated."
            ),
            unless=[(financial > 0, "already pays its way"), (per_home <= 0, "more homes never get there")],
        )
        revenue, kwh = financial_pv(service.revenue.flow), financial_pv(service.delivered_kwh)
        self.tariff = _NAMES.citing(ARITHMETIC).figure(
            "break_even_tariff",
            "Break-even tariff",
            MONEY_PER_KWH,
            (revenue - financial) / (collection_rate * kwh),
            note="The one flat price for all customers at which the financial NPV is zero.",
            unless=[
                (kwh <= 0, NO_USE),
                (collection_rate <= 0, "no bills are collected"),
                (financial > revenue, "pays with no tariff at all"),
            ],
        )
        self.social_profit_per_kwh = _NAMES.figure(
            "social_profit_per_kwh",
            "Social profit per kWh",
            MONEY_PER_KWH,
            social / (service.annual_kwh * annuity(discount_rate, operating_years)),
            unless=[(service.annual_kwh <= 0, NO_USE)],
        )
        self.use = BreakEvenUse(grid, option.energy.flow)
        self.results: tuple[Node, ...] = (
            self.acres,
            self.social_acres,
            self.households,
            self.tariff,
            self.social_profit_per_kwh,
        )
        self.checks: list[Check] = [self.blackouts.check if self.blackouts else UNCORRECTED]
        self.blocks = [
            Block("Break-even values", self.results),
            self.use.block,
            *([self.blackouts.block] if self.blackouts else []),
        ]
