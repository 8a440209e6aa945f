"""An option's yearly statement in current prices, and what the owner, the lender and a home make of it."""

from __future__ import annotations

from dataclasses import replace

from appraisal.formula import (
    Block,
    Check,
    Expr,
    Figure,
    Node,
    Return,
    all_of,
    highest,
    lowest,
    maximum,
    phrase,
    sum_of,
    total,
    where,
)
from appraisal.model.common import NOBODY, check_tolerance, net, product
from appraisal.model.customers.classes import DOMESTIC
from appraisal.model.finance import tax, terms
from appraisal.model.finance.loan import Loan
from appraisal.model.lines import CONSUMERS, PROJECT, Line
from appraisal.model.options.option import Option
from appraisal.model.run import Run
from appraisal.model.stages.financial import FinancialStage
from appraisal.model.stages.indicators import rate_of_return
from appraisal.model.structure import Stated
from appraisal.model.units import MONEY_PER_CONNECTION, RATIO, SHARE


def is_financed(stated: Stated) -> bool:
    return stated(*terms.TRIGGERS)


def _heading(line: Line) -> str:
    """Where one of the project's lines stands in the statement."""
    if line.purpose in ("bills", "residual"):
        return line.purpose
    if line.payer == PROJECT:
        return line.purpose if line.purpose in ("building", "renewal", "correction") else "running"
    return "support" if line.kind == "transfer" and line.payer != CONSUMERS else "income"


class Finance:
    def __init__(self, option: Option, financial: FinancialStage, run: Run) -> None:
        self._option, self._names, self._stated = option, option.names, run.stated
        stated, names, service = run.stated, option.names, option.service
        self._index = terms.price_index if stated(terms.inflation) else None
        # The rows of the statement that the run has, each with its sign in the owner's flow.
        self.rows: list[tuple[int, Figure]] = []

        def lines(*headings: str) -> list[Node]:
            return [line.flow for line in financial.lines if _heading(line) in headings]

        billed = product(sum_of(lines("bills")), terms.tariff_index if self._index is not None else None)
        self.revenue = self._row(1, "revenue", "Bills and fees", billed)
        income = self._inflated(1, "income", "Other income", lines("income"))
        running = self._inflated(-1, "running", "Running costs", lines("running"))
        support = self._inflated(1, "support", "Grants among the items", lines("support"))
        # A quotation differs from the estimate mostly in what the building costs.
        building = self._inflated(-1, "building", "Spending on building", lines("building", "correction"))
        renewal = self._inflated(-1, "renewal", "Enlargement and replacement", lines("renewal"))
        residual = self._inflated(1, "residual", "Residual value", lines("residual"))
        operating = sum_of([self.revenue, *income]) - sum_of(running)
        unfunded = sum_of(building)

        connecting = product(service.connections * service.timing.connecting, self._index)
        if stated(terms.capital_grant_share):
            unfunded -= self._row(1, "capital_grant", "Capital grant", terms.capital_grant_share * unfunded)
        if stated(terms.grant_per_connection):
            self._row(1, "connection_grant", "Grant for connections", terms.grant_per_connection * connecting)

        self.loan = loan = Loan(names, service.timing, unfunded) if stated(terms.loan_share) else None
        if loan is not None:
            self.rows += [(1, loan.drawn), (-1, loan.interest), (-1, loan.repaid)]
        self.depreciation: Figure | None = None
        if stated(tax.tax_rate):
            self.depreciation = self._depreciation(sum_of([*building, *renewal]))
            profit = sum_of([operating, *support, *residual]) - self.depreciation
            operating -= self._row(
                -1, "tax", "Tax", tax.tax_rate * (profit - loan.interest if loan else profit)
            )

        self.owner_flow = names.money("owner_flow", "Owner's flow, in current prices", net(self.rows))
        self.equity_return = self._return()
        self.debt_cover: Figure | None = None
        self.least_debt_cover = self._debt_cover(loan, operating) if loan else None
        self.viability_gap: Figure | None = None
        self.gap_per_connection: Figure | None = None
        if stated(terms.equity_return):
            self._gap(connecting)
        self.bill_share = self._affordability()
        figures = (self.least_debt_cover, self.viability_gap, self.gap_per_connection, self.bill_share)
        self.results: list[Figure] = [
            self.equity_return.rate,
            *(each for each in figures if each is not None),
        ]
        self.checks: list[Check] = [loan.check] if loan else []

    def _return(self) -> Return:
        """An early grant and later renewals can put a root at a high rate, though the owner loses."""
        found = rate_of_return(
            self._names, "equity_root", "Rate at which the owner's flows are worth 0", self.owner_flow
        )
        loses = all_of(found.rate > 0, total(self.owner_flow) < 0)
        rate = self._names.figure(
            "equity_irr",
            "Return on equity",
            found.rate.unit,
            found.rate,
            unless=[(loses, "the owner gets back less than is put in")],
        )
        return replace(found, rate=rate)

    def _row(self, sign: int, name: str, label: str, formula: Expr) -> Figure:
        row = self._names.money(f"current_{name}", phrase("{label}, in current prices", label=label), formula)
        self.rows.append((sign, row))
        return row

    def _inflated(self, sign: int, name: str, label: str, flows: list[Node]) -> list[Figure]:
        """No row where there is no such line."""
        return [self._row(sign, name, label, product(sum_of(flows), self._index))] if flows else []

    def _depreciation(self, capital: Expr) -> Figure:
        names, solar = self._names, self._option.solar_spending
        parts = []
        if solar is not None and self._stated(tax.solar_write_off):
            row = names.money(
                "current_solar_capital",
                "Spending on solar equipment, in current prices",
                product(solar, self._index),
            )
            parts, capital = [tax.SOLAR.yearly(row)], capital - row
        rest = names.money(
            "current_other_capital", "Spending written off in equal parts, in current prices", capital
        )
        return names.money(
            "tax_depreciation", "Tax depreciation", sum_of([*parts, tax.STRAIGHT_LINE.yearly(rest)])
        )

    def _debt_cover(self, loan: Loan, cash: Expr) -> Figure:
        names = self._names
        self.cash_for_debt = names.money(
            "cash_for_debt", "Cash after tax, before capital, grants and debt", cash
        )
        due = names.money(
            "debt_service",
            "Interest and principal due in operation",
            (loan.interest + loan.repaid) * self._option.service.timing.operating,
        )
        self.debt_service, is_due = due, due > check_tolerance
        self.debt_cover = cover = names.figure(
            "debt_cover", "Debt cover", RATIO, where(is_due, self.cash_for_debt / due, 0)
        )
        most = names.figure("highest_debt_cover", "Highest debt cover", RATIO, highest(cover))
        candidates = names.figure(
            "debt_cover_if_due",
            "Debt cover, or its highest in a year with nothing due",
            RATIO,
            where(is_due, cover, most),
        )
        return names.figure(
            "least_debt_cover",
            "Lowest debt cover",
            RATIO,
            lowest(candidates),
            unless=[(highest(due) <= check_tolerance, "there is no debt")],
        )

    def _gap(self, connecting: Expr) -> None:
        names, factor = self._names, terms.equity_discount_factor
        self.viability_gap = gap = names.money(
            "viability_gap",
            "Viability gap",
            maximum(0, -total(self.owner_flow, factor)),
            note="The further grant in year 0 that would give the owner the return that is needed.",
        )
        paid = names.figure(
            "indexed_connections", "Connections made, times the index of prices", RATIO, connecting
        )
        self.gap_per_connection = names.figure(
            "gap_closing_grant",
            "Further grant per connection that closes the gap",
            MONEY_PER_CONNECTION,
            gap / total(paid, factor),
            note="In constant prices, paid in the year of connection, on top of any grant already given.",
            unless=[(self._option.service.connections <= 0, NOBODY)],
        )

    def _affordability(self) -> Figure | None:
        homes = self._option.service.uses.get(DOMESTIC.key)
        if homes is None or not self._stated(terms.household_income):
            return None
        share = homes.yearly_bill / terms.household_income
        return self._names.figure(
            "bill_share_of_income", "A home's bill as a share of its income", SHARE, share
        )

    def blocks(self) -> list[Block]:
        title, loan = self._names.title, self.loan
        beside = (loan.balance if loan else None, self.depreciation, self.debt_cover)
        return [
            Block(title("Yearly statement"), [*(row for _, row in self.rows), self.owner_flow]),
            Block(title("Debt and tax"), [row for row in beside if row is not None]),
            Block(title("Results"), [*self.results, self.equity_return.other]),
        ]
