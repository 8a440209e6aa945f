"""A cost overrun, a delay and a shortfall of benefits, singly and together."""

from __future__ import annotations

from dataclasses import dataclass

from appraisal.formula import Block, Case, Comparison, Figure, Input, Node, Operand, Section, figure
from appraisal.model.economic import economic_benefits, economic_costs, economic_npv
from appraisal.model.financial import capital_cost, financial_costs, financial_npv, financial_receipts
from appraisal.model.sources import PRACTICE
from appraisal.model.timing import GRID, LATEST_START, first_operating_year
from appraisal.model.units import COUNT, MONEY, SHARE, YEAR_NUMBER, YEARS

overrun = Input(
    "stress_cost_overrun",
    "Cost overrun to test",
    SHARE,
    "On capital, and so on upkeep.",
    maximum=5,
    scope="run",
)
delay = Input(
    "stress_delay_years",
    "Delay to test",
    YEARS,
    "Capital is spent on time; operation starts late, and lasts as long.",
    maximum=LATEST_START,
    whole=True,
    scope="run",
)
shortfall = Input(
    "stress_benefit_shortfall",
    "Shortfall of benefits to test",
    SHARE,
    "Costs stay as they are.",
    maximum=1,
    scope="run",
)
sensitivity_step = Input(
    "sensitivity_step",
    "Change in each input for the tornado chart",
    SHARE,
    above_minimum=True,
    maximum=1,
    scope="run",
)
risk_draws = Input(
    "risk_draws", "Draws in the risk analysis", COUNT, minimum=100, maximum=100_000, whole=True, scope="run"
)
risk_seed = Input(
    "risk_seed",
    "Seed of the risk analysis",
    COUNT,
    "The same seed gives the same draws.",
    whole=True,
    scope="run",
)

_overrun_capital = figure(
    "capital_cost_with_overrun",
    "Capital cost with the overrun",
    MONEY,
    capital_cost * (1 + overrun),
    source=PRACTICE,
)
_late_start = figure(
    "delayed_start",
    "First year of operation, delayed",
    YEAR_NUMBER,
    first_operating_year + delay,
    source=PRACTICE,
)
delayed_last_year = figure(
    "delayed_end", "Last year of operation, delayed", YEAR_NUMBER, GRID.last_year + delay, source=PRACTICE
)


@dataclass(frozen=True)
class Stress:
    label: str
    financial_npv: Figure
    economic_npv: Figure


def _stress(key: str, label: str, swaps: dict[Node, Operand], *, falls_short: bool) -> Stress:
    case = Case(key, f"{{}} ({label.lower()})", swaps)

    def stressed(npv: Figure, gains: Figure, costs: Figure) -> Figure:
        if swaps:
            gains, costs = case(gains), case(costs)
        formula = (gains * (1 - shortfall) if falls_short else gains) - costs
        return figure(f"{key}_{npv.name}", case.label.format(npv.label), MONEY, formula, source=PRACTICE)

    return Stress(
        label,
        stressed(financial_npv, financial_receipts, financial_costs),
        stressed(economic_npv, economic_benefits, economic_costs),
    )


_OVERRUN: dict[Node, Operand] = {capital_cost: _overrun_capital}
_DELAY: dict[Node, Operand] = {first_operating_year: _late_start}
STRESSES = (
    _stress("overrun", "Cost overrun", _OVERRUN, falls_short=False),
    _stress("delay", "Delay", _DELAY, falls_short=False),
    _stress("shortfall", "Benefit shortfall", {}, falls_short=True),
    _stress("stressed", "All three", _OVERRUN | _DELAY, falls_short=True),
)

SECTION = Section(
    "stress",
    "Stress",
    "Overrun, delay and shortfall",
    "Stages 1 and 2 again, with each setback alone and with all three together.",
    [
        Block("The setbacks", [overrun, delay, shortfall]),
        Block("Sensitivity and risk", [sensitivity_step, risk_draws, risk_seed]),
        *(Block(each.label, [each.financial_npv, each.economic_npv]) for each in STRESSES),
    ],
    [
        Comparison(
            "The setbacks side by side",
            ["Financial NPV", "Economic NPV"],
            [
                ("As appraised", [financial_npv, economic_npv]),
                *((each.label, [each.financial_npv, each.economic_npv]) for each in STRESSES),
            ],
        )
    ],
    one_village_only=True,
)
