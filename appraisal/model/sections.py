"""The order and grouping in which figures are shown. What no section needs is left out of the model."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from appraisal.formula import YEAR, Block, Check, Comparison, Node, Section, check, highest
from appraisal.model import (
    budget,
    conversion,
    crops,
    demand_curve,
    distribution,
    energy,
    feeders,
    items,
    national,
    pumps,
    timing,
    transformers,
)
from appraisal.model.customers import estimates
from appraisal.model.customers.classes import AGRICULTURAL, DOMESTIC
from appraisal.model.customers.use import MeteredUse
from appraisal.model.finance import tax, terms
from appraisal.model.options import local
from appraisal.model.options.minigrid import physics
from appraisal.model.stages import setbacks
from appraisal.model.stages.appraisal import Appraisal

if TYPE_CHECKING:
    from appraisal.model.assembly import Model


def of(model: Model, last_year: Node) -> list[Section]:
    """In the order of a workbook's sheets."""
    run, stated = model.run, model.run.stated
    others = [each for each in model.appraisals.values() if each is not model.grid]
    return [
        run.customers.section(),
        feeders.section(stated, model.grid_option.shared_capital),
        *([demand_curve.SECTION] if model.structure.demand_curve else []),
        Section(
            "timing",
            "Timing",
            "Timing and discounting",
            "Each flow is an amount times one of these rows, "
            "so its present value is that amount times the row's.",
            [timing.DISCOUNTING, run.grid_timing.block("Building and operation of the grid")],
        ),
        replace(
            national.SECTION,
            blocks=[*conversion.blocks(stated), *national.SECTION.blocks, run.shadow_prices.block()],
        ),
        energy.section(stated),
        crops.SECTION,
        items.section(run),
        *_grid(model),
        *([run.local.section([each.service for each in others])] if others else []),
        *_other_offers(model),
        *_minigrid_business(model),
        _recommendation(model),
        *_finance(model),
        _setbacks(model),
        *model.supply.sections,
        budget.SECTION,
        _checks_section(list(_checks(model, last_year))),
        *([_catalogue_only(model)] if stated.is_catalogue else []),
    ]


def _grid(model: Model) -> list[Section]:
    grid, full = model.grid, model.grid.full_cost
    both_ways = zip(grid.stages[1:], (full.economic_npv, *full.social.npvs), strict=True)
    return [
        Section(
            "financial",
            "1 Financial",
            "The grid, stage 1: financial appraisal",
            "The supplier's receipts less its costs, at the prices that it pays and charges.",
            [*grid.option.blocks, *grid.service.blocks(), *grid.financial.blocks()],
        ),
        Section(
            "economic",
            "2 Economic",
            "The grid, stage 2: economic appraisal",
            "What the scheme really adds and uses up. Bills, "
            "fees and grants only move money, so they are left out.",
            [Block("Conventions", [pumps.count_farm_costs]), *grid.economic.blocks(), model.adjustments],
            [grid.cost_comparison()],
        ),
        Section(
            "ledger",
            "Ledger",
            "The grid: who gains and who loses",
            "Present values by group. Stages 3 and 4 weigh the gains of the ledger in use.",
            grid.ledger.blocks(),
            [grid.ledger.comparison()],
        ),
        Section(
            "social",
            "3-5 Social",
            "The grid, stages 3 to 5: savings, distribution and merit",
            "Gains weighed by who saves, by who is poor, and by merit; "
            "then again with the farmers' costs counted.",
            [*grid.social.blocks(), *full.blocks()],
            [
                Comparison(
                    "The stages both ways",
                    ["As appraised", "At full cost"],
                    [(one.label, [one, other]) for one, other in both_ways],
                )
            ],
        ),
        Section(
            "decision",
            "Grid figures",
            "The grid: returns, subsidy and break-even values",
            "Rates of return, ratios, and the values at which the scheme would just break even.",
            [
                *grid.indicators.blocks(),
                Block("Other figures", [grid.economic_adjustment, grid.npv_without_carbon]),
                *model.break_even.blocks,
            ],
        ),
    ]


def _other_offers(model: Model) -> list[Section]:
    sheets: dict[str, Section] = {}
    for offer in model.offers[1:]:
        sheet, appraisal = sheets.get(offer.sheet.key, offer.sheet), model.appraisals.get(offer.key)
        sheets[sheet.key] = replace(
            sheet,
            blocks=[*sheet.blocks, *offer.blocks, *(appraisal.blocks() if appraisal else [])],
            comparisons=[*sheet.comparisons, *([appraisal.cost_comparison()] if appraisal else [])],
        )
    return list(sheets.values())


def _minigrid_business(model: Model) -> list[Section]:
    if model.investor is None or model.arrival is None:
        return [model.quotation.section] if model.quotation else []
    return [
        Section(
            "investor",
            "Investor",
            "The investor in a mini-grid",
            "Tax, the tariff that recovers the costs, and what is left if the grid arrives.",
            [*model.investor.blocks, *model.arrival.blocks],
            [model.arrival.comparison],
        )
    ]


def _side_by_side(appraisal: Appraisal) -> dict[str, Node]:
    full, indicators = appraisal.full_cost, appraisal.indicators
    return {
        "Economic NPV at full cost": full.economic_npv,
        "Economic IRR at full cost": full.economic_return.rate,
        "Benefit-cost ratio at full cost": full.bcr,
        "Social NPV at full cost": full.social_npv,
        "Financial NPV": appraisal.financial.npv,
        "Capital cost": indicators.investment,
        "Subsidy": indicators.subsidy,
        "Share of demand that is met": indicators.demand_met,
        "Economic cost per kWh": indicators.economic_cost_per_kwh,
    }


def _recommendation(model: Model) -> Section:
    columns = [_side_by_side(each) for each in model.appraisals.values()]
    rows = [(label, [column[label] for column in columns]) for label in columns[0]]
    rows.append(("NPV if eligible", [each.eligible_npv for each in model.choice.candidates.values()]))
    return Section(
        "recommendation",
        "Choice",
        "The recommendation",
        "The eligible option with the highest NPV at full cost, "
        "if that is a gain or the village must be served.",
        [*model.choice.blocks(), *model.recommended.blocks(), *_as_built(model)],
        [Comparison("The options side by side", [each.label for each in model.appraisals.values()], rows)],
    )


def _as_built(model: Model) -> list[Block]:
    figures, npv = model.grid.indicators, model.choice.candidates[model.grid.key].npv
    nodes = [
        model.recommended.of(model.grid.key, each) for each in (npv, figures.investment, figures.subsidy)
    ]
    # The programme's yearly table is summed from these, and no figure as built need read them.
    flows = [model.grid.full_cost.benefit_flow, model.grid.full_cost.cost_flow]
    blocks = [Block("The grid, on the lines that are built", nodes), Block("The grid, year by year", flows)]
    return blocks if model.structure.shares_lines else []


def _finance(model: Model) -> list[Section]:
    blocks = [block for each in model.appraisals.values() if each.finance for block in each.finance.blocks()]
    introduction = "Grants, debt and tax, in current prices. They move none of the five stages."
    return (
        [Section("finance", "Finance", "Finance", introduction, [terms.block(model.run.stated), *blocks])]
        if blocks
        else []
    )


def _setbacks(model: Model) -> Section:
    grid, recommended = model.grid, model.recommended
    by_setback = {
        label: [recommended.setbacks[key], grid.financial_setbacks[key], grid.setbacks[key]]
        for key, label in setbacks.LABELS.items()
    }
    return Section(
        "stress",
        "Setbacks",
        "Overrun, delay and shortfall",
        "Each setback alone and all three together, with the choice of option held.",
        [*setbacks.SETTINGS, *(Block(label, nodes) for label, nodes in by_setback.items())],
        [
            Comparison(
                "The setbacks side by side",
                ["Economic NPV as recommended", "Financial NPV of the grid", "Economic NPV of the grid"],
                [
                    ("As appraised", [recommended.economic_npv, grid.financial.npv, grid.economic.npv]),
                    *by_setback.items(),
                ],
            )
        ],
        one_village_only=True,
    )


def _checks(model: Model, last_year: Node) -> Iterator[Check]:
    run, customers = model.run, model.customers
    yield from (*customers.checks(), *timing.CHECKS, *national.CHECKS, *distribution.CHECKS, *crops.CHECKS)
    yield from timing.TAKE_UP_CHECKS if customers.has_take_up else ()
    diesel = AGRICULTURAL.displaced_price if run.stated(AGRICULTURAL.displaced_price) else None
    yield from pumps.checks(customers.pumps.count if customers.pumps else None, diesel)
    yield from (
        use.evidence_check() for use in model.grid.service.uses.values() if isinstance(use, MeteredUse)
    )
    yield from (use.curve.slope_check() for use in model.grid.service.uses.values() if use.curve)
    yield from (*run.shadow_prices.checks(), *items.checks(run), *terms.checks(run.stated, model.structure))
    yield from local.CHECKS if len(model.offers) > 1 else ()
    yield from (each for offer in model.offers for each in offer.checks)
    services = dict.fromkeys(each.service for each in model.appraisals.values())
    yield from (each for one in services for each in one.checks())
    for appraisal in model.appraisals.values():
        yield from (*appraisal.checks(), *(appraisal.finance.checks if appraisal.finance else ()))
    yield from [tax.CHECK] if model.investor or model.grid.finance else []
    yield from (*model.break_even.checks, *model.choice.checks)
    yield from demand_curve.CHECKS if model.structure.demand_curve else ()
    yield check(
        "enough_years", "The sheets hold enough years", fails=last_year > highest(YEAR), severity="integrity"
    )


def _checks_section(checks: Sequence[Check]) -> Section:
    titles = {"integrity": "The arithmetic", "error": "The inputs", "warning": "Warnings"}
    return Section(
        "checks",
        "Checks",
        "Checks",
        "Each is 0 where all is well, and 1 where it is not.",
        [
            Block(title, [each for each in checks if each.severity == severity])
            for severity, title in titles.items()
        ],
    )


def displaced_inputs(model: Model) -> list[Node]:
    """What a tariff or an hourly file takes the place of is still known, so typing it draws a warning."""
    structure, classes = model.structure, model.customers.classes
    nodes: list[Node] = [
        each.tariff for each in classes if any(form.key == each.key for form in structure.tariffs)
    ]
    if structure.hourly_load:
        nodes += [each.load_shape for each in classes]
    in_use = physics.sun_nodes(structure.sun)
    return [*nodes, *(node for node in physics.sun_nodes("monthly") if node not in in_use)]


def _catalogue_only(model: Model) -> Section:
    """The inputs that stand in for others, so that no one run reads both."""
    rates = [each.per_household for each in model.customers.classes if each is not DOMESTIC]
    return Section(
        "estimates",
        "Estimates",
        "Estimates for short lists",
        "For lists of villages that give no connections, low-tension line or transformers.",
        [
            Block("Estimates", [*estimates.BLOCK.nodes, *rates, *transformers.ESTIMATED_FROM]),
            Block("Not used", displaced_inputs(model)),
        ],
    )
