"""The national parameters: each is derived from those before it, and may then be adopted."""

from __future__ import annotations

from appraisal.formula import Block, Input, Section, adoptable, check, figure, phrase
from appraisal.model.sources import study
from appraisal.model.units import FACTOR, MONEY_A_YEAR, RATE, RATIO, SHARE, YEARS

SOURCE = study("app. B")
_NO_VALUE = "i is not above s × q"


def _share(name: str, label: str, note: str = "") -> Input:
    return Input(name, label, SHARE, note, maximum=1)


import_share = _share("import_share", "Share of imports in trade")
export_share = _share("export_share", "Share of exports in trade")
import_duty = Input("import_duty", "Mean import duty", SHARE, maximum=5)
export_subsidy = _share("export_subsidy", "Mean export subsidy")
export_tax = _share("export_tax", "Mean export tax")
shadow_exchange_ratio = adoptable(
    figure(
        "shadow_exchange_ratio",
        "Shadow exchange ratio",
        FACTOR,
        1 + import_share * import_duty + export_share * (export_subsidy - export_tax),
        source=SOURCE,
        note="What foreign exchange is worth to the country, over its official price.",
    ),
    above_minimum=True,
)

output_per_investment = _share("output_per_investment", "Yearly output per unit invested")
wages_per_investment = _share("wages_per_investment", "Yearly wage bill per unit invested")
capital_product = adoptable(
    figure(
        "marginal_product_of_capital",
        "Marginal product of capital (q)",
        RATE,
        output_per_investment - wages_per_investment,
        source=SOURCE,
    ),
    maximum=1,
)
elasticity = Input(
    "utility_elasticity", "Elasticity of marginal utility (e)", RATIO, above_minimum=True, maximum=10
)
growth_per_head = Input("growth_per_head", "Growth of consumption per head", RATE, maximum=1)
consumption_rate = adoptable(
    figure(
        "consumption_rate_of_interest",
        "Consumption rate of interest (i)",
        RATE,
        elasticity * growth_per_head,
        source=SOURCE,
    ),
    maximum=1,
)
saving_rate = _share("saving_rate", "Share of returns that is saved (s)")
forgone_output = _share(
    "forgone_output_share", "Output forgone by hiring a worker, as a share of the wage (g)"
)
investment_value = adoptable(
    figure(
        "investment_value",
        "Value of investment",
        FACTOR,
        ((1 - saving_rate) * capital_product + (1 - forgone_output) * wages_per_investment)
        / (consumption_rate - saving_rate * capital_product),
        source=SOURCE,
        note="What one unit invested is worth in units consumed.",
        unless=[(consumption_rate <= saving_rate * capital_product, _NO_VALUE)],
    ),
    above_minimum=True,
)
national_wage_ratio = adoptable(
    figure(
        "national_shadow_wage_ratio",
        "National shadow wage ratio",
        FACTOR,
        forgone_output + saving_rate * (investment_value - 1),
        source=SOURCE,
        note="For comparison only: a village's wages are valued at shadow_wage_ratio.",
    )
)
private_saving_rate = _share("private_saving_rate", "Share of private income that is saved")
private_savings_factor = adoptable(
    figure(
        "private_savings_factor",
        "Savings premium on private income",
        FACTOR,
        (1 - private_saving_rate)
        * capital_product
        / (consumption_rate - private_saving_rate * capital_product)
        - 1,
        source=SOURCE,
        unless=[(consumption_rate <= private_saving_rate * capital_product, _NO_VALUE)],
    ),
    minimum=-1,
)
premium_years = Input(
    "investment_premium_years", "Years until investment is worth no more than consumption", YEARS, minimum=1
)
premium_decline = figure(
    "investment_premium_decline",
    "Mean yearly fall in the value of investment",
    RATE,
    investment_value ** (1 / premium_years) - 1,
    source=SOURCE,
)
accounting_rate = adoptable(
    figure(
        "accounting_rate_of_interest",
        "Accounting rate of interest",
        RATE,
        # The fall dies away evenly, so it starts at twice its mean.
        consumption_rate + premium_decline + premium_decline,
        source=SOURCE,
        note="For comparison only: flows are discounted at discount_rate.",
    ),
    maximum=1,
)

gini = Input(
    "gini", "Gini coefficient of consumption", RATIO, above_minimum=True, maximum=1, below_maximum=True
)
pareto = figure("pareto_parameter", "Pareto parameter (σ)", FACTOR, (1 + gini) / (gini + gini), source=SOURCE)
global_weight = adoptable(
    figure(
        "global_distribution_weight",
        "Global distribution weight (D)",
        FACTOR,
        pareto**elasticity * (pareto - 1) ** (1 - elasticity) / (elasticity + pareto - 1),
        source=SOURCE,
    ),
    above_minimum=True,
)
poverty_line = Input("poverty_line", "Poverty line per head", MONEY_A_YEAR, above_minimum=True)
income_per_head = Input("income_per_head", "National income per head", MONEY_A_YEAR, above_minimum=True)
worker_income = Input(
    "worker_income_per_head", "Income per head in a worker's home", MONEY_A_YEAR, above_minimum=True
)
consumer_weight = adoptable(
    figure(
        "consumer_weight",
        "Weight on consumers' gains",
        FACTOR,
        global_weight * (poverty_line / income_per_head) ** elasticity,
        source=SOURCE,
    )
)
worker_weight = adoptable(
    figure(
        "worker_weight",
        "Weight on workers' gains",
        FACTOR,
        (poverty_line / worker_income) ** elasticity,
        source=SOURCE,
    )
)
critical_consumption = figure(
    "critical_consumption",
    "Critical level of consumption per head",
    MONEY_A_YEAR,
    income_per_head * global_weight ** (-(1 / elasticity)),
    source=SOURCE,
    note="The level at which a private gain counts the same as a public one.",
)

SECTION = Section(
    "national",
    "National",
    "National parameters",
    "Each is derived from the values in use before it. An adopted value is used in its place.",
    [
        Block("Foreign exchange", [shadow_exchange_ratio]),
        Block(
            "Savings and investment",
            [
                capital_product,
                consumption_rate,
                investment_value,
                national_wage_ratio,
                private_savings_factor,
                accounting_rate,
            ],
        ),
        Block("Distribution", [global_weight, consumer_weight, worker_weight, critical_consumption]),
    ],
)

CHECKS = tuple(
    check(
        name,
        phrase(
            "The consumption rate of interest is above the {whose} saving rate times the product of capital",
            whose=whose,
        ),
        fails=consumption_rate <= rate * capital_product,
        severity="error",
        message=(
            "The consumption rate of interest i ({consumption_rate_of_interest}) is not above "
            "s × q ({rate} × {marginal_product_of_capital}}): "
            "reinvested returns would grow faster than they are discounted, and have no finite value."
        ),
        values={"rate": rate},
        remedy=phrase(
            "Raise consumption_rate_of_interest, or lower {name} or marginal_product_of_capital.",
            name=rate.name,
        ),
        blames=[consumption_rate, rate, capital_product],
    )
    for name, whose, rate in (
        ("investment_value", "national", saving_rate),
        ("private_savings", "private", private_saving_rate),
    )
)
