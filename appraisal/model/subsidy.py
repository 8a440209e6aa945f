"""The subsidy that a scheme needs, and the use and the tariff at which it would need none."""

from __future__ import annotations

from dataclasses import dataclass

from appraisal.formula import (
    YEAR,
    Block,
    Discounting,
    Expr,
    Figure,
    Node,
    Section,
    Unit,
    figure,
    flag,
    maximum,
)
from appraisal.model import financial
from appraisal.model.common import MONTHS_A_YEAR, NO_USE
from appraisal.model.sources import ARITHMETIC, subsidy_study
from appraisal.model.timing import GRID, financial_pv
from appraisal.model.units import FLAG, MONEY, MONEY_PER_CONNECTION, MONEY_PER_KWH, MONEY_PER_KWH_FINE
from appraisal.model.village import connections

KWH_A_MONTH = Unit("kWh/month")
_NOBODY = "nobody is connected"

undiscounted = Discounting(
    "undiscounted",
    "{}, sum over the years",
    figure("no_discount_factor", "Discount factor at a rate of 0", FLAG, flag(YEAR >= 0), source=ARITHMETIC),
)


@dataclass(frozen=True)
class Bills:
    """Revenue in the last block of a tariff, as two yearly rows, and the mean use from which that holds."""

    marginal: Node
    fixed: Node
    least_use: Node


@dataclass(frozen=True)
class Account:
    """One means of supply. The names and labels of its figures start with its own."""

    prefix: str
    label: str
    npv: Node
    # Yearly rows.
    net_cash_flow: Node
    revenue: Node
    # The costs that follow the kWh.
    energy: Node
    delivered_kwh: Node
    operating: Node
    caution: str = ""
    # Where the yearly rows do not stand behind the NPV, and why.
    unless_undiscounted: tuple[tuple[Expr, str], ...] = ()
    # None where every bill is in proportion to the kWh.
    bills: Bills | None = None

    def titled(self, words: str) -> str:
        return f"{self.label}, {words}" if self.label else words[0].upper() + words[1:]


def subsidy_figures(prefix: str, label: str, npv: Node) -> tuple[Figure, Figure]:
    """In all, and per connection."""
    needed = figure(
        f"{prefix}subsidy",
        label,
        MONEY,
        maximum(0, -npv),
        source=subsidy_study("eq. 1"),
        note="The grant today that would leave the supplier with no loss.",
    )
    return needed, figure(
        f"{prefix}subsidy_per_connection",
        f"{label} per connection",
        MONEY_PER_CONNECTION,
        needed / connections,
        source=subsidy_study("sec. 4"),
        unless=[(connections <= 0, _NOBODY)],
    )


def margin_and_break_even(account: Account, *, discounted: bool) -> tuple[Figure, Figure]:
    worth, bills = financial_pv if discounted else undiscounted, account.bills
    npv: Expr = account.npv if discounted else undiscounted(account.net_cash_flow)
    prefix, ending = account.prefix + "undiscounted_" * (not discounted), ", undiscounted" * (not discounted)
    energy, kwh = worth(account.energy), worth(account.delivered_kwh)
    margin = figure(
        f"{prefix}margin_per_kwh",
        account.titled(f"revenue less the cost of energy, per kWh{ending}"),
        MONEY_PER_KWH_FINE,
        (worth(bills.marginal if bills else account.revenue) - energy) / kwh,
        source=ARITHMETIC,
        unless=[(kwh <= 0, NO_USE)],
    )
    to_cover = worth(account.revenue) - energy - npv
    use = maximum(0, to_cover - worth(bills.fixed) if bills else to_cover) / (
        margin * connections * worth(account.operating) * MONTHS_A_YEAR
    )
    return margin, figure(
        f"{prefix}break_even_monthly_kwh",
        account.titled(f"break-even use per customer{ending}"),
        KWH_A_MONTH,
        use,
        source=subsidy_study("sec. 4.4"),
        note=(
            "The flat monthly use of every customer at which no subsidy is needed, "
            f"at the same {'tariffs' if bills else 'mean price'} and cost of a kWh. {account.caution}"
        ).strip(),
        unless=[
            *(() if discounted else account.unless_undiscounted),
            (margin <= 0, "a kWh earns no more than it costs"),
            *([(use < bills.least_use, "reached before the last block of the tariff")] if bills else []),
        ],
    )


def break_even_kwh(account: Account, *, discounted: bool) -> Figure:
    return margin_and_break_even(account, discounted=discounted)[1]


def undiscounted_tariff(account: Account) -> Figure:
    npv, revenue, kwh = map(undiscounted, (account.net_cash_flow, account.revenue, account.delivered_kwh))
    return figure(
        f"{account.prefix}undiscounted_break_even_tariff",
        account.titled("break-even tariff, undiscounted"),
        MONEY_PER_KWH,
        (revenue - npv) / (financial.collection_rate * kwh),
        source=subsidy_study("sec. 4.4"),
        note="The one flat price at which receipts equal costs.",
        unless=[
            *account.unless_undiscounted,
            (kwh <= 0, NO_USE),
            (financial.collection_rate <= 0, "no bills are collected"),
            (npv > revenue, "pays with no tariff at all"),
        ],
    )


GRID_ACCOUNT = Account(
    "",
    "",
    financial.financial_npv,
    financial.net_cash_flow,
    financial.revenue,
    financial.energy,
    financial.delivered_kwh,
    GRID.operating,
)
subsidy, subsidy_per_connection = subsidy_figures("", "Subsidy", financial.financial_npv)
break_even_monthly_kwh = break_even_kwh(GRID_ACCOUNT, discounted=True)
UNDISCOUNTED = (break_even_kwh(GRID_ACCOUNT, discounted=False), undiscounted_tariff(GRID_ACCOUNT))
RESULTS = (subsidy, subsidy_per_connection, break_even_monthly_kwh, *UNDISCOUNTED)

SECTION = Section(
    "subsidy",
    "Subsidy",
    "Subsidy and break-even use",
    "What the supplier must be given to break even, and what would make that needless.",
    [
        Block("Subsidy", [subsidy, subsidy_per_connection]),
        Block("Break-even use", [break_even_monthly_kwh]),
        Block("Simple payback, with no discounting", UNDISCOUNTED),
    ],
)
