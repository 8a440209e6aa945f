"""Keeps blackouts from looking like a gain.

Where a kWh is counted as worth less than it costs, each one lost raises the NPV. The supplier does save
that money, so stage 1 keeps it. Stage 2 takes it out again: a power cut is worth no less to its victims.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from appraisal.formula import Block, Case, Expr, Figure, Node, Section, check, figure, maximum, sum_of
from appraisal.model import decision
from appraisal.model.common import check_tolerance, flow
from appraisal.model.economic import ADJUSTMENTS, economic_npv, energy_adjustment, project_npv
from appraisal.model.financial import financial_npv
from appraisal.model.social import social_npv
from appraisal.model.sources import PRACTICE
from appraisal.model.timing import GRID, grid_availability, pv
from appraisal.model.units import MONEY

# All but the one that carries the correction.
OTHER_ADJUSTMENTS = tuple(pv(each.flow) for each in ADJUSTMENTS if each.flow is not energy_adjustment)


def false_gain(prefix: str, cause: str, parts: Iterable[Expr], without: Case) -> Figure:
    """How far the economic NPV, made up of `parts`, is higher than it is `without` the lost supply."""
    before = figure(
        f"{prefix}_uncorrected_npv",
        f"Economic NPV with any saving from {cause}",
        MONEY,
        sum_of(parts),
        source=PRACTICE,
    )
    return figure(
        f"{prefix}_false_gain",
        f"Saving from {cause} that is not counted",
        MONEY,
        maximum(0, before - without(before)),
        source=PRACTICE,
        note="Lost power is taken as worth at least what it would have cost.",
    )


full_supply = Case("full_supply", "{}, with no blackouts", {grid_availability: 1})
_plain = replace(
    energy_adjustment, name="energy_price_adjustment", label="Energy delivered, at its economic cost"
)
uncounted_saving = false_gain(
    "blackout", "blackouts", [project_npv, *OTHER_ADJUSTMENTS, pv(_plain)], full_supply
)
_uncorrected = Case("uncorrected", "{}, with any saving from blackouts", {energy_adjustment: _plain})
_before = uncounted_saving.reads()[0]
_corrected = Case(
    "corrected",
    "{}, with neither gain nor loss from blackouts",
    {uncounted_saving: _before - full_supply(_before)},
)

REPLACEMENTS: tuple[Node, ...] = (
    flow(
        energy_adjustment.name,
        "Energy at its economic cost, with no gain from blackouts",
        _plain - uncounted_saving / pv(GRID.grown_demand) * GRID.grown_demand,
        source=PRACTICE,
    ),
    *(
        decision.acres_to_break_even(each.name, each.label, npv, [case(npv) for case in cases])
        for each, npv, cases in (
            # A scheme that covers its fixed costs loses by a blackout, so nothing is corrected there.
            (decision.break_even_acres, economic_npv, [_uncorrected]),
            # Weights can bring the social NPV to zero while the correction still applies.
            (decision.social_break_even_acres, social_npv, [_uncorrected, _corrected]),
        )
    ),
)

financial_effect, economic_effect, social_effect = (
    figure(
        f"blackout_{kind}_effect",
        f"Effect of blackouts on the {kind} NPV",
        MONEY,
        npv - full,
        source=PRACTICE,
    )
    for kind, npv, full in (
        ("financial", financial_npv, full_supply(financial_npv)),
        ("economic", economic_npv, full_supply(_before)),
        ("social", social_npv, full_supply(_uncorrected(social_npv))),
    )
)
RESULTS = (financial_effect, economic_effect, uncounted_saving)
SECTION = Section(
    "blackouts",
    "Blackouts",
    "What blackouts do to the result",
    "A supplier that sells below cost saves money in a blackout. Stage 2 never counts that as a gain.",
    [
        Block(
            "With and without blackouts", [uncounted_saving, financial_effect, economic_effect, social_effect]
        )
    ],
)

SOCIAL_GAIN = check(
    "blackout_social_gain",
    "Blackouts do not raise the social NPV",
    fails=social_effect > check_tolerance,
    severity="warning",
    message=(
        "Blackouts raise the social NPV by {blackout_social_effect}, "
        "because stages 3 and 4 weigh some groups' savings from them above other groups' losses."
    ),
    remedy="Do not count that as a gain: read the social NPV at a grid_availability of 100%.",
    blames=[grid_availability],
)
# For a model without the correction, whose availability may be edited in its workbook.
UNCORRECTED = check(
    "no_blackouts",
    "The grid is fully available; if it is not, run again, or blackouts may show as a gain",
    fails=grid_availability < 1,
    severity="warning",
    blames=[grid_availability],
)
