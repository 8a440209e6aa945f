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
from appraisal.model.common import MONTHS_A_YEAR, flow
from appraisal.model.sources import ARITHMETIC, subsidy_study
from appraisal.model.timing import GRID, financial_pv
from appraisal.model.units import FLAG, MONEY, MONEY_PER_CONNECTION, MONEY_PER_KWH, MONEY_PER_KWH_FINE
from appraisal.model.village import connections

KWH_A_MONTH = Unit("kWh/month")
_NO_USE, _NOBODY = "no electricity is used", "nobody is connected"

undiscounted = Discounting(
    "undiscounted",
    "{}, sum over the years",
    figure("no_discount_factor", "Discount factor at a rate of 0", FLAG, flag(YEAR >= 0), source=ARITHMETIC),
)
metered_revenue = flow(
    "metered_revenue",
    "Revenue that follows the kWh",
    financial.revenue,
    source=ARITHMETIC,
    note="All but monthly fees and demand charges.",
)


@dataclass(frozen=True)
class Account:
    """One means of supply. The names and labels of its figures start with its own."""

    prefix: str
    label: str
    npv: Node
    # Yearly rows.
    net_cash_flow: Node
    revenue: Node
    metered_revenue: Node
    # The costs that follow the kWh.
    energy: Node
    delivered_kwh: Node
    operating: Node
    caution: str = ""
    # Where the yearly rows do not stand behind the NPV, and why.
    unless_undiscounted: tuple[tuple[Expr, str], ...] = ()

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


def break_even_kwh(account: Account, *, discounted: bool) -> Figure:
    worth = financial_pv if discounted else undiscounted
    npv: Expr = account.npv if discounted else undiscounted(account.net_cash_flow)
    prefix, ending = account.prefix + "undiscounted_" * (not discounted), ", undiscounted" * (not discounted)
    sales, kwh = worth(account.metered_revenue) - worth(account.energy), worth(account.delivered_kwh)
    margin = figure(
        f"{prefix}margin_per_kwh",
        account.titled(f"revenue less the cost of energy, per kWh{ending}"),
        MONEY_PER_KWH_FINE,
        sales / kwh,
        source=ARITHMETIC,
        unless=[(kwh <= 0, _NO_USE)],
    )
    return figure(
        f"{prefix}break_even_monthly_kwh",
        account.titled(f"break-even use per customer{ending}"),
        KWH_A_MONTH,
        maximum(0, sales - npv) / (margin * connections * worth(account.operating) * MONTHS_A_YEAR),
        source=subsidy_study("sec. 4.4"),
        note=(
            "The flat monthly use of every customer at which no subsidy is needed, "
            f"at the same mean price and cost of a kWh. {account.caution}"
        ).strip(),
        unless=[
            *(() if discounted else account.unless_undiscounted),
            (margin <= 0, "a kWh earns no more than it costs"),
        ],
    )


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
            (kwh <= 0, _NO_USE),
            (financial.collection_rate <= 0, "no bills are collected"),
            (npv > revenue, "pays with no tariff at all"),
        ],
    )


_GRID = Account(
    "",
    "",
    financial.financial_npv,
    financial.net_cash_flow,
    financial.revenue,
    metered_revenue,
    financial.energy,
    financial.delivered_kwh,
    GRID.operating,
)
subsidy, subsidy_per_connection = subsidy_figures("", "Subsidy", financial.financial_npv)
break_even_monthly_kwh = break_even_kwh(_GRID, discounted=True)
UNDISCOUNTED = (break_even_kwh(_GRID, discounted=False), undiscounted_tariff(_GRID))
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
