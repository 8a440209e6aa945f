"""The use and the tariff at which a scheme would need no subsidy."""

from __future__ import annotations

from dataclasses import dataclass

from appraisal.formula import Block, Expr, Figure, Node, Unit, given, maximum, phrase, sum_of, where
from appraisal.model.common import MONTHS_A_YEAR, NO_USE, net
from appraisal.model.customers.service import Service, collection_rate
from appraisal.model.customers.use import MeteredUse
from appraisal.model.lines import PROJECT
from appraisal.model.sources import ARITHMETIC, subsidy_study
from appraisal.model.stages.appraisal import Appraisal
from appraisal.model.timing import financial_pv, undiscounted
from appraisal.model.units import MONEY_PER_KWH, MONEY_PER_KWH_FINE

KWH_A_MONTH = Unit("kWh/month")
SOURCE = subsidy_study("sec. 4.4")


@dataclass(frozen=True, eq=False)
class LastBlock:
    """Beyond its last block a bill is a fixed sum and one price for each kWh, so the use is found on that
    line.
    """

    # Yearly rows of revenue.
    marginal: Node
    fixed: Node
    # The mean use from which that holds.
    least_use: Node


def _last_block(service: Service) -> LastBlock | None:
    """None where every bill is in proportion to the kWh."""
    marginal, fixed, reached = list[Expr](), list[Expr](), list[Expr]()
    for key, use in service.uses.items():
        charges, bills = use.charges(), service.flows[key].bills
        if charges is None or not isinstance(use, MeteredUse):
            marginal.append(bills)
            continue
        marginal.append(
            use.by_tariff(bills, use.annual_kwh * charges.last_price() * service.delivery.consumption)
        )
        fixed.append(use.by_tariff(sum_of(()), use.count * charges.fixed_part(use.of.load)))
        if charges.limits:
            mean_use = charges.limits[-1] * service.annual_kwh / (service.connections * use.kwh)
            reached.append(use.by_tariff(sum_of(()), where(use.annual_kwh > 0, mean_use, 0)))
    if not fixed:
        return None
    names = service.names.citing(ARITHMETIC)
    return LastBlock(
        names.money(
            "marginal_revenue",
            "Revenue with every kWh at the price of the last block",
            collection_rate * sum_of(marginal),
        ),
        names.money(
            "fixed_revenue",
            "Revenue from fees and demand charges, and what the lower blocks add",
            collection_rate * MONTHS_A_YEAR * sum_of(fixed) * service.timing.connected,
        ),
        names.figure(
            "last_block_mean_kwh",
            "Mean use at which every class is in its last block",
            KWH_A_MONTH,
            maximum(0, *reached),
        ),
    )


class BreakEvenUse:
    def __init__(self, appraisal: Appraisal, energy: Node, caution: str = "") -> None:
        """`energy` is the row of costs that follow the kWh."""
        self._appraisal, self._energy, self._caution = appraisal, energy, caution
        self._names, service, financial = (
            appraisal.option.names.citing(SOURCE),
            appraisal.service,
            appraisal.financial,
        )
        self._block, quotation = _last_block(service), financial.quotation
        self._if_quoted = (
            [] if quotation is None else [(given(quotation.adopted), "a quotation has no yearly flows")]
        )
        self.margin, self.monthly_kwh = self._margin_and_use(discounted=True)
        self.undiscounted_kwh = self._margin_and_use(discounted=False)[1]
        npv, revenue, kwh = map(
            undiscounted, (financial.net_cash_flow, service.revenue.flow, service.delivered_kwh)
        )
        self.undiscounted_tariff = self._names.figure(
            "undiscounted_break_even_tariff",
            "Break-even tariff, undiscounted",
            MONEY_PER_KWH,
            (revenue - npv) / (collection_rate * kwh),
            note="The one flat price at which receipts equal costs.",
            unless=[
                *self._if_quoted,
                (kwh <= 0, NO_USE),
                (collection_rate <= 0, "no bills are collected"),
                (npv > revenue, "pays with no tariff at all"),
            ],
        )
        self.results = (self.monthly_kwh, self.undiscounted_kwh, self.undiscounted_tariff)
        self.block = Block(self._names.title("Break-even use, and simple payback"), self.results)

    def _margin_and_use(self, *, discounted: bool) -> tuple[Figure, Figure]:
        service, financial, block = self._appraisal.service, self._appraisal.financial, self._block
        worth = financial_pv if discounted else undiscounted
        npv = financial.npv if discounted else undiscounted(financial.net_cash_flow)
        prefix, pattern = ("", "{label}") if discounted else ("undiscounted_", "{label}, undiscounted")
        kwh, revenue = worth(service.delivered_kwh), worth(service.revenue.flow)
        by_kwh = (line for line, per in self._appraisal.item_bases.items() if per == "kwh")
        items = ((-line.sign_for(PROJECT), worth(line.flow)) for line in by_kwh if line.sign_for(PROJECT))
        energy = net([(1, worth(self._energy)), *items])
        margin = self._names.figure(
            f"{prefix}margin_per_kwh",
            phrase(pattern, label="Revenue less the cost of energy, per kWh"),
            MONEY_PER_KWH_FINE,
            ((worth(block.marginal) if block else revenue) - energy) / kwh,
            unless=[(kwh <= 0, NO_USE)],
        )
        to_cover = revenue - energy - npv
        use = maximum(0, to_cover - worth(block.fixed) if block else to_cover) / (
            margin * service.connections * worth(service.timing.connected) * MONTHS_A_YEAR
        )
        return margin, self._names.figure(
            f"{prefix}break_even_monthly_kwh",
            phrase(pattern, label="Break-even use per customer"),
            KWH_A_MONTH,
            use,
            note=(
                "The flat monthly use of every customer at which no subsidy is needed, "
                f"at the same {'tariffs' if block else 'mean price'} and cost of a kWh. {self._caution}"
            ).strip(),
            unless=[
                *([] if discounted else self._if_quoted),
                (margin <= 0, "a kWh earns no more than it costs"),
                *([(use < block.least_use, "reached before the last block of the tariff")] if block else []),
            ],
        )
