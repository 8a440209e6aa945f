"""Stage 1: the scheme as its supplier sees it."""

from __future__ import annotations

from dataclasses import dataclass

from appraisal.formula import (
    Block,
    Expr,
    Figure,
    Input,
    Section,
    check,
    figure,
    maximum,
    otherwise,
    sum_of,
    total,
)
from appraisal.model.common import Line, differ, flow, net
from appraisal.model.energy import energy_cost_per_kwh
from appraisal.model.sources import ARITHMETIC, PRACTICE, study
from appraisal.model.timing import (
    GRID,
    build,
    consumption,
    financial_discount_factor,
    financial_pv,
    life,
    operating_years,
)
from appraisal.model.transformers import transformer_capacity, transformer_cost
from appraisal.model.units import KWH, MONEY, MONEY_A_YEAR, MONEY_PER_CONNECTION, MONEY_PER_KM, RATE, SHARE
from appraisal.model.village import CLASS_KWH, CLASSES, annual_kwh, connections, ht_km, lt_km

SOURCE = study("app. C")

ht_cost_per_km = Input("ht_cost_per_km", "Cost of high-tension line", MONEY_PER_KM)
lt_cost_per_km = Input("lt_cost_per_km", "Cost of low-tension line", MONEY_PER_KM)
connection_cost = Input(
    "connection_cost", "Cost of a connection", MONEY_PER_CONNECTION, "Paid by the supplier."
)
om_share = Input("om_share", "Upkeep as a share of capital", RATE, maximum=1)
collection_rate = Input(
    "collection_rate", "Share of bills collected", SHARE, "Theft and arrears lower it.", maximum=1
)
connection_fee = Input(
    "connection_fee", "Connection fee", MONEY_PER_CONNECTION, "Paid by the customer, once."
)
asset_life = life(
    "asset_life",
    "Life of lines and transformers",
    "Counted from first operation. Blank means that nothing of value is left at the end.",
    optional=True,
)

ht_line_cost = figure(
    "ht_line_cost", "High-tension line, capital", MONEY, ht_km * ht_cost_per_km, source=SOURCE
)
lt_line_cost = figure(
    "lt_line_cost", "Low-tension line, capital", MONEY, lt_km * lt_cost_per_km, source=SOURCE
)
connections_cost = figure(
    "connections_cost", "Connections, capital", MONEY, connections * connection_cost, source=PRACTICE
)
CAPITAL_ITEMS = (ht_line_cost, lt_line_cost, transformer_cost, connections_cost)
capital_cost = figure("capital_cost", "Capital cost", MONEY, sum_of(CAPITAL_ITEMS), source=SOURCE)
unused_life = figure(
    "unused_life",
    "Share of the assets' life left at the end",
    SHARE,
    maximum(0, 1 - operating_years / otherwise(asset_life, operating_years)),
    source=PRACTICE,
)

delivered_kwh = figure("delivered_kwh", "Energy delivered", KWH, annual_kwh * consumption, source=SOURCE)
CLASS_BILLS = {
    each.key: flow(
        f"{each.key}_bills",
        f"{each.key.capitalize()} bills",
        CLASS_KWH[each.key] * each.tariff * consumption,
        source=SOURCE,
    )
    for each in CLASSES
}
bills = flow("bills", "All bills", sum_of(CLASS_BILLS.values()), source=SOURCE)

revenue = flow("revenue", "Revenue from bills", collection_rate * bills, source=SOURCE)
fees = flow("fees", "Connection fees", connections * connection_fee * GRID.opening, source=PRACTICE)
residual_value = flow(
    "residual_value", "Residual value", capital_cost * unused_life * GRID.closing, source=PRACTICE
)
capital = flow("capital", "Capital spending", capital_cost * build, source=SOURCE)
upkeep = flow("upkeep", "Upkeep", om_share * capital_cost * GRID.operating, source=SOURCE)
energy = flow("energy", "Energy bought", energy_cost_per_kwh * delivered_kwh, source=SOURCE)


@dataclass(frozen=True)
class ServiceCost:
    """A cost of serving the customers in each year of operation, whatever supplies them and however much."""

    yearly: Figure
    flow: Figure


def service_cost(name: str, label: str, amount: Expr) -> ServiceCost:
    yearly = figure(f"yearly_{name}", f"{label} in a year", MONEY_A_YEAR, amount, source=PRACTICE)
    return ServiceCost(yearly, flow(name, label, yearly * GRID.operating, source=PRACTICE))


# The grid, the local sources and the mini-grid all bear these, each on its own timing.
SERVICE_COSTS: tuple[ServiceCost, ...] = ()

# A flow listed here enters every stage, the rates of return, the workbooks and the reports.
RECEIPTS = (revenue, fees, residual_value)
COSTS = (capital, upkeep, energy, *(each.flow for each in SERVICE_COSTS))
LINES = (*(Line(each, +1) for each in RECEIPTS), *(Line(each, -1) for each in COSTS))

net_cash_flow = flow(
    "net_cash_flow", "Net cash flow", net((line.sign, line.flow) for line in LINES), source=SOURCE
)
financial_receipts = figure(
    "financial_receipts", "Receipts, in all", MONEY, sum_of(map(financial_pv, RECEIPTS)), source=ARITHMETIC
)
financial_costs = figure(
    "financial_costs", "Costs, in all", MONEY, sum_of(map(financial_pv, COSTS)), source=ARITHMETIC
)
financial_npv = figure(
    "financial_npv",
    "Financial NPV",
    MONEY,
    financial_receipts - financial_costs,
    source=SOURCE,
    note="What the supplier gains or loses, in today's money.",
)

SECTION = Section(
    "financial",
    "1 Financial",
    "Stage 1: financial appraisal",
    "The supplier's receipts less its costs, at the prices that it pays and charges.",
    [
        Block("Capital cost", [*CAPITAL_ITEMS, capital_cost, transformer_capacity]),
        Block("Energy and bills", [delivered_kwh, *CLASS_BILLS.values(), bills]),
        Block("Cash flow", [*RECEIPTS, *COSTS, net_cash_flow]),
        Block("Present value of receipts", [*map(financial_pv, RECEIPTS), financial_receipts]),
        Block("Present value of costs", [*map(financial_pv, COSTS), financial_costs]),
        Block("Result", [financial_npv]),
    ],
)

CHECKS = (
    check(
        "financial_npv",
        "The yearly cash flow discounts to the financial NPV",
        fails=differ(total(net_cash_flow, financial_discount_factor), financial_npv),
        severity="integrity",
    ),
    check(
        "asset_life",
        "The assets last as long as the scheme runs",
        fails=asset_life < operating_years,
        severity="warning",
        message="The assets last {asset_life} of the scheme's {operating_years}, and no renewal is costed.",
        remedy="Shorten operating_years, or lengthen asset_life.",
        blames=[asset_life],
    ),
)
