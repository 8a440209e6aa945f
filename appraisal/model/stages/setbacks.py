"""A cost overrun, a delay and a shortfall of benefits, singly and together."""

from __future__ import annotations

from collections.abc import Sequence

from appraisal.formula import Block, Case, Expr, Figure, Input, Node, Operand, figure, phrase
from appraisal.model.common import Names
from appraisal.model.options import local
from appraisal.model.sources import PRACTICE
from appraisal.model.timing import LATEST_START, first_operating_year
from appraisal.model.units import COUNT, SHARE, YEAR_NUMBER, YEARS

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

SETTINGS = (
    Block("The setbacks", [overrun, delay, shortfall]),
    Block("Sensitivity and risk", [sensitivity_step, risk_draws, risk_seed]),
)
LABELS = {
    "overrun": "Cost overrun",
    "delay": "Delay",
    "shortfall": "Benefit shortfall",
    "stressed": "All three",
}
_LATE_STARTS: dict[Node, Operand] = {
    year: figure(
        f"delayed_{year.name}",
        phrase("{label}, delayed", label=year.label),
        YEAR_NUMBER,
        year + delay,
        source=PRACTICE,
    )
    for year in (first_operating_year, local.first_operating_year)
}


def delayed(settled: Sequence[Node]) -> Case:
    return Case("late", "{label}, delayed", _LATE_STARTS, tuple(settled))


def setbacks(
    names: Names, name: str, label: str, totals: tuple[Node, Node], tied: tuple[Expr, Expr], late: Case
) -> dict[str, Figure]:
    """An NPV under each setback, by key.

    `totals` are its gains and costs; `tied`, what of each follows capital.
    """
    parts = (
        names.money(
            f"{name}_gains_on_capital", phrase("{label}: gains that follow the capital", label=label), tied[0]
        ),
        names.money(
            f"{name}_costs_on_capital", phrase("{label}: costs that follow the capital", label=label), tied[1]
        ),
    )
    gains, costs = totals
    late_gains, late_costs = (
        late(total) + overrun * late(part) for total, part in zip(totals, parts, strict=True)
    )
    formulas = {
        "overrun": gains - costs + overrun * (parts[0] - parts[1]),
        "delay": late(gains) - late(costs),
        "shortfall": gains * (1 - shortfall) - costs,
        "stressed": late_gains * (1 - shortfall) - late_costs,
    }
    return {
        key: names.money(
            f"{key}_{name}", phrase("{label} ({setback:lower})", label=label, setback=LABELS[key]), formula
        )
        for key, formula in formulas.items()
    }
