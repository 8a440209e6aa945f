"""Stage 1: what the supplier spends and receives."""

from __future__ import annotations

import numpy as np

from appraisal.formula import Node
from appraisal.model import financial
from appraisal.model.financial import capital_cost, financial_costs, financial_npv, financial_receipts
from appraisal.model.timing import financial_pv
from appraisal.report.charts import Chart, column_chart, money_axis, number_axis
from appraisal.report.common.stages import own_financial_rate
from appraisal.report.subject import Context, Village
from appraisal.report.tables import Column, Row, Table, numbers, rounding_note, row
from appraisal.report.wording import paragraph


def build(village: Village) -> Context:
    return {
        "result": paragraph(_result(village), *village.caveats(financial_npv)),
        "capital": _capital(village),
        "account": _account(village),
        "chart": yearly_chart(village, financial.net_cash_flow, "The supplier's net cash flow in each year"),
    }


def _result(village: Village) -> str:
    size = village.words.size(village.number(financial_npv))
    outcome = {
        -1: f"It loses {size}, which is the subsidy that the scheme needs.",
        0: "It breaks even.",
        1: f"It gains {size}, so the scheme needs no subsidy.",
    }[village.sign(financial_npv)]
    return (
        f"Discounted at {own_financial_rate(village) or village.rate}, "
        f"the supplier receives {village.money(financial_receipts)} "
        f"and spends {village.money(financial_costs)}. {outcome}"
    )


def _capital(village: Village) -> Table | None:
    items = [item for item in village.model.capital_items if village.sign(item)]
    if not items:
        return None
    return Table(
        "Capital cost, before discounting",
        [Column("Item"), numbers(village.words.symbol, 40)],
        [
            *(row(item.label.removesuffix(", capital"), village.digits(item)) for item in items),
            row(capital_cost.label, village.digits(capital_cost), kind="total"),
        ],
        rounding_note((map(village.number, items), village.number(capital_cost))),
    )


def _account(village: Village) -> Table:
    rows: list[Row] = []
    sums = [
        (
            [village.number(financial_receipts), -village.number(financial_costs)],
            village.number(financial_npv),
        )
    ]
    for side, total in ((1, financial_receipts), (-1, financial_costs)):
        values = {
            line.flow.label: village.number(financial_pv(line.flow))
            for line in financial.LINES
            if line.sign == side and village.sign(financial_pv(line.flow))
        }
        rows += [row(label, village.words.digits(value)) for label, value in values.items()]
        if len(values) != 1:
            rows.append(row(total.label, village.digits(total), kind="subtotal"))
        else:
            rows[-1] = Row(rows[-1].cells, "subtotal")
        sums.append((list(values.values()), village.number(total)))
    rows.append(row(financial_npv.label, village.digits(financial_npv), kind="total"))
    columns = [Column("Item"), numbers(village.words.symbol, 40)]
    return Table("Receipts less costs, in present value", columns, rows, rounding_note(*sums))


def yearly_chart(village: Village, flow: Node, title: str) -> Chart | None:
    values = np.trim_zeros(village.evaluation.series(flow), "b")
    if not len(values):
        return None
    years = number_axis(village.words, "Year", least_step=1)
    return column_chart(
        title, range(len(values)), values, years, money_axis(village.words, "Before discounting")
    )
