"""The model against a plain loop over villages and years, which must first give the same figures."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
import numpy_financial as npf

from appraisal.analysis.programme import ProgrammeAppraisal
from appraisal.analysis.results import columns_of
from appraisal.inputs.loading import load_inputs
from benchmarks.measuring import best_of, show, villages

MANY, FEW = 200_000, 500
CLASSES = ("domestic", "agricultural", "industrial", "commercial")
FIGURES = (
    "financial_npv",
    "economic_npv",
    "savings_adjusted_npv",
    "social_npv",
    "financial_irr",
    "economic_irr",
)
READ = (
    *(f"{prefix}{each}" for prefix in ("", "kwh_", "tariff_") for each in CLASSES),
    *(
        "ht_km",
        "ht_cost_per_km",
        "lt_km",
        "lt_cost_per_km",
        "transformer_cost",
        "om_share",
        "energy_cost_per_kwh",
    ),
    *("discount_rate", "first_operating_year", "operating_years", "demand_build_up_years", "acres"),
    *("border_gain_per_acre", "market_gain_per_acre", "extra_wages_per_acre", "shadow_wage_ratio"),
    *("pumpset_cost", "pumpset_life", "pumpset_running_cost", "investment_value", "private_savings_factor"),
    *("consumer_weight", "landowner_weight", "worker_weight"),
)


def by_loop(v: Mapping[str, float], build: list[float]) -> list[float]:
    capital = v["ht_km"] * v["ht_cost_per_km"] + v["lt_km"] * v["lt_cost_per_km"] + v["transformer_cost"]
    cash, crops, incomes, wages, pumps = [], [], [], [], []
    for year in range(int(v["first_operating_year"] + v["operating_years"])):
        age = year - v["first_operating_year"] + 1
        share = min(1, max(0, age) / v["demand_build_up_years"])
        margin = sum(v[c] * v[f"kwh_{c}"] * (v[f"tariff_{c}"] - v["energy_cost_per_kwh"]) for c in CLASSES)
        cash.append(margin * share - capital * (build[year] + v["om_share"] * (age > 0)))
        crops.append(v["acres"] * v["border_gain_per_acre"] * share)
        incomes.append(v["acres"] * v["market_gain_per_acre"] * share)
        wages.append(v["acres"] * v["extra_wages_per_acre"] * (1 - v["shadow_wage_ratio"]) * share)
        is_bought = age > 0 and (age - 1) % v["pumpset_life"] == 0
        pumps.append(v["agricultural"] * (v["pumpset_cost"] * is_bought + v["pumpset_running_cost"] * share))
    project, crop, income, wage, pump = (
        npf.npv(v["discount_rate"], row) for row in (cash, crops, incomes, wages, pumps)
    )
    consumers, landowners = pump - project, income - pump - crop
    savings = project + crop + (project + crop - income - wage) * (v["investment_value"] - 1)
    savings += (consumers + landowners) * v["private_savings_factor"]
    social = savings + consumers * (v["consumer_weight"] - 1) + landowners * (v["landowner_weight"] - 1)
    social += wage * (v["worker_weight"] - 1)
    return [project, project + crop, savings, social, npf.irr(cash), npf.irr(np.add(cash, crops))]


def main() -> None:
    inputs = load_inputs(villages(MANY))
    few = inputs.evaluation.select(slice(FEW))
    rows = [{name: float(np.nan_to_num(few.number(name, row))) for name in READ} for row in range(FEW)]
    build = few.series("build_shares").tolist()
    ours = np.array([few.column(name) for name in FIGURES]).T
    np.testing.assert_allclose(ours, [by_loop(row, build) for row in rows], rtol=1e-7, atol=1e-7)

    loop = best_of(3, lambda: [by_loop(row, build) for row in rows]) / FEW
    same = best_of(3, lambda: columns_of(inputs, [inputs.model[name] for name in FIGURES])) / MANY
    whole = best_of(3, lambda: sum(map(len, ProgrammeAppraisal.of(inputs).result_blocks()))) / MANY
    show("Plain loop with numpy-financial, a village", f"{loop * 1e6:,.0f} µs")
    show("The same stages and two IRRs by the model: times faster", f"{loop / same:,.0f}", "200")
    show("Every column of results.csv against that loop: times faster", f"{loop / whole:,.0f}")


if __name__ == "__main__":
    main()
