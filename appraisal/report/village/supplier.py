"""The supplier's account, the subsidy, and how the scheme is paid for."""

from __future__ import annotations

from appraisal.analysis.village_findings import supplier
from appraisal.formula import Node
from appraisal.model.timing import financial_pv
from appraisal.model.units import RATIO
from appraisal.report.blocks import Note, Part, side_by_side
from appraisal.report.common import stages, tariffs, yearly
from appraisal.report.minigrid import investor
from appraisal.report.tables import Column, Denomination, Table, numbers, row
from appraisal.report.village.accounts import amounts
from appraisal.report.village.subject import Village
from appraisal.report.wording import paragraph, sign, with_unit


def part(village: Village) -> Part:
    say, own_rate = village.say, stages.own_financial_rate(village)
    subsidy = village.focus.indicators.subsidy
    return Part(
        "supplier",
        say("village_report.supplier.title"),
        [
            paragraph(
                say(
                    "village_report.supplier.loses"
                    if village.sign(subsidy)
                    else "village_report.supplier.pays"
                ),
                say("village_report.supplier.own_rate", rate=own_rate) if own_rate else "",
                investor.tariff_gap(village),
            ),
            side_by_side(_account(village), _break_even(village)),
            Note(
                paragraph(
                    *(
                        say(f"village_report.held.{key}")
                        for key, node in _break_even_nodes(village).items()
                        if village.has(node)
                    )
                )
            ),
            investor.with_tax(village),
            *tariffs.blocks(village, village.focus),
        ],
    )


def _account(village: Village) -> Table | None:
    say, stage = village.say, village.focus.financial
    parts = [
        (village.words.text(line.label), village.number(financial_pv(line.flow))) for line in stage.received
    ]
    parts.append((say("village_report.supplier.costs"), -village.number(stage.costs)))
    parts += [(say("village_report.supplier.quotation"), -village.number(gap)) for gap in stage.quoted_gap]
    in_use = [each for each in parts if sign(each[1])]
    return amounts(
        village,
        say("village_report.supplier.account"),
        in_use,
        say("village_report.supplier.npv"),
        village.number(stage.npv),
    )


def _break_even_nodes(village: Village) -> dict[str, Node]:
    model = village.model
    if village.focus is model.grid:
        return {"tariff": model.break_even.tariff, "use": model.break_even.use.monthly_kwh}
    if model.investor and village.focus.option is model.minigrid:
        return {"tariff": model.investor.break_even_tariff, "use": model.investor.use.monthly_kwh}
    return {}


def _break_even(village: Village) -> Table | None:
    say, indicators = village.say, village.focus.indicators
    nodes = {
        "return": indicators.financial_return.rate,
        "capital": indicators.cost_per_connection,
        **({"subsidy": indicators.subsidy_per_connection} if village.sign(indicators.subsidy) else {}),
        "revenue": indicators.revenue_per_user,
        **_break_even_nodes(village),
    }
    rows = [
        row(say(f"village_report.measure.{key}"), village.cell(node, with_unit=True))
        for key, node in nodes.items()
        if village.has(node)
    ]
    return (
        Table(
            say("village_report.supplier.measures"),
            [Column(""), numbers(say("report_inputs.value"), 46)],
            rows,
            is_dense=True,
        )
        if rows
        else None
    )


def finance(village: Village) -> Part:
    statement = _statement(village) if supplier.is_financed(village.appraisal) else None
    title = village.say(
        "village_report.finance.title" if statement else "village_report.finance.affordability"
    )
    return Part("finance", title, [village.tell(supplier.finance(village.appraisal)), statement])


def _statement(village: Village) -> Table | None:
    say, words, own, series = village.say, village.words, village.focus.finance, village.evaluation.series
    assert own is not None
    flows = {
        say(f"village_report.statement.{key}"): flow
        for key, flow in supplier.statement(village.appraisal).items()
    }
    flows[say("village_report.finance.owner")] = series(own.owner_flow)
    count = yearly.in_use(list(flows.values()))
    money = Denomination(words, (abs(flow).max() for flow in flows.values()), len(flows) + 1)
    cells, headings = (
        [[money.digits(flow[year]) for flow in flows.values()] for year in range(count)],
        list(flows),
    )
    if own.debt_cover is not None and own.least_debt_cover is not None and village.has(own.least_debt_cover):
        headings.append(say("village_report.finance.cover"))
        for shown, cover, due in zip(cells, series(own.debt_cover), series(own.debt_service), strict=False):
            shown.append(words.number(cover, RATIO) if sign(due) else "")
    rows = yearly.rows(village, range(count), cells)
    return Table(
        with_unit(words, say("village_report.finance.statement"), money.name),
        [
            Column(say("report_accounts.yearly.year")),
            *(numbers(each, round(88 / len(headings), 1)) for each in headings),
        ],
        rows,
        paragraph(
            say("village_report.finance.note"),
            say("report_accounts.yearly.merged") if len(rows) < count else "",
        ),
        is_dense=True,
    )
